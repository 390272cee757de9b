// Earth as a guide: NOAA's ETOPO5, at twelve samples a degree, from the file that ETOPO5 names.
#include <stdio.h>

#include "maps.h"

enum { COLUMNS = 4320, ROWS = 2161, PER_DEGREE = 12, CELL_M = 8192, SKIPPED = 77 };

typedef struct region {
    int west, north, east, south; // degrees
} region;

static const region EUROPE = {-11, 56, 31, 35}, SOUTH_AMERICA = {-83, 13, -33, -25};
static FILE *etopo;

// The equator is the world's.
static spot spot_of_degrees(double east, double north) {
    return (spot){(east + 180) * PER_DEGREE * CELL_M, 0x1p24 - north * PER_DEGREE * CELL_M};
}

// The heights end the file: big-endian floats, from the south pole and from Greenwich.
static trn_guide_def read_region(region r) {
    spot corner = spot_of_degrees(r.west, r.north);
    trn_guide_def def = {.width = (r.east - r.west) * PER_DEGREE,
                         .height = (r.north - r.south) * PER_DEGREE,
                         .cell_m = CELL_M,
                         .west_m = corner.x_m,
                         .north_m = corner.y_m};
    float *next = malloc(sizeof(float) * (size_t)def.width * (size_t)def.height);
    def.samples = next;
    for (int y = 0; y < def.height; y++) {
        uint8_t row[COLUMNS][4];
        long rows_from_end = ROWS - (r.north + 90) * PER_DEGREE + y;
        assert_int_equal(fseek(etopo, -rows_from_end * (long)sizeof row, SEEK_END), 0);
        assert_int_equal(fread(row, sizeof row, 1, etopo), 1);
        for (int x = 0; x < def.width; x++) {
            const uint8_t *b = row[((r.west + 360) * PER_DEGREE + x) % COLUMNS];
            uint32_t bits =
                (uint32_t)b[0] << 24 | (uint32_t)b[1] << 16 | (uint32_t)b[2] << 8 | b[3];
            memcpy(next++, &bits, sizeof bits);
        }
    }
    return def;
}

// It reaches the sea within `mouth`, and never leaves `valley`.
static void assert_river_runs(const trn_terrain *terrain, int zoom, spot from, region valley,
                              region mouth) {
    static trn_river_point points[TRN_MAX_RIVER_POINTS];
    int count;
    trn_river_end end;
    assert_ok(trn_terrain_trace_river(shared, terrain, zoom, from.x_m, from.y_m, points,
                                      COUNT(points), &count, &end));
    assert_int_equal(end, TRN_RIVER_SEA);
    for (int i = 0; i < count; i++) {
        region r = i + 1 < count ? valley : mouth;
        spot least = spot_of_degrees(r.west, r.north), most = spot_of_degrees(r.east, r.south);
        if (points[i].x_m < least.x_m || points[i].x_m > most.x_m || points[i].y_m < least.y_m ||
            points[i].y_m > most.y_m)
            fail_msg("point %d of %d is at %.0f, %.0f", i, count, points[i].x_m, points[i].y_m);
    }
}

static void the_po_runs_east_to_the_adriatic(void **state) {
    (void)state;
    trn_guide *guide = guide_of(read_region(EUROPE));
    const spot turin = spot_of_degrees(7.7, 45.1);
    for (uint64_t seed = 1; seed <= 3; seed++)
        for (int zoom = 4; zoom <= 8; zoom += 2) {
            trn_terrain terrain = terrain_of("earth", seed, guide, NULL);
            assert_river_runs(&terrain, zoom, turin, (region){7, 46, 13, 44},
                              (region){12, 46, 13, 44});
        }
    trn_guide_destroy(guide);
}

static void the_amazon_runs_east_to_the_atlantic(void **state) {
    (void)state;
    trn_guide *guide = guide_of(read_region(SOUTH_AMERICA));
    const spot iquitos = spot_of_degrees(-73.2, -3.7);
    for (uint64_t seed = 1; seed <= 3; seed++)
        for (int zoom = 4; zoom <= 6; zoom += 2) {
            trn_terrain terrain = terrain_of("earth", seed, guide, NULL);
            assert_river_runs(&terrain, zoom, iquitos, (region){-75, 2, -48, -7},
                              (region){-54, 2, -48, -3});
        }
    trn_guide_destroy(guide);
}

static void europe_keeps_its_coasts_and_heights(void **state) {
    (void)state;
    trn_guide_def def = read_region(EUROPE);
    trn_guide *guide;
    assert_ok(trn_guide_create(&def, &guide));
    trn_terrain terrain = terrain_of("earth", 1, guide, NULL);
    for (int finer = 0; finer <= 2; finer += 2) {
        likeness l = compare_with_map(&terrain, &def, finer);
        assert_over(l.coast, finer ? 0.975 : 0.995);
        assert_under(l.drift, 0.08);
        assert_under(l.scatter, 0.25);
    }
    trn_guide_destroy(guide);
    free((void *)def.samples);
}

static void europes_water_is_sound(void **state) {
    (void)state;
    trn_guide *guide = guide_of(read_region(EUROPE));
    trn_terrain terrain = terrain_of("earth", 2, guide, NULL);
    assert_water_is_sound(&terrain, spot_of_degrees(10, 46), 7e5, 8);
    trn_guide_destroy(guide);
}

int main(void) {
    const char *path = getenv("ETOPO5");
    etopo = path ? fopen(path, "rb") : NULL;
    if (!etopo) {
        puts("etopo5.cdf is missing: install ferret-datasets");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_po_runs_east_to_the_adriatic),
        cmocka_unit_test(the_amazon_runs_east_to_the_atlantic),
        cmocka_unit_test(europe_keeps_its_coasts_and_heights),
        cmocka_unit_test(europes_water_is_sound),
    };
    int failed = cmocka_run_group_tests(tests, start_shared, stop_shared);
    fclose(etopo);
    return failed;
}
