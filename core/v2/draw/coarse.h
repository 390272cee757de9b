// What is worked out once for a whole drawing, on coarser cells than its own.
#ifndef TRN_V2_COARSE_H
#define TRN_V2_COARSE_H

#include "v2/pyramid/kernels.h"

// A plane of some coarser zoom, from which any strip of the drawing can be resampled.
typedef struct coarse_plane {
    int zoom;
    grid grid;
    float *values; // null where it would change nothing
} coarse_plane;

#ifdef LANES
// Takes its plane from the stack.
const float *V2(carry_coarse)(arena *memory, const coarse_plane *from, int zoom, span cells);
#endif

#endif
