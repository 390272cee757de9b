#include <stdio.h>

#include "cli/command.h"

typedef const trn_param *param_source(int index);

static void print_columns(const char *title, param_source *param_at) {
    const trn_param *param = NULL;
    printf("%-28s %9s %9s %9s  %s\n", title, "default", "min", "max", "unit");
    for (int i = 0; (param = param_at(i)); i++)
        printf("%-28s %9g %9g %9g  %-8s %s\n", param->name, param->default_value, param->min,
               param->max, param->unit, param->summary);
}

static void print_table(param_source *param_at) {
    const trn_param *param = NULL;
    puts("| Parameter | Default | Range | Unit | Meaning |\n| --- | --- | --- | --- | --- |");
    for (int i = 0; (param = param_at(i)); i++)
        printf("| `%s` | %.15g | %.15g to %.15g | %s | %s |\n", param->name, param->default_value,
               param->min, param->max, param->unit, param->summary);
}

static void print_worlds(const world_registry *worlds) {
    puts("| World | What it is | Where it differs from the defaults |\n| --- | --- | --- |");
    for (const named_world *world = worlds->worlds; world < worlds->worlds + worlds->count;
         world++) {
        printf("| `%s` | %s |", world->name, world->description);
        for (int i = 0; i < trn_param_count(); i++)
            if (world->recipe.values[i] != trn_param_at(i)->default_value)
                printf(" `%s=%.15g`", trn_param_at(i)->name, world->recipe.values[i]);
        puts(" |");
    }
}

static bool print_page(problem *why) {
    world_registry worlds;
    const bool opened = worlds_open(&worlds, why);
    if (opened) {
        puts("# Parameters\n\n"
             "This page is the output of `terrane parameters --markdown`.\n\n"
             "## Recipe\n\n"
             "Set these in a [recipe file](configuration.md#recipes), or for one request in its "
             "query, as\n`?group.name=value`. The defaults are the world `earth`.\n");
        print_table(trn_param_at);
        puts("\n## Light\n\nThe `natural` layer takes these in its query.\n");
        print_table(trn_light_param_at);
        puts("\n## Built-in worlds\n");
        print_worlds(&worlds);
    }
    worlds_close(&worlds);
    return opened;
}

static bool run(const arguments *given, problem *why) {
    if (arguments_value(given, "markdown")) return print_page(why);
    print_columns("Recipe", trn_param_at);
    puts("");
    print_columns("Light, for `natural`", trn_light_param_at);
    return true;
}

const command parameters_command = {
    .name = "parameters",
    .summary = "List the parameters of recipes and light, with their ranges",
    .flags = (const flag[]){{"markdown", NULL, "Print a page that also lists the worlds", 0}, {0}},
    .run = run,
};
