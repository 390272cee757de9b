// Appends to an edition's tables whatever its unmet goals need. scripts/record-golden links this
// with the released library, and runs it in the edition's folder. Files are only ever opened to
// append, and not before every goal is met.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "evidence.h"
#include "row.h"
#include "seals.h"
#include "search.h"

typedef struct recording {
    row *rows; // the edition's, then the new ones
    int row_count;
    witness *witnesses; // the new ones
    int witness_count;
} recording;

static _Noreturn void refuse(const char *reason, const char *subject) {
    fprintf(stderr, "record: %s%s\n", reason, subject);
    exit(1);
}

static void check_old_rows(trn_generator *generator) {
    if (EDITION.param_count != trn_param_count() || EDITION.biome_count != trn_biome_count() ||
        EDITION.place_kind_count != TRN_PLACE_KIND_COUNT)
        refuse("the edition's counts are not this library's", "");
    if (first_broken_seal(EDITION.rows, EDITION.row_count))
        refuse("a recorded row was changed or removed", "");
    for (int i = 0; i < EDITION.row_count; i++)
        if (!row_matches(generator, &EDITION.rows[i])) refuse("a row is not this library's", "");
}

// The coarsest row that meets the goal, as the quickest to read again, or else a new one.
static int choose_row(trn_generator *generator, const goal *g, recording *r) {
    for (int zoom = g->min_zoom; zoom <= g->max_zoom; zoom++)
        for (int i = 0; i < r->row_count; i++)
            if (r->rows[i].zoom == zoom && row_meets(generator, g, &r->rows[i])) return i;
    row found;
    if (!find_window(generator, g, r->rows, r->row_count, &found))
        refuse("found no window for ", g->name);
    r->rows[r->row_count] = hashed(generator, found);
    return r->row_count++;
}

static void append_line(const char *path, const char *line) {
    FILE *file = fopen(path, "ab");
    if (!file || fprintf(file, "%s\n", line) < 0 || fclose(file) != 0)
        refuse("cannot append to ", path);
}

static void append_seal(seal s) {
    char line[ROW_TEXT_BYTES];
    snprintf(line, sizeof line, "{%d, 0x%016" PRIx64 "u},", s.row_count, s.digest);
    append_line("seals.inc", line);
}

static void save(const recording *r) {
    char line[ROW_TEXT_BYTES];
    for (int i = EDITION.row_count; i < r->row_count; i++) {
        format_row(&r->rows[i], line);
        append_line("rows.inc", line);
    }
    // Rows that were added by other means have just been checked against the release.
    if (EDITION.row_count > sealed_row_count()) append_seal(seal_of(r->rows, EDITION.row_count));
    if (r->row_count > EDITION.row_count) append_seal(seal_of(r->rows, r->row_count));
    for (const witness *w = r->witnesses; w < r->witnesses + r->witness_count; w++) {
        snprintf(line, sizeof line, "{\"%s\", %d},", w->goal, w->row);
        append_line("witnesses.inc", line);
    }
}

int main(void) {
    trn_generator *generator = new_generator(TRN_SIMD_BEST);
    check_old_rows(generator);
    goals all = list_goals();
    recording r = {allocate(EDITION.row_count + all.count, sizeof(row)), EDITION.row_count,
                   allocate(all.count, sizeof(witness)), 0};
    memcpy(r.rows, EDITION.rows, (size_t)EDITION.row_count * sizeof(row));
    for (const goal *g = all.list; g < all.list + all.count; g++) {
        if (is_witnessed(generator, g)) continue;
        witness w = {g->name, choose_row(generator, g, &r)};
        r.witnesses[r.witness_count++] = w;
        fprintf(stderr, "%s: row %d\n", w.goal, w.row);
    }
    save(&r);
    printf("Kept %d rows and appended %d\n", EDITION.row_count, r.row_count - EDITION.row_count);
    free(r.rows);
    free(r.witnesses);
    free(all.list);
    trn_generator_destroy(generator);
    return 0;
}
