#include "tile/world_choice.h"

#include <stdio.h>

#include "base/hash.h"

void world_choice_begin(world_choice *self, const named_world *named, uint64_t seed) {
    self->named = named;
    self->terrain = named->terrain;
    self->terrain.seed = seed;
    self->sketch[0] = '\0';
}

bool world_choice_read_seed(world_choice *self, const char *text, problem *why) {
    if (!parse_seed(text, &self->terrain.seed, why)) return false;
    const char *end = self->named->edition->is_strict ? text_blank_end(text) : NULL;
    return !end ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "the seed '%s' %s with white space; remove it, as it would make another world",
                text, end);
}

static bool set_parameter(world_choice *self, trn_light *light, const char *key, const char *value,
                          problem *why) {
    const edition *which = self->named->edition;
    const trn_param *of_recipe = param_find(recipe_param, which, key);
    const trn_param *param = of_recipe ? of_recipe : param_find(light_param, which, key);
    if (!param) {
        char see[96];
        (void)snprintf(see, sizeof see, "/%s/worlds or `%s`", which->prefix,
                       which->parameters_command);
        name_hint hint = {.unknown = key, .see = see};
        param_offer_all(recipe_param, which, &hint);
        param_offer_all(light_param, which, &hint);
        return fail_unknown(why, PROBLEM_BAD_VALUE, "parameter", &hint);
    }
    double number = 0;
    if (!parse_number(key, value, param->min, param->max, &number, why)) return false;
    if (of_recipe) return core_ok(trn_terrain_set(&self->terrain, key, number), why);
    return !light || core_ok(trn_light_set(light, key, number), why);
}

static bool is_sketch(const world_choice *self, const char *key) {
    return self->named->edition->takes_maps && text_is(key, SKETCH_KEY);
}

bool world_choice_set(world_choice *self, trn_light *light, const char *key, const char *value,
                      problem *why) {
    if (strchr(key, '.')) return set_parameter(self, light, key, value, why);
    if (!is_sketch(self, key)) return true;
    trn_sketch unused;
    if (!recipe_join_sketch(self->named, value, &unused, why)) return false;
    (void)snprintf(self->sketch, sizeof self->sketch, "%s", value);
    return true;
}

bool world_choice_reads(const world_choice *self, const char *key) {
    return is_sketch(self, key) || param_find(recipe_param, self->named->edition, key);
}

trn_terrain world_choice_terrain(const world_choice *self, trn_sketch *room) {
    trn_terrain terrain = self->terrain;
    problem unused;
    if ((*self->named->sketch || *self->sketch) &&
        recipe_join_sketch(self->named, self->sketch, room, &unused))
        terrain.sketch = room;
    return terrain;
}

void world_choice_rev(const world_choice *self, char rev[REV_BYTES]) {
    const uint64_t revision = self->named->revision;
    rev_format(*self->sketch ? hash_text(revision, self->sketch) : revision, rev);
}

bool world_choice_has_rev(const world_choice *self, const char *rev) {
    char of_world[REV_BYTES];
    char of_choice[REV_BYTES];
    rev_format(self->named->revision, of_world);
    if (text_is(rev, of_world)) return true;
    world_choice_rev(self, of_choice);
    return text_is(rev, of_choice);
}
