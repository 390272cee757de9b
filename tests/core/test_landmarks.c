// Each landform that stands at a site shows in the heights, and is gone when it is switched off.
#include "measures.h"

// Summits that stand `least_m` over all the ground 20 km from them.
static int count_summits(const view *v, double least_m) {
    enum { REACH = 5 };
    int count = 0;
    for (int i = 0; i < v->count; i++) {
        const float *h = v->at.height_m + i;
        if (!is_within(v, i, REACH) || h[0] < h[1] || h[0] < h[-1] || h[0] < h[v->window.width] ||
            h[0] < h[-v->window.width])
            continue;
        count += prominence_m(v, i, REACH) > least_m;
    }
    return count;
}

static trn_window region_around(spot middle) { return window_at(middle, 5, 256); }

static void lone_volcanoes(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(1), "volcanoes.lone", 0.5);
    pair p = pair_of(world, "volcanoes.lone", region_around(find_inland(&world, TROPICS)));
    assert_over(count_summits(&p.on, 800), 5);
    assert_int_equal(count_summits(&p.off, 800), 0);
    free_pair(&p);
}

static void lone_mountains(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(1), "mountains.lone", 0.5);
    pair p = pair_of(world, "mountains.lone", region_around(find_inland(&world, TROPICS)));
    assert_over(count_summits(&p.on, 400), 5);
    assert_int_equal(count_summits(&p.off, 400), 0);
    free_pair(&p);
}

static void volcanic_arcs(void **state) {
    (void)state;
    trn_terrain world =
        with(with(bare_world(1), "continents.land_share", 0.02), "volcanoes.arcs", 2);
    view ocean = view_of(&world, window_at(TROPICS, 1, 128));
    spot arc = spot_in(&ocean.window, highest_of(&ocean, ocean.at.uplift));
    pair p = pair_of(world, "volcanoes.arcs", region_around(arc));
    assert_over(count_summits(&p.on, 600), 3);
    assert_over(height_share(&p.on, 0, INFINITY), 0.002); // islands
    assert_int_equal(count_summits(&p.off, 600), 0);
    free_pair(&p);
    free_view(&ocean);
}

static void calderas(void **state) {
    (void)state;
    trn_terrain world = with(with(bare_world(1), "volcanoes.lone", 0.5), "volcanoes.calderas", 1);
    trn_place places[4];
    find_places(&world, TRN_PLACE_VOLCANO, places, COUNT(places));
    double on_m = 0, off_m = 0;
    for (int i = 0; i < COUNT(places); i++) {
        pair p = pair_of(world, "volcanoes.calderas", window_over(&places[i], 128));
        on_m += hollow_depth_m(&p.on) / COUNT(places);
        off_m += hollow_depth_m(&p.off) / COUNT(places);
        free_pair(&p);
    }
    assert_over(on_m, 250);
    assert_under(off_m, 0.5 * on_m);
}

static void craters(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(1), "craters.share", 1);
    trn_place places[4];
    find_places(&world, TRN_PLACE_CRATER, places, COUNT(places));
    for (int i = 0; i < COUNT(places); i++) {
        pair p = pair_of(world, "craters.share", window_over(&places[i], 96));
        assert_over(hollow_depth_m(&p.on), 50);
        assert_under(hollow_depth_m(&p.off), 20);
        free_pair(&p);
    }
}

static int count_dry_below_sea_level(const view *v) {
    int count = 0;
    for (int i = 0; i < v->count; i++) count += v->at.height_m[i] < -20 && v->at.water_m[i] == 0;
    return count;
}

static trn_terrain arid_world(void) { return with(bare_world(1), "climate.rain", -1); }

static void dry_depressions(void **state) {
    (void)state;
    trn_terrain world =
        with(with(arid_world(), "depressions.share", 1), "continents.height_m", 100);
    pair p = pair_of(world, "depressions.share", window_at(find_inland(&world, TROPICS), 4, 256));
    assert_over(count_dry_below_sea_level(&p.on), 100);
    assert_int_equal(count_dry_below_sea_level(&p.off), 0);
    free_pair(&p);
}

static void dunes(void **state) {
    (void)state;
    trn_terrain world = with(arid_world(), "dunes.share", 0.8);
    trn_place field = find_place(&world, TRN_PLACE_DUNES);
    pair p = pair_of(world, "dunes.share", window_at(spot_of(&field), 11, 128));
    assert_over(biome_share(&p.on, BIOME_DUNES), 0.4);
    assert_true(biome_share(&p.off, BIOME_DUNES) == 0);
    assert_over(roughness_m(&p.on, 3) / roughness_m(&p.off, 3), 1.5);
    free_pair(&p);
}

// The area of the tops of tall stacks: all of it, or only where they are flat for `flat` samples.
static double stack_tops_m2(const view *v, int flat) {
    int count = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, flat) || v->at.height_m[i] < v->at.ground_m[i] + 50) continue;
        bool is_flat = true;
        for (int ray = 0; ray < RAYS; ray++)
            is_flat &= fabsf(height_along(v, i, ray, flat) - v->at.height_m[i]) < 25;
        count += is_flat;
    }
    return count * pow(trn_cell_m(v->window.zoom), 2);
}

static pair field_of(trn_terrain world, const char *parameter) {
    world = with(world, parameter, 0.5);
    trn_place field = find_place(&world, TRN_PLACE_PILLARS);
    return pair_of(world, parameter, window_at(spot_of(&field), 14, 256));
}

static void pillars(void **state) {
    (void)state;
    trn_terrain world = with(with(bare_world(1), "climate.rain", 0.6), "hills.share", 0.7);
    pair p = field_of(world, "pillars.share");
    assert_over(stack_tops_m2(&p.on, 0), 2e4);
    assert_under(stack_tops_m2(&p.on, 5) / stack_tops_m2(&p.on, 0), 0.04);
    assert_memory_equal(p.off.at.height_m, p.off.at.ground_m, p.off.count * sizeof(float));
    free_pair(&p);
}

static void mesas(void **state) {
    (void)state;
    pair p = field_of(arid_world(), "pillars.mesas");
    assert_over(stack_tops_m2(&p.on, 5), 2e3);
    assert_memory_equal(p.off.at.height_m, p.off.at.ground_m, p.off.count * sizeof(float));
    free_pair(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lone_volcanoes), cmocka_unit_test(lone_mountains),
        cmocka_unit_test(volcanic_arcs),  cmocka_unit_test(calderas),
        cmocka_unit_test(craters),        cmocka_unit_test(dry_depressions),
        cmocka_unit_test(dunes),          cmocka_unit_test(pillars),
        cmocka_unit_test(mesas),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
