// Chooses the nodes that hold landmarks, and finds the room that each has between the rivers.
#include "v2/pyramid/sites.h"

#include "v2/maps/guide.h"
#include "v2/pyramid/sizes.h"

// A level that holds landmarks, at most one to a node.
typedef struct stage {
    int tier;
    unsigned kinds;
    float odds; // scales those of its kinds
    int salt;
} stage;

static const stage STAGES[] = {
    {CHART_TIER, LANDMARKS_OF_GROUND & ~(1 << LANDMARK_CINDER_CONE), 1, 3},
    {CHART_TIER + 2, LANDMARKS_OF_STACKS, 1, 5},
    {CHART_TIER + 3, 1 << LANDMARK_CRATER, 0.13f, 6},
    {CHART_TIER + 3, 1 << LANDMARK_CINDER_CONE, 1, 7},
};

enum { STAGE_COUNT = COUNT_OF(STAGES), CLEARANCE_CELLS = 2 };

static const float ROOM_CELLS[2] = {0.4f, 0.9f}; // the least that one needs, and the most it takes

// Pillars keep their size in a shrunken world.
static int stage_zoom(const world *w, const stage *s) {
    return s->kinds == LANDMARKS_OF_STACKS ? max_i(s->tier, w->chart_zoom) : s->tier + w->shrink;
}

int trn_v2_landmark_zoom(const world *w, unsigned kinds) {
    const stage *s = STAGES;
    while (!(s->kinds & kinds)) s++;
    return stage_zoom(w, s);
}

static setting setting_at(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    const float *north = ground_in(p, 2 * x, 2 * y), *south = ground_in(p, 2 * x, 2 * y + 1);
    setting s = {.ground_m = 0.25f * ((north[0] + north[1]) + (south[0] + south[1])),
                 .steep_m = field_at(cell, FIELD_STEEP),
                 .wet = field_at(cell, FIELD_WET),
                 .volcanic = field_at(cell, FIELD_VOLCANIC),
                 .lava = field_at(cell, FIELD_LAVA)};
    s.air_c = field_at(cell, FIELD_WARMTH) - max_f(s.ground_m, 0) * w->p.climate_lapse / M_PER_KM;
    return s;
}

// For each node, of a parameter at 1.
static const struct {
    float arc_volcano, lone_volcano, mountain, crater, stacks;
    float cinders[2]; // along an arc, and on a volcano
} ODDS = {.arc_volcano = 0.8f,
          .lone_volcano = 0.04f,
          .mountain = 0.12f,
          .crater = 0.04f,
          .stacks = 0.5f,
          .cinders = {0.05f, 0.6f}};

// Where each kind is found. A pair is where it begins, and where it is at its commonest.
static const struct {
    float lowest_m, ice_c, gentle_m[2];
    float lone_steep_m[2];
    float pillar_wet[2], pillar_c[2], pillar_steep_m[2], pillar_gentle_m[2];
    float mesa_wet[2], mesa_c[2];
} HAUNTS = {.lowest_m = 40,
            .ice_c = -12,
            .gentle_m = {45, 15},
            .lone_steep_m = {200, 80},
            .pillar_wet = {0.5f, 0.65f},
            .pillar_c = {4, 10},
            .pillar_steep_m = {6, 16},
            .pillar_gentle_m = {150, 90},
            .mesa_wet = {0.35f, 0.2f},
            .mesa_c = {0, 8}};

static float within(float x, const float range[2]) { return ramp_f(x, range[0], range[1]); }

static float odds_of(const recipe_values *p, landmark_kind kind, const setting *s) {

    float ashore =
        s->ground_m > HAUNTS.lowest_m * p->world_relief && s->air_c > HAUNTS.ice_c ? 1 : 0;
    float gentle = ashore * within(s->steep_m, HAUNTS.gentle_m);
    switch (kind) {
    case LANDMARK_VOLCANO:
        return ODDS.arc_volcano * p->volcanoes_activity * s->volcanic +
               ODDS.lone_volcano * p->volcanoes_lone * within(s->steep_m, HAUNTS.lone_steep_m) *
                   (p->continents_land_share > 0);
    case LANDMARK_MOUNTAIN: return ODDS.mountain * p->mountains_lone * gentle;
    case LANDMARK_CRATER: return ODDS.crater * p->craters_share * gentle;
    case LANDMARK_PILLARS:
        return ODDS.stacks * p->pillars_share * ashore * within(s->wet, HAUNTS.pillar_wet) *
               within(s->air_c, HAUNTS.pillar_c) * within(s->steep_m, HAUNTS.pillar_steep_m) *
               within(s->steep_m, HAUNTS.pillar_gentle_m);
    case LANDMARK_MESAS:
        return ODDS.stacks * p->pillars_mesas * gentle * within(s->wet, HAUNTS.mesa_wet) *
               within(s->air_c, HAUNTS.mesa_c);
    case LANDMARK_CINDER_CONE:
        return ashore * min_f(p->volcanoes_activity, 1) * min_f(s->volcanic, 1) *
               mix_f(ODDS.cinders[0], ODDS.cinders[1], s->lava);
    default: return 0;
    }
}

// No node on this stage has better odds than this, which spares most a look at the level.
static float best_odds(const recipe_values *p, const stage *on) {
    if (on->kinds == LANDMARKS_OF_STACKS)
        return ODDS.stacks * (p->pillars_share + p->pillars_mesas);
    if (on->kinds == 1 << LANDMARK_CINDER_CONE)
        return ODDS.cinders[1] * min_f(p->volcanoes_activity, 1);
    return on->kinds == 1 << LANDMARK_CRATER ? on->odds * ODDS.crater * p->craters_share : 1;
}

// The distance in cells from a node to the nearest link of a channel, or node of a lake.
static float clearance(const pins *p, int64_t x, int64_t y, stream_node here) {
    const float tiny = 1e-4f;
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
                                      (run[0] * run[0] + run[1] * run[1] + tiny),
                                  0, 1);
            for (int axis = 0; axis < 2; axis++) gap[axis] -= along * run[axis];
            least = min_f(least, gap[0] * gap[0] + gap[1] * gap[1]);
        }
    return sqrt_f(least);
}

static const struct {
    float least_flow, full_flow; // in cells, at a metre a year
    float deepest_m, drowned_m;  // none is built into a deeper sea, or on a more flooded coast
    float radius, most_links;    // in cells, and over the length of the river's last link
} DELTA = {.least_flow = 4,
           .full_flow = 200,
           .deepest_m = -400,
           .drowned_m = 10,
           .radius = 0.5f,
           .most_links = 0.75f};

static bool place_delta(const world *w, const pins *p, int64_t x, int64_t y, landmark *m) {
    page_cell cell = cell_in(p, x, y);
    stream_node here = node_in(word_at(cell));
    float cell_m = node_cell_m(p->zoom), flow = flow_at(cell) / (cell_m * cell_m);
    if (here.way == WAY_SINK || flow < DELTA.least_flow || w->p.coast_deltas == 0) return false;
    int64_t sea_x = x + STEP_X[here.way], sea_y = y + STEP_Y[here.way];
    stream_node there = node_in(word_at(cell_in(p, sea_x, sea_y)));
    if (there.way != WAY_SINK || value_at(cell_in(p, sea_x, sea_y), PAGE_LAKE) > NO_WATER ||
        *ground_in(p, 2 * sea_x, 2 * sea_y) < DELTA.deepest_m ||
        field_at(cell, FIELD_DROWNED) > DELTA.drowned_m)
        return false;
    float dx = there.x + (float)STEP_X[here.way] - here.x,
          dy = there.y + (float)STEP_Y[here.way] - here.y;
    m->kind = LANDMARK_DELTA, m->flow = flow_at(cell);
    // Its front stops short of the river's last node, which stays in open sea.
    float length = sqrt_f(dx * dx + dy * dy);
    float radius =
        min_f(DELTA.radius * w->p.coast_deltas * (0.5f + ramp_f(flow, 0, DELTA.full_flow)),
              DELTA.most_links * length);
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
    if (on->kinds == 1 << LANDMARK_CINDER_CONE && field_at(cell_in(p, x, y), FIELD_VOLCANIC) <= 0)
        return false;
    setting s = setting_at(w, p, x, y);
    for (m->kind = 0; m->kind < LANDMARK_DELTA; m->kind++)
        if (on->kinds >> m->kind & 1 && (draw -= on->odds * odds_of(&w->p, m->kind, &s)) < 0) break;
    if (draw >= 0) return false;
    stream_node here = node_in(word_at(cell_in(p, x, y)));
    float room =
        on->kinds == LANDMARKS_OF_STACKS ? 1 : min_f(clearance(p, x, y, here), ROOM_CELLS[1]);
    if (room < ROOM_CELLS[0]) return false;
    m->x_m = ((double)x + here.x) * node_cell_m(p->zoom),
    m->y_m = ((double)y + here.y) * node_cell_m(p->zoom);
    m->radius_m = room * node_cell_m(p->zoom);
    trn_v2_size_landmark(e, &s, m);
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
    uint64_t salt = salt_of(w, RANDOM_SITES, on->salt);
    enum { DRAW_BITS = 24, HASH_BITS = 64 };
    const float rounding = 1.001f;
    float best = rounding * best_odds(&w->p, on);
    pins p = {0};
    trn_error error = TRN_OK;
    for (int64_t y = nodes.y0; y < nodes.y1 && !error; y++)
        for (int64_t x = nodes.x0; x < nodes.x1 && !error; x++) {
            uint64_t hash = hash_cell(salt, x, y);
            float draw = (float)(hash >> (HASH_BITS - DRAW_BITS)) * (1.0f / (1 << DRAW_BITS));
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
