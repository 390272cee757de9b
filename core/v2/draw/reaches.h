// The rivers that a drawing shows, as smooth curves.
//
// A river is taken from the level that is being drawn while it is no wider than that level's cells,
// and from a coarser level once it is. So none lies far from its nodes, however far one zooms in.
#ifndef TRN_V2_REACHES_H
#define TRN_V2_REACHES_H

#include "v2/pyramid/kernels.h"

// A quadratic from the middle of one link, by its receiver, to the middle of the next.
typedef struct reach {
    int64_t origin_x, origin_y; // the sample from which the rest is measured, in samples
    float x[3], y[3], level_m[3];
    float width_m[3];
    float boldness; // from 0, for a river that this zoom barely shows, to 1
} reach;

typedef struct reaches {
    reach *list;
    int count;
} reaches;

// How far from its edge a river changes the ground.
#define BANK_REACH_M(width_m) (0.3f * (width_m) + 2.5f)

#ifdef LANES
// The reaches near `cells` of `zoom`, in an order that does not depend on `cells`. The list is on
// the stack.
trn_error V2(find_reaches)(engine *e, int zoom, span cells, reaches *out);
#endif

// Every pillar whose radius touches the area; see edition.find_pillars.
trn_error trn_v2_find_pillars(engine *e, span area_m, pillar_site *list, int *count);

#endif
