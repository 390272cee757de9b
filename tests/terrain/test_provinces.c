// Each province has the shapes that it is known by.
#include "measures.h"

enum { SIDE = 128, SURVEY_ZOOM = 3, SURVEY_SIDE = 256, SURVEY_STEP = 211 };

static const char *province_at(const trn_terrain *world, spot at) {
    const char *name;
    assert_ok(trn_terrain_province(shared, world, SURVEY_ZOOM, at.x_m, at.y_m, &name));
    return name ? name : "sea";
}

// Scattered places in one stretch of a world, which the province has and which are this high.
static void find_province(const trn_terrain *world, spot near, const char *name, float least_m,
                          spot *found, int count) {
    view v = view_of(world, window_at(near, SURVEY_ZOOM, SURVEY_SIDE));
    for (int k = 0; k < v.count && count; k++) {
        int i = k * SURVEY_STEP % v.count;
        if (v.at.height_m[i] > least_m &&
            strcmp(province_at(world, spot_in(&v.window, i)), name) == 0)
            found[--count] = spot_in(&v.window, i);
    }
    free_view(&v);
    assert_int_equal(count, 0);
}

static double slope_share(const view *v, double least, double most) {
    int within = 0, all = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, 1)) continue;
        all++, within += slope_at(v, i) >= least && slope_at(v, i) <= most;
    }
    return (double)within / all;
}

static trn_terrain ranges(double equator_c) {
    trn_terrain world = with(with(bare_world(1), "plates.colliding", 1), "climate.rain", 0.4);
    return with(with(world, "climate.equator_c", equator_c), "climate.pole_c", equator_c);
}

static void great_ranges_have_long_walls_near_the_angle_of_repose(void **state) {
    (void)state;
    trn_terrain world = ranges(35);
    spot places[4] = {0};
    find_province(&world, TROPICS, "mountains", 2500, places, COUNT(places));
    double near_repose = 0, relief_m = 0, cliffs = 0;
    for (int k = 0; k < COUNT(places); k++) {
        view v = view_of(&world, window_at(places[k], 11, SIDE));
        near_repose += slope_share(&v, 0.45, 1) / COUNT(places);
        cliffs += slope_share(&v, 1.8, INFINITY) / COUNT(places);
        relief_m += roughness_m(&v, 24) / COUNT(places);
        free_view(&v);
    }
    assert_over(near_repose, 0.45);
    assert_under(cliffs, 0.01);
    assert_over(relief_m, 300);
}

// How much the slope changes from sample to sample, over the slope. Blurred ground has next to
// none.
static double crispness(const view *v) {
    double bend = 0, slope = 0;
    for (int i = 0; i < v->count; i++) {
        if (!is_within(v, i, 1)) continue;
        const float *h = v->at.height_m + i;
        bend += fabs(h[1] + h[-1] + h[SIDE] + h[-SIDE] - 4.0 * h[0]), slope += slope_at(v, i);
    }
    return bend / trn_cell_m(v->window.zoom) / slope;
}

static void hills_are_crisp_at_every_zoom_and_follow_no_grid(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(2), "hills.share", 1);
    spot places[6] = {0};
    find_province(&world, TROPICS, "hills", 200, places, COUNT(places));
    for (int zoom = 11; zoom <= 15; zoom += 2) {
        double crisp = 0, squareness = 0, weight = 0;
        for (int k = 0; k < COUNT(places); k++) {
            view v = view_of(&world, window_at(places[k], zoom, SIDE));
            crisp += crispness(&v) / COUNT(places);
            for (int i = 0; i < v.count; i++) {
                if (!is_within(&v, i, 1)) continue;
                const float *h = v.at.height_m + i;
                double twist = (h[SIDE + 1] + h[-SIDE - 1] - h[SIDE - 1] - h[1 - SIDE]) / 2.0;
                double stretch = h[1] + h[-1] - h[SIDE] - h[-SIDE];
                squareness += cos(2 * atan2(twist, stretch)), weight++;
            }
            free_view(&v);
        }
        assert_over(crisp, 0.12);
        assert_between(squareness / weight, -0.15, 0.15);
    }
}

// How unevenly the slope is shared among bands of height: beds make some steep and others flat.
static double stepping(const view *v) {
    enum { BANDS = 1024, BAND_M = 7, LEAST_SAMPLES = 20 };
    double slopes[BANDS] = {0}, counts[BANDS] = {0}, sum = 0, pairs = 0;
    for (int i = 0; i < v->count; i++) {
        int band = (int)fmin(fmax(v->at.height_m[i], 0) / BAND_M, BANDS - 1);
        if (is_within(v, i, 1)) slopes[band] += slope_at(v, i), counts[band]++;
    }
    for (int k = 2; k < BANDS; k++)
        if (counts[k] >= LEAST_SAMPLES && counts[k - 2] >= LEAST_SAMPLES)
            sum += fabs(slopes[k] / counts[k] - slopes[k - 2] / counts[k - 2]), pairs++;
    return sum / pairs;
}

static void plateaus_are_flat_between_stepped_gorges(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(3), "plateaus.share", 0.5);
    spot places[8] = {0};
    find_province(&world, TROPICS, "plateau", 900, places, COUNT(places));
    double flat = 0, steepest = 0;
    spot rim = places[0];
    for (int k = 0; k < COUNT(places); k++) {
        view v = view_of(&world, window_at(places[k], 9, SIDE));
        flat += slope_share(&v, 0, 0.04) / COUNT(places);
        for (int i = 0; i < v.count; i++)
            if (is_within(&v, i, 1) && slope_at(&v, i) > steepest)
                steepest = slope_at(&v, i), rim = spot_in(&v.window, i);
        free_view(&v);
    }
    assert_over(flat, 0.55);
    assert_over(steepest, 0.4);
    pair p = pair_of(world, "detail.ledges", window_at(rim, 13, SIDE));
    assert_over(stepping(&p.on), 1.2 * stepping(&p.off));
    free_pair(&p);
}

static int summits_in(const view *v) {
    int summits = 0;
    for (int i = 0; i < v->count; i++) summits += is_within(v, i, 4) && prominence_m(v, i, 4) > 25;
    return summits;
}

static void limestone_stands_in_cones(void **state) {
    (void)state;
    trn_terrain world =
        with(with(with(bare_world(4), "hills.share", 1), "karst.share", 1), "climate.rain", 0.5);
    spot places[3] = {0};
    find_province(&world, TROPICS, "karst", 200, places, COUNT(places));
    int cones = 0, hilltops = 0;
    for (int k = 0; k < COUNT(places); k++) {
        pair p = pair_of(world, "karst.share", window_at(places[k], 11, SIDE));
        cones += summits_in(&p.on), hilltops += summits_in(&p.off);
        free_pair(&p);
    }
    assert_over(cones, 3 * hilltops + 30);
}

static void glaciers_are_smooth_bodies_that_streams_run_down(void **state) {
    (void)state;
    trn_terrain world = ranges(6);
    trn_place glaciers[3];
    find_places(&world, TRN_PLACE_GLACIER, glaciers, COUNT(glaciers));
    int points = 0, buried = 0;
    for (int k = 0; k < COUNT(glaciers); k++) {
        view v = view_of(&world, window_at(spot_of(&glaciers[k]), 15, 16));
        assert_over(biome_share(&v, BIOME_ICE), 0.5);
        assert_true(mean_of(&v, v.at.water_m) == 0);
        assert_over(slope_share(&v, 0, 0.5), 0.8);
        free_view(&v);
        const course *c = trace(&world, 12, spot_of(&glaciers[k]), 200);
        for (const trn_river_point *p = c->points; p < c->points + c->count; p += 4, points++) {
            v = view_of(&world, window_at((spot){p->x_m, p->y_m}, 12, 1));
            buried += v.at.height_m[0] > p->height_m + 10;
            free_view(&v);
        }
    }
    assert_under((double)buried / points, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(great_ranges_have_long_walls_near_the_angle_of_repose),
        cmocka_unit_test(hills_are_crisp_at_every_zoom_and_follow_no_grid),
        cmocka_unit_test(plateaus_are_flat_between_stepped_gorges),
        cmocka_unit_test(limestone_stands_in_cones),
        cmocka_unit_test(glaciers_are_smooth_bodies_that_streams_run_down),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
