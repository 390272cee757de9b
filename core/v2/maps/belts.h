// What the plates' boundaries do to the crust, summed over a window before its heights are made.
#ifndef TRN_V2_BELTS_H
#define TRN_V2_BELTS_H

#include "v2/maps/map.h"
#include "v2/maps/plates.h"

typedef struct belts {
    const world *world;
    int tier, finest_tier;
    grid grid;
    float cell_km;
    const float *warp_km[2];
    const float *craton_km; // the distance inland before any collision
    bool keeps_coast;

    float *border_km;    // to the nearest realm's border
    float *spreading_km; // and to the nearest of those that spreads
    float *ridge;        // 1 on a spreading ridge's crest
    float *inland_km;    // from a smoothed coast; negative at sea
    float *active;       // 1 on a coast with a trench
    float *range_m2;     // the squared height that ranges add
    float *rugged_m;     // the height above their feet
    float *fold_m;       // ridges along the ranges, with a mean of 0
    float *foreland;     // 1 in the flat basin beside a range
    float *arc;          // 1 on the crest of an island arc
    float *trench;       // 1 in a trench
    float *rift;         // 1 on a rift's floor
    float *shoulder;     // 1 on its rim
    float *volcanic;
} belts;

// Where a vector of cells lies, seen from a boundary.
typedef struct bearing {
    vf along_km, across_km;
    vf beyond_km; // past its nearer end; negative between them
} bearing;

// Calls `shape` for each vector that the boundary reaches. It must leave alone any lane that is
// further away than the reach.
INLINE void shape_belt(const belts *s, const boundary *b,
                       void (*shape)(const belts *, const boundary *, bearing, int)) {
    grid g = s->grid;
    int shift = KM_TIER - s->tier;
    // Whole cells are counted in integers, so that no sum depends on the window.
    int64_t cell_x = scale_i64(b->x_km, -shift), cell_y = scale_i64(b->y_km, -shift);
    float east_km = 0.5f * s->cell_km - (float)(b->x_km - scale_i64(cell_x, shift));
    float south_km = 0.5f * s->cell_km - (float)(b->y_km - scale_i64(cell_y, shift));
    float middle = (b->from_km + b->to_km) / 2, half = (b->to_km - b->from_km) / 2;
    float margin = b->reach_km + MAX_WARP_KM, extent_x = abs_f(b->along_x) * half + margin,
          extent_y = abs_f(b->along_y) * half + margin;
    float left = (float)(g.x - cell_x), top = (float)(g.y - cell_y);
    float at_x = middle * b->along_x / s->cell_km - left,
          at_y = middle * b->along_y / s->cell_km - top;
    int x0 = (int)max_f(at_x - extent_x / s->cell_km - 1, 0) & -LANES,
        x1 = (int)min_f(at_x + extent_x / s->cell_km + 2, (float)g.width);
    int y0 = (int)max_f(at_y - extent_y / s->cell_km - 1, 0),
        y1 = (int)min_f(at_y + extent_y / s->cell_km + 2, (float)g.height);
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES) {
            int i = y * g.width + x;
            vf dx =
                (vlanes() + (left + (float)x)) * s->cell_km + east_km + vload(s->warp_km[0] + i);
            vf dy = (top + (float)y) * s->cell_km + south_km + vload(s->warp_km[1] + i);
            bearing at = {.along_km = dx * b->along_x + dy * b->along_y - middle,
                          .across_km = dy * b->along_x - dx * b->along_y};
            at.beyond_km = vabs(at.along_km) - half;
            if (vany(vbelow(vmax(vabs(at.across_km), at.beyond_km), b->reach_km)))
                shape(s, b, at, i);
        }
}

// 0 for a feature too small for the cells, rising to 1.
static inline float resolved(const belts *s, float wavelength_km) {
    return ramp_f(wavelength_km * power_of_two(min_i(s->tier, s->finest_tier) - KM_TIER), 0.8f, 2);
}

// Each takes a `belts` as its context.
void V2(spread_sea_floor)(const boundary *b, void *context);
void V2(raise_belt)(const boundary *b, void *context);

// Fills both planes with how far the lattices are bent at each cell.
void V2(bend_lattices)(const world *w, arena *memory, int zoom, span cells, float *warp_km[2]);

// Makes the map's fields from the belts.
void V2(compose_map)(const belts *s, arena *memory, const map *m);

#endif
