#include "bench/tables.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"

enum { TILE_SAMPLES = TRN_TILE_CELLS * TRN_TILE_CELLS, LAST_ROOT_TILE = (1 << 23) - 1 };

bool bench_set(json_t *rows, const char *row, const char *column, double value, problem *why) {
    if (!json_object_get(rows, row)) json_object_set_new(rows, row, json_object());
    return json_object_set_new(json_object_get(rows, row), column, json_real(value)) == 0 ||
           FAIL(why, PROBLEM_FAILED, "cannot record %s for %s", column, row);
}

static double get(const json_t *rows, const char *row, const char *column) {
    return json_real_value(json_object_get(json_object_get(rows, row), column));
}

// ---- Stages ----

static bool window_of(const tile_request *tile, trn_window *window, problem *why) {
    return core_ok(
        trn_tile_window(tile->z, tile->x, tile->y, TRN_TILE_CELLS, TRN_GRID_CENTER, window), why);
}

static bool step_pixels(renderer *painter, const tile_request *tile, buffer *out, problem *why) {
    trn_window window;
    void *pixels = buffer_reserve(out, TILE_SAMPLES * sizeof(float));
    return (pixels || fail_memory(why)) && window_of(tile, &window, why) &&
           render_window(painter, tile, &window, pixels, why);
}

static bool step_planes(renderer *painter, const tile_request *tile, buffer *out, problem *why) {
    trn_window window;
    float *room = (float *)buffer_reserve(out, 5 * TILE_SAMPLES * sizeof(float));
    if (!room) return fail_memory(why);
    const trn_planes planes = {.height_m = room,
                               .water_m = room + TILE_SAMPLES,
                               .moisture = room + 2 * TILE_SAMPLES,
                               .temperature_c = room + 3 * TILE_SAMPLES,
                               .biome = (uint8_t *)(room + 4 * TILE_SAMPLES)};
    return window_of(tile, &window, why) &&
           core_ok(trn_terrain_fill(painter->generator, renderer_terrain(painter, &tile->world),
                                    &window, &planes),
                   why);
}

typedef struct stage {
    const char *name;
    const char *cold_name; // of a row for its first tile, or NULL
    const char *layer, *extension;
    tile_step *step;
} stage;

// The core fuses its passes, so a stage cannot run alone: each includes those before it.
static const stage stages[] = {
    {"heights", "cold pyramid", "height", "f32", step_pixels},
    {"with water and climate", NULL, "height", "f32", step_planes},
    {"painted as relief", NULL, "relief", "png", step_pixels},
    {"painted as natural", NULL, "natural", "png", step_pixels},
    {"relief.png", "cold relief.png", "relief", "png", render_tile},
    {"natural.png", NULL, "natural", "png", render_tile},
    {"mesh.glb", NULL, "mesh", "glb", render_tile},
};

static bool time_stage(const bench *self, const stage *which, json_t *rows, problem *why) {
    walk varied = self->relief;
    varied.step = which->step;
    varied.tile.layer = layer_find(which->layer, why);
    if (!varied.tile.layer) return false;
    varied.tile.output = layer_find_output(varied.tile.layer, which->extension, why);
    if (!varied.tile.output) return false;
    for (varied.simd = 0; varied.simd < TRN_SIMD_COUNT; varied.simd++) {
        const char *path = trn_simd_name(varied.simd);
        walk_cost cost;
        if (bench_has_path(self, varied.simd) &&
            !(walk_measure(&varied, &cost, why) &&
              (!which->cold_name || bench_set(rows, which->cold_name, path, cost.first_ms, why)) &&
              bench_set(rows, which->name, path, cost.panning_ms, why)))
            return false;
    }
    return true;
}

bool bench_stages(bench *self, json_t *rows, problem *why) {
    if (!bench_libpng_ms(self, why)) return false;
    for (int i = 0; i < COUNT_OF(stages); i++)
        if (!time_stage(self, &stages[i], rows, why)) return false;

    const char *best = trn_simd_name(simd_resolved(self->relief.simd));
    const char *name = NULL;
    json_t *row = NULL;
    json_object_foreach(rows, name, row) {
        const double best_ms = get(rows, name, best);
        if (!bench_set(rows, name, "best/libpng", best_ms / self->libpng_ms, why) ||
            !bench_set(rows, name, "best/relief", best_ms / get(rows, "relief.png", best), why) ||
            (bench_has_path(self, TRN_SIMD_AVX512) && bench_has_path(self, TRN_SIMD_AVX2) &&
             !bench_set(rows, name, "avx2/avx512",
                        get(rows, name, "avx2") / get(rows, name, "avx512"), why)))
            return false;
    }
    return true;
}

// ---- Spread ----

static bool time_row(const walk *varied, const char *name, json_t *rows, problem *why) {
    walk_cost cost;
    return walk_measure(varied, &cost, why) && bench_set(rows, name, "ms", cost.panning_ms, why) &&
           bench_set(rows, name, "cold ms", cost.first_ms, why);
}

static int by_value(const void *a, const void *b) {
    const double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

static bool time_zooms(const bench *self, json_t *rows, double *median_ms, problem *why) {
    double costs_ms[TRN_MAX_TILE_ZOOM + 1];
    for (int zoom = 0; zoom < COUNT_OF(costs_ms); zoom++) {
        walk varied = self->relief;
        for (int i = 0; i < WALK_SITES; i++) varied.zooms[i] = zoom;
        char name[16];
        (void)snprintf(name, sizeof name, "z %d", zoom);
        if (!time_row(&varied, name, rows, why)) return false;
        costs_ms[zoom] = get(rows, name, "ms");
    }
    qsort(costs_ms, COUNT_OF(costs_ms), sizeof *costs_ms, by_value);
    *median_ms = costs_ms[COUNT_OF(costs_ms) / 2];
    return true;
}

bool bench_spread(bench *self, json_t *rows, problem *why) {
    double median_ms = 0;
    if (!time_zooms(self, rows, &median_ms, why)) return false;
    const world_choice *first = &self->relief.tile.world;
    FOR_EACH_WORLD (world, self->worlds, first->named->edition) {
        walk varied = self->relief;
        world_choice_begin(&varied.tile.world, world, first->terrain.seed);
        if (!walk_find_land(&varied, 0, 0, why) || !time_row(&varied, world->name, rows, why))
            return false;
    }
    walk far = self->relief;
    if (!walk_find_land(&far, LAST_ROOT_TILE, -LAST_ROOT_TILE - 1, why) ||
        !time_row(&far, "far limit", rows, why))
        return false;

    const char *name = NULL;
    json_t *row = NULL;
    json_object_foreach(rows, name, row) {
        if (!bench_set(rows, name, "ms/median", get(rows, name, "ms") / median_ms, why))
            return false;
    }
    return true;
}

// ---- Threads ----

bool bench_threads(bench *self, json_t *rows, problem *why) {
    walk wide = self->relief;
    wide.side *= 3; // long enough that starting the threads does not count
    double alone = 0;
    for (int threads = 1;; threads = 2 * threads < self->threads ? 2 * threads : self->threads) {
        char name[16];
        (void)snprintf(name, sizeof name, "%d", threads);
        double rate = 0;
        if (!walk_measure_rate(&wide, threads, &rate, why)) return false;
        if (threads == 1) alone = rate;
        if (!bench_set(rows, name, "tiles/s", rate, why) ||
            !bench_set(rows, name, "speed-up", rate / alone, why))
            return false;
        if (threads == self->threads) return true;
    }
}
