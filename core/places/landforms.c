// Pins down canyons, glaciers, deltas and waterfalls.
#include "places/landforms.h"

#include "places/glance.h"

enum { MIDDLE = GLANCE_SIDE / 2 };

static int cell_at(int east, int south) { return (MIDDLE + south) * GLANCE_SIDE + MIDDLE + east; }

// How far the lower of two opposite rims stands over a cell, in the direction where that is most.
static float depth_between_rims(const glance *g, int cell, int reach) {
    float deepest_m = 0;
    for (int way = 0; way < 4; way++) {
        int step = STEP_Y[way] * GLANCE_SIDE + STEP_X[way];
        float ahead_m = g->height_m[cell], behind_m = ahead_m;
        for (int away = 1; away <= reach; away++) {
            ahead_m = max_f(ahead_m, g->height_m[cell + away * step]);
            behind_m = max_f(behind_m, g->height_m[cell - away * step]);
        }
        deepest_m = max_f(deepest_m, min_f(ahead_m, behind_m) - g->height_m[cell]);
    }
    return deepest_m;
}

// Moves to where the floor lies deepest between its rims.
trn_error trn_confirm_canyon(source *from, trn_place *place) {
    enum { CELLS_ACROSS = 96, NEAR = 6, RIM_CELLS = 16 };
    const float least_slope = 0.04f;
    glance g;
    trn_error error = trn_glance_at(from, place, place->size_m / CELLS_ACROSS, &g);
    if (error) return error;
    float deepest_m = 0;
    for (int south = -NEAR; south <= NEAR; south++)
        for (int east = -NEAR; east <= NEAR; east++) {
            int cell = cell_at(east, south);
            float depth_m = depth_between_rims(&g, cell, RIM_CELLS);
            if (depth_m <= deepest_m || g.biome[cell] == BIOME_SEA || g.biome[cell] == BIOME_ICE)
                continue;
            deepest_m = depth_m;
            trn_move_place(place, &g, cell);
        }
    if (deepest_m < least_slope * RIM_CELLS * zoom_cell_m(g.window.zoom)) place->size_m = 0;
    return TRN_OK;
}

trn_error trn_confirm_glacier(source *from, trn_place *place) {
    const float cell_m = 32;
    return trn_confirm_biome(from, place, cell_m, BIOME_ICE);
}

// Moves to the nearest river, if there is a low plain with many channels around it, and the sea.
trn_error trn_confirm_delta(source *from, trn_place *place) {
    enum {
        CELLS_ACROSS = 40,
        LEAST_SEA = GLANCE_CELLS / 20,
        LEAST_LOW = GLANCE_CELLS / 10,
        LEAST_WET = GLANCE_SIDE / 2
    };
    const float low_m = 6;
    glance g;
    trn_error error = trn_glance_at(from, place, place->size_m / CELLS_ACROSS, &g);
    if (error) return error;
    int sea = 0, low = 0, wet = 0, nearest = GLANCE_CELLS;
    for (int south = -MIDDLE; south < MIDDLE; south++)
        for (int east = -MIDDLE; east < MIDDLE; east++) {
            int cell = cell_at(east, south), away = east * east + south * south;
            bool is_sea = g.biome[cell] == BIOME_SEA, is_low = !is_sea && g.height_m[cell] < low_m;
            bool is_wet = is_low && g.level_m[cell] > NO_WATER;
            sea += is_sea, low += is_low, wet += is_wet;
            if (!is_wet || away >= nearest) continue;
            nearest = away;
            trn_move_place(place, &g, cell);
        }
    if (sea < LEAST_SEA || low < LEAST_LOW || wet < LEAST_WET) place->size_m = 0;
    return TRN_OK;
}

// Moves to the lip: the running water that stands highest over more of it close by.
trn_error trn_confirm_waterfall(source *from, trn_place *place) {
    enum { REACH = 3 };
    const float cell_m = 1, least_drop_m = 4;
    glance g;
    trn_error error = trn_glance_at(from, place, cell_m, &g);
    if (error) return error;
    float highest_m = 0;
    for (int south = REACH - MIDDLE; south < MIDDLE - REACH; south++)
        for (int east = REACH - MIDDLE; east < MIDDLE - REACH; east++) {
            int lip = cell_at(east, south);
            if (g.biome[lip] != BIOME_RIVER) continue;
            for (int dy = -REACH; dy <= REACH; dy++)
                for (int dx = -REACH; dx <= REACH; dx++) {
                    float foot_m = g.level_m[cell_at(east + dx, south + dy)];
                    if (foot_m == NO_WATER || dx * dx + dy * dy > REACH * REACH ||
                        g.level_m[lip] - foot_m <= highest_m)
                        continue;
                    highest_m = g.level_m[lip] - foot_m;
                    trn_move_place(place, &g, lip);
                }
        }
    if (highest_m < least_drop_m) place->size_m = 0;
    return TRN_OK;
}
