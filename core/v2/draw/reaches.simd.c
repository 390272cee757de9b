// Lists the rivers and the dry washes near a drawing, level by level.
#include "v2/draw/gauges.h"

// How far around a drawing a level is searched, and so how far a reach may spread from its curve.
// The level that is drawn has little to spare; those above it were made further out.
typedef struct berth {
    int nodes;
    float spread_cells, bank_widths;
} berth;

static const berth TIGHT = {.nodes = 4, .spread_cells = 1.9f, .bank_widths = 0.45f},
                   ROOMY = {.nodes = 7, .spread_cells = 3.4f, .bank_widths = 1};

static const struct {
    float shown_cells; // a map shows the rivers that drain this many samples, at a metre a year
    float swell;       // how far the width strays from node to node
    float swelling_widths[2]; // on cells that are no more than these many widths across
    float joining;            // a tributary widens no more than this, up to the river that it joins
    float estuary, estuary_m; // it widens by this much, within this height of the sea
    float tidal_widths_m[2];
    float ice_m;        // it runs unseen under a glacier thicker than this
    float lost_m;       // a narrower stream has no bed where it lies this far under the sea
    int arms_zoom;      // a delta's arms are cut after this level's rivers
    float most_spreads; // which leaves room for its banks
} SHOWN = {.shown_cells = 55,
           .swell = 0.42f,
           .swelling_widths = {12, 4},
           .joining = 1.1f,
           .estuary = 0.9f,
           .estuary_m = 1.0f,
           .tidal_widths_m = {10, 100},
           .ice_m = 3,
           .lost_m = -2,
           .arms_zoom = 12,
           .most_spreads = 1.3f};

// A flood's bed is far wider than the little that usually flows in it.
static const struct {
    float width_per_root_area, widest_m;
    float dry_runoff_m[2];
    float lasting_flows[2]; // a greater river keeps a bed of its own
    float faintest_cells;
} WASHES = {.width_per_root_area = 1.1e-2f,
            .widest_m = 700,
            .dry_runoff_m = {0.09f, 0.03f},
            .lasting_flows = {5e8f, 1e8f},
            .faintest_cells = 0.2f};

trn_error V2(keep_reach)(const search *s, reach *r) {
    const float rounding_samples = 3;
    float *parts[2 + TRAIT_COUNT] = {r->x, r->y};
    for (int id = 0; id < TRAIT_COUNT; id++) parts[2 + id] = r->trait[id];
    for (int k = 0; k < COUNT_OF(parts); k++) {
        parts[k][0] = 0.5f * (parts[k][0] + parts[k][1]);
        parts[k][2] = 0.5f * (parts[k][2] + parts[k][1]);
    }
    int shift = s->zoom + 1 - r->class.zoom;
    const float *width_m = r->trait[TRAIT_WIDTH], *bars_m = r->trait[TRAIT_BARS];
    float spread_m =
        max_f(max_f(width_m[0], width_m[1]), width_m[2]) * (0.5f + r->class.bank_widths) +
        max_f(max_f(bars_m[0], bars_m[1]), bars_m[2]) + LEAST_BANK_M;
    float scale = power_of_two(shift),
          margin = (min_f(spread_m, r->class.most_m) + 2 * WRIGGLE_M) / zoom_cell_m(s->zoom) +
                   rounding_samples;
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        const float *p = parts[axis];
        low[axis] = floor_i(min_f(min_f(p[0], p[1]), p[2]) * scale - margin);
        high[axis] = floor_i(max_f(max_f(p[0], p[1]), p[2]) * scale + margin) + 1;
    }
    int64_t x = scale_i64(r->origin_x, shift), y = scale_i64(r->origin_y, shift);
    r->top = y + low[1], r->bottom = y + high[1];
    if (span_is_empty(span_within((span){x + low[0], r->top, x + high[0], r->bottom}, s->cells)))
        return TRN_OK;
    reaches *all = s->found;
    if (!arena_append(s->engine->source.memory, s->start, (size_t)all->count, sizeof *r))
        return TRN_ERROR_MEMORY;
    all->list[all->count++] = *r;
    return TRN_OK;
}

// Gauges the two nodes below g[0]. False if they lead out of the search, and so clear of the
// drawing, or if ice hides them.
INLINE bool start_reach(const search *s, gauge g[3], reach *r) {
    if (value_at(g[0].cell, PAGE_ICE) > SHOWN.ice_m) return false;
    for (int k = 1; k < 3; k++) {
        int64_t x = g[k - 1].x + STEP_X[g[k - 1].node.way],
                y = g[k - 1].y + STEP_Y[g[k - 1].node.way];
        if (!span_holds(s->nodes, (span){x, y, x + 1, y + 1})) return false;
        g[k] = gauge_at(&s->level, x, y);
    }
    *r = (reach){.class = s->class, .origin_x = g[0].x, .origin_y = g[0].y};
    float *level_m = r->trait[TRAIT_LEVEL];
    for (int k = 0; k < 3; k++) {
        offset at = place_from(&g[0], &g[k]);
        r->x[k] = at.x, r->y[k] = at.y;
        level_m[k] = k ? min_f(gauged_level_m(&g[k]), level_m[k - 1]) : gauged_level_m(&g[0]);
    }
    return true;
}

static float drawn_width_m(const search *s, const gauge *g, float own_m) {
    float tidal = ramp_f(abs_f(gauged_level_m(g)), SHOWN.estuary_m, 0) *
                  ramp_f(own_m, SHOWN.tidal_widths_m[0], SHOWN.tidal_widths_m[1]);
    float funnel = 1 + SHOWN.estuary * tidal * tidal;
    if (s->node_m > SHOWN.swelling_widths[0] * own_m) return own_m * funnel;
    uint64_t random = hash_cell(s->salt, g->x, g->y);
    float swell =
        SHOWN.swell * ramp_f(s->node_m / own_m, SHOWN.swelling_widths[0], SHOWN.swelling_widths[1]);
    float width_m = min_f(gauged_width_m(s->world, g), SHOWN.joining * own_m) *
                    (1 + swell * random_between(&random, -1, 1));
    return min_f(width_m * funnel, SHOWN.most_spreads * s->class.most_m);
}

// The node itself, if nothing drains to it.
static gauge greatest_donor(const pins *p, const gauge *g) {
    gauge best = *g;
    float most_m2 = 0;
    for (int way = 0; way < WAY_SINK; way++) {
        gauge other = gauge_at(p, g->x + STEP_X[way], g->y + STEP_Y[way]);
        if (other.node.way == opposite_way(way) && value_at(other.cell, PAGE_AREA) > most_m2)
            best = other, most_m2 = value_at(other.cell, PAGE_AREA);
    }
    return best;
}

static trn_error try_river(const search *s, const gauge *first) {
    gauge around[5], *g = around + 1;
    reach r;
    g[0] = *first;
    float own_m = gauged_width_m(s->world, first);
    if (own_m > DRAWN_CELLS[1] * s->node_m || !start_reach(s, g, &r)) return TRN_OK;
    if (own_m < SHOWN.tidal_widths_m[0] && r.trait[TRAIT_LEVEL][0] < SHOWN.lost_m &&
        value_at(first->cell, PAGE_LAKE) == NO_WATER)
        return TRN_OK;
    for (int k = 0; k < 3; k++) r.trait[TRAIT_WIDTH][k] = drawn_width_m(s, &g[k], own_m);
    if (!s->is_roomy) return V2(keep_reach)(s, &r);
    around[0] = greatest_donor(&s->level, first), around[4] = gauge_below(&s->level, &g[2]);
    return V2(shape_river)(s, around, &r);
}

static float wash_width_m(const gauge *g) {
    float width_m = WASHES.width_per_root_area * sqrt_f(value_at(g->cell, PAGE_AREA));
    return width_m / (1 + width_m / WASHES.widest_m);
}

static float dryness_at(const gauge *g) {
    return ramp_f(value_at(g->cell, PAGE_RUNOFF), WASHES.dry_runoff_m[0], WASHES.dry_runoff_m[1]) *
           ramp_f(flow_at(g->cell), WASHES.lasting_flows[0], WASHES.lasting_flows[1]);
}

static trn_error try_wash(const search *s, const gauge *first) {
    if (dryness_at(first) == 0) return TRN_OK;
    gauge g[3];
    reach r;
    g[0] = *first;
    float own_m = wash_width_m(first);
    if (own_m > DRAWN_CELLS[1] * s->node_m || !start_reach(s, g, &r)) return TRN_OK;
    for (int k = 0; k < 3; k++)
        r.trait[TRAIT_WIDTH][k] =
            min_f(wash_width_m(&g[k]), SHOWN.joining * own_m) * dryness_at(&g[k]);
    return s->level.zoom < s->zoom ? V2(shape_wash)(s, g, &r) : V2(keep_reach)(s, &r);
}

// Sets a search to one level. Returns how many nodes around the drawing it must look at.
static int enter_level(search *s, reach_kind kind, int zoom) {
    s->is_roomy = zoom < min_i(s->zoom, LAST_LEVEL_ZOOM) && zoom > s->world->chart_zoom;
    berth b = s->is_roomy ? ROOMY : TIGHT;
    s->class = (reach_class){kind, zoom, b.bank_widths, b.spread_cells * node_cell_m(zoom)};
    s->salt = salt_of(s->world, kind == REACH_WASH ? RANDOM_FLOODPLAINS : RANDOM_BANKS, zoom);
    return b.nodes;
}

// The coarsest level that draws anything this wide.
static int level_for(float width_m, int drawn) {
    while (DRAWN_CELLS[0] * node_cell_m(drawn - 1) < width_m) drawn--;
    return drawn;
}

static trn_error find_washes(search *s, int drawn) {
    trn_error error = TRN_OK;
    for (int zoom = max_i(level_for(WASHES.widest_m, drawn), s->world->chart_zoom + 1);
         zoom <= drawn && !error; zoom++) {
        float least_m =
            node_cell_m(zoom) * (zoom == drawn ? WASHES.faintest_cells : DRAWN_CELLS[0]);
        if (least_m >= WASHES.widest_m) continue;
        float root_area = least_m / (1 - least_m / WASHES.widest_m) / WASHES.width_per_root_area;
        int margin = enter_level(s, REACH_WASH, zoom);
        error =
            visit_nodes(s, (sieve){zoom, margin, .least_area_m2 = root_area * root_area}, try_wash);
    }
    return error;
}

trn_error V2(find_reaches)(engine *e, int zoom, span cells, reaches *out) {
    const world *w = &e->world;
    float sample_m = zoom_cell_m(zoom);
    float shown_flow =
        least_flow_of(w) * max_f(SHOWN.shown_cells * sample_m * sample_m / LEAST_STREAM_FLOW, 1);
    landmarks deltas;
    trn_error error = V2(find_deltas)(e, zoom, cells, &deltas);
    search s = {e, w, zoom, cells, e->source.memory->used, .found = out};
    *out = (reaches){arena_take(e->source.memory, 0),
                     .faintest_m = vfirst(river_width_m(w, vset(shown_flow)))};
    if (error || w->p.rivers_width <= 0) return error;
    int drawn = min_i(zoom, LAST_LEVEL_ZOOM);
    error = find_washes(&s, drawn);
    out->washes = out->count;
    int arms_level = min_i(SHOWN.arms_zoom, drawn);
    for (int level = level_for(RIVERS.widest_m, drawn); level <= drawn && !error; level++) {
        float least_flow =
            level == drawn ? 0 : flow_to_fill(w, DRAWN_CELLS[0] * node_cell_m(level));
        int margin = enter_level(&s, REACH_RIVER, level);
        error = visit_nodes(&s, (sieve){level, margin, .least_flow = max_f(least_flow, shown_flow)},
                            try_river);
        for (int k = 0; level == arms_level && k < deltas.count && !error; k++)
            error = V2(list_arms)(&s, &deltas.list[k]);
    }
    return error;
}
