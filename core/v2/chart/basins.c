// A deep hollow in a dry land never fills to its sill. Its way out is turned round, so that its pit
// becomes a sink.
#include "v2/chart/chart.h"

static const struct {
    float least_depth_m, least_grade; // the second is over one cell
    float evaporation_m;              // a year, from a lake that would fill it
    float dry_runoff_m;
} CLOSING = {
    .least_depth_m = 110, .least_grade = 0.02f, .evaporation_m = 1.0f, .dry_runoff_m = 0.035f};

static bool is_hollow(const chart_node *n) { return !n->is_sea && n->spill_m > n->valley_m; }

static bool stays_closed(const survey *s, const chart_node *last, float hollow_m2) {
    const chart_node *pit = &s->nodes[last->deepest];
    float least_m =
        min_f(CLOSING.least_depth_m, CLOSING.least_grade * node_cell_m(s->of.zoom) + 20);
    if (pit->ground_m <= 0 && pit->ponding < 50) return true;
    return last->spill_m - pit->ground_m > least_m &&
           last->flow < CLOSING.evaporation_m * hollow_m2 &&
           last->flow < CLOSING.dry_runoff_m * last->area_m2;
}

static void turn_round(survey *s, int32_t pit, int32_t last) {
    for (int32_t at = pit, before = NO_NODE, next; before != last; before = at, at = next) {
        next = s->nodes[at].receiver;
        s->nodes[at].receiver = before;
    }
}

// Lists each node after its receiver.
static void order_again(survey *s) {
    int listed = 0;
    for (int32_t i = 0; i < s->count; i++)
        if (s->nodes[i].receiver == NO_NODE) s->order[listed++] = i;
    for (int done = 0; done < listed; done++) {
        chart_node *n = &s->nodes[s->order[done]];
        if (!n->is_sea) n->spill_m = spill_of(s, n);
        for (int way = 0; way < 8; way++) {
            int32_t other = neighbour_of(s, n, way);
            if (other != NO_NODE && s->nodes[other].receiver == s->order[done])
                s->order[listed++] = other;
        }
    }
}

void trn_v2_close_dry_basins(survey *s) {
    float cell_m2 = node_cell_m(s->of.zoom) * node_cell_m(s->of.zoom);
    float *hollow_m2 = (float *)s->heap;
    for (int32_t i = 0; i < s->count; i++) s->nodes[i].deepest = i, hollow_m2[i] = cell_m2;
    bool has_changed = false;
    for (int k = s->count - 1; k >= 0; k--) {
        int32_t i = s->order[k];
        const chart_node *n = node_in_order(s, k, -1);
        if (!is_hollow(n)) continue;
        chart_node *below = &s->nodes[n->receiver];
        if (is_hollow(below)) {
            hollow_m2[n->receiver] += hollow_m2[i];
            if (s->nodes[n->deepest].valley_m < s->nodes[below->deepest].valley_m)
                below->deepest = n->deepest;
        } else if (stays_closed(s, n, hollow_m2[i])) {
            turn_round(s, n->deepest, i);
            has_changed = true;
        }
    }
    if (!has_changed) return;
    order_again(s);
    trn_v2_accumulate(s);
}
