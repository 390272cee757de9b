// The cells that the seed's map is being drawn on, and noise that is the same at every zoom.
// Lengths are those of an unshrunk world.
#ifndef TRN_V2_CANVAS_H
#define TRN_V2_CANVAS_H

#include "v2/maps/map.h"
#include "v2/maps/realms.h"

typedef struct canvas {
    const world *world;
    int tier;
    span cells;
    grid grid;
    float cell_km;
} canvas;

static inline canvas canvas_of(const world *w, int tier, span cells) {
    return (canvas){w, tier, cells, grid_of(cells), power_of_two(KM_TIER - tier)};
}

static inline int zoom_of(const canvas *c) { return c->tier + c->world->shrink; }

// Finer features would be steeper than any ground, so in a shrunken world erosion makes them.
static inline int finest_tier(const world *w) {
    enum { FINEST_MAP_ZOOM = 10 };
    return min_i(LAST_MAP_TIER, FINEST_MAP_ZOOM - w->shrink);
}

// 0 for a feature too small for the cells, rising to 1.
static inline float resolved(const canvas *c, float size_km) {
    const float size_cells[2] = {0.9f, 2.3f};
    return ramp_f(size_km / c->cell_km, size_cells[0], size_cells[1]);
}

enum { FRACTAL_SPACING_CELLS = 3 }; // of each octave's lattice, on its own tier

// A fractal's octaves, by tier.
typedef struct spectrum {
    int first_tier, last_tier;
    float gain;
} spectrum;

static inline float *noise_plane(const canvas *c, arena *memory, uint64_t salt, spectrum s) {
    return fractal_plane(memory, (fractal){salt, s.first_tier, s.last_tier, s.gain}, c->tier,
                         c->cells);
}

// What brings such a plane's deviation to about 1. Resampling takes a sixth off each octave.
static inline float unit_scale(spectrum s) {
    const float resampling = 1.2f;
    return resampling * sqrt_f(1 - s.gain * s.gain);
}

// An octave whose lattice lies in the same place at every tier.
static inline octave octave_on(const canvas *c, uint64_t salt, float spacing_km) {
    if (resolved(c, spacing_km) == 0) return (octave){0};
    octave o = octave_of(salt, spacing_km * power_of_two(LAST_MAP_TIER - KM_TIER));
    int32_t side = 1 << (LAST_MAP_TIER - c->tier);
    return (octave){o.ux * side,
                    o.uy * side,
                    o.vx * side,
                    o.vy * side,
                    o.u0 + (uint64_t)((o.ux + o.uy) * (side - 1) / 2),
                    o.v0 + (uint64_t)((o.vx + o.vy) * (side - 1) / 2)};
}

// From the middle of the first planet, for the cells from (x, y) of the grid eastwards. Far places
// all count as equally far.
INLINE vf cells_from_home(const canvas *c, int x, int y) {
    const float most_cells = 1 << 22;
    float middle = TRN_TILE_CELLS * power_of_two(c->tier - 1) - 0.5f;
    vf east = vlanes() + clamp_f((float)(c->grid.x + x), -most_cells, most_cells) - middle;
    float south = clamp_f((float)(c->grid.y + y), -most_cells, most_cells) - middle;
    return vsqrt(east * east + south * south);
}

// Fills both planes with how far the realms' lattice is bent at each cell.
void V2(bend_realms)(const canvas *c, arena *memory, float *warp_km[2]);

// Fills the distances to the nearest border of a realm, and to the nearest that spreads.
void V2(measure_borders)(const canvas *c, arena *memory, float *border_km, float *spreading_km);

// Takes a plane from the stack: 0 on old sea floor, and about 1 on a spreading ridge.
float *V2(raise_ridges)(const canvas *c, arena *memory);

#endif
