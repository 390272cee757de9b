// Carries planes from a grid to the one with cells half the size.
#ifndef TRN_RESAMPLE_H
#define TRN_RESAMPLE_H

#include "base/arena.h"
#include "base/noise.h"

enum { RESAMPLE_MARGIN = 2 }; // the coarse cells that these read beyond the fine ones

// The grid from which the cells of `fine` can be made.
static inline span span_to_resample(span fine) {
    return span_grown(span_above(fine, 1), RESAMPLE_MARGIN);
}

// Never overshoots. Repeated, it tends to a quadratic B-spline.
void V(upsample_smooth)(const float *coarse, grid from, float *fine, grid to);

// Catmull-Rom: keeps crests and peaks.
void V(upsample_sharp)(const float *coarse, grid from, float *fine, grid to);

// Each cell takes its parent's value.
void V(upsample_nearest)(const float *coarse, grid from, float *fine, grid to);

void V(fill_plane)(float *plane, grid g, float value);
void V(add_octave)(float *plane, grid g, const octave *o, float amplitude);

// Octaves of noise, one for each zoom from `first_zoom` to `last_zoom`. Each is evaluated on the
// cells of its own zoom, so a coarser zoom holds the same field without its finer octaves.
typedef struct fractal {
    uint64_t salt;
    int first_zoom, last_zoom;
    float gain; // from one octave's amplitude to the next; the first is 1
} fractal;

// Fills the cells `wanted` of grid_of(wanted).
void V(fill_fractal)(arena *memory, const fractal *f, int zoom, span wanted, float *plane);

#endif
