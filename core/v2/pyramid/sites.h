// Volcanoes, cinder cones, lone mountains, craters, deltas and fields of pillars.
//
// Each belongs to a node of one level. All but a delta lie between that level's rivers and are no
// wider than the gap, so they dam none, and the finer levels drain them like any other ground.
#ifndef TRN_V2_SITES_H
#define TRN_V2_SITES_H

#include "v2/pyramid/level.h"

typedef enum landmark_kind {
    LANDMARK_VOLCANO,
    LANDMARK_MOUNTAIN,
    LANDMARK_CRATER,
    LANDMARK_PILLARS,
    LANDMARK_MESAS,
    LANDMARK_CINDER_CONE,
    LANDMARK_DELTA,
} landmark_kind;

// Sets of kinds.
enum {
    LANDMARKS_OF_STACKS = 1 << LANDMARK_PILLARS | 1 << LANDMARK_MESAS,
    LANDMARKS_OF_GROUND = 1 << LANDMARK_VOLCANO | 1 << LANDMARK_MOUNTAIN | 1 << LANDMARK_CRATER |
                          1 << LANDMARK_CINDER_CONE | 1 << LANDMARK_DELTA,
};

typedef struct landmark {
    landmark_kind kind;
    profile_id profile;
    int zoom; // of its level
    double x_m, y_m;
    float radius_m;
    float base_m;   // the ground that it stands on
    float height_m; // of its rim, above the base
    float lake_m;   // over the floor of its hollow; 0 where that is dry
    float wear;     // 0 when fresh, 1 when deeply gullied
    float flow;     // of a delta's river, in cubic metres a year
    bool is_shield; // a volcano of runny lava, whose flanks are convex
    uint64_t hash;
} landmark;

typedef struct landmarks {
    landmark *list;
    int count;
} landmarks;

// Its outline strays from the radius by at most this factor.
static const float LANDMARK_REACH = 1.25f;

// Those of the given kinds that touch `area_m` and belong to levels coarser than `zoom`, in an
// order that does not depend on the area. The list is on the stack.
trn_error trn_v2_find_landmarks(engine *e, int zoom, span area_m, unsigned kinds, landmarks *out);

// The coarsest level that holds any of these kinds.
int trn_v2_landmark_zoom(const world *w, unsigned kinds);

static inline span metres_of(span cells, int zoom) {
    int shift = METRE_ZOOM - zoom;
    return (span){scale_i64(cells.x0, shift), scale_i64(cells.y0, shift),
                  scale_i64(cells.x1, shift) + 1, scale_i64(cells.y1, shift) + 1};
}

#endif
