#include "mesh_checks.h"

#include "mesh/ground_mesh.h"
#include "shapes/pillar_noise.h"

enum {
    MAX_CELLS = 140,
    STRIDE = MAX_CELLS + 1 + 2 * GROUND_HALO,
    FIRST = GROUND_HALO * (STRIDE + 1),
    CELL_M = 4
};

static float height_m[STRIDE * STRIDE];
static uint8_t rgb[STRIDE * STRIDE * 3];
static double seen_m[STRIDE * STRIDE];

// Hills with lone spikes, which a test of midpoints alone would miss.
static void make_land(uint32_t seed) {
    for (int j = 0; j < STRIDE; j++) {
        for (int i = 0; i < STRIDE; i++) {
            uint32_t hash = pillar_hash(seed, (uint32_t)(j * STRIDE + i));
            height_m[j * STRIDE + i] =
                30 * sinf((float)i * 0.07F + (float)seed) * cosf((float)j * 0.05F) +
                pillar_random(hash, 0, 0, 0.4F) + (hash % 997 == 0 ? 9.0F : 0);
        }
    }
}

static trn_mesh build(int columns, int rows, float error_m, float skirt_m) {
    trn_mesh mesh = {0};
    ground_samples samples = {{height_m + FIRST, STRIDE, columns, rows}, rgb + 3 * FIRST, CELL_M};
    assert_int_equal(trn_mesh_ground(&samples, error_m, skirt_m, &mesh.allocator, &mesh.ground),
                     TRN_OK);
    return mesh;
}

static void any_grid_is_covered_once_within_the_error(void **state) {
    (void)state;
    static const int sides[] = {1, 2, 3, 128, 64, 5, MAX_CELLS, 33, 127, 65, 16};
    static const float errors_m[] = {0, 0.3F, 1, 5, 1000};
    for (uint32_t round = 0; round < 121; round++) {
        int columns = sides[round % 11], rows = sides[round / 11];
        float error_m = errors_m[round % 5];
        make_land(round);
        trn_mesh mesh = build(columns, rows, error_m, 0);
        assert_int_equal(open_edges(&mesh.ground), 2 * (columns + rows));
        double area_m2 = 0;
        for (uint32_t i = 0; i < mesh.ground.index_count; i += 3) {
            assert_true(plan_area_m2(&mesh.ground, i) > 0);
            area_m2 += plan_area_m2(&mesh.ground, i);
        }
        assert_true(area_m2 == columns * rows * CELL_M * CELL_M);
        look_down(&mesh.ground, 0, 0, CELL_M, columns + 1, rows + 1, seen_m);
        for (int j = 0; j <= rows; j++)
            for (int i = 0; i <= columns; i++)
                assert_true(fabs(seen_m[j * (columns + 1) + i] -
                                 height_m[FIRST + j * STRIDE + i]) <= error_m + 1e-4);
        trn_mesh_free(&mesh);
    }
}

static void a_larger_error_needs_fewer_triangles(void **state) {
    (void)state;
    make_land(1);
    trn_mesh exact = build(128, 128, 0, 0), rough = build(128, 128, 1, 0);
    assert_true(exact.ground.index_count > 4 * rough.ground.index_count);
    trn_mesh_free(&exact);
    trn_mesh_free(&rough);
}

static void a_slope_has_its_own_normal(void **state) {
    (void)state;
    for (int j = 0; j < STRIDE; j++)
        for (int i = 0; i < STRIDE; i++)
            height_m[j * STRIDE + i] = (float)(CELL_M * (2 * i - 2 * j));
    trn_mesh mesh = build(32, 32, 0, 0);
    assert_true(mesh.ground.vertex_count < 33 * 33 / 2);
    for (uint32_t i = 0; i < mesh.ground.vertex_count; i++) {
        assert_float_equal(mesh.ground.vertices[i].normal[0], -2.0F / 3, 1e-6);
        assert_float_equal(mesh.ground.vertices[i].normal[1], 1.0F / 3, 1e-6);
        assert_float_equal(mesh.ground.vertices[i].normal[2], 2.0F / 3, 1e-6);
    }
    trn_mesh_free(&mesh);
}

static void skirts_hang_from_the_whole_border(void **state) {
    (void)state;
    make_land(2);
    trn_mesh bare = build(64, 21, 1, 0), skirted = build(64, 21, 1, 50);
    // They share each border edge with the ground, so they face outwards, and only the hem is open.
    assert_int_equal(open_edges(&skirted.ground), 2 * (64 + 21));
    assert_int_equal(skirted.ground.vertex_count, bare.ground.vertex_count + 2 * (64 + 21));
    for (uint32_t i = bare.ground.vertex_count;
         skirted.ground.vertices && i < skirted.ground.vertex_count; i++) {
        const float *at = skirted.ground.vertices[i].position_m;
        assert_true(at[1] ==
                    height_m[FIRST + (int)at[2] / CELL_M * STRIDE + (int)at[0] / CELL_M] - 50);
    }
    trn_mesh_free(&bare);
    trn_mesh_free(&skirted);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_grid_is_covered_once_within_the_error),
        cmocka_unit_test(a_larger_error_needs_fewer_triangles),
        cmocka_unit_test(a_slope_has_its_own_normal),
        cmocka_unit_test(skirts_hang_from_the_whole_border),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
