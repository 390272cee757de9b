#include <stdio.h>

#include "cli/command.h"

static void print_columns(const char *title, param_source *param_at, const edition *which) {
    const trn_param *param = NULL;
    printf("%-28s %9s %9s %9s  %s\n", title, "default", "min", "max", "unit");
    for (int i = 0; (param = param_at(which, i)); i++)
        printf("%-28s %9g %9g %9g  %-8s %s\n", param->name, param->default_value, param->min,
               param->max, param->unit, param->summary);
}

static void print_table(param_source *param_at, const edition *which) {
    const trn_param *param = NULL;
    puts("| Parameter | Default | Range | Unit | Meaning |\n| --- | --- | --- | --- | --- |");
    for (int i = 0; (param = param_at(which, i)); i++)
        printf("| `%s` | %.15g | %.15g to %.15g | %s | %s |\n", param->name, param->default_value,
               param->min, param->max, param->unit, param->summary);
}

static void print_worlds(const world_registry *worlds, const edition *which) {
    puts("| World | What it is | Where it differs from the defaults |\n| --- | --- | --- |");
    FOR_EACH_WORLD (world, worlds, which) {
        printf("| `%s` | %s |", world->name, world->description);
        const double *values = world->terrain.recipe.values;
        const trn_param *param = NULL;
        for (int i = 0; (param = recipe_param(which, i)); i++)
            if (values[i] != param->default_value) printf(" `%s=%.15g`", param->name, values[i]);
        puts(" |");
    }
}

static void print_page(const world_registry *built_in, const edition *which) {
    printf("# Parameters of edition %d\n\n"
           "This page is the output of `%s --markdown`.\n\n",
           which->number, which->parameters_command);
    puts("## Recipe\n\n"
         "Set these in a [recipe file](configuration.md#recipes), or for one request in its "
         "query, as\n`?group.name=value`. The defaults are the world `earth`.\n");
    print_table(recipe_param, which);
    puts("\n## Light\n\nThe `natural` layer takes these in its query.\n");
    print_table(light_param, which);
    puts("\n## Built-in worlds\n");
    print_worlds(built_in, which);
}

static bool choose_edition(const arguments *given, const edition **which, problem *why) {
    const char *path = arguments_value(given, "recipes");
    world_registry worlds = {0};
    const bool chosen = (!path || worlds_add_path(&worlds, path, why)) &&
                        arguments_edition(given, &worlds, which, why);
    worlds_close(&worlds);
    if (chosen && !*which) *which = edition_default();
    return chosen;
}

static bool run(const arguments *given, problem *why) {
    const edition *which = NULL;
    if (!choose_edition(given, &which, why)) return false;
    if (arguments_value(given, "markdown")) {
        world_registry built_in;
        const bool opened = worlds_open(&built_in, why);
        if (opened) print_page(&built_in, which);
        worlds_close(&built_in);
        return opened;
    }
    print_columns("Recipe", recipe_param, which);
    puts("");
    print_columns("Light, for `natural`", light_param, which);
    return true;
}

static const flag flags[] = {
    {EDITION_FLAG},
    {"recipes", "PATH", "A recipe file, to list the parameters of its edition", 0},
    {"markdown", NULL, "Print a page that also lists the worlds", 0},
    {0},
};

const command parameters_command = {
    .name = "parameters",
    .summary = "List the parameters of recipes and light, with their ranges",
    .flags = flags,
    .run = run,
};
