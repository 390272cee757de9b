// Carries a level's channels down to the next one.
//
// Each channel node is moved a little (smoothed along its river, wiggled, and on plains swung into
// a meander), and each link is redrawn through the finer cells with interpolated heights. Where two
// links meet in a cell the lower one leads, so water still runs downhill whatever was moved.
#include "drainage/kernels.h"

// The parent's nodes as they will be laid down. Lengths are in the parent's cells.
typedef struct moved {
    float *x, *y;               // from the cell's corner
    float *smooth_x, *smooth_y; // the part of the move that straightened the river
    float *bend;                // of the link's middle, to one side, as a share of its length
    float *grade;               // how steeply the valley floor falls here, if there is one
    float *fill_m;              // the sediment that the node's own river lays down
} moved;

static const float MAX_MOVE = 1.2f; // beyond the cell

// Where cells are wider than any valley floor, all the ground near a channel takes its grade. That
// keeps a river in a valley of its own when the maps tilt the land across its course.
static bool is_coarse(const terrain *t, const level *p) {
    return level_cell_m(p->index) > 0.1f * widest_valley_m(t);
}

// Over one cell, towards the neighbour that lies most steeply below.
INLINE vf steepest_fall_m(const float *at, int width) {
    vf fall_m = vset(0);
    EACH_DIRECTION(k)
    fall_m = vmax(fall_m, (vload(at) - vload(at + neighbour(k, width))) * (k & 1 ? 0.7071f : 1));
    return fall_m;
}

static void move_nodes(trn_generator *generator, level *p, moved *m) {
    const terrain *t = &generator->terrain;
    grid g = p->grid;
    float cell_m = level_cell_m(p->index);
    const float *words = p->plane[PLANE_NODE], *flows = p->plane[PLANE_FLOW];
    uint64_t salt = terrain_salt(t, STREAM_BENDS, p->index);
    octave east = octave_of(hash_with(salt, 0), 2.2f), south = octave_of(hash_with(salt, 1), 2.2f);
    octave swing = octave_of(hash_with(salt, 2), 1.2f);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vu word = vload_bits(words + i), direction = node_direction(word);
            vf here_x = node_x(word), here_y = node_y(word), flow = vload(flows + i);
            vu below = vbits(at_receiver(words + i, g.width, direction));
            vf down_x = node_x(below) + step_x(direction) - here_x;
            vf down_y = node_y(below) + step_y(direction) - here_y;
            vu above = word, from = vset_bits(SINK);
            vf most = vset(-1);
            EACH_DIRECTION(k) {
                int offset = i + neighbour(k, g.width);
                vu other = vload_bits(words + offset);
                vm is_main = vequal(node_direction(other), (uint32_t)k ^ 4) &
                             vless(most, vload(flows + offset));
                most = vselect(is_main, vload(flows + offset), most);
                above = vselect_bits(is_main, other, above);
                from = vselect_bits(is_main, vset_bits((uint32_t)k), from);
            }
            vf up_x = node_x(above) + step_x(from) - here_x;
            vf up_y = node_y(above) + step_y(from) - here_y;

            vf rock = vload(p->plane[PLANE_ROCK] + i), height = vload(p->plane[PLANE_HEIGHT] + i);
            vf steepness = local_steepness(vload(p->plane[PLANE_STEEP] + i), rock);
            vf hillslope = hillslope_m(&t->p, steepness, rock);
            vf half_width_m = vat_least(river_half_width_m(&t->p, flow), 0.01f);
            vf octaves_wide =
                vlog2((cell_m / 2) / half_width_m); // cells to a width, as a power of 2
            vf flat = vramp(steepness, 110, 15);
            // Rills run straight down a hillside, and a river has no bends finer than a few widths.
            vf wiggle = vramp(octaves_wide, 1.5f, 3.5f) * cell_m /
                        vsqrt(cell_m * cell_m + 0.1f * hillslope * hillslope * (1.0f - flat));
            // The level with about five widths to a cell swings a river from side to side.
            vf swinging = vbump((octaves_wide - 2.2f) * 0.95f) * (0.15f + 0.85f * flat) *
                          vramp(half_width_m, 1.5f, 4);
            vf chord_x = down_x - up_x, chord_y = down_y - up_y;
            vf aside = vclamp(noise_at(&swing, g.x + x, g.y + y), -0.8f, 0.8f) * swinging *
                       (1.25f * t->p.rivers_meander) /
                       vsqrt(chord_x * chord_x + chord_y * chord_y + 0.05f);
            vf straighten = vselect(vequal(direction, SINK), vset(0), 0.17f - 0.13f * wiggle);
            vf smooth_x = (up_x + down_x) * straighten, smooth_y = (up_y + down_y) * straighten;
            vf move_x = noise_at(&east, g.x + x, g.y + y) * wiggle * 0.2f - chord_y * aside;
            vf move_y = noise_at(&south, g.x + x, g.y + y) * wiggle * 0.2f + chord_x * aside;
            vf fall_m = steepest_fall_m(p->plane[PLANE_HEIGHT] + i, g.width);
            vf drop_m = height - at_receiver(p->plane[PLANE_HEIGHT] + i, g.width, direction);
            // Only a river that has its floodplain to itself may leave its cell. Others would
            // run into their neighbours, and the lower would capture the higher.
            vf slack = vramp(octaves_wide, 3.4f, 2.8f) * vramp(half_width_m, 1.5f, 2) *
                       vramp(fall_m / (drop_m + 0.1f), 2.6f, 1.8f) * MAX_MOVE;
            vstore(m->x + i, vmin(vmax(here_x + move_x + smooth_x, 0.02f - slack), 0.98f + slack));
            vstore(m->y + i, vmin(vmax(here_y + move_y + smooth_y, 0.02f - slack), 0.98f + slack));
            // The level after that fills the bends out to loops.
            vf bulge =
                1.0f + vbump((octaves_wide - 1.2f) * 0.8f) * flat * (0.9f * t->p.rivers_meander);
            vstore(m->smooth_x + i, smooth_x * bulge);
            vstore(m->smooth_y + i, smooth_y * bulge);
            vstore(m->bend + i,
                   white_signed(white_bits(salt, g.x + x, g.y + y), 0) * wiggle * 0.16f);

            // A valley's floor is the sediment over its V: deep enough to reach this far out.
            vf air_c = vload(p->plane[PLANE_WARMTH] + i) - height * (t->p.climate_lapse / 1000);
            vf floor_m = vload(p->plane[PLANE_FLOOR] + i);
            vf glacial = vramp(air_c, 6, -2) * (1.0f - flat) * t->p.ice_glaciers;
            vf reach_m =
                half_width_m * 1.2f +
                vat_most(
                    vsqrt(flow / vat_least(runoff_m(vload(p->plane[PLANE_WET] + i),
                                                    vload(p->plane[PLANE_WARMTH] + i), floor_m),
                                           0.03f)) *
                        (0.008f + 0.007f * flat + 0.012f * glacial) * vexp2(rock * -0.6f),
                    9000) *
                    t->p.rivers_floodplain;
            vf sides_m = steepness +
                         0.5f * vload(p->plane[PLANE_WALL] + i) * vramp(floor_m - height, 0, 100);
            vf fill_m = relief_to_come(t, sides_m, hillslope, reach_m * 2.5f);
            vf has_floor = vselect(
                node_has(word, NODE_CHANNEL),
                is_coarse(t, p) ? vset(1) : vramp(reach_m * (1 / cell_m), 0.03f, 0.1f), vset(0));
            has_floor =
                vmax(has_floor,
                     vramp((height - vload(p->plane[PLANE_BED] + i)) / (fall_m + 0.1f), 0.3f, 1));
            vstore(m->grade + i, vat_most(fall_m * (1.1f / cell_m), 0.12f) * has_floor);
            vstore(m->fill_m + i, fill_m);
            vstore(p->plane[PLANE_BED] + i, vmin(vload(p->plane[PLANE_BED] + i), height - fill_m));
        }
}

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
    static const int8_t DIRECTION_OF[3][3] = {{5, 6, 7}, {4, SINK, 0}, {3, 2, 1}};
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
        float most_m = 0.4f * drop_m / (float)a.steps, even_m = heights[to] + ahead * drop_m;
        sag_m = into_lake ? 0 : clamp_f(sag_m, -most_m, most_m);
        bed_m += sag_m;
        float height_m = clamp_f(bed_m + own_m, heights[to] + ahead * least_drop_m, even_m + sag_m);
        s = (stop){
            a.cell_x[step], a.cell_y[step],         SINK,  path_x(&a, done), path_y(&a, done),
            height_m,       min_f(bed_m, height_m), s.flow};
    }
}

void V(inherit_channels)(trn_generator *generator, level *p, const float *lakes_born, level *l,
                         network *n) {
    arena *memory = &generator->memory;
    grid g = p->grid;
    moved m = {arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g)};

    move_nodes(generator, p, &m);
    if (is_coarse(&generator->terrain, p)) {
        float *steepest = arena_plane(memory, g);
        for (int i = 0; i < grid_cells(g); i += LANES)
            vstore(steepest + i, 0.7f * highest_around(m.grade + i, g.width));
        m.grade = steepest;
    }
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
