// A world as the kernels see it: its parameters, its random streams and its scales.
#ifndef TRN_V2_WORLD_H
#define TRN_V2_WORLD_H

#include "base/coordinates.h"
#include "v2/world/params.h"

// A level of the pyramid is named by the zoom of its ground. Its nodes are twice as far apart.
// Zooms past the last level only add detail.
enum { LAST_LEVEL_ZOOM = 15 };

// A tier is a zoom less world.shrink.
enum {
    FIRST_CHARTED_TIER = 2, // coarser ones show no rivers or lakes
    CHART_TIER = 3,         // whose drainage is solved whole, with nodes 32 km apart
    LAST_MAP_TIER = 6,      // the last that the plates add anything to
};

// Every use of randomness has its own stream. New ones go at the end.
typedef enum random_stream {
    RANDOM_REALMS,
    RANDOM_PLATES,
    RANDOM_SUTURES,
    RANDOM_WARP,
    RANDOM_CRUST,
    RANDOM_RELIEF,
    RANDOM_WEATHER,
    RANDOM_STROKES,
    RANDOM_CHART,
    RANDOM_NODES,
    RANDOM_SLOPES,
    RANDOM_BENDS,
    RANDOM_ROCK,
    RANDOM_GROUND,
    RANDOM_LAKES,
    RANDOM_SITES,
    RANDOM_BANKS,
    RANDOM_DUNES,
    RANDOM_DETAIL,
    RANDOM_CLOUDS,
    RANDOM_PLACES,
    RANDOM_PROVINCES,
    RANDOM_FLOODPLAINS,
    RANDOM_COASTS,
} random_stream;

typedef struct world {
    recipe_values p;
    uint64_t seed;
    uint64_t identity[2];     // of everything here
    const trn_guide *guide;   // may be null
    const trn_sketch *sketch; // null unless it has strokes
    int shrink;
    int chart_zoom;       // the level whose nodes the realms' charts give
    int guide_chart_zoom; // and the guide's chart
    int last_map_zoom;    // the last level that reads the map
} world;

static inline uint64_t salt_of(const world *w, random_stream stream, int index) {
    return hash_cell(mix64(~w->seed), stream, index);
}

static inline float node_cell_m(int zoom) { return zoom_cell_m(zoom - 1); }

// Of a stream with water in it, in cubic metres a year. A world with wider rivers has more of them.
#define LEAST_STREAM_FLOW 4e5f

static inline float least_flow_of(const world *w) {
    return LEAST_STREAM_FLOW / max_f(w->p.rivers_width * w->p.rivers_width, 1);
}

#endif
