#include <stdio.h>
#include <sys/stat.h>

#include "base/text.h"
#include "cli/command.h"
#include "config/json_file.h"

// A file is of the kind that more of its keys are nearer to, so a misspelt key does not mislead.
static bool is_recipe(json_t *root) {
    int votes = 0;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(root, key, value) {
        name_hint recipe = {.unknown = key};
        name_hint config = {.unknown = key};
        for (const char *const *known = recipe_keys; *known; known++) hint_offer(&recipe, *known);
        for (int i = 0; i < setting_count; i++) hint_offer(&config, setting_table[i].key);
        // Both kinds have a guide, but only a recipe's may be an object.
        if (text_is(key, "guide"))
            votes += json_is_object(value);
        else
            votes += recipe.distance < config.distance || strchr(key, '.') ? 1 : -1;
    }
    return votes > 0;
}

static bool check_config(json_t *root, const char *path, problem *why) {
    settings values = settings_defaults();
    world_registry worlds = {0};
    const bool valid =
        settings_read_json(&values, root, path, why) && settings_open_worlds(&values, &worlds, why);
    worlds_close(&worlds);
    settings_free(&values);
    return valid;
}

// Returns what the path turned out to be, or NULL.
static const char *check_path(const char *path, world_registry *worlds, problem *why) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return worlds_add_path(worlds, path, why) ? "folder of recipes" : NULL;
    json_t *root = json_file_read(path, why);
    const bool recipe = root && is_recipe(root);
    const bool valid =
        root && (recipe ? worlds_add_json(worlds, root, path, why) : check_config(root, path, why));
    json_decref(root);
    if (valid) return recipe ? "recipe" : "configuration";
    problem_prefix(why, path);
    return NULL;
}

static bool run(const arguments *given, problem *why) {
    const char *guide = arguments_value(given, "guide");
    if (!guide && given->operand_count == 0)
        return FAIL(why, PROBLEM_BAD_VALUE, "FILE... is missing; see `terrane check --help`");
    world_registry worlds;
    bool valid = worlds_open(&worlds, why);
    for (int i = 0; valid && i < given->operand_count; i++) {
        const char *kind = check_path(given->operands[i], &worlds, why);
        if (kind) printf("%s: a valid %s\n", given->operands[i], kind);
        valid = kind != NULL;
    }
    if (valid && guide) {
        valid = worlds_add_guide(&worlds, guide, why);
        if (valid) printf("%s: a valid guide, for the world '%s'\n", guide, worlds.guide_world);
    }
    worlds_close(&worlds);
    return valid;
}

const command check_command = {
    .name = "check",
    .summary = "Validate configuration, recipes and maps without serving",
    .operands = "FILE...",
    .max_operands = ARGUMENTS_MAX,
    .details = "A file's keys tell which kind it is. The recipes and maps that it names are\n"
               "checked with it, and a folder is checked as one of recipes.",
    .flags =
        (const flag[]){{"guide", "FILE", "A map to check, as `terrane serve --guide` reads it", 0},
                       {0}},
    .run = run,
};
