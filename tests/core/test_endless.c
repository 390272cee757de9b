// The world never repeats, and is as detailed at its limit as at the origin.
#include "support.h"

// The mean size of the second difference along rows and columns: what lost precision would change.
static double curvature_m(const trn_terrain *world, spot at, int zoom) {
    enum { SIDE = 64 };
    view v = view_of(world, window_at(at, zoom, SIDE));
    const float *h = v.at.height_m;
    double sum = 0;
    int repeats = 0;
    for (int y = 1; y < SIDE - 1; y++)
        for (int i = y * SIDE + 1; i < (y + 1) * SIDE - 1; i++) {
            sum += fabsf(h[i - 1] - 2 * h[i] + h[i + 1]);
            sum += fabsf(h[i - SIDE] - 2 * h[i] + h[i + SIDE]);
            repeats += h[i] == h[i - 1] || h[i] == h[i - SIDE];
        }
    free_view(&v);
    assert_true(repeats < SIDE * SIDE / 4);
    return sum / (SIDE * SIDE);
}

// The geometric mean over a few places inland, as single places differ tenfold.
static void measure_detail(const trn_terrain *world, spot near, const int *zooms, double *detail) {
    enum { PLACES = 4, ZOOMS = 3 };
    for (int z = 0; z < ZOOMS; z++) detail[z] = 1;
    for (int i = 0; i < PLACES; i++) {
        spot at = find_inland(world, (spot){near.x_m - copysign(i * 0x1p25, near.x_m), near.y_m});
        for (int z = 0; z < ZOOMS; z++)
            detail[z] *= pow(curvature_m(world, at, zooms[z]), 1.0 / PLACES);
    }
}

static void the_limit_is_as_detailed_as_the_origin(void **state) {
    (void)state;
    const int zooms[] = {8, 15, TRN_MAX_ZOOM};
    const double edge_m = TRN_WORLD_LIMIT_M - 0x1p24;
    trn_terrain world = with(world_of("earth", 1), "hills.share", 1);
    double home[COUNT(zooms)], far[COUNT(zooms)];
    measure_detail(&world, (spot){0x1p24, 0x1p24}, zooms, home);
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        spot corner = {quadrant & 1 ? -edge_m : edge_m, quadrant & 2 ? -edge_m : edge_m};
        measure_detail(&world, corner, zooms, far);
        for (int z = 0; z < COUNT(zooms); z++) assert_between(far[z] / home[z], 0.15, 7);
    }
}

// Of the second differences, which leave out the slopes and bands that any two places may share.
static double correlation(const view *a, const view *b) {
    double ab = 0, aa = 0, bb = 0;
    for (int i = 1; i < a->count - 1; i++) {
        if ((i + 1) % a->window.width < 2) continue;
        double u = a->at.height_m[i - 1] - 2.0 * a->at.height_m[i] + a->at.height_m[i + 1];
        double v = b->at.height_m[i - 1] - 2.0 * b->at.height_m[i] + b->at.height_m[i + 1];
        ab += u * v, aa += u * u, bb += v * v;
    }
    return ab / sqrt(aa * bb);
}

static void nothing_repeats_at_a_power_of_two(void **state) {
    (void)state;
    const int zooms[] = {0, 10, 18}, powers[] = {16, 24, 31, 32, 33, 34, 40, 48};
    trn_terrain world = with(world_of("earth", 1), "continents.land_share", 0.95);
    for (int z = 0; z < COUNT(zooms); z++) {
        view home = view_of(&world, window_at((spot){-0x1p24, -0x1p24}, zooms[z], 96));
        double most = 0;
        for (int i = 0; i < 2 * COUNT(powers); i++) {
            if (powers[i / 2] > 31 + zooms[z]) continue;
            trn_window w = home.window;
            *(i % 2 ? &w.x : &w.y) += (int64_t)1 << powers[i / 2];
            view away = view_of(&world, w);
            most = fmax(most, correlation(&home, &away));
            free_view(&away);
        }
        free_view(&home);
        assert_under(most, 0.6);
    }
}

static void every_bit_of_the_seed_counts(void **state) {
    (void)state;
    trn_terrain world = world_of("earth", 0);
    view first = view_of(&world, window_at((spot){0, 0}, 0, 64));
    double most = 0;
    for (int bit = 0; bit < 64; bit++) {
        world.seed = (uint64_t)1 << bit;
        view other = view_of(&world, first.window);
        most = fmax(most, correlation(&first, &other));
        free_view(&other);
    }
    free_view(&first);
    assert_under(most, 0.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_limit_is_as_detailed_as_the_origin),
        cmocka_unit_test(nothing_repeats_at_a_power_of_two),
        cmocka_unit_test(every_bit_of_the_seed_counts),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
