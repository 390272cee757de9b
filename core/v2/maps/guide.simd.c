// Lays a user's map over the seed's, and clears the ocean around it.
#include "v2/maps/guide.h"

#include "v2/maps/realms.h"

// Around the zone the sea floor gives way to the seed's own. It stays calm for a few nodes, so that
// the levels of both sides agree there.
static const struct {
    float calm_km[2];            // unshrunk, from the zone
    float zone_share, depth_run; // its width: over the zone's longer side, and over sea.depth_m
    float abyss, steepest;       // an outline's floor: over sea.depth_m, and over its skirt's width
    int octaves;
    float wander, gain; // of that width
} MOAT = {.calm_km = {110, 600},
          .zone_share = 0.22f,
          .depth_run = 16,
          .abyss = 1.05f,
          .steepest = 0.12f,
          .wander = 0.4f,
          .gain = 0.4f,
          .octaves = 4};

// For an outline, `outside` is the skirt's width.
float V2(moat_floor_m)(const world *w) {
    return w->guide->kind == TRN_GUIDE_HEIGHTS
               ? w->guide->outside
               : max_f(-MOAT.abyss * w->p.sea_depth_m, MOAT.steepest * w->guide->outside);
}

void V2(draw_moat)(const world *w, arena *memory, const map *m) {
    const span *zone = &w->guide->zone_m;
    float per_m = power_of_two(w->shrink) / M_PER_KM, floor_m = V2(moat_floor_m)(w);
    float side_m = max_f((float)(zone->x1 - zone->x0), (float)(zone->y1 - zone->y0));
    float width_m = MOAT.zone_share * side_m + MOAT.depth_run * w->p.sea_depth_m;
    int first_zoom = METRE_ZOOM + 1 - floor_i(vfirst(vlog2(vset(width_m))));
    fractal f = {salt_of(w, RANDOM_STROKES, 1), first_zoom, first_zoom + MOAT.octaves - 1,
                 MOAT.gain};
    const float *noise = NULL;
    size_t mark = memory->used;
    const field_id cleared[] = {FIELD_UPLIFT, FIELD_STRATA, FIELD_VOLCANIC, FIELD_PONDING};
    EACH_VECTOR_AT (m->grid, i, x, y) {
        vf away_m = outside_zone_m(w->guide, m->zoom, m->grid.x + x, m->grid.y + y);
        vf own = vstep(away_m * per_m, MOAT.calm_km[0], MOAT.calm_km[1]), fallen = vset(0);
        vm is_near = vbelow(own, 1) | vbelow(away_m, width_m);
        if (!vany(is_near)) continue;
        if (vany(vabove(away_m, 0))) {
            if (!noise) noise = fractal_plane(memory, f, m->zoom, m->cells);
            fallen = vstep(
                away_m / (width_m * (1 - MOAT.wander + MOAT.wander * vsquash(vload(noise + i)))), 0,
                1);
        }
        own = vmin(own, fallen);
        float *height = m->field[FIELD_HEIGHT] + i, *steep = m->field[FIELD_STEEP] + i;
        // No land of the seed's may share a node with the guide's.
        vf was_m = vload(height),
           height_m = vmix(vset(floor_m), was_m, vselect(vabove(was_m, floor_m), own, fallen));
        vstore(height, vselect(is_near, height_m, was_m));
        vstore(steep, vselect(is_near, vmax(vload(steep) * own, vset(CALM_STEEP_M)), vload(steep)));
        for (int k = 0; k < COUNT_OF(cleared); k++)
            vstore(m->field[cleared[k]] + i,
                   vload(m->field[cleared[k]] + i) * vselect(is_near, own, vset(1)));
    }
    memory->used = mark;
}

float *V2(read_sheet)(const trn_guide *guide, arena *memory, int zoom, span cells) {
    grid g = grid_of(cells);
    float *plane = filled_plane(memory, g, guide->outside);
    size_t mark = memory->used;
    if (zoom > guide->zoom) {
        span above = span_to_resample(cells);
        V(upsample_sharp)(V2(read_sheet)(guide, memory, zoom - 1, above), grid_of(above), plane, g);
    } else if (guide->zoom - zoom < guide->sheet_count) {
        const sheet *s = &guide->sheets[guide->zoom - zoom];
        span common = span_within(s->cells, span_of(g));
        grid of_sheet = {s->cells.x0, s->cells.y0, (int)(s->cells.x1 - s->cells.x0), 0};
        if (!span_is_empty(common)) copy_cells(s->samples, of_sheet, plane, g, common);
    }
    memory->used = mark;
    return plane;
}

// The map cannot show valleys finer than its cells, but they are deep where its own relief is.
static const struct {
    float least_m, per_range, saturation_m;
    float hillside_m; // over cells smaller than this, a slope says more than a range does
    float hillside_power;
    float under_sea;
    float range_m[2]; // between which it counts as uplift
} STEEPNESS = {.least_m = 4,
               .per_range = 0.25f,
               .saturation_m = 3500,
               .hillside_m = 600,
               .under_sea = 0.25f,
               .hillside_power = 0.8f,
               .range_m = {60, 600}};

static float *guess_steepness(const trn_guide *guide, arena *memory, int zoom, span cells) {
    grid g = grid_of(cells);
    float *steep = arena_plane(memory, g);
    size_t mark = memory->used;
    span around = zoom > guide->zoom ? span_to_resample(cells) : span_grown(span_of(g), 2);
    grid wide = grid_of(around);
    if (zoom > guide->zoom) {
        V(upsample_smooth)(guess_steepness(guide, memory, zoom - 1, around), wide, steep, g);
    } else {
        const float *heights = V2(read_sheet)(guide, memory, zoom, around);
        float gain = max_f(
            vfirst(vpow(vset(STEEPNESS.hillside_m / zoom_cell_m(zoom)), STEEPNESS.hillside_power)),
            1);
        EACH_VECTOR_AT (g, i, x, y) {
            const float *at = heights + grid_index(wide, g.x + x, g.y + y);
            vf lowest = vload(at), highest = lowest;
            EACH_WAY (k) {
                vf other = vload(at + STEP_Y[k] * wide.width + STEP_X[k]);
                lowest = vmin(lowest, other), highest = vmax(highest, other);
            }
            vf range_m = vmix(vat_least(highest, 0) - vat_least(lowest, 0), highest - lowest,
                              vselect(vabove(highest, 0), vset(0), vset(STEEPNESS.under_sea))) *
                         gain;
            vstore(steep + i,
                   STEEPNESS.least_m * vramp(vload(at), -STEEPNESS.least_m, STEEPNESS.least_m) +
                       CALM_STEEP_M +
                       STEEPNESS.per_range * range_m /
                           (1.0f + range_m * (1 / STEEPNESS.saturation_m)));
        }
    }
    memory->used = mark;
    return steep;
}

static void draw_heights(const world *w, arena *memory, const map *own) {

    const float *height = V2(read_sheet)(w->guide, memory, own->zoom, own->cells);
    const float *steep = guess_steepness(w->guide, memory, own->zoom, own->cells);
    EACH_VECTOR_OF (own->grid, i) {
        vstore(own->field[FIELD_HEIGHT] + i, vload(height + i));
        vstore(own->field[FIELD_STEEP] + i, vload(steep + i));
        vstore(own->field[FIELD_UPLIFT] + i,
               vramp(vload(steep + i), STEEPNESS.range_m[0], STEEPNESS.range_m[1]));
        vstore(own->field[FIELD_DROWNED] + i, vset(LEAST_DROWNED_M));
        vstore(own->field[FIELD_STRATA] + i, vset(0));
        vstore(own->field[FIELD_VOLCANIC] + i, vset(0));
        vstore(own->field[FIELD_LAVA] + i, vset(0));
        vstore(own->field[FIELD_PONDING] + i, vset(0));
    }
}

void V2(draw_guide)(const world *w, arena *memory, const map *m) {
    span zone = span_within(cells_over(w->guide->zone_m, m->zoom), m->cells);
    if (span_is_empty(zone)) return;
    size_t mark = memory->used;
    map own = V2(new_map)(memory, m->zoom, zone);
    if (w->guide->kind == TRN_GUIDE_HEIGHTS)
        draw_heights(w, memory, &own);
    else
        V2(invent_interior)(w, memory, &own);
    // The climate stays the world's, and so do the kinds of rock under given heights.
    for (int id = 0; id < MAP_FIELD_COUNT; id++)
        if (id != FIELD_WARMTH && (id != FIELD_VARIETY || w->guide->kind == TRN_GUIDE_OUTLINE))
            copy_cells(own.field[id], own.grid, m->field[id], m->grid, zone);
    memory->used = mark;
}
