// Water is as sound on guides and sketches as on the seed's own land.
#include "maps.h"

enum { RIVERS = 6 };

static void check_guide(const char *recipe, trn_guide_def def, const trn_sketch *sketch) {
    trn_guide *guide = guide_of(def);
    trn_terrain terrain = terrain_of(recipe, 7, guide, sketch);
    assert_water_is_sound(&terrain, spot_on(&def, 0.5, 0.5), 0.5 * def.width * def.cell_m, RIVERS);
    trn_guide_destroy(guide);
}

static void on_a_rounded_heightmap(void **state) {
    (void)state;
    check_guide("earth", draw_map(island_m, 128, 3000, TRN_GUIDE_HEIGHTS, 40), NULL);
}

static void on_fine_cells_with_hollows(void **state) {
    (void)state;
    check_guide("earth", draw_map(upland_m, 128, 200, TRN_GUIDE_HEIGHTS, 0), NULL);
}

static void on_an_outline(void **state) {
    (void)state;
    check_guide("earth", draw_map(island_m, 128, 4096, TRN_GUIDE_OUTLINE, 0), NULL);
}

static void on_an_outline_in_a_shrunken_world(void **state) {
    (void)state;
    check_guide("compact", draw_map(island_m, 128, 256, TRN_GUIDE_OUTLINE, 0), NULL);
}

static void on_a_sketched_guide(void **state) {
    (void)state;
    trn_sketch sketch =
        sketch_of("lake_20000_16880000_8570000~sea_9000_16960000_8540000_70000_0~"
                  "volcano_12000_16860000_8460000~plateau_3000_16930000_8600000_20000_0");
    check_guide("earth", draw_map(island_m, 128, 2048, TRN_GUIDE_HEIGHTS, 0), &sketch);
}

static void on_a_sketched_island(void **state) {
    (void)state;
    trn_sketch sketch =
        sketch_of("land_400000_16000000_11000000~range_30000_15800000_10900000_300000_-80000~"
                  "lake_60000_16050000_11100000~plateau_20000_15850000_11150000_0_90000~"
                  "volcano_9000_16200000_10950000~sea_40000_16250000_11100000_200000_0");
    trn_terrain terrain = ocean_of(7, &sketch);
    assert_water_is_sound(&terrain, (spot){1.6e7, 1.1e7}, 3.9e5, 2 * RIVERS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_a_rounded_heightmap),
        cmocka_unit_test(on_fine_cells_with_hollows),
        cmocka_unit_test(on_an_outline),
        cmocka_unit_test(on_an_outline_in_a_shrunken_world),
        cmocka_unit_test(on_a_sketched_guide),
        cmocka_unit_test(on_a_sketched_island),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
