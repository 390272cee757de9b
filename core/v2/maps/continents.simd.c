// The seed's own continents: crust from noise, kept off the realms' borders, then bent and raised
// by the plates.
#include "v2/maps/belts.h"
#include "v2/maps/guide.h"

static const struct {
    int first_tier;
    float amplitude_km, gain;
} WARP = {.first_tier = -3, .amplitude_km = 250, .gain = 0.5f};

static const struct {
    float tier_0_size_km; // of continents whose coarsest octave is that of tier 0
    int octaves;
    float gain, inland_km; // a deviation of the noise stands for this distance from the coast
    float border_km, border_depth, border_mean; // the fall towards a realm's border, in deviations
    float spread;                               // the deviation of all that together
    float moat_km, moat_depth;                  // the same, around a guide
} CRUST = {.tier_0_size_km = 470,
           .octaves = 4,
           .gain = 0.52f,
           .inland_km = 950,
           .border_km = 3000,
           .border_depth = 2.0f,
           .border_mean = 0.28f,
           .spread = 1.13f,
           .moat_km = 3000,
           .moat_depth = 5};

// Shrunken continents gather in greater ones, which is what zooms coarser than theirs show.
static const struct {
    int first_zoom, last_tier;
    float gain, contrast, bias;
    int faded_tier, clear_tier; // the small continents fade in between these
} GREATER = {.first_zoom = -3,
             .last_tier = -5,
             .gain = 0.56f,
             .contrast = 3,
             .bias = 1.9f,
             .faded_tier = -5,
             .clear_tier = -2};

void V2(bend_lattices)(const world *w, arena *memory, int zoom, span cells, float *warp_km[2]) {
    for (int axis = 0; axis < 2; axis++) {
        fractal f = {salt_of(w, RANDOM_WARP, axis), WARP.first_tier, LAST_MAP_TIER - 2, WARP.gain};
        float *plane = warp_km[axis] = fractal_plane(memory, f, zoom - w->shrink, cells);
        // No sum of the two reaches MAX_WARP_KM.
        const float most_km = MAX_WARP_KM * 0.7f;
        EACH_VECTOR_OF (grid_of(cells), i)
            vstore(plane + i, most_km * vsquash(vload(plane + i) * (WARP.amplitude_km / most_km)));
    }
}

// From -1 in a great ocean to 1 in a great continent. The world's corner lies on their coast.
static float *draw_greater_continents(const world *w, arena *memory, const map *m) {
    int last_zoom = w->shrink + GREATER.last_tier;
    if (last_zoom < GREATER.first_zoom) return filled_plane(memory, m->grid, 0);
    fractal f = {salt_of(w, RANDOM_CRUST, -1), GREATER.first_zoom, last_zoom, GREATER.gain};
    float *plane = fractal_plane(memory, f, m->zoom, m->cells);
    float planets_per_cell = power_of_two(w->shrink - m->zoom) / TRN_TILE_CELLS;
    const float most_cells = 1 << 24;
    EACH_VECTOR_AT (m->grid, i, x, y) {
        float first = clamp_f((float)m->grid.x, -most_cells, most_cells);
        vf east = vabs(vlanes() + (first + (float)x) + 0.5f);
        vf planets = vat_least(east, abs_f((float)(m->grid.y + y) + 0.5f)) * planets_per_cell;
        vstore(plane + i, vsquash(GREATER.contrast * vload(plane + i) * vstep(planets, 1, 4)));
    }
    return plane;
}

static float *draw_cratons(const belts *s, arena *memory, const map *m, float clarity) {
    const world *w = s->world;
    // A size between two octaves weakens the coarser one.
    float octaves = vfirst(vlog2(vset(w->p.continents_size_km / CRUST.tier_0_size_km)));
    int first = -floor_i(octaves) - 1;
    float coarsest = octaves - (float)floor_i(octaves);
    uint64_t salt = salt_of(w, RANDOM_CRUST, 0);
    float *craton = fractal_plane(
        memory, (fractal){salt, first + 1, first + CRUST.octaves, CRUST.gain}, s->tier, m->cells);
    size_t mark = memory->used;
    const float *broad = fractal_plane(memory, (fractal){salt, first, first, 1}, s->tier, m->cells);
    const float *greater = draw_greater_continents(w, memory, m);
    float fine = 1 - coarsest * (1 - CRUST.gain),
          scale = 1 / sqrt_f(fine * fine + coarsest * coarsest);
    float sea_level = CRUST.spread * threshold_for(w->p.continents_land_share);
    float inland_km = CRUST.inland_km * sqrt_f(w->p.continents_size_km / 7000);
    EACH_VECTOR_AT (m->grid, i, x, y) {
        vf noise = (vload(craton + i) * fine + vload(broad + i) * coarsest) * scale;
        vf border = vbump(vload(s->spreading_km + i) * (1 / CRUST.border_km)) - CRUST.border_mean;
        vf bias = vload(greater + i);
        // A great continent or ocean pays little heed to the realms.
        vf crust = (noise - CRUST.border_depth * border * (1.0f - 0.7f * bias * bias)) * clarity;
        if (w->guide) {
            vf away_m = outside_zone_m(w->guide, m->zoom, m->grid.x + x, m->grid.y + y);
            crust -= CRUST.moat_depth * vbump(vat_least(away_m, 0) *
                                              (power_of_two(w->shrink) / (1024 * CRUST.moat_km)));
        }
        vstore(craton + i, vat_least((crust + GREATER.bias * bias - sea_level) * inland_km, -1e4f));
    }
    memory->used = mark;
    return craton;
}

static void draw_from_plates(const world *w, arena *memory, const float *coast, const map *m) {
    int tier = m->zoom - w->shrink;
    belts s = {.world = w,
               .tier = tier,
               .grid = m->grid,
               .cell_km = power_of_two(KM_TIER - tier),
               .keeps_coast = coast != NULL};
    float **zeroed[] = {&s.ridge, &s.active, &s.range_m2, &s.rugged_m, &s.fold_m,  &s.foreland,
                        &s.arc,   &s.trench, &s.rift,     &s.shoulder, &s.volcanic};
    for (size_t k = 0; k < sizeof zeroed / sizeof *zeroed; k++)
        *zeroed[k] = filled_plane(memory, m->grid, 0);
    s.border_km = filled_plane(memory, m->grid, CRUST.border_km);
    s.spreading_km = filled_plane(memory, m->grid, CRUST.border_km);
    s.inland_km = arena_plane(memory, m->grid);
    size_t mark = memory->used;
    float *warp_km[2];
    V2(bend_lattices)(w, memory, m->zoom, m->cells, warp_km);
    s.warp_km[0] = warp_km[0], s.warp_km[1] = warp_km[1];

    span area_km = km_of(m->cells, tier);
    if (tier > GREATER.faded_tier && !coast)
        trn_v2_visit_boundaries(w, LATTICE_REALMS, area_km, V2(spread_sea_floor), &s);
    float clarity = ramp_f((float)tier, (float)GREATER.faded_tier, (float)GREATER.clear_tier);
    s.craton_km = coast ? coast : draw_cratons(&s, memory, m, clarity);
    memcpy(s.inland_km, s.craton_km, sizeof(float) * (size_t)grid_cells(m->grid));
    if (tier >= GREATER.clear_tier && w->p.continents_land_share > 0) {
        trn_v2_visit_boundaries(w, LATTICE_PLATES, area_km, V2(raise_belt), &s);
        trn_v2_visit_boundaries(w, LATTICE_SUTURES, area_km, V2(raise_belt), &s);
    }
    memory->used = mark;
    V2(compose_map)(&s, memory, m);
}

void V2(draw_continents)(const world *w, arena *memory, const float *coast, const map *m) {
    size_t mark = memory->used;
    if (m->zoom - w->shrink <= LAST_MAP_TIER || coast) {
        draw_from_plates(w, memory, coast, m);
    } else {
        map coarse = V2(new_map)(memory, m->zoom - 1, span_to_resample(m->cells));
        V2(draw_continents)(w, memory, NULL, &coarse);
        for (int id = 0; id < MAP_FIELD_COUNT; id++)
            V(upsample_sharp)(coarse.field[id], coarse.grid, m->field[id], m->grid);
    }
    memory->used = mark;
}
