// Whole planets: their land and sea, their rifts and arcs, and where a visitor starts.
#include <stdlib.h>

#include "measures.h"

static trn_window planet_at(int zoom) {
    return (trn_window){.zoom = zoom, .width = TRN_TILE_CELLS, .height = TRN_TILE_CELLS};
}

static void land_and_sea_have_the_shares_of_earth(void **state) {
    (void)state;
    enum { PLANETS = 3 };
    double land = 0, abyss = 0, lowland = 0, highland = 0;
    for (int seed = 1; seed <= PLANETS; seed++) {
        trn_terrain earth = world_of("earth", seed);
        view v = view_of(&earth, planet_at(0));
        land += 1 - biome_share(&v, BIOME_SEA);
        abyss += height_share(&v, -7000, -2500);
        lowland += height_share(&v, 0, 1000);
        highland += height_share(&v, 2000, INFINITY);
        free_view(&v);
    }
    assert_between(land / PLANETS, 0.17, 0.45);
    assert_between(abyss / PLANETS, 0.3, 0.75);
    assert_between(lowland / land, 0.45, 0.92);
    assert_between(highland / land, 0.01, 0.3);
}

static int larger_first(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

// The cells of each landmass, largest first and ending with 0. The caller frees them.
static int *landmasses(const view *v) {
    int *sizes = calloc((size_t)v->count + 1, sizeof *sizes),
        *queue = calloc((size_t)v->count, sizeof *queue);
    bool *is_seen = calloc((size_t)v->count, sizeof *is_seen);
    int count = 0, width = v->window.width;
    for (int first = 0; first < v->count; first++) {
        if (is_seen[first] || !is_land(v, first)) continue;
        int listed = 1;
        is_seen[queue[0] = first] = true;
        for (int done = 0; done < listed; done++) {
            int i = queue[done], x = i % width;
            const int around[] = {x ? i - 1 : i, x + 1 < width ? i + 1 : i, i - width, i + width};
            for (const int *k = around; k < around + COUNT(around); k++)
                if (*k >= 0 && *k < v->count && !is_seen[*k] && is_land(v, *k))
                    is_seen[queue[listed++] = *k] = true;
        }
        sizes[count++] = listed;
    }
    qsort(sizes, (size_t)count, sizeof *sizes, larger_first);
    free(queue);
    free(is_seen);
    return sizes;
}

// Earth's largest landmass has 85 million square kilometres, and its fifth 2 million.
static void continents_differ_in_size(void **state) {
    (void)state;
    enum { PLANETS = 6 };
    const double million_km2 = 1e12 / (trn_cell_m(0) * trn_cell_m(0));
    double largest = 0, fifth = 0;
    for (int seed = 1; seed <= PLANETS; seed++) {
        trn_terrain earth = world_of("earth", seed);
        view v = view_of(&earth, planet_at(0));
        int *sizes = landmasses(&v);
        largest += sizes[0] / million_km2 / PLANETS;
        fifth += sizes[4] / million_km2 / PLANETS;
        free(sizes);
        free_view(&v);
    }
    assert_between(largest, 80, 220);
    assert_between(fifth, 2, largest / 5);
}

// The mean step between samples, in a square of a view.
static double mean_step_m(const view *v, int left, int top, int side) {
    double sum_m = 0;
    for (int y = top; y < top + side; y++)
        for (int x = left; x < left + side; x++) {
            const float *at = v->at.ground_m + y * v->window.width + x;
            sum_m += fabsf(at[1] - at[0]) + fabsf(at[v->window.width] - at[0]);
        }
    return sum_m / (2 * side * side);
}

// Often one part of a square 25 km wide is many times as rough as another.
static void uplands_stand_beside_flat_basins(void **state) {
    (void)state;
    enum { PART = 8, PARTS = 3, SQUARE = PART * PARTS, SQUARES = 8, PLANETS = 3, STRIDE = 1531 };
    int rough = 0, mixed = 0;
    for (int seed = 1; seed <= PLANETS; seed++) {
        trn_terrain earth = world_of("earth", seed);
        view planet = view_of(&earth, planet_at(0));
        for (int i = planet.count / 4; i < planet.count * 3 / 4; i += STRIDE) {
            if (planet.at.height_m[i] < 300) continue;
            view v =
                view_of(&earth, window_at(spot_in(&planet.window, i), 7, SQUARE * SQUARES + 1));
            for (int square = 0; square < SQUARES * SQUARES; square++) {
                double least_m = INFINITY, most_m = 0;
                for (int k = 0; k < PARTS * PARTS; k++) {
                    double step_m = mean_step_m(&v, square % SQUARES * SQUARE + k % PARTS * PART,
                                                square / SQUARES * SQUARE + k / PARTS * PART, PART);
                    least_m = fmin(least_m, step_m), most_m = fmax(most_m, step_m);
                }
                rough += most_m > 15;
                mixed += most_m > 15 && most_m > 5 * least_m;
            }
            free_view(&v);
        }
        free_view(&planet);
    }
    assert_over(rough, 100);
    assert_over((double)mixed / rough, 0.2);
}

static void rifts_hold_lakes(void **state) {
    (void)state;
    trn_terrain earth = world_of("earth", 1);
    trn_place rifts[6];
    find_places(&earth, TRN_PLACE_RIFT, rifts, COUNT(rifts));
    double floor[2] = {0}, lake[2] = {0};
    for (int r = 0; r < COUNT(rifts); r++) {
        view v = view_of(&earth, window_at(spot_of(&rifts[r]), 4, 96));
        for (int i = 0; i < v.count; i++) {
            bool is_rift = v.at.uplift[i] < -0.4f;
            floor[is_rift] += is_land(&v, i);
            lake[is_rift] += v.at.biome[i] == BIOME_LAKE;
        }
        free_view(&v);
    }
    assert_over(lake[true] / floor[true], 0.05);
    assert_over(lake[true] / floor[true], 2 * lake[false] / floor[false]);
}

// With no continents and no lone peaks, only the plates can raise land.
static void arcs_rise_above_the_sea(void **state) {
    (void)state;
    trn_terrain ocean = with(world_of("earth", 1), "continents.land_share", 0.02);
    ocean = with(with(ocean, "volcanoes.lone", 0), "mountains.lone", 0);
    trn_terrain calm = with(ocean, "plates.colliding", 0);
    trn_window window = planet_at(1);
    window.width *= 2, window.y = TRN_TILE_CELLS / 2;
    view with_arcs = view_of(&ocean, window), without = view_of(&calm, window);
    int risen = 0;
    for (int i = 0; i < without.count; i++)
        risen += is_land(&with_arcs, i) && without.at.height_m[i] < -2000;
    assert_over(risen, 20);
    free_view(&with_arcs);
    free_view(&without);
}

// Of neighbouring samples, the share that a coast parts. Even speckle has a half.
static double coast_share(const view *v) {
    int parted = 0;
    for (int i = 1; i < v->count; i++) parted += is_land(v, i) != is_land(v, i - 1);
    return (double)parted / v->count;
}

// Keeps the next, smaller window from being all sea or all land.
static spot coast_near(const view *v, spot at) {
    spot nearest = spot_in(&v->window, 0);
    for (int i = 1; i < v->count; i++)
        if (is_land(v, i) != is_land(v, i - 1) &&
            distance_m(spot_in(&v->window, i), at) < distance_m(nearest, at))
            nearest = spot_in(&v->window, i);
    return nearest;
}

static void shrunken_worlds_are_not_speckle(void **state) {
    (void)state;
    for (int r = 0; r < recipe_count(); r++) {
        trn_terrain terrain = world_of(recipe_name(r), 1);
        spot at = TROPICS;
        for (int zoom = 0; zoom <= top_zoom(&terrain) && top_zoom(&terrain) > 1; zoom++) {
            view v = view_of(&terrain, window_at(at, zoom, 96));
            double sea = biome_share(&v, BIOME_SEA), speckle = 2 * sea * (1 - sea);
            assert_between(sea, 0.02, 0.98);
            at = coast_near(&v, at);
            assert_under(coast_share(&v) / speckle, 0.6);
            free_view(&v);
        }
    }
}

// How much faster the moisture changes from north to south than from west to east.
static double striping(const view *v) {
    enum { STEP = 8 };
    const float *wet = v->at.moisture;
    int width = v->window.width;
    double south = 0, east = 0;
    for (int i = 0; i < v->count - STEP * width; i++) {
        if (i % width >= width - STEP) continue;
        south += fabsf(wet[i + STEP * width] - wet[i]);
        east += fabsf(wet[i + STEP] - wet[i]);
    }
    return south / east;
}

// These zooms show it among at least fifteen other planets.
static void a_shrunken_first_planet_is_like_what_lies_around_it(void **state) {
    (void)state;
    for (int r = 0; r < recipe_count(); r++) {
        trn_terrain terrain = world_of(recipe_name(r), 2);
        int shrink = top_zoom(&terrain);
        const double middle_m = TRN_TILE_CELLS * trn_cell_m(shrink) / 2;
        for (int zoom = 0; zoom <= shrink - 2; zoom++) {
            view v = view_of(&terrain, window_at((spot){middle_m, middle_m}, zoom, TRN_TILE_CELLS));
            double sea = biome_share(&v, BIOME_SEA);
            assert_between(sea, 0.2, 0.95);
            assert_under(coast_share(&v) / (2 * sea * (1 - sea)), 0.25);
            assert_under(striping(&v), 1.4);
            assert_over(height_share(&v, 150, INFINITY), 0.02 * (1 - sea));
            free_view(&v);
        }
    }
}

static void the_start_is_dry_and_typical(void **state) {
    (void)state;
    const double root_m = TRN_TILE_CELLS * trn_cell_m(0);
    for (int r = 0; r < recipe_count(); r++) {
        bool is_desert = strcmp(recipe_name(r), "desert") == 0;
        if (THINNING > 5 && !is_desert && r % 3) continue;
        trn_terrain terrain = world_of(recipe_name(r), 1);
        trn_place start;
        assert_ok(trn_terrain_start(shared, &terrain, &start));
        assert_true(start.kind == TRN_PLACE_SCENIC && *start.name);
        assert_between(start.x_m, 0, root_m);
        assert_between(start.y_m, 0, root_m);
        trn_point p;
        assert_ok(trn_terrain_sample(shared, &terrain, 13, start.x_m, start.y_m, &p));
        assert_true(p.water_m == 0 && p.biome != BIOME_ICE);
        view v = view_of(&terrain, window_at(spot_of(&start), start.zoom, 64));
        assert_under(biome_share(&v, BIOME_SEA), 0.9);
        if (is_desert) assert_under(mean_of(&v, v.at.moisture), 0.25);
        if (strcmp(recipe_name(r), "karst") == 0) assert_over(mean_of(&v, v.at.moisture), 0.4);
        free_view(&v);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(land_and_sea_have_the_shares_of_earth),
        cmocka_unit_test(continents_differ_in_size),
        cmocka_unit_test(uplands_stand_beside_flat_basins),
        cmocka_unit_test(rifts_hold_lakes),
        cmocka_unit_test(arcs_rise_above_the_sea),
        cmocka_unit_test(shrunken_worlds_are_not_speckle),
        cmocka_unit_test(a_shrunken_first_planet_is_like_what_lies_around_it),
        cmocka_unit_test(the_start_is_dry_and_typical),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
