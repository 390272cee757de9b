// Finds scenic spots: dry, gentle ground with a view of water, of woods and open land together,
// of a river that bends, and of a mountain further off.
#include "v1/places/finders.h"

static float comfort(const node_maps *m) {
    return ramp_f(m->air_c, -1, 6) * ramp_f(m->wet, 0.2f, 0.5f) *
           (1 - 0.35f * ramp_f(m->wet, 0.65f, 0.9f));
}

static bool is_pleasant(const node_maps *m) {
    return m->sea_m < 100 && m->steep_m > 12 && comfort(m) > 0.15f;
}

static float score_setting(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    float cell_m = level_cell_m(p->level),
          flow = *pinned_at(p, PLANE_FLOW, x, y) / (cell_m * cell_m);
    if (flow < 6) return 0;
    node_maps m = maps_at(t, p, x, y);
    if (m.sea_m > m.height_m) return 0;
    float water = 0.35f + 0.5f * ramp_f(sqrt_f(flow), 2, 20), highest_m = m.height_m;
    for (int k = 0; k < 8; k++) {
        int64_t near_x = x + STEP_X[k], near_y = y + STEP_Y[k];
        if (lake_over(p, near_x, near_y) > NO_LAKE ||
            *pinned_at(p, PLANE_SEA, near_x, near_y) > *pinned_at(p, PLANE_HEIGHT, near_x, near_y))
            water = 1;
        for (int64_t far = 2; far <= 4; far += 2)
            highest_m = max_f(
                highest_m, *pinned_at(p, PLANE_HEIGHT, x + far * STEP_X[k], y + far * STEP_Y[k]));
    }
    int direction = unpack_node(pinned_at(p, PLANE_NODE, x, y)).direction;
    bool bends = unpack_node(pinned_at(p, PLANE_NODE, x + STEP_X[direction], y + STEP_Y[direction]))
                     .direction != direction;
    float landmark = ramp_f(highest_m - m.height_m, 0, 900 * t->p.world_relief);
    return comfort(&m) * water * landmark * (bends ? 1 : 0.85f) * ramp_f(m.steep_m, 700, 200) -
           0.3f;
}

static trn_error list_spots(trn_generator *generator, int index, span region, candidates *all) {
    return trn_offer_best_nodes(generator, index, region, 32, score_setting, 6, all);
}

const finder trn_scenic_finder = {8, is_pleasant, list_spots};
