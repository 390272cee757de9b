// The rivers that a piece shows, as smooth curves.
//
// A river is taken from the level that is being drawn while it is at most a few of that level's
// cells wide, and from a coarser level once it is wider. So no river is further from its nodes than
// a few cells, however far one zooms in.
#ifndef TRN_CURVES_H
#define TRN_CURVES_H

#include "base/vector.h"
#include "v1/landforms/sites.h"

// A quadratic from the middle of one link, by its receiver, to the middle of the next.
typedef struct curve {
    int64_t origin_x, origin_y; // the sample from which the rest is measured, in samples
    float x[3], y[3];
    float level_m[3];
    float half_width_m[2], flow[2]; // at its two ends
} curve;

typedef struct curves {
    const curve *list;
    int count;
} curves;

// How far from its middle a river changes the ground.
static inline float river_reach_m(float half_width_m) { return 1.7f * half_width_m + 6; }

// Streams carry water from this flow on, and are full grown at twice as much.
#define LEAST_STREAM_FLOW 4e5f

// Maps leave out rivers with less flow than this.
static inline float least_flow_shown(float cell_m) {
    return max_f(70 * cell_m * cell_m, LEAST_STREAM_FLOW);
}

// The curves near `cells` of `zoom`, in an order that does not depend on `cells`. The list is on
// the generator's stack.
trn_error V(find_curves)(trn_generator *generator, int zoom, span cells, const sites *hollows,
                         curves *out);

#endif
