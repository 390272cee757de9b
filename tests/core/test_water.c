// Rivers run to the sea, lakes are level, and each zoom shows the same land as the next.
#include "measures.h"

static bool has_sea_near(const trn_terrain *world, spot at, int zoom) {
    view v = view_of(world, window_at(at, zoom, 9));
    bool has_sea = biome_share(&v, BIOME_SEA) > 0;
    free_view(&v);
    return has_sea;
}

static void rivers_reach_the_sea(void **state) {
    (void)state;
    only_in_edition(1);
    uint64_t dice = 1;
    double traced = 0, arrived = 0;
    for (int r = 0; r < recipe_count(); r++) {
        trn_terrain world = world_of(recipe_name(r), roll(&dice));
        int top = top_zoom(&world);
        view land = view_of(&world, window_at(find_inland(&world, TROPICS), top + 1, 64));
        for (int tries = 0, starts = 0; tries < 1000 && starts < 20; tries++) {
            int i = roll_between(&dice, 0, land.count - 1), zoom = top + 2 + starts % 3;
            if (!is_land(&land, i)) continue;
            const course *c = trace(&world, zoom, spot_in(&land.window, i), TRN_MAX_RIVER_POINTS);
            starts++, traced++;
            arrived += c->end == TRN_RIVER_SEA && has_sea_near(&world, spot_along(c, 1), zoom);
        }
        free_view(&land);
    }
    assert_over(traced, 100);
    assert_over(arrived / traced, 0.85);
}

static void a_full_course_stops_and_says_so(void **state) {
    (void)state;
    trn_terrain world = bare_world(1);
    spot from = find_inland(&world, TROPICS);
    for (int zoom = 0; zoom <= TRN_MAX_RIVER_ZOOM; zoom++) trace(&world, zoom, from, 300);
    for (int capacity = 1; capacity <= 50; capacity += 49) {
        const course *c = trace(&world, TRN_MAX_RIVER_ZOOM, from, capacity);
        assert_int_equal(c->count, capacity);
        assert_int_equal(c->end, TRN_RIVER_MORE);
    }
}

static trn_terrain rainy_world(uint64_t seed) {
    return with(with(bare_world(seed), "climate.rain", 0.4), "hills.share", 0.4);
}

// The share of river within a kilometre or so.
static double river_share(const trn_terrain *world, spot at) {
    view v = view_of(world, window_at(at, 12, 96));
    double share = biome_share(&v, BIOME_RIVER);
    free_view(&v);
    return share;
}

static void rivers_widen_downstream(void **state) {
    (void)state;
    only_in_edition(1);
    double upper = 0, lower = 0;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        trn_terrain world = rainy_world(seed);
        const course *c = trace(&world, 8, find_inland(&world, TROPICS), 2000);
        for (int i = 0; i < 3; i++) {
            upper += river_share(&world, spot_along(c, 0.01 + 0.02 * i));
            lower += river_share(&world, spot_along(c, 0.8 + 0.02 * i));
        }
    }
    assert_over(lower / 12, 0.03);
    assert_under(upper / lower, 0.6);
}

static void rivers_stay_in_place_across_zooms(void **state) {
    (void)state;
    enum { SIDE = 64, REACH = 3 };
    double coarse_cells = 0, kept = 0;
    for (uint64_t seed = 1; seed <= 3; seed += THINNING) {
        trn_terrain world = rainy_world(seed);
        spot river = find_big_river(&world, find_inland(&world, TROPICS));
        for (int zoom = 7; zoom < 16; zoom++) {
            trn_window w = window_at(river, zoom, SIDE);
            view coarse = view_of(&world, w);
            view fine = view_of(&world, (trn_window){zoom + 1, 2 * w.x, 2 * w.y, 2 * SIDE, 2 * SIDE,
                                                     TRN_GRID_CENTER});
            for (int i = 0; i < coarse.count; i++) {
                if (coarse.at.biome[i] != BIOME_RIVER || !is_within(&coarse, i, REACH)) continue;
                bool wet = false;
                for (int y = i / SIDE * 2 - REACH; y <= i / SIDE * 2 + 1 + REACH; y++)
                    for (int x = i % SIDE * 2 - REACH; x <= i % SIDE * 2 + 1 + REACH; x++)
                        wet |= fine.at.water_m[y * 2 * SIDE + x] > 0;
                coarse_cells++, kept += wet;
            }
            free_view(&coarse);
            free_view(&fine);
        }
    }
    assert_over(coarse_cells, 500.0 / THINNING);
    assert_over(kept / coarse_cells, 0.95);
}

static void lakes_are_level_and_have_outlets(void **state) {
    (void)state;
    trn_terrain world = with(rainy_world(1), "lakes.share", 0.1);
    trn_place lakes[8];
    find_places(&world, TRN_PLACE_LAKE, lakes, COUNT(lakes));
    double pairs = 0, steps = 0, drained = 0;
    for (const trn_place *lake = lakes; lake < lakes + COUNT(lakes); lake++) {
        view v = view_of(&world, window_over(lake, 128));
        for (int i = 0; i < v.count; i++)
            for (int k = i + 1; is_within(&v, i, 1) && k <= i + 128; k += 127) {
                if (v.at.biome[i] != BIOME_LAKE || v.at.biome[k] != BIOME_LAKE) continue;
                pairs++;
                steps += fabsf(v.at.height_m[i] + v.at.water_m[i] - v.at.height_m[k] -
                               v.at.water_m[k]) > 0.01f;
            }
        free_view(&v);
        const course *c = trace(&world, 9, spot_of(lake), 1000);
        drained += (c->end == TRN_RIVER_SEA || c->end == TRN_RIVER_MORE) &&
                   c->points[c->count - 1].height_m < lake->height_m;
    }
    assert_over(pairs, 500);
    assert_under(steps / pairs, 0.002);
    assert_over(drained, COUNT(lakes) - 1);
}

// The error of a zoom against the means of the next, over the deviation of its own heights.
static double zoom_error(const trn_terrain *world, spot at, int zoom) {
    enum { SIDE = 96, ROW = 2 * SIDE };
    trn_window w = window_at(at, zoom, SIDE);
    view coarse = view_of(world, w);
    view fine = view_of(world, (trn_window){zoom + 1, 2 * w.x, 2 * w.y, ROW, ROW, TRN_GRID_CENTER});
    double mean_m = mean_of(&coarse, coarse.at.height_m), error = 0, variance = 0;
    for (int i = 0; i < coarse.count; i++) {
        const float *h = fine.at.height_m + (i / SIDE * 2 * ROW + i % SIDE * 2);
        error += pow((h[0] + h[1] + h[ROW] + h[ROW + 1]) / 4.0 - coarse.at.height_m[i], 2);
        variance += pow(coarse.at.height_m[i] - mean_m, 2);
    }
    free_view(&coarse);
    free_view(&fine);
    return sqrt(error / variance);
}

static void a_zoom_agrees_with_the_mean_of_the_next(void **state) {
    (void)state;
    double means[TRN_MAX_ZOOM] = {0}, worst = 0;
    for (int r = 0; r < recipe_count(); r++) {
        trn_terrain world = world_of(recipe_name(r), 1);
        spot at = find_inland(&world, TROPICS);
        for (int zoom = top_zoom(&world); zoom < TRN_MAX_ZOOM; zoom++)
            means[zoom] += zoom_error(&world, at, zoom) / recipe_count();
    }
    for (int zoom = 0; zoom < TRN_MAX_ZOOM; zoom++) worst = fmax(worst, means[zoom]);
    assert_under(worst, 0.4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rivers_reach_the_sea),
        cmocka_unit_test(a_full_course_stops_and_says_so),
        cmocka_unit_test(rivers_widen_downstream),
        cmocka_unit_test(rivers_stay_in_place_across_zooms),
        cmocka_unit_test(lakes_are_level_and_have_outlets),
        cmocka_unit_test(a_zoom_agrees_with_the_mean_of_the_next),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
