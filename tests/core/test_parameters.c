// Every allowed recipe gives samples within their ranges, and no seams.
#include "support.h"

static void print_recipe(const trn_terrain *world) {
    print_error("seed=%llu", (unsigned long long)world->seed);
    for (int i = 0; i < param_count(); i++)
        if (world->recipe.values[i] != param_at(i)->default_value)
            print_error("&%s=%g", param_at(i)->name, world->recipe.values[i]);
    print_error("\n");
}

// A NaN fails every comparison.
static const char *plane_out_of_range(const view *v) {
    for (int i = 0; i < v->count; i++) {
        if (!(fabsf(v->at.height_m[i]) <= TRN_MAX_HEIGHT_M)) return "height_m";
        if (!(fabsf(v->at.ground_m[i]) <= TRN_MAX_HEIGHT_M)) return "ground_m";
        if (!(v->at.water_m[i] >= 0 && v->at.water_m[i] <= 2 * TRN_MAX_HEIGHT_M)) return "water_m";
        if (!(fabsf(v->at.uplift[i]) <= 1)) return "uplift";
        if (!(v->at.moisture[i] >= 0 && v->at.moisture[i] <= 1)) return "moisture";
        if (!isfinite(v->at.temperature_c[i])) return "temperature_c";
        if (v->at.biome[i] >= trn_describe_edition(TESTED_EDITION).biome_count) return "biome";
    }
    return NULL;
}

// If `other` has a cache of its own, seams between blocks show too.
// Returns a spot in the window, on land if there is any.
static spot check_window(trn_generator *other, const trn_terrain *world, spot at, int zoom,
                         int side, uint64_t *dice) {
    trn_window w = window_at(at, zoom, side), beside = w;
    beside.x += roll_between(dice, 1, side / 2);
    beside.y -= roll_between(dice, 1, side / 2);
    view a = view_of(world, w), b = view_with(other, world, beside);
    const char *wild = plane_out_of_range(&a), *seam = differing_plane(&a, &b);
    if (wild || seam) {
        print_recipe(world);
        fail_msg("%s %s at zoom %d, x=%.0f y=%.0f", wild ? wild : seam,
                 wild ? "is out of range" : "has a seam", zoom, at.x_m, at.y_m);
    }
    int i = 0;
    for (int tries = 0; tries == 0 || (tries < 100 && !is_land(&a, i)); tries++)
        i = roll_between(dice, 0, a.count - 1);
    free_view(&a);
    free_view(&b);
    return spot_in(&w, i);
}

static spot check_world(trn_generator *other, const trn_terrain *world, int side, uint64_t *dice) {
    spot at = {roll_signed(dice) * 0x1p40, roll_signed(dice) * 0x1p40};
    for (int zoom = roll_between(dice, 0, 3); zoom <= TRN_MAX_ZOOM;
         zoom += roll_between(dice, 5, 9))
        at = check_window(other, world, at, zoom, side, dice);
    return at;
}

static void each_parameter_at_its_least_and_most(void **state) {
    (void)state;
    only_in_edition(1);
    uint64_t dice = 1;
    for (int i = 0; i < 2 * param_count(); i++) {
        const trn_param *p = param_at(i / 2);
        trn_terrain world =
            with(world_of("earth", roll(&dice)), "world.shrink", i % 3 ? 0 : i / 3 % 9);
        world = with(world, p->name, i % 2 ? p->max : p->min);
        check_world(shared, &world, 24, &dice);
    }
}

static void check_searches(const trn_terrain *world, spot at, uint64_t *dice) {
    trn_river_point points[200];
    trn_river_end end;
    int count;
    assert_ok(trn_terrain_trace_river(shared, world, roll_between(dice, 0, TRN_MAX_RIVER_ZOOM),
                                      at.x_m, at.y_m, points, COUNT(points), &count, &end));
    for (int i = 0; i < count; i++) assert_true(isfinite(points[i].height_m));
    trn_place place;
    assert_ok(trn_terrain_find_places(shared, world, roll(dice) % TRN_PLACE_KIND_COUNT, at.x_m,
                                      at.y_m, &place, 1, &count));
    if (count) assert_true(isfinite(place.height_m) && place.size_m > 0);
}

static void mixes_of_extremes(void **state) {
    trn_generator *other = *state;
    uint64_t dice = 2;
    for (int round = 0; round < 2 + 16 / THINNING; round++) {
        trn_terrain world = world_of("earth", roll(&dice));
        for (int i = 0; i < param_count(); i++) {
            const trn_param *p = param_at(i);
            double choices[] = {p->min, p->max, p->max, p->default_value};
            world.recipe.values[i] = choices[round < 2 ? round : roll_between(&dice, 0, 3)];
        }
        world = with(world, "world.shrink", round % 9);
        spot at = check_world(other, &world, 64, &dice);
        if (round % 3 == 0) check_searches(&world, at, &dice);
    }
}

// The largest piece, off the blocks' grid, in a world full of everything, needs the most memory.
static void the_busiest_windows_fit_the_generator(void **state) {
    (void)state;
    const char *const crowds[] = {"continents.land_share",
                                  "volcanoes.lone",
                                  TESTED_EDITION == 1 ? "volcanoes.arcs" : "volcanoes.activity",
                                  "mountains.lone",
                                  "craters.share",
                                  "lakes.share",
                                  "lakes.size",
                                  "rivers.width",
                                  "pillars.share",
                                  "pillars.mesas",
                                  "pillars.field_km",
                                  "dunes.share"};
    trn_terrain world = world_of("earth", 3);
    for (int i = 0; i < COUNT(crowds); i++)
        world = with(world, crowds[i], param_at(param_find(crowds[i]))->max);
    for (int round = 0; round < 3; round++) {
        // Lakes leave no room for pillars, so the two take turns.
        world = with(with(world, "world.shrink", round == 2 ? 8 : 0), "lakes.share", round != 0);
        spot at = find_inland(&world, (spot){0, 0x1p24});
        if (round == 0) {
            trn_place field = find_place(&world, TRN_PLACE_PILLARS);
            at = spot_of(&field);
        }
        for (int zoom = 0; zoom <= TRN_MAX_ZOOM; zoom += zoom < 14 ? 1 + THINNING / 2 : 7) {
            trn_window w = window_at(at, zoom, TRN_TILE_CELLS + 1);
            w.grid = TRN_GRID_CORNER;
            view v = view_of(&world, w);
            assert_null(plane_out_of_range(&v));
            free_view(&v);
            free(picture_with(shared, &world, w, TRN_PICTURE_NATURAL, NULL));
        }
    }
}

static int start_two(void **state) {
    trn_generator_def def = trn_default_generator_def();
    return start_shared(state) || trn_generator_create(&def, (trn_generator **)state);
}

static int stop_two(void **state) {
    trn_generator_destroy(*state);
    return stop_shared(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_parameter_at_its_least_and_most),
        cmocka_unit_test(mixes_of_extremes),
        cmocka_unit_test(the_busiest_windows_fit_the_generator),
    };
    return cmocka_run_group_tests(tests, start_two, stop_two);
}
