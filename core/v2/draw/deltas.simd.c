// The arms of a delta. Each leaves the river as it is drawn, or a greater arm, at about a fifth of
// a turn (Coffey and Shaw 2017), and takes the lesser part of its width. It is traced over a coarse
// level's ground, and kept only if it reaches the sea.
#include "v2/draw/gauges.h"

enum { MAX_STATIONS = 72, MAX_STEM_NODES = 64, SURVEY_LEVELS = 4, FORKS = 8, GENERATIONS = 3 };

static const struct {
    float reach_radii;       // of the delta, within which they keep
    float stem_flow;         // the share of the river's flow by which it is known
    float apex_m, highest_m; // it first splits this high; no arm cuts deeper than this
    float coast_m,
        offing_m; // an arm is at sea level where the ground is the first, and ends at the second
    float clear_cells;                     // after this far, an arm may not meet the river again
    float last_fork;                       // in radii, seaward of the middle
    float widths[2], least_m;              // as shares of the parent's
    float split_turns[2], spread_turns[2]; // how an arm leaves, and the heading that it settles to
    float settling, wander_turns, wave_steps[2];
    float step_widths, least_step_radii;
    float swell, bend_per_turn, bank_widths;
    float branch_places[2][2];
} ARMS = {.reach_radii = 1.6f,
          .stem_flow = 0.4f,
          .apex_m = 4,
          .highest_m = 3,
          .coast_m = -1,
          .offing_m = -6,
          .clear_cells = 1.6f,
          .last_fork = 0.55f,
          .widths = {0.35f, 0.65f},
          .least_m = 14,
          .split_turns = {0.17f, 0.23f},
          .spread_turns = {0.07f, 0.17f},
          .settling = 0.25f,
          .wander_turns = 0.075f,
          .wave_steps = {4, 11},
          .step_widths = 2.5f,
          .least_step_radii = 0.03f,
          .swell = 0.2f,
          .bend_per_turn = 3,
          .bank_widths = 1.6f,
          .branch_places = {{0.15f, 0.45f}, {0.5f, 0.8f}}};

// Places are in the surveyed level's cells, from the corner of the delta's middle one.
typedef struct delta {
    const search *search;
    const landmark *landmark;
    pins survey;
    int64_t x, y;
    float cell_m, radius;
} delta;

// Where an arm starts.
typedef struct fork {
    offset at, ahead;
    float level_m, width_m, side;
    uint64_t random;
} fork;

static offset turned(offset v, float turns) {
    float c = cos_turns(turns), s = sin_turns(turns);
    return (offset){v.x * c - v.y * s, v.x * s + v.y * c};
}

static float ground_at(const delta *d, offset at) {
    float u = 2 * at.x - 0.5f, v = 2 * at.y - 0.5f, rows[2];
    int x = floor_i(u), y = floor_i(v);
    for (int k = 0; k < 2; k++)
        rows[k] = mix_f(*ground_in(&d->survey, 2 * d->x + x, 2 * d->y + y + k),
                        *ground_in(&d->survey, 2 * d->x + x + 1, 2 * d->y + y + k), u - (float)x);
    return mix_f(rows[0], rows[1], v - (float)y);
}

typedef struct arm {
    int count, ashore; // its stations, and those before it comes to the sea
    offset at[MAX_STATIONS], ahead[MAX_STATIONS];
    float turns[MAX_STATIONS], width_m[MAX_STATIONS];
} arm;

static bool trace_arm(const delta *d, fork *f, arm *a) {
    float step =
        max_f(ARMS.step_widths * f->width_m / d->cell_m, ARMS.least_step_radii * d->radius);
    float turns = random_between(&f->random, ARMS.split_turns[0], ARMS.split_turns[1]),
          settled = random_between(&f->random, ARMS.spread_turns[0], ARMS.spread_turns[1]),
          phase = 0;
    offset at = f->at;
    a->count = a->ashore = 0;
    while (a->count < MAX_STATIONS &&
           sqrt_f(at.x * at.x + at.y * at.y) < ARMS.reach_radii * d->radius) {
        int k = a->count++;
        float ground_m = ground_at(d, at);
        a->turns[k] = f->side * (turns + ARMS.wander_turns * sin_turns(phase));
        a->at[k] = at, a->ahead[k] = turned(f->ahead, a->turns[k]);
        a->width_m[k] = f->width_m * (1 + random_between(&f->random, -ARMS.swell, ARMS.swell));
        bool is_back = (float)k * step > ARMS.clear_cells &&
                       flow_at(cell_in(&d->survey, d->x + floor_i(at.x), d->y + floor_i(at.y))) >
                           ARMS.stem_flow * d->landmark->flow;
        if (ground_m > f->level_m + ARMS.highest_m || (is_back && ground_m > ARMS.coast_m))
            return false;
        if (ground_m > ARMS.coast_m) a->ashore = a->count;
        if (ground_m < ARMS.offing_m) break;
        at.x += step * a->ahead[k].x, at.y += step * a->ahead[k].y;
        turns = mix_f(turns, settled, ARMS.settling);
        phase += 1 / random_between(&f->random, ARMS.wave_steps[0], ARMS.wave_steps[1]);
    }
    return a->ashore > 2 && a->ashore < a->count;
}

static float level_along(const fork *f, const arm *a, int k) {
    return f->level_m * ramp_f((float)k, (float)a->ashore, 0);
}

static trn_error keep_arm(const delta *d, const fork *f, const arm *a) {
    trn_error error = TRN_OK;
    for (int first = -1; first + 1 < a->count && !error; first++) {
        reach r = {.class = d->search->class, .origin_x = d->x, .origin_y = d->y};
        for (int n = 0; n < 3; n++) {
            int k = clamp_i(first + n, 0, a->count - 1);
            r.x[n] = a->at[k].x, r.y[n] = a->at[k].y;
            r.trait[TRAIT_LEVEL][n] = level_along(f, a, k);
            r.trait[TRAIT_WIDTH][n] = a->width_m[k];
            r.trait[TRAIT_BEND][n] = ARMS.bend_per_turn * (a->turns[k] - a->turns[max_i(k - 1, 0)]);
        }
        error = V2(keep_reach)(d->search, &r);
    }
    return error;
}

static trn_error grow_arm(const delta *d, fork f, int generation) {
    arm a;
    f.width_m *= random_between(&f.random, ARMS.widths[0], ARMS.widths[1]);
    if (f.width_m < ARMS.least_m || !trace_arm(d, &f, &a)) return TRN_OK;
    trn_error error = keep_arm(d, &f, &a);
    for (int n = 0; n < 2 && generation + 1 < GENERATIONS && !error; n++) {
        int k = (int)((float)a.ashore * random_between(&f.random, ARMS.branch_places[n][0],
                                                       ARMS.branch_places[n][1]));
        // The curve passes through the middle of each link.
        fork branch = {{0.5f * (a.at[k].x + a.at[k + 1].x), 0.5f * (a.at[k].y + a.at[k + 1].y)},
                       a.ahead[k],
                       0.5f * (level_along(&f, &a, k) + level_along(&f, &a, k + 1)),
                       f.width_m,
                       n ? f.side : -f.side,
                       hash_with(f.random, n)};
        error = grow_arm(d, branch, generation + 1);
    }
    return error;
}

// Moves a fork to the middle of the river's nearest link on one level. Its width is 0 if there is
// none.
static trn_error snap_fork(const delta *d, int zoom, fork *f) {
    enum { NEAR_NODES = 3 };
    int finer = zoom - d->survey.zoom;
    float scale = power_of_two(finer), least = 2 * NEAR_NODES * NEAR_NODES;
    gauge corner = {.x = scale_i64(d->x, finer), .y = scale_i64(d->y, finer)};
    offset wanted = {f->at.x * scale, f->at.y * scale};
    int64_t x = corner.x + floor_i(wanted.x), y = corner.y + floor_i(wanted.y);
    span nodes = span_grown((span){x, y, x + 1, y + 1}, NEAR_NODES);
    pins p;
    trn_error error = trn_v2_pin(d->search->engine, zoom, span_grown(nodes, 1), &p);
    f->width_m = 0;
    for (y = nodes.y0; y < nodes.y1 && !error; y++)
        for (x = nodes.x0; x < nodes.x1; x++) {
            gauge g = gauge_at(&p, x, y), below = gauge_below(&p, &g);
            if (flow_at(g.cell) < ARMS.stem_flow * d->landmark->flow) continue;
            offset from = place_from(&corner, &g), to = place_from(&corner, &below),
                   middle = {0.5f * (from.x + to.x), 0.5f * (from.y + to.y)};
            float dx = middle.x - wanted.x, dy = middle.y - wanted.y;
            if (dx * dx + dy * dy >= least) continue;
            least = dx * dx + dy * dy;
            f->at = (offset){middle.x / scale, middle.y / scale};
            f->level_m = max_f(0.5f * (gauged_level_m(&g) + gauged_level_m(&below)), 0);
            f->width_m = gauged_width_m(d->search->world, &g);
        }
    trn_v2_unpin(d->search->engine, &p);
    return error;
}

// The river's nodes from the delta's apex to near its front. Returns their number.
static int find_stem(const delta *d, span nodes, gauge *stem) {
    float highest_m = NO_WATER;
    int count = 0;
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            gauge g = gauge_at(&d->survey, x, y);
            float level_m = gauged_level_m(&g);
            if (flow_at(g.cell) >= ARMS.stem_flow * d->landmark->flow && level_m > highest_m &&
                level_m < ARMS.apex_m)
                highest_m = level_m, stem[0] = g, count = 1;
        }

    for (; count && count < MAX_STEM_NODES; count++) {
        gauge g = stem[count] = gauge_below(&d->survey, &stem[count - 1]);
        offset at = place_from(&(gauge){.x = d->x, .y = d->y}, &g),
               ahead = heading_from(&stem[0], &g);
        if (g.node.way == WAY_SINK ||
            at.x * ahead.x + at.y * ahead.y > ARMS.last_fork * d->radius ||
            !span_holds(nodes, (span){g.x, g.y, g.x + 1, g.y + 1}))
            break;
    }
    return count;
}

static trn_error split_river(const delta *d, span nodes) {
    gauge stem[MAX_STEM_NODES], corner = {.x = d->x, .y = d->y};
    int count = find_stem(d, nodes, stem);
    trn_error error = TRN_OK;
    for (int n = 0; n < FORKS && count > 1 && !error; n++) {
        const gauge *g = &stem[n * (count - 1) / FORKS];
        fork f = {place_from(&corner, g),
                  heading_from(g, &stem[count - 1]),
                  0,
                  gauged_width_m(d->search->world, g),
                  (n ^ d->landmark->hash) & 1 ? 1 : -1,
                  hash_with(d->landmark->hash, n)};
        int zoom = d->survey.zoom;
        do error = snap_fork(d, zoom, &f);
        while (!error && f.width_m > 0 && f.width_m < DRAWN_CELLS[0] * node_cell_m(zoom) &&
               ++zoom <= LAST_LEVEL_ZOOM);
        if (!error) error = grow_arm(d, f, 0);
    }
    return error;
}

trn_error V2(find_deltas)(engine *e, int zoom, span cells, landmarks *out) {
    const world *w = &e->world;
    *out = (landmarks){0};
    int survey_zoom = w->chart_zoom + SURVEY_LEVELS;
    if (zoom < survey_zoom || survey_zoom > LAST_LEVEL_ZOOM || w->p.coast_deltas == 0)
        return TRN_OK;
    return trn_v2_find_landmarks(
        e, zoom, span_grown(metres_of(cells, zoom), (int)node_cell_m(w->chart_zoom)),
        1 << LANDMARK_DELTA, out);
}

trn_error V2(list_arms)(search *s, const landmark *m) {
    int zoom = s->world->chart_zoom + SURVEY_LEVELS;
    float cell_m = node_cell_m(zoom);
    delta d = {s,
               m,
               .x = floor_i64(m->x_m / cell_m),
               .y = floor_i64(m->y_m / cell_m),
               cell_m,
               m->radius_m / cell_m};
    span middle = {d.x, d.y, d.x + 1, d.y + 1},
         around = span_grown(middle, (int)(ARMS.reach_radii * d.radius) + 2);
    s->class = (reach_class){REACH_ARM, zoom, ARMS.bank_widths, 2 * RIVERS.widest_m};
    if (span_is_empty(span_within(span_grown(metres_of(around, zoom - 1), (int)s->class.most_m),
                                  metres_of(s->cells, s->zoom))))
        return TRN_OK;
    trn_error error = trn_v2_pin(s->engine, zoom, around, &d.survey);
    if (!error) error = split_river(&d, span_grown(middle, (int)(LANDMARK_REACH * d.radius)));
    trn_v2_unpin(s->engine, &d.survey);
    return error;
}
