// Each stroke does what it is named: on open ocean, on a guide, and on the seed's own land.
#include "maps.h"

typedef struct site {
    trn_terrain terrain;
    spot at;
    int radius_m;
} site;

enum { SIDE = 96, RINGS = 8 }; // the view is four radii wide, and each ring a quarter of one

typedef struct rings {
    double mean_m[RINGS], sea[RINGS], lake[RINGS], slope[RINGS];
} rings;

static rings measure(const site *s, const char *kind) {
    trn_sketch sketch =
        sketch_of("%s_%d_%.0f_%.0f", kind ? kind : "land", s->radius_m, s->at.x_m, s->at.y_m);
    trn_terrain terrain = s->terrain;
    terrain.sketch = kind ? &sketch : NULL;
    int zoom = (int)log2(trn_cell_m(0) * SIDE / (4.0 * s->radius_m));
    view v = look(&terrain, window_at(s->at, zoom, SIDE));
    rings r = {0};
    int counts[RINGS] = {0};
    for (int i = 1; i < v.count; i++) {
        int ring = (int)(4 * distance_m(s->at, spot_in(&v.window, i)) / s->radius_m);
        if (ring >= RINGS) continue;
        counts[ring]++;
        r.mean_m[ring] += v.at.ground_m[i];
        r.sea[ring] += v.at.biome[i] == BIOME_SEA, r.lake[ring] += v.at.biome[i] == BIOME_LAKE;
        r.slope[ring] += fabsf(v.at.ground_m[i] - v.at.ground_m[i - 1]) / trn_cell_m(zoom);
    }
    for (int k = 0; k < RINGS; k++)
        r.mean_m[k] /= counts[k], r.sea[k] /= counts[k], r.lake[k] /= counts[k],
            r.slope[k] /= counts[k];
    free_view(&v);
    return r;
}

// Each is given a height of 1,500 m.
static void assert_landforms_rise(const site *s) {
    rings before = measure(s, NULL), range = measure(s, "range1500"),
          plateau = measure(s, "plateau1500"), volcano = measure(s, "volcano1500");
    double base_m = fmax(before.mean_m[0], 0), foot_m = fmax(before.mean_m[RINGS - 1], 0);
    assert_between(range.mean_m[0] - base_m, 700, 2000);
    assert_over(range.mean_m[0] - range.mean_m[3], 500);
    assert_between(plateau.mean_m[0] - base_m, 1000, 2000);
    assert_between(plateau.mean_m[1] - base_m, 1000, 2000);
    assert_over(plateau.slope[3], 1.25 * plateau.slope[0]);
    assert_over(range.slope[1], plateau.slope[0]);
    assert_between(volcano.mean_m[0] - base_m, 700, 2000);
    for (int k = 1; k < 4; k++) assert_under(volcano.mean_m[k], volcano.mean_m[k - 1]);
    assert_under(
        fmax(range.mean_m[RINGS - 1], fmax(plateau.mean_m[RINGS - 1], volcano.mean_m[RINGS - 1])),
        foot_m + 150);
    // No pit is dug beside them.
    for (int k = 0; k < RINGS; k++)
        assert_under(fmax(range.sea[k], fmax(plateau.sea[k], volcano.sea[k])),
                     before.sea[k] + 0.02);
}

static void assert_waters_fill(const site *s) {
    rings sea = measure(s, "sea"), lake = measure(s, "lake");
    assert_over(fmin(sea.sea[0], sea.sea[1]), 0.99);
    assert_under(sea.sea[RINGS - 1], 0.3);
    assert_over(fmin(lake.lake[0], lake.lake[1]), 0.9);
    assert_under(lake.lake[RINGS - 1], 0.3);
}

static void strokes_raise_islands_from_open_ocean(void **state) {
    (void)state;
    for (int radius_m = 196608; radius_m > 5000; radius_m /= 4) {
        site s = {ocean_of(1, NULL), {1.6e7, 1.1e7}, radius_m};
        rings land = measure(&s, "land");
        assert_under(fmax(land.sea[0], land.sea[1]), 0.02);
        assert_between(land.mean_m[0], 20, 900);
        assert_over(land.sea[6], 0.97);
        assert_over(measure(&s, "lake").sea[0], 0.99);
        assert_landforms_rise(&s);
    }
}

static double lowland_m(double u, double v) {
    return 150 + 200 * u + 20 * sin(30 * u) * sin(25 * v);
}

static void strokes_reshape_a_guide(void **state) {
    (void)state;
    trn_guide_def def = draw_map(lowland_m, 128, 2048, TRN_GUIDE_HEIGHTS, 0);
    trn_guide *guide = guide_of(def);
    site s = {terrain_of("earth", 1, guide, NULL), spot_on(&def, 0.5, 0.5), 24576};
    assert_landforms_rise(&s);
    assert_waters_fill(&s);
    trn_guide_destroy(guide);
}

// The flattest low ground of the first planet that is far from the sea.
static spot find_plain(const trn_terrain *terrain) {
    enum { WIDTH = 256, REACH = 4 };
    view v = look(terrain, (trn_window){.width = WIDTH, .height = WIDTH});
    double least_m = INFINITY;
    spot best = {0};
    for (int i = WIDTH * WIDTH / 5; i < WIDTH * WIDTH * 4 / 5; i++) {
        double low_m = INFINITY, high_m = 0;
        for (int y = -REACH; y <= REACH; y++)
            for (int x = -REACH; x <= REACH; x++) {
                low_m = fmin(low_m, v.at.ground_m[i + y * WIDTH + x]);
                high_m = fmax(high_m, v.at.ground_m[i + y * WIDTH + x]);
            }
        if (low_m > 100 && high_m - low_m < least_m && v.at.moisture[i] > 0.4f)
            least_m = high_m - low_m, best = spot_in(&v.window, i);
    }
    free_view(&v);
    assert_true(least_m < INFINITY);
    return best;
}

static void strokes_reshape_the_seeds_own_land(void **state) {
    (void)state;
    trn_terrain terrain = terrain_of("earth", 1, NULL, NULL);
    site s = {terrain, find_plain(&terrain), 98304};
    assert_landforms_rise(&s);
    assert_waters_fill(&s);
}

static void a_stroke_follows_its_line_and_lies_over_earlier_ones(void **state) {
    (void)state;
    const char *bent = "land_150000_16000000_11000000_1000000_0_0_1000000",
               *strait = "sea_60000_16500000_10600000_0_800000";
    trn_sketch cut = sketch_of("%s~%s", bent, strait), whole = sketch_of("%s~%s", strait, bent);
    trn_terrain parted = ocean_of(4, &cut), joined = ocean_of(4, &whole);
    const spot crossing = {1.65e7, 1.1e7}, tip = {1.7e7, 1.2e7}, inside_bend = {1.65e7, 1.15e7};
    assert_int_equal(point_at(&parted, 7, crossing).biome, BIOME_SEA);
    assert_over(point_at(&joined, 7, crossing).height_m, 1);
    assert_over(point_at(&parted, 7, tip).height_m, 1);
    assert_int_equal(point_at(&joined, 7, inside_bend).biome, BIOME_SEA);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strokes_raise_islands_from_open_ocean),
        cmocka_unit_test(strokes_reshape_a_guide),
        cmocka_unit_test(strokes_reshape_the_seeds_own_land),
        cmocka_unit_test(a_stroke_follows_its_line_and_lies_over_earlier_ones),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
