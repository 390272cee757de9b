// The map: what a world is like before rivers carve it. It is a plain function of the place and
// the zoom, and a coarser zoom holds the same map without its finer features.
#ifndef TRN_V2_MAP_H
#define TRN_V2_MAP_H

#include "base/arena.h"
#include "v2/world/world.h"

typedef enum field_id {
    FIELD_STEEP,    // see laws.h; about the relief that each halving of scale adds, in metres
    FIELD_UPLIFT,   // -1 (rift, trench) to 1 (the core of a range)
    FIELD_STRATA,   // 1 where the rock lies in flat beds
    FIELD_VOLCANIC, // 1 along an arc
    FIELD_LAVA,     // 1 on a volcano
    FIELD_VARIETY,  // regional noise of deviation 1, which picks among kinds of rock
    FIELD_DROWNED,  // how far under the sea the coast's valleys run, in metres
    FIELD_WARMTH,   // the temperature at sea level
    FIELD_HEIGHT,   // of the ground, averaged over the cell
    FIELD_PONDING,  // 1 where a hollow keeps its depth and holds a lake
    MAP_FIELD_COUNT,
    FIELD_WET = MAP_FIELD_COUNT, // moisture, not yet kept within 0..1; see weather.simd.c
    FIELD_SAND,                  // 1 in a sand sea
    FIELD_COUNT,
} field_id;

// Strokes say more through FIELD_PONDING: that ground is to keep its height, or to stay sea.
#define PONDING_OF_RAISED (-0.4f)
#define PONDING_OF_SEA (-1.0f)

typedef struct map {
    int zoom;
    span cells;
    grid grid;
    float *field[FIELD_COUNT];
} map;

enum { MAP_PLANES = 52 }; // the most that drawing a map and its weather takes from the stack

#ifdef LANES
#include "v2/world/kernel.h"

// Takes unset planes from the stack.
map V2(new_map)(arena *memory, int zoom, span cells);

// Fills the fields before MAP_FIELD_COUNT.
void V2(draw_map)(const world *w, arena *memory, const map *m);

// The same without the ridges of the deep sea, for those who ask only about the land. The realms'
// charts see it without the guide.
void V2(draw_land)(const world *w, arena *memory, bool with_guide, const map *m);

void V2(draw_weather)(const world *w, arena *memory, int zoom, span cells, float *wet);

// The cells whose heights the moisture of `cells` depends on, at tier 0 and coarser.
enum { FETCH_CELLS = 14, FETCH_ASIDE = 2 };

static inline span span_upwind(span cells) {
    grid g = grid_of(cells);
    return (span){cells.x0 - FETCH_CELLS, g.y - FETCH_ASIDE, cells.x1 + FETCH_CELLS,
                  g.y + g.height + FETCH_ASIDE};
}

// Draws the weather at such a tier, from the heights of those cells.
void V2(moisten)(const world *w, arena *memory, int zoom, span cells, const float *height_m,
                 float *wet);

// Takes a plane from the stack: 0 on an equator, and 1 at a pole.
float *V2(draw_latitudes)(const world *w, arena *memory, int zoom, span cells);

typedef enum continents_view {
    VIEW_WHOLE,
    VIEW_LAND,     // with no ridges
    VIEW_OUTLINED, // and with the coast of the guide
} continents_view;

void V2(draw_continents)(const world *w, arena *memory, continents_view view, const map *m);

// Takes a plane from the stack: the distance inland from an outline, in unshrunk kilometres.
float *V2(read_outline_km)(const world *w, arena *memory, int zoom, span cells);

void V2(draw_guide)(const world *w, arena *memory, const map *m);
void V2(draw_moat)(const world *w, arena *memory, const map *m);
void V2(draw_strokes)(const world *w, arena *memory, bool on_guide, const map *m);
#endif

#endif
