// The plates: smooth planes that say how far each cell lies from a coast and from each kind of
// boundary, and how active that boundary is.
//
// A boundary is a contour of a smooth field, so it is continuous, curves gently and meets no other
// of its kind. Trenches follow the edge of the crust, and swing out from it in circular arcs.
#ifndef TRN_V2_PLATES_H
#define TRN_V2_PLATES_H

#include "v2/maps/canvas.h"

// Distances are signed, and each is followed by its boundary's strength, from 0 to 1.
typedef enum plate_plane {
    PLATE_TRENCH_KM, // across the plate that rides over
    PLATE_SUBDUCTING,
    PLATE_FRONT_KM, // from the foot of a range between two continents
    PLATE_COLLIDING,
    PLATE_RIFT_KM,
    PLATE_RIFTING,
    PLATE_SUTURE_KM, // from a boundary that is long dead. The grain of old rock follows it
    PLATE_WORN,
    PLATE_CRATON_KM, // inland from a smoothed coast; negative at sea
    PLATE_BAYS_KM,   // how much further out the shelf lies, across a bay
    PLATE_BORDER_KM, // to the nearest border of a realm
    PLATE_TALL,      // two noises of deviation 1, by which belts change along their length
    PLATE_WIDE,
    PLATE_HIGHLAND, // 0 to 1: the ranges of a shrunken world's greater continents
    PLATE_COUNT,
} plate_plane;

typedef struct plates {
    float *plane[PLATE_COUNT];
} plates;

// The crust alone. Its outermost cells are wrong.
typedef struct crust {
    float *margin_km; // inland from the smoothest line of the coast, which a trench follows
    float *capes_km;  // what a coast with no trench adds to that
    float *border_km, *spreading_km;
} crust;

enum { FIRST_BELT_TIER = -2 };

// How much a tier shows of the belts and ridges, which would be only speckle where they are small.
static inline float belt_clarity(const canvas *c) {
    return ramp_f((float)c->tier, FIRST_BELT_TIER, 0);
}

// 1 for continents like Earth's. Small ones would be lost among its ridges, trenches and capes, and
// have only this share of them.
static inline float size_share(const world *w) {
    const float size_km[2] = {1800, 5500};
    return ramp_f(w->p.continents_size_km, size_km[0], size_km[1]);
}

// The tier of the finest octave that the crust has.
int V2(last_crust_tier)(const world *w);

// Each takes its planes from the stack.
crust V2(draw_crust)(const canvas *c, arena *memory);
float *V2(draw_highlands)(const canvas *c, arena *memory);

// The tier on which the plates are laid out. Finer ones interpolate them.
int V2(plates_tier)(const world *w, bool has_outline);

// With an outline, the coast is the guide's.
plates V2(draw_plates)(const canvas *c, arena *memory, bool has_outline);

// Kilometres for each unit of a field, so that it tells the distance to its zeros. Its own slope
// says little far from them, or where it is level, so that is blended with `1 / usual_km`.
INLINE vf km_per_unit(const canvas *c, const float *at, float usual_km) {
    const float most_trust = 0.75f, trusted_units = 0.65f;
    int width = c->grid.width;
    vf east = vload(at + 1) - vload(at - 1), south = vload(at + width) - vload(at - width),
       far = vload(at) * (1 / trusted_units);
    return 1.0f / vsqrt(vmix(vset(1 / (usual_km * usual_km)),
                             (east * east + south * south) * (1 / (4 * c->cell_km * c->cell_km)),
                             most_trust / (1.0f + far * far)));
}

#endif
