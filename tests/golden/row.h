// From a row to its world, its samples and its hashes. Errors end the program with status 2.
#ifndef GOLDEN_ROW_H
#define GOLDEN_ROW_H

#include "edition.h"

enum { ROW_SIDE = 48, ROW_TEXT_BYTES = 256 };

void require(trn_error error);
void *allocate(int count, size_t bytes); // zeroed
trn_generator *new_generator(trn_simd simd);

trn_world world_of(const row *r);
trn_window window_of(const row *r, int side);

trn_planes filled_planes(trn_generator *generator, const trn_world *world, const trn_window *w);
void free_planes(const trn_planes *planes);

// The row with the hashes that this library gives it.
row hashed(trn_generator *generator, row r);

// Whether this library gives the row its hashes. If not, says what differs.
bool row_matches(trn_generator *generator, const row *r);

// Its line in rows.inc.
void format_row(const row *r, char text[ROW_TEXT_BYTES]);

#endif
