// Climate, the character of each built-in recipe, and light.
#include "measures.h"

static view band(const trn_terrain *world, double from_equator) {
    trn_window w = window_at((spot){0, EQUATOR_M * (1 + from_equator)}, 0, 8);
    w.width = 768;
    return view_of(world, w);
}

static void climate_lies_in_bands(void **state) {
    (void)state;
    trn_terrain world = with(world_of("earth", 1), "continents.land_share", 0.6);
    for (int side = -1; side <= 1; side += 2) {
        view tropic = band(&world, 0), arid = band(&world, side * 0.35);
        view mild = band(&world, side * 0.62), polar = band(&world, side);
        assert_over(mean_of(&tropic, tropic.at.temperature_c), 18);
        assert_between(mean_of(&mild, mild.at.temperature_c), -2, 16);
        assert_under(mean_of(&polar, polar.at.temperature_c), -15);
        assert_over(mean_of(&tropic, tropic.at.moisture) - mean_of(&arid, arid.at.moisture), 0.3);
        assert_over(mean_of(&mild, mild.at.moisture) - mean_of(&arid, arid.at.moisture), 0.15);
        assert_over(biome_share(&tropic, BIOME_RAINFOREST), 0.05);
        assert_over(biome_share(&arid, BIOME_DESERT) + biome_share(&arid, BIOME_DUNES), 0.05);
        assert_over(biome_share(&polar, BIOME_ICE), 0.2);
        free_view(&tropic), free_view(&arid), free_view(&mild), free_view(&polar);
    }
}

static void the_air_cools_with_height(void **state) {
    (void)state;
    trn_terrain world = with(world_of("alpine", 1), "climate.lapse", 6);
    pair p = pair_of(world, "climate.lapse", window_at(TROPICS, 1, 128));
    int top = highest_of(&p.on, p.on.at.height_m);
    double cooling_c = p.off.at.temperature_c[top] - p.on.at.temperature_c[top];
    assert_between(cooling_c / p.on.at.height_m[top] * 1000, 5.5, 6.5);
    free_pair(&p);
}

// Shares of the land, but for the first.
typedef struct character {
    double land, coast, high, dry;
} character;

static character character_of(const char *recipe) {
    trn_terrain world = world_of(recipe, 1);
    view v = view_of(&world, window_at(TROPICS, top_zoom(&world), 256));
    character c = {0};
    for (int i = 1; i < v.count; i++) {
        if (!is_land(&v, i)) continue;
        c.land++;
        c.coast += !is_land(&v, i - 1);
        c.high += v.at.uplift[i] > 0.3;
        c.dry += v.at.moisture[i] < 0.25;
    }
    free_view(&v);
    c.coast *= 1 << top_zoom(&world); // to each cell of zoom 0
    return (character){c.land / v.count, c.coast / c.land, c.high / c.land, c.dry / c.land};
}

static double distance_to_pillars_m(const char *recipe) {
    trn_terrain world = world_of(recipe, 1);
    spot from = find_inland(&world, TROPICS);
    trn_place places[8];
    int count;
    assert_ok(trn_terrain_find_places(shared, &world, TRN_PLACE_PILLARS, from.x_m, from.y_m, places,
                                      COUNT(places), &count));
    return count == COUNT(places) ? distance_m(from, spot_of(&places[count - 1])) : 1e7;
}

static void each_recipe_has_its_character(void **state) {
    (void)state;
    character earth = character_of("earth");
    assert_between(earth.land, 0.15, 0.5);
    assert_over(character_of("archipelago").coast / earth.coast, 2);
    assert_over(character_of("alpine").high / earth.high, 1.3);
    assert_over(character_of("desert").dry / earth.dry, 2);
    assert_under(distance_to_pillars_m("karst") / distance_to_pillars_m("earth"), 0.5);
}

static bool is_forest(int biome) {
    return biome == BIOME_TAIGA || biome == BIOME_WOODLAND || biome == BIOME_TEMPERATE_FOREST ||
           biome == BIOME_TEMPERATE_RAINFOREST;
}

static void compact_has_everything_within_a_walk(void **state) {
    (void)state;
    enum { SEEDS = 12, ZOOM = 11, WALK_CELLS = 312 }; // 10 km each way
    double complete = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trn_terrain world = world_of("compact", seed);
        view v =
            view_of(&world, window_at(find_shore(&world, (spot){0, 0}, ZOOM), ZOOM, WALK_CELLS));
        int forest = 0, river = 0;
        for (int i = 0; i < v.count; i++) {
            forest += is_forest(v.at.biome[i]);
            river += v.at.water_m[i] > 0 && is_land(&v, i) && v.at.biome[i] != BIOME_LAKE;
        }
        complete += biome_share(&v, BIOME_SEA) > 0.02 && forest > v.count / 50 && river > 100 &&
                    height_share(&v, 500, INFINITY) > 0.002;
        free_view(&v);
    }
    assert_over(complete / SEEDS, 0.55);
}

enum { SIDE = 128 };

static uint8_t *lit(trn_window w, trn_picture picture, const char *name, double value,
                    double cover) {
    trn_terrain world = with(bare_world(1), "hills.share", 1);
    trn_light light = trn_default_light();
    assert_ok(trn_light_set(&light, "cloud.cover", cover));
    assert_ok(trn_light_set(&light, name, value));
    return picture_with(shared, &world, w, picture, &light);
}

static double brightness(trn_window w, const char *name, double value, double cover) {
    uint8_t *rgb = lit(w, TRN_PICTURE_NATURAL, name, value, cover);
    double sum = 0;
    for (int i = 0; i < 3 * SIDE * SIDE; i++) sum += rgb[i];
    free(rgb);
    return sum / (3 * SIDE * SIDE);
}

// How much brighter the slopes that face east are than those that face west.
static double east_brighter_by(trn_window w, double azimuth) {
    uint8_t *rgb = lit(w, TRN_PICTURE_NATURAL, "sun.azimuth", azimuth, 0);
    uint8_t *normal = lit(w, TRN_PICTURE_NORMAL, "sun.azimuth", azimuth, 0);
    double sums[2] = {0}, counts[2] = {0};
    for (int i = 0; i < 3 * SIDE * SIDE; i += 3)
        if (abs(normal[i] - 128) > 10)
            sums[normal[i] > 128] += rgb[i + 1], counts[normal[i] > 128]++;
    free(rgb);
    free(normal);
    return sums[1] / counts[1] - sums[0] / counts[0];
}

static void the_sun_and_clouds_act(void **state) {
    (void)state;
    trn_terrain world = with(bare_world(1), "hills.share", 1);
    spot at = find_inland(&world, TROPICS);
    trn_window near = window_at(at, 11, SIDE), far = window_at(at, 5, SIDE);
    double noon = brightness(near, "sun.height", 0.9, 0);
    assert_between(brightness(near, "sun.height", 0.1, 0) / noon, 0.4, 0.9);
    assert_under(brightness(near, "sun.height", -0.8, 0) / noon, 0.5);
    assert_over(east_brighter_by(near, 90), 3);
    assert_under(east_brighter_by(near, 270), -3);
    double clear = brightness(far, "cloud.power", 1, 0),
           broken = brightness(far, "cloud.power", 1, 0.5);
    assert_over(broken - clear, 10);
    assert_under(brightness(far, "cloud.power", 4, 0.5) - broken, -2);

    uint8_t *day = lit(near, TRN_PICTURE_SURFACE, "sun.height", 1, 0);
    uint8_t *night = lit(near, TRN_PICTURE_SURFACE, "sun.height", -1, 1);
    assert_pictures_agree(day, near, night, near);
    free(day);
    free(night);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(climate_lies_in_bands),
        cmocka_unit_test(the_air_cools_with_height),
        cmocka_unit_test(each_recipe_has_its_character),
        cmocka_unit_test(compact_has_everything_within_a_walk),
        cmocka_unit_test(the_sun_and_clouds_act),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
