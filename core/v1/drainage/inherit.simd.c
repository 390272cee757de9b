// Carries a level's channels down to the next one.
//
// Each link is redrawn through the finer cells with interpolated heights. Where two links meet in a
// cell the lower one leads, so water still runs downhill however their nodes were moved.
#include "v1/drainage/moves.h"

// A node on a link, in the finer level's cells from the corner of the link's first parent cell.
typedef struct stop {
    int cell_x, cell_y, direction;
    float x, y, height_m, bed_m, flow;
} stop;

INLINE void lay_stop(const level *l, const network *n, int first_x, int first_y, const stop *s) {
    unsigned x = (unsigned)(first_x + s->cell_x), y = (unsigned)(first_y + s->cell_y);
    if (x >= (unsigned)l->grid.width || y >= (unsigned)l->grid.height) return;
    int i = (int)y * l->grid.width + (int)x;
    float *height = l->plane[PLANE_HEIGHT] + i, *flow = l->plane[PLANE_FLOW] + i;
    uint32_t *direction = (uint32_t *)n->direction + i;
    if (*direction == SINK && *flow == 0) return; // the open sea
    bool leads = s->height_m < *height || (s->height_m == *height && s->flow > *flow);
    *flow = max_f(*flow, s->flow);
    l->plane[PLANE_BED][i] = min_f(l->plane[PLANE_BED][i], s->bed_m);
    if (!leads) return;
    *height = s->height_m;
    *direction = (uint32_t)s->direction;
    n->x[i] = clamp_f(s->x - (float)s->cell_x, -0.3f, 1.3f);
    n->y[i] = clamp_f(s->y - (float)s->cell_y, -0.3f, 1.3f);
}

// The cells of a link after its first, and the curve that their nodes lie on.
enum { MAX_STEPS = 10 };

typedef struct path {
    int steps;
    int cell_x[MAX_STEPS + 1], cell_y[MAX_STEPS + 1];
    float start_x, start_y, run_x, run_y, bow_x, bow_y;
} path;

INLINE float path_x(const path *a, float done) {
    return a->start_x + done * (a->run_x + (1 - done) * a->bow_x);
}
INLINE float path_y(const path *a, float done) {
    return a->start_y + done * (a->run_y + (1 - done) * a->bow_y);
}

INLINE bool is_in_cell(int x, int y, int direction) {
    return x >> 1 == STEP_X[direction] && y >> 1 == STEP_Y[direction];
}

// A diagonal link may clip the corner of a cell that it passes only if no channel is there.
// Otherwise it goes through the corner that its two cells share.
INLINE void keep_to_own_cells(const level *p, int from, int direction, path *a) {
    int corner_x = STEP_X[direction] > 0, corner_y = STEP_Y[direction] > 0,
        end_x = a->cell_x[a->steps], end_y = a->cell_y[a->steps];
    bool strays = false;
    for (int s = 1; s < a->steps; s++) {
        int x = a->cell_x[s], y = a->cell_y[s];
        if (!(direction & 1)) {
            a->cell_x[s] = STEP_X[direction] ? x : clamp_i(x, 0, 1);
            a->cell_y[s] = STEP_Y[direction] ? y : clamp_i(y, 0, 1);
        } else if (!is_in_cell(x, y, SINK) && !is_in_cell(x, y, direction)) {
            bool at_corner = (x == corner_x || x == corner_x + STEP_X[direction]) &&
                             (y == corner_y || y == corner_y + STEP_Y[direction]);
            strays |= !at_corner ||
                      unpack_node(p->plane[PLANE_NODE] + from + (y >> 1) * p->grid.width + (x >> 1))
                              .flags &
                          NODE_CHANNEL;
        }
    }
    if (!strays) return;
    int s = a->cell_x[0] != corner_x || a->cell_y[0] != corner_y;
    a->cell_x[s] = corner_x, a->cell_y[s] = corner_y;
    s++;
    a->cell_x[s] = corner_x + STEP_X[direction], a->cell_y[s] = corner_y + STEP_Y[direction];
    s += a->cell_x[s] != end_x || a->cell_y[s] != end_y;
    a->cell_x[s] = end_x, a->cell_y[s] = end_y;
    a->steps = s;
}

INLINE void plan_path(const level *p, const moved *m, int from, int to, int direction, path *a) {
    a->start_x = 2 * m->x[from];
    a->start_y = 2 * m->y[from];
    a->run_x = 2 * (m->x[to] + (float)STEP_X[direction]) - a->start_x;
    a->run_y = 2 * (m->y[to] + (float)STEP_Y[direction]) - a->start_y;
    a->bow_x = -4 * clamp_f(m->smooth_x[from] + m->smooth_x[to] + m->bend[from] * a->run_y, -1, 1);
    a->bow_y = -4 * clamp_f(m->smooth_y[from] + m->smooth_y[to] - m->bend[from] * a->run_x, -1, 1);
    // The receiver's cell is found as its own link finds it, so that the two meet.
    int end_x = floor_i(2 * m->x[to]) + 2 * STEP_X[direction], x = floor_i(a->start_x);
    int end_y = floor_i(2 * m->y[to]) + 2 * STEP_Y[direction], y = floor_i(a->start_y);
    a->steps = max_i(abs(end_x - x), abs(end_y - y));
    a->cell_x[0] = x, a->cell_y[0] = y;
    for (int s = 1, left = a->steps - 1; left > 0; s++, left--) {
        float done = (float)s / (float)a->steps;
        x = a->cell_x[s] =
            clamp_i(clamp_i(floor_i(path_x(a, done)), x - 1, x + 1), end_x - left, end_x + left);
        y = a->cell_y[s] =
            clamp_i(clamp_i(floor_i(path_y(a, done)), y - 1, y + 1), end_y - left, end_y + left);
    }
    a->cell_x[a->steps] = end_x, a->cell_y[a->steps] = end_y;
    if (is_in_cell(a->cell_x[0], a->cell_y[0], SINK) && is_in_cell(end_x, end_y, direction))
        keep_to_own_cells(p, from, direction, a);
}

// How far the floor at a cell lies above a straight line between the floors at a link's ends. A
// river follows it as far as it can, so it falls where the land does.
INLINE float sag_to_floor(const level *p, int from, int to, float ahead, const level *l,
                          const network *n, int x, int y) {
    if (!l->plane[PLANE_UPLIFT] || (unsigned)x >= (unsigned)l->grid.width ||
        (unsigned)y >= (unsigned)l->grid.height)
        return 0;
    return n->floor[y * l->grid.width + x] -
           mix_f(p->plane[PLANE_FLOOR][to], p->plane[PLANE_FLOOR][from], ahead);
}

INLINE void lay_link(const level *p, const moved *m, int from, int first_x, int first_y,
                     const level *l, const network *n) {
    static const uint8_t DIRECTION_OF[3][3] = {{5, 6, 7}, {4, SINK, 0}, {3, 2, 1}};
    const float *heights = p->plane[PLANE_HEIGHT], *beds = p->plane[PLANE_BED];
    int direction = unpack_node(p->plane[PLANE_NODE] + from).direction;
    int to = from + neighbour(direction, p->grid.width);
    path a;
    plan_path(p, m, from, to, direction, &a);
    stop s = {a.cell_x[0], a.cell_y[0],   SINK,       a.start_x,
              a.start_y,   heights[from], beds[from], p->plane[PLANE_FLOW][from]};
    if (direction == SINK) lay_stop(l, n, first_x, first_y, &s);

    // A stream that enters a deeper fill than its own runs level across it, and is not a dam.
    float own_m = 1.5f * m->fill_m[from], drop_m = heights[from] - heights[to];
    bool into_lake = p->plane[PLANE_BASIN][to] > 0.5f &&
                     heights[to] < p->plane[PLANE_LAKE][to] + LAKE_TOLERANCE_M;
    if (heights[from] - beds[from] > own_m) own_m = into_lake ? 0 : UNREACHED;
    float least_drop_m = into_lake ? min_f(drop_m, 0.1f) : 0.1f * drop_m;
    for (int step = 1; step <= a.steps; step++) {
        s.direction = DIRECTION_OF[a.cell_y[step] - s.cell_y + 1][a.cell_x[step] - s.cell_x + 1];
        lay_stop(l, n, first_x, first_y, &s);
        if (step == a.steps) break;
        float done = (float)step / (float)a.steps, ahead = 1 - done;
        float bed_m = beds[to] + ahead * (beds[from] - beds[to]);
        float sag_m = sag_to_floor(p, from, to, ahead, l, n, first_x + a.cell_x[step],
                                   first_y + a.cell_y[step]);
        float step_m = drop_m / (float)a.steps, even_m = heights[to] + ahead * drop_m;
        sag_m = into_lake ? 0 : clamp_f(sag_m, -0.76f * step_m, 0.2f * step_m);
        bed_m += sag_m;
        float height_m = clamp_f(bed_m + own_m, heights[to] + ahead * least_drop_m, even_m + sag_m);
        s = (stop){
            a.cell_x[step], a.cell_y[step],         SINK,  path_x(&a, done), path_y(&a, done),
            height_m,       min_f(bed_m, height_m), s.flow};
    }
}

void V(inherit_channels)(trn_generator *generator, level *p, const float *lakes_born, level *l,
                         network *n) {
    grid g = p->grid;
    moved m = V(move_nodes)(generator, p);
    V(upsample_smooth)(m.grade, g, n->grade, l->grid);

    // No link reaches further than this from its parent cell.
    const int skip = PARENT_MARGIN - 3;
    int origin_x = (int)(2 * g.x - l->grid.x), origin_y = (int)(2 * g.y - l->grid.y);
    for (int y = skip; y < g.height - skip; y++)
        for (int x = 0; x < g.width; x += LANES) {
            vu words = vload_bits(p->plane[PLANE_NODE] + y * g.width + x);
            for (unsigned lanes = vmask_bits(node_has(words, NODE_CHANNEL)); lanes;
                 lanes &= lanes - 1) {
                int column = x + __builtin_ctz(lanes), i = y * g.width + column;
                if (column < skip || column >= g.width - skip) continue;
                int first_x = origin_x + 2 * column, first_y = origin_y + 2 * y;
                lay_link(p, &m, i, first_x, first_y, l, n);
                if (!lakes_born || lakes_born[i] == 0) continue;
                unsigned at_x = (unsigned)(first_x + floor_i(2 * m.x[i]));
                unsigned at_y = (unsigned)(first_y + floor_i(2 * m.y[i]));
                if (at_x < (unsigned)l->grid.width && at_y < (unsigned)l->grid.height)
                    ((uint32_t *)n->flags)[at_y * (unsigned)l->grid.width + at_x] = NODE_LAKE_BORN;
            }
        }
}
