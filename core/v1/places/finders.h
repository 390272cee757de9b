// How each kind of place is found. Candidates are read cheaply from a coarse level, a region at a
// time.
#ifndef TRN_FINDERS_H
#define TRN_FINDERS_H

#include "v1/landforms/sites.h"

enum { REGION_SHIFT = 6, REGION_CELLS = 1 << REGION_SHIFT, REGION_MARGIN = 8 };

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
    int tier; // of the level that is searched
    // Whether a node three levels coarser could have such a place near it.
    bool (*is_promising)(const node_maps *m);
    // Offers the candidates that belong to `region` of level `index`.
    trn_error (*list)(trn_generator *generator, int index, span region, candidates *all);
} finder;

extern const finder trn_peak_finder, trn_volcano_finder, trn_crater_finder, trn_pillars_finder,
    trn_lake_finder, trn_river_mouth_finder, trn_rift_finder, trn_dunes_finder, trn_scenic_finder;

// Scores a node; 0 or less rules it out.
typedef float node_score(const terrain *t, const pinned *p, int64_t x, int64_t y);

// Offers the best node of each square of `side` cells, with a size of `size_cells`.
trn_error trn_offer_best_nodes(trn_generator *generator, int index, span region, int side,
                               node_score *score, float size_cells, candidates *all);

// See edition.plan_search, edition.offer_places and edition.review_place.
search_plan trn_plan_search(const trn_generator *generator, trn_place_kind kind);
trn_error trn_offer_region(trn_generator *generator, trn_place_kind kind, int64_t region_x,
                           int64_t region_y, candidates *all, bool *promising);
trn_error trn_confirm_mouth(trn_generator *generator, trn_place *place);

#endif
