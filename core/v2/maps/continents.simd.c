// The seed's own continents: crust from noise, kept off the realms' borders, then bent and raised
// by the plates.
#include "v2/maps/belts.h"
#include "v2/maps/guide.h"

enum { FIRST_BELT_TIER = -2, FINEST_MAP_ZOOM = 10 };

static const struct {
    int first_tier, last_tier;
    float amplitude_km, gain;
} WARP = {.first_tier = -3, .last_tier = 4, .amplitude_km = 250, .gain = 0.45f};

static const struct {
    float tier_0_size_km; // of continents whose coarsest octave is that of tier 0
    float usual_size_km, farthest_km;
    int octaves;
    float gain, inland_km; // a deviation of the noise stands for this distance from the coast
    float border_km, border_depth, border_mean; // the fall towards a realm's border, in deviations
    float spread;                               // the deviation of all that together
    float moat_km, moat_depth;                  // the same, around a guide
} CRUST = {.tier_0_size_km = 470,
           .usual_size_km = 7000,
           .farthest_km = 10000,
           .octaves = 4,
           .gain = 0.52f,
           .inland_km = 950,
           .border_km = 3000,
           .border_depth = 2.0f,
           .border_mean = 0.28f,
           .spread = 1.13f,
           .moat_km = 3000,
           .moat_depth = 5};

// Small continents gather in greater ones, which is what zooms too coarse for them show.
static const struct {
    int first_zoom;
    float gain, finest;       // the last is the deviation of the octave next to the continents' own
    float most, most_size_km; // how far they move the crust, in deviations; less for islands under
                              // this size
    int faded_tiers,
        clear_tiers;       // the small continents fade in between these, counted from their own
    float home_planets[2]; // the first planet is left as its recipe has it
} GREATER = {.first_zoom = -4,
             .gain = 0.64f,
             .finest = 1.25f,
             .most = 2.5f,
             .most_size_km = 2600,
             .faded_tiers = 0,
             .clear_tiers = 3,
             .home_planets = {0.4f, 1.0f}};

// The octaves of the crust's own noise. A size between two octaves weakens the coarser one.
typedef struct crust_scale {
    int first_tier;
    float coarsest;    // that octave's weight
    float clarity;     // of the continents, at this zoom
    float realm_share; // of the fall towards the realms' borders
} crust_scale;

static crust_scale scale_crust(const world *w, int tier) {
    float octaves = vfirst(vlog2(vset(w->p.continents_size_km / CRUST.tier_0_size_km)));
    int first = -floor_i(octaves) - 1;
    return (crust_scale){
        first, octaves - (float)floor_i(octaves),
        ramp_f((float)(tier - first), (float)GREATER.faded_tiers, (float)GREATER.clear_tiers),
        // Seen by the hundred, realms would show as a honeycomb.
        w->shrink > 1 ? 0.45f : 1};
}

void V2(bend_lattices)(const world *w, arena *memory, int zoom, span cells, float *warp_km[2]) {
    for (int axis = 0; axis < 2; axis++) {
        fractal f = {salt_of(w, RANDOM_WARP, axis), WARP.first_tier, WARP.last_tier, WARP.gain};
        float *plane = warp_km[axis] = fractal_plane(memory, f, zoom - w->shrink, cells);
        // No sum of the two reaches MAX_WARP_KM.
        const float most_km = MAX_WARP_KM * 0.7f;
        EACH_VECTOR_OF (grid_of(cells), i)
            vstore(plane + i, most_km * vsquash(vload(plane + i) * (WARP.amplitude_km / most_km)));
    }
}

// In deviations of the crust: high in a great continent, and low in a great ocean.
static float *draw_greater_continents(const world *w, arena *memory, const map *m, int last_zoom) {
    if (last_zoom < GREATER.first_zoom) return filled_plane(memory, m->grid, 0);
    fractal f = {salt_of(w, RANDOM_CRUST, -1), GREATER.first_zoom, last_zoom, GREATER.gain};
    float *plane = fractal_plane(memory, f, m->zoom, m->cells);
    float most = GREATER.most * sqrt_f(min_f(w->p.continents_size_km / GREATER.most_size_km, 1)),
          scale = GREATER.finest / most;
    for (int zoom = GREATER.first_zoom; zoom < last_zoom; zoom++) scale /= GREATER.gain;
    // The first planet lies on a great coast.
    int64_t middle = scale_i64(TRN_TILE_CELLS / 2, last_zoom - w->shrink);
    float home =
        *fractal_plane(memory, f, last_zoom,
                       (span){middle & ~1, middle & ~1, (middle & ~1) + 1, (middle & ~1) + 1});
    float planets_per_cell = power_of_two(w->shrink - m->zoom) / TRN_TILE_CELLS;
    const float most_cells = 1 << 23;
    EACH_VECTOR_AT (m->grid, i, x, y) {
        float first = clamp_f((float)m->grid.x, -most_cells, most_cells);
        vf east = (vlanes() + (first + (float)x) + 0.5f) * planets_per_cell - 0.5f;
        float south = clamp_f(((float)(m->grid.y + y) + 0.5f) * planets_per_cell - 0.5f,
                              -most_cells, most_cells);
        vf away = vstep(vsqrt(east * east + south * south), GREATER.home_planets[0],
                        GREATER.home_planets[1]);
        vstore(plane + i, most * vsquash(scale * (vload(plane + i) - home)) * away);
    }
    return plane;
}

static float *draw_cratons(const belts *s, arena *memory, const map *m, crust_scale c) {
    const world *w = s->world;
    uint64_t salt = salt_of(w, RANDOM_CRUST, 0);
    fractal own = {salt, c.first_tier + 1, min_i(c.first_tier + CRUST.octaves, s->finest_tier),
                   CRUST.gain};
    float *craton = fractal_plane(memory, own, s->tier, m->cells);
    size_t mark = memory->used;
    const float *broad =
        fractal_plane(memory, (fractal){salt, c.first_tier, c.first_tier, 1}, s->tier, m->cells);
    const float *greater = draw_greater_continents(w, memory, m, w->shrink + c.first_tier - 1);
    float fine = 1 - c.coarsest * (1 - CRUST.gain),
          scale = 1 / sqrt_f(fine * fine + c.coarsest * c.coarsest);
    float sea_level =
        mix_f(1, CRUST.spread, c.realm_share) * threshold_for(w->p.continents_land_share);
    float inland_km = CRUST.inland_km * sqrt_f(w->p.continents_size_km / CRUST.usual_size_km);
    EACH_VECTOR_AT (m->grid, i, x, y) {
        vf noise = (vload(craton + i) * fine + vload(broad + i) * c.coarsest) * scale;
        vf border = vbump(vload(s->spreading_km + i) * (1 / CRUST.border_km)) - CRUST.border_mean;
        vf crust =
            (noise - CRUST.border_depth * c.realm_share * border) * c.clarity + vload(greater + i);
        if (w->guide) {
            vf away_m = outside_zone_m(w->guide, m->zoom, m->grid.x + x, m->grid.y + y);
            crust -= CRUST.moat_depth * vbump(vat_least(away_m, 0) *
                                              (power_of_two(w->shrink) / (1024 * CRUST.moat_km)));
        }
        vstore(craton + i, vat_least((crust - sea_level) * inland_km, -CRUST.farthest_km));
    }
    memory->used = mark;
    return craton;
}

// Finer features would be steeper than any ground, so in a shrunken world erosion makes them.
static int finest_tier(const world *w) { return min_i(LAST_MAP_TIER, FINEST_MAP_ZOOM - w->shrink); }

static void draw_from_plates(const world *w, arena *memory, const float *coast, const map *m) {
    int tier = m->zoom - w->shrink;
    belts s = {.world = w,
               .tier = tier,
               .finest_tier = finest_tier(w),
               .grid = m->grid,
               .cell_km = power_of_two(KM_TIER - tier),
               .keeps_coast = coast != NULL};
    float **zeroed[] = {&s.ridge, &s.active, &s.range_m2, &s.rugged_m, &s.fold_m,  &s.foreland,
                        &s.arc,   &s.trench, &s.rift,     &s.shoulder, &s.volcanic};
    for (int k = 0; k < COUNT_OF(zeroed); k++) *zeroed[k] = filled_plane(memory, m->grid, 0);
    s.border_km = filled_plane(memory, m->grid, CRUST.border_km);
    s.spreading_km = filled_plane(memory, m->grid, CRUST.border_km);
    s.inland_km = arena_plane(memory, m->grid);
    size_t mark = memory->used;
    float *warp_km[2];
    V2(bend_lattices)(w, memory, m->zoom, m->cells, warp_km);
    s.warp_km[0] = warp_km[0], s.warp_km[1] = warp_km[1];

    span area_km = km_of(m->cells, tier);
    crust_scale c = scale_crust(w, tier);
    if (tier >= FIRST_BELT_TIER && !coast)
        trn_v2_visit_boundaries(w, LATTICE_REALMS, area_km, V2(spread_sea_floor), &s);
    s.craton_km = coast ? coast : draw_cratons(&s, memory, m, c);
    memcpy(s.inland_km, s.craton_km, sizeof(float) * (size_t)grid_cells(m->grid));
    if (tier >= FIRST_BELT_TIER + 1 && w->p.continents_land_share > 0) {
        trn_v2_visit_boundaries(w, LATTICE_PLATES, area_km, V2(raise_belt), &s);
        trn_v2_visit_boundaries(w, LATTICE_SUTURES, area_km, V2(raise_belt), &s);
    }
    memory->used = mark;
    V2(compose_map)(&s, memory, m);
}

void V2(draw_continents)(const world *w, arena *memory, const float *coast, const map *m) {
    size_t mark = memory->used;
    if (m->zoom - w->shrink <= finest_tier(w) || coast) {
        draw_from_plates(w, memory, coast, m);
    } else {
        map coarse = V2(new_map)(memory, m->zoom - 1, span_to_resample(m->cells));
        V2(draw_continents)(w, memory, NULL, &coarse);
        for (int id = 0; id < MAP_FIELD_COUNT; id++)
            V(upsample_sharp)(coarse.field[id], coarse.grid, m->field[id], m->grid);
    }
    memory->used = mark;
}
