#include "config/recipe.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/hash.h"
#include "config/json_file.h"
#include "encode/image.h"

const char *const recipe_keys[] = {"name",     "description", "parameters", "edition",
                                   SKETCH_KEY, "guide",       NULL};

bool recipe_join_sketch(const named_world *world, const char *added, trn_sketch *sketch,
                        problem *why) {
    const bool is_joined = *world->sketch && *added;
    char text[2 * sizeof world->sketch];
    char fault[TRN_PROBLEM_BYTES];
    // Alone first, so that a message counts characters as the user does.
    if (trn_sketch_from_text(added, strlen(added), sketch, fault) != TRN_OK)
        return FAIL(why, PROBLEM_BAD_VALUE, SKETCH_KEY ": %s", fault);
    if (!*world->sketch) return true;
    (void)snprintf(text, sizeof text, "%s%s%s", world->sketch, is_joined ? "~" : "", added);
    return trn_sketch_from_text(text, strlen(text), sketch, fault) == TRN_OK ||
           FAIL(why, PROBLEM_BAD_VALUE, SKETCH_KEY "%s: %s",
                is_joined ? ", together with the world's own" : "", fault);
}

void rev_format(uint64_t revision, char rev[REV_BYTES]) {
    (void)snprintf(rev, REV_BYTES, "%016" PRIx64, revision);
}

static bool read_parameter(const char *name, const json_t *value, named_world *world,
                           problem *why) {
    const trn_param *param = param_find(recipe_param, world->edition, name);
    if (!param) {
        char see[64];
        (void)snprintf(see, sizeof see, "`%s`", world->edition->parameters_command);
        name_hint hint = {.unknown = name, .see = see};
        param_offer_all(recipe_param, world->edition, &hint);
        return fail_unknown(why, PROBLEM_BAD_VALUE, "parameter", &hint);
    }
    if (json_is_number(value) &&
        trn_terrain_set(&world->terrain, name, json_number_value(value)) == TRN_OK)
        return true;
    char wanted[96];
    (void)snprintf(wanted, sizeof wanted, "a number from %.15g to %.15g", param->min, param->max);
    return fail_json_type(why, name, wanted, value);
}

static bool read_parameters(json_t *parameters, named_world *world, problem *why) {
    if (!json_is_object(parameters))
        return fail_json_type(why, "parameters", "an object of \"group.name\": number", parameters);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(parameters, name, value) {
        if (!read_parameter(name, value, world, why)) return false;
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

static bool read_edition(const json_t *value, named_world *world, problem *why) {
    world->edition = value ? NULL : edition_default();
    for (int i = 0; i < EDITION_COUNT; i++)
        if (json_number_value(value) == edition_table[i].number) world->edition = &edition_table[i];
    if (world->edition)
        return core_ok(trn_terrain_init(&world->terrain, world->edition->number, NULL, 0), why);
    char wanted[64];
    (void)snprintf(wanted, sizeof wanted, "a whole number from 1 to %d", EDITION_COUNT);
    return fail_json_type(why, "edition", wanted, value);
}

static bool check_takes_maps(const char *key, const named_world *world, problem *why) {
    return world->edition->takes_maps ||
           FAIL(why, PROBLEM_BAD_VALUE, "edition %d takes no %s; give the recipe \"edition\": %d",
                world->edition->number, key, edition_latest()->number);
}

static bool read_member(const char *key, json_t *value, named_world *world, problem *why) {
    if (text_is(key, "edition")) return true; // was read first
    if (text_is(key, "name")) return read_text(key, value, world->name, WORLD_MAX_NAME_BYTES, why);
    if (text_is(key, "description"))
        return read_text(key, value, world->description, WORLD_MAX_DESCRIPTION_BYTES, why);
    if (text_is(key, "parameters")) return read_parameters(value, world, why);
    if (text_is(key, "guide")) return check_takes_maps(key, world, why); // is read last
    if (text_is(key, SKETCH_KEY))
        return check_takes_maps(key, world, why) &&
               read_text(key, value, world->sketch, TRN_MAX_SKETCH_BYTES, why);
    if (param_find(recipe_param, world->edition, key))
        return FAIL(why, PROBLEM_BAD_VALUE, "%s belongs inside \"parameters\": { }", key);
    name_hint hint = {.unknown = key};
    for (const char *const *known = recipe_keys; *known; known++) hint_offer(&hint, *known);
    return fail_unknown(why, PROBLEM_BAD_VALUE, "key", &hint);
}

static uint64_t revision_of(const named_world *world, const trn_sketch *sketch) {
    trn_terrain terrain = world->terrain;
    if (sketch->stroke_count > 0) terrain.sketch = sketch;
    const uint64_t revision = hash_text(trn_terrain_hash(&terrain), trn_version());
    return hash_word(hash_word(revision, (uint64_t)trn_renderer_revision()), ENCODER_REVISION);
}

bool recipe_read(json_t *root, const char *path, named_world *world, problem *why) {
    const char *file = path ? text_file_name(path) : "";
    *world = (named_world){0};
    (void)snprintf(world->name, sizeof world->name, "%.*s", (int)strcspn(file, "."), file);
    if (!read_edition(json_object_get(root, "edition"), world, why)) return false;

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
    trn_sketch sketch;
    if (!recipe_join_sketch(world, "", &sketch, why)) return false;
    // A large map takes seconds, which a slip elsewhere in the recipe should not wait for.
    const json_t *guide = json_object_get(root, "guide");
    if (guide && !guide_load(guide, path, &world->guide, why)) return false;
    if (guide) world->terrain.guide = guide_of(world->guide);
    world->revision = revision_of(world, &sketch);
    return true;
}
