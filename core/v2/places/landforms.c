// The finders of canyons, glaciers, deltas and waterfalls. A node that a coarse level offers is
// followed down the pyramid, so that the place lies where the fine levels have it.
#include "v2/places/finder.h"

// Moves a place to the best node within `reach` of it on one level, or sets its size to 0.
static trn_error move_to_best(engine *e, node_score *score, int zoom, int reach, trn_place *place) {
    double cell_m = node_cell_m(zoom);
    int64_t middle_x = floor_i64(place->x_m / cell_m), middle_y = floor_i64(place->y_m / cell_m);
    span near = span_grown((span){middle_x, middle_y, middle_x + 1, middle_y + 1}, reach);
    pins p;
    trn_error error = trn_v2_pin(e, zoom, span_grown(near, SCORED_MARGIN), &p);
    float best = 0;
    for (int64_t y = near.y0; !error && y < near.y1; y++)
        for (int64_t x = near.x0; x < near.x1; x++) {
            float value = score(&e->world, &p, x, y);
            if (value <= best) continue;
            best = value;
            stream_node n = node_in(word_at(cell_in(&p, x, y)));
            place->x_m = ((double)x + n.x) * cell_m, place->y_m = ((double)y + n.y) * cell_m;
        }
    if (best == 0) place->size_m = 0;
    trn_v2_unpin(e, &p);
    return error;
}

// ---- Canyons ----

static const struct {
    float least_strata, most_sand, least_area_m2;
    float least_depth_m, least_slope; // up to the lower rim
    float most_rise;                  // the relief beyond it, over that depth
    int rim_nodes;
} CANYONS = {.least_strata = 0.55f,
             .most_sand = 0.1f,
             .least_area_m2 = 2e7f,
             .least_depth_m = 170,
             .least_slope = 0.04f,
             .most_rise = 0.6f,
             .rim_nodes = 2};

static bool suits_canyons(const world *w, page_cell cell) {
    (void)w;
    return field_at(cell, FIELD_STRATA) > CANYONS.least_strata &&
           field_at(cell, FIELD_SAND) < CANYONS.most_sand;
}

// A river far under both its rims, which are the edges of an upland and not the flanks of peaks.
static float score_canyon(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    int way = node_in(word_at(cell)).way;
    float water_m = value_at(cell, PAGE_WATER), depth_m = TRN_MAX_HEIGHT_M;
    if (way >= WAY_SINK || water_m <= 0 || value_at(cell, PAGE_AREA) < CANYONS.least_area_m2 ||
        value_at(cell, PAGE_SHORE) > 0 || value_at(cell, PAGE_ICE) > 0 || !suits_canyons(w, cell))
        return 0;
    for (int side = 2; side < 8; side += 4) {
        int64_t east = STEP_X[(way + side) % 8], south = STEP_Y[(way + side) % 8];
        float rim_m = water_m, highest_m = water_m, lowest_m = TRN_MAX_HEIGHT_M;
        for (int away = 1; away <= SCORED_MARGIN; away++) {
            float top_m = summit_m(p, x + away * east, y + away * south);
            highest_m = max_f(highest_m, top_m);
            if (away <= CANYONS.rim_nodes) rim_m = highest_m;
            if (away >= CANYONS.rim_nodes) lowest_m = min_f(lowest_m, top_m);
        }
        if (highest_m - lowest_m > CANYONS.most_rise * (rim_m - water_m)) return 0;
        depth_m = min_f(depth_m, rim_m - water_m);
    }
    return depth_m - max_f(CANYONS.least_depth_m * min_f(w->p.world_relief, 1),
                           CANYONS.least_slope * (float)CANYONS.rim_nodes * node_cell_m(p->zoom));
}

const finder trn_v2_canyons = {
    .tier = 7, .suits = suits_canyons, .score = score_canyon, .square_nodes = 32, .size_nodes = 9};

// ---- Glaciers ----

static const struct {
    int zooms[2], reaches[2]; // where the ice itself is looked for
    float least_m;            // its thickness
    float steep_m;
    float air_c, per_wet_c; // at a stream that is likely to be frozen
    float areas_m2[2], size_m;
    float valley_steeps; // how far a chart's node lies under its side valleys
} GLACIERS = {.zooms = {10, 12},
              .reaches = {24, 4},
              .least_m = 15,
              .steep_m = 190,
              .air_c = -7.2f,
              .per_wet_c = 6.5f,
              .areas_m2 = {4.5e7f, 8e8f},
              .valley_steeps = 3,
              .size_m = 12000};

// How much colder a node's stream is than it need be.
static float frost_c(const world *w, page_cell cell) {
    return GLACIERS.air_c + GLACIERS.per_wet_c * clamp_f(field_at(cell, FIELD_WET), 0, 1) -
           air_c(w, cell);
}

static bool suits_glaciers(const world *w, page_cell cell) {
    float steep_m = field_at(cell, FIELD_STEEP);
    return w->p.ice_glaciers > 0 && steep_m > GLACIERS.steep_m &&
           frost_c(w, cell) + GLACIERS.valley_steeps * steep_m * w->p.climate_lapse / 1000 > 0;
}

// Coarse levels have no ice yet, so they offer their largest frozen valleys.
static float score_cold_valley(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    float area_m2 = value_at(cell, PAGE_AREA);
    bool is_likely = field_at(cell, FIELD_STEEP) > GLACIERS.steep_m && frost_c(w, cell) > 0 &&
                     value_at(cell, PAGE_WATER) > 0 && value_at(cell, PAGE_SHORE) <= 0 &&
                     area_m2 < GLACIERS.areas_m2[1];
    return is_likely ? area_m2 - GLACIERS.areas_m2[0] : 0;
}

static float score_glacier(const world *w, const pins *p, int64_t x, int64_t y) {
    (void)w;
    return value_at(cell_in(p, x, y), PAGE_ICE) - GLACIERS.least_m;
}

static trn_error review_glacier(engine *e, trn_place *place) {
    trn_error error = TRN_OK;
    place->size_m = GLACIERS.size_m;
    for (int k = 0; k < COUNT_OF(GLACIERS.zooms) && !error && place->size_m > 0; k++)
        error = move_to_best(e, score_glacier, GLACIERS.zooms[k], GLACIERS.reaches[k], place);
    return error;
}

const finder trn_v2_glaciers = {.tier = 6,
                                .suits = suits_glaciers,
                                .score = score_cold_valley,
                                .square_nodes = 16,
                                .size_nodes = 4,
                                .review = review_glacier};

// ---- Deltas ----

// A lobe whose river does not split is only a cape.
static trn_error review_delta(engine *e, trn_place *place) {
    enum { CELLS_ACROSS = 160, LEAST_PIECES = 40 };
    int zoom = zoom_for(place->size_m / CELLS_ACROSS), pieces = 0;
    int64_t x = floor_i64(place->x_m / zoom_cell_m(zoom)),
            y = floor_i64(place->y_m / zoom_cell_m(zoom));
    trn_error error =
        e->kernels->count_arms(e, zoom, span_grown((span){x, y, x, y}, CELLS_ACROSS / 2), &pieces);
    if (pieces < LEAST_PIECES) place->size_m = 0;
    return error;
}

const finder trn_v2_deltas = {.tier = 5, .landmarks = 1 << LANDMARK_DELTA, .review = review_delta};

// ---- Waterfalls ----

static const struct {
    int zoom_step, reach; // of the descent
    float least_flows;    // over that of the least stream
    float slope;
    float steep_m, wet, air_c;
    float size_m;
} FALLS = {.zoom_step = 2,
           .reach = 5,
           .least_flows = 25,
           .slope = 0.1f,
           .steep_m = 90,
           .wet = 0.25f,
           .air_c = -3,
           .size_m = 180};

static bool suits_waterfalls(const world *w, page_cell cell) {
    return field_at(cell, FIELD_STEEP) > FALLS.steep_m && field_at(cell, FIELD_WET) > FALLS.wet &&
           air_c(w, cell) > FALLS.air_c;
}

// The higher the fall and the more water, the better.
static float score_waterfall(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    float flows = flow_at(cell) / least_flow_of(w);
    if (flows < FALLS.least_flows || value_at(cell, PAGE_ICE) > 0) return 0;
    int way = node_in(word_at(cell)).way;
    page_cell below = cell_in(p, x + STEP_X[way], y + STEP_Y[way]);
    float drop_m = value_at(cell, PAGE_WATER) - max_f(value_at(below, PAGE_WATER), 0);
    if (value_at(below, PAGE_ICE) > 0) return 0;
    return (drop_m - FALLS.slope * node_cell_m(p->zoom)) * sqrt_f(flows);
}

static trn_error review_waterfall(engine *e, trn_place *place) {
    trn_error error = TRN_OK;
    place->size_m = FALLS.size_m;
    for (int zoom = trn_v2_waterfalls.tier + FALLS.zoom_step;
         !error && place->size_m > 0 && zoom <= LAST_LEVEL_ZOOM; zoom += FALLS.zoom_step)
        error = move_to_best(e, score_waterfall, zoom, FALLS.reach, place);
    return error;
}

const finder trn_v2_waterfalls = {.tier = 9,
                                  .is_unshrunk = true,
                                  .suits = suits_waterfalls,
                                  .score = score_waterfall,
                                  .square_nodes = 32,
                                  .size_nodes = 6,
                                  .review = review_waterfall};
