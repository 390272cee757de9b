// Counts the heights that lie outside the range of a 16-bit output.
#ifndef SERVER_EXPORT_CLAMPING_H
#define SERVER_EXPORT_CLAMPING_H

#include "tile/renderer.h"

// Zeroed, it has seen nothing.
typedef struct clamping {
    int64_t samples, below, above;
    float least_m, most_m; // of all the samples
} clamping;

// Adds the `count` samples that `by` has just rendered for `request`, if its output has a range.
void clamping_note(clamping *self, const renderer *by, const tile_request *request, int count);

void clamping_add(clamping *self, const clamping *more);

#endif
