// What the parts of the seed's relief share, as they work on one vector of cells.
//
// All relief on land is bedrock that stands out of a smooth fill of sediment. So basins are flat,
// and the uplands beside them have sharp fronts at every size.
#ifndef TRN_V2_RELIEF_H
#define TRN_V2_RELIEF_H

#include "v2/maps/plates.h"

typedef enum noise_id {
    NOISE_COASTS,
    NOISE_SWELLS,
    NOISE_KNOLLS,
    NOISE_HILLINESS,
    NOISE_TABLES,
    NOISE_VARIETY,
    NOISE_COUNT
} noise_id;

// In deviations: a noise that scales something counts no further than this.
static const float USUAL_NOISE = 2;

enum { FOLD_SIZES = 5 };

// Ridges that run along the contours of a distance, in several sizes.
typedef struct folding {
    octave octaves[FOLD_SIZES];
    float per_km[FOLD_SIZES], amplitude[FOLD_SIZES];
    int sizes;    // that the cells resolve
    float hidden; // the deviation of the rest
} folding;

// What is the same all over a window.
typedef struct scene {
    const canvas *canvas;
    const recipe_values *p;
    bool keeps_coast;
    folding belts, grain;               // of young ranges, and of old rock
    octave islands, seamounts;          // that stand in rows
    float hills, plateaus, depressions; // thresholds of noise, for their shares
} scene;

typedef struct place {
    int64_t x, y;
    vf plate[PLATE_COUNT];
    vf noise[NOISE_COUNT]; // each of deviation 1
    vf latitude, warmth_c;
    vf ridge;     // 1 on a spreading ridge's crest
    vf active;    // 1 on a coast with a trench
    vf margin_km; // inland from the smooth line that the shelf follows
    vf inland_km; // and from the coast
} place;

typedef struct land {
    vf height_m, steep_m, strata, ponding, uplift, volcanic;
} land;

// The young ranges of a place.
typedef struct belts {
    vf height_m, steep_m;
    vf calm; // 0 in a basin whose sediment buries the older hills
} belts;

typedef struct fold_law {
    float coarsest_km, stretch; // across the ridges; and how much longer they are
    float amplitude[FOLD_SIZES];
} fold_law;

folding V2(plan_folds)(const canvas *c, uint64_t salt, const fold_law *law);

// The mean is 0 and the deviation about 1. Each octave is long and round, and sheared by the
// distance, which squeezes its features across the contours.
INLINE vf folds_at(const folding *f, const place *at, vf across_km) {
    const float sharpness = 0.55f, farthest_km = 12000;
    vf sum = vset(0);
    across_km = vclamp(across_km, -farthest_km, farthest_km);
    for (int k = 0; k < f->sizes; k++) {
        vf noise = noise_moved(&f->octaves[k], at->x, at->y, across_km * f->per_km[k], vset(0));
        sum += vmix(noise, ridged(noise), vset(sharpness)) * f->amplitude[k];
    }
    return sum;
}

// Bedrock that lies `excess` deviations above the fill.
typedef struct outcrop {
    vf height; // over the fill, in deviations
    vf share;  // of the cell that is bare
} outcrop;

// Both are means over the folds that are too small for the cells, so that zooms agree.
INLINE outcrop outcrop_of(const folding *f, vf excess) {
    const float spread = 1.6f, least_edge = 0.1f;
    float edge = spread * f->hidden + least_edge;
    return (outcrop){vsmooth_max(excess, vset(0), vset(edge)), vstep(excess, -edge, edge)};
}

// The distance inland, with the islands of arcs, the peninsulas of ranges and the gulfs of rifts.
vf V2(reshape_margin)(const scene *s, const place *at);

belts V2(raise_ranges)(const scene *s, const place *at);
land V2(shape_lowland)(const scene *s, const place *at, vf calm);
void V2(open_rift)(const scene *s, const place *at, land *l);
void V2(sink_depressions)(const scene *s, const place *at, land *l);
void V2(add_ice_cap)(const scene *s, const place *at, land *l);

void V2(plan_sea_floor)(scene *s);
land V2(shape_sea_floor)(const scene *s, const place *at, vf offshore_km);

enum { ARC_KM = 250 }; // from a trench to its volcanoes

scene V2(set_scene)(const canvas *c, bool keeps_coast);

// Finds a place's coast, unless the scene keeps it, and writes its fields at `i`.
void V2(compose_place)(const scene *s, place *at, float *const *field, int i);

#endif
