// What is recorded of one edition of the terrain. Each has a folder, whose edition.c defines
// EDITION, and every program here is linked with one of them.
//
// This suite uses terrane.h and libc alone, so that it can be cross-compiled, and built against
// the library of a past release.
#ifndef GOLDEN_EDITION_H
#define GOLDEN_EDITION_H

#include "terrane.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { HEIGHTS, WATER, BIOMES, MAPS, COURSE, HASH_COUNT };

// A window of a world, and what the release made of it.
typedef struct row {
    const char *recipe, *subject;
    uint64_t seed;
    int zoom;
    int64_t x_m, y_m; // of the window's middle
    uint32_t hashes[HASH_COUNT];
} row;

typedef struct seal {
    int row_count;
    uint64_t digest;
} seal;

// Says which row to look at for a goal. It proves nothing until the window has been read.
typedef struct witness {
    const char *goal;
    int row;
} witness;

// One parameter of a recipe that the release does not have built in.
typedef struct setting {
    const char *recipe, *param;
    double value;
} setting;

// A window holds a landform if its heights lack it once `param` is 0.
typedef struct landform {
    const char *name, *param;
    int min_zoom, max_zoom;
    float rise_m; // the least that it adds to the height; negative for a hollow
} landform;

typedef struct edition {
    int param_count, biome_count, place_kind_count;
    const row *rows;
    int row_count;
    // Each of these ends with a zeroed entry.
    const seal *seals;
    const witness *witnesses;
    const setting *settings;
    const landform *landforms;
    const row *homes; // the worlds in which to look for new rows, and where to start
} edition;

extern const edition EDITION;

#endif
