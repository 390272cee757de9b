// Draws cells in strips that fit the processor's cache, and hands each on as a landscape.
#include "shapes/pillar_shape.h"
#include "v2/draw/strip.h"

enum { STRIP_ROWS = 66, STRIP_BYTES = 4 << 20 };

// Patches of rock and vegetation, from a kilometre across down.
static const struct {
    int first_zoom, last_zoom;
    float gain, deviation;
    int shrinks_per_zoom;
} MOTTLE = {
    .first_zoom = 8, .last_zoom = 17, .gain = 0.82f, .deviation = 0.68f, .shrinks_per_zoom = 3};

const float *V2(strip_field)(strip *s, field_id id) {
    if (!s->field[id])
        s->field[id] =
            V2(carry_page)(s->memory, &s->set->fields, PAGE_FIELDS + (int)id, s->zoom, s->cells);
    return s->field[id];
}

const float *V2(carry_coarse)(arena *memory, const coarse_plane *from, int zoom, span cells) {
    grid g = grid_of(cells);
    float *plane = arena_plane(memory, g);
    if (zoom == from->zoom + 1) {
        V(upsample_smooth)(from->values, from->grid, plane, g);
        return plane;
    }
    size_t mark = memory->used;
    span above = span_to_resample(cells);
    V(upsample_smooth)(V2(carry_coarse)(memory, from, zoom - 1, above), grid_of(above), plane, g);
    memory->used = mark;
    return plane;
}

void V2(need_share)(const strip *s, float **share) {
    if (!*share) *share = filled_plane(s->memory, s->grid, 0);
}

// Zooms too coarse for any of it have one octave of their own instead.
const float *V2(strip_mottle)(const strip *s) {
    int finer = s->world->shrink / MOTTLE.shrinks_per_zoom;
    fractal f = {salt_of(s->world, RANDOM_ROCK, 1), min_i(MOTTLE.first_zoom + finer, s->zoom),
                 MOTTLE.last_zoom, MOTTLE.gain};
    float *mottle = fractal_plane(s->memory, f, s->zoom, s->cells);
    EACH_VECTOR_OF (s->grid, i) vstore(mottle + i, vload(mottle + i) * MOTTLE.deviation);
    return mottle;
}

static void stand_pillars(strip *s) {
    grid g = s->grid;
    s->height_m = s->ground_m;
    if (!s->set->pillar_count) return;
    s->height_m =
        memcpy(arena_plane(s->memory, g), s->ground_m, sizeof(float) * (size_t)grid_cells(g));
    s->pillar = filled_plane(s->memory, g, 0);
    for (const pillar_site *site = s->set->pillars; site < s->set->pillars + s->set->pillar_count;
         site++)
        trn_stamp_pillar(site, s->zoom, g.x, g.y, g.width, g.height, g.width, s->height_m,
                         s->pillar);
}

static landscape draw_strip(const stage_set *set, span cells, unsigned wants) {
    strip s = {set,   set->world,     set->memory,     set->zoom, zoom_cell_m(set->zoom),
               cells, grid_of(cells), .ground_m = NULL};
    V2(draw_ground)(&s);
    V2(draw_still_water)(&s);
    glaciers ice = V2(find_glaciers)(&s);
    V2(draw_dunes)(&s);
    V2(draw_shores)(&s);
    V2(draw_washes)(&s);
    V2(draw_floodplains)(&s);
    V2(draw_rivers)(&s);
    V2(fill_oxbows)(&s);
    V2(lay_glaciers)(&s, &ice);
    stand_pillars(&s);
    landscape l = {.memory = s.memory,
                   .zoom = s.zoom,
                   .cell_m = s.cell_m,
                   .grid = s.grid,
                   .sky_salt = salt_of(s.world, RANDOM_CLOUDS, 0),
                   .ground_m = s.ground_m,
                   .height_m = s.height_m,
                   .level_m = s.level_m,
                   .valley = s.valley,
                   .sand = s.sand,
                   .pillar = s.pillar,
                   .river = s.river,
                   .ink = s.ink,
                   .foam = s.foam,
                   .uplift = wants & WANT_UPLIFT ? V2(strip_field)(&s, FIELD_UPLIFT) : NULL};
    V2(draw_cover)(&s, wants, &l);
    return l;
}

static trn_error set_stage(engine *e, const drawing *d, stage_set *set) {
    span cells = span_grown(d->cells, LANDSCAPE_MARGIN + 1);
    int zoom = min_i(d->zoom, LAST_LEVEL_ZOOM), fields_zoom = min_i(zoom, e->world.last_map_zoom);
    trn_error error =
        trn_v2_pin(e, zoom, span_to_resample(detail_span(cells, d->zoom, zoom)), &set->level);
    if (!error)
        error = trn_v2_pin(e, fields_zoom, span_at(cells, d->zoom, fields_zoom - 1), &set->fields);
    if (!error) error = V2(find_reaches)(e, d->zoom, cells, &set->rivers);
    if (!error) error = V2(find_old_loops)(e, d->zoom, cells, &set->loops);
    if (!error) error = V2(survey_coast)(e, d->zoom, cells, &set->coast);
    if (error || !(d->wants & WANT_PILLARS) || d->zoom < PILLAR_FIRST_ZOOM) return error;
    if (!arena_has_room(set->memory, PILLAR_MAX_SITES * sizeof(pillar_site)))
        return TRN_ERROR_MEMORY;
    size_t mark = set->memory->used;
    pillar_site *list = arena_take(set->memory, PILLAR_MAX_SITES * sizeof *list);
    error = trn_v2_find_pillars(e, metres_of(cells, d->zoom), list, &set->pillar_count);
    set->memory->used = mark;
    set->pillars = arena_take(set->memory, (size_t)set->pillar_count * sizeof *list);
    return error;
}

trn_error V2(draw)(engine *e, const drawing *d) {
    stage_set set = {.world = &e->world, .memory = e->source.memory, .zoom = d->zoom};
    size_t start = set.memory->used;
    trn_error error = set_stage(e, d, &set);
    if (!error && !arena_has_room(set.memory, STRIP_BYTES)) error = TRN_ERROR_MEMORY;
    size_t mark = set.memory->used;
    for (span cells = d->cells; !error && cells.y0 < d->cells.y1; cells.y0 = cells.y1) {
        cells.y1 = cells.y0 + min_i(STRIP_ROWS, (int)(d->cells.y1 - cells.y0));
        landscape l = draw_strip(&set, span_grown(cells, LANDSCAPE_MARGIN), d->wants);
        d->read(d->reader, &l, cells);
        set.memory->used = mark;
    }
    trn_v2_unpin(e, &set.level);
    trn_v2_unpin(e, &set.fields);
    set.memory->used = start;
    return error;
}
