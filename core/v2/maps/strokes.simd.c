// Lays a sketch over the map. A stroke is a cross-section, swept along its line and frayed by noise
// of its own size. Rivers are found afterwards, so they take it for land like any other.
#include <float.h>

#include "v2/maps/brushes.h"
#include "v2/maps/guide.h"

enum { TILE_SIDE = 16 };

static const struct {
    float reach, frayed; // in radii: of a stroke, and beyond which fraying grows no more
    float foot;          // the least width of the slope under new land
    float foot_run;      // that width, over sea.depth_m
    float fade;          // within its reach
    float widening;      // the most, by an inset that is negative
    float resolved;      // cells this small need no inset
    float finest, gain;  // of the noise that frays it
    float outer_nodes[2], inner_nodes[2]; // of the strait, outside and inside a guide's zone
} STROKES = {.reach = 2.6f,
             .frayed = 1.3f,
             .foot = 0.8f,
             .foot_run = 7,
             .fade = 0.1f,
             .widening = 0.6f,
             .resolved = 0.25f,
             .finest = 1 / 256.0f,
             .gain = 0.62f,
             .outer_nodes = {2, 5},
             .inner_nodes = {-2, -6}};

// One segment of a stroke, in cells from the cell that it starts in.
typedef struct segment {
    int64_t cell_x, cell_y;
    float x, y, run_x, run_y, per_length2;
} segment;

static segment segment_of(const int64_t from_m[2], const int64_t to_m[2], int zoom) {
    double cell_m = zoom_cell_m(zoom), x = (double)from_m[0] / cell_m,
           y = (double)from_m[1] / cell_m;
    const float least_length2 = 1e-12f;
    segment s = {.cell_x = floor_i64(x),
                 .cell_y = floor_i64(y),
                 .run_x = (float)((double)(to_m[0] - from_m[0]) / cell_m),
                 .run_y = (float)((double)(to_m[1] - from_m[1]) / cell_m)};
    s.x = (float)(x - (double)s.cell_x), s.y = (float)(y - (double)s.cell_y);
    s.per_length2 = 1 / (s.run_x * s.run_x + s.run_y * s.run_y + least_length2);
    return s;
}

INLINE vf squared_distance(const segment *s, int64_t x, int64_t y) {
    vf dx = (vlanes() + (float)(x - s->cell_x)) + (0.5f - s->x);
    vf dy = vset((float)(y - s->cell_y) + (0.5f - s->y));
    vf along = vclamp((dx * s->run_x + dy * s->run_y) * s->per_length2, 0, 1);
    dx -= along * s->run_x, dy -= along * s->run_y;
    return dx * dx + dy * dy;
}

typedef struct painting {
    const world *world;
    const map *map;
    const trn_stroke *stroke;
    const segment *segments;
    int segment_count;
    float radius_cells, height_m, foot, reach, inset; // the last three in radii
    bool on_guide, is_charted;                        // the second for cells that a chart reads
    const float *noise;
} painting;

// The guide's drainage and the realms' are solved apart, so a strait must part them.
INLINE vf strength_at(const painting *b, int64_t x, int64_t y) {
    const world *w = b->world;
    if (!w->guide) return vset(1);
    vf outside_m = outside_zone_m(w->guide, b->map->zoom, x, y);
    float outer_m = node_cell_m(w->chart_zoom), inner_m = node_cell_m(w->guide_chart_zoom);
    return vstep(outside_m, STROKES.outer_nodes[0] * outer_m, STROKES.outer_nodes[1] * outer_m) +
           vstep(outside_m, STROKES.inner_nodes[0] * inner_m, STROKES.inner_nodes[1] * inner_m) *
               (float)b->on_guide;
}

static void paint_vector(const painting *b, const int *near, int near_count, int x, int y) {
    const map *m = b->map;
    int i = y * m->grid.width + x;
    vf least = vset(FLT_MAX);
    for (int k = 0; k < near_count; k++)
        least = vmin(least, squared_distance(&b->segments[near[k]], m->grid.x + x, m->grid.y + y));
    dab d = {.noise = vload(b->noise + i),
             .height_m = b->height_m,
             .cell = 1 / b->radius_cells,
             .foot = b->foot,
             .is_charted = b->is_charted};
    vf radii = vat_least(vsqrt(least) * d.cell + b->inset, 0);
    d.away = radii + vat_most(radii, STROKES.frayed) * V2(brushes)[b->stroke->kind].fraying *
                         vsquash(0.5f * d.noise);
    vf strength = strength_at(b, m->grid.x + x, m->grid.y + y) *
                  vramp(radii, b->reach, b->reach - STROKES.fade);
    if (!vany(vabove(strength, 0))) return;
    for (int id = 0; id < MAP_FIELD_COUNT; id++) d.field[id] = vload(m->field[id] + i);
    V2(brushes)[b->stroke->kind].add(&b->world->p, &d);
    for (int id = 0; id < MAP_FIELD_COUNT; id++) {
        vf was = vload(m->field[id] + i);
        vstore(m->field[id] + i,
               vselect(vabove(strength, 0), vmix(was, d.field[id], strength), was));
    }
}

// Lists the segments that may be the nearest to a cell of the tile, if any reaches it.
static int segments_near(const painting *b, int left, int top, int *near) {
    const float slack = 1.001f, tile_radius = 0.75f * TILE_SIDE + 1;
    float away[TRN_MAX_SKETCH_POINTS], least = FLT_MAX;
    for (int k = 0; k < b->segment_count; k++) {
        away[k] =
            sqrt_f(vfirst(squared_distance(&b->segments[k], b->map->grid.x + left + TILE_SIDE / 2,
                                           b->map->grid.y + top + TILE_SIDE / 2)));
        least = min_f(least, away[k]);
    }
    int count = 0;
    if (least > slack * (b->reach - b->inset) * b->radius_cells + tile_radius) return 0;
    for (int k = 0; k < b->segment_count; k++)
        if (away[k] <= slack * least + 2 * tile_radius) near[count++] = k;
    return count;
}

static void paint_stroke(painting *b, arena *memory) {

    const map *m = b->map;
    size_t mark = memory->used;
    for (int top = 0; top < m->grid.height; top += TILE_SIDE)
        for (int left = 0; left < m->grid.width; left += TILE_SIDE) {
            int near[TRN_MAX_SKETCH_POINTS], count = segments_near(b, left, top, near);
            if (!count) continue;
            if (!b->noise) {
                float radius_m = b->radius_cells * zoom_cell_m(m->zoom);
                int first = METRE_ZOOM + 1 - floor_i(vfirst(vlog2(vset(radius_m))));
                fractal f = {salt_of(b->world, RANDOM_STROKES, 0), first,
                             zoom_for(STROKES.finest * radius_m), STROKES.gain};
                b->noise = fractal_plane(memory, f, m->zoom, m->cells);
            }
            for (int y = top; y < min_i(top + TILE_SIDE, m->grid.height); y++)
                for (int x = left; x < left + TILE_SIDE; x += LANES)
                    paint_vector(b, near, count, x, y);
        }
    memory->used = mark;
}

// New land comes up early, so that no river ends inside it. Otherwise coarse cells take only what
// lies well inside a stroke, so that finer ones add to the ground and do not dig under its rivers.
// But a chart sees a volcano low and wide, and leads its rivers round.
static void set_inset(painting *b) {
    const float volcano_cells = 0.9f, least_radius_cells = 0.25f;
    float excess = max_f(1 / b->radius_cells - STROKES.resolved, 0);
    b->inset = max_f(V2(brushes)[b->stroke->kind].inset * excess, -STROKES.widening);
    if (b->stroke->kind != TRN_STROKE_VOLCANO || !b->is_charted ||
        b->radius_cells < least_radius_cells)
        return;
    b->inset = -volcano_cells * excess;
    b->height_m /= (1 - b->inset) * (1 - b->inset);
}

void V2(draw_strokes)(const world *w, arena *memory, bool on_guide, const map *m) {
    const int64_t(*points)[2] = w->sketch->points_m;
    segment segments[TRN_MAX_SKETCH_POINTS];
    for (const trn_stroke *s = w->sketch->strokes; s < w->sketch->strokes + w->sketch->stroke_count;
         s++) {
        span start_m = {points[0][0], points[0][1], points[0][0] + 1, points[0][1] + 1};
        bool is_on_guide = w->guide && span_holds(w->guide->zone_m, start_m);
        int chart_zoom = is_on_guide ? w->guide_chart_zoom : w->chart_zoom;
        float radius_m =
            max_f((float)s->radius_m, V2(brushes)[s->kind].least_nodes * node_cell_m(chart_zoom));
        float own_m = V2(brushes)[s->kind].height_m * w->p.world_relief;
        own_m *= vfirst(vsquash(vset(V2(brushes)[s->kind].grade * radius_m / own_m)));
        painting b = {.world = w,
                      .map = m,
                      .stroke = s,
                      .segments = segments,
                      .segment_count = max_i(s->point_count - 1, 1),
                      .radius_cells = radius_m / zoom_cell_m(m->zoom),
                      .height_m = s->height_m ? (float)s->height_m : own_m,
                      .on_guide = on_guide,
                      .is_charted = m->zoom < chart_zoom};
        b.foot = STROKES.foot + STROKES.foot_run * w->p.sea_depth_m / radius_m;
        b.reach = STROKES.reach + b.foot - STROKES.foot;
        set_inset(&b);
        for (int k = 0; k < b.segment_count; k++)
            segments[k] = segment_of(points[k], points[min_i(k + 1, s->point_count - 1)], m->zoom);
        paint_stroke(&b, memory);
        points += s->point_count;
    }
}
