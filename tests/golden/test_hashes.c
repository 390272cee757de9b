// A released world never changes: every row has its recorded hashes, on every instruction set.
//
// Given the name of an instruction set, this checks every row on it. With no argument, for slow
// builds, the best instruction set checks every row and each other one a share of them. With
// --brief, for emulators, each checks only its share.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "row.h"

enum { SHARES = 5, PLACE_M = 1 << 14, MOST_MISMATCHES = 10, STATUS_SKIPPED = 77 };

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_worlds(const row *a, const row *b) {
    int order = strcmp(a->recipe, b->recipe);
    return order ? order : COMPARE(a->seed, b->seed);
}

// Brings together the rows that share cached levels.
static int compare_places(const void *first, const void *second) {
    const row *a = first, *b = second;
    int order = compare_worlds(a, b);
    if (!order) order = COMPARE(a->x_m, b->x_m);
    if (!order) order = COMPARE(a->y_m, b->y_m);
    return order ? order : COMPARE(a->zoom, b->zoom);
}

static bool is_same_place(const row *a, const row *b) {
    return compare_worlds(a, b) == 0 && llabs(a->x_m - b->x_m) + llabs(a->y_m - b->y_m) < PLACE_M;
}

static bool check(trn_simd simd, int shares) {
    row *rows = allocate(EDITION.row_count, sizeof *rows);
    memcpy(rows, EDITION.rows, (size_t)EDITION.row_count * sizeof *rows);
    qsort(rows, (size_t)EDITION.row_count, sizeof *rows, compare_places);
    trn_generator *generator = new_generator(simd);
    int checked = 0, mismatches = 0;
    for (int i = 0, place = 0; i < EDITION.row_count && mismatches < MOST_MISMATCHES; i++) {
        place += i > 0 && !is_same_place(&rows[i], &rows[i - 1]);
        if (place % shares != (int)simd % shares) continue;
        checked++;
        mismatches += !row_matches(generator, &rows[i]);
    }
    printf("%s: %d of %d windows match\n", trn_simd_name(simd), checked - mismatches, checked);
    trn_generator_destroy(generator);
    free(rows);
    return checked > 0 && mismatches == 0;
}

static bool check_shares(bool is_brief) {
    bool matches = true;
    for (trn_simd simd = TRN_SIMD_SCALAR; simd < TRN_SIMD_COUNT; simd++)
        if (trn_simd_supported(simd))
            matches &= check(simd, simd == trn_simd_best() && !is_brief ? 1 : SHARES);
    return matches;
}

int main(int argc, char **argv) {
    if (argc == 1 || (argc == 2 && strcmp(argv[1], "--brief") == 0))
        return !check_shares(argc == 2);
    for (trn_simd simd = TRN_SIMD_BEST; argc == 2 && simd < TRN_SIMD_COUNT; simd++)
        if (strcmp(argv[1], trn_simd_name(simd)) == 0)
            return trn_simd_supported(simd) ? !check(simd, 1) : STATUS_SKIPPED;
    fprintf(stderr, "usage: %s [INSTRUCTION_SET | --brief]\n", argv[0]);
    return 2;
}
