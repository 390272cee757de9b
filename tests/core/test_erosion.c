// What waves, rivers and ice carve shows in the tiles, and is gone when it is switched off.
#include "measures.h"

static trn_terrain hilly_world(void) { return with(bare_world(1), "hills.share", 1); }

typedef struct shore {
    double length, height_m; // in samples, and the sum over those of the land's height
} shore;

static void add_shore(const view *v, shore *s) {
    for (int i = 0; i < v->count; i++) {
        int row = v->window.width;
        if (!is_within(v, i, 1) || !is_land(v, i)) continue;
        if (is_land(v, i - 1) && is_land(v, i + 1) && is_land(v, i - row) && is_land(v, i + row))
            continue;
        s->length++;
        s->height_m += v->at.height_m[i];
    }
}

// Coasts are of several kinds by turns, so this sums over stretches of many.
static shore survey_shores(trn_terrain world, int zoom) {
    shore s = {0};
    world = with(world, "continents.land_share", 0.5);
    for (int i = 0; i < 10; i++) {
        spot at = find_shore(&world, (spot){i * 3e6, EQUATOR_M}, zoom);
        view v = view_of(&world, window_at(at, zoom, 96));
        add_shore(&v, &s);
        free_view(&v);
    }
    return s;
}

static void fjords(void **state) {
    (void)state;
    trn_terrain cold = with(with(hilly_world(), "climate.equator_c", 0), "climate.pole_c", 0);
    cold = with(cold, "hills.steepness", 200);
    shore on = survey_shores(with(cold, "coast.fjords_m", 400), 7), off = survey_shores(cold, 7);
    assert_over(on.length / off.length, 1.5);
}

static void deltas(void **state) {
    (void)state;
    trn_terrain world = with(with(bare_world(1), "continents.land_share", 0.6), "climate.rain", 1);
    trn_place mouths[8];
    find_places(&world, TRN_PLACE_RIVER_MOUTH, mouths, COUNT(mouths));
    double built = 0;
    for (int i = 0; i < COUNT(mouths); i++) {
        pair p =
            pair_of(world, "coast.deltas", window_at((spot){mouths[i].x_m, mouths[i].y_m}, 8, 64));
        built += biome_share(&p.off, BIOME_SEA) - biome_share(&p.on, BIOME_SEA);
        free_pair(&p);
    }
    assert_over(built / COUNT(mouths), 0.02);
}

static void cliffs(void **state) {
    (void)state;
    shore on = survey_shores(with(hilly_world(), "coast.cliffs", 2), 11);
    shore off = survey_shores(with(hilly_world(), "coast.cliffs", 0), 11);
    assert_over((on.height_m / on.length) / (off.height_m / off.length), 1.5);
}

static void lakes(void **state) {
    (void)state;
    trn_terrain world = with(with(hilly_world(), "climate.rain", 0.4), "lakes.share", 0.5);
    pair p = pair_of(world, "lakes.share", window_at(find_inland(&world, TROPICS), 7, 256));
    assert_between(biome_share(&p.on, BIOME_LAKE), 0.001, 0.4);
    assert_true(biome_share(&p.off, BIOME_LAKE) == 0);
    free_pair(&p);
}

// The length of a big river over the length of its valley.
static double sinuosity(trn_terrain world, double meander) {
    enum { BEND = 4, VALLEY = 120 };
    static trn_river_point points[10 * VALLEY + 1];
    world = with(with(world, "climate.rain", 0.4), "rivers.meander", meander);
    spot from = find_big_river(&world, find_inland(&world, TROPICS));
    trn_river_end end;
    int count;
    assert_ok(trn_terrain_trace_river(shared, &world, 10, from.x_m, from.y_m, points, COUNT(points),
                                      &count, &end));
    double length_m[2] = {0};
    for (int coarse = 0; coarse < 2; coarse++)
        for (int step = coarse ? VALLEY : BEND, i = step; i <= (count - 1) / VALLEY * VALLEY;
             i += step)
            length_m[coarse] +=
                hypot(points[i].x_m - points[i - step].x_m, points[i].y_m - points[i - step].y_m);
    return length_m[0] / length_m[1];
}

static void meanders(void **state) {
    (void)state;
    double on = 0, off = 0;
    for (uint64_t seed = 1; seed <= 3; seed++) {
        on += sinuosity(bare_world(seed), 1.2) / 3;
        off += sinuosity(bare_world(seed), 0) / 3;
    }
    assert_over(on, 1.08);
    assert_under((off - 1) / (on - 1), 0.5);
}

static double level_share_of_dry_ground(const view *v) {
    double dry = 0, level = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, 1) || v->at.water_m[i] > 0) continue;
        dry++;
        level += slope_at(v, i) < 0.02;
    }
    return level / dry;
}

static void floodplains(void **state) {
    (void)state;
    trn_terrain world = with(with(hilly_world(), "climate.rain", 0.4), "plains.steepness", 40);
    spot river = find_big_river(&world, find_inland(&world, TROPICS));
    pair p = pair_of(with(world, "rivers.floodplain", 2.5), "rivers.floodplain",
                     window_at(river, 11, 192));
    assert_over(level_share_of_dry_ground(&p.on), 0.04);
    assert_under(level_share_of_dry_ground(&p.off), 0.7 * level_share_of_dry_ground(&p.on));
    free_pair(&p);
}

static void glaciers(void **state) {
    (void)state;
    trn_terrain world = with(with(hilly_world(), "hills.steepness", 250), "climate.rain", 0.6);
    world = with(with(world, "climate.lapse", 0), "ice.glaciers", 1.5);
    // Just too warm for snow to last where it falls.
    world = with(with(world, "climate.equator_c", -2), "climate.pole_c", -2);
    pair p = pair_of(world, "ice.glaciers", window_at(find_inland(&world, TROPICS), 10, 256));
    double ice_m = 0, ice = 0;
    for (int i = 0; i < p.on.count; i++)
        if (p.on.at.biome[i] == BIOME_ICE) ice_m += p.on.at.height_m[i], ice++;
    assert_over(biome_share(&p.on, BIOME_ICE), 0.005);
    assert_under(biome_share(&p.off, BIOME_ICE), 0.3 * biome_share(&p.on, BIOME_ICE));
    assert_under(ice_m / ice - mean_of(&p.on, p.on.at.height_m), 0); // it lies in the valleys
    free_pair(&p);
}

// The mean change of slope from one sample to the next.
static double steppedness(const view *v) {
    double sum = 0;
    for (int i = 0; i < v->count; i++)
        if (is_within(v, i, 2))
            sum += fabs(slope_at(v, i + 1) - slope_at(v, i - 1)) +
                   fabs(slope_at(v, i + v->window.width) - slope_at(v, i - v->window.width));
    return sum / v->count;
}

static void ledges(void **state) {
    (void)state;
    trn_terrain world = with(with(bare_world(1), "ranges.count", 2), "detail.ledges", 1.5);
    trn_place peak = find_place(&world, TRN_PLACE_PEAK);
    view around = view_of(&world, window_at(spot_of(&peak), 11, 128));
    int steepest = around.count / 2 + 2;
    for (int i = 0; i < around.count; i++)
        if (is_within(&around, i, 1) && slope_at(&around, i) > slope_at(&around, steepest))
            steepest = i;
    pair p = pair_of(world, "detail.ledges", window_at(spot_in(&around.window, steepest), 17, 128));
    assert_over(steppedness(&p.on) / steppedness(&p.off), 1.2);
    free_pair(&p);
    free_view(&around);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fjords),   cmocka_unit_test(deltas),   cmocka_unit_test(cliffs),
        cmocka_unit_test(lakes),    cmocka_unit_test(meanders), cmocka_unit_test(floodplains),
        cmocka_unit_test(glaciers), cmocka_unit_test(ledges),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
