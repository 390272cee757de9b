// The error for each bad argument to a call that reads a terrain.
#include "support.h"

static void bad_windows_are_refused(void **state) {
    (void)state;
    trn_terrain world = world_of("earth", 1);
    const trn_window good = {.width = 1, .height = 1};
    const trn_window bad[] = {{-1, 0, 0, 1, 1, 0},        {TRN_MAX_ZOOM + 1, 0, 0, 1, 1, 0},
                              {0, 0, 0, 0, 1, 0},         {0, 0, 0, 1, -1, 0},
                              {0, 0, 0, 1, 1, 2},         {0, 0, 0, TRN_MAX_WINDOW_SIDE + 1, 1, 0},
                              {0, INT64_MAX, 0, 1, 1, 0}, {TRN_MAX_ZOOM, 0, INT64_MIN, 1, 1, 0}};
    trn_planes none = {0};
    uint8_t rgb[3];
    for (int i = 0; i < COUNT(bad); i++) {
        assert_error(trn_terrain_fill(shared, &world, &bad[i], &none), RANGE);
        assert_error(trn_terrain_paint(shared, &world, &bad[i], TRN_PICTURE_RELIEF, NULL, rgb),
                     RANGE);
    }
    assert_error(trn_terrain_fill(NULL, &world, &good, &none), ARGUMENT);
    assert_error(trn_terrain_fill(shared, NULL, &good, &none), ARGUMENT);
    assert_error(trn_terrain_fill(shared, &world, NULL, &none), ARGUMENT);
    assert_error(trn_terrain_fill(shared, &world, &good, NULL), ARGUMENT);
    assert_error(trn_terrain_paint(shared, &world, &good, TRN_PICTURE_RELIEF, NULL, NULL),
                 ARGUMENT);
    assert_error(trn_terrain_paint(shared, &world, &good, TRN_PICTURE_COUNT, NULL, rgb), RANGE);
    assert_error(
        trn_terrain_paint(shared, &world, &good, TRN_PICTURE_NATURAL, &(trn_light){{NAN}}, rgb),
        RANGE);
    assert_ok(trn_terrain_fill(shared, &world, &good, &none));
}

static void bad_points_and_searches_are_refused(void **state) {
    (void)state;
    trn_terrain world = world_of("earth", 1);
    const double bad_m[] = {NAN, INFINITY, TRN_WORLD_LIMIT_M, -TRN_WORLD_LIMIT_M - 1};
    trn_point point;
    trn_river_point course;
    trn_river_end end;
    trn_place place;
    int n;
    for (int i = 0; i < 2 * COUNT(bad_m); i++) {
        double x_m = i % 2 ? bad_m[i / 2] : 0, y_m = i % 2 ? 0 : bad_m[i / 2];
        assert_error(trn_terrain_sample(shared, &world, 5, x_m, y_m, &point), RANGE);
        assert_error(trn_terrain_trace_river(shared, &world, 5, x_m, y_m, &course, 1, &n, &end),
                     RANGE);
        assert_error(trn_terrain_find_places(shared, &world, 0, x_m, y_m, &place, 1, &n), RANGE);
    }
    assert_error(trn_terrain_sample(shared, &world, -1, 0, 0, &point), RANGE);
    assert_error(trn_terrain_sample(shared, &world, 0, 0, 0, NULL), ARGUMENT);
    assert_error(trn_terrain_trace_river(shared, &world, 13, 0, 0, &course, 1, &n, &end), RANGE);
    assert_error(trn_terrain_trace_river(shared, &world, 5, 0, 0, &course, 0, &n, &end), RANGE);
    assert_error(trn_terrain_trace_river(shared, &world, 5, 0, 0, NULL, 1, &n, &end), ARGUMENT);
    const int kinds = trn_describe_edition(TESTED_EDITION).place_kind_count;
    assert_error(trn_terrain_find_places(shared, &world, kinds, 0, 0, &place, 1, &n), RANGE);
    assert_error(trn_terrain_find_places(shared, &world, 0, 0, 0, &place, TRN_MAX_PLACES + 1, &n),
                 RANGE);
    assert_error(trn_terrain_find_places(shared, &world, 0, 0, 0, &place, 1, NULL), ARGUMENT);
}

static void bad_terrains_are_refused(void **state) {
    (void)state;
    const trn_terrain earth = world_of("earth", 1);
    trn_terrain world = earth;
    trn_place start;
    trn_mesh mesh;
    for (int i = 0; i < param_count(); i++) {
        const trn_param *p = param_at(i);
        const double bad[] = {nextafter(p->min, -INFINITY), nextafter(p->max, INFINITY), NAN};
        for (int k = 0; k < COUNT(bad); k++) {
            world = earth;
            assert_error(trn_terrain_set(&world, p->name, bad[k]), RANGE);
            assert_int_equal(trn_terrain_hash(&world), trn_terrain_hash(&earth));
            world.recipe.values[i] = bad[k];
            assert_error(trn_terrain_start(shared, &world, &start), RANGE);
        }
    }
    assert_error(trn_terrain_set(&world, "no.such", 1), NAME);
    assert_error(trn_terrain_set(&world, NULL, 1), ARGUMENT);
    assert_error(trn_terrain_init(&world, TESTED_EDITION, "no_such", 1), NAME);
    assert_error(trn_terrain_init(NULL, TESTED_EDITION, NULL, 1), ARGUMENT);
    assert_error(trn_terrain_start(shared, &earth, NULL), ARGUMENT);
    assert_error(trn_terrain_start(shared, NULL, &start), ARGUMENT);
    assert_error(trn_terrain_mesh(shared, &earth, NULL, NULL, &mesh), ARGUMENT);
    const int editions[] = {-1, 0, TRN_LATEST_EDITION + 1};
    for (int i = 0; i < COUNT(editions); i++) {
        assert_int_not_equal(trn_terrain_init(&world, editions[i], NULL, 1), TRN_OK);
        world = earth;
        world.edition = editions[i];
        assert_int_not_equal(trn_terrain_start(shared, &world, &start), TRN_OK);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_windows_are_refused),
        cmocka_unit_test(bad_points_and_searches_are_refused),
        cmocka_unit_test(bad_terrains_are_refused),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
