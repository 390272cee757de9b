// The rivers that a drawing shows, as smooth curves, and the old courses beside them.
//
// A river is taken from the level that is being drawn while it is no wider than that level's cells,
// and from a coarser level once it is. So none lies far from its nodes, however far one zooms in.
#ifndef TRN_V2_REACHES_H
#define TRN_V2_REACHES_H

#include "v2/draw/coarse.h"

typedef enum trait_id {
    TRAIT_LEVEL, // of the water, in metres
    TRAIT_WIDTH, // in metres
    TRAIT_BEND,  // from -1, where it turns hard to the left, to 1
    TRAIT_BARS,  // how far bare sediment spreads on both sides, in metres
    TRAIT_COUNT,
} trait_id;

typedef enum reach_kind { REACH_RIVER, REACH_WASH, REACH_ARM } reach_kind;

// Reaches of one kind and one size, which are drawn together.
typedef struct reach_class {
    reach_kind kind;
    int zoom;          // of the level whose cells they are measured in
    float bank_widths; // how far from its edge one changes the ground
    float most_m;      // and from its middle, whatever its width
} reach_class;

// A quadratic from the middle of one link, by its receiver, to the middle of the next.
typedef struct reach {
    reach_class class;
    int64_t origin_x, origin_y; // the cell from which the rest is measured, in cells
    float x[3], y[3];
    float trait[TRAIT_COUNT][3];
    int64_t top, bottom; // the rows of samples that it may touch
} reach;

// Those of a class lie together, and greater ones come first.
typedef struct reaches {
    reach *list;
    int count, washes; // the dry washes come first
    float faintest_m;  // the width of the least river that this zoom shows
} reaches;

// A bend that a river has left, with the scroll bars that it laid as it grew.
typedef struct old_loop {
    int64_t origin_x, origin_y; // the sample from which the rest is measured, in samples
    float x, y, radius;         // of the circle that its channel roughly follows
    float out_x, out_y;         // the way that it grew
    float width_m, level_m;
    float age; // from 0, when it was cut off, to 1, when it has silted up
    uint32_t salt;
} old_loop;

typedef struct old_loops {
    old_loop *list;
    int count;
    coarse_plane streams; // 1 along those that would cross a wide oxbow, and have silted it up
} old_loops;

static const float PLUGGED_WIDTH_M = 50;               // streams seldom cross a narrower oxbow
static const float POND_AGE = 0.2f, MARSH_AGE = 0.45f; // a younger loop holds these
static const float OLD_LOOP_RADII = 2.5f; // how far from its middle one changes the ground
static const float LEAST_BANK_M = 3.5f;   // from its edge, that even a brook does
static const float WRIGGLE_M = 1.4f;      // how far a brook strays from its curve

#ifdef LANES
// Each finds those near `cells` of `zoom`, in an order that does not depend on `cells`. The list
// is on the stack.
trn_error V2(find_reaches)(engine *e, int zoom, span cells, reaches *out);
trn_error V2(find_old_loops)(engine *e, int zoom, span cells, old_loops *out);
#endif

// Every pillar whose radius touches the area; see edition.find_pillars.
trn_error trn_v2_find_pillars(engine *e, span area_m, pillar_site *list, int *count);

#endif
