// Pins down a scenic spot: dry, gentle ground with a view of water, and of woods and open land.
#include "places/glance.h"
#include "places/places.h"

static bool is_wooded(int biome) {
    return biome == BIOME_TAIGA || biome == BIOME_WOODLAND || biome == BIOME_TEMPERATE_FOREST ||
           biome == BIOME_TEMPERATE_RAINFOREST || biome == BIOME_SEASONAL_FOREST ||
           biome == BIOME_RAINFOREST;
}

static float score_view(const glance *g, int cell, int reach) {
    if (g->level_m[cell] > NO_WATER || g->slope[cell] > 0.2f) return 0;
    int water = 0, woods = 0, higher = 0, cells = (2 * reach + 1) * (2 * reach + 1);
    float eye_m = g->height_m[cell], water_m = eye_m,
          overhead_m = 0.1f * (float)reach * zoom_cell_m(g->window.zoom);
    for (int dy = -reach; dy <= reach; dy++)
        for (int i = cell + dy * GLANCE_SIDE - reach; i <= cell + dy * GLANCE_SIDE + reach; i++) {
            water += g->level_m[i] > NO_WATER;
            woods += is_wooded(g->biome[i]);
            higher += g->height_m[i] > eye_m + overhead_m;
            if (g->level_m[i] > NO_WATER) water_m = min_f(water_m, g->level_m[i]);
        }
    float wet = (float)water / (float)cells, wooded = (float)woods / (float)(cells - water);
    // One sees most from a little above the water, and nothing from the bottom of a gorge.
    float open = ramp_f((float)higher / (float)cells, 0.4f, 0.05f),
          raised = 0.4f + ramp_f(eye_m - water_m, 0, 40);
    return sqrt_f(min_f(wet, 0.3f)) * (0.15f + wooded * (1 - wooded)) * open * raised *
           (1 - 3 * g->slope[cell]);
}

trn_error trn_confirm_spot(source *from, trn_place *place) {
    enum { REACH = 7 };
    glance g;
    trn_error error = trn_glance_at(from, place, min_f(place->size_m / 256, 64), &g);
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
