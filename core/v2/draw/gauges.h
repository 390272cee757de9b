// Reading the streams of a level node by node, for the searches that list what a drawing shows.
#ifndef TRN_V2_GAUGES_H
#define TRN_V2_GAUGES_H

#include "v2/draw/reaches.h"
#include "v2/world/laws.h"

// What a level says of the stream at one node.
typedef struct gauge {
    int64_t x, y;
    stream_node node;
    page_cell cell;
} gauge;

static inline gauge gauge_at(const pins *p, int64_t x, int64_t y) {
    page_cell cell = cell_in(p, x, y);
    return (gauge){x, y, node_in(word_at(cell)), cell};
}

static inline gauge gauge_below(const pins *p, const gauge *g) {
    return gauge_at(p, g->x + STEP_X[g->node.way], g->y + STEP_Y[g->node.way]);
}

static inline float gauged_level_m(const gauge *g) { return value_at(g->cell, PAGE_WATER); }

static inline float gauged_width_m(const world *w, const gauge *g) {
    return vfirst(river_width_m(w, vset(flow_at(g->cell))));
}

// The least flow of a river that is this wide.
static inline float flow_to_fill(const world *w, float width_m) {
    float root_flow = width_m / (RIVERS.width_per_root_flow * w->p.rivers_width);
    return root_flow * root_flow;
}

typedef struct offset {
    float x, y;
} offset;

// From the corner of the cell of `from` to the node of `to`, in cells.
static inline offset place_from(const gauge *from, const gauge *to) {
    return (offset){(float)(to->x - from->x) + to->node.x, (float)(to->y - from->y) + to->node.y};
}

// Of length 1, or 0 if the two are one.
static inline offset heading_from(const gauge *from, const gauge *to) {
    const float tiny = 1e-6f;
    offset end = place_from(from, to), run = {end.x - from->node.x, end.y - from->node.y};
    float per_length = 1 / sqrt_f(run.x * run.x + run.y * run.y + tiny);
    return (offset){run.x * per_length, run.y * per_length};
}

// Three smooth noises in -1..1.
typedef struct drift {
    float x, y, size;
} drift;

// At `within` cells from the corner of a cell. Features are 2^shift cells apart.
static inline drift drift_at(uint64_t salt, int64_t x, int64_t y, offset within, int shift) {
    enum { FRACTION_BITS = 12, BYTE_BITS = 8 };
    int bits = FRACTION_BITS + shift;
    const int64_t fine[2] = {scale_i64(x, FRACTION_BITS) + floor_i(within.x * (1 << FRACTION_BITS)),
                             scale_i64(y, FRACTION_BITS) +
                                 floor_i(within.y * (1 << FRACTION_BITS))};
    float share[2], sum[3] = {0};
    for (int axis = 0; axis < 2; axis++)
        share[axis] = step_f((float)(fine[axis] & ((1 << bits) - 1)), 0, (float)(1 << bits));
    for (int corner = 0; corner < 4; corner++) {
        uint64_t hash =
            hash_cell(salt, (fine[0] >> bits) + corner % 2, (fine[1] >> bits) + corner / 2);
        float weight =
            (corner % 2 ? share[0] : 1 - share[0]) * (corner / 2 ? share[1] : 1 - share[1]);
        for (int k = 0; k < 3; k++) sum[k] += weight * (float)(uint8_t)(hash >> BYTE_BITS * k);
    }
    const float per_byte = 2.0f / UINT8_MAX;
    return (drift){sum[0] * per_byte - 1, sum[1] * per_byte - 1, sum[2] * per_byte - 1};
}

// One pass over the nodes of a level that lie near a drawing.
typedef struct search {
    engine *engine;
    const world *world;
    int zoom;
    span cells;
    size_t start; // of the list, on the stack
    void *found;

    pins level;
    span nodes;
    uint64_t salt;
    float node_m;
    reach_class class;
    bool is_roomy; // it may read one node beyond `nodes`
} search;

// Which nodes a search looks at.
typedef struct sieve {
    int zoom, margin;
    float least_flow, least_area_m2;
} sieve;

typedef trn_error node_visitor(const search *s, const gauge *g);

// Visits them row by row. Sinks are left out.
INLINE trn_error visit_nodes(search *s, sieve wanted, node_visitor *visit) {
    s->nodes = span_grown(span_above(s->cells, s->zoom + 1 - wanted.zoom), wanted.margin);
    s->node_m = node_cell_m(wanted.zoom);
    const pins *p = &s->level;
    span nodes = s->nodes;
    trn_error error = trn_v2_pin(s->engine, wanted.zoom, span_grown(nodes, s->is_roomy), &s->level);
    for (int64_t y = nodes.y0; !error && y < nodes.y1; y++)
        for (int64_t x = p->x + ((nodes.x0 - p->x) & -LANES); x < nodes.x1; x += LANES) {
            page_cell cell = cell_in(p, x, y);
            vf area_m2 = vload(cell.pages[PAGE_AREA] + cell.index),
               flow = area_m2 * vload(cell.pages[PAGE_RUNOFF] + cell.index);
            for (unsigned lanes = vmask_bits(vabove(flow, wanted.least_flow) &
                                             vabove(area_m2, wanted.least_area_m2));
                 lanes && !error; lanes &= lanes - 1) {
                gauge g = gauge_at(p, x + __builtin_ctz(lanes), y);
                if (g.x >= nodes.x0 && g.x < nodes.x1 && g.node.way != WAY_SINK)
                    error = visit(s, &g);
            }
        }
    trn_v2_unpin(s->engine, &s->level);
    return error;
}

// Lists a reach, unless it lies clear of the drawing. Its points are still those of three nodes.
trn_error V2(keep_reach)(const search *s, reach *r);

// Each takes a reach through three nodes, and lists the threads that it runs in. A river's has
// a node before and after those, in `around`.
trn_error V2(shape_river)(const search *s, const gauge around[5], const reach *whole);
trn_error V2(shape_wash)(const search *s, const gauge g[3], const reach *whole);

// The deltas whose arms may touch a drawing. The list is on the stack.
trn_error V2(find_deltas)(engine *e, int zoom, span cells, landmarks *out);
trn_error V2(list_arms)(search *s, const landmark *m);

static const float DRAWN_CELLS[2] = {0.62f, 1.45f}; // the widths that a level draws, in its cells

#endif
