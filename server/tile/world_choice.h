// The terrain that a request asks about: a named world and a seed, with overrides and strokes.
#ifndef SERVER_TILE_WORLD_CHOICE_H
#define SERVER_TILE_WORLD_CHOICE_H

#include "config/worlds.h"

// A world as a path names it.
typedef struct world_name {
    const edition *edition;
    const char *world, *seed;
} world_name;

// A plain value, which may be copied. So it holds the sketch as text, which is known to parse.
typedef struct world_choice {
    const named_world *named;
    trn_terrain terrain;                   // with the seed and the overrides, but no sketch
    char sketch[TRN_MAX_SKETCH_BYTES + 1]; // the strokes that go on top of the named world's
} world_choice;

void world_choice_begin(world_choice *self, const named_world *named, uint64_t seed);

// Reads the seed as the named world's edition takes it.
bool world_choice_read_seed(world_choice *self, const char *text, problem *why);

// Applies one query pair. A key with a dot must be a parameter of the recipe or of `light`, which
// may be null if it plays no part. Any key but those and the sketch is ignored.
bool world_choice_set(world_choice *self, trn_light *light, const char *key, const char *value,
                      problem *why);

// Whether `key` changes the terrain.
bool world_choice_reads(const world_choice *self, const char *key);

// What the library takes. It may point to `room`.
trn_terrain world_choice_terrain(const world_choice *self, trn_sketch *room);

// The named world's rev, changed by the request's sketch if it has one.
void world_choice_rev(const world_choice *self, char rev[REV_BYTES]);

// The named world's own rev counts too, as a URL spells out its sketch.
bool world_choice_has_rev(const world_choice *self, const char *rev);

#endif
