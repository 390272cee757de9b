// Solves a territory's drainage, step by step.
#include <string.h>

#include "v2/chart/survey.h"
#include "v2/maps/guide.h"
#include "v2/maps/realms.h"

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

// Realms have 136,000 cells on average, and only those with land take a node.
static size_t capacity_of(const territory *t) {
    enum { MAX_REALM_NODES = 240000 };
    size_t cells = (size_t)((t->nodes.x1 - t->nodes.x0) * (t->nodes.y1 - t->nodes.y0));
    return t->is_guide || cells < MAX_REALM_NODES ? cells : MAX_REALM_NODES;
}

size_t trn_v2_solving_bytes(const territory *t) {
    size_t step_bytes = capacity_of(t) * STEP_BYTES_PER_NODE;
    return index_cells(t) * sizeof(int32_t) + capacity_of(t) * sizeof(chart_node) +
           (step_bytes > SURVEYING_BYTES ? step_bytes : SURVEYING_BYTES) + STEP_BYTES;
}

bool trn_v2_may_chart(const world *w, const territory *t, span nodes, surveyor *read_map,
                      arena *memory) {
    survey s = {.world = w, .of = *t};
    s.of.nodes = span_within(nodes, t->nodes);
    read_map(&s, memory, NULL);
    return s.count > 0;
}

survey trn_v2_solve(const world *w, const territory *t, surveyor *read_map, arena *memory,
                    const trn_guide_def *progress) {
    survey s = {.world = w,
                .of = *t,
                .keeps_heights = t->is_guide && w->guide->kind == TRN_GUIDE_HEIGHTS,
                .width = (int)(t->nodes.x1 - t->nodes.x0) + 2,
                .capacity = (int)capacity_of(t)};
    s.index = memset(arena_take(memory, index_cells(t) * sizeof *s.index), NO_NODE,
                     index_cells(t) * sizeof *s.index);
    s.nodes = arena_take(memory, (size_t)s.capacity * sizeof *s.nodes);
    read_map(&s, memory, progress);
    trn_v2_find_seas(&s, memory);
    trn_v2_flood(&s, memory);
    report_progress(progress, PROGRESS.flooded);
    s.order = node_list(&s, memory, sizeof *s.order);
    trn_v2_accumulate(&s, memory);
    trn_v2_close_dry_basins(&s, memory);
    trn_v2_grade_rivers(&s, memory);
    trn_v2_plan_pages(&s, memory);
    report_progress(progress, PROGRESS.graded);
    return s;
}
