// Solves a territory's drainage, and writes it out as a chart.
#include <string.h>

#include "surface/landscape.h"
#include "v2/chart/chart.h"
#include "v2/maps/guide.h"
#include "v2/maps/plates.h"

enum { SURVEYING_BYTES = 3 << 20 }; // for the map of one part of it

territory trn_v2_realm_territory(const world *w, int64_t column, int64_t row) {
    span nodes = span_above(trn_v2_realm_km(w, column, row), KM_TIER - (CHART_TIER - 1));
    return (territory){.zoom = w->chart_zoom, .nodes = nodes, .column = column, .row = row};
}

territory trn_v2_guide_territory(const world *w) {
    return (territory){.zoom = w->guide_chart_zoom,
                       .nodes = cells_over(w->guide->zone_m, w->guide_chart_zoom - 1),
                       .is_guide = true};
}

static size_t index_cells(const territory *t) {
    return (size_t)((t->nodes.x1 - t->nodes.x0 + 2) * (t->nodes.y1 - t->nodes.y0 + 2));
}

// A realm fills less than half of its territory.
static size_t capacity_of(const territory *t) {
    size_t cells = (size_t)((t->nodes.x1 - t->nodes.x0) * (t->nodes.y1 - t->nodes.y0));
    return t->is_guide || cells < MAX_CHART_NODES ? cells : MAX_CHART_NODES;
}

size_t trn_v2_solving_bytes(const territory *t) {
    size_t heap_bytes = capacity_of(t) * (sizeof(int32_t) + sizeof(uint64_t));
    return index_cells(t) * sizeof(int32_t) + capacity_of(t) * sizeof(chart_node) +
           (heap_bytes > SURVEYING_BYTES ? heap_bytes : SURVEYING_BYTES) + 4 * (size_t)ARENA_ALIGN;
}

survey trn_v2_solve(const world *w, const territory *t, surveyor *read_map, arena *memory,
                    const trn_guide_def *progress) {
    survey s = {.world = w,
                .of = *t,
                .keeps_heights = t->is_guide && w->guide->kind == TRN_GUIDE_HEIGHTS,
                .width = (int)(t->nodes.x1 - t->nodes.x0) + 2,
                .capacity = (int)capacity_of(t)};
    s.index = memset(arena_take(memory, index_cells(t) * sizeof *s.index), 0xFF,
                     index_cells(t) * sizeof *s.index);
    s.nodes = arena_take(memory, (size_t)s.capacity * sizeof *s.nodes);
    read_map(&s, memory, progress);
    s.order = arena_take(memory, (size_t)s.capacity * sizeof *s.order);
    s.heap = arena_take(memory, (size_t)s.capacity * sizeof *s.heap);
    trn_v2_find_seas(&s);
    if (s.keeps_heights) trn_v2_sway_slopes(&s);
    trn_v2_flood(&s);
    if (s.keeps_heights) trn_v2_restore_slopes(&s);
    report_progress(progress, 0.88);
    trn_v2_accumulate(&s);
    trn_v2_close_dry_basins(&s);
    trn_v2_grade_rivers(&s);
    report_progress(progress, 0.96);
    return s;
}

static int square_of(const survey *s, const chart_node *n, int *index) {
    int column = n->cell % s->width - 1, row = n->cell / s->width - 1;
    *index = row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE;
    return row / BLOCK_SIDE * chart_columns(&s->of) + column / BLOCK_SIDE;
}

// Open sea that nothing drains to is the same as no node at all.
static bool is_worth_keeping(const chart_node *n) { return !n->is_sea || n->is_drained; }

int trn_v2_count_pages(survey *s) {
    int squares = chart_squares(&s->of), pages = (squares + BLOCK_CELLS - 1) / BLOCK_CELLS, index;
    memset(s->order, 0, (size_t)squares * sizeof *s->order);
    for (const chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        if (!is_worth_keeping(n)) continue;
        int32_t *first = &s->order[square_of(s, n, &index)];
        if (!*first) *first = pages, pages += NETWORK_PAGES;
    }
    return pages;
}

static const struct {
    float inside, ring, outlet; // how far within the rim these nodes lie, in cells
    float sea_margin_m;         // its rim takes in all the streams that are lower than this
} RIM = {.inside = 1, .ring = 0.2f, .outlet = -0.4f, .sea_margin_m = 4};

static bool is_in_basin(const chart_node *n) {
    if (n->is_lake) return n->ground_m < n->water_m;
    return n->is_closed && (n->is_flat || n->water_m < RIM.sea_margin_m);
}

// Outside its lakes, a closed basin has the level of its sink, which grading left in spill_m.
static float level_of(const chart_node *n) {
    if (!n->is_closed || n->is_lake) return n->water_m;
    return n->spill_m;
}

static void find_rim(const survey *s, const chart_node *n, float *lake_m, float *shore_cells) {
    *lake_m = NO_WATER, *shore_cells = -SHORE_CELLS;
    if (is_in_basin(n)) {
        *lake_m = level_of(n), *shore_cells = RIM.inside;
        return;
    }
    for (int way = 0; way < 8; way++) {
        int32_t other = neighbour_of(s, n, way);
        if (other != NO_NODE && is_in_basin(&s->nodes[other]))
            *lake_m = max_f(*lake_m, level_of(&s->nodes[other]));
    }
    if (*lake_m > NO_WATER)
        *shore_cells = n->water_m >= *lake_m && !n->is_sea ? RIM.ring : RIM.outlet;
}

void trn_v2_write_chart(const survey *s, const chart *c) {
    for (int square = 0; square < chart_squares(&s->of); square++) {
        int32_t first = *first_page_of(c, square) = s->order[square];
        if (first) memset(c->pages[first + PAGE_WORD], 0, BLOCK_CELLS * sizeof(uint32_t));
    }
    for (const chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        if (!is_worth_keeping(n)) continue;
        int i, way = WAY_SINK;
        float *const *pages = c->pages + s->order[square_of(s, n, &i)];
        for (int k = 0; k < 8 && n->receiver != NO_NODE; k++)
            if (neighbour_of(s, n, k) == n->receiver) way = k;
        float cell_m = node_cell_m(s->of.zoom), shore_cells;
        bool is_channel = way == WAY_SINK || n->area_m2 > 2.5f * cell_m * cell_m;
        ((uint32_t *)pages[PAGE_WORD])[i] = n->word | (uint32_t)way << WORD_WAY_SHIFT |
                                            WORD_CHARTED | (is_channel ? WORD_CHANNEL : 0);
        pages[PAGE_WATER][i] = n->water_m;
        pages[PAGE_AREA][i] = n->area_m2;
        pages[PAGE_RUNOFF][i] = n->flow / n->area_m2;
        find_rim(s, n, &pages[PAGE_LAKE][i], &shore_cells);
        pages[PAGE_SHORE][i] = shore_cells * cell_m;
    }
}
