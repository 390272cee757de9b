// Plain images, and the steps that turn a user's samples into smooth ground.
#ifndef TRN_V2_RASTER_H
#define TRN_V2_RASTER_H

#include "base/allocator.h"
#include "base/exact.h"

typedef struct raster {
    float *samples;
    int width, height;
} raster;

// Its samples are null if memory has run out.
static inline raster new_raster(const trn_allocator *allocator, int width, int height) {
    return (raster){trn_allocate(allocator, sizeof(float) * (size_t)width * (size_t)height), width,
                    height};
}

static inline float *raster_row(raster r, int y) {
    return r.samples + (size_t)clamp_i(y, 0, r.height - 1) * (size_t)r.width;
}

// Finds the smoothest ground that rounds to the samples, and keeps land and sea as they are.
trn_error trn_v2_smooth_steps(const trn_allocator *allocator, raster r, float step_m);

// Gives a sea that is flat at 0 a floor that slopes away from its coast.
trn_error trn_v2_deepen_flat_sea(const trn_allocator *allocator, raster r, float cell_m,
                                 float step_m);

// Turns an outline into the distance inland, in metres, with its pixels' corners rounded off.
trn_error trn_v2_measure_outline(const trn_allocator *allocator, raster r, float cell_m);

#endif
