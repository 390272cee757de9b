// A sample has the same bits in any window, from any generator, on any instruction set.
#include "api/generator.h"
#include "measures.h"

typedef struct target {
    trn_terrain world;
    spot at;
    int zoom;
} target;

enum { MAX_TARGETS = 256 };
static target targets[MAX_TARGETS];
static int target_count;

static void aim(trn_terrain world, spot at, int zoom) {
    assert_true(target_count < MAX_TARGETS);
    targets[target_count++] = (target){world, at, zoom < TRN_MAX_ZOOM ? zoom : TRN_MAX_ZOOM};
}

// Most of the world is open sea, so windows are aimed at what has code of its own.
static int choose_targets(void **state) {
    if (start_shared(state)) return 1;
    uint64_t dice = 1;
    for (int r = 0; r < recipe_count(); r++) {
        trn_terrain world = world_of(recipe_name(r), roll(&dice));
        spot far = {roll_signed(&dice) * 0x1p47, roll_signed(&dice) * 0x1p47};
        spot inland = find_inland(&world, far), shore = find_shore(&world, inland, 16);
        for (int zoom = r % 3; zoom <= TRN_MAX_ZOOM; zoom += 3) aim(world, inland, zoom);
        for (int zoom = 6 + r % 4; zoom <= TRN_MAX_ZOOM; zoom += 4) aim(world, shore, zoom);
        aim(world, far, roll_between(&dice, 0, TRN_MAX_ZOOM));
    }
    trn_terrain earth = world_of("earth", 2);
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++) {
        trn_place place = find_place(&earth, kind);
        for (int closer = -2; closer <= 7; closer += kind == TRN_PLACE_PILLARS ? 1 : 3)
            aim(earth, spot_of(&place), place.zoom + closer);
    }
    spot river = find_big_river(&earth, find_inland(&earth, TROPICS));
    for (int zoom = 9; zoom <= 17; zoom += 2) aim(earth, river, zoom);
    return 0;
}

// Holds the target's cell, anywhere within it.
static trn_window random_window(uint64_t *dice, const target *t, trn_grid grid, int longest) {
    trn_window w = window_at(t->at, t->zoom, 1);
    w.width = roll_between(dice, 1, longest);
    w.height = roll_between(dice, 1, longest);
    w.x -= roll_between(dice, 0, w.width - 1);
    w.y -= roll_between(dice, 0, w.height - 1);
    w.grid = grid;
    return w;
}

static trn_light random_light(uint64_t *dice) {
    trn_light light = trn_default_light();
    for (int i = 0; i < trn_light_param_count(); i++) {
        const trn_param *p = trn_light_param_at(i);
        light.values[i] = p->min + (p->max - p->min) * (0.5 + 0.5 * roll_signed(dice));
    }
    return light;
}

static void compare(const trn_terrain *world, trn_generator *generator, trn_window a, trn_window b,
                    uint64_t *dice) {
    view first = view_of(world, a), second = view_with(generator, world, b);
    assert_views_agree(&first, &second);
    free_view(&first);
    free_view(&second);
    trn_light light = random_light(dice);
    trn_picture pictures[] = {TRN_PICTURE_RELIEF, TRN_PICTURE_NATURAL,
                              roll_between(dice, TRN_PICTURE_SURFACE, TRN_PICTURE_COUNT - 1)};
    for (int i = 0; i < COUNT(pictures); i++) {
        uint8_t *one = picture_with(shared, world, a, pictures[i], &light);
        uint8_t *other = picture_with(generator, world, b, pictures[i], &light);
        assert_pictures_agree(one, a, other, b);
        free(one);
        free(other);
    }
}

static void overlapping_windows_agree(void **state) {
    (void)state;
    uint64_t dice = 2;
    for (const target *t = targets; t < targets + target_count; t += 1 + THINNING / 4) {
        trn_grid grid = roll(&dice) % 2;
        trn_window a = random_window(&dice, t, grid, roll(&dice) % 12 ? 130 : 560);
        trn_window b = random_window(&dice, t, grid, roll(&dice) % 6 ? 130 : 1);
        compare(&t->world, shared, a, b, &dice);
    }
}

static void a_plane_is_the_same_when_asked_for_alone(void **state) {
    (void)state;
    for (const target *t = targets; t < targets + target_count; t += 2 * THINNING) {
        trn_window w = window_at(t->at, t->zoom, 40);
        view all = view_of(&t->world, w), each = new_view(w);
        trn_planes alone[] = {
            {.height_m = each.at.height_m}, {.ground_m = each.at.ground_m},
            {.water_m = each.at.water_m},   {.uplift = each.at.uplift},
            {.moisture = each.at.moisture}, {.temperature_c = each.at.temperature_c},
            {.biome = each.at.biome}};
        for (int i = 0; i < COUNT(alone); i++)
            assert_ok(trn_terrain_fill(shared, &t->world, &w, &alone[i]));
        assert_views_agree(&all, &each);
        free_view(&all);
        free_view(&each);
    }
}

static void a_sample_equals_its_cell(void **state) {
    (void)state;
    uint64_t dice = 3;
    for (const target *t = targets; t < targets + target_count; t += 3 * THINNING) {
        view v = view_of(&t->world, window_at(t->at, t->zoom, 48));
        for (int round = 0; round < 6; round++) {
            int i = roll_between(&dice, 0, v.count - 1);
            spot at = spot_in(&v.window, i);
            // The cell's north-west corner belongs to it.
            double back_m = round % 2 ? trn_cell_m(t->zoom) / 2 : 0;
            trn_point p;
            assert_ok(trn_terrain_sample(shared, &t->world, t->zoom, at.x_m - back_m,
                                         at.y_m - back_m, &p));
            assert_true(p.height_m == v.at.height_m[i] && p.water_m == v.at.water_m[i]);
            assert_true(p.uplift == v.at.uplift[i] && p.moisture == v.at.moisture[i]);
            assert_true(p.temperature_c == v.at.temperature_c[i] && p.biome == v.at.biome[i]);
            assert_true(p.slope_deg >= 0 && p.slope_deg <= 90);
        }
        free_view(&v);
    }
}

static void a_mesh_stands_on_its_samples(void **state) {
    (void)state;
    for (const target *t = targets; t < targets + target_count; t += 2 + THINNING) {
        trn_window w = window_at(t->at, t->zoom, 33);
        w.grid = TRN_GRID_CORNER;
        view v = view_of(&t->world, w);
        trn_mesh mesh;
        trn_mesh_def def = {.error_m = -1, .ground = true, .pillars = true};
        assert_ok(trn_terrain_mesh(shared, &t->world, &w, &def, &mesh));
        assert_true(mesh.ground.vertex_count >= 4u * (w.width - 1) && mesh.ground.index_count);
        for (uint32_t i = 0; i < mesh.ground.vertex_count; i++) {
            const float *at_m = mesh.ground.vertices[i].position_m;
            long x = lround(at_m[0] / trn_cell_m(w.zoom)), y = lround(at_m[2] / trn_cell_m(w.zoom));
            assert_true(at_m[1] == v.at.ground_m[y * w.width + x]);
        }
        for (uint32_t i = 0; i < mesh.pillars.index_count; i++)
            assert_true(mesh.pillars.indices[i] < mesh.pillars.vertex_count);
        trn_mesh_free(&mesh);
        free_view(&v);
    }
}

// Kernels work on whole vectors and read past their planes. None of that may reach a result.
static void *allocate_junk(void *context, size_t bytes) {
    uint64_t *dice = context, *memory = malloc(bytes);
    if (!dice) return memset(memory, 0xff, bytes); // every float is a NaN
    for (size_t i = 0; i < bytes / sizeof *memory; i++) memory[i] = roll(dice);
    return memory;
}

static void release_junk(void *context, void *memory) {
    (void)context;
    free(memory);
}

// The other generator has the least cache, and meets its blocks in another order and other groups.
static void compare_with_another(trn_simd simd, uint64_t *junk, int first, int step) {
    uint64_t dice = 4 + (uint64_t)first;
    trn_allocator allocator = {allocate_junk, release_junk, junk};
    trn_generator_def def = {.simd = simd, .allocator = allocator};
    trn_generator *other;
    assert_ok(trn_cache_create(&(trn_cache_def){.allocator = allocator}, &def.cache));
    assert_ok(trn_generator_create(&def, &other));
    for (int i = target_count - 1 - first; i >= 0; i -= step) {
        const target *t = &targets[i];
        trn_grid grid = roll(&dice) % 2;
        trn_window a = random_window(&dice, t, grid, 120), b = random_window(&dice, t, grid, 70);
        if (!junk) memset(other->memory.memory, 0xff, other->memory.size / 4);
        compare(&t->world, other, a, b, &dice);
    }
    trn_generator_destroy(other);
    trn_cache_destroy(def.cache);
}

static void a_cold_cache_and_junk_in_memory_change_nothing(void **state) {
    (void)state;
    uint64_t junk = 5;
    compare_with_another(TRN_SIMD_BEST, NULL, 0, 4 * THINNING);
    compare_with_another(TRN_SIMD_BEST, &junk, 2, 4 * THINNING);
}

static void every_instruction_set_equals_scalar(void **state) {
    (void)state;
    trn_generator *generators[TRN_SIMD_COUNT] = {0};
    assert_true(trn_simd_supported(TRN_SIMD_SCALAR));
    for (trn_simd simd = TRN_SIMD_SCALAR; simd < TRN_SIMD_COUNT; simd++)
        assert_int_equal(
            trn_generator_create(&(trn_generator_def){.simd = simd}, &generators[simd]),
            trn_simd_supported(simd) ? TRN_OK : TRN_ERROR_UNSUPPORTED);
    uint64_t dice = 6;
    for (const target *t = targets; t < targets + target_count; t += 3 + 2 * THINNING) {
        trn_window w = window_at(t->at, t->zoom, 45);
        w.grid = roll(&dice) % 2;
        trn_light light = random_light(&dice);
        view expected = view_with(generators[TRN_SIMD_SCALAR], &t->world, w);
        for (trn_simd simd = TRN_SIMD_SCALAR + 1; simd < TRN_SIMD_COUNT; simd++) {
            if (!generators[simd]) continue;
            view v = view_with(generators[simd], &t->world, w);
            assert_views_agree(&expected, &v);
            free_view(&v);
        }
        free_view(&expected);
        for (trn_picture picture = 0; picture < TRN_PICTURE_COUNT; picture++) {
            uint8_t *scalar =
                picture_with(generators[TRN_SIMD_SCALAR], &t->world, w, picture, &light);
            for (trn_simd simd = TRN_SIMD_SCALAR + 1; simd < TRN_SIMD_COUNT; simd++) {
                if (!generators[simd]) continue;
                uint8_t *rgb = picture_with(generators[simd], &t->world, w, picture, &light);
                assert_pictures_agree(scalar, w, rgb, w);
                free(rgb);
            }
            free(scalar);
        }
    }
    for (int i = 0; i < COUNT(generators); i++) trn_generator_destroy(generators[i]);
}

static void windows_agree_across_the_axes_and_at_the_limit(void **state) {
    (void)state;
    uint64_t dice = 7;
    for (int zoom = TRN_MAX_ZOOM; zoom >= 0; zoom -= THINNING) {
        trn_terrain world = world_of(recipe_name(zoom / THINNING % recipe_count()), 3);
        world = with(world, "continents.land_share", 0.9);
        int64_t limit = (int64_t)(TRN_WORLD_LIMIT_M / trn_cell_m(zoom)) + TRN_TILE_CELLS;
        trn_window corner = {
            zoom,           zoom & 1 ? -limit : limit - 90, zoom & 2 ? -limit : limit - 70, 90, 70,
            TRN_GRID_CORNER};
        trn_window windows[] = {corner, window_at((spot){0, 0}, zoom, 80)};
        for (int i = 0; i < COUNT(windows); i++) {
            trn_window part = windows[i];
            part.x += 41, part.width -= 41;
            part.y += 7, part.height -= 40;
            compare(&world, shared, windows[i], part, &dice);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overlapping_windows_agree),
        cmocka_unit_test(a_plane_is_the_same_when_asked_for_alone),
        cmocka_unit_test(a_sample_equals_its_cell),
        cmocka_unit_test(a_mesh_stands_on_its_samples),
        cmocka_unit_test(a_cold_cache_and_junk_in_memory_change_nothing),
        cmocka_unit_test(every_instruction_set_equals_scalar),
        cmocka_unit_test(windows_agree_across_the_axes_and_at_the_limit),
    };
    return cmocka_run_group_tests(tests, choose_targets, stop_shared);
}
