// Reads one recipe file into a world that URLs can name.
#ifndef SERVER_CONFIG_RECIPE_H
#define SERVER_CONFIG_RECIPE_H

#include <jansson.h>

#include "config/editions.h"
#include "guide/guide.h"

enum { WORLD_MAX_NAME_BYTES = 64, WORLD_MAX_DESCRIPTION_BYTES = 1000, REV_BYTES = 17 };

#define SKETCH_KEY "sketch" // in a recipe, a query and a link to the viewer

typedef struct named_world {
    char name[WORLD_MAX_NAME_BYTES + 1];
    char description[WORLD_MAX_DESCRIPTION_BYTES + 1];
    const edition *edition;
    trn_terrain terrain; // with no seed and no sketch
    guide_file *guide;   // which the terrain follows; may be NULL
    char sketch[TRN_MAX_SKETCH_BYTES + 1];
    bool is_given;     // by the user, and not only built in
    uint64_t revision; // changes with all that shapes the land, the renderer and the encoders
} named_world;

extern const char *const recipe_keys[]; // ends with NULL

// A recipe that gives no name takes it from `path`, which is null if it comes from no file. After
// success the world's guide is the caller's to free.
bool recipe_read(json_t *root, const char *path, named_world *world, problem *why);

// The strokes of a world's own sketch, with those of `added` on top.
bool recipe_join_sketch(const named_world *world, const char *added, trn_sketch *sketch,
                        problem *why);

// Writes a revision in hexadecimal, as URLs carry it.
void rev_format(uint64_t revision, char rev[REV_BYTES]);

#endif
