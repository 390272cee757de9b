// Lays a sketch over the map. A stroke is a cross-section, swept along its line and frayed by noise
// of its own size. Rivers are found afterwards, so they take it for land like any other.
#include "v2/maps/guide.h"
#include "v2/maps/map.h"

enum { TILE_SIDE = 16 };

static const struct {
    float reach, frayed; // in radii: of a stroke, and beyond which fraying grows no more
    float shelf, foot;   // where the shelf of new land ends, and the least width of its slope
    float foot_run;      // that width, over sea.depth_m
    float fade;          // within its reach
    float widening;      // the most, by an inset that is negative
    float resolved;      // cells this small need no inset
    float raised;        // of its height: rivers respect ground that it lifts by this much
    float highest_m;     // ground this high is raised no further
} STROKES = {.reach = 2.6f,
             .frayed = 1.3f,
             .shelf = 1.15f,
             .foot = 0.8f,
             .foot_run = 7,
             .fade = 0.1f,
             .widening = 0.6f,
             .resolved = 0.25f,
             .raised = 0.15f,
             .highest_m = 9000};

// One vector of cells under a stroke.
typedef struct dab {
    vf away;     // from the line, in radii; the edge is at 1
    vf noise;    // of deviation about 1
    vf strength; // 0 where the stroke must leave the map alone
    float height_m;
    bool is_charted;
    float cell, foot; // in radii: a cell, and the slope from a shelf to the sea floor
    vf field[MAP_FIELD_COUNT];
} dab;

INLINE void blend_field(dab *d, field_id id, vf value, vf share) {
    d->field[id] = vmix(d->field[id], value, share);
}

// Brings a sea floor up to a shelf around the stroke, and to `top_m` within it.
INLINE void build_land(dab *d, vf top_m) {
    vf height_m = d->field[FIELD_HEIGHT],
       foot = vramp(d->away, STROKES.shelf + d->foot, STROKES.shelf);
    // The slope is steepest at its top, and leaves dry ground alone.
    vf share = foot * vmix(foot, vease(foot), vset(0.5f)) *
               vmax(vramp(height_m, 0, -1), vramp(top_m, -1, 0));
    blend_field(d, FIELD_HEIGHT, vmax(height_m, top_m), share);
}

INLINE void raise_by(dab *d, vf added_m) {
    d->field[FIELD_HEIGHT] +=
        added_m * vramp(d->field[FIELD_HEIGHT], STROKES.highest_m, STROKES.highest_m / 3);
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_RAISED),
                vramp(added_m, 0, STROKES.raised * d->height_m));
}

// The low ground that a landform stands on, which passes sea level at `coast`.
INLINE void build_footing(dab *d, float coast) {
    const float rise = 0.1f, fall = 0.25f;
    vf inward = vat_least(coast - d->away, -1);
    build_land(d, d->height_m * inward * vselect(vabove(inward, 0), vset(rise), vset(fall)));
}

// Until a flat stroke is some cells wide it must stand as a mountain does, or it would be worn
// down.
INLINE void hold_up(dab *d, vf share) {
    const float flat_cell[2] = {0.1f, 0.35f}, steep_per_height = 0.25f;
    if (d->is_charted) return;
    float steep_m = steep_per_height * d->height_m * ramp_f(d->cell, flat_cell[0], flat_cell[1]);
    d->field[FIELD_STEEP] = vmax(d->field[FIELD_STEEP], share * steep_m);
}

static void add_land(const recipe_values *p, dab *d) {
    const float hills = 0.45f, steep_per_height = 0.16f;
    vf inward = vat_least(1.0f - d->away, -1), was_m = d->field[FIELD_HEIGHT];
    vf hilly = vstep(d->noise, -0.8f, 1.6f) * vramp(inward, 0, 0.4f);
    build_land(d, d->height_m * (inward * (1.0f - hills) + hills * hilly));
    blend_field(d, FIELD_STEEP,
                p->plains_steepness + steep_per_height * d->height_m * hilly * hilly,
                vramp(d->field[FIELD_HEIGHT] - was_m, 0, 0.2f * d->height_m));
    hold_up(d, vramp(inward, -0.3f, 0) * vramp(was_m, 1, -1));
}

static void add_sea(const recipe_values *p, dab *d) {
    const float slope_radii = 1.9f, shelving = 0.4f;
    vf inward = 1.0f - d->away, height_m = d->field[FIELD_HEIGHT];
    vf floor_m = -d->height_m *
                 (shelving * inward * (1.0f - 0.5f * vat_least(inward, 0)) +
                  (1 - 0.5f * shelving) *
                      vselect(vabove(inward, 0), vstep(inward, 0.1f, 0.9f), -inward * inward));
    vf ashore_m = vmin(
        height_m, vmax(floor_m * vramp(height_m, 0, 1), height_m * vstep(d->away, 1, slope_radii)));
    d->field[FIELD_HEIGHT] = vselect(vabove(inward, 0), vmin(height_m, floor_m), ashore_m);
    blend_field(d, FIELD_STEEP, vset(p->plains_steepness),
                0.9f * vstep(d->away, slope_radii, 0.8f));
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_SEA), vstep(d->away, 1.2f, 1));
    blend_field(d, FIELD_VOLCANIC, vset(0), vstep(d->away, 1.2f, 1));
}

static void add_range(const recipe_values *p, dab *d) {
    const float folding = 0.25f, steep_per_height = 0.2f;
    vf body = vstep(d->away, 1.15f, -0.1f);
    build_footing(d, 0.95f);
    vf added_m = d->height_m * body * (1.0f + folding * ridged(d->noise));
    raise_by(d, added_m);
    d->field[FIELD_STEEP] =
        vmax(d->field[FIELD_STEEP],
             d->height_m * vsqrt(body) * (steep_per_height * p->ranges_ruggedness));
    d->field[FIELD_UPLIFT] = vmax(d->field[FIELD_UPLIFT], body);
    blend_field(d, FIELD_STRATA, vset(0), vramp(body, 0, 0.3f));
}

static void add_plateau(const recipe_values *p, dab *d) {
    const float scarp_at = 0.92f, dome = 0.04f, least_scarp = 0.06f, scarp_cells = 0.7f;
    float scarp_radii = max_f(least_scarp, scarp_cells * min_f(d->cell, 0.5f));
    vf top = vstep(d->away, scarp_at + scarp_radii, scarp_at - scarp_radii);
    build_footing(d, 1.05f);
    raise_by(d, d->height_m * top * (1.0f + dome * vramp(d->away, scarp_at, 0)));
    blend_field(d, FIELD_STEEP, vset(2 * p->plains_steepness), 0.9f * top);
    hold_up(d, top);
    blend_field(d, FIELD_STRATA, vset(1), vstep(d->away, 1.3f, 1.1f));
}

// A rim keeps the water in on a slope. On low land it is shallow, and by a coast it is a lagoon.
static void add_lake(const recipe_values *p, dab *d) {
    const float rim = 0.3f, lowest = -0.3f, levelling = 0.45f;
    vf was_m = d->field[FIELD_HEIGHT], bowl = vstep(d->away, 1.2f, 0.6f),
       ashore = vramp(was_m, 0, 0.02f * d->height_m);
    vf rim_m = was_m + ashore * d->height_m * rim * vstep(d->away, 2.1f, 1.3f);
    d->field[FIELD_HEIGHT] =
        vmix(rim_m, vmax((1 - levelling) * was_m - d->height_m, lowest * was_m), ashore * bowl);
    blend_field(d, FIELD_STEEP, vset(p->plains_steepness), 0.9f * vstep(d->away, 1.4f, 0.8f));
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_RAISED), ashore * vstep(d->away, 2.4f, 2.0f));
    blend_field(d, FIELD_PONDING, vset(1), ashore * vstep(d->away, 1.3f, 1.1f));
}

static void add_volcano(const recipe_values *p, dab *d) {
    (void)p;
    const float vent_radii = 0.07f, steep_per_height = 0.06f;
    vf away = vat_least(d->away, 0), inward = vramp(away, 1.1f, 0);
    vf cone = inward * inward * (0.75f + 0.4f * inward) - 0.22f * vbump(away * (1 / vent_radii));
    build_footing(d, 0.9f);
    raise_by(d, d->height_m * cone);
    blend_field(d, FIELD_STEEP, steep_per_height * d->height_m * (0.2f + inward),
                vstep(away, 1.1f, 0.8f));
    blend_field(d, FIELD_STRATA, vset(0), vstep(away, 1.2f, 1));
    blend_field(d, FIELD_LAVA, vset(1), vstep(away, 1.1f, 0.8f));
    blend_field(d, FIELD_PONDING, vset(1), vstep(away, 2 * vent_radii, vent_radii));
    d->field[FIELD_UPLIFT] = vmax(d->field[FIELD_UPLIFT], 0.6f * inward);
}

static const struct {
    void (*add)(const recipe_values *p, dab *d);
    float height_m, grade; // its own height, and the most of it for each metre of radius
    float fraying;         // of its edge, in radii
    float inset;           // in cells; see set_inset
    float least_nodes;     // a radius under this many nodes of the chart is widened
} BRUSHES[TRN_STROKE_KIND_COUNT] = {
    [TRN_STROKE_LAND] = {add_land, 700, 0.08f, 0.3f, -0.6f, 0},
    [TRN_STROKE_SEA] = {add_sea, 1500, 0.01f, 0.26f, 0, 1.2f},
    [TRN_STROKE_RANGE] = {add_range, 3000, 0.24f, 0.26f, 0.25f, 0},
    [TRN_STROKE_PLATEAU] = {add_plateau, 1100, 0.12f, 0.26f, 0.25f, 0},
    [TRN_STROKE_LAKE] = {add_lake, 420, 0.03f, 0.22f, 0, 1.2f},
    [TRN_STROKE_VOLCANO] = {add_volcano, 3600, 0.35f, 0.08f, 0.1f, 0},
};

// One segment of a stroke, in cells from the cell that it starts in.
typedef struct segment {
    int64_t cell_x, cell_y;
    float x, y, run_x, run_y, per_length2;
} segment;

static segment segment_of(const int64_t from_m[2], const int64_t to_m[2], int zoom) {
    double cell_m = zoom_cell_m(zoom), x = (double)from_m[0] / cell_m,
           y = (double)from_m[1] / cell_m;
    segment s = {.cell_x = floor_i64(x),
                 .cell_y = floor_i64(y),
                 .run_x = (float)((double)(to_m[0] - from_m[0]) / cell_m),
                 .run_y = (float)((double)(to_m[1] - from_m[1]) / cell_m)};
    s.x = (float)(x - (double)s.cell_x), s.y = (float)(y - (double)s.cell_y);
    s.per_length2 = 1 / (s.run_x * s.run_x + s.run_y * s.run_y + 1e-12f);
    return s;
}

INLINE vf squared_distance(const segment *s, int64_t x, int64_t y) {
    vf dx = (vlanes() + (float)(x - s->cell_x)) + (0.5f - s->x);
    vf dy = vset((float)(y - s->cell_y) + (0.5f - s->y));
    vf along = vclamp((dx * s->run_x + dy * s->run_y) * s->per_length2, 0, 1);
    dx -= along * s->run_x, dy -= along * s->run_y;
    return dx * dx + dy * dy;
}

typedef struct brush {
    const world *world;
    const map *map;
    const trn_stroke *stroke;
    const segment *segments;
    int segment_count;
    float radius_cells, height_m, foot, reach, inset; // the last three in radii
    bool on_guide, is_charted;                        // the second for cells that a chart reads
    const float *noise;
} brush;

// The guide's drainage and the realms' are solved apart, so a strait must part them.
INLINE vf strength_at(const brush *b, int64_t x, int64_t y) {
    const world *w = b->world;
    if (!w->guide) return vset(1);
    vf outside_m = outside_zone_m(w->guide, b->map->zoom, x, y);
    float outer_m = node_cell_m(w->chart_zoom), inner_m = node_cell_m(w->guide_chart_zoom);
    return vstep(outside_m, 2 * outer_m, 5 * outer_m) +
           vstep(outside_m, -2 * inner_m, -6 * inner_m) * (float)b->on_guide;
}

static void paint_vector(const brush *b, const int *near, int near_count, int x, int y) {
    const map *m = b->map;
    int i = y * m->grid.width + x;
    vf least = vset(1e30f);
    for (int k = 0; k < near_count; k++)
        least = vmin(least, squared_distance(&b->segments[near[k]], m->grid.x + x, m->grid.y + y));
    dab d = {.noise = vload(b->noise + i),
             .height_m = b->height_m,
             .cell = 1 / b->radius_cells,
             .foot = b->foot,
             .is_charted = b->is_charted};
    vf radii = vat_least(vsqrt(least) * d.cell + b->inset, 0);
    d.away = radii + vat_most(radii, STROKES.frayed) * BRUSHES[b->stroke->kind].fraying *
                         vsquash(0.5f * d.noise);
    d.strength = strength_at(b, m->grid.x + x, m->grid.y + y) *
                 vramp(radii, b->reach, b->reach - STROKES.fade);
    if (!vany(vabove(d.strength, 0))) return;
    for (int id = 0; id < MAP_FIELD_COUNT; id++) d.field[id] = vload(m->field[id] + i);
    BRUSHES[b->stroke->kind].add(&b->world->p, &d);
    for (int id = 0; id < MAP_FIELD_COUNT; id++) {
        vf was = vload(m->field[id] + i);
        vstore(m->field[id] + i,
               vselect(vabove(d.strength, 0), vmix(was, d.field[id], d.strength), was));
    }
}

// Lists the segments that may be the nearest to a cell of the tile, if any reaches it.
static int segments_near(const brush *b, int left, int top, int *near) {
    const float slack = 1.001f, tile_radius = 0.75f * TILE_SIDE + 1;
    float away[TRN_MAX_SKETCH_POINTS], least = 1e30f;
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

static void paint_stroke(brush *b, arena *memory) {
    const float finest_radii = 1 / 64.0f, gain = 0.62f;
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
                             zoom_for(finest_radii * radius_m) + 2, gain};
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
static void set_inset(brush *b) {
    const float volcano_cells = 0.9f, least_radius_cells = 0.25f;
    float excess = max_f(1 / b->radius_cells - STROKES.resolved, 0);
    b->inset = max_f(BRUSHES[b->stroke->kind].inset * excess, -STROKES.widening);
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
            max_f((float)s->radius_m, BRUSHES[s->kind].least_nodes * node_cell_m(chart_zoom));
        float own_m = BRUSHES[s->kind].height_m * w->p.world_relief;
        own_m *= vfirst(vsquash(vset(BRUSHES[s->kind].grade * radius_m / own_m)));
        brush b = {.world = w,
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
