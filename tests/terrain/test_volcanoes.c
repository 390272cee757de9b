// What stands on a volcano's flanks.
#include "measures.h"

// Summits that stand over all the ground 400 m away, on the flanks.
static int count_cones(const view *v, double radius_m) {
    enum { REACH = 6 };
    const double least_m = 25;
    int cones = 0;
    spot middle = spot_in(&v->window, v->count / 2 + v->window.width / 2);
    for (int i = 0; i < v->count; i++) {
        double radii = distance_m(spot_in(&v->window, i), middle) / radius_m;
        cones += is_within(v, i, REACH) && radii > 0.35 && radii < 0.7 &&
                 prominence_m(v, i, 1) > 0 && prominence_m(v, i, REACH) > least_m;
    }
    return cones;
}

static void active_volcanoes_have_cinder_cones(void **state) {
    (void)state;
    enum { VOLCANOES = 4 };
    trn_terrain world = with(with(bare_world(1), "volcanoes.lone", 1), "volcanoes.activity", 1);
    trn_place found[VOLCANOES];
    find_places(&world, TRN_PLACE_VOLCANO, found, VOLCANOES);
    int active = 0, extinct = 0;
    for (const trn_place *volcano = found; volcano < found + VOLCANOES; volcano++) {
        pair p = pair_of(world, "volcanoes.activity", window_at(spot_of(volcano), 11, 384));
        active += count_cones(&p.on, volcano->size_m / 2),
            extinct += count_cones(&p.off, volcano->size_m / 2);
        free_pair(&p);
    }
    assert_over(active, VOLCANOES + 2 * extinct);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(active_volcanoes_have_cinder_cones)};
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
