// Recipes and light settings: tables of named numbers with limits.
#include "world/recipe.h"

#include <string.h>

#include "math/exact.h"

#define COUNT(table) ((int)(sizeof(table) / sizeof((table)[0])))

static const trn_param RECIPE_TABLE[] = {
#define P(group, name, unit, min, max, value, summary)                                             \
    {#group "." #name, unit, summary, min, max, value},
    RECIPE_PARAMS(P)
#undef P
};
_Static_assert(COUNT(RECIPE_TABLE) <= TRN_MAX_PARAMS, "trn_recipe must hold every parameter");

static const trn_param LIGHT_TABLE[] = {
    [LIGHT_SUN_HEIGHT] = {"sun.height", "", "The sine of the sun's angle above the horizon", -1, 1,
                          0.8},
    [LIGHT_SUN_AZIMUTH] = {"sun.azimuth", "°", "The sun's bearing, clockwise from north", 0, 360,
                           315},
    [LIGHT_CLOUD_COVER] = {"cloud.cover", "", "How much of the sky is cloud", 0, 1, 0},
    [LIGHT_CLOUD_POWER] = {"cloud.power", "", "Exponent on cloud density: higher thins the edges",
                           0.25, 4, 1},
};

typedef struct setting {
    const char *name;
    double value;
} setting;

static const struct {
    const char *name;
    const setting *settings; // ends with a null name
} BUILTIN_RECIPES[] = {
#include "builtin_recipes.inc"
};

static int find(const trn_param *table, int count, const char *name) {
    int index = 0;
    while (index < count && (!name || strcmp(table[index].name, name) != 0)) index++;
    return index;
}

static bool allows(const trn_param *param, double value) {
    return value >= param->min && value <= param->max;
}

static bool allows_all(const trn_param *table, int count, const double *values) {
    for (int i = 0; i < count; i++)
        if (!allows(&table[i], values[i])) return false;
    return true;
}

static trn_error set(const trn_param *table, int count, double *values, const char *name,
                     double value) {
    if (!values || !name) return TRN_ERROR_ARGUMENT;
    int index = find(table, count, name);
    if (index == count) return TRN_ERROR_NAME;
    if (!allows(&table[index], value)) return TRN_ERROR_RANGE;
    values[index] = value + 0.0; // -0 becomes 0, so that equal recipes hash alike
    return TRN_OK;
}

int trn_param_count(void) { return COUNT(RECIPE_TABLE); }

const trn_param *trn_param_at(int index) {
    return index >= 0 && index < COUNT(RECIPE_TABLE) ? &RECIPE_TABLE[index] : NULL;
}

int trn_param_find(const char *name) { return find(RECIPE_TABLE, COUNT(RECIPE_TABLE), name); }

trn_recipe trn_default_recipe(void) {
    trn_recipe recipe = {{0}};
    for (int i = 0; i < COUNT(RECIPE_TABLE); i++) recipe.values[i] = RECIPE_TABLE[i].default_value;
    return recipe;
}

trn_error trn_recipe_set(trn_recipe *recipe, const char *name, double value) {
    return set(RECIPE_TABLE, COUNT(RECIPE_TABLE), recipe ? recipe->values : NULL, name, value);
}

// Defaults are left out, so that a new parameter changes no existing recipe's hash.
uint64_t trn_recipe_hash(const trn_recipe *recipe) {
    uint64_t hash = 0;
    for (int i = 0; i < COUNT(RECIPE_TABLE); i++) {
        if (recipe->values[i] == RECIPE_TABLE[i].default_value) continue;
        int64_t bits;
        memcpy(&bits, &recipe->values[i], sizeof bits);
        hash = hash_cell(hash, i, bits);
    }
    return mix64(hash + 1);
}

trn_error trn_read_params(const trn_recipe *recipe, params *out) {
    if (!allows_all(RECIPE_TABLE, COUNT(RECIPE_TABLE), recipe->values)) return TRN_ERROR_RANGE;
    const double *value = recipe->values;
#define P(group, name, ...) out->group##_##name = (float)*value++ + 0.0f;
    RECIPE_PARAMS(P)
#undef P
    return TRN_OK;
}

int trn_builtin_recipe_count(void) { return COUNT(BUILTIN_RECIPES); }

const char *trn_builtin_recipe_name(int index) {
    return index >= 0 && index < COUNT(BUILTIN_RECIPES) ? BUILTIN_RECIPES[index].name : NULL;
}

trn_error trn_builtin_recipe(const char *name, trn_recipe *recipe) {
    if (!name || !recipe) return TRN_ERROR_ARGUMENT;
    for (int i = 0; i < COUNT(BUILTIN_RECIPES); i++) {
        if (strcmp(BUILTIN_RECIPES[i].name, name) != 0) continue;
        *recipe = trn_default_recipe();
        trn_error error = TRN_OK;
        for (const setting *s = BUILTIN_RECIPES[i].settings; s->name && !error; s++)
            error = trn_recipe_set(recipe, s->name, s->value);
        return error;
    }
    return TRN_ERROR_NAME;
}

int trn_light_param_count(void) { return COUNT(LIGHT_TABLE); }

const trn_param *trn_light_param_at(int index) {
    return index >= 0 && index < COUNT(LIGHT_TABLE) ? &LIGHT_TABLE[index] : NULL;
}

trn_light trn_default_light(void) {
    trn_light light = {{0}};
    for (int i = 0; i < COUNT(LIGHT_TABLE); i++) light.values[i] = LIGHT_TABLE[i].default_value;
    return light;
}

trn_error trn_light_set(trn_light *light, const char *name, double value) {
    return set(LIGHT_TABLE, COUNT(LIGHT_TABLE), light ? light->values : NULL, name, value);
}

bool trn_light_is_valid(const trn_light *light) {
    return allows_all(LIGHT_TABLE, COUNT(LIGHT_TABLE), light->values);
}
