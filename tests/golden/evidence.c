// A parameter or a landform is shown by a control: the same window of a world that differs in that
// one parameter. Biomes and shores are read from the window itself.
#include "evidence.h"

#include <stdlib.h>
#include <string.h>

#include "row.h"

enum {
    LEAST_CELLS = 32, // of a row's window, so that no goal hangs on a stray sample
    SHORE_CELLS = 2,  // the cell at a river's very edge is wet, yet has the biome of its bank
};
static const int64_t FAR_M = (int64_t)1 << 40;

static bool has_control(const goal *g) { return g->kind == GOAL_PARAM || g->kind == GOAL_LANDFORM; }

static trn_world control_of(const goal *g, trn_world world) {
    if (g->kind == GOAL_PARAM) world.recipe.values[g->id] = trn_param_at(g->id)->default_value;
    if (g->kind == GOAL_LANDFORM)
        require(trn_recipe_set(&world.recipe, EDITION.landforms[g->id].param, 0));
    return world;
}

bool world_suits(const goal *g, const row *r) {
    if (g->is_far && (llabs(r->x_m) < FAR_M || llabs(r->y_m) < FAR_M)) return false;
    if (g->kind == GOAL_RECIPE) return strcmp(r->recipe, g->subject) == 0;
    if (!has_control(g)) return true;
    trn_world world = world_of(r), control = control_of(g, world);
    return trn_recipe_hash(&world.recipe) != trn_recipe_hash(&control.recipe);
}

static bool is_beside_land(const trn_planes *p, int i, int side) {
    int x = i % side, y = i / side;
    return (x >= SHORE_CELLS && p->water_m[i - SHORE_CELLS] == 0) ||
           (x < side - SHORE_CELLS && p->water_m[i + SHORE_CELLS] == 0) ||
           (y >= SHORE_CELLS && p->water_m[i - SHORE_CELLS * side] == 0) ||
           (y < side - SHORE_CELLS && p->water_m[i + SHORE_CELLS * side] == 0);
}

static float score_alone(const goal *g, const trn_planes *p, int i, int side) {
    if (g->kind == GOAL_RECIPE) return p->water_m[i] == 0;
    if (p->biome[i] != g->id) return 0;
    return g->kind == GOAL_BIOME || (p->water_m[i] > 0 && is_beside_land(p, i, side));
}

static float score_against(const goal *g, const trn_planes *p, const trn_planes *control, int i) {
    if (g->kind == GOAL_LANDFORM) {
        float share = (p->height_m[i] - control->height_m[i]) / EDITION.landforms[g->id].rise_m;
        return share >= 1 ? share : 0;
    }
    return p->height_m[i] != control->height_m[i] || p->water_m[i] != control->water_m[i] ||
           p->biome[i] != control->biome[i];
}

float *score_cells(trn_generator *generator, const goal *g, const row *r, int side) {
    trn_world world = world_of(r);
    trn_window window = window_of(r, side);
    trn_planes planes = filled_planes(generator, &world, &window);
    float *scores = allocate(side * side, sizeof *scores);
    if (has_control(g)) {
        world = control_of(g, world);
        trn_planes control = filled_planes(generator, &world, &window);
        for (int i = 0; i < side * side; i++) scores[i] = score_against(g, &planes, &control, i);
        free_planes(&control);
    } else {
        for (int i = 0; i < side * side; i++) scores[i] = score_alone(g, &planes, i, side);
    }
    free_planes(&planes);
    return scores;
}

bool row_meets(trn_generator *generator, const goal *g, const row *r) {
    if (r->zoom < g->min_zoom || r->zoom > g->max_zoom || !world_suits(g, r)) return false;
    // The search for places is not frozen, so the row's own word is all there is to go by.
    if (g->kind == GOAL_PLACE) return strcmp(r->subject, trn_place_kind_name(g->id)) == 0;
    float *scores = score_cells(generator, g, r, ROW_SIDE);
    int cells = 0;
    for (int i = 0; i < ROW_SIDE * ROW_SIDE; i++) cells += scores[i] > 0;
    free(scores);
    return cells >= LEAST_CELLS;
}

bool is_witnessed(trn_generator *generator, const goal *g) {
    for (const witness *w = EDITION.witnesses; w->goal; w++)
        if (strcmp(w->goal, g->name) == 0 && w->row >= 0 && w->row < EDITION.row_count &&
            row_meets(generator, g, &EDITION.rows[w->row]))
            return true;
    return false;
}
