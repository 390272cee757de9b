#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#include "made_up_site.h"

enum { SIDE = 300, SITES = 45 };

typedef struct plot {
    int zoom;
    int64_t x, y;
    float height_m[SIDE * SIDE], cover[SIDE * SIDE];
} plot;

static plot one, other;

static double cell_m(int zoom) { return ldexp(1, 17 - zoom); }

// Flat ground with the site's axis `east` cells west of the middle.
static void clear(plot *on, const pillar_site *site, int zoom, int east) {
    memset(on, 0, sizeof *on);
    on->zoom = zoom;
    on->x = (int64_t)floor((double)site->x_m / cell_m(zoom)) - SIDE / 2 + east;
    on->y = (int64_t)floor((double)site->y_m / cell_m(zoom)) - SIDE / 2;
}

static void stamp(plot *on, const pillar_site *site, int zoom, int east) {
    clear(on, site, zoom, east);
    trn_stamp_pillar(site, zoom, on->x, on->y, SIDE, SIDE, SIDE, on->height_m, on->cover);
}

static int cells_to_wall(const pillar_site *site, int zoom) {
    return zoom < 17 ? 0 : (int)(0.6 * site->radius_m / cell_m(zoom));
}

static double volume_m3(const pillar_site *site, int zoom) {
    stamp(&one, site, zoom, 0);
    double sum_m = 0;
    for (int i = 0; i < SIDE * SIDE; i++) sum_m += one.height_m[i];
    return sum_m * cell_m(zoom) * cell_m(zoom);
}

static void any_window_gives_the_same_bits(void **state) {
    (void)state;
    for (uint32_t index = 0; index < SITES; index++) {
        pillar_site site = made_up_site(index);
        int zoom = PILLAR_FIRST_ZOOM + (int)(index / 3 % 12);
        stamp(&one, &site, zoom, cells_to_wall(&site, zoom));
        clear(&other, &site, zoom, cells_to_wall(&site, zoom));
        int width = index % 2 ? 25 : 75;
        for (int j = 0; j < SIDE; j += 30)
            for (int i = 0; i < SIDE; i += width)
                trn_stamp_pillar(&site, zoom, other.x + i, other.y + j, width, 30, SIDE,
                                 &other.height_m[j * SIDE + i], &other.cover[j * SIDE + i]);
        assert_memory_equal(one.height_m, other.height_m, sizeof one.height_m);
        assert_memory_equal(one.cover, other.cover, sizeof one.cover);
    }
}

static void the_limit_of_the_world_is_like_its_origin(void **state) {
    (void)state;
    const int64_t far_m = (int64_t)TRN_WORLD_LIMIT_M - 1024;
    for (int zoom = PILLAR_FIRST_ZOOM; zoom <= TRN_MAX_ZOOM; zoom++) {
        pillar_site site = made_up_site((uint32_t)zoom);
        stamp(&one, &site, zoom, cells_to_wall(&site, zoom));
        site.x_m += far_m;
        site.y_m -= far_m;
        stamp(&other, &site, zoom, cells_to_wall(&site, zoom));
        assert_memory_equal(one.height_m, other.height_m, sizeof one.height_m);
    }
}

static void rock_stays_within_the_site(void **state) {
    (void)state;
    for (uint32_t index = 0; index < 2 * SITES; index++) {
        pillar_site site = made_up_site(index);
        int zoom = PILLAR_FIRST_ZOOM + (int)(index % 7);
        double side_m = cell_m(zoom);
        stamp(&one, &site, zoom, 0);
        float highest_m = 0;
        for (int j = 0; j < SIDE; j++) {
            for (int i = 0; i < SIDE; i++) {
                float height_m = one.height_m[j * SIDE + i];
                float cover = one.cover[j * SIDE + i];
                if (height_m == 0 && cover == 0) continue;
                double east_m = fabs(((double)(one.x + i) + 0.5) * side_m - (double)site.x_m);
                double south_m = fabs(((double)(one.y + j) + 0.5) * side_m - (double)site.y_m);
                assert_true(hypot(fmax(east_m - side_m / 2, 0), fmax(south_m - side_m / 2, 0)) <
                            site.radius_m);
                assert_true(height_m >= 0 && height_m <= site.top_m && cover >= 0 && cover <= 1);
                highest_m = fmaxf(highest_m, height_m);
            }
        }
        assert_true(highest_m > (zoom == 16 ? 0.85 * site.top_m : 0));
    }
}

static void volume_is_kept_from_zoom_to_zoom(void **state) {
    (void)state;
    double total_m3[17] = {0};
    for (uint32_t index = 0; index < SITES; index++) {
        pillar_site site = made_up_site(index);
        for (int zoom = PILLAR_FIRST_ZOOM; zoom <= 16; zoom++)
            total_m3[zoom] += volume_m3(&site, zoom);
    }
    for (int zoom = PILLAR_FIRST_ZOOM; zoom < 16; zoom++)
        assert_float_equal(total_m3[zoom] / total_m3[16], 1, 0.1);
}

static void higher_ground_buries_a_pillar(void **state) {
    (void)state;
    pillar_site site = made_up_site(2);
    clear(&one, &site, 16, 0);
    for (int i = 0; i < SIDE * SIDE; i++) one.height_m[i] = site.top_m;
    other = one;
    trn_stamp_pillar(&site, 16, one.x, one.y, SIDE, SIDE, SIDE, one.height_m, one.cover);
    assert_memory_equal(one.height_m, other.height_m, sizeof one.height_m);
    assert_memory_equal(one.cover, other.cover, sizeof one.cover);
}

static void some_are_cracked_and_only_mesas_have_talus(void **state) {
    (void)state;
    int cracked = 0;
    for (uint32_t index = 0; index < 300; index++) {
        pillar_site site = made_up_site(index);
        pillar_plan plans[PILLAR_MAX_STACKS];
        int count = trn_pillar_plans(&site, plans);
        assert_int_equal(plans[0].talus, site.mesa > 0);
        cracked += plans[count - 1].crack_m != 0;
    }
    assert_in_range(cracked, 60, 150);
}

static void turns_and_directions_are_inverses(void **state) {
    (void)state;
    for (int i = 1; i < 1000; i++) {
        float turn = (float)i / 1000;
        pillar_xy direction = pillar_direction(turn);
        assert_float_equal(direction.x, cosf(turn * PILLAR_TAU), 1e-5);
        assert_float_equal(pillar_turn(direction.x * 40, direction.y * 40), turn, 1e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_window_gives_the_same_bits),
        cmocka_unit_test(the_limit_of_the_world_is_like_its_origin),
        cmocka_unit_test(rock_stays_within_the_site),
        cmocka_unit_test(volume_is_kept_from_zoom_to_zoom),
        cmocka_unit_test(higher_ground_buries_a_pillar),
        cmocka_unit_test(some_are_cracked_and_only_mesas_have_talus),
        cmocka_unit_test(turns_and_directions_are_inverses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
