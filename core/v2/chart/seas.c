// Tells the sea from the dry basins and the lakes that also lie under sea level.
#include "v2/chart/survey.h"

static const struct {
    float strait_m; // water joins the sea over ground this low, as a finer map may part it
    int most_dry_nodes, most_lake_nodes;
    float deepest_dry_m, dry_runoff_m;
} INLAND = {.strait_m = 12,
            .most_dry_nodes = 900,
            .most_lake_nodes = 4000,
            .deepest_dry_m = -520,
            .dry_runoff_m = 0.025f};

// One body of low ground.
typedef struct body {
    int32_t *nodes;
    int count;
    bool is_open; // to the deep sea, or to one that a user has drawn
} body;

// `is_new` holds for the low nodes that no body has yet, and may be read at NO_NODE.
static void explore(const survey *s, int32_t first, bool *is_new, body *b) {
    int count = 1;
    bool is_open = false;
    b->nodes[0] = first;
    is_new[first] = false;
    for (int done = 0; done < count; done++) {
        const chart_node *n = &s->nodes[b->nodes[done]];
        is_open |= n->ponding < -PONDING_STEPS / 2;
#pragma GCC unroll 8
        for (int way = 0; way < 8; way++) {
            int32_t other = b->nodes[count] = neighbour_of(s, n, way);
            is_open |= other == NO_NODE;
            count += is_new[other];
            is_new[other] = false;
        }
    }
    b->count = count, b->is_open = is_open;
}

static bool is_sea(const survey *s, const body *b) {
    if (b->is_open) return true;
    int ponded = 0;
    float lowest_m = 0, runoff = 0;
    for (int k = 0; k < b->count; k++) {
        const chart_node *n = &s->nodes[b->nodes[k]];
        ponded += is_ponded(n);
        lowest_m = min_f(lowest_m, n->ground_m);
        runoff += (float)n->runoff;
    }
    // A sea that a user has drawn stays one.
    bool may_dry = !s->of.is_guide || s->keeps_heights;
    bool is_dry = may_dry && b->count < INLAND.most_dry_nodes && lowest_m > INLAND.deepest_dry_m &&
                  runoff < INLAND.dry_runoff_m * RUNOFF_STEPS_PER_M * (float)b->count;
    return !is_dry && !(2 * ponded > b->count && b->count < INLAND.most_lake_nodes);
}

void trn_v2_find_seas(survey *s, arena *memory) {
    size_t mark = memory->used, slots = (size_t)s->count + 1;
    body b = {.nodes = arena_take(memory, slots * sizeof *b.nodes)};
    bool *is_new = (bool *)arena_take(memory, slots * sizeof *is_new) + 1;
    is_new[NO_NODE] = false;
    for (int32_t i = 0; i < s->count; i++) is_new[i] = s->nodes[i].ground_m <= INLAND.strait_m;
    for (int32_t i = 0; i < s->count; i++) {
        if (!is_new[i] || s->nodes[i].ground_m > 0) continue;
        explore(s, i, is_new, &b);
        if (!is_sea(s, &b)) continue;
        for (int k = 0; k < b.count; k++) {
            chart_node *n = &s->nodes[b.nodes[k]];
            n->is_sea = n->ground_m <= 0;
            if (!n->is_sea) n->valley_m = max_f(n->valley_m, 0);
        }
    }
    memory->used = mark;
}
