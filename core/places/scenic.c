// Finds scenic spots: dry, gentle ground with a view of water, of woods and open land together,
// of a river that bends, and of a mountain further off.
#include "climate/biomes.h"
#include "places/finders.h"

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

static bool is_wooded(int biome) {
    return biome == BIOME_TAIGA || biome == BIOME_WOODLAND || biome == BIOME_TEMPERATE_FOREST ||
           biome == BIOME_TEMPERATE_RAINFOREST || biome == BIOME_SEASONAL_FOREST ||
           biome == BIOME_RAINFOREST;
}

static float score_view(const glance *g, int cell, int reach) {
    if (g->level_m[cell] > NO_LAKE || g->slope[cell] > 0.2f) return 0;
    int water = 0, woods = 0, higher = 0, cells = (2 * reach + 1) * (2 * reach + 1);
    float eye_m = g->height_m[cell], water_m = eye_m,
          overhead_m = 0.1f * (float)reach * zoom_cell_m(g->window.zoom);
    for (int dy = -reach; dy <= reach; dy++)
        for (int i = cell + dy * GLANCE_SIDE - reach; i <= cell + dy * GLANCE_SIDE + reach; i++) {
            water += g->level_m[i] > NO_LAKE;
            woods += is_wooded(g->biome[i]);
            higher += g->height_m[i] > eye_m + overhead_m;
            if (g->level_m[i] > NO_LAKE) water_m = min_f(water_m, g->level_m[i]);
        }
    float wet = (float)water / (float)cells, wooded = (float)woods / (float)(cells - water);
    // One sees most from a little above the water, and nothing from the bottom of a gorge.
    float open = ramp_f((float)higher / (float)cells, 0.4f, 0.05f),
          raised = 0.4f + ramp_f(eye_m - water_m, 0, 40);
    return sqrt_f(min_f(wet, 0.3f)) * (0.15f + wooded * (1 - wooded)) * open * raised *
           (1 - 3 * g->slope[cell]);
}

static trn_error confirm_spot(trn_generator *generator, const trn_world *world, trn_place *place) {
    (void)world;
    enum { REACH = 7 };
    glance g;
    trn_error error = trn_glance_at(generator, place, min_f(place->size_m / 256, 64), &g);
    float best = 0;
    for (int y = REACH; !error && y < GLANCE_SIDE - REACH; y += 2)
        for (int x = REACH; x < GLANCE_SIDE - REACH; x += 2) {
            float score = score_view(&g, y * GLANCE_SIDE + x, REACH);
            if (score <= best) continue;
            best = score;
            trn_move_place(place, &g, y * GLANCE_SIDE + x);
        }
    if (best == 0) place->size_m = 0;
    return error;
}

const finder trn_scenic_finder = {"scenic", 8, is_pleasant, list_spots, confirm_spot};
