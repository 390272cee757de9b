// Lays a user's map over the seed's, and clears the ocean around it.
#include "v2/maps/guide.h"

#include "v2/maps/map.h"
#include "v2/world/latitude.h"

// In unshrunk kilometres from the zone: the sea floor is level out to the first, so that the levels
// of both sides agree there, and is the seed's own from the second.
static const float MOAT_KM[2] = {110, 600};
static const float CALM_STEEP_M = 0.01f, LEAST_DROWNED_M = 2;

static float moat_floor_m(const world *w) {
    const float outline_depth = 0.8f;
    return w->guide->kind == TRN_GUIDE_HEIGHTS
               ? w->guide->outside
               : -outline_depth * w->p.sea_depth_m *
                     vfirst(vexp2(vset(-0.5f * (float)w->guide->shrink)));
}

void V2(draw_moat)(const world *w, const map *m) {
    float per_m = power_of_two(w->shrink) / 1024, floor_m = moat_floor_m(w);
    const field_id cleared[] = {FIELD_UPLIFT, FIELD_STRATA, FIELD_VOLCANIC, FIELD_PONDING};
    EACH_VECTOR_AT (m->grid, i, x, y) {
        vf away_km = outside_zone_m(w->guide, m->zoom, m->grid.x + x, m->grid.y + y) * per_m;
        vf own = vstep(away_km, MOAT_KM[0], MOAT_KM[1]);
        vm is_near = vbelow(own, 1);
        if (!vany(is_near)) continue;
        float *height = m->field[FIELD_HEIGHT] + i, *steep = m->field[FIELD_STEEP] + i;
        vstore(height, vselect(is_near, vmix(vset(floor_m), vload(height), own), vload(height)));
        vstore(steep, vmax(vload(steep) * own, vset(CALM_STEEP_M)));
        for (size_t k = 0; k < sizeof cleared / sizeof *cleared; k++)
            vstore(m->field[cleared[k]] + i, vload(m->field[cleared[k]] + i) * own);
    }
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
            vstore(steep + i, STEEPNESS.least_m * vramp(vabs(vload(at) - guide->outside), 0, 10) +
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

// The interior is that of a continent, shrunk to fit. Heights shrink more slowly than lengths.
static void invent_interior(const world *w, arena *memory, const map *own) {
    const float height_per_halving = -0.3f, shore_km = 30, least_rise = 0.25f,
                fade_km[2] = {250, 600};
    world fitted = *w;
    fitted.shrink = w->guide->shrink;
    fitted.p.world_relief *= vfirst(vexp2(vset(height_per_halving * (float)fitted.shrink)));
    fitted.p.sea_depth_m = -moat_floor_m(w);
    fitted.p.ice_cap_m = fitted.p.depressions_share = fitted.p.sea_trenches = 0;
    fitted.p.continents_land_share = 1;
    float *coast = read_sheet(w->guide, memory, own->zoom, own->cells);
    EACH_VECTOR_OF (own->grid, i)
        vstore(coast + i, vload(coast + i) * (power_of_two(fitted.shrink) / 1024));
    V2(draw_continents)(&fitted, memory, coast, own);
    float floor_m = moat_floor_m(w),
          outside_km = w->guide->outside * (power_of_two(fitted.shrink) / 1024);
    float least_m = least_rise * shore_km * fitted.p.world_relief;
    EACH_VECTOR_OF (own->grid, i) {
        vf inland_km = vload(coast + i), height_m = vload(own->field[FIELD_HEIGHT] + i);
        vf shore = vsquash(inland_km * (1 / shore_km));
        height_m = shore * vat_least(vselect(vabove(inland_km, 0), height_m, -height_m), least_m);
        vf open = vstep(inland_km, max_f(-fade_km[0], 0.4f * outside_km),
                        max_f(-fade_km[1], 0.95f * outside_km));
        vstore(own->field[FIELD_HEIGHT] + i, vmix(height_m, vset(floor_m), open));
        vstore(own->field[FIELD_STEEP] + i,
               vload(own->field[FIELD_STEEP] + i) * (1.0f - open) + CALM_STEEP_M);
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
