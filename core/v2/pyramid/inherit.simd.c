// Carries a level's channels down to the next one.
//
// Each link is redrawn as a curve through the finer cells. It keeps to the cells of its two ends,
// so no river can capture another. Only a meander leaves them, at the one level where a link is
// half a wavelength long, and where it meets a lesser stream that one joins it.
#include "v2/pyramid/course.h"

static const struct {
    float most_turns;      // by which a meander crosses the line of its valley
    float handle, fatness; // of a curve, over its length: when straight, and more at that angle
} CURVES = {.most_turns = 0.3f, .handle = 0.34f, .fatness = 0.85f};

// A link that is far steeper than the next gathers its fall at its head, level after level, until
// that is a waterfall with a gorge below it.
static const struct {
    float grade, steeper, least_flows;
    float most_cell_m;
    float left; // the share of the fall that remains below the first stop
} KNICKS = {.grade = 0.025f, .steeper = 2, .least_flows = 3, .most_cell_m = 130, .left = 0.3f};

INLINE int child_of(float place) { return place >= 0.5f; }

// A place outside is mirrored back in. Nodes that stopped at the edge would line up along it.
INLINE float within_cell(float place, float slack) {
    const float deepest = 0.45f;
    if (place < -slack) return min_f(-slack - place, deepest) - slack;
    return place > 1 + slack ? 1 + slack - min_f(place - 1 - slack, deepest) : place;
}

// Who has laid a node. These flags last only until the level is drained.
enum { LAID_AT_HOME = WORD_SPARE, LAID_BY_MEANDER = WORD_SPARE << 1 };

// Where two links meet in a cell, one leads on. A link that is leaving its own parent's cell leads
// those that are arriving. A meander leads a far lesser stream, and else the lower one leads, which
// cuts off a loop. They are compared by their own heights: a third may have lowered the node.
INLINE bool leads(const level *l, int i, uint32_t laid, uint32_t laying, float area_m2,
                  float water_m, float leading_m) {
    const float far_lesser = 1 / 3.0f;
    bool has_meander = (laid | laying) & LAID_BY_MEANDER;
    if (has_meander && min_f(area_m2, l->area_m2[i]) < far_lesser * max_f(area_m2, l->area_m2[i]))
        return area_m2 > l->area_m2[i];
    if ((laid ^ laying) & LAID_AT_HOME && (!has_meander || water_m == leading_m))
        return laying & LAID_AT_HOME;
    return has_meander ? water_m < leading_m : area_m2 > l->area_m2[i];
}

// `leading_m` holds the height of the link that leads on from each node.
INLINE void lay_stop(const draft *d, float *leading_m, const link *k, const path *a, int stop,
                     float water_m, uint32_t flags) {
    const level *l = d->level;
    const network *n = &d->network;
    unsigned x = (unsigned)(k->origin_x + a->x[stop]), y = (unsigned)(k->origin_y + a->y[stop]);
    if (x >= (unsigned)l->grid.width || y >= (unsigned)l->grid.height) return;
    int i = (int)y * l->grid.width + (int)x;
    flags |= (k->is_meander ? LAID_BY_MEANDER : 0) |
             (a->x[stop] >> 1 || a->y[stop] >> 1 ? 0 : LAID_AT_HOME);
    float area_m2 = k->area_m2, own_m = water_m;
    if (n->flags[i] & WORD_CHANNEL) {
        bool takes_over = leads(l, i, n->flags[i], flags, area_m2, water_m, leading_m[i]);
        l->water_m[i] = water_m = min_f(water_m, l->water_m[i]);
        l->area_m2[i] = area_m2 = max_f(area_m2, l->area_m2[i]);
        if (!takes_over) return;
    }
    leading_m[i] = own_m;
    l->water_m[i] = water_m, l->area_m2[i] = area_m2, l->runoff_m[i] = k->runoff_m;
    n->way[i] = stop + 1 < a->count
                    ? (uint32_t)way_of(a->x[stop + 1] - a->x[stop], a->y[stop + 1] - a->y[stop])
                    : WAY_SINK;
    n->x[i] =
        within_cell((stop ? curve_at(k->x, a->done[stop]) : k->x[0]) - (float)a->x[stop], k->slack);
    n->y[i] =
        within_cell((stop ? curve_at(k->y, a->done[stop]) : k->y[0]) - (float)a->y[stop], k->slack);
    n->flags[i] = WORD_CHANNEL | flags;
}

// A stream falls evenly, unless the ground has turned out lower than that: then it falls where the
// ground does.
static void lay_path(const draft *d, float *leading_m, const link *k, const path *a,
                     uint32_t flags) {
    const float least_fall = 0.04f; // of an even one
    const level *l = d->level;
    float drop_m = k->from_m - k->to_m, above_m = k->from_m;
    for (int stop = 0; stop == 0 || stop + 1 < a->count; stop++) {
        float ahead = 1 - (float)stop / (float)max_i(a->count - 1, 1),
              water_m = stop ? k->to_m + ahead * drop_m * k->fall_left : k->from_m;
        unsigned x = (unsigned)(k->origin_x + a->x[stop]), y = (unsigned)(k->origin_y + a->y[stop]);
        if (k->may_sag && x < (unsigned)l->grid.width && y < (unsigned)l->grid.height) {
            float ground_m = d->target_m[(int)y * l->grid.width + (int)x];
            water_m = min_f(water_m, max_f(ground_m, k->to_m + least_fall * ahead * drop_m));
        }
        above_m = water_m = min_f(water_m, above_m);
        lay_stop(d, leading_m, k, a, stop, water_m, stop ? 0 : flags);
    }
}

static void set_handle(const course *c, int i, float share, float length, float run_x, float run_y,
                       float *x, float *y) {
    float ahead_x = mix_f(run_x, c->ahead_x[i] * length, share),
          ahead_y = mix_f(run_y, c->ahead_y[i] * length, share);
    float swing = c->swing[i] * share, handle = CURVES.handle + CURVES.fatness * swing * swing;
    float sine = swing != 0 ? sin_turns(swing * CURVES.most_turns) : 0,
          cosine = swing != 0 ? cos_turns(swing * CURVES.most_turns) : 1;
    *x = handle * (ahead_x * cosine - ahead_y * sine);
    *y = handle * (ahead_x * sine + ahead_y * cosine);
}

// Of two links that cross, the lesser joins the greater. If that is uphill, and they are much
// alike, the greater joins the lesser.
static int uncrossed_way(const level *p, int from, int way) {
    const float alike = 8;
    if (!(way & 1)) return way;
    for (int turn = -1; turn <= 1; turn += 2) {
        int beside = from + offset_of((way + turn) & 7, p->grid.width),
            end = from + offset_of((way - turn) & 7, p->grid.width);
        stream_node other = node_in(p->word[beside]);
        if (!(other.word & WORD_CHANNEL) || beside + offset_of(other.way, p->grid.width) != end)
            continue;
        bool is_lesser = p->area_m2[from] < p->area_m2[beside] ||
                         (p->area_m2[from] == p->area_m2[beside] && turn < 0);
        bool is_refused = p->water_m[from + offset_of(way, p->grid.width)] >= p->water_m[beside] &&
                          p->area_m2[from] < alike * p->area_m2[beside];
        if ((is_lesser || is_refused) && p->water_m[end] < p->water_m[from])
            return (way - turn) & 7;
    }
    return way;
}

INLINE void shape_curve(const course *c, int from, int to, link *k) {
    float run_x = k->x[3] - k->x[0], run_y = k->y[3] - k->y[0],
          length = sqrt_f(run_x * run_x + run_y * run_y);
    set_handle(c, from, 1, length, run_x, run_y, &k->x[1], &k->y[1]);
    // A tributary arrives on a line of its own.
    set_handle(c, to, k->area_m2 >= c->main_m2[to] ? 1 : 0, length, run_x, run_y, &k->x[2],
               &k->y[2]);
    k->x[1] += k->x[0], k->y[1] += k->y[0], k->x[2] = k->x[3] - k->x[2],
                                            k->y[2] = k->y[3] - k->y[2];
    for (int handle = 1; handle <= 2; handle++)
        k->x[handle] -= c->bow[from] * run_y, k->y[handle] += c->bow[from] * run_x;
}

INLINE bool is_knick(const draft *d, const level *p, int to, const link *k) {
    float fall_m = k->from_m - k->to_m;
    if (d->cell_m > KNICKS.most_cell_m ||
        k->area_m2 * k->runoff_m < KNICKS.least_flows * LEAST_STREAM_FLOW || !k->may_sag ||
        fall_m < KNICKS.grade * 2 * d->cell_m || k->to_m <= 0 || p->lake_m[to] > NO_WATER)
        return false;
    return fall_m >
           KNICKS.steeper *
               (k->to_m - p->water_m[to + offset_of(node_in(p->word[to]).way, p->grid.width)]);
}

static void lay_link(const draft *d, const level *p, const course *c, float *leading_m, int from,
                     int origin_x, int origin_y) {
    int way = uncrossed_way(p, from, node_in(p->word[from]).way),
        to = from + offset_of(way, p->grid.width);
    link k = {.origin_x = origin_x,
              .origin_y = origin_y,
              .x = {2 * c->x[from], 0, 0, 2 * (c->x[to] + (float)STEP_X[way])},
              .y = {2 * c->y[from], 0, 0, 2 * (c->y[to] + (float)STEP_Y[way])},
              .from_m = p->water_m[from],
              .to_m = min_f(p->water_m[to], p->water_m[from]),
              .area_m2 = p->area_m2[from],
              .runoff_m = p->runoff_m[from],
              .slack = c->slack[from]};
    path a;
    a.count = 0;
    add_stop(&a, child_of(c->x[from]), child_of(c->y[from]), 0);
    int end_x = 2 * STEP_X[way] + child_of(c->x[to]), end_y = 2 * STEP_Y[way] + child_of(c->y[to]);
    k.is_meander = c->swing[from] != 0;
    k.may_sag = !k.is_meander && c->slack[from] < CALM_SLACK_CELLS;
    k.fall_left = is_knick(d, p, to, &k) ? KNICKS.left : 1;
    // A link between neighbouring cells has no stop on its curve.
    if (k.is_meander || abs(end_x - a.x[0]) > 1 || abs(end_y - a.y[0]) > 1)
        shape_curve(c, from, to, &k);
    if (way != WAY_SINK && k.is_meander) trace_meander(&k, end_x, end_y, &a);
    if (way != WAY_SINK && a.count < 2) {
        a.count = 1;
        const bool is_clear[2] = {!(p->word[from + STEP_X[way]] & WORD_CHANNEL),
                                  !(p->word[from + STEP_Y[way] * p->grid.width] & WORD_CHANNEL)};
        plan_path(&k, (int[]){STEP_X[way], STEP_Y[way]}, (int[]){end_x, end_y}, is_clear, &a);
    }
    lay_path(d, leading_m, &k, &a, p->word[from] & WORD_NEW_LAKE);
}

void V2(inherit_channels)(const draft *d, const level *p) {
    size_t mark = d->memory->used;
    grid g = p->grid;
    course c = V2(plan_course)(d, p);
    float *leading_m = arena_plane(d->memory, d->level->grid);
    span nodes = span_grown(p->inner, LINK_MARGIN - PARENT_MARGIN);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int x = 0; x < g.width; x += LANES) {
            int first = grid_index(g, g.x + x, y);
            for (unsigned lanes = vmask_bits(word_has(vload_bits(p->word + first), WORD_CHANNEL));
                 lanes; lanes &= lanes - 1) {
                int lane = __builtin_ctz(lanes);
                int64_t column = g.x + x + lane;
                if (column >= nodes.x0 && column < nodes.x1)
                    lay_link(d, p, &c, leading_m, first + lane,
                             (int)(2 * column - d->level->grid.x), (int)(2 * y - d->level->grid.y));
            }
        }
    d->memory->used = mark;
}
