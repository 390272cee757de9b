// How one kind of place is looked for in the pyramid.
#ifndef TRN_V2_FINDER_H
#define TRN_V2_FINDER_H

#include "v2/places/places.h"

enum { SCORED_MARGIN = 5 }; // in nodes: the furthest that a score reads

// Scores a node; 0 or less rules it out.
typedef float node_score(const world *w, const pins *p, int64_t x, int64_t y);

// Whether the land of a chart's node might hold such a place.
typedef bool land_test(const world *w, page_cell cell);

// As edition.review_place.
typedef trn_error reviewer(engine *e, trn_place *place);

typedef struct finder {
    int tier;          // of the level that is searched
    bool is_unshrunk;  // that tier is the zoom in a shrunken world too, unless its charts are finer
    land_test *suits;  // a region with no such land is passed over; null suits all
    bool is_offshore;  // nor does it need land
    node_score *score; // the best node of each square is offered,
    int square_nodes;
    float size_nodes;
    unsigned landmarks; // or else these landmarks; with neither, lakes
    reviewer *review;   // may be null
} finder;

extern const finder trn_v2_peaks, trn_v2_volcanoes, trn_v2_craters, trn_v2_pillar_fields,
    trn_v2_lakes, trn_v2_river_mouths, trn_v2_rifts, trn_v2_dune_fields, trn_v2_scenic_spots,
    trn_v2_canyons, trn_v2_glaciers, trn_v2_deltas, trn_v2_waterfalls;

static inline float summit_m(const pins *p, int64_t x, int64_t y) {
    const float *north = ground_in(p, 2 * x, 2 * y), *south = ground_in(p, 2 * x, 2 * y + 1);
    return max_f(max_f(north[0], north[1]), max_f(south[0], south[1]));
}

static inline float air_c(const world *w, page_cell cell) {
    return field_at(cell, FIELD_WARMTH) -
           max_f(value_at(cell, PAGE_WATER), 0) * w->p.climate_lapse / 1000;
}

#endif
