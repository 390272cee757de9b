// What rivers and waves build: oxbows, bars, woods, deltas, spits and cliffs.
#include "measures.h"

enum { SEEDS = 3 };

static trn_terrain wet_plain(uint64_t seed) { return with(bare_world(seed), "climate.rain", 0.3); }

static float surface_m(const view *v, int i) { return v->at.ground_m[i] + v->at.water_m[i]; }

// A window some 50 widths of a lowland river across.
static view river_view(const trn_terrain *world) {
    enum { SIDE = 256, CELLS_ACROSS = 5 };
    const double depth_per_root_width = 0.33;
    spot at = find_big_river(world, find_inland(world, TROPICS));
    trn_point river;
    assert_ok(trn_terrain_sample(shared, world, 12, at.x_m, at.y_m, &river));
    double width_m = pow(river.water_m / depth_per_root_width, 2);
    return view_of(world, window_at(at, zoom_to_fit(width_m, 2 * CELLS_ACROSS), SIDE));
}

// The most that a lake stands over dry ground beside it, and where.
static double highest_wall_m(const view *v, spot *at) {
    const int beside[] = {1, -1, v->window.width, -v->window.width};
    double wall_m = 0;
    for (int i = 0; i < v->count; i++)
        for (int k = 0; k < COUNT(beside) && v->at.biome[i] == BIOME_LAKE && is_within(v, i, 1);
             k++) {
            double drop_m = surface_m(v, i) - surface_m(v, i + beside[k]);
            if (v->at.water_m[i + beside[k]] == 0 && drop_m > wall_m)
                wall_m = drop_m, *at = spot_in(&v->window, i);
        }
    return wall_m;
}

// The worlds have no other lakes. A rim may be narrower than a coarse cell, so walls are measured
// on cells of a metre, where the coarse ones show the worst.
static void floodplains_have_bars_and_level_oxbows(void **state) {
    (void)state;
    double ponds = 0, bars = 0, steps = 0, wall_m = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trn_terrain world = wet_plain(seed);
        view v = river_view(&world);
        for (int i = 0; i + 1 < v.count; i++) {
            bars += v.at.biome[i] == BIOME_BEACH;
            if (v.at.biome[i] != BIOME_LAKE || v.at.biome[i + 1] != BIOME_LAKE) continue;
            ponds++, steps += fabsf(surface_m(&v, i) - surface_m(&v, i + 1)) > 0.01f;
        }
        spot worst = {0};
        if (highest_wall_m(&v, &worst) > 0) {
            view near = view_of(&world, window_at(worst, 17, 256));
            wall_m = fmax(wall_m, highest_wall_m(&near, &worst));
            free_view(&near);
        }
        free_view(&v);
    }
    assert_over(ponds, 100);
    assert_over(bars, 100);
    assert_under(steps / ponds, 0.01);
    assert_under(wall_m, 0.3);
}

static void a_desert_river_has_woods_along_it(void **state) {
    (void)state;
    double near = 0, wooded = 0, land = 0, woods = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trn_terrain world = with(with(bare_world(seed), "climate.rain", -0.45), "rivers.width", 3);
        view v = river_view(&world);
        for (int i = 0; i < v.count; i++) {
            int biome = v.at.biome[i];
            if (v.at.water_m[i] > 0 || v.at.moisture[i] > 0.3f || !is_within(&v, i, 2)) continue;
            bool is_wood = biome == BIOME_WOODLAND || biome == BIOME_TEMPERATE_FOREST ||
                           biome == BIOME_SEASONAL_FOREST;
            bool is_near = v.at.biome[i + 2] == BIOME_RIVER || v.at.biome[i - 2] == BIOME_RIVER;
            land++, woods += is_wood, near += is_near, wooded += is_near && is_wood;
        }
        free_view(&v);
    }
    assert_over(near, 100);
    assert_over(wooded / near, 0.3);
    assert_under(woods / land, 0.5 * wooded / near);
}

// Much of their fall is at a grade of over a fifth.
static void steep_streams_fall_in_steps(void **state) {
    (void)state;
    enum { SIDE = 128, APART = 2, POINTS = 150 };
    double pairs = 0, fall_m = 0, in_steps_m = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trn_terrain world = with(world_of("earth", seed), "climate.rain", 0.6);
        world = with(world, "climate.lapse", 0);
        trn_place peak = find_place(&world, TRN_PLACE_PEAK);
        const course *c = trace(&world, TRN_MAX_RIVER_ZOOM, spot_of(&peak), POINTS);
        for (int n = c->count / 3; n < c->count; n += 10) {
            view v =
                view_of(&world, window_at((spot){c->points[n].x_m, c->points[n].y_m}, 17, SIDE));
            for (int i = 0; i + APART < v.count; i++) {
                if (!is_within(&v, i, APART) || v.at.biome[i] != BIOME_RIVER ||
                    v.at.biome[i + APART] != BIOME_RIVER)
                    continue;
                double drop_m = fabsf(surface_m(&v, i) - surface_m(&v, i + APART));
                pairs++, fall_m += drop_m, in_steps_m += drop_m > 0.4 ? drop_m : 0;
            }
            free_view(&v);
        }
    }
    assert_over(pairs, 300);
    assert_over(in_steps_m / fall_m, 0.25);
}

static trn_terrain low_coast(uint64_t seed) {
    return with(wet_plain(seed), "continents.land_share", 0.4);
}

static int find_mouths(const trn_terrain *world, trn_place *mouths, int most) {
    spot near = find_shore(world, TROPICS, 4);
    int count;
    assert_ok(trn_terrain_find_places(shared, world, TRN_PLACE_RIVER_MOUTH, near.x_m, near.y_m,
                                      mouths, most, &count));
    return count;
}

// Marks the water that is joined to any sample already marked.
static void flood(const view *v, bool *is_joined) {
    int *stack = malloc(sizeof *stack * (size_t)v->count), count = 0, width = v->window.width;
    for (int i = 0; i < v->count; i++)
        if (is_joined[i]) stack[count++] = i;
    while (count) {
        int i = stack[--count];
        for (int k = 0; k < 9 && is_within(v, i, 1); k++) {
            int other = i + (k / 3 - 1) * width + k % 3 - 1;
            if (v->at.water_m[other] > 0 && !is_joined[other])
                is_joined[other] = true, stack[count++] = other;
        }
    }
    free(stack);
}

// No arm of a delta ends on land, and no spit or levee dams a river.
static void rivers_at_a_coast_are_joined_to_the_open_sea(void **state) {
    (void)state;
    enum { MOUTHS = 3, SIDE = 384 };
    double river = 0, joined = 0, sand = 0, marsh = 0;
    for (uint64_t seed = 1; seed <= 2; seed++) {
        trn_terrain world = low_coast(seed);
        trn_place mouths[MOUTHS];
        for (int n = find_mouths(&world, mouths, MOUTHS) - 1; n >= 0; n--) {
            view v = view_of(&world, window_at(spot_of(&mouths[n]), 10, SIDE));
            bool *is_joined = calloc((size_t)v.count, sizeof *is_joined);
            // Water that leaves the window may reach the sea beyond it.
            for (int i = 0; i < v.count; i++)
                is_joined[i] = v.at.water_m[i] > 0 && is_within(&v, i, 1) && !is_within(&v, i, 2) &&
                               !is_land(&v, i);
            flood(&v, is_joined);
            for (int i = 0; i < v.count; i++) {
                bool is_low_river = v.at.biome[i] == BIOME_RIVER && surface_m(&v, i) < 2 &&
                                    is_within(&v, i, SIDE / 4);
                river += is_low_river, joined += is_low_river && is_joined[i];
                sand += v.at.biome[i] == BIOME_BEACH, marsh += v.at.biome[i] == BIOME_WETLAND;
            }
            free(is_joined);
            free_view(&v);
        }
    }
    assert_over(river, 300);
    assert_over(joined / river, 0.99);
    assert_over(sand, 100);
    assert_over(marsh, 1000);
}

// How often a ring around the middle of a view crosses water that is `deep_m` deep, between banks.
static int count_channels(const view *v, int reach, float deep_m) {
    int steps = 8 * reach, half = v->window.width / 2, channels = 0, since_land = steps;
    bool was_deep = false;
    for (int k = 0; k < steps; k++) {
        double angle = 2 * M_PI * k / steps;
        int i = (half + (int)lround(reach * sin(angle))) * v->window.width + half +
                (int)lround(reach * cos(angle));
        bool is_deep = v->at.water_m[i] > deep_m;
        since_land = v->at.water_m[i] > 0 ? since_land + 1 : 0;
        channels += is_deep && !was_deep && since_land < 4;
        was_deep = is_deep;
    }
    return channels;
}

// The middle of the land that a delta has added near a mouth. False if there is little.
static bool find_delta(const trn_terrain *world, spot mouth, spot *middle) {
    pair p = pair_of(*world, "coast.deltas", window_at(mouth, 7, 48));
    double cells = 0;
    *middle = (spot){0};
    for (int i = 0; i < p.on.count; i++) {
        if (!is_land(&p.on, i) || is_land(&p.off, i)) continue;
        spot at = spot_in(&p.on.window, i);
        cells++, middle->x_m += (at.x_m - middle->x_m) / cells,
            middle->y_m += (at.y_m - middle->y_m) / cells;
    }
    free_pair(&p);
    return cells > 100;
}

static void deltas_split_their_rivers(void **state) {
    (void)state;
    enum { MOUTHS = 6, SIDE = 256 };
    const float deep_m = 2.5f;
    double with_deltas = 0, without = 0;
    for (uint64_t seed = 1; seed <= 2; seed++) {
        trn_terrain world = low_coast(seed);
        trn_place mouths[MOUTHS];
        for (int n = find_mouths(&world, mouths, MOUTHS) - 1; n >= 0; n--) {
            spot middle;
            if (!find_delta(&world, spot_of(&mouths[n]), &middle)) continue;
            pair p = pair_of(world, "coast.deltas", window_at(middle, 10, SIDE));
            for (int reach = 20; reach < SIDE / 3; reach += 10)
                with_deltas += count_channels(&p.on, reach, deep_m),
                    without += count_channels(&p.off, reach, deep_m);
            free_pair(&p);
        }
    }
    assert_over(with_deltas, 20);
    assert_over(with_deltas, 1.5 * without);
}

// The steepest ground that touches the sea.
static double steepest_shore(const view *v) {
    double steepest = 0;
    for (int i = 0; i < v->count; i++)
        if (is_within(v, i, 2) && is_land(v, i) && !(is_land(v, i - 2) && is_land(v, i + 2)))
            steepest = fmax(steepest, slope_at(v, i));
    return steepest;
}

static void hilly_coasts_have_cliffs(void **state) {
    (void)state;
    double on = 0, off = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trn_terrain world = with(with(low_coast(seed), "plains.steepness", 60), "hills.share", 1);
        pair p =
            pair_of(world, "coast.cliffs", window_at(find_shore(&world, TROPICS, 14), 14, 256));
        on += steepest_shore(&p.on), off += steepest_shore(&p.off);
        free_pair(&p);
    }
    assert_over(on, 2 * off);
}

// Each of these is found by a search around the window, which must be wide enough.
static void rivers_and_shores_do_not_depend_on_the_window(void **state) {
    (void)state;
    enum { WIDE = 160, NARROW = 20 };
    trn_terrain world = low_coast(1);
    trn_place mouth;
    assert_int_equal(find_mouths(&world, &mouth, 1), 1);
    const spot spots[] = {spot_of(&mouth), find_shore(&world, TROPICS, 14),
                          find_big_river(&world, find_inland(&world, TROPICS))};
    uint64_t dice = 1;
    for (int n = 0; n < COUNT(spots); n++)
        for (int zoom = 8; zoom <= 17; zoom++) {
            view wide = view_of(&world, window_at(spots[n], zoom, WIDE));
            for (int k = 0; k < 4; k++) {
                view narrow = view_of(
                    &world, window_at(spot_in(&wide.window, roll_between(&dice, 0, wide.count - 1)),
                                      zoom, NARROW));
                assert_views_agree(&wide, &narrow);
                free_view(&narrow);
            }
            free_view(&wide);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(floodplains_have_bars_and_level_oxbows),
        cmocka_unit_test(a_desert_river_has_woods_along_it),
        cmocka_unit_test(steep_streams_fall_in_steps),
        cmocka_unit_test(rivers_at_a_coast_are_joined_to_the_open_sea),
        cmocka_unit_test(deltas_split_their_rivers),
        cmocka_unit_test(hilly_coasts_have_cliffs),
        cmocka_unit_test(rivers_and_shores_do_not_depend_on_the_window),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
