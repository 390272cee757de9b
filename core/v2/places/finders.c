// How each kind of place is found. Candidates are read from one level, a region at a time.
#include "v2/maps/guide.h"
#include "v2/places/places.h"

enum { REGION_NODES = 64, MARGIN_NODES = 5, MAX_RINGS = 12 };

// Scores a node; 0 or less rules it out.
typedef float node_score(const world *w, const pins *p, int64_t x, int64_t y);

static float summit_m(const pins *p, int64_t x, int64_t y) {
    const float *north = ground_in(p, 2 * x, 2 * y), *south = ground_in(p, 2 * x, 2 * y + 1);
    return max_f(max_f(north[0], north[1]), max_f(south[0], south[1]));
}

static float air_c(const world *w, page_cell cell) {
    return field_at(cell, FIELD_WARMTH) -
           max_f(value_at(cell, PAGE_WATER), 0) * w->p.climate_lapse / 1000;
}

// The highest node for some way around, and well above the lowest.
static float score_peak(const world *w, const pins *p, int64_t x, int64_t y) {
    const float least_relief_m = 600;
    float top_m = summit_m(p, x, y), lowest_m = top_m;
    for (int reach = 1; reach <= MARGIN_NODES; reach += MARGIN_NODES - 1)
        for (int dy = -reach; dy <= reach; dy++)
            for (int dx = -reach; dx <= reach; dx++) {
                if (summit_m(p, x + dx, y + dy) > top_m) return 0;
                lowest_m =
                    min_f(lowest_m, max_f(value_at(cell_in(p, x + dx, y + dy), PAGE_WATER), 0));
            }
    return top_m - lowest_m > least_relief_m * w->p.world_relief ? top_m : 0;
}

// The last node on land of a river that drains some forty cells of well-watered country.
static float score_mouth(const world *w, const pins *p, int64_t x, int64_t y) {
    (void)w;
    const float least_cells = 20;
    page_cell cell = cell_in(p, x, y);
    int way = node_in(word_at(cell)).way;
    page_cell below = cell_in(p, x + STEP_X[way], y + STEP_Y[way]);
    if (value_at(cell, PAGE_WATER) <= 0 || value_at(below, PAGE_WATER) > 0 ||
        value_at(below, PAGE_SHORE) > 0)
        return 0;
    return flow_at(cell) - least_cells * node_cell_m(p->zoom) * node_cell_m(p->zoom);
}

static float score_rift(const world *w, const pins *p, int64_t x, int64_t y) {
    const float least_sinking = 0.5f, ice_c = -8;
    page_cell cell = cell_in(p, x, y);
    bool is_there =
        value_at(cell, PAGE_WATER) > 0 && air_c(w, cell) > ice_c && w->p.rifts_depth_m > 0;
    return is_there ? -least_sinking - field_at(cell, FIELD_UPLIFT) : 0;
}

static float score_dunes(const world *w, const pins *p, int64_t x, int64_t y) {
    (void)w;
    const float least_cells = 6;
    float sand = 0;
    if (value_at(cell_in(p, x, y), PAGE_WATER) <= 0) return 0;
    for (int way = 0; way <= WAY_SINK; way++)
        sand += field_at(cell_in(p, x + STEP_X[way], y + STEP_Y[way]), FIELD_SAND);
    return sand - least_cells;
}

static const struct {
    float air_c[2], wet[2], least_cells, great_cells, landmark_m, steep_m[2], least;
} SCENIC = {.air_c = {-1, 6},
            .wet = {0.2f, 0.5f},
            .least_cells = 5,
            .great_cells = 400,
            .landmark_m = 900,
            .steep_m = {900, 250},
            .least = 0.2f};

// Mild country, by a river, a lake or the sea, with a mountain further off.
static float score_setting(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    float cells = flow_at(cell) / (node_cell_m(p->zoom) * node_cell_m(p->zoom)),
          water_m = value_at(cell, PAGE_WATER);
    if (cells < SCENIC.least_cells || water_m <= 0) return 0;
    float water = 0.4f + 0.45f * sqrt_f(min_f(cells / SCENIC.great_cells, 1)), highest_m = water_m;
    for (int way = 0; way < 8; way++) {
        page_cell beside = cell_in(p, x + STEP_X[way], y + STEP_Y[way]);
        if (value_at(beside, PAGE_SHORE) > 0 || value_at(beside, PAGE_WATER) <= 0) water = 1;
        for (int64_t far = 2; far <= 4; far += 2)
            highest_m = max_f(highest_m, summit_m(p, x + far * STEP_X[way], y + far * STEP_Y[way]));
    }
    return water * ramp_f(air_c(w, cell), SCENIC.air_c[0], SCENIC.air_c[1]) *
               ramp_f(field_at(cell, FIELD_WET), SCENIC.wet[0], SCENIC.wet[1]) *
               ramp_f(highest_m - water_m, 0, SCENIC.landmark_m * w->p.world_relief) *
               ramp_f(field_at(cell, FIELD_STEEP), SCENIC.steep_m[0], SCENIC.steep_m[1]) -
           SCENIC.least;
}

typedef struct finder {
    int tier;                    // of the level that is searched
    float least_steep_m, wet[2]; // a region that has no such land is passed over
    node_score *score;           // the best node of each square is offered,
    int square_nodes;
    float size_nodes;
    unsigned landmarks; // or else these landmarks; with neither, lakes
} finder;

#define ANY_WET                                                                                    \
    { -9, 9 }
static const finder FINDERS[TRN_PLACE_KIND_COUNT] = {
    [TRN_PLACE_PEAK] = {6, 40, ANY_WET, score_peak, 16, 4, 0},
    [TRN_PLACE_VOLCANO] = {CHART_TIER, 0, ANY_WET, NULL, 0, 0, 1 << LANDMARK_VOLCANO},
    [TRN_PLACE_CRATER] = {6, 0, ANY_WET, NULL, 0, 0, 1 << LANDMARK_CRATER},
    [TRN_PLACE_PILLARS] = {5, 0, ANY_WET, NULL, 0, 0, LANDMARKS_OF_STACKS},
    [TRN_PLACE_LAKE] = {6, 0, {0.1f, 9}, NULL, 0, 0, 0},
    [TRN_PLACE_RIVER_MOUTH] = {5, 0, ANY_WET, score_mouth, 16, 6, 0},
    [TRN_PLACE_RIFT] = {CHART_TIER, 0, ANY_WET, score_rift, 32, 14, 0},
    [TRN_PLACE_DUNES] = {4, 0, {-9, 0.2f}, score_dunes, 16, 2, 0},
    [TRN_PLACE_SCENIC] = {7, 12, {0.25f, 9}, score_setting, 32, 6, 0},
};

// Places shrink less than continents do.
static int searched_zoom(const world *w, const finder *f) {
    if (f->landmarks == LANDMARKS_OF_STACKS) return trn_v2_landmark_zoom(w, f->landmarks);
    return max_i(f->tier + w->shrink - (f->landmarks ? 0 : w->shrink / 3), w->chart_zoom);
}

// Coarse levels have few regions in reach that are worth their cost.
search_plan trn_v2_plan_search(const engine *e, trn_place_kind kind) {
    int zoom = searched_zoom(&e->world, &FINDERS[kind]);
    return (search_plan){(double)node_cell_m(zoom) * REGION_NODES,
                         clamp_i(2 << (zoom - e->world.chart_zoom), 2, MAX_RINGS)};
}

static trn_error preview(engine *e, const finder *f, int zoom, span region, bool *is_promising) {
    span nodes = span_above(region, zoom - e->world.chart_zoom);
    pins p;
    trn_error error = trn_v2_pin(e, e->world.chart_zoom, nodes, &p);
    for (int64_t y = nodes.y0; !error && !*is_promising && y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            page_cell cell = cell_in(&p, x, y);
            *is_promising |= (summit_m(&p, x, y) > 0 || f->landmarks == 1 << LANDMARK_VOLCANO) &&
                             field_at(cell, FIELD_STEEP) >= f->least_steep_m &&
                             field_at(cell, FIELD_WET) > f->wet[0] &&
                             field_at(cell, FIELD_WET) < f->wet[1];
        }
    trn_v2_unpin(e, &p);
    return error;
}

static candidate candidate_at(const world *w, const pins *p, int64_t x, int64_t y,
                              float size_nodes) {
    double cell_m = node_cell_m(p->zoom);
    stream_node n = node_in(word_at(cell_in(p, x, y)));
    return (candidate){.place = {.x_m = ((double)x + n.x) * cell_m,
                                 .y_m = ((double)y + n.y) * cell_m,
                                 .size_m = size_nodes * (float)cell_m},
                       .hash = hash_cell(salt_of(w, RANDOM_PLACES, p->zoom), x, y)};
}

static trn_error offer_best_nodes(engine *e, const finder *f, int zoom, span region,
                                  candidates *all) {
    pins p;
    int side = f->square_nodes;
    trn_error error = trn_v2_pin(e, zoom, span_grown(region, MARGIN_NODES), &p);
    for (int64_t top = region.y0; !error && top < region.y1; top += side)
        for (int64_t left = region.x0; left < region.x1; left += side) {
            float best = 0;
            int chosen = 0;
            for (int i = 0; i < side * side; i++) {
                float score = f->score(&e->world, &p, left + i % side, top + i / side);
                if (score > best) best = score, chosen = i;
            }
            if (best == 0) continue;
            candidate c = candidate_at(&e->world, &p, left + chosen % side, top + chosen / side,
                                       f->size_nodes);
            c.square_m = (double)side * node_cell_m(zoom);
            trn_keep_if_near(all, c);
        }
    trn_v2_unpin(e, &p);
    return error;
}

// Those of the charts, and those born down to the searched level.
static trn_error offer_lakes(engine *e, int zoom, span region, candidates *all) {
    const float size_nodes = 7;
    trn_error error = TRN_OK;
    for (int level = zoom; !error && level >= e->world.chart_zoom; level--) {
        span nodes = span_above(region, zoom - level);
        pins p;
        error = trn_v2_pin(e, level, nodes, &p);
        for (int64_t y = nodes.y0; !error && y < nodes.y1; y++)
            for (int64_t x = nodes.x0; x < nodes.x1; x++)
                if (word_at(cell_in(&p, x, y)) & WORD_NEW_LAKE)
                    trn_keep_if_near(all, candidate_at(&e->world, &p, x, y, size_nodes));
        trn_v2_unpin(e, &p);
    }
    return error;
}

static trn_error offer_landmarks(engine *e, unsigned kinds, span area_m, candidates *all) {
    const float showing = 0.8f; // of a volcano's height, which must clear the sea
    size_t mark = e->source.memory->used;
    landmarks found;
    trn_error error = trn_v2_find_landmarks(e, LAST_LEVEL_ZOOM + 1, area_m, kinds, &found);
    for (const landmark *m = found.list; !error && m < found.list + found.count; m++) {
        int64_t x = floor_i64(m->x_m), y = floor_i64(m->y_m);
        if (span_holds(area_m, (span){x, y, x + 2, y + 2}) && m->base_m + showing * m->height_m > 0)
            trn_offer_place(all, m->x_m, m->y_m, 2 * m->radius_m, m->hash);
    }
    e->source.memory->used = mark;
    return error;
}

trn_error trn_v2_offer_places(engine *e, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read) {
    const finder *f = &FINDERS[kind];
    int zoom = searched_zoom(&e->world, f);
    span region = {region_x * REGION_NODES, region_y * REGION_NODES, (region_x + 1) * REGION_NODES,
                   (region_y + 1) * REGION_NODES};
    trn_error error = preview(e, f, zoom, region, was_read);
    if (error || !*was_read) return error;
    if (f->score) return offer_best_nodes(e, f, zoom, region, all);
    return f->landmarks ? offer_landmarks(e, f->landmarks, metres_of(region, zoom - 1), all)
                        : offer_lakes(e, zoom, region, all);
}

// A crater that a river has broken through is no landmark.
trn_error trn_v2_review_place(engine *e, trn_place *place) {
    enum { CELLS_ACROSS = 64, MOST_POINTS = CELLS_ACROSS / 4 };
    if (place->kind != TRN_PLACE_CRATER) return TRN_OK;
    trn_river_point points[MOST_POINTS];
    trn_river_end end;
    int count, zoom = min_i(zoom_for(place->size_m / CELLS_ACROSS), TRN_MAX_RIVER_ZOOM);
    trn_error error =
        trn_v2_trace_river(e, zoom, place->x_m, place->y_m, points, MOST_POINTS, &count, &end);
    if (!error && end != TRN_RIVER_LAKE && end != TRN_RIVER_BASIN) place->size_m = 0;
    return error;
}
