// Sums the area and the flow down each river, and finds the level at which each node spills.
#include <string.h>

#include "v2/chart/survey.h"

// Walks down from each source until a node still waits for another of its donors. The order that
// this gives keeps to one place for long, and so to the processor's cache.
static void sum_downstream(survey *s, uint8_t *donors) {
    enum { LISTED = UINT8_MAX };
    int unlisted = s->count;
    for (int32_t source = 0; source < s->count; source++)
        for (int32_t i = source; !donors[i];) {
            const chart_node *n = &s->nodes[i];
            donors[i] = LISTED;
            s->order[--unlisted] = i;
            if ((i = n->receiver) == NO_NODE) break;
            s->nodes[i].area_m2 += n->area_m2;
            s->nodes[i].flow += n->flow;
            s->nodes[i].is_fed = true;
            donors[i]--;
        }
}

void trn_v2_accumulate(survey *s, arena *memory) {
    size_t mark = memory->used;
    uint8_t *donors = memset(node_list(s, memory, 1), 0, (size_t)s->count);
    float cell_m2 = node_cell_m(s->of.zoom) * node_cell_m(s->of.zoom);
    for (chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        n->area_m2 = cell_m2;
        n->flow = cell_m2 * (1.0f / RUNOFF_STEPS_PER_M) * (float)n->runoff;
        n->spill_m = n->is_sea ? 0 : n->valley_m;
        if (n->receiver != NO_NODE) donors[n->receiver]++;
    }
    sum_downstream(s, donors);
    for (int k = 0; k < s->count; k++) {
        chart_node *n = &s->nodes[s->order[k]];
        if (n->receiver != NO_NODE) n->spill_m = max_f(n->spill_m, s->nodes[n->receiver].spill_m);
    }
    memory->used = mark;
}
