#include "seals.h"

#include "row.h"

static const uint64_t FNV_BASIS = 14695981039346656037u, FNV_PRIME = 1099511628211u;

seal seal_of(const row *rows, int count) {
    seal s = {count, FNV_BASIS};
    for (int i = 0; i < count; i++) {
        char text[ROW_TEXT_BYTES];
        format_row(&rows[i], text);
        for (const char *c = text; *c; c++) s.digest = (s.digest ^ (uint8_t)*c) * FNV_PRIME;
    }
    return s;
}

const seal *first_broken_seal(const row *rows, int count) {
    for (const seal *s = EDITION.seals; s->row_count; s++)
        if (s->row_count > count || seal_of(rows, s->row_count).digest != s->digest) return s;
    return NULL;
}

int sealed_row_count(void) {
    int count = 0;
    for (const seal *s = EDITION.seals; s->row_count; s++) count = s->row_count;
    return count;
}
