// Finds the way to the sea from every node, by a flood that always takes the lowest node next. Over
// a sill it runs down to the hollow's pit before it spreads, so rivers follow the valleys inside a
// hollow too (Metz, Mitasova and Harmon 2011).
#include <float.h>
#include <string.h>

#include "v2/chart/survey.h"

enum { STATE_DRY = 1, STATE_DRAINED = 2 }; // a node in the front is neither
enum { PLACE_STEPS = 128 };                // of flood_node.x and y, in a cell

// Heights between these powers of two are sorted into buckets, by the leading bits of their floats.
enum { BUCKET_BITS = 9, LEAST_EXPONENT = -4, MOST_EXPONENT = 14 };
enum { BUCKETS = (MOST_EXPONENT - LEAST_EXPONENT) << BUCKET_BITS };
enum { MANTISSA_BITS = FLT_MANT_DIG - 1, EXPONENT_BIAS = FLT_MAX_EXP - 1 };

// Only the lowest bucket is kept in order, so the heap stays small.
typedef struct front {
    flood_node *nodes; // may be read at NO_NODE
    int32_t *buckets;  // the first node of each
    int open;          // nodes of this bucket and lower ones are in the heap
    uint64_t *heap;    // of heights, with the node in the low half
    int count;
} front;

_Static_assert(sizeof(flood_node) + sizeof(uint64_t) <= STEP_BYTES_PER_NODE &&
                   BUCKETS * sizeof(int32_t) < STEP_BYTES * 3 / 4,
               "the flood must fit the stack");

static inline int32_t bits_of(float height_m) {
    int32_t bits;
    memcpy(&bits, &height_m, sizeof bits);
    return bits;
}

static inline void add_to_heap(front *f, int32_t node) {
    int32_t bits = bits_of(f->nodes[node].height_m);
    uint64_t key = (uint64_t)(uint32_t)(bits < 0 ? ~bits : bits | INT32_MIN) << 32 | (uint32_t)node;
    int at = f->count++;
    for (; at && f->heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        f->heap[at] = f->heap[(at - 1) / 2];
    f->heap[at] = key;
}

static inline void push(front *f, int32_t node) {
    flood_node *n = &f->nodes[node];
    int bucket = min_i((bits_of(n->height_m) >> (MANTISSA_BITS - BUCKET_BITS)) -
                           ((EXPONENT_BIAS + LEAST_EXPONENT) << BUCKET_BITS),
                       BUCKETS - 1);
    n->state = 0;
    if (bucket <= f->open) {
        add_to_heap(f, node);
        return;
    }
    n->next = f->buckets[bucket];
    f->buckets[bucket] = node;
}

// NO_NODE once the front is empty.
static inline int32_t pop(front *f) {
    while (!f->count) {
        if (f->open == BUCKETS - 1) return NO_NODE;
        for (int32_t i = f->buckets[++f->open]; i != NO_NODE; i = f->nodes[i].next)
            add_to_heap(f, i);
    }
    uint64_t least = f->heap[0], key = f->heap[--f->count];
    int at = 0;
    for (int child = 1; child < f->count; at = child, child = 2 * at + 1) {
        child += f->heap[child + 1] < f->heap[child];
        if (f->heap[child] >= key) break;
        f->heap[at] = f->heap[child];
    }
    f->heap[at] = key;
    return (int32_t)(uint32_t)least;
}

// Takes the steepest way down to a node that drains, and adds the other neighbours to the front.
// Its choices are too random for branches, so they are made with masks.
static inline void drain_node(const survey *s, int32_t i, front *f) {
    flood_node *n = &f->nodes[i];
    const int32_t *cell = s->index + n->cell;
    int32_t around[8];
    unsigned dry = 0, drained = 0;
#pragma GCC unroll 8
    for (int way = 0; way < 8; way++) {
        around[way] = cell[STEP_Y[way] * s->width + STEP_X[way]];
        unsigned state = f->nodes[around[way]].state;
        dry |= (state & STATE_DRY) << way;
        drained |= state / STATE_DRAINED << way;
    }
    // A diagonal link must not cross one that is there already.
#pragma GCC unroll 4
    for (int way = 1; way < 8; way += 2)
        drained &= ~((unsigned)((f->nodes[around[way - 1]].way == ((way + 2) & 7)) |
                                (f->nodes[around[(way + 1) & 7]].way == ((way - 2) & 7)))
                     << way);
    // Each key is a slope, as an integer in the same order, and under that its way.
    enum { WAY_KEYS = 16 };
    int64_t steepest = (int64_t)INT32_MIN * WAY_KEYS + WAY_SINK;
    for (; drained; drained &= drained - 1) {
        int way = __builtin_ctz(drained);
        const flood_node *other = &f->nodes[around[way]];
        int dx = other->x - n->x + STEP_X[way] * PLACE_STEPS,
            dy = other->y - n->y + STEP_Y[way] * PLACE_STEPS;
        float fall_m = n->height_m - other->height_m;
        int32_t bits = bits_of(fall_m * abs_f(fall_m) / (float)(dx * dx + dy * dy));
        int64_t key = (int64_t)(bits ^ (bits >> 31 & INT32_MAX)) * WAY_KEYS + way;
        steepest = key > steepest ? key : steepest;
    }
    n->way = (uint8_t)(steepest & (WAY_KEYS - 1));
    n->state = STATE_DRAINED;
    for (; dry; dry &= dry - 1) push(f, around[__builtin_ctz(dry)]);
}

static inline int32_t beside(const survey *s, const flood_node *n, int way) {
    return s->index[n->cell + STEP_Y[way] * s->width + STEP_X[way]];
}

static void start_at_coasts(const survey *s, front *f) {
    for (const flood_node *n = f->nodes; n < f->nodes + s->count; n++)
        for (int way = 0; way < 8 && n->state == STATE_DRAINED; way++)
            if (f->nodes[beside(s, n, way)].state == STATE_DRY) push(f, beside(s, n, way));
}

// Land that no sea touches drains to its own lowest point.
static int32_t lowest_dry_node(const survey *s, const front *f) {
    int32_t lowest = NO_NODE;
    for (int32_t i = 0; i < s->count; i++)
        if (f->nodes[i].state == STATE_DRY &&
            (lowest == NO_NODE || f->nodes[i].height_m < f->nodes[lowest].height_m))
            lowest = i;
    return lowest;
}

static flood_node *list_nodes(const survey *s, arena *memory) {
    flood_node *nodes =
        (flood_node *)arena_take(memory, ((size_t)s->count + 1) * sizeof *nodes) + 1;
    nodes[NO_NODE] = (flood_node){.way = WAY_SINK};
    for (int32_t i = 0; i < s->count; i++) {
        const chart_node *n = &s->nodes[i];
        stream_node at = node_in(n->word);
        nodes[i] = (flood_node){.height_m = n->is_sea ? 0 : n->valley_m,
                                .cell = n->cell,
                                .x = (int8_t)((at.x - 0.5f) * PLACE_STEPS),
                                .y = (int8_t)((at.y - 0.5f) * PLACE_STEPS),
                                .state = n->is_sea ? STATE_DRAINED : STATE_DRY,
                                .way = WAY_SINK};
    }
    if (s->keeps_heights) trn_v2_sway_slopes(s, memory, nodes);
    return nodes;
}

static void empty_buckets(front *f) {
    memset(f->buckets, NO_NODE, BUCKETS * sizeof *f->buckets);
    f->open = 0;
}

void trn_v2_flood(survey *s, arena *memory) {
    size_t mark = memory->used;
    front f = {.nodes = list_nodes(s, memory)};
    f.buckets = arena_take(memory, BUCKETS * sizeof *f.buckets);
    f.heap = node_list(s, memory, sizeof *f.heap);
    empty_buckets(&f);
    start_at_coasts(s, &f);
    for (;;) {
        int32_t i = pop(&f);
        if (i == NO_NODE) {
            if ((i = lowest_dry_node(s, &f)) == NO_NODE) break;
            empty_buckets(&f);
        }
        drain_node(s, i, &f);
    }
    for (int32_t i = 0; i < s->count; i++) {
        int way = f.nodes[i].way;
        s->nodes[i].receiver = way == WAY_SINK ? NO_NODE : beside(s, &f.nodes[i], way);
    }
    memory->used = mark;
}
