// A world as the kernels see it: its parameters, its random streams and its levels.
#ifndef TRN_TERRAIN_H
#define TRN_TERRAIN_H

#include "base/coordinates.h"
#include "v1/world/params.h"

// Level k has cells of 2^(19 - k) m. Zoom z is drawn from level z + 1, two samples to a cell.
enum { LAST_LEVEL = 14, LAST_DRAWN_ZOOM = LAST_LEVEL - 1 };

// A level's tier is its number less world.shrink. Tier 0 starts the drainage; the tiers to
// LAST_MAP_TIER refine the tectonic maps, and finer ones only interpolate them.
enum { LAST_MAP_TIER = 8 };

// Every use of randomness has its own stream. New ones go at the end.
typedef enum stream {
    STREAM_CONTINENT,
    STREAM_VARIETY,
    STREAM_MARGIN,
    STREAM_HILLS,
    STREAM_PLATEAU,
    STREAM_RIDGES,
    STREAM_RANGES,
    STREAM_RIFTS,
    STREAM_ARCS,
    STREAM_WARP,
    STREAM_MOISTURE,
    STREAM_WARMTH,
    STREAM_SEA,
    STREAM_ROCK,
    STREAM_NODES,
    STREAM_SLOPES,
    STREAM_BENDS,
    STREAM_BASINS,
    STREAM_LAKES,
    STREAM_SITES,
    STREAM_DUNES,
    STREAM_DETAIL,
    STREAM_PILLARS,
    STREAM_CLOUDS,
    STREAM_PLACES,
} stream;

typedef struct terrain {
    params p;
    uint64_t seed;
    uint64_t identity[2]; // two separate hashes of the seed and every parameter
    int shrink;
    int last_map_level;
} terrain;

static inline uint64_t terrain_salt(const terrain *t, stream s, int index) {
    return hash_cell(mix64(t->seed), s, index);
}

static inline float level_cell_m(int level) { return power_of_two(19 - level); }

#endif
