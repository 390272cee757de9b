// Carries a level's channels down to the next one.
//
// Each link is redrawn as a curve through the finer cells. It keeps to the cells of its two ends,
// so no river can capture another. Only a meander leaves them, at the one level where a link is
// half a wavelength long, and where it meets a lesser stream that one joins it.
#include <stdlib.h>

#include "v2/pyramid/stages.h"

enum { LINK_MARGIN = 3 }; // links from this far outside the level may reach it

static const struct {
    float straighten, wiggle; // of a node: towards the line of its neighbours, and at random
    float calm_widths[2];     // a river that is this wide for its cell is left as it lies
    float slack;              // and may lie this far outside its cells
    float corner_cells;
    float bow; // of a link, over its length
} BENDING = {.straighten = 0.12f,
             .wiggle = 0.3f,
             .calm_widths = {3.5f, 9},
             .slack = 0.3f,
             .corner_cells = 0.55f,
             .bow = 0.3f};

static const struct {
    float widths;     // a link swings on the level whose cells are from this many wide, to twice it
    float most_turns; // by which it crosses the line of its valley
    float handle, fatness; // of its curve, over its length: when straight, and more at that angle
    float steepest[2];     // grade, at which it ceases and below which it is free
    float lower_m;         // no stream beside it may be lower by more than this
    float reach_links;     // the length of a winding or a straight reach
} MEANDER = {.widths = 3.6f,
             .most_turns = 0.3f,
             .handle = 0.34f,
             .fatness = 0.85f,
             .steepest = {0.02f, 0.004f},
             .lower_m = 2.5f,
             .reach_links = 7};

// For each of the parent's nodes.
typedef struct course {
    float *x, *y;             // where it has moved to
    float *ahead_x, *ahead_y; // the way that its main stream flows through it
    float *main_m2;           // the area of its greatest donor
    float *slack, *bow;
    float *swing; // from -1 to 1: how far, and to which side, a meander turns that way
} course;

INLINE vf swing_at(const draft *d, const level *p, int i, vf widths, vf noise, vf side) {
    vu word = vload_bits(p->word + i);
    vf water_m = vload(p->water_m + i), lowest_m = water_m;
    vm is_due = vnot(vbelow(widths, MEANDER.widths)) & vbelow(widths, 2 * MEANDER.widths);
    if (!vany(is_due)) return vset(0);
    EACH_WAY (k) lowest_m = vmin(lowest_m, vload(p->water_m + i + offset_of(k, p->grid.width)));
    vf grade = (water_m - value_downstream(p->water_m + i, p->grid.width, word_way(word))) *
               (0.5f / d->cell_m);
    vf freedom = vramp(grade, MEANDER.steepest[0], MEANDER.steepest[1]) *
                 vramp(vat_least(water_m, 0) - vat_least(lowest_m, 0), MEANDER.lower_m,
                       0.6f * MEANDER.lower_m);
    // Its nodes must differ in height, by more than rounding.
    is_due &= vless(water_m * 4e-6f, grade * (2 * d->cell_m)) & vabove(water_m, 0) &
              vbelow(vload(p->lake_m + i), 0.5f * NO_WATER);
    return vselect(
        is_due,
        side * vat_most(freedom * vclamp(0.8f + noise, 0.15f, 1.1f) * d->world->p.rivers_meander,
                        1.1f),
        vset(0));
}

static course plan_course(const draft *d, const level *p) {
    grid g = p->grid;
    course c;
    float **planes[] = {&c.x, &c.y, &c.ahead_x, &c.ahead_y, &c.main_m2, &c.slack, &c.bow, &c.swing};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, g);
    uint64_t salt = salt_of(d->world, RANDOM_BENDS, p->zoom);
    octave reaches = octave_of(salt, MEANDER.reach_links);
    EACH_VECTOR_AT (g, i, x, y) {
        vu word = vload_bits(p->word + i), way = word_way(word),
           bits = white_bits(salt, g.x + x, g.y + y);
        vf here_x = word_x(word), here_y = word_y(word), main_m2 = vset(0);
        vu below = vbits(value_downstream((const float *)p->word + i, g.width, way));
        vf down_x = word_x(below) + way_x(way) - here_x,
           down_y = word_y(below) + way_y(way) - here_y;
        vf up_x = -down_x, up_y = -down_y;
        EACH_WAY (k) {
            int other = i + offset_of(k, g.width);
            vu donor = vload_bits(p->word + other);
            vm is_main = vequal(word_way(donor), (uint32_t)k ^ 4) &
                         vless(main_m2, vload(p->area_m2 + other));
            main_m2 = vselect(is_main, vload(p->area_m2 + other), main_m2);
            up_x = vselect(is_main, word_x(donor) + (float)STEP_X[k] - here_x, up_x);
            up_y = vselect(is_main, word_y(donor) + (float)STEP_Y[k] - here_y, up_y);
        }
        vf per_up = 1.0f / vsqrt(up_x * up_x + up_y * up_y + 0.01f),
           per_down = 1.0f / vsqrt(down_x * down_x + down_y * down_y + 0.01f);
        vf ahead_x = down_x * per_down - up_x * per_up, ahead_y = down_y * per_down - up_y * per_up;
        vf per_ahead = 1.0f / vsqrt(ahead_x * ahead_x + ahead_y * ahead_y + 1e-4f);
        vf widths =
            2 * d->cell_m /
            (river_width_m(d->world, vload(p->area_m2 + i) * vload(p->runoff_m + i)) + 1e-3f);
        vf free = vselect(vequal(way, WAY_SINK), vset(0),
                          vramp(widths, BENDING.calm_widths[0], BENDING.calm_widths[1]));
        vstore(c.x + i, here_x + free * (BENDING.straighten * (up_x + down_x) +
                                         BENDING.wiggle * white_signed(bits, 0)));
        vstore(c.y + i, here_y + free * (BENDING.straighten * (up_y + down_y) +
                                         BENDING.wiggle * white_signed(bits, 1)));
        vstore(c.ahead_x + i, ahead_x * per_ahead);
        vstore(c.ahead_y + i, ahead_y * per_ahead);
        vstore(c.main_m2 + i, main_m2);
        vstore(c.bow + i, BENDING.bow * free * white_signed(bits, 3));
        vstore(c.slack + i, BENDING.slack * (1.0f - free));
        // The side changes with each step along the river's main axis.
        vu column = (vu)vtrunc(vlanes()) + (uint32_t)(g.x + x);
        vu count = vselect_bits(vless(vabs(ahead_y), vabs(ahead_x)), column,
                                vset_bits((uint32_t)(g.y + y)));
        vf noise = 0.26f * noise_at(&reaches, g.x + x, g.y + y) + 0.2f * white_signed(bits, 2);
        vstore(c.swing + i,
               swing_at(d, p, i, widths, noise, vselect(vhas_bit(count, 0), vset(1), vset(-1))));
    }
    return c;
}

// A link, in the finer level's cells from the corner of its first parent cell.
typedef struct link {
    int origin_x, origin_y; // that corner, on the level's grid
    float x[4], y[4];       // a cubic Bezier curve
    float from_m, to_m;     // the water at its ends
    float area_m2, runoff_m;
    float slack; // how far its nodes may lie outside their cells
    bool is_meander;
    bool may_sag; // not once the river is drawn from a coarser level, whose heights it must keep
} link;

enum { MAX_STOPS = 20 };

typedef struct path {
    int count;
    int x[MAX_STOPS],
        y[MAX_STOPS];      // cells; the last is the receiver's, and is laid by its own link
    float done[MAX_STOPS]; // the place on the curve
} path;

INLINE float curve_at(const float *p, float t) {
    float u = 1 - t;
    return u * u * (u * p[0] + 3 * t * p[1]) + t * t * (3 * u * p[2] + t * p[3]);
}

INLINE void add_stop(path *a, int x, int y, float done) {
    a->x[a->count] = x, a->y[a->count] = y, a->done[a->count++] = done;
}

INLINE int child_of(float place) { return place >= 0.5f; }

// From the main child of one cell, by the children that face each other, to that of the next. A
// diagonal link may cut the corner of a cell beside it that has no channel: `is_clear` says which.
INLINE void plan_path(const link *k, const int step[2], const int end[2], const bool is_clear[2],
                      path *a) {
    int start[2] = {a->x[0], a->y[0]}, stops[3][2], count = 0;
    if (abs(end[0] - start[0]) > 1 || abs(end[1] - start[1]) > 1) {
        float middle[2] = {curve_at(k->x, 0.5f), curve_at(k->y, 0.5f)};
        int out[2], in[2];
        for (int axis = 0; axis < 2; axis++) {
            out[axis] = step[axis] ? step[axis] > 0 : middle[axis] >= 1;
            in[axis] = out[axis] + step[axis];
        }
        // How much further it has come along x than along y, as it passes the corner.
        float lead = (middle[0] - 1) * (float)step[0] - (middle[1] - 1) * (float)step[1];
        int first = lead < 0;
        bool cuts = step[0] && step[1] && abs_f(lead) > BENDING.corner_cells && is_clear[first];
        bool leaves_late = false, enters_early = false;
        for (int axis = 0; axis < 2; axis++) {
            leaves_late |= step[axis] && out[axis] != start[axis] && (!cuts || axis == first);
            enters_early |= step[axis] && in[axis] != end[axis] && (!cuts || axis != first);
        }
        int side[2] = {first ? out[0] : in[0], first ? in[1] : out[1]};
        if (cuts) out[!first] = start[!first], in[first] = end[first];
        if (leaves_late) memcpy(stops[count++], out, sizeof out);
        if (cuts) memcpy(stops[count++], side, sizeof side);
        if (enters_early) memcpy(stops[count++], in, sizeof in);
    }
    for (int stop = 0; stop < count; stop++)
        add_stop(a, stops[stop][0], stops[stop][1], (float)(stop + 1) / (float)(count + 1));
    add_stop(a, end[0], end[1], 1);
}

// Through whichever cells the curve passes, without the corners of its staircase.
static void trace_meander(const link *k, int end_x, int end_y, path *a) {
    enum { STEPS = 32 };
    for (int step = 1; step <= STEPS; step++) {
        float done = (float)step / STEPS;
        int x = step < STEPS ? clamp_i(floor_i(curve_at(k->x, done)), -2 * LINK_MARGIN + 2,
                                       2 * LINK_MARGIN - 1)
                             : end_x;
        int y = step < STEPS ? clamp_i(floor_i(curve_at(k->y, done)), -2 * LINK_MARGIN + 2,
                                       2 * LINK_MARGIN - 1)
                             : end_y;
        for (int last = a->count - 1; a->x[last] != x || a->y[last] != y; last = a->count - 1) {
            int next_x = clamp_i(x, a->x[last] - 1, a->x[last] + 1),
                next_y = clamp_i(y, a->y[last] - 1, a->y[last] + 1);
            int seen = 0;
            while (seen < last && (a->x[seen] != next_x || a->y[seen] != next_y)) seen++;
            if (seen < last) {
                a->count = seen + 1;
                continue;
            }
            if (last && abs(next_x - a->x[last - 1]) <= 1 && abs(next_y - a->y[last - 1]) <= 1)
                a->count--;
            if (a->count == MAX_STOPS) {
                a->count = 0;
                return;
            }
            add_stop(a, next_x, next_y, min_f(done + 1.0f / STEPS, 1));
        }
    }
}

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
// cuts off a loop.
INLINE bool leads(const level *l, int i, uint32_t laid, uint32_t laying, float area_m2,
                  float water_m) {
    const float far_lesser = 1 / 3.0f;
    bool has_meander = (laid | laying) & LAID_BY_MEANDER;
    if (has_meander && min_f(area_m2, l->area_m2[i]) < far_lesser * max_f(area_m2, l->area_m2[i]))
        return area_m2 > l->area_m2[i];
    if ((laid ^ laying) & LAID_AT_HOME && (!has_meander || water_m == l->water_m[i]))
        return laying & LAID_AT_HOME;
    return has_meander ? water_m < l->water_m[i] : area_m2 > l->area_m2[i];
}

INLINE void lay_stop(const draft *d, const link *k, const path *a, int stop, float water_m,
                     uint32_t flags) {
    const level *l = d->level;
    const network *n = &d->network;
    unsigned x = (unsigned)(k->origin_x + a->x[stop]), y = (unsigned)(k->origin_y + a->y[stop]);
    if (x >= (unsigned)l->grid.width || y >= (unsigned)l->grid.height) return;
    int i = (int)y * l->grid.width + (int)x;
    flags |= (k->is_meander ? LAID_BY_MEANDER : 0) |
             (a->x[stop] >> 1 || a->y[stop] >> 1 ? 0 : LAID_AT_HOME);
    float area_m2 = k->area_m2;
    if (n->flags[i] & WORD_CHANNEL) {
        bool takes_over = leads(l, i, n->flags[i], flags, area_m2, water_m);
        l->water_m[i] = water_m = min_f(water_m, l->water_m[i]);
        l->area_m2[i] = area_m2 = max_f(area_m2, l->area_m2[i]);
        if (!takes_over) return;
    }
    l->water_m[i] = water_m, l->area_m2[i] = area_m2, l->runoff_m[i] = k->runoff_m;
    n->way[i] = stop + 1 < a->count
                    ? (uint32_t)way_of(a->x[stop + 1] - a->x[stop], a->y[stop + 1] - a->y[stop])
                    : WAY_SINK;
    n->x[i] = within_cell(curve_at(k->x, a->done[stop]) - (float)a->x[stop], k->slack);
    n->y[i] = within_cell(curve_at(k->y, a->done[stop]) - (float)a->y[stop], k->slack);
    n->flags[i] = WORD_CHANNEL | flags;
}

// A stream falls evenly, unless the ground has turned out lower than that: then it falls where the
// ground does.
static void lay_path(const draft *d, const link *k, const path *a, uint32_t flags) {
    const float least_fall = 0.04f; // of an even one
    const level *l = d->level;
    float drop_m = k->from_m - k->to_m, above_m = k->from_m;
    for (int stop = 0; stop == 0 || stop + 1 < a->count; stop++) {
        float ahead = 1 - (float)stop / (float)max_i(a->count - 1, 1),
              water_m = stop ? k->to_m + ahead * drop_m : k->from_m;
        unsigned x = (unsigned)(k->origin_x + a->x[stop]), y = (unsigned)(k->origin_y + a->y[stop]);
        if (k->may_sag && x < (unsigned)l->grid.width && y < (unsigned)l->grid.height) {
            float ground_m = d->target_m[(int)y * l->grid.width + (int)x];
            water_m = min_f(water_m, max_f(ground_m, k->to_m + least_fall * ahead * drop_m));
        }
        above_m = water_m = min_f(water_m, above_m);
        lay_stop(d, k, a, stop, water_m, stop ? 0 : flags);
    }
}

static void set_handle(const course *c, int i, float share, float length, float run_x, float run_y,
                       float *x, float *y) {
    float ahead_x = mix_f(run_x, c->ahead_x[i] * length, share),
          ahead_y = mix_f(run_y, c->ahead_y[i] * length, share);
    float swing = c->swing[i] * share, handle = MEANDER.handle + MEANDER.fatness * swing * swing;
    float sine = swing != 0 ? sin_turns(swing * MEANDER.most_turns) : 0,
          cosine = swing != 0 ? cos_turns(swing * MEANDER.most_turns) : 1;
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

static void lay_link(const draft *d, const level *p, const course *c, int from, int origin_x,
                     int origin_y) {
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
    float run_x = k.x[3] - k.x[0], run_y = k.y[3] - k.y[0],
          length = sqrt_f(run_x * run_x + run_y * run_y);
    set_handle(c, from, 1, length, run_x, run_y, &k.x[1], &k.y[1]);
    // A tributary arrives on a line of its own.
    set_handle(c, to, k.area_m2 >= c->main_m2[to] ? 1 : 0, length, run_x, run_y, &k.x[2], &k.y[2]);
    k.x[1] += k.x[0], k.y[1] += k.y[0], k.x[2] = k.x[3] - k.x[2], k.y[2] = k.y[3] - k.y[2];
    for (int handle = 1; handle <= 2; handle++)
        k.x[handle] -= c->bow[from] * run_y, k.y[handle] += c->bow[from] * run_x;

    path a;
    a.count = 0;
    add_stop(&a, child_of(c->x[from]), child_of(c->y[from]), 0);
    int end_x = 2 * STEP_X[way] + child_of(c->x[to]), end_y = 2 * STEP_Y[way] + child_of(c->y[to]);
    k.is_meander = c->swing[from] != 0;
    k.may_sag = !k.is_meander && c->slack[from] < BENDING.slack;
    if (way != WAY_SINK && k.is_meander) trace_meander(&k, end_x, end_y, &a);
    if (way != WAY_SINK && a.count < 2) {
        a.count = 1;
        const bool is_clear[2] = {!(p->word[from + STEP_X[way]] & WORD_CHANNEL),
                                  !(p->word[from + STEP_Y[way] * p->grid.width] & WORD_CHANNEL)};
        plan_path(&k, (int[]){STEP_X[way], STEP_Y[way]}, (int[]){end_x, end_y}, is_clear, &a);
    }
    lay_path(d, &k, &a, p->word[from] & WORD_NEW_LAKE);
}

void V2(inherit_channels)(const draft *d, const level *p) {
    size_t mark = d->memory->used;
    grid g = p->grid;
    course c = plan_course(d, p);
    span nodes = span_grown(p->inner, LINK_MARGIN - PARENT_MARGIN);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int x = 0; x < g.width; x += LANES) {
            int first = grid_index(g, g.x + x, y);
            for (unsigned lanes = vmask_bits(word_has(vload_bits(p->word + first), WORD_CHANNEL));
                 lanes; lanes &= lanes - 1) {
                int lane = __builtin_ctz(lanes);
                int64_t column = g.x + x + lane;
                if (column >= nodes.x0 && column < nodes.x1)
                    lay_link(d, p, &c, first + lane, (int)(2 * column - d->level->grid.x),
                             (int)(2 * y - d->level->grid.y));
            }
        }
    d->memory->used = mark;
}
