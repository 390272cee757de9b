// The water that a visitor sees, whose surface is height + depth, in every recipe: rivers arrive,
// meet the sea at its level and never climb, and no still water stands over dry ground.
#include "measures.h"

enum { MAX_WORLDS = 8, STARTS = 3, METRE_CELLS = 17 };
static const double STEP_M = 2;  // the most that water may stand over its neighbour, a metre away
static const double CLIMB_M = 3; // the most that a drawn river may seem to rise, at 8 m cells

typedef struct country {
    const char *recipe;
    trn_terrain terrain;
    spot starts[STARTS], ends[STARTS];
    trn_river_end how[STARTS];
    trn_place lake, dunes; // of size 0 if there are none near
} country;

static country countries[MAX_WORLDS];
static int country_count;

// Faults are listed with where they are, and counted, so that one run shows them all.
static int is_fault(const country *c, spot at, const char *what, double size, double limit) {
    if (size <= limit) return 0;
    print_error("%s/%d at %.0f,%.0f: %s %.2f m\n", c->recipe, (int)c->terrain.seed, at.x_m, at.y_m,
                what, size);
    return 1;
}

static float surface_m(const view *v, int i) { return v->at.ground_m[i] + v->at.water_m[i]; }

// Each zoom takes over shortly before the end that the one above found.
static spot follow_to_the_end(const trn_terrain *terrain, spot at, trn_river_end *how) {
    enum { CELLS_BACK = 6, MOST_LEGS = 8 };
    for (int zoom = top_zoom(terrain) + 4;; zoom += 3) {
        if (zoom > TRN_MAX_RIVER_ZOOM) zoom = TRN_MAX_RIVER_ZOOM;
        const course *c = trace(terrain, zoom, at, TRN_MAX_RIVER_POINTS);
        for (int leg = 0; c->end == TRN_RIVER_MORE && leg < MOST_LEGS; leg++)
            c = trace(terrain, zoom, spot_along(c, 1), TRN_MAX_RIVER_POINTS);
        *how = c->end;
        if (zoom == TRN_MAX_RIVER_ZOOM) return spot_along(c, 1);
        const trn_river_point *p = &c->points[c->count > CELLS_BACK ? c->count - CELLS_BACK : 0];
        at = (spot){p->x_m, p->y_m};
    }
}

static trn_place place_near(const trn_terrain *terrain, trn_place_kind kind, spot at) {
    trn_place place = {0};
    int count;
    assert_ok(trn_terrain_find_places(shared, terrain, kind, at.x_m, at.y_m, &place, 1, &count));
    return count ? place : (trn_place){0};
}

static int explore(void **state) {
    if (start_shared(state)) return 1;
    uint64_t dice = 1;
    for (int r = 0; r < recipe_count() && r < MAX_WORLDS; r++) {
        country *c = &countries[country_count];
        *c = (country){.recipe = recipe_name(r), .terrain = world_of(recipe_name(r), 1 + r)};
        bool is_desert = strcmp(c->recipe, "desert") == 0;
        if (THINNING > 5 && !is_desert && r % 2) continue;
        country_count++;
        spot inland = find_inland(&c->terrain, TROPICS);
        view land = view_of(&c->terrain, window_at(inland, top_zoom(&c->terrain) + 3, 48));
        for (int n = 0; n < STARTS; n++) {
            int i = roll_between(&dice, 0, land.count - 1);
            for (int tries = 0; tries < 1000 && !is_land(&land, i); tries++)
                i = roll_between(&dice, 0, land.count - 1);
            c->starts[n] = spot_in(&land.window, i);
            c->ends[n] = follow_to_the_end(&c->terrain, c->starts[n], &c->how[n]);
        }
        free_view(&land);
        if (is_desert)
            c->dunes = find_place(&c->terrain, TRN_PLACE_DUNES);
        else
            c->lake = place_near(&c->terrain, TRN_PLACE_LAKE, inland);
    }
    return 0;
}

static void rivers_arrive(void **state) {
    (void)state;
    int faults = 0, at_sea = 0;
    for (const country *c = countries; c < countries + country_count; c++)
        for (int n = 0; n < STARTS; n++) {
            assert_int_not_equal(c->how[n], TRN_RIVER_MORE);
            view v = view_of(&c->terrain, window_at(c->ends[n], TRN_MAX_RIVER_ZOOM, 9));
            trn_point end;
            assert_ok(
                trn_terrain_sample(shared, &c->terrain, 14, c->ends[n].x_m, c->ends[n].y_m, &end));
            at_sea += c->how[n] == TRN_RIVER_SEA && biome_share(&v, BIOME_SEA) > 0;
            if (c->how[n] != TRN_RIVER_SEA && end.biome == BIOME_RIVER)
                faults += is_fault(c, c->ends[n], "a river ends on land, with a depth of",
                                   end.water_m, 1);
            free_view(&v);
        }
    assert_int_equal(faults, 0);
    assert_over((double)at_sea / (STARTS * country_count), 0.5);
}

// Moves, zoom by zoom, to the nearest edge of a biome. False if there is none.
static bool find_edge(const trn_terrain *terrain, spot *at, int biome, int zoom) {
    enum { SIDE = 96 };
    for (;; zoom += 3) {
        if (zoom > METRE_CELLS - 1) zoom = METRE_CELLS - 1;
        view v = view_of(terrain, window_at(*at, zoom, SIDE));
        spot middle = *at;
        double least_m = INFINITY;
        for (int i = 0; i < v.count; i++) {
            if (!is_within(&v, i, 1)) continue;
            bool is_in = v.at.biome[i] == biome;
            if (is_in == (v.at.biome[i + 1] == biome) && is_in == (v.at.biome[i + SIDE] == biome))
                continue;
            double off_m = distance_m(spot_in(&v.window, i), middle);
            if (off_m < least_m) least_m = off_m, *at = spot_in(&v.window, i);
        }
        free_view(&v);
        if (isinf(least_m) || zoom == METRE_CELLS - 1) return !isinf(least_m);
    }
}

static bool is_wide_river(const view *v, int i) {
    enum { REACH = 4 };
    int cells = 0;
    for (int dy = -REACH; dy <= REACH; dy++)
        for (int dx = -REACH; dx <= REACH; dx++)
            cells += v->at.biome[i + dy * v->window.width + dx] == BIOME_RIVER;
    return cells >= REACH * (2 * REACH + 1);
}

static int count_steps(const country *c, spot at) {
    enum { SIDE = 192 };
    const int beside[] = {1, -1, SIDE, -SIDE};
    view v = view_of(&c->terrain, window_at(at, METRE_CELLS, SIDE));
    double fall_m = 0, wall_m = 0;
    for (int i = 0; i < v.count; i++)
        for (int k = 0; k < COUNT(beside) && is_within(&v, i, 4); k++) {
            int other = i + beside[k], biome = v.at.biome[i];
            double step_m = surface_m(&v, i) - surface_m(&v, other);
            if ((biome == BIOME_SEA || biome == BIOME_LAKE) && v.at.water_m[other] == 0)
                wall_m = fmax(wall_m, step_m);
            if (biome == BIOME_RIVER && !is_land(&v, other) && is_wide_river(&v, i))
                fall_m = fmax(fall_m, step_m);
        }
    free_view(&v);
    return is_fault(c, at, "a river falls into the sea by", fall_m, STEP_M) +
           is_fault(c, at, "water stands over dry ground by", wall_m, STEP_M);
}

static void shores_and_mouths_have_no_walls_of_water(void **state) {
    (void)state;
    int faults = 0, mouths = 0, lakes = 0;
    for (const country *c = countries; c < countries + country_count; c++) {
        for (int n = 0; n < STARTS; n++) {
            spot at = c->ends[n];
            if (c->how[n] == TRN_RIVER_SEA && find_edge(&c->terrain, &at, BIOME_SEA, 13))
                mouths++, faults += count_steps(c, at);
        }
        spot at = spot_of(&c->lake);
        if (c->lake.size_m > 0 &&
            find_edge(&c->terrain, &at, BIOME_LAKE, zoom_to_fit(c->lake.size_m, 96)))
            lakes++, faults += count_steps(c, at);
    }
    assert_int_equal(faults, 0);
    assert_over(mouths, country_count);
    assert_over(lakes, 1);
}

// In a small, steep world a stream often passes just below a lake.
static void mountain_lakes_keep_their_sills(void **state) {
    (void)state;
    enum { LAKES = 6 };
    country c = {.terrain = world_of("compact", 2)};
    trn_place lakes[LAKES];
    int faults = 0;
    find_places(&c.terrain, TRN_PLACE_LAKE, lakes, LAKES);
    for (int i = 0; i < LAKES; i++) {
        spot at = spot_of(&lakes[i]);
        faults += count_steps(&c, at);
        if (find_edge(&c.terrain, &at, BIOME_LAKE, zoom_to_fit(lakes[i].size_m, 96)))
            faults += count_steps(&c, at);
    }
    assert_int_equal(faults, 0);
}

// The lowest drawn water within 36 m, and its bed; infinite if there is none.
static void find_stream(const trn_terrain *terrain, spot at, int zoom, float *level_m,
                        float *bed_m) {
    view v = view_of(terrain, window_at(at, zoom, 9 << (zoom - 14)));
    *level_m = *bed_m = INFINITY;
    for (int i = 0; i < v.count; i++) {
        if (v.at.water_m[i] == 0) continue;
        *level_m = fminf(*level_m, surface_m(&v, i));
        *bed_m = fminf(*bed_m, v.at.ground_m[i]);
    }
    free_view(&v);
}

static int by_value(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

// Adds how many wet points were read to `wet`.
static int count_climbs(const country *c, spot from, int *wet) {
    enum { POINTS = 200, SMOOTHED = 9, COMPARED_EVERY = 16 };
    const double bed_m = 10;
    const course *run = trace(&c->terrain, TRN_MAX_RIVER_ZOOM, from, POINTS);
    float levels_m[POINTS];
    int count = 0, faults = 0;
    for (int i = 0; i < run->count; i++) {
        spot at = {run->points[i].x_m, run->points[i].y_m};
        float coarse_m, fine_m, level_m;
        find_stream(&c->terrain, at, 14, &levels_m[count], &coarse_m);
        if (isinf(coarse_m) || count++ % COMPARED_EVERY) continue;
        find_stream(&c->terrain, at, METRE_CELLS, &level_m, &fine_m);
        if (!isinf(fine_m))
            faults += is_fault(c, at, "a bed moves from zoom 14 to 17 by", fabsf(fine_m - coarse_m),
                               bed_m);
    }
    // Medians, as passing other water is no climb.
    double lowest_m = INFINITY, climb_m = 0;
    for (int i = 0; i + SMOOTHED <= count; i++) {
        float near_m[SMOOTHED];
        qsort(memcpy(near_m, levels_m + i, sizeof near_m), SMOOTHED, sizeof *near_m, by_value);
        lowest_m = fmin(lowest_m, near_m[SMOOTHED / 2]);
        climb_m = fmax(climb_m, near_m[SMOOTHED / 2] - lowest_m);
    }
    *wet += count;
    return faults + is_fault(c, from, "the stream from here climbs", climb_m, CLIMB_M);
}

static void streams_never_climb_and_keep_their_beds(void **state) {
    (void)state;
    int faults = 0, wet = 0;
    for (const country *c = countries; c < countries + country_count; c++) {
        for (int n = 0; n < STARTS; n++) faults += count_climbs(c, c->starts[n], &wet);
        if (c->dunes.size_m > 0) faults += count_climbs(c, spot_of(&c->dunes), &wet);
    }
    assert_int_equal(faults, 0);
    assert_over(wet, 50 * country_count);
}

// A course never rises, so the water that is drawn along it is read instead.
static void no_lake_lies_under_its_outlet(void **state) {
    (void)state;
    int faults = 0, outlets = 0;
    for (const country *c = countries; c < countries + country_count; c++) {
        if (c->lake.size_m == 0) continue;
        int zoom = c->lake.zoom < TRN_MAX_RIVER_ZOOM ? c->lake.zoom : TRN_MAX_RIVER_ZOOM;
        const course *run = trace(&c->terrain, zoom, spot_of(&c->lake), 600);
        for (int i = 0; i < run->count; i++) {
            spot at = {run->points[i].x_m, run->points[i].y_m};
            view v = view_of(&c->terrain, window_at(at, zoom, 5));
            double lowest_m = INFINITY;
            for (int k = 0; k < v.count; k++)
                if (v.at.water_m[k] > 0) lowest_m = fmin(lowest_m, surface_m(&v, k));
            bool has_left = biome_share(&v, BIOME_LAKE) == 0 && !isinf(lowest_m);
            free_view(&v);
            if (!has_left) continue;
            outlets++;
            faults += is_fault(c, at, "an outlet lies over its lake by",
                               lowest_m - c->lake.height_m, CLIMB_M);
            break;
        }
    }
    assert_int_equal(faults, 0);
    assert_over(outlets, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rivers_arrive),
        cmocka_unit_test(shores_and_mouths_have_no_walls_of_water),
        cmocka_unit_test(mountain_lakes_keep_their_sills),
        cmocka_unit_test(streams_never_climb_and_keep_their_beds),
        cmocka_unit_test(no_lake_lies_under_its_outlet),
    };
    return cmocka_run_group_tests(tests, explore, stop_shared);
}
