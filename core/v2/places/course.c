// Follows water downhill from a point, along the links of its zoom's level, or of the chart if that
// is finer.
#include <float.h>

#include "surface/biomes.h"
#include "surface/piece.h"
#include "v2/maps/guide.h"
#include "v2/places/places.h"

enum { VIEW_NODES = 6, MAX_STEPS = 1 << 17 }; // pinned around the walker; and the bound of a walk

static const float BESIDE_CELLS = 1.5f; // cells nearer than this along both axes touch

typedef struct walker {
    engine *engine;
    pins level, fields;
    int zoom;
    int64_t x, y;
} walker;

static trn_error keep_pinned(engine *e, int zoom, int64_t x, int64_t y, pins *p) {
    span here = {x, y, x + 1, y + 1};
    if (span_holds(pinned_span(p), span_grown(here, 1))) return TRN_OK;
    trn_v2_unpin(e, p);
    return trn_v2_pin(e, zoom, span_grown(here, VIEW_NODES), p);
}

static trn_error move_to(walker *w, int64_t x, int64_t y) {
    int coarser = max_i(w->zoom - w->engine->world.last_map_zoom, 0);
    w->x = x, w->y = y;
    trn_error error = keep_pinned(w->engine, w->zoom, x, y, &w->level);
    return error
               ? error
               : keep_pinned(w->engine, w->zoom - coarser, x >> coarser, y >> coarser, &w->fields);
}

// Starts from whichever node around is nearest, counting height above the point as distance.
static trn_error start_walk(walker *w, double x_m, double y_m, float height_m) {
    const float cells_per_rise = 4;
    double cell_m = node_cell_m(w->zoom);
    int64_t x = floor_i64(x_m / cell_m), y = floor_i64(y_m / cell_m);
    trn_error error = move_to(w, x, y);
    float least = FLT_MAX;
    int best = WAY_SINK;
    for (int way = 0; !error && way <= WAY_SINK; way++) {
        page_cell cell = cell_in(&w->level, x + STEP_X[way], y + STEP_Y[way]);
        stream_node n = node_in(word_at(cell));
        float dx = (float)((double)x - x_m / cell_m) + (float)STEP_X[way] + n.x,
              dy = (float)((double)y - y_m / cell_m) + (float)STEP_Y[way] + n.y;
        // A great river is wider than its line of nodes.
        float width_m = w->engine->kernels->river_width_m(&w->engine->world, flow_at(cell));
        float cost =
            sqrt_f(dx * dx + dy * dy) +
            (cells_per_rise * max_f(value_at(cell, PAGE_WATER) - height_m, 0) - 0.5f * width_m) /
                (float)cell_m;
        if (cost < least) least = cost, best = way;
    }
    return error ? error : move_to(w, x + STEP_X[best], y + STEP_Y[best]);
}

typedef struct course {
    trn_river_point *points;
    int count, capacity;
    double cell_m;
    trn_river_point last; // the node that it has reached
    bool meets_ice;
} course;

// Along the axis on which it is further from point `i`.
static float cells_apart(const course *c, int i, double x_m, double y_m) {
    return max_f(abs_f((float)(c->points[i].x_m - x_m)), abs_f((float)(c->points[i].y_m - y_m))) /
           (float)c->cell_m;
}

// Adds a point for each new cell on the way to `to`. False once the course is full.
static bool extend(course *c, trn_river_point to) {
    trn_river_point from = c->last;
    to.height_m = min_f(to.height_m, from.height_m);
    double run_x = to.x_m - from.x_m, run_y = to.y_m - from.y_m;
    int steps = 1 + (int)(max_f(abs_f((float)run_x), abs_f((float)run_y)) / (float)c->cell_m);
    for (int step = 1; step <= steps; step++) {
        float done = (float)step / (float)steps;
        trn_river_point next = {
            ((double)floor_i64((from.x_m + done * run_x) / c->cell_m) + 0.5) * c->cell_m,
            ((double)floor_i64((from.y_m + done * run_y) / c->cell_m) + 0.5) * c->cell_m,
            clamp_f(mix_f(from.height_m, to.height_m, done), to.height_m, from.height_m)};
        // It takes the place of a point that it would step back over, or cut the corner of.
        while (c->count > 1 && cells_apart(c, c->count - 2, next.x_m, next.y_m) < BESIDE_CELLS)
            c->count--;
        if (next.x_m == c->points[c->count - 1].x_m && next.y_m == c->points[c->count - 1].y_m)
            continue;
        if (c->count == c->capacity) return false;
        c->points[c->count++] = next;
    }
    c->last = to;
    return true;
}

// What little water reaches a sand sea soaks into it.
static bool soaks_away(const walker *w) {
    const float thin_sand = 0.2f;
    int coarser = w->zoom - w->fields.zoom;
    page_cell cell = cell_in(&w->level, w->x, w->y);
    return field_at(cell_in(&w->fields, w->x >> coarser, w->y >> coarser), FIELD_SAND) >
               thin_sand &&
           flow_at(cell) < least_flow_of(&w->engine->world) / 2;
}

static trn_error walk(walker *w, course *c, trn_river_end *end) {
    const float dry_m = 0.5f; // a sink this far over its basin's level has no lake
    double cell_m = node_cell_m(w->zoom);
    *end = TRN_RIVER_MORE;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
        page_cell cell = cell_in(&w->level, w->x, w->y);
        stream_node n = node_in(word_at(cell));
        bool is_in_basin = value_at(cell, PAGE_SHORE) > 0;
        trn_river_point here = {((double)w->x + n.x) * cell_m, ((double)w->y + n.y) * cell_m,
                                value_at(cell, PAGE_WATER)};
        bool is_at_sea = !is_in_basin && here.height_m <= 0;
        if (is_at_sea) here.height_m = 0;
        c->meets_ice |= value_at(cell, PAGE_ICE) > 0;
        if (!trn_is_in_world(here.x_m, here.y_m) || !extend(c, here)) break;
        if (is_at_sea || n.way == WAY_SINK || soaks_away(w)) {
            bool is_in_lake = is_in_basin && n.way == WAY_SINK &&
                              value_at(cell, PAGE_LAKE) > here.height_m - dry_m;
            *end = is_at_sea ? TRN_RIVER_SEA : is_in_lake ? TRN_RIVER_LAKE : TRN_RIVER_BASIN;
            if (is_at_sea) c->points[c->count - 1].height_m = min_f(c->last.height_m, 0);
            break;
        }
        trn_error error = move_to(w, w->x + STEP_X[n.way], w->y + STEP_Y[n.way]);
        if (error) return error;
    }
    return TRN_OK;
}

enum { LOOK_SIDE = 32 };

typedef struct look {
    trn_window window;
    float ground_m[LOOK_SIDE * LOOK_SIDE], water_m[LOOK_SIDE * LOOK_SIDE];
    uint8_t biome[LOOK_SIDE * LOOK_SIDE]; // only for a course that meets ice
} look;

static bool is_beside(const course *c, int i, double x_m, double y_m) {
    float apart = cells_apart(c, i, x_m, y_m);
    return apart > 0.5f && apart < BESIDE_CELLS;
}

// Water runs on a glacier, and not under it. Where the ice stands higher, the water behind rises.
static void pond_behind_ice(const course *c, int i, float surface_m) {
    const float deepest_m = 50;
    float level_m =
        min_f(min_f(surface_m, c->points[i].height_m + deepest_m), c->points[0].height_m);
    for (; c->points[i].height_m < level_m; i--) c->points[i].height_m = level_m;
}

// Cells that are wider than a stream show the ground a little over it, and lowest to one side. This
// moves a point to the lowest cell that keeps the course whole, and lifts it to the surface shown
// there as far as it can without running uphill.
static void settle_point(const course *c, int i, const look *l) {
    trn_river_point *p = &c->points[i], was = *p;
    int cell = (int)(floor_i64(p->y_m / c->cell_m) - l->window.y) * LOOK_SIDE +
               (int)(floor_i64(p->x_m / c->cell_m) - l->window.x);
    float lowest_m = l->ground_m[cell], surface_m = lowest_m + l->water_m[cell];
    for (int way = 0; way < WAY_SINK && i + 1 < c->count; way++) {
        int other = cell + STEP_Y[way] * LOOK_SIDE + STEP_X[way];
        double x_m = was.x_m + STEP_X[way] * c->cell_m, y_m = was.y_m + STEP_Y[way] * c->cell_m;
        if (l->ground_m[other] >= lowest_m || !is_beside(c, i - 1, x_m, y_m) ||
            !is_beside(c, i + 1, x_m, y_m))
            continue;
        lowest_m = l->ground_m[other], surface_m = lowest_m + l->water_m[other];
        p->x_m = x_m, p->y_m = y_m;
    }
    p->height_m = min_f(max_f(p->height_m, surface_m), p[-1].height_m);
    if (c->meets_ice && l->biome[cell] == BIOME_ICE) pond_behind_ice(c, i, surface_m);
}

static trn_error settle_course(engine *e, int zoom, const course *c, int count) {
    look l = {.window = {.zoom = zoom}};
    for (int i = 1; i < count; i++) {
        int64_t x = floor_i64(c->points[i].x_m / c->cell_m),
                y = floor_i64(c->points[i].y_m / c->cell_m);
        span seen = {l.window.x, l.window.y, l.window.x + l.window.width,
                     l.window.y + l.window.height};
        if (!span_holds(seen, span_grown((span){x, y, x + 1, y + 1}, 1))) {
            // It is centred on a point that lies ahead.
            const trn_river_point *ahead = &c->points[min_i(i + LOOK_SIDE / 2 - 2, count - 1)];
            l.window = (trn_window){zoom,
                                    floor_i64(ahead->x_m / c->cell_m) - LOOK_SIDE / 2,
                                    floor_i64(ahead->y_m / c->cell_m) - LOOK_SIDE / 2,
                                    LOOK_SIDE,
                                    LOOK_SIDE,
                                    TRN_GRID_CENTER};
            trn_error error = trn_render(
                &e->source, &(piece){.window = l.window,
                                     .planes = {.ground_m = l.ground_m,
                                                .water_m = l.water_m,
                                                .biome = c->meets_ice ? l.biome : NULL}});
            if (error) return error;
        }
        settle_point(c, i, &l);
    }
    return TRN_OK;
}

trn_error trn_v2_trace_river(engine *e, int zoom, double x_m, double y_m, trn_river_point *points,
                             int capacity, int *count, trn_river_end *end) {
    const world *w = &e->world;
    trn_point start;
    trn_error error = trn_render_point(&e->source, zoom, x_m, y_m, &start);
    if (error) return error;
    double cell_m = zoom_cell_m(zoom);
    points[0] = (trn_river_point){((double)floor_i64(x_m / cell_m) + 0.5) * cell_m,
                                  ((double)floor_i64(y_m / cell_m) + 0.5) * cell_m,
                                  start.height_m + start.water_m};
    course c = {points, 1, capacity, cell_m, points[0], false};
    *end = TRN_RIVER_SEA;
    if (start.biome != BIOME_SEA) {
        int64_t x = floor_i64(x_m), y = floor_i64(y_m);
        bool is_on_guide = w->guide && span_holds(w->guide->zone_m, (span){x, y, x + 1, y + 1});
        walker walking = {.engine = e,
                          .zoom = max_i(zoom, is_on_guide ? w->guide_chart_zoom : w->chart_zoom)};
        error = start_walk(&walking, x_m, y_m, points[0].height_m);
        if (!error) error = walk(&walking, &c, end);
        trn_v2_unpin(e, &walking.level);
        trn_v2_unpin(e, &walking.fields);
        if (!error) error = settle_course(e, zoom, &c, c.count - (*end == TRN_RIVER_SEA));
    }
    *count = c.count;
    return error;
}
