// A chart is the drainage of a whole realm, or of a user's map, solved in one piece. The pyramid
// starts from it, so great rivers keep to the map's valleys and hollows hold lakes.
#ifndef TRN_V2_CHART_H
#define TRN_V2_CHART_H

#include "base/arena.h"
#include "base/cache.h"
#include "v2/world/node.h"
#include "v2/world/world.h"

enum {
    MAX_CHART_NODES = 1 << 18,       // of one that is solved on a generator's stack
    MAX_GUIDE_CHART_NODES = 3 << 20, // of one that is solved when its guide is made
};

// What is to be charted.
typedef struct territory {
    int zoom; // of the level whose nodes it gives
    span nodes;
    bool is_guide;
    int64_t column, row; // of a realm
} territory;

// Squares of BLOCK_SIDE nodes, of which only those with land are kept. The first pages hold each
// square's first page, or 0.
typedef struct chart {
    territory of;
    float **pages; // of BLOCK_CELLS each
} chart;

static inline int chart_columns(const territory *t) {
    return (int)(t->nodes.x1 - t->nodes.x0 + BLOCK_SIDE - 1) / BLOCK_SIDE;
}

static inline int chart_squares(const territory *t) {
    return chart_columns(t) * ((int)(t->nodes.y1 - t->nodes.y0 + BLOCK_SIDE - 1) / BLOCK_SIDE);
}

static inline int32_t *first_page_of(const chart *c, int square) {
    return (int32_t *)c->pages[square / BLOCK_CELLS] + square % BLOCK_CELLS;
}

// A node's pages and its place in them. The pages are null where nothing is charted.
typedef struct page_cell {
    float *const *pages;
    int index;
} page_cell;

static inline uint32_t word_at(page_cell cell) {
    return ((const uint32_t *)cell.pages[PAGE_WORD])[cell.index];
}
static inline float value_at(page_cell cell, int page) { return cell.pages[page][cell.index]; }

static inline page_cell chart_cell(const chart *c, int64_t x, int64_t y) {
    if (!span_holds(c->of.nodes, (span){x, y, x + 1, y + 1})) return (page_cell){0};
    int column = (int)(x - c->of.nodes.x0), row = (int)(y - c->of.nodes.y0);
    int32_t first =
        *first_page_of(c, row / BLOCK_SIDE * chart_columns(&c->of) + column / BLOCK_SIDE);
    page_cell cell = {c->pages + first, row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE};
    return first && word_at(cell) & WORD_CHARTED ? cell : (page_cell){0};
}

// ---- While it is being solved ------------------------------------------------------------------

enum { NO_NODE = -1 };

typedef struct chart_node {
    int32_t cell;     // in the survey's index
    int32_t receiver; // NO_NODE at a sink
    int32_t deepest;  // the lowest node of the hollow that drains through it
    uint32_t word;
    float ground_m; // the mean over its cell
    float valley_m; // the height of a stream that drains only that cell
    float steep_m, drowned_m;
    float spill_m; // the level from which water here would run to a sink
    float water_m, area_m2, flow;
    uint16_t runoff_mm10; // in tenths of a millimetre
    int8_t ponding;       // in hundredths
    bool is_sea : 1, is_found : 1, is_flat : 1, is_lake : 1, is_closed : 1, is_drained : 1;
} chart_node;

typedef struct survey {
    const world *world;
    territory of;
    bool keeps_heights; // those of a user's map
    int width;          // of the index, which has a border of one cell
    int32_t *index;     // each cell's node, or NO_NODE
    chart_node *nodes;
    int count, capacity;
    int32_t *order; // every node after its receiver
    uint64_t *heap;
} survey;

static inline int32_t neighbour_of(const survey *s, const chart_node *n, int way) {
    return s->index[n->cell + STEP_Y[way] * s->width + STEP_X[way]];
}

static inline void fetch_node(const survey *s, int32_t i) {
    const chart_node *n = &s->nodes[max_i(i, 0)];
    __builtin_prefetch(n);
    __builtin_prefetch(&n->ponding);
}

// The node at place `k` of the order, which is being walked in direction `way`, 1 or -1. That jumps
// all over a large survey, so the nodes to come are fetched early.
static inline chart_node *node_in_order(const survey *s, int k, int way) {
    enum { AHEAD = 12 };
    const chart_node *soon = &s->nodes[s->order[clamp_i(k + way * AHEAD, 0, s->count - 1)]];
    fetch_node(s, s->order[clamp_i(k + 2 * way * AHEAD, 0, s->count - 1)]);
    fetch_node(s, soon->receiver);
    return &s->nodes[s->order[k]];
}

static inline float link_m(const survey *s, const chart_node *n) {
    const float diagonal = 1.41421f;
    int step = n->cell - s->nodes[n->receiver].cell;
    bool is_straight = step == 1 || step == -1 || step == s->width || step == -s->width;
    return node_cell_m(s->of.zoom) * (is_straight ? 1 : diagonal);
}

static inline float spill_of(const survey *s, const chart_node *n) {
    return n->receiver == NO_NODE ? n->valley_m : max_f(n->valley_m, s->nodes[n->receiver].spill_m);
}

territory trn_v2_realm_territory(const world *w, int64_t column, int64_t row);
territory trn_v2_guide_territory(const world *w);

// The most that solving takes from a stack.
size_t trn_v2_solving_bytes(const territory *t);

// Reads the map at each node. `progress` may be null.
typedef void surveyor(survey *s, arena *memory, const trn_guide_def *progress);

// Takes the survey from the stack, and solves it.
survey trn_v2_solve(const world *w, const territory *t, surveyor *read_map, arena *memory,
                    const trn_guide_def *progress);

// The steps of that, in order.
void trn_v2_find_seas(survey *s);
void trn_v2_sway_slopes(survey *s); // for given heights
void trn_v2_flood(survey *s);
void trn_v2_restore_slopes(survey *s);
void trn_v2_accumulate(survey *s);
void trn_v2_close_dry_basins(survey *s);
void trn_v2_grade_rivers(survey *s);

// Spoils the survey's order.
int trn_v2_count_pages(survey *s);
void trn_v2_write_chart(const survey *s, const chart *c);

#endif
