// Writes a solved survey out as a chart.
#include <string.h>

#include "surface/landscape.h"
#include "v2/chart/survey.h"

// Follows the nodes in their own order, most of which lie just east of the one before.
typedef struct cursor {
    int32_t row_start; // the cell of the index's first column
    int row;
    int square, index; // of the chart, and within that square
} cursor;

static inline void move_to(const survey *s, const chart_node *n, cursor *at) {
    if (n->cell < at->row_start || n->cell >= at->row_start + s->width) {
        at->row = n->cell / s->width;
        at->row_start = at->row * s->width;
    }
    unsigned column = (unsigned)(n->cell - at->row_start - 1), row = (unsigned)at->row - 1;
    at->index = (int)(row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE);
    at->square = (int)(row / BLOCK_SIDE) * chart_columns(&s->of) + (int)(column / BLOCK_SIDE);
}

// Open sea that nothing drains to is the same as no node at all.
static bool is_worth_keeping(const chart_node *n) { return !n->is_sea || n->is_fed; }

void trn_v2_plan_pages(survey *s, arena *memory) {
    int squares = chart_squares(&s->of);
    size_t bytes = (size_t)squares * sizeof *s->first_pages;
    s->first_pages = memset(arena_take(memory, bytes), 0, bytes);
    s->page_count = (squares + BLOCK_CELLS - 1) / BLOCK_CELLS;
    cursor at = {0};
    for (const chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        if (!is_worth_keeping(n)) continue;
        move_to(s, n, &at);
        if (s->first_pages[at.square]) continue;
        s->first_pages[at.square] = s->page_count;
        s->page_count += NETWORK_PAGES;
    }
}

static const struct {
    float inside, ring, outlet; // how far within the rim these nodes lie, in cells
    float sea_margin_m;         // its rim takes in all the streams that are lower than this
} RIM = {.inside = 1, .ring = 0.2f, .outlet = -0.4f, .sea_margin_m = 4};

static bool is_in_basin(const chart_node *n) {
    if (n->is_lake) return n->ground_m < n->water_m;
    return n->is_closed && (n->is_flat || n->water_m < RIM.sea_margin_m);
}

static int way_to_receiver(const survey *s, const chart_node *n) {
    if (n->receiver == NO_NODE) return WAY_SINK;
    int step = s->nodes[n->receiver].cell - n->cell, south = (step > 1) - (step < -1);
    return way_of(step - south * s->width, south);
}

static void write_nodes(const survey *s, const chart *c) {
    float cell_m = node_cell_m(s->of.zoom);
    cursor at = {0};
    for (const chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        if (!is_worth_keeping(n)) continue;
        move_to(s, n, &at);
        float *const *pages = c->pages + s->first_pages[at.square];
        int way = way_to_receiver(s, n);
        bool is_channel = (way == WAY_SINK) | (n->area_m2 > CHANNEL_CELLS * cell_m * cell_m);
        ((uint32_t *)pages[PAGE_WORD])[at.index] = n->word | (uint32_t)way << WORD_WAY_SHIFT |
                                                   WORD_CHARTED | (is_channel ? WORD_CHANNEL : 0);
        pages[PAGE_WATER][at.index] = n->water_m;
        pages[PAGE_AREA][at.index] = n->area_m2;
        pages[PAGE_RUNOFF][at.index] = n->flow / n->area_m2;
        pages[PAGE_LAKE][at.index] = NO_WATER;
        pages[PAGE_SHORE][at.index] = -SHORE_CELLS * cell_m;
    }
}

// A node beside several basins takes the highest.
static void write_rim(const survey *s, const chart *c, const chart_node *n, float level_m,
                      cursor *at) {
    move_to(s, n, at);
    float *const *pages = c->pages + s->first_pages[at->square];
    if (level_m <= pages[PAGE_LAKE][at->index]) return;
    float cells = is_in_basin(n)                        ? RIM.inside
                  : n->water_m >= level_m && !n->is_sea ? RIM.ring
                                                        : RIM.outlet;
    pages[PAGE_LAKE][at->index] = level_m;
    pages[PAGE_SHORE][at->index] = cells * node_cell_m(s->of.zoom);
}

static void write_basins(const survey *s, const chart *c) {
    cursor at = {0};
    for (int32_t i = 0; i < s->count; i++) {
        const chart_node *n = &s->nodes[i];
        if (!is_in_basin(n)) continue;
        float level_m = n->is_lake ? n->water_m : s->basin_m[i];
        write_rim(s, c, n, level_m, &at);
        for (int way = 0; way < 8; way++) {
            int32_t other = neighbour_of(s, n, way);
            if (other != NO_NODE && is_worth_keeping(&s->nodes[other]) &&
                !is_in_basin(&s->nodes[other]))
                write_rim(s, c, &s->nodes[other], level_m, &at);
        }
    }
}

void trn_v2_write_chart(const survey *s, const chart *c) {
    for (int square = 0; square < chart_squares(&s->of); square++) {
        int32_t first = *first_page_of(c, square) = s->first_pages[square];
        if (first) memset(c->pages[first + PAGE_WORD], 0, BLOCK_CELLS * sizeof(uint32_t));
    }
    write_nodes(s, c);
    write_basins(s, c);
}
