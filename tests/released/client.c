// A user's program, written for release 1.0. It calls every function of that release's header, and
// prints what it learns as lines of "name<TAB>value". Tables are printed a row to a line, so they
// may grow. Of colours and triangles it prints only what any correct ones have in common.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frozen/terrane.h"

#define REQUIRE(holds) require(holds, #holds)
#define MUST(call) require((call) == TRN_OK, #call)

enum { WIDTH = 48, HEIGHT = 40, SAMPLES = WIDTH * HEIGHT, RIVER_POINTS = 500, PLACES = 2 };

// In earth/1: a valley with a lake in sight, and a field of rock pillars.
static const double valley_x_m = 8458400, valley_y_m = 14843936;
static const double pillars_x_m = 8075770, pillars_y_m = 14117187;

static void require(bool holds, const char *what) {
    if (holds) return;
    (void)fprintf(stderr, "failed: %s\n", what);
    exit(EXIT_FAILURE);
}

static const uint64_t fnv_start = 0xCBF29CE484222325U;

static uint64_t fnv(uint64_t hash, const void *data, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) hash = (hash ^ ((const uint8_t *)data)[i]) * 0x100000001B3U;
    return hash;
}

static trn_window window_around(int zoom, double x_m, double y_m, trn_grid grid) {
    const int64_t x = (int64_t)(x_m / trn_cell_m(zoom)) - WIDTH / 2;
    const int64_t y = (int64_t)(y_m / trn_cell_m(zoom)) - HEIGHT / 2;
    return (trn_window){zoom, x, y, WIDTH, HEIGHT, grid};
}

static void print_param(const char *table, int index, const trn_param *param, double value) {
    REQUIRE(*param->summary && value == param->default_value);
    printf("%s %d\t%s, %.15g to %.15g, default %.15g %s\n", table, index, param->name, param->min,
           param->max, param->default_value, param->unit);
}

static void print_tables(void) {
    REQUIRE(*trn_version() && trn_renderer_revision() >= 1);
    for (trn_error error = TRN_OK; error <= TRN_ERROR_UNSUPPORTED; error++)
        REQUIRE(*trn_error_text(error));
    const trn_recipe recipe = trn_default_recipe();
    for (int i = 0; i < trn_param_count(); i++) {
        REQUIRE(trn_param_find(trn_param_at(i)->name) == i);
        print_param("parameter", i, trn_param_at(i), recipe.values[i]);
    }
    const trn_light light = trn_default_light();
    for (int i = 0; i < trn_light_param_count(); i++)
        print_param("light", i, trn_light_param_at(i), light.values[i]);
    for (int i = 0; i < trn_biome_count(); i++) printf("biome %d\t%s\n", i, trn_biome_at(i)->name);
    for (trn_simd simd = TRN_SIMD_BEST; simd < TRN_SIMD_COUNT; simd++)
        printf("simd %d\t%s\n", simd, trn_simd_name(simd));
    REQUIRE(trn_simd_supported(trn_simd_best()) && trn_simd_supported(TRN_SIMD_SCALAR));
    REQUIRE(trn_param_find("no.such") == trn_param_count() && !trn_param_at(trn_param_count()));
    REQUIRE(!trn_biome_at(trn_biome_count()) && !trn_light_param_at(-1));
}

static void print_seeds(void) {
    static const char *const texts[] = {"42",       "007", "-1", "18446744073709551616",
                                        "Mö Earth", "7 "};
    uint64_t seed = 0;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        MUST(trn_seed_from_text(texts[i], strlen(texts[i]), &seed));
        printf("seed '%s'\t%" PRIu64 "\n", texts[i], seed);
    }
    REQUIRE(trn_seed_from_text("", 0, &seed) == TRN_ERROR_ARGUMENT);
}

static void print_planes(trn_generator *generator, const char *name, const trn_world *world,
                         trn_window window) {
    static float values[6][SAMPLES];
    static uint8_t biome[SAMPLES];
    const trn_planes planes = {values[0], values[1], values[2], values[3],
                               values[4], values[5], biome};
    MUST(trn_fill(generator, world, &window, &planes));
    printf("planes of %s at zoom %d\t", name, window.zoom);
    for (int i = 0; i < 6; i++)
        printf("%016" PRIx64 " ", fnv(fnv_start, values[i], sizeof *values));
    printf("%016" PRIx64 "\n", fnv(fnv_start, biome, sizeof biome));
}

static void print_worlds(trn_generator *generator) {
    static const char *const names[] = {"alpine", "archipelago", "compact",
                                        "desert", "earth",       "karst"};
    const trn_recipe earth = trn_default_recipe();
    trn_world world = {.seed = 1};
    for (int i = 0; i < trn_builtin_recipe_count(); i++)
        printf("built-in %s\tlisted\n", trn_builtin_recipe_name(i));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        MUST(trn_builtin_recipe(names[i], &world.recipe));
        REQUIRE((trn_recipe_hash(&world.recipe) == trn_recipe_hash(&earth)) ==
                (strcmp(names[i], "earth") == 0));
        print_planes(generator, names[i], &world,
                     window_around(1, valley_x_m, valley_y_m, TRN_GRID_CENTER));
        print_planes(generator, names[i], &world,
                     window_around(11, pillars_x_m, pillars_y_m, TRN_GRID_CORNER));
    }
    REQUIRE(trn_builtin_recipe("no such", &world.recipe) == TRN_ERROR_NAME);
    world.recipe = earth;
    REQUIRE(trn_recipe_set(&world.recipe, "no.such", 0) == TRN_ERROR_NAME);
    REQUIRE(trn_recipe_set(&world.recipe, "climate.rain", 1e9) == TRN_ERROR_RANGE);
    MUST(trn_recipe_set(&world.recipe, "continents.land_share", 0.6));
    print_planes(generator, "more land", &world,
                 window_around(2, -valley_x_m, -valley_y_m, TRN_GRID_CENTER));
}

static void print_spots(trn_generator *generator, const trn_world *world) {
    trn_window tile;
    MUST(trn_tile_window(12, -5, 7, 512, TRN_GRID_CORNER, &tile));
    printf("tile window\t%d %" PRId64 " %" PRId64 " %d %d %d\n", tile.zoom, tile.x, tile.y,
           tile.width, tile.height, tile.grid);
    trn_point point;
    MUST(trn_sample(generator, world, 15, valley_x_m, valley_y_m, &point));
    printf("point\t%.9g %.3f %.9g %.9g %.9g %.9g %d\n", point.height_m, point.slope_deg,
           point.water_m, point.uplift, point.moisture, point.temperature_c, point.biome);

    trn_river_point river[RIVER_POINTS];
    trn_river_end end = TRN_RIVER_MORE;
    int count = 0;
    MUST(trn_trace_river(generator, world, 11, valley_x_m, valley_y_m, river, RIVER_POINTS, &count,
                         &end));
    uint64_t hash = fnv_start;
    for (const trn_river_point *at = river; at < river + count; at++) {
        hash = fnv(hash, &at->x_m, sizeof at->x_m);
        hash = fnv(hash, &at->y_m, sizeof at->y_m);
        hash = fnv(hash, &at->height_m, sizeof at->height_m);
    }
    printf("river\t%d points, end %d, %016" PRIx64 "\n", count, end, hash);

    for (trn_place_kind kind = TRN_PLACE_PEAK; kind < TRN_PLACE_KIND_COUNT; kind++) {
        trn_place places[PLACES];
        MUST(trn_find_places(generator, world, kind, valley_x_m, valley_y_m, places, PLACES,
                             &count));
        printf("places %d\t%s", kind, trn_place_kind_name(kind));
        for (const trn_place *place = places; place < places + count; place++) {
            REQUIRE(place->kind == kind && *place->name);
            if (kind == TRN_PLACE_RIVER_MOUTH) continue; // the release had these wrong
            printf("; %s %.17g %.17g %.9g %.9g %d", place->name, place->x_m, place->y_m,
                   place->height_m, place->size_m, place->zoom);
        }
        printf("\n");
    }
}

static void print_pictures(trn_generator *generator, const trn_world *world) {
    const trn_window window = window_around(1, valley_x_m, valley_y_m, TRN_GRID_CENTER);
    static uint8_t rgb[3 * SAMPLES];
    static uint8_t at_dusk[3 * SAMPLES];
    trn_light dusk = trn_default_light();
    MUST(trn_light_set(&dusk, "sun.height", 0.05));
    for (trn_picture picture = TRN_PICTURE_RELIEF; picture < TRN_PICTURE_COUNT; picture++) {
        MUST(trn_paint(generator, world, &window, picture, NULL, rgb));
        MUST(trn_paint(generator, world, &window, picture, &dusk, at_dusk));
        const trn_legend legend = trn_picture_legend(picture);
        for (int i = 1; i < legend.count; i++)
            REQUIRE(legend.stops[i - 1].value <= legend.stops[i].value);
        printf("picture %d\t%s, %s\n", picture,
               memcmp(rgb, rgb + 3, sizeof rgb - 3) ? "varied" : "flat",
               memcmp(rgb, at_dusk, sizeof rgb) ? "takes light" : "ignores light");
        if (legend.count) printf("legend %d\tin '%s'\n", picture, legend.unit);
    }
}

static void check_part(const trn_mesh_part *part) {
    REQUIRE(part->vertex_count > 0 && part->index_count > 0 && part->index_count % 3 == 0);
    for (uint32_t i = 0; i < part->index_count; i++) REQUIRE(part->indices[i] < part->vertex_count);
    for (uint32_t i = 0; i < part->vertex_count; i++) REQUIRE(part->vertices[i].color[3] == 255);
}

// Whatever the triangles, each vertex of the ground is a sample.
static void check_mesh(trn_generator *generator, const trn_world *world) {
    const trn_window window = window_around(12, pillars_x_m, pillars_y_m, TRN_GRID_CORNER);
    static float ground_m[SAMPLES];
    MUST(trn_fill(generator, world, &window, &(trn_planes){.ground_m = ground_m}));
    trn_mesh_def def = trn_default_mesh_def();
    REQUIRE(def.error_m < 0 && def.ground && def.pillars && def.skirts);
    def.skirts = false;
    trn_mesh mesh;
    MUST(trn_mesh_build(generator, world, &window, &def, &mesh));
    check_part(&mesh.ground);
    check_part(&mesh.pillars);
    for (uint32_t i = 0; i < mesh.ground.vertex_count; i++) {
        const float *at_m = mesh.ground.vertices[i].position_m;
        const int column = (int)(at_m[0] / trn_cell_m(window.zoom));
        const int row = (int)(at_m[2] / trn_cell_m(window.zoom));
        REQUIRE(column >= 0 && column < WIDTH && row >= 0 && row < HEIGHT);
        REQUIRE(at_m[1] == ground_m[row * WIDTH + column]);
    }
    trn_mesh_free(&mesh);
    REQUIRE(!mesh.ground.vertices && mesh.pillars.index_count == 0);
}

static void *allocate(void *held, size_t bytes) {
    ++*(int *)held;
    return malloc(bytes);
}

static void release(void *held, void *memory) {
    *(int *)held -= memory != NULL;
    free(memory);
}

int main(void) {
    int held = 0;
    trn_cache_def cache_def = trn_default_cache_def();
    cache_def.budget_bytes = (size_t)2 * TRN_MIN_CACHE_BYTES;
    cache_def.allocator = (trn_allocator){allocate, release, &held};
    trn_generator_def def = trn_default_generator_def();
    def.allocator = cache_def.allocator;
    trn_generator *generator = NULL;
    MUST(trn_cache_create(&cache_def, &def.cache));
    MUST(trn_generator_create(&def, &generator));

    const trn_world earth = {1, trn_default_recipe()};
    print_tables();
    print_seeds();
    print_worlds(generator);
    print_spots(generator, &earth);
    print_pictures(generator, &earth);
    check_mesh(generator, &earth);

    const trn_cache_stats stats = trn_cache_get_stats(def.cache);
    REQUIRE(stats.budget_bytes == cache_def.budget_bytes && stats.bytes <= stats.budget_bytes);
    REQUIRE(stats.blocks > 0 && stats.hits > 0 && stats.misses > 0 && held > 0);
    trn_generator_destroy(generator);
    trn_cache_destroy(def.cache);
    REQUIRE(held == 0);
    return EXIT_SUCCESS;
}
