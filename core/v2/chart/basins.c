// A deep hollow in a dry land never fills to its sill. Its way out is turned round, so that its pit
// becomes a sink.
#include "v2/chart/survey.h"

typedef struct closing {
    float least_depth_m;
    float small_depth_m, least_grade; // or on small cells this much, and their width times this
    float evaporation_m;              // a year, from a lake that would fill it
    float dry_runoff_m;
    float most_cells,
        breaking_runoff_m; // a river that drains more, and is no drier, breaks through
} closing;

static const closing OWN_MAP = {.least_depth_m = 280,
                                .small_depth_m = 20,
                                .least_grade = 0.02f,
                                .evaporation_m = 0.6f,
                                .dry_runoff_m = 0.02f,
                                .most_cells = 600,
                                .breaking_runoff_m = 0.004f};
static const closing USERS_MAP = {.least_depth_m = 110,
                                  .small_depth_m = 20,
                                  .least_grade = 0.02f,
                                  .evaporation_m = 1,
                                  .dry_runoff_m = 0.035f};

// The part of a hollow that drains through a node.
typedef struct hollow {
    int32_t pit, cells;
} hollow;

static bool is_hollow(const chart_node *n) { return !n->is_sea && n->spill_m > n->valley_m; }

static bool stays_closed(const survey *s, const chart_node *last, hollow h) {
    const closing *law = s->keeps_heights ? &USERS_MAP : &OWN_MAP;
    const chart_node *pit = &s->nodes[h.pit];
    float cell_m = node_cell_m(s->of.zoom);
    if (!s->keeps_heights &&
        (pit->is_frozen || (last->area_m2 > law->most_cells * cell_m * cell_m &&
                            last->flow > law->breaking_runoff_m * last->area_m2)))
        return false;
    if (pit->ground_m <= 0 && !is_ponded(pit)) return true;
    return last->spill_m - pit->ground_m >
               min_f(law->least_depth_m, law->small_depth_m + law->least_grade * cell_m) &&
           last->flow < law->evaporation_m * (float)h.cells * cell_m * cell_m &&
           last->flow < law->dry_runoff_m * last->area_m2;
}

static void turn_round(survey *s, int32_t pit, int32_t last) {
    for (int32_t at = pit, before = NO_NODE, next; before != last; before = at, at = next) {
        next = s->nodes[at].receiver;
        s->nodes[at].receiver = before;
    }
}

void trn_v2_close_dry_basins(survey *s, arena *memory) {
    size_t mark = memory->used;
    hollow *hollows = node_list(s, memory, sizeof *hollows);
    for (int32_t i = 0; i < s->count; i++) hollows[i] = (hollow){i, 1};
    bool has_changed = false;
    for (int k = s->count - 1; k >= 0; k--) {
        int32_t i = s->order[k];
        const chart_node *n = &s->nodes[i];
        if (!is_hollow(n)) continue;
        hollow *below = &hollows[n->receiver];
        if (is_hollow(&s->nodes[n->receiver])) {
            below->cells += hollows[i].cells;
            if (s->nodes[hollows[i].pit].valley_m < s->nodes[below->pit].valley_m)
                below->pit = hollows[i].pit;
        } else if (stays_closed(s, n, hollows[i])) {
            turn_round(s, hollows[i].pit, i);
            has_changed = true;
        }
    }
    memory->used = mark;
    if (has_changed) trn_v2_accumulate(s, memory);
}
