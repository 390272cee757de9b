// The finders of peaks, landmarks, lakes, river mouths, rifts, dunes and scenic spots.
#include "surface/piece.h"
#include "v2/places/finder.h"

// The highest node for some way around, and well above the lowest.
static float score_peak(const world *w, const pins *p, int64_t x, int64_t y) {
    const float least_relief_m = 600;
    float top_m = summit_m(p, x, y), lowest_m = top_m;
    for (int reach = 1; reach <= SCORED_MARGIN; reach += SCORED_MARGIN - 1)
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
    float by_rivers[2]; // the worth of a small one and a great one, over that of a shore
} SCENIC = {.air_c = {-1, 6},
            .wet = {0.2f, 0.5f},
            .least_cells = 5,
            .great_cells = 400,
            .landmark_m = 900,
            .steep_m = {900, 250},
            .least = 0.2f,
            .by_rivers = {0.4f, 0.85f}};

// Mild country, by a river, a lake or the sea, with a mountain further off.
static float score_setting(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    float cells = flow_at(cell) / (node_cell_m(p->zoom) * node_cell_m(p->zoom)),
          water_m = value_at(cell, PAGE_WATER);
    if (cells < SCENIC.least_cells || water_m <= 0) return 0;
    float water = mix_f(SCENIC.by_rivers[0], SCENIC.by_rivers[1],
                        sqrt_f(min_f(cells / SCENIC.great_cells, 1))),
          highest_m = water_m;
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

// A crater that a river has broken through is no landmark.
static trn_error review_crater(engine *e, trn_place *place) {
    enum { CELLS_ACROSS = 64, MOST_POINTS = CELLS_ACROSS / 4 };
    trn_river_point points[MOST_POINTS];
    trn_river_end end;
    int count, zoom = min_i(zoom_for(place->size_m / CELLS_ACROSS), TRN_MAX_RIVER_ZOOM);
    trn_error error =
        trn_v2_trace_river(e, zoom, place->x_m, place->y_m, points, MOST_POINTS, &count, &end);
    if (!error && end != TRN_RIVER_LAKE && end != TRN_RIVER_BASIN) place->size_m = 0;
    return error;
}

static const struct {
    float peak_steep_m, lake_wet, dune_wet, scenic_steep_m, scenic_wet;
} LIMITS = {.peak_steep_m = 40,
            .lake_wet = 0.1f,
            .dune_wet = 0.2f,
            .scenic_steep_m = 12,
            .scenic_wet = 0.25f};

static bool suits_peaks(const world *w, page_cell cell) {
    (void)w;
    return field_at(cell, FIELD_STEEP) >= LIMITS.peak_steep_m;
}

static bool suits_lakes(const world *w, page_cell cell) {
    (void)w;
    return field_at(cell, FIELD_WET) > LIMITS.lake_wet;
}

static bool suits_dunes(const world *w, page_cell cell) {
    (void)w;
    return field_at(cell, FIELD_WET) < LIMITS.dune_wet;
}

// A volcano that the mountains around it hide is no landmark.
static trn_error review_volcano(engine *e, trn_place *place) {
    enum { SIDE = 32, RINGS = 4, RING_CELLS = SIDE / 2 / RINGS };
    const float least_rise = 0.012f; // over its width
    int zoom = zoom_for(2 * place->size_m / SIDE);
    double cell_m = zoom_cell_m(zoom);
    float ground_m[SIDE * SIDE], sums_m[RINGS] = {0}, counts[RINGS] = {0},
                                 top_m = -TRN_MAX_HEIGHT_M;
    trn_window around = {zoom,
                         floor_i64(place->x_m / cell_m) - SIDE / 2,
                         floor_i64(place->y_m / cell_m) - SIDE / 2,
                         SIDE,
                         SIDE,
                         TRN_GRID_CENTER};
    trn_error error =
        trn_render(&e->source, &(piece){.window = around, .planes = {.ground_m = ground_m}});
    if (error) return error;
    for (int i = 0; i < SIDE * SIDE; i++) {
        int east = i % SIDE - SIDE / 2, south = i / SIDE - SIDE / 2,
            ring = (int)sqrt_f((float)(east * east + south * south)) / RING_CELLS;
        if (ring == 0) top_m = max_f(top_m, ground_m[i]);
        if (ring < RINGS) sums_m[ring] += ground_m[i], counts[ring]++;
    }
    for (int ring = RINGS / 2; ring < RINGS; ring++)
        if (top_m - sums_m[ring] / counts[ring] < least_rise * place->size_m) place->size_m = 0;
    return TRN_OK;
}

static bool suits_scenery(const world *w, page_cell cell) {
    (void)w;
    return field_at(cell, FIELD_STEEP) >= LIMITS.scenic_steep_m &&
           field_at(cell, FIELD_WET) > LIMITS.scenic_wet;
}

const finder trn_v2_peaks = {
    .tier = 6, .suits = suits_peaks, .score = score_peak, .square_nodes = 16, .size_nodes = 4};
const finder trn_v2_volcanoes = {.tier = CHART_TIER,
                                 .is_offshore = true,
                                 .landmarks = 1 << LANDMARK_VOLCANO,
                                 .review = review_volcano};
const finder trn_v2_craters = {
    .tier = 6, .landmarks = 1 << LANDMARK_CRATER, .review = review_crater};
const finder trn_v2_pillar_fields = {.tier = 5, .landmarks = LANDMARKS_OF_STACKS};
const finder trn_v2_lakes = {.tier = 6, .suits = suits_lakes};
const finder trn_v2_river_mouths = {
    .tier = 5, .score = score_mouth, .square_nodes = 16, .size_nodes = 6};
const finder trn_v2_rifts = {
    .tier = CHART_TIER, .score = score_rift, .square_nodes = 32, .size_nodes = 14};
const finder trn_v2_dune_fields = {
    .tier = 4, .suits = suits_dunes, .score = score_dunes, .square_nodes = 16, .size_nodes = 2};
const finder trn_v2_scenic_spots = {
    .tier = 7, .suits = suits_scenery, .score = score_setting, .square_nodes = 32, .size_nodes = 6};
