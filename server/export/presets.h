// What each game engine's importer takes, and what must be typed into it.
#ifndef SERVER_EXPORT_PRESETS_H
#define SERVER_EXPORT_PRESETS_H

#include <jansson.h>

#include "base/problem.h"

// A heightmap as it was written.
typedef struct heightmap {
    int side;
    double cell_m;
    bool has_range; // false for f32, which holds metres
    double min_m, max_m;
} heightmap;

// What an engine cannot take of a 16-bit heightmap. A 0 sets no limit.
typedef struct engine_limits {
    const char *engine; // for people
    double most_width_m, most_span_m, least_cell_m, most_cell_m;
    int region_side;     // it pads a side to a multiple of this, with height 0
    bool raw_needs_json; // though the same bytes named .r16 do not
} engine_limits;

typedef struct preset {
    const char *name;
    const char *extensions[2]; // of its heightmaps, as layers name them; the second may be NULL
    const char *files;         // the same, for people
    const int *sides;          // rising, and ending with 0
    int default_side;
    trn_grid grid;
    bool south_first; // of headerless files
    const engine_limits *limits;
    // A new object of the importer's fields, in its order and by its names; NULL without memory.
    json_t *(*importer)(const heightmap *map);
} preset;

const preset *preset_find(const char *name, problem *why);

// The least of its sides that holds `wanted`, or else the largest.
int preset_side(const preset *engine, int wanted);

#endif
