// Seeds, recipes and tables, and the error for each bad argument.
#include "support.h"

static uint64_t seed_of(const char *text) {
    uint64_t seed;
    assert_ok(trn_seed_from_text(text, strlen(text), &seed));
    return seed;
}

static void seeds_are_numbers_or_hashed_text(void **state) {
    (void)state;
    assert_int_equal(seed_of("0"), 0);
    assert_int_equal(seed_of("0042"), 42);
    assert_int_equal(seed_of("18446744073709551615"), UINT64_MAX);
    assert_int_equal(seed_of("a"), 0xaf63dc4c8601ec8c); // FNV-1a's published vectors
    assert_int_equal(seed_of("foobar"), 0x85944171f73967e8);
    assert_int_not_equal(seed_of("18446744073709551616"), 0);
    assert_int_not_equal(seed_of("-1"), UINT64_MAX);
    assert_int_not_equal(seed_of("山🌋"), seed_of("山"));

    uint64_t seed;
    const char *const bad[] = {
        "", "\xff", "\x80", "a\xe5\xb1", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80"};
    for (int i = 0; i < COUNT(bad); i++)
        assert_error(trn_seed_from_text(bad[i], strlen(bad[i]), &seed), ARGUMENT);
    char text[TRN_MAX_SEED_BYTES + 1];
    memset(text, 'x', sizeof text);
    assert_ok(trn_seed_from_text(text, TRN_MAX_SEED_BYTES, &seed));
    assert_error(trn_seed_from_text(text, sizeof text, &seed), RANGE);
    assert_error(trn_seed_from_text(NULL, 1, &seed), ARGUMENT);
    assert_error(trn_seed_from_text("1", 1, NULL), ARGUMENT);
}

static void parameters_keep_to_their_limits(void **state) {
    (void)state;
    const trn_recipe earth = trn_default_recipe();
    for (int i = 0; i < trn_param_count(); i++) {
        const trn_param *p = trn_param_at(i);
        trn_recipe recipe = earth;
        assert_int_equal(trn_param_find(p->name), i);
        assert_true(p->min < p->max && earth.values[i] == p->default_value && *p->summary);
        const double bad[] = {nextafter(p->min, -INFINITY), nextafter(p->max, INFINITY), NAN};
        for (int k = 0; k < COUNT(bad); k++)
            assert_error(trn_recipe_set(&recipe, p->name, bad[k]), RANGE);
        assert_ok(trn_recipe_set(&recipe, p->name, p->default_value));
        assert_int_equal(trn_recipe_hash(&recipe), trn_recipe_hash(&earth));
        assert_ok(trn_recipe_set(&recipe, p->name, p->default_value == p->min ? p->max : p->min));
        assert_int_not_equal(trn_recipe_hash(&recipe), trn_recipe_hash(&earth));

        trn_world forged = {.recipe = earth};
        forged.recipe.values[i] = bad[i % COUNT(bad)];
        assert_error(trn_sample(shared, &forged, 0, 0, 0, &(trn_point){0}), RANGE);
    }
    trn_recipe recipe = earth;
    assert_error(trn_recipe_set(&recipe, "no.such", 1), NAME);
    assert_error(trn_recipe_set(&recipe, NULL, 1), ARGUMENT);
    assert_error(trn_recipe_set(NULL, "world.relief", 1), ARGUMENT);
    assert_error(trn_builtin_recipe("no_such", &recipe), NAME);
    assert_ok(trn_builtin_recipe("earth", &recipe));
    assert_memory_equal(&recipe, &earth, sizeof earth);

    trn_light light = trn_default_light();
    assert_error(trn_light_set(&light, "sun.height", 1.01), RANGE);
    assert_error(trn_light_set(&light, "world.relief", 1), NAME);
}

static void tables_end_where_they_say(void **state) {
    (void)state;
    assert_true(!trn_param_at(-1) && !trn_param_at(trn_param_count()));
    assert_true(!trn_light_param_at(-1) && !trn_light_param_at(trn_light_param_count()));
    assert_true(!trn_biome_at(-1) && !trn_biome_at(trn_biome_count()));
    assert_true(!trn_builtin_recipe_name(-1) &&
                !trn_builtin_recipe_name(trn_builtin_recipe_count()));
    assert_true(!trn_place_kind_name(TRN_PLACE_KIND_COUNT) && !trn_simd_name(TRN_SIMD_COUNT));
    assert_int_equal(trn_param_find("no.such"), trn_param_count());
    for (int id = 0; id < trn_biome_count(); id++) assert_non_null(trn_biome_at(id)->name);
    for (trn_error error = TRN_ERROR_ARGUMENT; error <= TRN_ERROR_UNSUPPORTED; error++)
        assert_string_not_equal(trn_error_text(error), trn_error_text(error - 1));
    for (trn_picture picture = 0; picture < TRN_PICTURE_COUNT; picture++) {
        trn_legend legend = trn_picture_legend(picture);
        for (int i = 1; i < legend.count; i++)
            assert_true(legend.stops[i].value >= legend.stops[i - 1].value);
    }
}

static void tiles_map_to_windows(void **state) {
    (void)state;
    trn_window w;
    assert_ok(trn_tile_window(3, -2, 5, 256, TRN_GRID_CENTER, &w));
    assert_true(w.zoom == 3 && w.x == -512 && w.y == 1280 && w.width == 256 && w.height == 256);
    assert_ok(trn_tile_window(20, -2, 5, 512, TRN_GRID_CORNER, &w));
    assert_true(w.zoom == 21 && w.x == -1024 && w.y == 2560 && w.width == 513 && w.height == 513);
    assert_true(trn_cell_m(0) == 131072 && trn_cell_m(TRN_MAX_ZOOM) == 0.0625);
    for (int z = 0; z <= TRN_MAX_TILE_ZOOM; z++) {
        int64_t limit = (int64_t)(TRN_WORLD_LIMIT_M / trn_cell_m(z)) / TRN_TILE_CELLS;
        assert_ok(trn_tile_window(z, -limit, limit - 1, 256, TRN_GRID_CENTER, &w));
        assert_error(trn_tile_window(z, limit, 0, 256, TRN_GRID_CENTER, &w), RANGE);
        assert_error(trn_tile_window(z, 0, -limit - 1, 256, TRN_GRID_CENTER, &w), RANGE);
    }
    assert_error(trn_tile_window(21, 0, 0, 256, TRN_GRID_CENTER, &w), RANGE);
    assert_error(trn_tile_window(0, 0, 0, 300, TRN_GRID_CENTER, &w), RANGE);
    assert_error(trn_tile_window(0, 0, 0, 256, TRN_GRID_CENTER, NULL), ARGUMENT);
}

static void a_null_world_is_refused(void **state) {
    (void)state;
    const trn_window window = {.width = 1, .height = 1};
    uint8_t rgb[3];
    trn_river_point course;
    trn_river_end end;
    int n;
    assert_error(trn_fill(shared, NULL, &window, &(trn_planes){0}), ARGUMENT);
    assert_error(trn_sample(shared, NULL, 0, 0, 0, &(trn_point){0}), ARGUMENT);
    assert_error(trn_paint(shared, NULL, &window, TRN_PICTURE_RELIEF, NULL, rgb), ARGUMENT);
    assert_error(trn_trace_river(shared, NULL, 5, 0, 0, &course, 1, &n, &end), ARGUMENT);
    assert_error(trn_find_places(shared, NULL, 0, 0, 0, &(trn_place){0}, 1, &n), ARGUMENT);
}

static void *allocate_nothing(void *context, size_t bytes) {
    (void)context, (void)bytes;
    return NULL;
}

static void bad_definitions_are_refused(void **state) {
    (void)state;
    const trn_allocator half = {.allocate = allocate_nothing};
    trn_generator *generator;
    trn_cache *cache;
    assert_error(trn_generator_create(NULL, &generator), ARGUMENT);
    assert_error(trn_generator_create(&(trn_generator_def){.allocator = half}, &generator),
                 ARGUMENT);
    assert_error(trn_generator_create(&(trn_generator_def){.simd = TRN_SIMD_COUNT}, &generator),
                 UNSUPPORTED);
    assert_error(trn_cache_create(NULL, &cache), ARGUMENT);
    assert_error(trn_cache_create(&(trn_cache_def){.allocator = half}, &cache), ARGUMENT);
    trn_generator_destroy(NULL);
    trn_cache_destroy(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeds_are_numbers_or_hashed_text),
        cmocka_unit_test(parameters_keep_to_their_limits),
        cmocka_unit_test(tables_end_where_they_say),
        cmocka_unit_test(tiles_map_to_windows),
        cmocka_unit_test(a_null_world_is_refused),
        cmocka_unit_test(bad_definitions_are_refused),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
