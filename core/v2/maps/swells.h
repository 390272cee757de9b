// Smooth noise at one point, for the steps that work on a whole map and not on vectors.
#ifndef TRN_V2_SWELLS_H
#define TRN_V2_SWELLS_H

#include "base/exact.h"

// Adds `weight` times a noise in -1..1 to each of two sums. (x, y) is in steps of their lattice.
static inline void add_swells(uint64_t salt, float x, float y, float weight, float sums[2]) {
    const float per_field = 2.0f / UINT16_MAX;
    int column = floor_i(x), row = floor_i(y);
    float u = step_f(x - (float)column, 0, 1), v = step_f(y - (float)row, 0, 1);
    for (int k = 0; k < 4; k++) {
        uint64_t bits =
            mix64(salt + ((uint64_t)(row + (k >> 1)) << 32) + (uint64_t)(column + (k & 1)));
        float share = weight * (k & 1 ? u : 1 - u) * (k & 2 ? v : 1 - v);
        sums[0] += share * ((float)(uint16_t)bits * per_field - 1);
        sums[1] += share * ((float)(uint16_t)(bits >> 16) * per_field - 1);
    }
}

#endif
