// The limits of a sketch, which its text and a caller's own struct must both keep.
#ifndef TRN_SKETCH_H
#define TRN_SKETCH_H

#include "terrane.h"

// NULL if it keeps them, and otherwise the first that it breaks.
const char *trn_sketch_fault(const trn_sketch *sketch);

int trn_sketch_point_count(const trn_sketch *sketch);

#endif
