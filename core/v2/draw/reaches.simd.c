#include "v2/draw/reaches.h"

#include "v2/world/laws.h"

enum { NEAR_NODES = 4 }; // a reach that starts further from a drawing does not touch it

static const struct {
    float cells[2];    // a level draws the rivers that are between these many of its cells wide
    float shown_cells; // a map shows the rivers that drain this many samples, at a metre a year
    float bold_factor; // and is bold from this much more
    float swell;       // how far the width strays from node to node
    float estuary, estuary_m; // it widens by this much, within this height of the sea
} SHOWN = {.cells = {0.62f, 1.45f},
           .shown_cells = 55,
           .bold_factor = 30,
           .swell = 0.42f,
           .estuary = 0.6f,
           .estuary_m = 1.0f};

typedef struct search {
    engine *engine;
    int zoom;
    span cells;
    float least_flow;
    size_t start; // of the list, on the stack
    reaches *out;
} search;

typedef struct gauge {
    int64_t x, y;
    stream_node node;
    float level_m, flow, width_m;
} gauge;

static gauge gauge_at(const world *w, const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    gauge g = {x, y, node_in(word_at(cell)), value_at(cell, PAGE_WATER), flow_at(cell), 0};
    g.width_m = vfirst(river_width_m(w, vset(g.flow)));

    return g;
}

static float drawn_width_m(const world *w, int zoom, const gauge *g, float own_m) {
    uint64_t random = hash_cell(salt_of(w, RANDOM_BANKS, zoom), g->x, g->y);
    // Only cells about as small as the river can vary its width.
    float swell = SHOWN.swell * ramp_f(node_cell_m(zoom) / own_m, 12, 4);
    float tidal = ramp_f(abs_f(g->level_m), SHOWN.estuary_m, 0) * ramp_f(own_m, 10, 100);
    // A tributary stays its own size up to the river that it joins.
    return min_f(g->width_m, 1.1f * own_m) * (1 + swell * random_between(&random, -1, 1)) *
           (1 + SHOWN.estuary * tidal);
}

static trn_error try_node(const search *s, const pins *p, int64_t x, int64_t y, float narrowest_m) {
    const world *w = &s->engine->world;
    gauge g[3] = {gauge_at(w, p, x, y)};
    float node_m = node_cell_m(p->zoom), sample_m = zoom_cell_m(s->zoom), scale = node_m / sample_m;
    if (g[0].node.way == WAY_SINK || g[0].width_m < narrowest_m ||
        g[0].width_m > SHOWN.cells[1] * node_m)
        return TRN_OK;
    for (int k = 1; k < 3; k++)
        g[k] = gauge_at(w, p, g[k - 1].x + STEP_X[g[k - 1].node.way],
                        g[k - 1].y + STEP_Y[g[k - 1].node.way]);

    int shift = s->zoom + 1 - p->zoom;
    reach r = {scale_i64(x, shift),
               scale_i64(y, shift),
               {0},
               {0},
               {0},
               {0},
               ramp_f(sqrt_f(g[0].flow / s->least_flow), 1, sqrt_f(SHOWN.bold_factor))};
    float bounds[4] = {1e30f, 1e30f, -1e30f, -1e30f};
    for (int k = 0; k < 3; k++) {
        r.x[k] = ((float)(g[k].x - x) + g[k].node.x) * scale,
        r.y[k] = ((float)(g[k].y - y) + g[k].node.y) * scale;
        r.level_m[k] = k ? min_f(g[k].level_m, r.level_m[k - 1]) : g[0].level_m;
        r.width_m[k] = drawn_width_m(w, p->zoom, &g[k], g[0].width_m);
    }
    float *parts[] = {r.x, r.y, r.level_m, r.width_m};
    for (int k = 0; k < 4; k++) {
        parts[k][0] = 0.5f * (parts[k][0] + parts[k][1]);
        parts[k][2] = 0.5f * (parts[k][2] + parts[k][1]);
    }
    for (int k = 0; k < 3; k++) {
        float margin = (0.5f * r.width_m[k] + BANK_REACH_M(r.width_m[k])) / sample_m + 3;
        bounds[0] = min_f(bounds[0], r.x[k] - margin),
        bounds[1] = min_f(bounds[1], r.y[k] - margin);
        bounds[2] = max_f(bounds[2], r.x[k] + margin),
        bounds[3] = max_f(bounds[3], r.y[k] + margin);
    }
    span box = {r.origin_x + floor_i(bounds[0]), r.origin_y + floor_i(bounds[1]),
                r.origin_x + floor_i(bounds[2]) + 1, r.origin_y + floor_i(bounds[3]) + 1};
    if (span_is_empty(span_within(box, s->cells))) return TRN_OK;
    if (!arena_append(s->engine->source.memory, s->start, (size_t)s->out->count, sizeof r))
        return TRN_ERROR_MEMORY;
    s->out->list[s->out->count++] = r;
    return TRN_OK;
}

static trn_error search_level(const search *s, int zoom, float narrowest_m) {
    float root_flow = narrowest_m / (RIVERS.width_per_root_flow * s->engine->world.p.rivers_width);
    float least_flow = max_f(s->least_flow, root_flow * root_flow);
    span nodes = span_grown(span_above(s->cells, s->zoom + 1 - zoom), NEAR_NODES);
    pins p;
    // A reach that starts in the outer ring and leads away has no need of its later nodes.
    trn_error error = trn_v2_pin(s->engine, zoom, nodes, &p);
    for (int64_t y = nodes.y0; !error && y < nodes.y1; y++)
        for (int64_t x = p.x + ((nodes.x0 - p.x) & -LANES); x < nodes.x1; x += LANES) {
            page_cell cell = cell_in(&p, x, y);
            vf flow = vload(cell.pages[PAGE_AREA] + cell.index) *
                      vload(cell.pages[PAGE_RUNOFF] + cell.index);
            for (unsigned lanes = vmask_bits(vabove(flow, least_flow)); lanes && !error;
                 lanes &= lanes - 1) {
                int64_t column = x + __builtin_ctz(lanes), next_x = column, next_y = y;
                bool is_near = true;
                for (int k = 0; k < 3 && is_near; k++) {
                    is_near = span_holds(nodes, (span){next_x, next_y, next_x + 1, next_y + 1});
                    int way =
                        is_near ? node_in(word_at(cell_in(&p, next_x, next_y))).way : WAY_SINK;
                    next_x += STEP_X[way], next_y += STEP_Y[way];
                }
                if (is_near) error = try_node(s, &p, column, y, narrowest_m);
            }
        }
    trn_v2_unpin(s->engine, &p);
    return error;
}

trn_error V2(find_reaches)(engine *e, int zoom, span cells, reaches *out) {
    const world *w = &e->world;
    float sample_m = zoom_cell_m(zoom);
    search s = {
        e,
        zoom,
        cells,
        max_f(least_flow_of(w) / LEAST_STREAM_FLOW * SHOWN.shown_cells * sample_m * sample_m,
              least_flow_of(w)),
        e->source.memory->used,
        out};
    *out = (reaches){arena_take(e->source.memory, 0), 0};
    int drawn = min_i(zoom, LAST_LEVEL_ZOOM), coarsest = drawn;
    while (SHOWN.cells[0] * node_cell_m(coarsest - 1) < RIVERS.widest_m) coarsest--;
    trn_error error = TRN_OK;
    for (int level = coarsest; level <= drawn && !error && w->p.rivers_width > 0; level++)
        error = search_level(&s, level, level == drawn ? 0 : SHOWN.cells[0] * node_cell_m(level));
    return error;
}
