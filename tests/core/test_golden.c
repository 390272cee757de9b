// A released world never changes: its hashes are in golden.inc, and hold on every instruction set.
//
// This uses libterrane and libc alone, so that scripts/check-golden can cross-compile it.
// Unoptimised and emulated builds are slow, so the best instruction set checks every row and each
// other one a share of them, unless `--all` is given. `--record` prints a new table, which the
// target `record_golden` saves.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "terrane.h"

enum { SIDE = 48, CELLS = SIDE * SIDE, COURSE_POINTS = 40 };
enum { HEIGHTS, WATER, BIOMES, MAPS, COURSE, HASH_COUNT };
static const char *const HASH_NAMES[HASH_COUNT] = {"heights", "water", "biomes", "maps", "course"};

typedef struct row {
    const char *recipe, *subject;
    uint64_t seed;
    int zoom;
    int64_t x_m, y_m; // of the window's middle
    uint32_t hashes[HASH_COUNT];
} row;

static const row GOLDEN[] = {
#include "golden.inc"
};
enum { ROW_COUNT = sizeof GOLDEN / sizeof *GOLDEN };

static struct {
    float height_m[CELLS], ground_m[CELLS], water_m[CELLS], maps[3][CELLS];
    uint8_t biome[CELLS];
} samples;

static void require(trn_error error) {
    if (!error) return;
    fprintf(stderr, "%s\n", trn_error_text(error));
    exit(2);
}

static uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619u;
    return hash;
}
#define HASH(hash, object) ((hash) = hash_bytes(hash, &(object), sizeof(object)))

static trn_world world_of(const row *r) {
    trn_world world = {.seed = r->seed};
    require(trn_builtin_recipe(r->recipe, &world.recipe));
    return world;
}

static void fill(trn_generator *generator, const row *r) {
    trn_world world = world_of(r);
    trn_window window = {.zoom = r->zoom,
                         .x = (int64_t)((double)r->x_m / trn_cell_m(r->zoom)) - SIDE / 2,
                         .y = (int64_t)((double)r->y_m / trn_cell_m(r->zoom)) - SIDE / 2,
                         .width = SIDE,
                         .height = SIDE,
                         .grid = r->zoom % 3 == 2 ? TRN_GRID_CORNER : TRN_GRID_CENTER};
    trn_planes planes = {samples.height_m, samples.ground_m, samples.water_m, samples.maps[0],
                         samples.maps[1],  samples.maps[2],  samples.biome};
    require(trn_fill(generator, &world, &window, &planes));
}

static row hashed(trn_generator *generator, row r) {
    fill(generator, &r);
    for (int i = 0; i < HASH_COUNT; i++) r.hashes[i] = 2166136261u;
    HASH(r.hashes[HEIGHTS], samples.height_m);
    HASH(r.hashes[HEIGHTS], samples.ground_m);
    HASH(r.hashes[WATER], samples.water_m);
    HASH(r.hashes[BIOMES], samples.biome);
    HASH(r.hashes[MAPS], samples.maps);

    trn_world world = world_of(&r);
    trn_river_point points[COURSE_POINTS];
    trn_river_end end;
    int count, zoom = r.zoom < TRN_MAX_RIVER_ZOOM ? r.zoom : TRN_MAX_RIVER_ZOOM;
    require(trn_trace_river(generator, &world, zoom, (double)r.x_m, (double)r.y_m, points,
                            COURSE_POINTS, &count, &end));
    for (int i = 0; i < count; i++) {
        HASH(r.hashes[COURSE], points[i].x_m);
        HASH(r.hashes[COURSE], points[i].y_m);
        HASH(r.hashes[COURSE], points[i].height_m);
    }
    HASH(r.hashes[COURSE], end);
    return r;
}

static void print_row(trn_generator *generator, row r, int zoom) {
    r.zoom = zoom < TRN_MAX_ZOOM ? zoom : TRN_MAX_ZOOM;
    r = hashed(generator, r);
    printf("{\"%s\", \"%s\", %" PRIu64 "u, %d, %" PRId64 ", %" PRId64 ", {", r.recipe, r.subject,
           r.seed, r.zoom, r.x_m, r.y_m);
    for (int i = 0; i < HASH_COUNT; i++) printf("%s0x%08" PRIx32, i ? ", " : "", r.hashes[i]);
    printf("}},\n");
}

// Moves to the highest ground that is free of ice, at ever finer zooms.
static void go_ashore(trn_generator *generator, row *r) {
    for (r->zoom = 0; r->zoom <= 8; r->zoom += 4) {
        fill(generator, r);
        int best = CELLS / 2;
        for (int i = 0; i < CELLS; i++)
            if (samples.maps[2][i] > 0 && samples.height_m[i] > samples.height_m[best]) best = i;
        r->x_m += (best % SIDE - SIDE / 2) * (int64_t)trn_cell_m(r->zoom);
        r->y_m += (best / SIDE - SIDE / 2) * (int64_t)trn_cell_m(r->zoom);
    }
}

static void record_landmark(trn_generator *generator, const char *recipe, trn_place_kind kind) {
    for (int64_t tile = 0; tile < 32; tile++) {
        row r = {recipe, trn_place_kind_name(kind), 1, 0, tile << 25, 11 << 20, {0}};
        go_ashore(generator, &r);
        trn_world world = world_of(&r);
        trn_place place;
        int count;
        require(trn_find_places(generator, &world, kind, (double)r.x_m, (double)r.y_m, &place, 1,
                                &count));
        if (!count) continue;
        r.x_m = (int64_t)place.x_m;
        r.y_m = (int64_t)place.y_m;
        for (int closer = -3; closer <= 3; closer += 3)
            print_row(generator, r, place.zoom + closer);
        return;
    }
    fprintf(stderr, "%s has no %s\n", recipe, trn_place_kind_name(kind));
    exit(2);
}

static void record(trn_generator *generator) {
    const int64_t edge_m = (int64_t)TRN_WORLD_LIMIT_M - (1 << 24);
    const row starts[] = {{.subject = "near", .seed = 1, .x_m = 1 << 24, .y_m = 1 << 24},
                          {.subject = "far", .seed = 20240229, .x_m = -edge_m, .y_m = edge_m},
                          {.subject = "far", .seed = UINT64_MAX, .x_m = edge_m, .y_m = -edge_m}};
    printf("// Written by test_golden --record: recipe, subject, seed, zoom, x, y and hashes.\n");
    for (int recipe = 0; recipe < trn_builtin_recipe_count(); recipe++)
        for (int i = 0; i < 3; i++) {
            row r = starts[i];
            r.recipe = trn_builtin_recipe_name(recipe);
            go_ashore(generator, &r);
            for (int zoom = (recipe + 3 * i) % 9; zoom <= TRN_MAX_ZOOM; zoom += 9)
                print_row(generator, r, zoom);
        }
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++)
        record_landmark(generator, "earth", kind);
    record_landmark(generator, "desert", TRN_PLACE_PILLARS); // mesas
}

static int count_mismatches(trn_generator *generator, trn_simd simd, bool all) {
    enum { SHARES = 5 };
    int checked = 0, mismatches = 0, place = 0;
    for (const row *r = GOLDEN; r < GOLDEN + ROW_COUNT; r++) {
        place += r > GOLDEN && r->x_m != r[-1].x_m; // a place's rows share their cached levels
        if (!all && place % SHARES != (int)simd % SHARES) continue;
        checked++;
        row now = hashed(generator, *r);
        if (memcmp(now.hashes, r->hashes, sizeof now.hashes) == 0 || ++mismatches > 10) continue;
        printf("%s: %s, seed %" PRIu64 ", %s, zoom %d differs in", trn_simd_name(simd), r->recipe,
               r->seed, r->subject, r->zoom);
        for (int i = 0; i < HASH_COUNT; i++)
            if (now.hashes[i] != r->hashes[i]) printf(" %s", HASH_NAMES[i]);
        printf("\n");
    }
    printf("%s: %d of %d windows match\n", trn_simd_name(simd), checked - mismatches, checked);
    return mismatches;
}

static int count_unrecorded_recipes(void) {
    int missing = 0;
    for (int recipe = 0; recipe < trn_builtin_recipe_count(); recipe++) {
        const char *name = trn_builtin_recipe_name(recipe);
        int i = 0;
        while (i < ROW_COUNT && strcmp(GOLDEN[i].recipe, name) != 0) i++;
        if (i == ROW_COUNT) printf("%s has no hashes\n", name), missing++;
    }
    return missing;
}

int main(int argc, char **argv) {
    bool recording = argc == 2 && strcmp(argv[1], "--record") == 0;
    bool all = argc == 2 && strcmp(argv[1], "--all") == 0;
    if (argc > 1 && !recording && !all) {
        fprintf(stderr, "usage: %s [--all | --record]\n", argv[0]);
        return 2;
    }
    int faults = recording ? 0 : count_unrecorded_recipes();
    for (trn_simd simd = TRN_SIMD_SCALAR; simd < TRN_SIMD_COUNT; simd++) {
        if (!trn_simd_supported(simd) || (recording && simd != trn_simd_best())) continue;
        trn_generator *generator;
        require(trn_generator_create(&(trn_generator_def){.simd = simd}, &generator));
        if (recording)
            record(generator);
        else
            faults += count_mismatches(generator, simd, all || simd == trn_simd_best());
        trn_generator_destroy(generator);
    }
    return faults != 0;
}
