#include "config/worlds.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/hash.h"
#include "base/text.h"
#include "config/json_file.h"
#include "encode/image.h"

static bool read_parameter(const char *name, const json_t *value, trn_recipe *recipe,
                           problem *why) {
    const trn_param *param = trn_param_at(trn_param_find(name));
    if (!param) {
        name_hint hint = {.unknown = name, .see = "`terrane parameters`"};
        for (int i = 0; i < trn_param_count(); i++) hint_offer(&hint, trn_param_at(i)->name);
        return fail_unknown(why, PROBLEM_BAD_VALUE, "parameter", &hint);
    }
    if (json_is_number(value) && trn_recipe_set(recipe, name, json_number_value(value)) == TRN_OK)
        return true;
    char wanted[96];
    (void)snprintf(wanted, sizeof wanted, "a number from %.15g to %.15g", param->min, param->max);
    return fail_json_type(why, name, wanted, value);
}

static bool read_parameters(json_t *parameters, trn_recipe *recipe, problem *why) {
    if (!json_is_object(parameters))
        return fail_json_type(why, "parameters", "an object of \"group.name\": number", parameters);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(parameters, name, value) {
        if (!read_parameter(name, value, recipe, why)) return false;
    }
    return true;
}

static bool read_text(const char *key, const json_t *value, char *text, size_t max_bytes,
                      problem *why) {
    if (!json_is_string(value)) return fail_json_type(why, key, "text in quotes", value);
    if (json_string_length(value) > max_bytes)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s may have at most %zu bytes", key, max_bytes);
    memcpy(text, json_string_value(value), json_string_length(value) + 1);
    return true;
}

static bool read_member(const char *key, json_t *value, named_world *world, problem *why) {
    if (text_is(key, "name")) return read_text(key, value, world->name, WORLD_MAX_NAME_BYTES, why);
    if (text_is(key, "description"))
        return read_text(key, value, world->description, WORLD_MAX_DESCRIPTION_BYTES, why);
    if (text_is(key, "parameters")) return read_parameters(value, &world->recipe, why);
    if (trn_param_find(key) < trn_param_count())
        return FAIL(why, PROBLEM_BAD_VALUE, "%s belongs inside \"parameters\": { }", key);
    name_hint hint = {.unknown = key};
    hint_offer(&hint, "name");
    hint_offer(&hint, "description");
    hint_offer(&hint, "parameters");
    return fail_unknown(why, PROBLEM_BAD_VALUE, "key", &hint);
}

static bool read_world(json_t *root, const char *path, named_world *world, problem *why) {
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    *world = (named_world){.recipe = trn_default_recipe()};
    (void)snprintf(world->name, sizeof world->name, "%.*s", (int)strcspn(file, "."), file);

    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(root, key, value) {
        if (!read_member(key, value, world, why)) return false;
    }
    if (!world->name[0] || !text_is_made_of(world->name, "-_"))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "name goes into URLs, so it must be ASCII letters, digits, '-' and '_', "
                    "not '%s'",
                    world->name);

    uint64_t revision = hash_text(trn_recipe_hash(&world->recipe), trn_version());
    revision = hash_word(revision, (uint64_t)trn_renderer_revision());
    world->revision = hash_word(revision, ENCODER_REVISION);
    (void)snprintf(world->rev, sizeof world->rev, "%016" PRIx64, world->revision);
    return true;
}

bool worlds_add_json(world_registry *registry, json_t *root, const char *path, problem *why) {
    named_world world;
    if (!read_world(root, path, &world, why)) return false;
    for (int i = 0; i < registry->count; i++)
        if (text_is(registry->worlds[i].name, world.name))
            return registry->worlds[i].revision == world.revision ||
                   FAIL(why, PROBLEM_BAD_VALUE,
                        "name '%s' is taken by a world with other parameters; choose another",
                        world.name);
    if (registry->count == WORLD_MAX_COUNT)
        return FAIL(why, PROBLEM_BAD_VALUE, "there may be at most %d worlds", WORLD_MAX_COUNT);
    named_world *worlds = realloc(registry->worlds, (size_t)(registry->count + 1) * sizeof world);
    if (!worlds) return fail_memory(why);
    registry->worlds = worlds;
    worlds[registry->count++] = world;
    return true;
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
    return true;
}

void worlds_close(world_registry *registry) {
    free(registry->worlds);
    *registry = (world_registry){0};
}

const named_world *worlds_find(const world_registry *registry, const char *name, problem *why) {
    for (int i = 0; i < registry->count; i++)
        if (text_is(registry->worlds[i].name, name)) return &registry->worlds[i];
    name_hint hint = {.unknown = name};
    for (int i = 0; i < registry->count; i++) hint_offer(&hint, registry->worlds[i].name);
    hint_explain(&hint, PROBLEM_NOT_FOUND, "world", why);
    return NULL;
}
