// How each kind of place is found. Candidates are read cheaply from a coarse level, a region at a
// time; only the nearest are then drawn, to see that they are really there and to pin them down.
#ifndef TRN_FINDERS_H
#define TRN_FINDERS_H

#include "landforms/sites.h"

enum { REGION_SHIFT = 6, REGION_CELLS = 1 << REGION_SHIFT, REGION_MARGIN = 8 };

typedef struct candidate {
    trn_place place;
    uint64_t hash; // names it
    double distance_m;
} candidate;

// Keeps the nearest candidates.
typedef struct candidates {
    candidate *list;
    int count, capacity;
    double x_m, y_m;
} candidates;

void trn_offer_place(candidates *all, double x_m, double y_m, float size_m, uint64_t hash);

// The maps at one node.
typedef struct node_maps {
    float height_m, sea_m, steep_m, wet, air_c;
} node_maps;

static inline node_maps maps_at(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    node_maps m = {*pinned_at(p, PLANE_HEIGHT, x, y), *pinned_at(p, PLANE_SEA, x, y),
                   *pinned_at(p, PLANE_STEEP, x, y), *pinned_at(p, PLANE_WET, x, y),
                   *pinned_at(p, PLANE_WARMTH, x, y)};
    m.air_c -= m.height_m * t->p.climate_lapse / 1000;
    return m;
}

typedef struct finder {
    const char *name;
    int tier; // of the level that is searched
    // Whether a node three levels coarser could have such a place near it.
    bool (*is_promising)(const node_maps *m);
    // Offers the candidates that belong to `region` of level `index`.
    trn_error (*list)(trn_generator *generator, int index, span region, candidates *all);
    // Sets the place's height and may move it a little, or sets its size to 0 if it is not there.
    trn_error (*confirm)(trn_generator *generator, const trn_world *world, trn_place *place);
} finder;

extern const finder trn_peak_finder, trn_volcano_finder, trn_crater_finder, trn_pillars_finder,
    trn_lake_finder, trn_river_mouth_finder, trn_rift_finder, trn_dunes_finder, trn_scenic_finder;

// Scores a node; 0 or less rules it out.
typedef float node_score(const terrain *t, const pinned *p, int64_t x, int64_t y);

// Offers the best node of each square of `side` cells, with a size of `size_cells`.
trn_error trn_offer_best_nodes(trn_generator *generator, int index, span region, int side,
                               node_score *score, float size_cells, candidates *all);

// A small drawn window around a place.
enum { GLANCE_SIDE = 48, GLANCE_CELLS = GLANCE_SIDE * GLANCE_SIDE };

typedef struct glance {
    trn_window window;
    float height_m[GLANCE_CELLS], slope[GLANCE_CELLS], level_m[GLANCE_CELLS];
    uint8_t biome[GLANCE_CELLS];
} glance;

// At the zoom whose cells are about `cell_m` wide.
trn_error trn_glance_at(trn_generator *generator, const trn_place *place, float cell_m, glance *g);

// Moves a place to the middle of one of the glance's cells.
void trn_move_place(trn_place *place, const glance *g, int cell);

// Moves a place to the nearest cell of a biome that lies wholly among more of it, if there is one.
trn_error trn_confirm_biome(trn_generator *generator, trn_place *place, float cell_m, int biome);

void trn_name_place(trn_place *place, uint64_t hash);

#endif
