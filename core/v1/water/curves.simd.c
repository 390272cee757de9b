#include "v1/water/curves.h"

#include "v1/drainage/kernels.h"

// A level draws rivers of these half widths, in its cells. Levels overlap, so that none is lost
// where its flow was gathered a little differently on each.
static const float NARROWEST = 0.8f, WIDEST = 2;
enum { WIDEST_RIVER_LEVEL = 10, CURVE_REACH_CELLS = 7 };

// What a river is at one node.
typedef struct gauge {
    int64_t cell_x, cell_y;
    node node;
    float level_m, half_width_m, flow;
} gauge;

static gauge read_gauge(const params *params, const pinned *p, int64_t x, int64_t y) {
    cell_ref at = pinned_cell(p, x, y);
    gauge g = {x, y, node_of(at), 0, 0, value_of(at, PLANE_FLOW)};
    float sea_m = value_of(at, PLANE_SEA);
    g.level_m = value_of(at, PLANE_HEIGHT) - max_f(sea_m, 0);
    // The tide widens a river's last reach into an estuary.
    float tidal = ramp_f(g.level_m, 5, 0.5f) * ramp_f(sea_m, -30, 0);
    g.half_width_m = vfirst(river_half_width_m(params, vset(g.flow * (1 + 8 * tidal * tidal))));
    g.half_width_m *= 0.02f + 0.98f * ramp_f(g.flow, LEAST_STREAM_FLOW, 2 * LEAST_STREAM_FLOW);
    return g;
}

static gauge next_gauge(const params *params, const pinned *p, const gauge *g) {
    return read_gauge(params, p, g->cell_x + STEP_X[g->node.direction],
                      g->cell_y + STEP_Y[g->node.direction]);
}

static bool is_in_hollow(const sites *hollows, const profiles *shapes, int index, const gauge *g) {
    for (const site *s = hollows->list; s < hollows->list + hollows->count; s++) {
        if (s->kind != SITE_VOLCANO && s->kind != SITE_CRATER) continue;
        int finer = index - s->level, coarser = max_i(-finer, 0);
        if (coarser) continue;
        float dx = (float)(g->cell_x - scale_i64(s->cell_x, finer)) + g->node.x -
                   s->x * power_of_two(finer);
        float dy = (float)(g->cell_y - scale_i64(s->cell_y, finer)) + g->node.y -
                   s->y * power_of_two(finer);
        float rim = 1.5f * shapes->of[s->profile].rim * s->radius_m / level_cell_m(index);
        if (dx * dx + dy * dy < rim * rim) return true;
    }
    return false;
}

static curve make_curve(const gauge g[3], int finer) {
    curve c = {.origin_x = scale_i64(g[0].cell_x, finer),
               .origin_y = scale_i64(g[0].cell_y, finer)};
    for (int i = 0; i < 3; i++) {
        c.x[i] = ((float)(g[i].cell_x - g[0].cell_x) + g[i].node.x) * power_of_two(finer) - 0.5f;
        c.y[i] = ((float)(g[i].cell_y - g[0].cell_y) + g[i].node.y) * power_of_two(finer) - 0.5f;
        c.level_m[i] = g[i].level_m;
    }
    // A tributary keeps its own width, and ends in the middle of the river that it joins.
    bool joins = g[1].flow > 3 * g[0].flow;
    for (int end = 0; end <= 2; end += 2) {
        float share = end && joins ? 0.9f : 0.5f;
        c.x[end] = mix_f(c.x[end], c.x[1], share);
        c.y[end] = mix_f(c.y[end], c.y[1], share);
        c.level_m[end] = mix_f(c.level_m[end], c.level_m[1], share);
    }
    for (int i = 0; i < 2; i++) {
        c.half_width_m[i] = g[joins ? 0 : i].half_width_m;
        c.flow[i] = g[joins ? 0 : i].flow;
    }
    return c;
}

static bool is_near(const curve *c, span cells, float cell_m) {
    float reach = river_reach_m(max_f(c->half_width_m[0], c->half_width_m[1])) / cell_m + 4;
    float x = (float)(cells.x0 - c->origin_x), y = (float)(cells.y0 - c->origin_y);
    return max_f(max_f(c->x[0], c->x[1]), c->x[2]) + reach > x &&
           max_f(max_f(c->y[0], c->y[1]), c->y[2]) + reach > y &&
           min_f(min_f(c->x[0], c->x[1]), c->x[2]) - reach < x + (float)(cells.x1 - cells.x0) &&
           min_f(min_f(c->y[0], c->y[1]), c->y[2]) - reach < y + (float)(cells.y1 - cells.y0);
}

typedef struct search {
    trn_generator *generator;
    int zoom;
    span cells;
    const sites *hollows;
    size_t start; // of the list, on the stack
    curve *list;
    int count;
    bool is_full;
} search;

static void try_node(search *s, const pinned *p, int64_t x, int64_t y, float narrowest_m) {
    const params *params = &s->generator->terrain.p;
    gauge g[3] = {read_gauge(params, p, x, y)};
    if (g[0].node.direction == SINK || g[0].level_m < -12) return;
    g[1] = next_gauge(params, p, &g[0]);
    g[2] = next_gauge(params, p, &g[1]);
    if (g[0].half_width_m < narrowest_m || g[0].half_width_m > WIDEST * level_cell_m(p->level))
        return;
    g[1].half_width_m = min_f(g[1].half_width_m, WIDEST * level_cell_m(p->level));
    curve c = make_curve(g, s->zoom + 2 - p->level);
    if (!is_near(&c, s->cells, zoom_cell_m(s->zoom))) return;
    if (narrowest_m == 0 && is_in_hollow(s->hollows, &s->generator->profiles, p->level, &g[0]))
        return;
    s->is_full |= !arena_has_room(&s->generator->memory, sizeof c + ARENA_ALIGN);
    if (s->is_full) return;
    s->generator->memory.used = s->start;
    arena_take(&s->generator->memory, (size_t)(s->count + 1) * sizeof c);
    s->list[s->count++] = c;
}

static trn_error search_level(search *s, int index, float narrowest_m) {
    float width = s->generator->terrain.p.rivers_width;
    // An estuary is at most three times as wide as its river.
    float root_flow =
        narrowest_m / (3.01f * vfirst(river_half_width_m(&s->generator->terrain.p, vset(1))));
    float least_flow = max_f(least_flow_shown(zoom_cell_m(s->zoom)) / max_f(width * width, 1),
                             root_flow * root_flow);
    span nodes = span_grown(span_above(s->cells, s->zoom + 2 - index), CURVE_REACH_CELLS);
    pinned p;
    trn_error error = trn_pin_level(s->generator, index, span_grown(nodes, 2), &p);
    if (error) return error;
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = p.x + ((nodes.x0 - p.x) & -LANES); x < nodes.x1; x += LANES)
            for (unsigned lanes =
                     vmask_bits(vabove(vload(pinned_at(&p, PLANE_FLOW, x, y)), least_flow));
                 lanes; lanes &= lanes - 1) {
                int64_t column = x + __builtin_ctz(lanes);
                if (column >= nodes.x0 && column < nodes.x1)
                    try_node(s, &p, column, y, narrowest_m);
            }
    trn_unpin_level(s->generator, &p);
    return s->is_full ? TRN_ERROR_MEMORY : TRN_OK;
}

trn_error V(find_curves)(trn_generator *generator, int zoom, span cells, const sites *hollows,
                         curves *out) {
    search s = {
        generator, zoom, cells, hollows, generator->memory.used, arena_take(&generator->memory, 0),
        0,         false};
    int drawn = min_i(zoom + 1, LAST_LEVEL);
    trn_error error = TRN_OK;
    if (generator->terrain.p.rivers_width > 0)
        for (int index = min_i(WIDEST_RIVER_LEVEL, drawn); index <= drawn && !error; index++)
            error = search_level(&s, index, index == drawn ? 0 : NARROWEST * level_cell_m(index));
    *out = (curves){s.list, s.count};
    return error;
}
