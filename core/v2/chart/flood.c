// Finds the way to the sea from every node, by a flood that always takes the lowest node next. Over
// a sill it runs down to the hollow's pit before it spreads, so rivers follow the valleys inside a
// hollow too (Metz, Mitasova and Harmon 2011).
#include <string.h>

#include "v2/chart/chart.h"

static const struct {
    float strait_m; // water joins the sea over ground this low, as a finer map may part it
    int most_dry_nodes, most_lake_nodes;
    float deepest_dry_m, dry_runoff_mm10;
} INLAND = {.strait_m = 12,
            .most_dry_nodes = 900,
            .most_lake_nodes = 4000,
            .deepest_dry_m = -520,
            .dry_runoff_mm10 = 250};

// Lists a body of low ground in s->order, and says whether it is the sea.
static bool explore_low_ground(survey *s, int32_t first, int *count) {
    bool is_open = false;
    int ponded = 0;
    float lowest_m = 0, runoff = 0;
    s->order[0] = first;
    s->nodes[first].is_found = true;
    for (int done = 0, listed = *count = 1; done < listed; *count = listed, done++) {
        const chart_node *n = &s->nodes[s->order[done]];
        is_open |= n->ponding < -50;
        ponded += n->ponding > 50;
        lowest_m = min_f(lowest_m, n->ground_m);
        runoff += (float)n->runoff_mm10;
        for (int way = 0; way < 8; way++) {
            int32_t other = neighbour_of(s, n, way);
            is_open |= other == NO_NODE;
            if (other == NO_NODE || s->nodes[other].is_found ||
                s->nodes[other].ground_m > INLAND.strait_m)
                continue;
            s->nodes[other].is_found = true;
            s->order[listed++] = other;
        }
    }
    // A sea that a user has drawn stays one.
    bool may_dry = !s->of.is_guide || s->keeps_heights;
    bool is_dry = may_dry && *count < INLAND.most_dry_nodes && lowest_m > INLAND.deepest_dry_m &&
                  runoff < INLAND.dry_runoff_mm10 * (float)*count;
    return is_open || !(is_dry || (2 * ponded > *count && *count < INLAND.most_lake_nodes));
}

void trn_v2_find_seas(survey *s) {
    for (int32_t i = 0; i < s->count; i++) {
        if (s->nodes[i].is_found || s->nodes[i].ground_m > 0) continue;
        int count;
        bool is_sea = explore_low_ground(s, i, &count);
        for (int k = 0; k < count; k++) {
            chart_node *n = &s->nodes[s->order[k]];
            n->is_sea = is_sea && n->ground_m <= 0;
            if (is_sea && !n->is_sea) n->valley_m = max_f(n->valley_m, 0);
        }
    }
    for (int32_t i = 0; i < s->count; i++) s->nodes[i].is_found = false;
}

typedef struct front {
    uint64_t *keys; // a binary heap of heights, with the node in the low half
    int count;
} front;

static void push(front *f, float height_m, int32_t node) {
    uint32_t bits;
    memcpy(&bits, &height_m, sizeof bits);
    uint64_t key = (uint64_t)(bits >> 31 ? ~bits : bits | 1u << 31) << 32 | (uint32_t)node;
    int at = f->count++;
    for (; at && f->keys[(at - 1) / 2] > key; at = (at - 1) / 2)
        f->keys[at] = f->keys[(at - 1) / 2];
    f->keys[at] = key;
}

static int32_t pop(front *f) {
    uint64_t least = f->keys[0], key = f->keys[--f->count];
    int at = 0;
    for (int child = 1; child < f->count; at = child, child = 2 * at + 1) {
        child += f->keys[child + 1] < f->keys[child];
        if (f->keys[child] >= key) break;
        f->keys[at] = f->keys[child];
    }
    f->keys[at] = key;
    return (int32_t)(uint32_t)least;
}

// Whether a diagonal link would cross one that is there already.
static bool crosses(const survey *s, const chart_node *n, int way) {
    if (!(way & 1)) return false;
    int32_t a = neighbour_of(s, n, way - 1), b = neighbour_of(s, n, (way + 1) & 7);
    if (a == NO_NODE || b == NO_NODE) return false;
    return (s->nodes[a].is_drained && s->nodes[a].receiver == b) ||
           (s->nodes[b].is_drained && s->nodes[b].receiver == a);
}

// Takes the steepest way down to a node that drains, and adds the other neighbours to the front.
static void drain_node(survey *s, int32_t i, front *f) {
    chart_node *n = &s->nodes[i];
    stream_node here = node_in(n->word);
    float steepest = -1e30f;
    for (int way = 0; way < 8; way++) {
        int32_t k = neighbour_of(s, n, way);
        if (k == NO_NODE) continue;
        chart_node *other = &s->nodes[k];
        if (!other->is_found && !other->is_sea) {
            other->is_found = true;
            other->receiver = i;
            push(f, other->valley_m, k);
        }
        if (n->receiver == NO_NODE || !(other->is_drained || other->is_sea) || crosses(s, n, way))
            continue;
        stream_node there = node_in(other->word);
        float dx = there.x - here.x + (float)STEP_X[way],
              dy = there.y - here.y + (float)STEP_Y[way];
        float fall_m = n->valley_m - (other->is_sea ? 0 : other->valley_m);
        float slope = fall_m > 0 ? fall_m * fall_m / (dx * dx + dy * dy) : fall_m;
        if (slope > steepest) steepest = slope, n->receiver = k;
    }
    n->is_drained = true;
    n->spill_m = spill_of(s, n);
}

static void start_at_coasts(survey *s, front *f) {
    for (int32_t i = 0; i < s->count; i++) {
        chart_node *n = &s->nodes[i];
        n->receiver = NO_NODE;
        n->spill_m = 0;
        for (int way = 0; way < 8 && !n->is_sea && !n->is_found; way++) {
            int32_t k = neighbour_of(s, n, way);
            if (k == NO_NODE || !s->nodes[k].is_sea) continue;
            n->is_found = true;
            n->receiver = k;
            push(f, n->valley_m, i);
        }
    }
}

// Land that no sea touches drains to its own lowest point.
static bool start_at_lowest(survey *s, front *f) {
    int32_t lowest = NO_NODE;
    for (int32_t i = 0; i < s->count; i++)
        if (!s->nodes[i].is_found && !s->nodes[i].is_sea &&
            (lowest == NO_NODE || s->nodes[i].valley_m < s->nodes[lowest].valley_m))
            lowest = i;
    if (lowest == NO_NODE) return false;
    s->nodes[lowest].is_found = true;
    push(f, s->nodes[lowest].valley_m, lowest);
    return true;
}

// The next node is most often the heap's first, and the one after it one of the two below that.
static void fetch_next(const survey *s, const front *f) {
    if (f->count < 3) return;
    fetch_node(s, (int32_t)(uint32_t)f->keys[1]);
    fetch_node(s, (int32_t)(uint32_t)f->keys[2]);
    const chart_node *next = &s->nodes[(uint32_t)f->keys[0]];
    for (int way = 0; way < 8; way++) fetch_node(s, neighbour_of(s, next, way));
}

void trn_v2_flood(survey *s) {
    front f = {s->heap, 0};
    int done = 0;
    for (int32_t i = 0; i < s->count; i++)
        if (s->nodes[i].is_sea) s->order[done++] = i;
    start_at_coasts(s, &f);
    while (f.count || (done < s->count && start_at_lowest(s, &f))) {
        int32_t i = s->order[done++] = pop(&f);
        fetch_next(s, &f);
        drain_node(s, i, &f);
    }
}

void trn_v2_accumulate(survey *s) {
    const float m_per_mm10 = 1e-4f;
    float cell_m2 = node_cell_m(s->of.zoom) * node_cell_m(s->of.zoom);
    for (chart_node *n = s->nodes; n < s->nodes + s->count; n++) {
        n->area_m2 = cell_m2;
        n->flow = cell_m2 * m_per_mm10 * (float)n->runoff_mm10;
    }
    for (int k = s->count - 1; k >= 0; k--) {
        const chart_node *n = node_in_order(s, k, -1);
        if (n->receiver == NO_NODE) continue;
        chart_node *below = &s->nodes[n->receiver];
        below->area_m2 += n->area_m2;
        below->flow += n->flow;
        below->is_drained = true;
    }
}
