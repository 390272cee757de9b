// No recorded row has been changed or removed, and the seals would show it if one were.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "row.h"
#include "seals.h"

enum { RECIPE = HASH_COUNT, SUBJECT, SEED, ZOOM, X, Y, FIELD_COUNT };

static void alter(row *r, int field) {
    switch (field) {
    case RECIPE: r->recipe = ""; break;
    case SUBJECT: r->subject = ""; break;
    case SEED: r->seed++; break;
    case ZOOM: r->zoom++; break;
    case X: r->x_m++; break;
    case Y: r->y_m++; break;
    default: r->hashes[field] ^= 1;
    }
}

// Alters each row, in one field after another, and then removes it.
static int count_unnoticed_edits(void) {
    int count = EDITION.row_count, unnoticed = 0;
    row *rows = allocate(count, sizeof *rows);
    for (int i = 0; i < count; i++) {
        memcpy(rows, EDITION.rows, (size_t)count * sizeof *rows);
        alter(&rows[i], i % FIELD_COUNT);
        unnoticed += !first_broken_seal(rows, count);
        memmove(rows + i, rows + i + 1, (size_t)(count - i - 1) * sizeof *rows);
        unnoticed += !first_broken_seal(rows, count - 1);
    }
    free(rows);
    return unnoticed;
}

int main(void) {
    const seal *broken = first_broken_seal(EDITION.rows, EDITION.row_count);
    if (broken) {
        printf("One of the first %d rows was changed or removed: restore it\n", broken->row_count);
        return 1;
    }
    if (sealed_row_count() != EDITION.row_count) {
        printf("Only %d of %d rows are sealed: add rows with scripts/record-golden\n",
               sealed_row_count(), EDITION.row_count);
        return 1;
    }
    int unnoticed = count_unnoticed_edits();
    printf("%d rows are sealed, and %d edits of them go unnoticed\n", EDITION.row_count, unnoticed);
    return unnoticed != 0;
}
