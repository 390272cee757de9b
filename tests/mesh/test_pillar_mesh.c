#include "mesh_checks.h"

#include <string.h>

#include "made_up_site.h"
#include "mesh/pillar_mesh.h"

enum { SITES = 30, SIDE = 500 };

static trn_mesh build(uint32_t first, int count, float error_m, size_t max_vertices) {
    placed_pillar pillars[SITES];
    for (int i = 0; i < count; i++)
        pillars[i] = (placed_pillar){made_up_site(first + (uint32_t)i), {0, 0}, {60, 110, 50}};
    trn_mesh mesh = {0};
    assert_int_equal(
        trn_mesh_pillars(pillars, count, error_m, max_vertices, &mesh.allocator, &mesh.pillars),
        TRN_OK);
    return mesh;
}

static double volume_m3(const trn_mesh_part *part) {
    double sum = 0;
    for (uint32_t i = 0; i < part->index_count; i += 3)
        sum += plan_area_m2(part, i) *
               (corner_of(part, i)[1] + corner_of(part, i + 1)[1] + corner_of(part, i + 2)[1]) / 3;
    return sum;
}

static void every_level_is_closed_and_within_its_site(void **state) {
    (void)state;
    for (uint32_t index = 0; index < SITES; index++) {
        pillar_site site = made_up_site(index);
        for (int level = 0; level < 7; level++) {
            trn_mesh mesh = build(index, 1, ldexpf(0.5F, level), SIZE_MAX);
            assert_int_equal(open_edges(&mesh.pillars), 0);
            assert_true(level == 6 || volume_m3(&mesh.pillars) > 0); // so it faces outwards
            for (uint32_t i = 0; i < mesh.pillars.vertex_count; i++) {
                const float *at = mesh.pillars.vertices[i].position_m;
                assert_true(hypotf(at[0], at[2]) <= site.radius_m);
                assert_true(at[1] >= site.foot_m && at[1] <= site.top_m);
            }
            trn_mesh_free(&mesh);
        }
    }
}

static void each_level_has_about_a_quarter_of_the_triangles(void **state) {
    (void)state;
    trn_mesh fine = build(0, SITES, 0.5F, SIZE_MAX);
    for (int level = 1; level <= 3; level++) {
        trn_mesh coarse = build(0, SITES, ldexpf(0.5F, level), SIZE_MAX);
        assert_in_range(100 * (size_t)coarse.pillars.index_count / fine.pillars.index_count, 20,
                        36);
        assert_float_equal(volume_m3(&coarse.pillars) / volume_m3(&fine.pillars), 1, 0.12);
        trn_mesh_free(&fine);
        fine = coarse;
    }
    trn_mesh_free(&fine);
}

static void a_budget_lowers_the_detail(void **state) {
    (void)state;
    trn_mesh mesh = build(0, SITES, 0, 5000);
    assert_in_range(mesh.pillars.vertex_count, 1000, 5000);
    assert_int_equal(open_edges(&mesh.pillars), 0);
    trn_mesh_free(&mesh);
}

static void towers_have_overhangs_that_heights_cannot_show(void **state) {
    (void)state;
    trn_mesh mesh = build(0, 1, 0, SIZE_MAX);
    uint32_t facing_down = 0;
    for (uint32_t i = 0; i < mesh.pillars.index_count; i += 3)
        facing_down += plan_area_m2(&mesh.pillars, i) < 0 && corner_of(&mesh.pillars, i)[1] > 0;
    assert_true(facing_down > mesh.pillars.index_count / 3 / 10);
    trn_mesh_free(&mesh);
}

// Sideways or upwards, since on a sheer wall a small step is a long fall.
static bool is_within_a_metre(const float *height_m, double seen_m) {
    bool above = false, below = false;
    for (int i = 0; i < 9; i++) {
        float near_m = height_m[(i / 3 - 1) * SIDE + i % 3 - 1];
        above |= near_m + 1 >= seen_m;
        below |= near_m - 1 <= seen_m;
    }
    return above && below;
}

static void from_above_the_mesh_is_the_heights(void **state) {
    (void)state;
    static double seen_m[SIDE * SIDE];
    static float height_m[SIDE * SIDE], cover[SIDE * SIDE];
    for (uint32_t index = 0; index < 9; index++) {
        pillar_site site = made_up_site(index);
        memset(height_m, 0, sizeof height_m);
        memset(cover, 0, sizeof cover);
        trn_stamp_pillar(&site, 17, site.x_m - SIDE / 2, site.y_m - SIDE / 2, SIDE, SIDE, SIDE,
                         height_m, cover);
        trn_mesh mesh = build(index, 1, 0, SIZE_MAX);
        look_down(&mesh.pillars, 0.5 - SIDE / 2.0, 0.5 - SIDE / 2.0, 1, SIDE, SIDE, seen_m);
        double mesh_m3 = 0, heights_m3 = 0;
        int covered = 0, close = 0;
        for (int i = 0; i < SIDE * SIDE; i++) {
            mesh_m3 += fmax(seen_m[i], 0);
            heights_m3 += height_m[i];
            covered += cover[i] == 1;
            close += cover[i] == 1 && is_within_a_metre(&height_m[i], seen_m[i]);
        }
        assert_float_equal(mesh_m3 / heights_m3, 1, 0.04);
        assert_true(close > covered * 0.9);
        trn_mesh_free(&mesh);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_is_closed_and_within_its_site),
        cmocka_unit_test(each_level_has_about_a_quarter_of_the_triangles),
        cmocka_unit_test(a_budget_lowers_the_detail),
        cmocka_unit_test(towers_have_overhangs_that_heights_cannot_show),
        cmocka_unit_test(from_above_the_mesh_is_the_heights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
