#include "v2/pyramid/sites.h"

#include "v2/maps/guide.h"

// A level that holds landmarks, at most one to a node.
typedef struct stage {
    int tier;
    unsigned kinds;
    float odds; // scales those of its kinds
} stage;

static const stage STAGES[] = {
    {CHART_TIER, LANDMARKS_OF_GROUND, 1},
    {CHART_TIER + 2, LANDMARKS_OF_STACKS, 1},
    {CHART_TIER + 3, 1 << LANDMARK_CRATER, 0.13f},
};

enum { STAGE_COUNT = COUNT_OF(STAGES), CLEARANCE_CELLS = 2, REACH_CELLS = 2 };

// Pillars keep their size in a shrunken world.
static int stage_zoom(const world *w, const stage *s) {
    return s->kinds == LANDMARKS_OF_STACKS ? max_i(s->tier, w->chart_zoom) : s->tier + w->shrink;
}

int trn_v2_landmark_zoom(const world *w, unsigned kinds) {
    const stage *s = STAGES;
    while (!(s->kinds & kinds)) s++;
    return stage_zoom(w, s);
}

// What the level says at a node.
typedef struct setting {
    float ground_m, steep_m, wet, air_c, volcanic;
} setting;

static setting setting_at(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    const float *north = ground_in(p, 2 * x, 2 * y), *south = ground_in(p, 2 * x, 2 * y + 1);
    setting s = {.ground_m = 0.25f * ((north[0] + north[1]) + (south[0] + south[1])),
                 .steep_m = field_at(cell, FIELD_STEEP),
                 .wet = field_at(cell, FIELD_WET),
                 .volcanic = field_at(cell, FIELD_VOLCANIC)};
    s.air_c = field_at(cell, FIELD_WARMTH) - max_f(s.ground_m, 0) * w->p.climate_lapse / 1000;
    return s;
}

// For each node, of a parameter at 1.
static const struct {
    float arc_volcano, lone_volcano, mountain, crater, stacks;
} ODDS = {
    .arc_volcano = 0.8f, .lone_volcano = 0.04f, .mountain = 0.12f, .crater = 0.04f, .stacks = 0.5f};

static float odds_of(const recipe_values *p, landmark_kind kind, const setting *s) {
    const float lowest_m = 40, ice_c = -12, gentle_m[2] = {45, 15};
    float ashore = s->ground_m > lowest_m * p->world_relief && s->air_c > ice_c ? 1 : 0;
    float gentle = ashore * ramp_f(s->steep_m, gentle_m[0], gentle_m[1]);
    switch (kind) {
    case LANDMARK_VOLCANO:
        return ODDS.arc_volcano * p->volcanoes_activity * s->volcanic +
               ODDS.lone_volcano * p->volcanoes_lone * ramp_f(s->steep_m, 200, 80) *
                   (p->continents_land_share > 0);
    case LANDMARK_MOUNTAIN: return ODDS.mountain * p->mountains_lone * gentle;
    case LANDMARK_CRATER: return ODDS.crater * p->craters_share * gentle;
    case LANDMARK_PILLARS:
        return ODDS.stacks * p->pillars_share * ashore * ramp_f(s->wet, 0.5f, 0.65f) *
               ramp_f(s->air_c, 4, 10) * ramp_f(s->steep_m, 6, 16) * ramp_f(s->steep_m, 150, 90);
    case LANDMARK_MESAS:
        return ODDS.stacks * p->pillars_mesas * gentle * ramp_f(s->wet, 0.35f, 0.2f) *
               ramp_f(s->air_c, 0, 8);
    default: return 0;
    }
}

// No node on this stage has better odds than this, which spares most a look at the level.
static float best_odds(const recipe_values *p, const stage *on) {
    if (on->kinds == LANDMARKS_OF_STACKS)
        return ODDS.stacks * (p->pillars_share + p->pillars_mesas);
    return on->kinds == 1 << LANDMARK_CRATER ? on->odds * ODDS.crater * p->craters_share : 1;
}

// The distance in cells from a node to the nearest link of a channel, or node of a lake.
static float clearance(const pins *p, int64_t x, int64_t y, stream_node here) {
    float least = CLEARANCE_CELLS * CLEARANCE_CELLS;
    for (int dy = -CLEARANCE_CELLS; dy <= CLEARANCE_CELLS; dy++)
        for (int dx = -CLEARANCE_CELLS; dx <= CLEARANCE_CELLS; dx++) {
            page_cell cell = cell_in(p, x + dx, y + dy);
            stream_node from = node_in(word_at(cell));
            if (!(from.word & WORD_CHANNEL) && value_at(cell, PAGE_LAKE) == NO_WATER) continue;
            int step_x = STEP_X[from.way], step_y = STEP_Y[from.way];
            stream_node to = node_in(word_at(cell_in(p, x + dx + step_x, y + dy + step_y)));
            float run[2] = {to.x + (float)step_x - from.x, to.y + (float)step_y - from.y};
            float gap[2] = {here.x - from.x - (float)dx, here.y - from.y - (float)dy};
            float along = clamp_f((gap[0] * run[0] + gap[1] * run[1]) /
                                      (run[0] * run[0] + run[1] * run[1] + 1e-4f),
                                  0, 1);
            for (int axis = 0; axis < 2; axis++) gap[axis] -= along * run[axis];
            least = min_f(least, gap[0] * gap[0] + gap[1] * gap[1]);
        }
    return sqrt_f(least);
}

static const struct {
    float least_room, most_room; // in cells
    float cone_grade, shield_grade, broad_share, caldera_height, from_sea_floor;
    float mountain_grade, crater_grade, crater_knee_m, crater_share;
    float lake_wet;
} SIZES = {.least_room = 0.4f,
           .most_room = 0.9f,
           .cone_grade = 0.19f,
           .shield_grade = 0.14f,
           .broad_share = 0.4f,
           .caldera_height = 0.7f,
           .from_sea_floor = 0.5f,
           .mountain_grade = 0.2f,
           .crater_grade = 0.065f,
           .crater_knee_m = 8000,
           .crater_share = 0.35f,
           .lake_wet = 0.42f};

static void size_volcano(const recipe_values *p, float size, uint64_t *random, landmark *m) {
    float shape = random_unit(random), breadth = random_unit(random);
    m->profile = shape < p->volcanoes_calderas ? PROFILE_CALDERA
                 : breadth < SIZES.broad_share ? PROFILE_BROAD_CONE
                                               : PROFILE_CONE;
    float grade = m->profile == PROFILE_CONE ? SIZES.cone_grade : SIZES.shield_grade;
    m->height_m =
        p->volcanoes_height_m * size * (m->profile == PROFILE_CALDERA ? SIZES.caldera_height : 1) +
        SIZES.from_sea_floor * max_f(-m->base_m, 0);
    m->radius_m = min_f(m->radius_m, m->height_m / (0.7f * grade));
    m->height_m = min_f(m->height_m, grade * m->radius_m);
}

static void size_landmark(const engine *e, const setting *s, landmark *m) {
    const recipe_values *p = &e->world.p;
    uint64_t random = m->hash;
    float size = random_between(&random, 0.45f, 1);
    m->wear = random_unit(&random);
    m->base_m = s->ground_m;
    if (m->kind == LANDMARK_VOLCANO) {
        size_volcano(p, size, &random, m);
    } else if (m->kind == LANDMARK_MOUNTAIN) {
        m->profile = PROFILE_MOUNTAIN;
        m->radius_m *= 0.7f * size;
        m->height_m = min_f(p->mountains_height_m * size, SIZES.mountain_grade * m->radius_m);
    } else if (m->kind == LANDMARK_CRATER) {
        m->profile = PROFILE_CRATER;
        m->radius_m *= 0.85f * size;
        m->height_m = p->craters_depth * SIZES.crater_grade * m->radius_m /
                      (1 + m->radius_m / SIZES.crater_knee_m);
        m->height_m =
            min_f(m->height_m, SIZES.crater_share * m->base_m); // its floor stays above the sea
    } else {
        m->radius_m = 1000 * p->pillars_field_km * size;
        m->radius_m =
            min_f(m->radius_m, (REACH_CELLS - 0.5f) / LANDMARK_REACH * node_cell_m(m->zoom));
    }
    bool holds_water =
        m->kind == LANDMARK_CRATER || (m->kind == LANDMARK_VOLCANO && m->profile != PROFILE_CONE);
    if (holds_water && s->wet > SIZES.lake_wet)
        m->lake_m = m->height_m * (1 - e->profiles.of[m->profile].floor) * 0.3f * size;
}

static const struct {
    float least_flow, full_flow, deepest_m, radius;
} DELTA = {.least_flow = 0.01f, .full_flow = 0.2f, .deepest_m = -400, .radius = 0.5f};

// Its flows are shares of what a thousand cells would give at a metre a year.
static bool place_delta(const world *w, const pins *p, int64_t x, int64_t y, landmark *m) {
    page_cell cell = cell_in(p, x, y);
    stream_node here = node_in(word_at(cell));
    float cell_m = node_cell_m(p->zoom), flow = flow_at(cell) / (1000 * cell_m * cell_m);
    if (here.way == WAY_SINK || flow < DELTA.least_flow || w->p.coast_deltas == 0) return false;
    int64_t sea_x = x + STEP_X[here.way], sea_y = y + STEP_Y[here.way];
    stream_node there = node_in(word_at(cell_in(p, sea_x, sea_y)));
    if (there.way != WAY_SINK || value_at(cell_in(p, sea_x, sea_y), PAGE_LAKE) > NO_WATER ||
        *ground_in(p, 2 * sea_x, 2 * sea_y) < DELTA.deepest_m || field_at(cell, FIELD_DROWNED) > 15)
        return false;
    float dx = there.x + (float)STEP_X[here.way] - here.x,
          dy = there.y + (float)STEP_Y[here.way] - here.y;
    m->kind = LANDMARK_DELTA;
    // Its front stops short of the river's last node, which stays in open sea.
    float length = sqrt_f(dx * dx + dy * dy);
    float radius =
        min_f(DELTA.radius * w->p.coast_deltas * (0.5f + ramp_f(flow, 0, DELTA.full_flow)),
              0.75f * length);
    float along = 1 - radius * LANDMARK_REACH / length;
    m->x_m = ((double)x + here.x + along * dx) * cell_m,
    m->y_m = ((double)y + here.y + along * dy) * cell_m;
    m->radius_m = radius * cell_m;
    return true;
}

// Given heights are kept as they are.
static bool is_on_users_map(const world *w, const landmark *m) {
    if (!w->guide || (w->guide->kind == TRN_GUIDE_OUTLINE && m->zoom >= w->guide_chart_zoom &&
                      m->kind != LANDMARK_DELTA))
        return false;
    int64_t x = floor_i64(m->x_m), y = floor_i64(m->y_m);
    return !span_is_empty(span_within(
        w->guide->zone_m, span_grown((span){x, y, x, y}, (int)(LANDMARK_REACH * m->radius_m) + 1)));
}

static bool place_landmark(const engine *e, const stage *on, const pins *p, int64_t x, int64_t y,
                           float draw, landmark *m) {
    const world *w = &e->world;
    if (on->kinds >> LANDMARK_DELTA & 1 && place_delta(w, p, x, y, m)) return true;
    setting s = setting_at(w, p, x, y);
    for (m->kind = 0; m->kind < LANDMARK_DELTA; m->kind++)
        if (on->kinds >> m->kind & 1 && (draw -= on->odds * odds_of(&w->p, m->kind, &s)) < 0) break;
    if (draw >= 0) return false;
    stream_node here = node_in(word_at(cell_in(p, x, y)));
    float room =
        on->kinds == LANDMARKS_OF_STACKS ? 1 : min_f(clearance(p, x, y, here), SIZES.most_room);
    if (room < SIZES.least_room) return false;
    m->x_m = ((double)x + here.x) * node_cell_m(p->zoom),
    m->y_m = ((double)y + here.y) * node_cell_m(p->zoom);
    m->radius_m = room * node_cell_m(p->zoom);
    size_landmark(e, &s, m);
    return true;
}

static bool touches(const landmark *m, span area_m) {
    double reach_m = LANDMARK_REACH * m->radius_m;
    return m->x_m + reach_m > (double)area_m.x0 && m->x_m - reach_m < (double)area_m.x1 &&
           m->y_m + reach_m > (double)area_m.y0 && m->y_m - reach_m < (double)area_m.y1;
}

static trn_error search_stage(engine *e, const stage *on, span area_m, unsigned kinds, size_t start,
                              landmarks *out) {
    const world *w = &e->world;
    arena *memory = e->source.memory;
    int zoom = stage_zoom(w, on);
    span nodes = span_grown(cells_over(area_m, zoom - 1), REACH_CELLS);
    uint64_t salt = salt_of(w, RANDOM_SITES, on->tier);
    float best = 1.001f * best_odds(&w->p, on);
    pins p = {0};
    trn_error error = TRN_OK;
    for (int64_t y = nodes.y0; y < nodes.y1 && !error; y++)
        for (int64_t x = nodes.x0; x < nodes.x1 && !error; x++) {
            uint64_t hash = hash_cell(salt, x, y);
            float draw = (float)(hash >> 40) * (1.0f / (1 << 24));
            if (draw >= best) continue;
            if (!p.rows) error = trn_v2_pin(e, zoom, span_grown(nodes, CLEARANCE_CELLS + 1), &p);
            landmark m = {.zoom = zoom, .hash = mix64(hash)};
            if (error || !place_landmark(e, on, &p, x, y, draw, &m)) continue;
            if (!(kinds >> m.kind & 1) || !touches(&m, area_m) || is_on_users_map(w, &m)) continue;
            if (!arena_append(memory, start, (size_t)out->count, sizeof m))
                error = TRN_ERROR_MEMORY;
            if (!error) out->list[out->count++] = m;
        }
    trn_v2_unpin(e, &p);
    return error;
}

trn_error trn_v2_find_landmarks(engine *e, int zoom, span area_m, unsigned kinds, landmarks *out) {
    size_t start = e->source.memory->used;
    *out = (landmarks){arena_take(e->source.memory, 0), 0};
    trn_error error = TRN_OK;
    for (const stage *on = STAGES; on < STAGES + STAGE_COUNT && !error; on++)
        if (on->kinds & kinds && stage_zoom(&e->world, on) < zoom)
            error = search_stage(e, on, area_m, kinds, start, out);
    return error;
}
