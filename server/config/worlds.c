#include "config/worlds.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "config/json_file.h"

named_world *worlds_next(const world_registry *registry, const edition *which,
                         const named_world *after) {
    for (int i = after ? (int)(after - registry->worlds) + 1 : 0; i < registry->count; i++)
        if (registry->worlds[i].edition == which) return &registry->worlds[i];
    return NULL;
}

static named_world *find_named(const world_registry *registry, const edition *which,
                               const char *name) {
    FOR_EACH_WORLD (world, registry, which)
        if (text_is(world->name, name)) return world;
    return NULL;
}

static bool append_world(world_registry *registry, const named_world *world, problem *why) {
    int count = 0;
    FOR_EACH_WORLD (other, registry, world->edition) count++;
    if (count == WORLD_MAX_COUNT)
        return FAIL(why, PROBLEM_BAD_VALUE, "there may be at most %d worlds of an edition",
                    WORLD_MAX_COUNT);
    named_world *worlds = realloc(registry->worlds, (size_t)(registry->count + 1) * sizeof *world);
    if (!worlds) return fail_memory(why);
    registry->worlds = worlds;
    worlds[registry->count++] = *world;
    return true;
}

bool worlds_add_json(world_registry *registry, json_t *root, const char *path, problem *why) {
    named_world world;
    if (!recipe_read(root, path, &world, why)) return false;
    world.is_given = true;
    named_world *namesake = find_named(registry, world.edition, world.name);
    if (!namesake && append_world(registry, &world, why)) return true;
    guide_free(world.guide);
    if (!namesake) return false;
    namesake->is_given = true;
    return namesake->revision == world.revision ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "name '%s' is taken by a world with other parameters; choose another", world.name);
}

// The file's name without its extension, with one '-' for each run of what a name may not hold.
static void name_after_file(const char *path, char *name, size_t max_bytes) {
    const char *file = text_file_name(path);
    const char *dot = strrchr(file, '.');
    const char *end = dot ? dot : file + strlen(file);
    size_t used = 0;
    for (const char *next = file; next < end && used < max_bytes; next++) {
        if (isalnum((unsigned char)*next) || *next == '_')
            name[used++] = *next;
        else if (used > 0 && name[used - 1] != '-')
            name[used++] = '-';
    }
    if (used > 0 && name[used - 1] == '-') used--;
    name[used] = '\0';
    if (used == 0) memcpy(name, "map", sizeof "map");
}

bool worlds_add_guide(world_registry *registry, const char *path, problem *why) {
    const edition *which = edition_latest();
    char stem[WORLD_MAX_NAME_BYTES + 1 - (sizeof "-256" - 1)];
    char *name = registry->guide_world;
    name_after_file(path, stem, sizeof stem - 1);
    memcpy(name, stem, strlen(stem) + 1);
    for (int n = 2; n <= WORLD_MAX_COUNT && find_named(registry, which, name); n++)
        (void)snprintf(name, sizeof registry->guide_world, "%s-%d", stem, n);
    // A path need not be UTF-8.
    json_t *root =
        json_pack("{si ss ss so}", "edition", which->number, "name", name, "description",
                  "Land that follows a map of your own", "guide", json_string_nocheck(path));
    const bool added = root ? worlds_add_json(registry, root, NULL, why) : fail_memory(why);
    json_decref(root);
    return added;
}

// Takes over `root`, which is null if the file did not parse.
static bool add_parsed(world_registry *registry, json_t *root, const char *path, problem *why) {
    const bool added = root && worlds_add_json(registry, root, path, why);
    json_decref(root);
    if (!added) problem_prefix(why, path);
    return added;
}

// Hidden files are editors' backups, macOS resource forks and Kubernetes' bookkeeping.
static int is_recipe_file(const struct dirent *entry) {
    const char *extension = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && extension && strcasecmp(extension, ".json") == 0;
}

bool worlds_add_path(world_registry *registry, const char *path, problem *why) {
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_recipe_file, alphasort);
    if (count < 0 && errno == ENOTDIR)
        return add_parsed(registry, json_file_read(path, why), path, why);
    if (count < 0)
        return FAIL(why, PROBLEM_BAD_VALUE, "%.300s: cannot be read: %s", path, strerror(errno));
    bool added = true;
    for (int i = 0; i < count; i++) {
        char file[PATH_MAX + NAME_MAX + 1];
        (void)snprintf(file, sizeof file, "%s/%s", path, entries[i]->d_name);
        added = added && add_parsed(registry, json_file_read(file, why), file, why);
        free(entries[i]);
    }
    free(entries);
    return added;
}

bool worlds_open(world_registry *registry, problem *why) {
    *registry = (world_registry){0};
    for (const embedded_file *file = builtin_world_files; file->path; file++)
        if (!add_parsed(registry, json_file_parse(file->bytes, file->size, why), file->path, why))
            return false;
    for (int i = 0; i < registry->count; i++) registry->worlds[i].is_given = false;
    return true;
}

void worlds_close(world_registry *registry) {
    for (int i = 0; i < registry->count; i++) guide_free(registry->worlds[i].guide);
    free(registry->worlds);
    *registry = (world_registry){0};
}

const named_world *worlds_find(const world_registry *registry, const edition *which,
                               const char *name, problem *why) {
    const named_world *found = find_named(registry, which, name);
    if (found) return found;
    for (const edition *other = edition_table; other <= edition_latest(); other++) {
        if (!find_named(registry, other, name)) continue;
        problem_set(why, PROBLEM_NOT_FOUND, "world '%s' is of edition %d, not %d: it is at /%s/%s/",
                    name, other->number, which->number, other->prefix, name);
        return NULL;
    }
    name_hint hint = {.unknown = name};
    FOR_EACH_WORLD (world, registry, which) hint_offer(&hint, world->name);
    hint_explain(&hint, PROBLEM_NOT_FOUND, "world", why);
    return NULL;
}

const edition *worlds_given_edition(const world_registry *registry, const char *name) {
    for (const edition *which = edition_table; which <= edition_latest(); which++)
        FOR_EACH_WORLD (world, registry, which)
            if (world->is_given && (!name || text_is(world->name, name))) return which;
    return NULL;
}
