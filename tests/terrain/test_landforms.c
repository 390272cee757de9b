// Provinces have names, and the places that edition 2 adds are really there.
#include "measures.h"

enum { FEW = 2, SIDE = 96, MIDDLE = SIDE / 2 * SIDE + SIDE / 2 };
static trn_terrain earth;

static int start(void **state) {
    earth = world_of("earth", 1);
    return start_shared(state);
}

static const char *province_at(const trn_terrain *world, int zoom, spot at) {
    const char *name = "";
    assert_ok(trn_terrain_province(shared, world, zoom, at.x_m, at.y_m, &name));
    return name;
}

static void land_has_a_province_and_the_sea_none(void **state) {
    (void)state;
    trn_terrain plain = bare_world(1), desert = world_of("desert", 1), first;
    trn_terrain ocean = with(earth, "continents.land_share", 0);
    spot inland = find_inland(&plain, TROPICS);
    trn_place dunes = find_place(&desert, TRN_PLACE_DUNES);
    for (int zoom = 5; zoom <= TRN_MAX_ZOOM; zoom += 8) {
        assert_string_equal(province_at(&plain, zoom, inland), "plains");
        assert_string_equal(province_at(&desert, zoom, spot_of(&dunes)), "sand_sea");
        assert_null(province_at(&ocean, zoom, TROPICS));
    }
    assert_ok(trn_terrain_init(&first, 1, NULL, 1));
    assert_null(province_at(&first, 9, TROPICS));
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    const char *name = "";
    assert_error(trn_terrain_province(shared, &earth, 9, 0, 0, NULL), ARGUMENT);
    assert_error(trn_terrain_province(shared, &earth, -1, 0, 0, &name), RANGE);
    assert_error(trn_terrain_province(shared, &earth, 9, NAN, 0, &name), RANGE);
    assert_null(name);
}

static void each_edition_names_its_own_kinds(void **state) {
    (void)state;
    assert_string_equal(trn_edition_place_kind_name(1, TRN_PLACE_PEAK), "peak");
    assert_string_equal(trn_edition_place_kind_name(2, TRN_PLACE_WATERFALL), "waterfall");
    assert_null(trn_edition_place_kind_name(1, TRN_PLACE_CANYON));
    assert_null(trn_edition_place_kind_name(2, TRN_ALL_PLACE_KIND_COUNT));
    assert_null(trn_edition_place_kind_name(2, -1));
    assert_null(trn_edition_place_kind_name(0, 0));
}

// Finds a few, and checks that each is found again from beside it.
static void check_kind(trn_place_kind kind, void (*check)(const trn_place *)) {
    trn_place places[FEW], again;
    find_places(&earth, kind, places, FEW);
    for (const trn_place *p = places; p < places + FEW; p++) {
        int count;
        assert_ok(
            trn_terrain_find_places(shared, &earth, kind, p->x_m + 50, p->y_m, &again, 1, &count));
        assert_true(count == 1 && again.x_m == p->x_m && again.y_m == p->y_m);
        assert_string_equal(again.name, p->name);
        check(p);
    }
}

static void check_canyon(const trn_place *place) {
    view v = view_of(&earth, window_at(spot_of(place), 10, SIDE));
    double deepest_m = 0;
    for (int ray = 0; ray < RAYS / 2; ray++)
        for (int reach = 4; reach < SIDE / 2; reach += 4)
            deepest_m = fmax(deepest_m, fminf(height_along(&v, MIDDLE, ray, reach),
                                              height_along(&v, MIDDLE, ray + RAYS / 2, reach)) -
                                            place->height_m);
    assert_over(deepest_m, 130);
    free_view(&v);
}

static void check_glacier(const trn_place *place) {
    view v = view_of(&earth, window_at(spot_of(place), 12, SIDE));
    assert_int_equal(v.at.biome[MIDDLE], BIOME_ICE);
    assert_over(biome_share(&v, BIOME_ICE), 0.1);
    assert_over(height_share(&v, place->height_m + 100, INFINITY), 0.05);
    free_view(&v);
}

static void check_delta(const trn_place *place) {
    view v = view_of(&earth, window_over(place, SIDE));
    assert_between(biome_share(&v, BIOME_SEA), 0.02, 0.8);
    assert_over(height_share(&v, 0, 8), 0.15);
    assert_under(place->height_m, 8);
    free_view(&v);
}

static void check_waterfall(const trn_place *place) {
    enum { NEAR = 9 };
    view v = view_of(&earth, window_at(spot_of(place), 17, NEAR));
    double foot_m = INFINITY;
    for (int i = 0; i < v.count; i++)
        if (v.at.water_m[i] > 0) foot_m = fmin(foot_m, v.at.height_m[i] + v.at.water_m[i]);
    assert_int_equal(v.at.biome[v.count / 2], BIOME_RIVER);
    assert_over(place->height_m - foot_m, 3.9);
    free_view(&v);
}

static void the_new_places_are_there_in_the_tiles(void **state) {
    (void)state;
    check_kind(TRN_PLACE_CANYON, check_canyon);
    check_kind(TRN_PLACE_DELTA, check_delta);
    check_kind(TRN_PLACE_WATERFALL, check_waterfall);
    check_kind(TRN_PLACE_GLACIER, check_glacier);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(land_has_a_province_and_the_sea_none),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(each_edition_names_its_own_kinds),
        cmocka_unit_test(the_new_places_are_there_in_the_tiles),
    };
    return cmocka_run_group_tests(tests, start, stop_shared);
}
