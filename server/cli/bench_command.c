#include <stdio.h>

#include "base/heap.h"
#include "base/json.h"
#include "base/text.h"
#include "bench/tables.h"
#include "cli/command.h"

enum { NAME_COLUMNS = 24, VALUE_COLUMNS = 13 };

typedef struct table {
    const char *name, *title;
    bench_table *measure;
} table;

static const table tables[] = {
    {"stages", "CPU ms a tile on each SIMD path, earlier stages included", bench_stages},
    {"encoders", "one relief tile, beside libpng at its defaults", bench_encoders},
    {"spread", "CPU a relief.png by zoom, world and place, beside the median zoom", bench_spread},
    {"threads", "relief.png by the wall clock, with one shared cache", bench_threads},
};

static void print_table(const table *which, json_t *rows) {
    json_t *first_row = json_object_iter_value(json_object_iter(rows));
    const char *key = NULL;
    json_t *value = NULL;
    printf("\n%s: %s\n%*s", which->name, which->title, NAME_COLUMNS, "");
    json_object_foreach(first_row, key, value) printf("%*s", VALUE_COLUMNS, key);
    const char *name = NULL;
    json_t *row = NULL;
    json_object_foreach(rows, name, row) {
        printf("\n%-*s", NAME_COLUMNS, name);
        json_object_foreach(row, key, value) printf("%*.3f", VALUE_COLUMNS, json_real_value(value));
    }
    printf("\n");
    (void)fflush(stdout);
}

static bool choose_tables(const arguments *given, bool *chosen, problem *why) {
    for (int i = 0; i < COUNT_OF(tables); i++) chosen[i] = given->operand_count == 0;
    for (int operand = 0; operand < given->operand_count; operand++) {
        name_hint hint = {.unknown = given->operands[operand]};
        int i = 0;
        while (i < COUNT_OF(tables) && !text_is(tables[i].name, hint.unknown))
            hint_offer(&hint, tables[i++].name);
        if (i == COUNT_OF(tables)) return fail_unknown(why, PROBLEM_BAD_VALUE, "table", &hint);
        chosen[i] = true;
    }
    return true;
}

static bool prepare(const arguments *given, const settings *values, bench *self, problem *why) {
    int64_t side = 4;
    int64_t rounds = 3;
    const char *seed = arguments_value(given, "seed");
    const edition *which = NULL;
    if (!arguments_edition(given, self->worlds, &which, why) ||
        !arguments_integer(given, "side", 2, 32, &side, why) ||
        !arguments_integer(given, "rounds", 1, 100, &rounds, why))
        return false;
    heap_keeper_start(values->cache_mb, values->threads); // malloc as the server has it
    self->threads = values->threads;
    self->relief = (walk){.step = render_tile,
                          .simd = values->simd,
                          .side = (int)side,
                          .rounds = (int)rounds,
                          .zooms = {7, 11, 16}};
    const world_name name = {which ? which : edition_default(), "earth", seed ? seed : "1"};
    return tile_request_begin(self->worlds, &name, "relief", "png", &self->relief.tile, why) &&
           walk_find_land(&self->relief, 0, 0, why);
}

static bool run_tables(bench *self, const bool *chosen, bool as_json, problem *why) {
    if (!as_json)
        printf("terrane %s, %s, %s: %d x %d tiles at each of %d hilly places of edition %d, best "
               "of %d rounds\n",
               trn_version(), trn_simd_name(simd_resolved(self->relief.simd)),
               deflate_fastest()->name, self->relief.side, self->relief.side, WALK_SITES,
               self->relief.tile.world.terrain.edition, self->relief.rounds);
    json_t *all = json_object();
    bool measured = true;
    for (int i = 0; measured && i < COUNT_OF(tables); i++) {
        if (!chosen[i]) continue;
        json_t *rows = json_object();
        measured = tables[i].measure(self, rows, why);
        if (measured && !as_json) print_table(&tables[i], rows);
        all = json_with_member(all, tables[i].name, rows);
    }
    if (measured && as_json &&
        json_dumpf(all, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(4)) == 0)
        printf("\n");
    json_decref(all);
    return measured;
}

static bool run(const arguments *given, problem *why) {
    settings values;
    world_registry worlds = {0};
    bench self = {.worlds = &worlds};
    bool chosen[COUNT_OF(tables)];
    bool done = arguments_settings(given, &values, why) && choose_tables(given, chosen, why) &&
                settings_open_worlds(&values, &worlds, why) && prepare(given, &values, &self, why);
    done = done && run_tables(&self, chosen, arguments_value(given, "json") != NULL, why);
    worlds_close(&worlds);
    settings_free(&values);
    return done;
}

const command bench_command = {
    .name = "bench",
    .summary = "Time each stage and each SIMD path",
    .operands = "[stages] [encoders] [spread] [threads]",
    .max_operands = COUNT_OF(tables),
    .details = "It walks squares of tiles on hilly land, at zooms 7, 11 and 16, from an empty\n"
               "cache. The first tile of a square is \"cold\"; the rest are what panning costs.\n"
               "It times every instruction set that the CPU has, unless --simd names one.",
    .flags = (const flag[]){{EDITION_FLAG},
                            {"seed", "SEED", "The seed (default: 1)", 0},
                            {"side", "N", "Tiles a side of each square (default: 4)", 0},
                            {"rounds", "N", "Repeats, of which the best counts (default: 3)", 0},
                            {"json", NULL, "Print the tables as JSON", 0},
                            {0}},
    .settings = (const char *const[]){"threads", "recipes", "simd", NULL},
    .run = run,
};
