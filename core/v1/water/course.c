// Follows water downhill from a point, along the links of the level that its zoom is drawn from.
#include "v1/water/course.h"
#include "surface/biomes.h"
#include "surface/piece.h"
#include "v1/landforms/sites.h"

enum { VIEW_CELLS = 8 }; // pinned around the walker, so that it seldom asks the cache

typedef struct walker {
    trn_generator *generator;
    pinned level;
    int index;
    int64_t x, y;
} walker;

static trn_error move_to(walker *w, int64_t x, int64_t y) {
    span here = {x, y, x + 1, y + 1};
    w->x = x;
    w->y = y;
    if (pinned_holds(&w->level, span_grown(here, 1))) return TRN_OK;
    trn_unpin_level(w->generator, &w->level);
    return trn_pin_level(w->generator, w->index, span_grown(here, VIEW_CELLS), &w->level);
}

static float sample(const walker *w, plane_id plane) {
    return *pinned_at(&w->level, plane, w->x, w->y);
}

static trn_river_point point_of(const walker *w) {
    node n = unpack_node(pinned_at(&w->level, PLANE_NODE, w->x, w->y));
    double cell_m = level_cell_m(w->index);
    float lake_m = lake_over(&w->level, w->x, w->y),
          height_m = lake_m > NO_LAKE ? lake_m : sample(w, PLANE_HEIGHT);
    return (trn_river_point){((double)w->x + n.x) * cell_m, ((double)w->y + n.y) * cell_m,
                             height_m - max_f(sample(w, PLANE_SEA), 0)};
}

typedef struct course {
    trn_river_point *points;
    int count, capacity;
    double cell_m;
} course;

// Adds a point for each cell on the way to `to`. False once the course is full.
static bool extend(course *c, trn_river_point to) {
    trn_river_point from = c->points[c->count - 1];
    int64_t x = floor_i64(from.x_m / c->cell_m), y = floor_i64(from.y_m / c->cell_m);
    int run_x = (int)(floor_i64(to.x_m / c->cell_m) - x),
        run_y = (int)(floor_i64(to.y_m / c->cell_m) - y);
    int steps = max_i(abs(run_x), abs(run_y));
    to.height_m = min_f(to.height_m, from.height_m);
    if (!steps) c->points[c->count - 1].height_m = to.height_m;
    for (int step = 1; step <= steps; step++) {
        if (c->count == c->capacity) return false;
        float done = (float)step / (float)steps;
        c->points[c->count++] = (trn_river_point){
            ((double)(x + floor_i((float)run_x * done + 0.5f)) + 0.5) * c->cell_m,
            ((double)(y + floor_i((float)run_y * done + 0.5f)) + 0.5) * c->cell_m,
            clamp_f(mix_f(from.height_m, to.height_m, done), to.height_m, from.height_m)};
    }
    return true;
}

// Water that falls in a crater or a caldera stays there.
static trn_error find_hollow(trn_generator *generator, int index, double x_m, double y_m,
                             site *hollow, bool *found) {
    size_t mark = generator->memory.used;
    int64_t x = floor_i64(x_m / level_cell_m(index)), y = floor_i64(y_m / level_cell_m(index));
    sites near;
    trn_error error = trn_find_sites(generator, index, (span){x, y, x + 1, y + 1},
                                     1 << SITE_VOLCANO | 1 << SITE_CRATER, &near);
    *found = false;
    for (int i = 0; !error && i < near.count; i++) {
        const site *s = &near.list[i];
        double dx = x_m - site_x_m(s), dy = y_m - site_y_m(s);
        double rim_m = generator->profiles.of[s->profile].rim * s->radius_m;
        if (rim_m < level_cell_m(index) || dx * dx + dy * dy > rim_m * rim_m) continue;
        *hollow = *s;
        *found = true;
    }
    generator->memory.used = mark;
    return error;
}

static trn_river_end end_in_hollow(const trn_generator *generator, const site *s, course *c) {
    float floor_m = s->base_m + s->height_m * generator->profiles.of[s->profile].floor;
    if (!extend(c, (trn_river_point){site_x_m(s), site_y_m(s), max_f(floor_m, s->lake_m)}))
        return TRN_RIVER_MORE;
    return s->lake_m > NO_LAKE ? TRN_RIVER_LAKE : floor_m <= 0 ? TRN_RIVER_SEA : TRN_RIVER_BASIN;
}

// Near a coast only the drawn ground can tell, as waves may have cut it away from under the node.
static trn_error is_at_sea(const walker *w, trn_river_point here, bool *at_sea) {
    *at_sea = sample(w, PLANE_SEA) > 0 && here.height_m <= 0;
    if (*at_sea || sample(w, PLANE_SEA) <= 0) return TRN_OK;
    int zoom = w->index - 1;
    uint8_t biome = BIOME_RIVER;
    trn_window cell = {zoom,
                       floor_i64(here.x_m / zoom_cell_m(zoom)),
                       floor_i64(here.y_m / zoom_cell_m(zoom)),
                       1,
                       1,
                       TRN_GRID_CENTER};
    trn_error error =
        trn_render(&w->generator->source, &(piece){.window = cell, .planes = {.biome = &biome}});
    *at_sea = biome == BIOME_SEA;
    return error;
}

static trn_error walk(walker *w, course *c, trn_river_end *end) {
    *end = TRN_RIVER_MORE;
    // Several nodes may share a cell, so the points alone would not bound the walk.
    for (int steps = 0; steps < 4 * c->capacity; steps++) {
        trn_river_point here = point_of(w);
        int direction = unpack_node(pinned_at(&w->level, PLANE_NODE, w->x, w->y)).direction;
        if (!trn_is_in_world(here.x_m, here.y_m)) break;
        bool at_sea = false;
        trn_error error = is_at_sea(w, here, &at_sea);
        if (error) return error;
        if (at_sea) here.height_m = 0;
        if (!extend(c, here)) break;
        if (at_sea || direction == SINK) {
            *end = at_sea                                       ? TRN_RIVER_SEA
                   : lake_over(&w->level, w->x, w->y) > NO_LAKE ? TRN_RIVER_LAKE
                                                                : TRN_RIVER_BASIN;
            break;
        }
        error = move_to(w, w->x + STEP_X[direction], w->y + STEP_Y[direction]);
        if (error) return error;
    }
    return TRN_OK;
}

static int64_t cells_apart(const course *c, const trn_river_point *p, int64_t x, int64_t y) {
    int64_t dx = llabs(floor_i64(p->x_m / c->cell_m) - x),
            dy = llabs(floor_i64(p->y_m / c->cell_m) - y);
    return dx > dy ? dx : dy;
}

// Links are the beds of the streams, which cells too wide for them show a little higher and to one
// side. This moves each point to the lowest cell between its neighbours, and sets it to the drawn
// surface as far as it can without running uphill.
static trn_error follow_surface(trn_generator *generator, int zoom, const course *c, int count) {
    enum { SIDE = 24, BEHIND = 4 };
    float height_m[SIDE * SIDE], water_m[SIDE * SIDE];
    trn_window view = {.zoom = zoom};
    for (int i = 1; i < count; i++) {
        trn_river_point *p = &c->points[i];
        int64_t x = floor_i64(p->x_m / c->cell_m), y = floor_i64(p->y_m / c->cell_m);
        if (x <= view.x || y <= view.y || x + 1 >= view.x + view.width ||
            y + 1 >= view.y + view.height) {
            // The view reaches out the way that the course goes.
            const trn_river_point *ahead = &c->points[min_i(i + SIDE / 2, count - 1)];
            view = (trn_window){zoom,
                                x - (ahead->x_m < p->x_m ? SIDE - 1 - BEHIND : BEHIND),
                                y - (ahead->y_m < p->y_m ? SIDE - 1 - BEHIND : BEHIND),
                                SIDE,
                                SIDE,
                                TRN_GRID_CENTER};
            trn_error error = trn_render(
                &generator->source,
                &(piece){.window = view, .planes = {.ground_m = height_m, .water_m = water_m}});
            if (error) return error;
        }
        int cell = (int)(y - view.y) * SIDE + (int)(x - view.x), lowest = cell;
        for (int k = 0; k < 8 && i + 1 < c->count; k++) {
            int other = cell + STEP_Y[k] * SIDE + STEP_X[k];
            if (height_m[other] >= height_m[lowest] ||
                cells_apart(c, p - 1, x + STEP_X[k], y + STEP_Y[k]) != 1 ||
                cells_apart(c, p + 1, x + STEP_X[k], y + STEP_Y[k]) != 1)
                continue;
            lowest = other;
            p->x_m = ((double)(x + STEP_X[k]) + 0.5) * c->cell_m;
            p->y_m = ((double)(y + STEP_Y[k]) + 0.5) * c->cell_m;
        }
        p->height_m = min_f(max_f(p->height_m, height_m[lowest] + water_m[lowest]), p[-1].height_m);
    }
    return TRN_OK;
}

trn_error trn_trace_course(trn_generator *generator, int zoom, double x_m, double y_m,
                           trn_river_point *points, int capacity, int *count, trn_river_end *end) {
    trn_point start;
    trn_error error = trn_render_point(&generator->source, zoom, x_m, y_m, &start);
    if (error) return error;
    course c = {points, 1, capacity, zoom_cell_m(zoom)};
    points[0] = (trn_river_point){((double)floor_i64(x_m / c.cell_m) + 0.5) * c.cell_m,
                                  ((double)floor_i64(y_m / c.cell_m) + 0.5) * c.cell_m,
                                  start.height_m + start.water_m};
    walker w = {.generator = generator, .index = zoom + 1};
    site hollow;
    bool in_hollow = false;
    *end = TRN_RIVER_SEA;
    if (start.biome != BIOME_SEA)
        error = find_hollow(generator, w.index, x_m, y_m, &hollow, &in_hollow);
    if (in_hollow) {
        *end = end_in_hollow(generator, &hollow, &c);
    } else if (!error && start.biome != BIOME_SEA) {
        error = move_to(&w, floor_i64(x_m / (2 * c.cell_m)), floor_i64(y_m / (2 * c.cell_m)));
        if (!error) error = walk(&w, &c, end);
        trn_unpin_level(generator, &w.level);
        if (!error) error = follow_surface(generator, zoom, &c, c.count - (*end == TRN_RIVER_SEA));
    }
    *count = c.count;
    return error;
}
