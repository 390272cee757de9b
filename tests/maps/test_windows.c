// With a guide or a sketch, a sample still does not depend on its window, the cache or the CPU.
#include "maps.h"

// Each instruction set gets a cache of its own, and small windows in seeded places.
static void assert_always_the_same(const trn_terrain *terrain, spot middle, int first_zoom,
                                   int last_zoom, int step) {
    enum { WIDE = 320, NARROW = 37 };
    uint64_t dice = terrain->seed;
    trn_generator *others[TRN_SIMD_NEON + 1] = {0};
    for (trn_simd simd = TRN_SIMD_SCALAR; simd <= TRN_SIMD_NEON; simd++)
        if (trn_simd_supported(simd))
            assert_ok(trn_generator_create(&(trn_generator_def){.simd = simd}, &others[simd]));
    for (int zoom = first_zoom; zoom <= last_zoom; zoom += step) {
        view whole = look(terrain, window_at(middle, zoom, WIDE));
        for (int k = 0; k < COUNT(others); k++) {
            if (!others[k]) continue;
            trn_window part = window_at(middle, zoom, NARROW);
            int most = k % 2 ? NARROW / 2 : (WIDE - NARROW) / 2 - 1;
            part.x += roll_between(&dice, -most, most), part.y += roll_between(&dice, -most, most);
            view v = look_with(others[k], terrain, part);
            assert_views_agree(&whole, &v);
            free_view(&v);
        }
        free_view(&whole);
    }
    for (int k = 0; k < COUNT(others); k++) trn_generator_destroy(others[k]);
}

static void on_given_heights_and_across_their_zones_edge(void **state) {
    (void)state;
    trn_guide_def def = draw_map(upland_m, 64, 700, TRN_GUIDE_HEIGHTS, 10);
    trn_guide *guide = guide_of(def);
    trn_terrain terrain = terrain_of("earth", 1, guide, NULL);
    assert_always_the_same(&terrain, spot_on(&def, 1, 0.5), 1, 13, 2);
    // The zone ends within these, past the skirt.
    assert_always_the_same(&terrain, spot_on(&def, 1.7, 1.7), 8, 10, 1);
    trn_guide_destroy(guide);
}

static void on_a_sketched_outline_coarser_than_its_world(void **state) {
    (void)state;
    trn_guide_def def = draw_map(island_m, 48, 4096, TRN_GUIDE_OUTLINE, 0);
    trn_guide *guide = guide_of(def);
    trn_sketch sketch =
        sketch_of("range_9000_16880000_8490000_400000_0~lake_9000_16850000_8510000");
    trn_terrain terrain = terrain_of("compact", 2, guide, &sketch);
    assert_always_the_same(&terrain, spot_on(&def, 0.7, 0.5), 4, 7, 1);
    trn_guide_destroy(guide);
}

static void under_every_stroke(void **state) {
    (void)state;
    trn_sketch sketch = sketch_of(
        "land_300000_-16000000_11000000_90000_7~sea_50000_-16090000_11000000_-200000_-70000~"
        "lake_45000_-15930000_11030000~plateau_7000_-16005000_11000000_3000_9000_-8000_500~"
        "range_900_-16001000_11000000_4000_-3000~volcano_12000_-16000000_10990000");
    trn_terrain terrain = ocean_of(3, &sketch);
    assert_always_the_same(&terrain, (spot){-1.6e7, 1.1e7}, 3, 12, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_given_heights_and_across_their_zones_edge),
        cmocka_unit_test(on_a_sketched_outline_coarser_than_its_world),
        cmocka_unit_test(under_every_stroke),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
