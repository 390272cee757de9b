// The ground at walking scale: soil is smooth, rock and dunes keep their edges, and zooms agree.
#include "measures.h"

enum { SIDE = 128, PLACES = 4 };
static trn_terrain earth, desert;
static spot crags[PLACES], sands[PLACES];

static int find_spots(void **state) {
    if (start_shared(state)) return 1;
    earth = world_of("earth", 2), desert = world_of("desert", 2);
    trn_place peaks[PLACES], dunes[PLACES];
    find_places(&earth, TRN_PLACE_PEAK, peaks, PLACES);
    find_places(&desert, TRN_PLACE_DUNES, dunes, PLACES);
    for (int k = 0; k < PLACES; k++) {
        // Ice may smooth a summit, so take the steepest ground near it.
        view v = view_of(&earth, window_at(spot_of(&peaks[k]), 11, SIDE));
        int steepest = SIDE + 1;
        for (int i = 0; i < v.count; i++)
            if (is_within(&v, i, 1) && slope_at(&v, i) > slope_at(&v, steepest)) steepest = i;
        crags[k] = spot_in(&v.window, steepest), sands[k] = spot_of(&dunes[k]);
        free_view(&v);
    }
    return 0;
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// The change of slope from one cell to the next.
static double break_at(const view *v, int i) {
    const float *at = v->at.ground_m + i;
    int width = v->window.width;
    return hypot((double)at[-1] + at[1] - 2.0 * at[0],
                 (double)at[-width] + at[width] - 2.0 * at[0]) /
           trn_cell_m(v->window.zoom);
}

// The value that `share` of the cells stay under, over a window at each spot.
static double quantile(const trn_terrain *world, const spot *spots, int zoom,
                       double (*measure)(const view *, int), double share) {
    static double values[PLACES * SIDE * SIDE];
    int count = 0;
    for (int k = 0; k < PLACES; k++) {
        view v = view_of(world, window_at(spots[k], zoom, SIDE));
        for (int i = 0; i < v.count; i++)
            if (is_within(&v, i, 1)) values[count++] = measure(&v, i);
        free_view(&v);
    }
    qsort(values, (size_t)count, sizeof *values, by_value);
    return values[(int)(share * (count - 1))];
}

// Interpolation alone would halve them with every zoom.
static void breaks_of_slope_in_rock_stay_sharp(void **state) {
    (void)state;
    double coarse = quantile(&earth, crags, 17, break_at, 0.99);
    assert_over(coarse, 0.5);
    assert_over(quantile(&earth, crags, 20, break_at, 0.99) / coarse, 0.7);
}

static void soil_is_smooth_underfoot(void **state) {
    (void)state;
    trn_terrain plain = bare_world(3);
    spot inland = find_inland(&plain, TROPICS), spots[PLACES];
    for (int k = 0; k < PLACES; k++) spots[k] = (spot){inland.x_m + 700 * k, inland.y_m};
    assert_between(quantile(&plain, spots, 19, break_at, 0.5), 1e-5, 0.01);
}

// A pattern along the grid's axes or diagonals would show as a fourfold bias in the bends.
static void smooth_ground_has_no_grid_directions(void **state) {
    (void)state;
    trn_terrain smooth = with(with(earth, "detail.roughness", 0), "detail.ledges", 0);
    double bias = 0, count = 0;
    for (int k = 0; k < PLACES; k++) {
        view v = view_of(&smooth, window_at(crags[k], 17, 2 * SIDE));
        for (int i = 0, w = 2 * SIDE; i < v.count; i++) {
            if (!is_within(&v, i, 1)) continue;
            const float *h = v.at.ground_m + i;
            double straight = (double)h[-1] + h[1] - h[-w] - h[w],
                   skew = ((double)h[w + 1] + h[-w - 1] - h[w - 1] - h[1 - w]) / 2;
            bias += cos(2 * atan2(skew, straight)), count++;
        }
        free_view(&v);
    }
    assert_between(bias / count, -0.15, 0.15);
}

static void assert_children_agree(const trn_terrain *world, spot at, int zoom) {
    trn_window w = window_at(at, zoom, SIDE / 2);
    view parent = view_of(world, w);
    view children = view_of(world, (trn_window){zoom + 1, 2 * w.x, 2 * w.y, SIDE, SIDE, w.grid});
    double squares_m2 = 0;
    for (int i = 0; i < parent.count; i++) {
        int first = i / w.width * 2 * SIDE + i % w.width * 2;
        const float *h = children.at.ground_m + first;
        squares_m2 +=
            pow(((double)h[0] + h[1] + h[SIDE] + h[SIDE + 1]) / 4 - parent.at.ground_m[i], 2);
    }
    assert_under(sqrt(squares_m2 / parent.count) / trn_cell_m(zoom), 0.6);
    free_view(&parent);
    free_view(&children);
}

static void each_zoom_is_the_mean_of_the_next(void **state) {
    (void)state;
    for (int zoom = 16; zoom < TRN_MAX_ZOOM; zoom++)
        for (int k = 0; k < PLACES; k++) {
            assert_children_agree(&earth, crags[k], zoom);
            assert_children_agree(&desert, sands[k], zoom);
        }
}

static void windows_agree_on_rock_and_sand(void **state) {
    (void)state;
    uint64_t dice = 1;
    for (int zoom = 10; zoom <= TRN_MAX_ZOOM; zoom++)
        for (int k = 0; k < 2 * PLACES; k++) {
            const trn_terrain *world = k % 2 ? &desert : &earth;
            trn_window whole = window_at((k % 2 ? sands : crags)[k / 2], zoom, SIDE), part = whole;
            part.x += roll_between(&dice, 1, SIDE / 2), part.y += roll_between(&dice, 1, SIDE / 2);
            part.width = roll_between(&dice, 1, SIDE / 2);
            part.height = roll_between(&dice, 1, SIDE / 2);
            view a = view_of(world, whole), b = view_of(world, part);
            assert_views_agree(&a, &b);
            free_view(&a);
            free_view(&b);
        }
}

static void dunes_have_flat_floors_and_slip_faces(void **state) {
    (void)state;
    const double repose = 0.62;
    assert_under(quantile(&desert, sands, 12, slope_at, 0.15), 0.03);
    assert_between(quantile(&desert, sands, 14, slope_at, 0.995) / repose, 0.7, 1.35);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(breaks_of_slope_in_rock_stay_sharp),
        cmocka_unit_test(soil_is_smooth_underfoot),
        cmocka_unit_test(smooth_ground_has_no_grid_directions),
        cmocka_unit_test(each_zoom_is_the_mean_of_the_next),
        cmocka_unit_test(windows_agree_on_rock_and_sand),
        cmocka_unit_test(dunes_have_flat_floors_and_slip_faces),
    };
    return cmocka_run_group_tests(tests, find_spots, stop_shared);
}
