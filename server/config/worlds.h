// The recipes that can be named: those of config/worlds, built in, and users' files.
#ifndef SERVER_CONFIG_WORLDS_H
#define SERVER_CONFIG_WORLDS_H

#include <jansson.h>

#include "base/problem.h"
#include "terrane.h"

enum { WORLD_MAX_NAME_BYTES = 64, WORLD_MAX_DESCRIPTION_BYTES = 1000, WORLD_MAX_COUNT = 256 };

typedef struct named_world {
    char name[WORLD_MAX_NAME_BYTES + 1];
    char description[WORLD_MAX_DESCRIPTION_BYTES + 1];
    trn_recipe recipe;
    uint64_t revision; // changes with the recipe, the renderer and the encoders
    char rev[17];      // the same in hexadecimal, as URLs carry it
} named_world;

// Once filled it is only read, from any thread. Adding a world moves the others.
typedef struct world_registry {
    named_world *worlds;
    int count;
} world_registry;

// Starts with the built-in worlds, "earth" first. Close it even if this fails.
bool worlds_open(world_registry *registry, problem *why);
void worlds_close(world_registry *registry);

// Adds a recipe file, or every *.json in a folder.
bool worlds_add_path(world_registry *registry, const char *path, problem *why);

// Adds a parsed recipe file. One that gives no name takes it from `path`.
bool worlds_add_json(world_registry *registry, json_t *root, const char *path, problem *why);

const named_world *worlds_find(const world_registry *registry, const char *name, problem *why);

// A file of config/worlds. The build generates the list, which ends with a null path.
typedef struct embedded_file {
    const char *path;
    const uint8_t *bytes;
    size_t size;
} embedded_file;

extern const embedded_file builtin_world_files[];

#endif
