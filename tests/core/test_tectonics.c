// Each landform of continental size shows in the heights, and is gone when it is switched off.
#include "measures.h"

static trn_window continent(void) { return window_at(TROPICS, 2, 320); }
static trn_terrain mountainous(void) { return with(bare_world(1), "ranges.count", 2); }

static trn_terrain oceanic(void) {
    return with(with(bare_world(1), "continents.land_share", 0.02), "rifts.count", 1.5);
}

static void ranges(void **state) {
    (void)state;
    pair p = pair_of(mountainous(), "ranges.count", continent());
    assert_between(height_share(&p.on, 1800, INFINITY), 0.003, 0.4);
    assert_under(height_share(&p.off, 1800, INFINITY), 0.0005);
    free_pair(&p);
}

static double high_share_of_coast(const view *v) {
    double coast = 0, high = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, 8) || !is_land(v, i)) continue;
        bool near_sea = false;
        for (int ray = 0; ray < RAYS; ray += 4) near_sea |= height_along(v, i, ray, 8) < -200;
        coast += near_sea;
        high += near_sea && v->at.height_m[i] > 800;
    }
    return high / coast;
}

static void coastal_ranges(void **state) {
    (void)state;
    trn_terrain world =
        with(with(bare_world(1), "continents.land_share", 0.4), "ranges.coastal", 1);
    pair p = pair_of(world, "ranges.coastal", continent());
    assert_over(high_share_of_coast(&p.on), 0.02);
    assert_under(high_share_of_coast(&p.off), 0.002);
    free_pair(&p);
}

// Over ground a little way from a range, as the world without foothills has it.
static double height_beside_ranges_m(const view *v, const view *without) {
    double sum = 0, count = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, 6) || without->at.uplift[i] > 0.05) continue;
        if (without->at.height_m[i] - prominence_m(without, i, 6) < 1200) continue;
        sum += v->at.height_m[i], count++;
    }
    return sum / count;
}

static void foothills(void **state) {
    (void)state;
    pair p = pair_of(mountainous(), "ranges.foothills", continent());
    double on_m = height_beside_ranges_m(&p.on, &p.off);
    double off_m = height_beside_ranges_m(&p.off, &p.off);
    assert_over(on_m - off_m, 150);
    assert_under(off_m, 1000);
    free_pair(&p);
}

static trn_window within_a_range(const trn_terrain *world) {
    view v = view_of(world, continent());
    spot core = spot_in(&v.window, highest_of(&v, v.at.uplift));
    free_view(&v);
    return window_at(core, 5, 192);
}

static void ranges_are_folded_into_ridges(void **state) {
    (void)state;
    trn_terrain world = mountainous();
    pair p = pair_of(with(world, "ridges.strength", 2), "ridges.strength", within_a_range(&world));
    assert_over(roughness_m(&p.on, 6) / roughness_m(&p.off, 6), 1.2);
    free_pair(&p);
}

// Of what the ridges add to the uplift: positive for narrow crests between flat valleys.
static double ridge_skew(double crest, double valley) {
    trn_terrain world = with(with(mountainous(), "ridges.crest", crest), "ridges.valley", valley);
    pair p = pair_of(with(world, "ridges.strength", 0.5), "ridges.strength", continent());
    double n = 0, sums[3] = {0};
    for (int i = 0; i < p.on.count; i++) {
        if (p.off.at.uplift[i] < 0.4 || p.off.at.uplift[i] > 0.8) continue;
        double fold = p.on.at.uplift[i] / p.off.at.uplift[i] - 1;
        n++, sums[0] += fold, sums[1] += fold * fold, sums[2] += fold * fold * fold;
    }
    free_pair(&p);
    double mean = sums[0] / n, variance = sums[1] / n - mean * mean;
    return (sums[2] / n - 3 * mean * variance - mean * mean * mean) / pow(variance, 1.5);
}

static void the_ridge_curve_shapes_crests_and_valleys(void **state) {
    (void)state;
    double plain = ridge_skew(2, 2);
    assert_over(ridge_skew(1, 2) - plain, 0.15);
    assert_under(ridge_skew(4, 2) - plain, -0.15);
    assert_over(ridge_skew(2, 4) - plain, 0.15);
    assert_under(ridge_skew(2, 1) - plain, -0.15);
}

// How far the land rises on both sides of the middle, along the line where it rises most.
static double trough_depth_m(const view *v) {
    int half = v->window.width / 2, middle = half * v->window.width + half;
    float shoulders_m = -INFINITY;
    for (int ray = 0; ray < RAYS / 2; ray++)
        for (int reach = 1; reach < half; reach++)
            shoulders_m = fmaxf(shoulders_m, fminf(height_along(v, middle, ray, reach),
                                                   height_along(v, middle, ray + RAYS / 2, reach)));
    return shoulders_m - v->at.height_m[middle];
}

static void rifts(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(1), "rifts.count", 1.5);
    trn_place places[4];
    find_places(&world, TRN_PLACE_RIFT, places, COUNT(places));
    double on_m = 0, off_m = 0;
    for (int i = 0; i < COUNT(places); i++) {
        pair p = pair_of(world, "rifts.depth_m", window_at(spot_of(&places[i]), 5, 64));
        on_m += trough_depth_m(&p.on) / COUNT(places);
        off_m += trough_depth_m(&p.off) / COUNT(places);
        free_pair(&p);
    }
    assert_over(on_m, 120);
    assert_under(off_m, 0.5 * on_m);
}

// How far the uplifted sea floor stands over the rest.
static double ocean_ridge_m(const view *v) {
    double sums[2] = {0}, counts[2] = {0};
    for (int i = 0; i < v->count; i++) {
        if (v->at.height_m[i] > -1000) continue;
        int on_ridge = v->at.uplift[i] > 0.25;
        sums[on_ridge] += v->at.height_m[i], counts[on_ridge]++;
    }
    return sums[1] / counts[1] - sums[0] / counts[0];
}

static void ocean_ridges(void **state) {
    (void)state;
    pair p = pair_of(oceanic(), "sea.ridges", continent());
    assert_over(ocean_ridge_m(&p.on), 700);
    assert_under(ocean_ridge_m(&p.off), 350);
    free_pair(&p);
}

static void trenches(void **state) {
    (void)state;
    pair p = pair_of(with(oceanic(), "volcanoes.arcs", 2), "sea.trenches", continent());
    assert_between(height_share(&p.on, -INFINITY, -6800), 0.001, 0.1);
    assert_under(height_share(&p.off, -INFINITY, -6800), 0.0001);
    free_pair(&p);
}

// Level ground that stands well over the bare world's.
static double tableland_share(const view *v, const view *bare) {
    double count = 0;
    for (int i = 0; i < v->count; i++)
        count += is_within(v, i, 1) && v->at.height_m[i] > bare->at.height_m[i] + 500 &&
                 slope_at(v, i) < 0.002;
    return count / v->count;
}

static void plateaus(void **state) {
    (void)state;
    trn_terrain bare = bare_world(1), world = with(bare, "plateaus.share", 0.5);
    view lowland = view_of(&bare, continent());
    pair p = pair_of(with(world, "plateaus.height_m", 1200), "plateaus.height_m", continent());
    assert_over(tableland_share(&p.on, &lowland), 0.05);
    assert_under(tableland_share(&p.off, &lowland), 0.01);
    free_pair(&p);
    free_view(&lowland);
}

static void ice_caps(void **state) {
    (void)state;
    trn_terrain world = with(with(bare_world(1), "climate.pole_c", -35), "ice.cap_m", 2500);
    pair p = pair_of(with(world, "continents.height_m", 200), "ice.cap_m",
                     window_at((spot){0, 0}, 2, 128));
    assert_over(biome_share(&p.on, BIOME_ICE), 0.4);
    assert_over(height_share(&p.on, 2000, INFINITY), 0.25);
    assert_under(height_share(&p.off, 2000, INFINITY), 0.02);
    free_pair(&p);
}

// How much wetter it is west of the ranges than east, in a strip at this distance from the equator.
static double west_wetter_by(double shadow, double from_equator_m) {
    trn_terrain world = with(with(mountainous(), "ranges.count", 3), "climate.shadow", shadow);
    trn_window strip = window_at((spot){0, EQUATOR_M + from_equator_m}, 2, 64);
    strip.width = 1024;
    view v = view_of(&world, strip);
    double sum = 0, count = 0;
    for (int i = 0; i < v.count; i++) {
        if (!is_within(&v, i, 8) || v.at.uplift[i] < 0.6) continue;
        sum += v.at.moisture[i - 8] - v.at.moisture[i + 8], count++;
    }
    free_view(&v);
    return sum / count;
}

static void rain_shadows_lie_downwind(void **state) {
    (void)state;
    const double westerlies_m = 0.63 * EQUATOR_M, trades_m = 0.15 * EQUATOR_M;
    assert_over(west_wetter_by(1, westerlies_m), 0.12);
    assert_under(west_wetter_by(1, trades_m), -0.12);
    assert_between(west_wetter_by(0, westerlies_m), -0.08, 0.08);
    assert_between(west_wetter_by(0, trades_m), -0.08, 0.08);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranges),
        cmocka_unit_test(coastal_ranges),
        cmocka_unit_test(foothills),
        cmocka_unit_test(ranges_are_folded_into_ridges),
        cmocka_unit_test(the_ridge_curve_shapes_crests_and_valleys),
        cmocka_unit_test(rifts),
        cmocka_unit_test(ocean_ridges),
        cmocka_unit_test(trenches),
        cmocka_unit_test(plateaus),
        cmocka_unit_test(ice_caps),
        cmocka_unit_test(rain_shadows_lie_downwind),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
