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

// A node that drains more cells than this is a channel.
static const float CHANNEL_CELLS = 2.5f;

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

territory trn_v2_realm_territory(const world *w, int64_t column, int64_t row);
territory trn_v2_guide_territory(const world *w);

typedef struct survey survey;

// Reads the map at each node. A survey with no room for nodes only learns whether it may have any,
// as a count of 0 or 1. `progress` may be null.
typedef void surveyor(survey *s, arena *memory, const trn_guide_def *progress);

#endif
