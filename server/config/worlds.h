// The recipes that can be named: those of config/worlds, built in, and users' files.
#ifndef SERVER_CONFIG_WORLDS_H
#define SERVER_CONFIG_WORLDS_H

#include "config/recipe.h"

enum { WORLD_MAX_COUNT = 256 }; // of one edition, each of which has its own names

// Once filled it is only read, from any thread. Adding a world moves the others.
typedef struct world_registry {
    named_world *worlds;
    int count;
    char guide_world[WORLD_MAX_NAME_BYTES + 1]; // the one of worlds_add_guide; empty if none
} world_registry;

// Starts with the built-in worlds, each edition's "earth" first. Close it even if this fails.
bool worlds_open(world_registry *registry, problem *why);
void worlds_close(world_registry *registry);

// Adds a recipe file, or every *.json in a folder.
bool worlds_add_path(world_registry *registry, const char *path, problem *why);

// Adds a parsed recipe file. One that gives no name takes it from `path`.
bool worlds_add_json(world_registry *registry, json_t *root, const char *path, problem *why);

// Adds a world of the latest edition that follows a map file, and is named after it. If that name
// is taken, it gets the first free one of NAME-2, NAME-3 and so on.
bool worlds_add_guide(world_registry *registry, const char *path, problem *why);

// The problem says where the world is if it is of another edition.
const named_world *worlds_find(const world_registry *registry, const edition *which,
                               const char *name, problem *why);

// The oldest edition in which the user gave a world of that name, or of any if it is null; or NULL.
const edition *worlds_given_edition(const world_registry *registry, const char *name);

// An edition's next world, or its first if `after` is null; or NULL.
named_world *worlds_next(const world_registry *registry, const edition *which,
                         const named_world *after);

#define FOR_EACH_WORLD(world, registry, which)                                                     \
    for (named_world * (world) = NULL; ((world) = worlds_next(registry, which, world));)

// A file of config/worlds. The build generates the list, which ends with a null path.
typedef struct embedded_file {
    const char *path;
    const uint8_t *bytes;
    size_t size;
} embedded_file;

extern const embedded_file builtin_world_files[];

#endif
