// What a world keeps of its guide, and what it adds.
#include "maps.h"

static void heights_are_kept_at_any_cell_size_and_in_a_shrunken_world(void **state) {
    (void)state;
    const struct {
        const char *recipe;
        double cell_m;
    } cases[] = {
        {"earth", 32768}, {"earth", 2048}, {"alpine", 256}, {"compact", 4096}, {"compact", 256}};
    for (int k = 0; k < COUNT(cases); k++) {
        trn_guide_def def = draw_map(island_m, 96, cases[k].cell_m, TRN_GUIDE_HEIGHTS, 0);
        trn_guide *guide;
        assert_ok(trn_guide_create(&def, &guide));
        trn_terrain terrain = terrain_of(cases[k].recipe, 5, guide, NULL);
        for (int finer = 0; finer <= 3; finer += 3) {
            likeness l = compare_with_map(&terrain, &def, finer);
            assert_over(l.coast, 0.985);
            assert_under(l.drift, 0.08);
            assert_under(l.scatter, 0.25);
        }
        trn_guide_destroy(guide);
        free((void *)def.samples);
    }
}

typedef struct roughness {
    double bends_m;  // the mean second difference, on slopes gentle enough to be terraced
    double on_edges; // the share of the coast that runs along the edges of the map's pixels
} roughness;

static double plain_m(double u, double v) { return 700 * (0.36 - hypot(u - 0.5, 0.9 * (v - 0.5))); }

static roughness measure_rounding(float step_m, bool is_declared) {
    enum { SIDE = 192, CELL_M = 1024, FINER = 2 };
    trn_guide_def def = draw_map(plain_m, SIDE, CELL_M, TRN_GUIDE_HEIGHTS, step_m);
    def.step_m = is_declared ? step_m : 0;
    trn_guide *guide = guide_of(def);
    trn_terrain terrain = terrain_of("earth", 1, guide, NULL);
    view v = look(&terrain, window_on(&def, 0)), close = look(&terrain, window_on(&def, FINER));
    const float *h = v.at.ground_m;
    double bends_m = 0, crossings = 0, on_edges = 0;
    for (int i = SIDE; i < v.count - SIDE; i++)
        if (i % SIDE && (i + 1) % SIDE)
            bends_m += fabsf(h[i - 1] + h[i + 1] + h[i - SIDE] + h[i + SIDE] - 4 * h[i]);
    for (int i = 1; i < close.count; i++)
        if (is_land(&close, i) != is_land(&close, i - 1))
            crossings++, on_edges += i % (1 << FINER) == 0;
    roughness r = {bends_m / v.count, on_edges / crossings};
    free_view(&v), free_view(&close);
    trn_guide_destroy(guide);
    return r;
}

static void the_steps_of_an_8_bit_map_do_not_show(void **state) {
    (void)state;
    const float step_m = 47;
    roughness terraced = measure_rounding(step_m, false), smoothed = measure_rounding(step_m, true);
    assert_over(terraced.bends_m, 5);
    assert_under(smoothed.bends_m, 0.06 * terraced.bends_m);
    // A quarter would by chance.
    assert_over(terraced.on_edges, 0.6);
    assert_under(smoothed.on_edges, 0.4);
}

static void an_outline_keeps_its_coast_and_the_seed_invents_the_rest(void **state) {
    (void)state;
    const double cells_m[] = {32768, 2048, 128};
    for (int k = 0; k < COUNT(cells_m); k++) {
        trn_guide_def def = draw_map(island_m, 128, cells_m[k], TRN_GUIDE_OUTLINE, 0);
        trn_guide *guide;
        assert_ok(trn_guide_create(&def, &guide));
        trn_terrain one = terrain_of("earth", 1, guide, NULL),
                    two = terrain_of("earth", 2, guide, NULL);
        assert_over(compare_with_map(&one, &def, 0).coast, 0.99);
        assert_over(compare_with_map(&two, &def, 2).coast, 0.98);
        view a = look(&one, window_on(&def, 0)), b = look(&two, window_on(&def, 0));
        double land = 0, sum_m = 0, difference_m = 0, highest_m = 0;
        for (int i = 0; i < a.count; i++) {
            if (def.samples[i] < 0) continue;
            land++, sum_m += a.at.ground_m[i],
                difference_m += fabsf(a.at.ground_m[i] - b.at.ground_m[i]);
            highest_m = fmax(highest_m, a.at.ground_m[i]);
        }
        assert_over(difference_m / sum_m, 0.2);
        assert_over(highest_m, 2 * sum_m / land);
        assert_over(biome_share(&a, BIOME_SEA), 0.5);
        free_view(&a), free_view(&b);
        trn_guide_destroy(guide);
        free((void *)def.samples);
    }
}

// Both kinds of chart are then solved on a stack that already holds two levels and a picture.
static void a_wide_picture_of_an_outline_fits_a_generator(void **state) {
    (void)state;
    enum { SIDE = 256, PICTURE_SIDE = 280 };
    const double cells_m[] = {16384, 1024, 64};
    for (int k = 0; k < COUNT(cells_m); k++) {
        trn_guide_def def = draw_map(island_m, SIDE, cells_m[k], TRN_GUIDE_OUTLINE, 0);
        trn_window window =
            window_at(spot_on(&def, 0.5, 0.5), window_on(&def, 0).zoom, PICTURE_SIDE);
        trn_guide *guide = guide_of(def);
        trn_terrain terrain = terrain_of("earth", 3, guide, NULL);
        static uint8_t rgb[PICTURE_SIDE * PICTURE_SIDE * 3];
        assert_ok(trn_terrain_paint(shared, &terrain, &window, TRN_PICTURE_RELIEF, NULL, rgb));
        trn_guide_destroy(guide);
    }
}

static double canyon_m(double u, double v) {
    return 400 + 200 * u + fmin(1200, 30000 * fabs(v - 0.5 - 0.1 * sin(9 * u)));
}

static void a_valley_leads_its_river_off_the_map_undammed(void **state) {
    (void)state;
    trn_guide_def def = draw_map(canyon_m, 128, 256, TRN_GUIDE_HEIGHTS, 0);
    trn_guide *guide = guide_of(def);
    trn_terrain terrain = terrain_of("earth", 1, guide, NULL);
    trn_river_point points[2000];
    int count, on_map = 0;
    trn_river_end end;
    spot from = spot_on(&def, 0.8, 0.5 + 0.1 * sin(9 * 0.8));
    assert_ok(trn_terrain_trace_river(shared, &terrain, 10, from.x_m, from.y_m, points,
                                      COUNT(points), &count, &end));
    assert_int_equal(end, TRN_RIVER_SEA);
    double side_m = def.width * def.cell_m, stray_cells = 0, last_m = 0;
    for (; on_map < count && points[on_map].x_m > def.west_m; on_map++) {
        double u = (points[on_map].x_m - def.west_m) / side_m,
               v = (points[on_map].y_m - def.north_m) / side_m;
        stray_cells = fmax(stray_cells, fabs(v - 0.5 - 0.1 * sin(9 * u)) * def.width);
        last_m = points[on_map].height_m;
    }
    assert_between(on_map, 50, count - 1);
    assert_under(stray_cells, 3);
    assert_under(last_m, 520);
    trn_guide_destroy(guide);
}

static void land_falls_to_the_ocean_and_the_seeds_continents_go_on(void **state) {
    (void)state;
    trn_guide_def def = draw_map(upland_m, 128, 2048, TRN_GUIDE_HEIGHTS, 0);
    trn_guide *guide = guide_of(def);
    trn_terrain terrain = terrain_of("earth", 3, guide, NULL),
                bare = terrain_of("earth", 3, NULL, NULL);
    for (int zoom = 5; zoom <= 8; zoom++) {
        trn_window line = window_at(spot_on(&def, 1, 0.5), zoom, 1);
        line.width = (int)(6e5 / trn_cell_m(zoom));
        view v = look(&terrain, line);
        double steepest = 0;
        for (int i = 1; i < v.count; i++)
            steepest =
                fmax(steepest, fabsf(v.at.ground_m[i] - v.at.ground_m[i - 1]) / trn_cell_m(zoom));
        assert_over(v.at.ground_m[0], 500);
        assert_under(v.at.ground_m[v.count - 1], -2000);
        assert_under(steepest, 0.5);
        free_view(&v);
    }
    trn_window far = window_at((spot){def.west_m + 2.5e7, def.north_m}, 0, 200);
    view a = look(&terrain, far), b = look(&bare, far);
    assert_under(biome_share(&a, BIOME_SEA), 0.95);
    assert_memory_equal(a.at.ground_m, b.at.ground_m, sizeof(float) * (size_t)a.count);
    free_view(&a), free_view(&b);
    trn_guide_destroy(guide);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(heights_are_kept_at_any_cell_size_and_in_a_shrunken_world),
        cmocka_unit_test(the_steps_of_an_8_bit_map_do_not_show),
        cmocka_unit_test(an_outline_keeps_its_coast_and_the_seed_invents_the_rest),
        cmocka_unit_test(a_wide_picture_of_an_outline_fits_a_generator),
        cmocka_unit_test(a_valley_leads_its_river_off_the_map_undammed),
        cmocka_unit_test(land_falls_to_the_ocean_and_the_seeds_continents_go_on),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
