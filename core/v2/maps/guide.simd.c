// Lays a user's map over the seed's, and clears the ocean around it.
#include "v2/maps/guide.h"

#include "v2/maps/map.h"
#include "v2/world/latitude.h"

// Around the zone the sea floor gives way to the seed's own. It stays calm for a few nodes, so that
// the levels of both sides agree there.
static const struct {
    float calm_km[2];            // unshrunk, from the zone
    float zone_share, depth_run; // its width: over the zone's longer side, and over sea.depth_m
    float abyss, steepest;       // an outline's floor: over sea.depth_m, and over its skirt's width
    float wander, gain;          // of that width
} MOAT = {.calm_km = {110, 600},
          .zone_share = 0.22f,
          .depth_run = 16,
          .abyss = 1.05f,
          .steepest = 0.12f,
          .wander = 0.4f,
          .gain = 0.4f};

static const float CALM_STEEP_M = 0.01f, LEAST_DROWNED_M = 2;

// For an outline, `outside` is the skirt's width.
static float moat_floor_m(const world *w) {
    return w->guide->kind == TRN_GUIDE_HEIGHTS
               ? w->guide->outside
               : max_f(-MOAT.abyss * w->p.sea_depth_m, MOAT.steepest * w->guide->outside);
}

void V2(draw_moat)(const world *w, arena *memory, const map *m) {
    const span *zone = &w->guide->zone_m;
    float per_m = power_of_two(w->shrink) / 1024, floor_m = moat_floor_m(w);
    float side_m = max_f((float)(zone->x1 - zone->x0), (float)(zone->y1 - zone->y0));
    float width_m = MOAT.zone_share * side_m + MOAT.depth_run * w->p.sea_depth_m;
    int first_zoom = METRE_ZOOM + 1 - floor_i(vfirst(vlog2(vset(width_m))));
    fractal f = {salt_of(w, RANDOM_STROKES, 1), first_zoom, first_zoom + 3, MOAT.gain};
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

static float *read_sheet(const trn_guide *guide, arena *memory, int zoom, span cells) {
    grid g = grid_of(cells);
    float *plane = filled_plane(memory, g, guide->outside);
    size_t mark = memory->used;
    if (zoom > guide->zoom) {
        span above = span_to_resample(cells);
        V(upsample_sharp)(read_sheet(guide, memory, zoom - 1, above), grid_of(above), plane, g);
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
    float under_sea;
} STEEPNESS = {
    .least_m = 4, .per_range = 0.42f, .saturation_m = 3500, .hillside_m = 300, .under_sea = 0.25f};

static float *guess_steepness(const trn_guide *guide, arena *memory, int zoom, span cells) {
    grid g = grid_of(cells);
    float *steep = arena_plane(memory, g);
    size_t mark = memory->used;
    span around = zoom > guide->zoom ? span_to_resample(cells) : span_grown(span_of(g), 2);
    grid wide = grid_of(around);
    if (zoom > guide->zoom) {
        V(upsample_smooth)(guess_steepness(guide, memory, zoom - 1, around), wide, steep, g);
    } else {
        const float *heights = read_sheet(guide, memory, zoom, around);
        float gain = max_f(vfirst(vpow(vset(STEEPNESS.hillside_m / zoom_cell_m(zoom)), 0.8f)), 1);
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
    const float range_steep_m[2] = {60, 600};
    const float *height = read_sheet(w->guide, memory, own->zoom, own->cells);
    const float *steep = guess_steepness(w->guide, memory, own->zoom, own->cells);
    EACH_VECTOR_OF (own->grid, i) {
        vstore(own->field[FIELD_HEIGHT] + i, vload(height + i));
        vstore(own->field[FIELD_STEEP] + i, vload(steep + i));
        vstore(own->field[FIELD_UPLIFT] + i,
               vramp(vload(steep + i), range_steep_m[0], range_steep_m[1]));
        vstore(own->field[FIELD_DROWNED] + i, vset(LEAST_DROWNED_M));
        vstore(own->field[FIELD_STRATA] + i, vset(0));
        vstore(own->field[FIELD_VOLCANIC] + i, vset(0));
        vstore(own->field[FIELD_LAVA] + i, vset(0));
        vstore(own->field[FIELD_PONDING] + i, vset(0));
    }
}

// The interior is that of a continent, shrunk to fit. Heights shrink more slowly than lengths,
// until the slopes would be too steep to stand.
static const struct {
    float gentle_halving, steep_halving, steep_shrink; // doublings of height, and where they change
    float shore_km, shore_m;   // land rises at least this much from the coast
    float inland_km, inland_m; // and then this much more
    float drowned_steep;       // the share of its steepness that the sea floor keeps
    float depth_halving;       // the same as the first, for its sea
    float fade_km[2];          // offshore, into the moat's floor
} INTERIOR = {.gentle_halving = -0.12f,
              .steep_halving = -0.6f,
              .steep_shrink = 4.5f,
              .shore_km = 30,
              .shore_m = 20,
              .inland_km = 600,
              .inland_m = 90,
              .drowned_steep = 0.06f,
              .depth_halving = -0.3f,
              .fade_km = {120, 900}};

static float relief_at_shrink(int shrink) {
    return vfirst(
        vexp2(vset(min_f(INTERIOR.gentle_halving * (float)shrink,
                         INTERIOR.steep_halving * ((float)shrink - INTERIOR.steep_shrink)))));
}

// The plates may put no range on a small outline, so one also winds along the zeros of a noise.
static const struct {
    int first_tier, last_tier;
    float gain, width;              // of the noise
    float inland_km[2];             // between which it rises
    float height, steep_per_height; // over ranges.crest_m
} SPINE = {.first_tier = -3,
           .last_tier = 4,
           .gain = 0.45f,
           .width = 0.3f,
           .inland_km = {0, 420},
           .height = 0.8f,
           .steep_per_height = 0.2f};

static void raise_spine(const world *w, arena *memory, const float *inland_km, const map *m) {
    fractal f = {salt_of(w, RANDOM_STROKES, 2), SPINE.first_tier, SPINE.last_tier, SPINE.gain};
    const float *noise = fractal_plane(memory, f, m->zoom - w->shrink, m->cells);
    float crest_m = SPINE.height * w->p.ranges_crest_m, relief = w->p.world_relief;
    EACH_VECTOR_OF (m->grid, i) {
        float *height = m->field[FIELD_HEIGHT] + i, *steep = m->field[FIELD_STEEP] + i,
              *uplift = m->field[FIELD_UPLIFT] + i;
        vf body = vstep(vabs(vload(noise + i)), SPINE.width, -0.1f * SPINE.width) *
                  vstep(vload(inland_km + i), SPINE.inland_km[0], SPINE.inland_km[1]) *
                  vramp(vload(m->field[FIELD_VARIETY] + i), -1.6f, 0.8f) *
                  vramp(vabs(vload(uplift)), 0.5f, 0);
        vstore(height, vload(height) + body * (crest_m * relief));
        vstore(steep, vmax(vload(steep), body * (crest_m * SPINE.steep_per_height *
                                                 w->p.ranges_ruggedness * sqrt_f(relief))));
        vstore(uplift, vload(uplift) + SPINE.height * body);
        vstore(m->field[FIELD_STRATA] + i,
               vload(m->field[FIELD_STRATA] + i) * vramp(body, 0.3f, 0));
    }
}

static void invent_interior(const world *w, arena *memory, const map *own) {
    const float shore_km = INTERIOR.shore_km, *fade_km = INTERIOR.fade_km;
    world fitted = *w;
    fitted.shrink = w->guide->shrink;
    // A shrunken world's relief is already low.
    fitted.p.world_relief *=
        min_f(relief_at_shrink(fitted.shrink) / relief_at_shrink(w->shrink), 1);
    fitted.p.sea_depth_m =
        -moat_floor_m(w) * vfirst(vexp2(vset(INTERIOR.depth_halving * (float)fitted.shrink)));
    fitted.p.ice_cap_m = fitted.p.depressions_share = fitted.p.sea_trenches = 0;
    fitted.p.continents_land_share = 1;
    float *coast = read_sheet(w->guide, memory, own->zoom, own->cells);
    EACH_VECTOR_OF (own->grid, i)
        vstore(coast + i, vload(coast + i) * (power_of_two(fitted.shrink) / 1024));
    V2(draw_continents)(&fitted, memory, coast, own);
    raise_spine(&fitted, memory, coast, own);
    float floor_m = moat_floor_m(w),
          outside_km = w->guide->outside * (power_of_two(fitted.shrink) / 1024);
    EACH_VECTOR_OF (own->grid, i) {
        vf inland_km = vload(coast + i), height_m = vload(own->field[FIELD_HEIGHT] + i);
        vf shore = vsquash(inland_km * (1 / shore_km));
        vf least_m =
            fitted.p.world_relief *
            (INTERIOR.shore_m + INTERIOR.inland_m * vramp(inland_km, 0, INTERIOR.inland_km));
        height_m = shore * vmax(vselect(vabove(inland_km, 0), height_m, -height_m), least_m);
        vf open = vstep(inland_km, max_f(-fade_km[0], 0.2f * outside_km),
                        max_f(-fade_km[1], 0.95f * outside_km));
        vstore(own->field[FIELD_HEIGHT] + i, vmix(height_m, vset(floor_m), open));
        vstore(own->field[FIELD_STEEP] + i,
               vload(own->field[FIELD_STEEP] + i) * (1.0f - open) *
                       vmix(vset(INTERIOR.drowned_steep), vset(1),
                            vramp(inland_km, -0.25f * shore_km, shore_km)) +
                   CALM_STEEP_M);
        vstore(own->field[FIELD_VOLCANIC] + i,
               vload(own->field[FIELD_VOLCANIC] + i) * vramp(inland_km, 0, shore_km));
        vstore(own->field[FIELD_DROWNED] + i, vset(LEAST_DROWNED_M));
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
        invent_interior(w, memory, &own);
    // The climate stays the world's, and so do the kinds of rock under given heights.
    for (int id = 0; id < MAP_FIELD_COUNT; id++)
        if (id != FIELD_WARMTH && (id != FIELD_VARIETY || w->guide->kind == TRN_GUIDE_OUTLINE))
            copy_cells(own.field[id], own.grid, m->field[id], m->grid, zone);
    memory->used = mark;
}
