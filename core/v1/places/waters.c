// Finders for lakes and river mouths.
#include "v1/places/finders.h"

static bool is_watered(const node_maps *m) {
    return m->sea_m < 300 && m->wet > 0.1f && m->air_c > -18;
}

// Lakes are born on every level; those of the searched one and the four above it are named.
static trn_error list_lakes(trn_generator *generator, int index, span region, candidates *all) {
    for (int up = 0; up <= 4 && index - up > generator->terrain.shrink; up++) {
        span nodes = span_above(region, up);
        pinned p;
        trn_error error = trn_pin_level(generator, index - up, nodes, &p);
        if (error) return error;
        double cell_m = level_cell_m(p.level);
        uint64_t salt = terrain_salt(&generator->terrain, STREAM_LAKES, -p.level);
        for (int64_t y = nodes.y0; y < nodes.y1; y++)
            for (int64_t x = nodes.x0; x < nodes.x1; x++) {
                node n = unpack_node(pinned_at(&p, PLANE_NODE, x, y));
                if (n.flags & NODE_LAKE_BORN)
                    trn_offer_place(all, ((double)x + n.x) * cell_m, ((double)y + n.y) * cell_m,
                                    4 * (float)cell_m, hash_cell(salt, x, y));
            }
        trn_unpin_level(generator, &p);
    }
    return TRN_OK;
}

// On a coast that waves have cut, the sea begins wherever its map does.
static bool is_at_sea(const pinned *p, int64_t x, int64_t y, bool is_cut) {
    return *pinned_at(p, PLANE_SEA, x, y) >
           (is_cut ? 0 : max_f(*pinned_at(p, PLANE_HEIGHT, x, y), 0));
}

// The flow at a river's last node on land, and 0 at any other.
static float flow_at_mouth(const pinned *p, int64_t x, int64_t y, bool is_cut) {
    if (is_at_sea(p, x, y, is_cut)) return 0;
    int direction = node_of(pinned_cell(p, x, y)).direction;
    return is_at_sea(p, x + STEP_X[direction], y + STEP_Y[direction], is_cut)
               ? *pinned_at(p, PLANE_FLOW, x, y)
               : 0;
}

// Such a river drains about 40 cells of well-watered country.
static float score_mouth(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    (void)t;
    float cell_m = level_cell_m(p->level);
    return flow_at_mouth(p, x, y, *pinned_at(p, PLANE_SURF, x, y) > 0.5f) - 20 * cell_m * cell_m;
}

static trn_error list_mouths(trn_generator *generator, int index, span region, candidates *all) {
    return trn_offer_best_nodes(generator, index, region, 16, score_mouth, 6, all);
}

// Moves to where the biggest river nearby meets the sea, as a finer level has it.
trn_error trn_confirm_mouth(trn_generator *generator, trn_place *place) {
    enum { REACH_CELLS = 48 };
    int index = 0;
    while (index < LAST_LEVEL && level_cell_m(index) * 2 * REACH_CELLS > 1.01f * place->size_m)
        index++;
    double cell_m = level_cell_m(index);
    int64_t middle_x = floor_i64(place->x_m / cell_m), middle_y = floor_i64(place->y_m / cell_m);
    span near = span_grown((span){middle_x, middle_y, middle_x, middle_y}, REACH_CELLS);
    pinned p;
    int coarser = index - min_i(index, generator->terrain.last_map_level);
    trn_error error = trn_pin_level(generator, index - coarser, span_above(near, coarser), &p);
    if (error) return error;
    bool is_cut = *pinned_at(&p, PLANE_SURF, middle_x >> coarser, middle_y >> coarser) > 0.5f;
    trn_unpin_level(generator, &p);
    error = trn_pin_level(generator, index, span_grown(near, 1), &p);
    if (error) return error;
    float most = 0;
    for (int64_t y = near.y0; y < near.y1; y++)
        for (int64_t x = near.x0; x < near.x1; x++) {
            float flow = flow_at_mouth(&p, x, y, is_cut);
            if (flow <= most) continue;
            most = flow;
            node n = unpack_node(pinned_at(&p, PLANE_NODE, x, y));
            place->x_m = ((double)x + n.x) * cell_m;
            place->y_m = ((double)y + n.y) * cell_m;
        }
    trn_unpin_level(generator, &p);
    if (most < 0.2f * place->size_m * place->size_m) place->size_m = 0;
    return TRN_OK;
}

const finder trn_lake_finder = {8, is_watered, list_lakes};
const finder trn_river_mouth_finder = {6, is_watered, list_mouths};
