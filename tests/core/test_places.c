// Every kind of place is found, in order, from anywhere, and is really there in the tiles.
#include "measures.h"

enum { FEW = THINNING > 1 ? 2 : 4 };
static trn_terrain earth;
static trn_place found[TRN_PLACE_KIND_COUNT][FEW];

static int find_all(void **state) {
    if (start_shared(state)) return 1;
    earth = world_of("earth", 1);
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++)
        find_places(&earth, kind, found[kind], FEW);
    return 0;
}

static void assert_same_place(const trn_place *a, const trn_place *b) {
    assert_true(a->x_m == b->x_m && a->y_m == b->y_m && a->kind == b->kind);
    assert_true(a->height_m == b->height_m && a->size_m == b->size_m && a->zoom == b->zoom);
    assert_string_equal(a->name, b->name);
}

static void places_are_well_formed(void **state) {
    (void)state;
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++)
        for (const trn_place *p = found[kind]; p < found[kind] + FEW; p++) {
            assert_int_equal(p->kind, kind);
            assert_non_null(memchr(p->name, 0, sizeof p->name));
            assert_true(strlen(p->name) >= 3 && fabsf(p->height_m) <= TRN_MAX_HEIGHT_M);
            assert_in_range(p->zoom, 0, TRN_MAX_TILE_ZOOM);
            assert_in_range(lround(p->size_m / trn_cell_m(p->zoom)), 100, 1000);
        }
}

static void places_come_nearest_first_and_the_same_from_anywhere(void **state) {
    (void)state;
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++) {
        const trn_place *known = &found[kind][FEW - 1];
        spot from = {known->x_m + 0.3 * known->size_m, known->y_m - 0.2 * known->size_m};
        trn_place near[FEW], nearest;
        int count, one, matches = 0;
        assert_ok(
            trn_terrain_find_places(shared, &earth, kind, from.x_m, from.y_m, near, FEW, &count));
        for (int i = 0; i < count; i++) {
            if (i)
                assert_true(distance_m(from, spot_of(&near[i - 1])) <
                            distance_m(from, spot_of(&near[i])));
            if (distance_m(spot_of(known), spot_of(&near[i])) > 0) continue;
            assert_same_place(known, &near[i]);
            matches++;
        }
        assert_int_equal(matches, 1);
        assert_ok(
            trn_terrain_find_places(shared, &earth, kind, from.x_m, from.y_m, &nearest, 1, &one));
        assert_int_equal(one, 1);
        assert_same_place(&near[0], &nearest);
    }
}

enum { SIDE = 96, MIDDLE = SIDE / 2 * SIDE + SIDE / 2 };

static double rise_over_surroundings_m(const view *v, int reach) {
    double ring_m = 0;
    for (int ray = 0; ray < RAYS; ray++) ring_m += height_along(v, MIDDLE, ray, reach) / RAYS;
    double top_m = -INFINITY;
    for (int near = 0; near < reach / 2; near++)
        top_m = fmax(top_m, height_along(v, MIDDLE, 0, near));
    return top_m - ring_m;
}

static double tallest_pillar_m(const view *v) {
    double tallest_m = 0;
    for (int i = 0; i < v->count; i++)
        tallest_m = fmax(tallest_m, v->at.height_m[i] - v->at.ground_m[i]);
    return tallest_m;
}

// A river narrower than a cell has a depth there, but not the biome.
static int count_wet_land(const view *v) {
    int count = 0;
    for (int i = 0; i < v->count; i++) count += is_land(v, i) && v->at.water_m[i] > 0;
    return count;
}

static void check_place(const trn_place *place) {
    view wide = view_of(&earth, window_over(place, SIDE));
    view close = view_of(&earth, window_at(spot_of(place), place->zoom, SIDE));
    switch (place->kind) {
    case TRN_PLACE_PEAK:
        assert_over(rise_over_surroundings_m(&wide, SIDE / 2 - 1), 200);
        assert_between(close.at.height_m[highest_of(&close, close.at.height_m)] - place->height_m,
                       -60, 200);
        break;
    case TRN_PLACE_VOLCANO: assert_over(rise_over_surroundings_m(&wide, SIDE / 2 - 1), 200); break;
    case TRN_PLACE_CRATER: assert_over(hollow_depth_m(&wide), 25); break;
    case TRN_PLACE_PILLARS: assert_over(tallest_pillar_m(&close), 40); break;
    case TRN_PLACE_LAKE: assert_int_equal(close.at.biome[MIDDLE], BIOME_LAKE); break;
    case TRN_PLACE_RIVER_MOUTH:
        assert_between(biome_share(&close, BIOME_SEA), 0.001, 0.99);
        assert_over(count_wet_land(&wide), 20);
        break;
    case TRN_PLACE_RIFT:
        assert_under(wide.at.uplift[MIDDLE], -0.3);
        assert_over(height_share(&wide, place->height_m + 300, INFINITY), 0.1);
        break;
    case TRN_PLACE_DUNES: assert_over(biome_share(&close, BIOME_DUNES), 0.1); break;
    default: // A scenic spot is on dry land, with something to look at.
        assert_true(close.at.water_m[MIDDLE] == 0);
        assert_over(roughness_m(&wide, SIDE / 4), 10);
    }
    free_view(&wide);
    free_view(&close);
}

static void places_are_there_in_the_tiles(void **state) {
    (void)state;
    for (trn_place_kind kind = 0; kind < TRN_PLACE_KIND_COUNT; kind++)
        for (int i = 0; i < FEW; i++) check_place(&found[kind][i]);
}

static void a_river_mouth_is_beside_the_sea_at_the_height_shown(void **state) {
    (void)state;
    only_in_edition(1);
    const struct {
        uint64_t seed;
        spot near;
    } searches[] = {{42, {15675041, 23409201}}, {1, {26e6, 22e6}}, {2, {32178928, 17453328}}};
    for (int s = 0; s < COUNT(searches); s++) {
        trn_terrain world = world_of("earth", searches[s].seed);
        trn_place mouths[FEW];
        int count;
        assert_ok(trn_terrain_find_places(shared, &world, TRN_PLACE_RIVER_MOUTH,
                                          searches[s].near.x_m, searches[s].near.y_m, mouths, FEW,
                                          &count));
        assert_int_equal(count, FEW);
        for (const trn_place *p = mouths; p < mouths + count; p++) {
            view v = view_of(&world, window_at(spot_of(p), TRN_MAX_RIVER_ZOOM, 3));
            assert_between(v.at.height_m[4] + v.at.water_m[4] - p->height_m, -0.01, 0.01);
            assert_between(biome_share(&v, BIOME_SEA), 0.1, 0.9);
            free_view(&v);
        }
    }
}

// Returns how many places both searches found.
static int compare_searches(const trn_terrain *world, trn_place_kind kind, spot a, spot b) {
    trn_place of_a[TRN_MAX_PLACES], of_b[TRN_MAX_PLACES];
    int count_a, count_b, common = 0;
    assert_ok(trn_terrain_find_places(shared, world, kind, a.x_m, a.y_m, of_a, 8, &count_a));
    assert_ok(
        trn_terrain_find_places(shared, world, kind, b.x_m, b.y_m, of_b, TRN_MAX_PLACES, &count_b));
    for (int i = 0; i < count_a; i++)
        for (int k = 0; k < count_b; k++) {
            if (distance_m(spot_of(&of_a[i]), spot_of(&of_b[k])) > of_a[i].size_m / 100) continue;
            assert_same_place(&of_a[i], &of_b[k]);
            common++;
        }
    return common;
}

static void a_place_has_one_name(void **state) {
    (void)state;
    only_in_edition(1);
    trn_terrain desert = world_of("desert", 7);
    assert_true(compare_searches(&desert, TRN_PLACE_RIVER_MOUTH, (spot){17036921, 17197355},
                                 (spot){17930959, 19948021}) > 0);
    spot peak = spot_of(&found[TRN_PLACE_PEAK][0]);
    assert_true(
        compare_searches(&earth, TRN_PLACE_PEAK, peak, (spot){peak.x_m + 6e4, peak.y_m - 6e4}) > 0);
}

static void a_search_for_what_is_absent_ends_empty(void **state) {
    (void)state;
    const trn_place_kind kinds[] = {TRN_PLACE_VOLCANO, TRN_PLACE_CRATER, TRN_PLACE_PILLARS,
                                    TRN_PLACE_LAKE,    TRN_PLACE_RIFT,   TRN_PLACE_DUNES};
    trn_terrain bare = bare_world(1);
    for (int i = 0; i < COUNT(kinds); i++) {
        trn_place place;
        int count = 1;
        assert_ok(
            trn_terrain_find_places(shared, &bare, kinds[i], 0, EQUATOR_M, &place, 1, &count));
        assert_int_equal(count, 0);
    }
}

static void no_place_lies_beyond_the_limit(void **state) {
    (void)state;
    trn_terrain world = with(world_of("earth", 1), "volcanoes.lone", 1);
    trn_place places[TRN_MAX_PLACES];
    int count;
    assert_ok(trn_terrain_find_places(shared, &world, TRN_PLACE_VOLCANO, -TRN_WORLD_LIMIT_M,
                                      TRN_WORLD_LIMIT_M - 1, places, TRN_MAX_PLACES, &count));
    assert_true(count > 0);
    for (int i = 0; i < count; i++)
        assert_true(places[i].x_m >= -TRN_WORLD_LIMIT_M && places[i].y_m < TRN_WORLD_LIMIT_M);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(places_are_well_formed),
        cmocka_unit_test(places_come_nearest_first_and_the_same_from_anywhere),
        cmocka_unit_test(places_are_there_in_the_tiles),
        cmocka_unit_test(a_river_mouth_is_beside_the_sea_at_the_height_shown),
        cmocka_unit_test(a_place_has_one_name),
        cmocka_unit_test(a_search_for_what_is_absent_ends_empty),
        cmocka_unit_test(no_place_lies_beyond_the_limit),
    };
    return cmocka_run_group_tests(tests, find_all, stop_shared);
}
