// Mountain ranges, rifts and volcanic arcs: long walks that drop soft cones as they go.
//
// The world is cut into squares of BELT_SQUARE_KM, and each starts a few walks. Lengths here are
// before world.shrink, in km from the corner of that square.
#ifndef TRN_BELTS_H
#define TRN_BELTS_H

#include "v1/world/terrain.h"

#define BELT_SQUARE_KM 4194.304f
enum { BELT_SQUARE_TOP_CELLS = 8, MAX_BELTS_PER_SQUARE = 8, MAX_BELT_CONES = 1024 };
enum { LAST_BELT_TIER = 4 }; // finer tiers interpolate the belts

typedef enum belt_kind { BELT_RANGE, BELT_RIFT, BELT_ARC } belt_kind;
typedef enum belt_map { BELT_MAP_CORE, BELT_MAP_BROAD, BELT_MAP_ARC } belt_map;

typedef struct belt {
    belt_kind kind;
    uint64_t hash;
    float x_km, y_km, length_km, radius_km;
    float heading;     // in turns
    float east, south; // the same as a unit vector
    float curve;       // how far the ends lie to one side, as a share of the length
    float strength, hinterland;

} belt;

typedef struct cone {
    belt_map map;
    float x_km, y_km, radius_km, height;
    float grain_cos, grain_sin; // what a cone on the broad map adds to the grain
} cone;

// How many squares away a belt can be felt.
int trn_belt_reach_squares(const params *p);

int trn_belts_in_square(const terrain *t, int64_t x, int64_t y, belt belts[MAX_BELTS_PER_SQUARE]);

// A rectangle, from the corner of a belt's square.
typedef struct area_km {
    float x0, y0, x1, y1;
} area_km;

// The cones that may touch `area`. Cones narrower than `least_radius_km` are merged into fewer,
// wider and lower ones.
int trn_belt_cones(const belt *b, area_km area, float least_radius_km, cone cones[MAX_BELT_CONES]);

#endif
