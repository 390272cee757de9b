// Reads from a window's samples whether it meets a goal.
#ifndef GOLDEN_EVIDENCE_H
#define GOLDEN_EVIDENCE_H

#include "goals.h"

// Whether the goal could be met in this row's world and part of it, at some zoom.
bool world_suits(const goal *g, const row *r);

// For each of side x side cells around the row's middle, how plainly it shows the goal: 0 if it
// does not. The caller frees them.
float *score_cells(trn_generator *generator, const goal *g, const row *r, int side);

bool row_meets(trn_generator *generator, const goal *g, const row *r);

// Whether a row that EDITION names as the goal's witness does meet it.
bool is_witnessed(trn_generator *generator, const goal *g);

#endif
