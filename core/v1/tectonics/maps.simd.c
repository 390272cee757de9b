#include "v1/tectonics/maps.h"

#include "v1/climate/weather.h"
#include "v1/tectonics/belts.h"

enum { FIRST_OCTAVE = -3 }; // the top level holds the octaves from here to tier 0
static const float OCTAVE_CELLS = 2.2f, TOP_CELL_KM = BELT_SQUARE_KM / BELT_SQUARE_TOP_CELLS;

// Noise of standard deviation 1, strongest at one size, and `gain` as strong at each half of it.
typedef struct spectrum {
    stream stream;
    plane_id plane;
    float peak_km, gain;
    int last_tier;
} spectrum;

static float strength(const spectrum *s, int tier) {
    float sizes = OCTAVE_CELLS * TOP_CELL_KM * power_of_two(-tier) / s->peak_km, amplitude = 1;
    if (tier > s->last_tier) return 0;
    if (sizes >= 1) return 1 / (sizes * sqrt_f(sizes));
    for (int halvings = 0; halvings < 24 && sizes < 0.5f; halvings++)
        sizes *= 2, amplitude *= s->gain;
    return amplitude * mix_f(s->gain, 1, 2 * sizes - 1);
}

// The standard deviation of the octaves from `first` on, before they are scaled.
static float deviation(const spectrum *s, int first) {
    float variance = 0;
    for (int tier = first; tier <= s->last_tier; tier++)
        variance += strength(s, tier) * strength(s, tier);
    return sqrt_f(variance);
}

static float amplitude_of(const spectrum *s, int tier) {
    return strength(s, tier) / deviation(s, FIRST_OCTAVE);
}

static octave octave_at(const terrain *t, stream s, int tier, int level_tier) {
    return octave_of(terrain_salt(t, s, tier), OCTAVE_CELLS * power_of_two(level_tier - tier));
}

// How many standard deviations a normal variable exceeds with the chance `share`.
static float threshold_for(float share) {
    return 0.415f * vfirst(vlog2(vset((1.001f - share) / (share + 0.001f))));
}

enum { CONTINENT, VARIETY, HILLS, PLATEAU, SPECTRUM_COUNT };

static void list_spectra(const params *p, spectrum all[SPECTRUM_COUNT]) {
    float size_km = p->continents_size_km;
    all[CONTINENT] = (spectrum){STREAM_CONTINENT, PLANE_CONTINENT, size_km, 0.585f, LAST_MAP_TIER};
    all[VARIETY] = (spectrum){STREAM_VARIETY, PLANE_VARIETY, 0.17f * size_km, 0.55f, 3};
    all[HILLS] = (spectrum){STREAM_HILLS, PLANE_HILLS, 0.13f * size_km, 0.7f, 7};
    all[PLATEAU] = (spectrum){STREAM_PLATEAU, PLANE_PLATEAU, 0.2f * size_km, 0.56f, LAST_MAP_TIER};
}

// Continents are drawn through a warp, which gives them capes and gulfs that swirl like real ones.
static void start_continents(const terrain *t, const spectrum *s, level *l) {
    grid g = l->grid;
    int tier = l->index - t->shrink;
    octave warp_u = octave_at(t, STREAM_WARP, -1, tier), warp_v = warp_u, octaves[1 - FIRST_OCTAVE];
    float amplitudes[1 - FIRST_OCTAVE], sea_level = threshold_for(t->p.continents_land_share);
    warp_v.u0 = ~warp_v.u0;
    for (int k = 0; k <= -FIRST_OCTAVE; k++) {
        octaves[k] = octave_at(t, s->stream, -k, tier);
        amplitudes[k] = amplitude_of(s, -k);
    }
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf du = noise_at(&warp_u, g.x + x, g.y + y), dv = noise_at(&warp_v, g.x + x, g.y + y);
            vf sum = vset(-sea_level);
            for (int k = 0; k <= -FIRST_OCTAVE; k++) {
                float warp = 0.25f * power_of_two(-k);
                sum += noise_moved(&octaves[k], g.x + x, g.y + y, du * warp, dv * warp) *
                       amplitudes[k];
            }
            vstore(l->plane[PLANE_CONTINENT] + i, sum);
        }
}

// Finds the distance to the smooth coast of the top level, and sets the grain along that coast.
static void start_margins(const terrain *t, level *l) {
    grid g = l->grid;
    int tier = l->index - t->shrink;
    // A plate pushes one way, so only the coasts that face that way collide.
    octave push_east = octave_at(t, STREAM_MARGIN, -3, tier), push_south = push_east;
    push_south.u0 = ~push_south.u0;
    float quiet = threshold_for(t->p.ranges_coastal), any = min_f(t->p.ranges_coastal * 20, 1);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            const float *at = l->plane[PLANE_CONTINENT] + i;
            vf east = vload(at + 1) - vload(at - 1),
               south = vload(at + g.width) - vload(at - g.width);
            vf squared = east * east + south * south + 0.03f;
            vf margin = vload(at) * (2 * TOP_CELL_KM / 1000) / vsqrt(squared);
            vf facing = (noise_at(&push_east, g.x + x, g.y + y) * east +
                         noise_at(&push_south, g.x + x, g.y + y) * south) /
                        vsqrt(squared);
            vf active = vstep(facing, quiet - 0.4f, quiet + 0.4f);
            vstore(l->plane[PLANE_MARGIN] + i, vclamp(margin, -2.5f, 2.5f));
            vstore(l->plane[PLANE_ACTIVE] + i, active * vramp(squared, 0.07f, 0.2f) * any);
            vstore(l->plane[PLANE_GRAIN_COS] + i, (south * south - east * east) / squared);
            vstore(l->plane[PLANE_GRAIN_SIN] + i, -2.0f * east * south / squared);
        }
}

static void start_maps(const terrain *t, const spectrum *spectra, level *l) {
    int tier = l->index - t->shrink;
    for (int id = PLANE_FLOOR; id < PLANE_COUNT; id++) V(fill_plane)(l->plane[id], l->grid, 0);
    V(fill_plane)(l->plane[PLANE_HILLS], l->grid, -threshold_for(t->p.hills_share));
    V(fill_plane)(l->plane[PLANE_PLATEAU], l->grid, -threshold_for(t->p.plateaus_share));
    start_continents(t, &spectra[CONTINENT], l);
    start_margins(t, l);
    for (const spectrum *s = &spectra[VARIETY]; s < spectra + SPECTRUM_COUNT; s++)
        for (int k = -1; k <= 0; k++) {
            octave o = octave_at(t, s->stream, k, tier);
            V(add_octave)(l->plane[s->plane], l->grid, &o, amplitude_of(s, k));
        }
    V(start_weather)(t, l);
}

// Coasts are straight along a plate boundary, and elsewhere rough in some regions and not others.
static void roughen_coasts(const terrain *t, const spectrum *s, level *l) {
    grid g = l->grid;
    int tier = l->index - t->shrink;
    octave o = octave_at(t, s->stream, tier, tier);
    float amplitude = amplitude_of(s, tier) * (tier > 1 ? t->p.coast_roughness : 1);
    float varied = tier > 2 ? 0.55f : 0.2f, straightened = tier > 3   ? -0.3f
                                                           : tier > 2 ? 0.2f
                                                                      : 0.7f;
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf on_boundary =
                vload(l->plane[PLANE_ACTIVE] + i) * vbump(vload(l->plane[PLANE_MARGIN] + i) * 0.8f);
            vf rough = (1.0f + varied * vclamp(vload(l->plane[PLANE_VARIETY] + i), -1.4f, 1.6f)) *
                       (1.0f - straightened * on_boundary);
            float *at = l->plane[PLANE_CONTINENT] + i;
            vstore(at, vload(at) + noise_at(&o, g.x + x, g.y + y) * rough * amplitude);
        }
}

static bool is_noise(int id) {
    return id == PLANE_CONTINENT || (id >= PLANE_HILLS && id <= PLANE_RIDGES);
}

static void refine_maps(trn_generator *generator, const spectrum *spectra, level *parent,
                        level *l) {
    const terrain *t = &generator->terrain;
    int tier = l->index - t->shrink;
    V(shape_mouths)
    (generator, parent,
     deviation(&spectra[CONTINENT], tier) / deviation(&spectra[CONTINENT], FIRST_OCTAVE));
    for (int id = PLANE_CONTINENT; id < PLANE_COUNT; id++)
        if (tier <= LAST_BELT_TIER && id >= PLANE_CORE && id <= PLANE_ARC)
            V(fill_plane)(l->plane[id], l->grid, 0);
        else
            (is_noise(id) ? V(upsample_sharp) : V(upsample_smooth))(parent->plane[id], parent->grid,
                                                                    l->plane[id], l->grid);
    V(upsample_smooth)(parent->plane[PLANE_ROCK], parent->grid, l->plane[PLANE_ROCK], l->grid);
    roughen_coasts(t, &spectra[CONTINENT], l);
    for (const spectrum *s = &spectra[VARIETY]; s < spectra + SPECTRUM_COUNT; s++) {
        octave o = octave_at(t, s->stream, tier, tier);
        if (tier <= s->last_tier)
            V(add_octave)(l->plane[s->plane], l->grid, &o, amplitude_of(s, tier));
    }
    V(refine_weather)(generator, parent, l);
}

// Wherever the floor slopes, streams cut into it; it would otherwise show as a smooth ramp.
static void steepen_ramps(trn_generator *generator, const level *parent, level *l) {
    float steepness_per_slope_m = 7 * sqrt_f(widest_valley_m(&generator->terrain));
    size_t mark = generator->memory.used;
    float *coarse = arena_plane(&generator->memory, parent->grid),
          *fine = arena_plane(&generator->memory, l->grid);
    float gain = steepness_per_slope_m / level_cell_m(parent->index);
    for (int i = 0; i < grid_cells(parent->grid); i += LANES)
        vstore(fine + i,
               vload(parent->plane[PLANE_FLOOR] + i) + vload(parent->plane[PLANE_RISE] + i));
    for (int i = 0; i < grid_cells(parent->grid); i += LANES)
        vstore(coarse + i, vat_most(tilt_at(fine + i, parent->grid.width) * gain, 200));
    V(upsample_smooth)(coarse, parent->grid, fine, l->grid);
    for (int i = 0; i < grid_cells(l->grid); i += LANES) {
        vf steep = vload(l->plane[PLANE_STEEP] + i), ramp = vload(fine + i);
        vstore(l->plane[PLANE_STEEP] + i, vsqrt(steep * steep + ramp * ramp));
    }
    generator->memory.used = mark;
}

void V(add_fine_octave)(const terrain *t, int index, grid g, const float *steep, float *sea,
                        float *rock) {
    float cell_m = level_cell_m(index);
    octave o = octave_of(terrain_salt(t, STREAM_ROCK, index), 2.4f);
    // The rock varies at every scale under about 30 km, and most over a few km.
    float rock_share = cell_m > 20000 ? 0.15f : cell_m > 300 ? 0.36f : 0.28f;
    float scale = sqrt_f(min_f(cell_m, 16000) / 1000);
    float coast_m = 8 * t->p.coast_roughness * scale * sqrt_f(scale) *
                    min_f(scale * sqrt_f(scale) + 0.1f, 1),
          abyss = 0.0022f * scale;
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf noise = noise_at(&o, g.x + x, g.y + y), depth = vload(sea + i);
            vf rough_m = coast_m * (0.04f + vramp(vload(steep + i), 3, 60)) +
                         abyss * vclamp(depth - 200.0f, 0, 4000);
            vstore(rock + i, vload(rock + i) + noise * rock_share);
            vstore(sea + i, depth + noise * rough_m);
        }
}

void V(make_maps)(trn_generator *generator, level *parent, level *l) {
    const terrain *t = &generator->terrain;
    int tier = l->index - t->shrink;
    if (l->index > t->last_map_level) {
        for (int id = PLANE_FLOOR; id < FINE_PLANE_COUNT; id++)
            V(upsample_smooth)(parent->plane[id], parent->grid, l->plane[id], l->grid);
    } else {
        // The last map level needs the other planes only while it is made.
        for (int id = level_plane_count(t, l->index); id < PLANE_COUNT; id++)
            l->plane[id] = arena_plane(&generator->memory, l->grid);
        spectrum spectra[SPECTRUM_COUNT];
        list_spectra(&t->p, spectra);
        if (tier > 0)
            refine_maps(generator, spectra, parent, l);
        else
            start_maps(t, spectra, l);
        // The top level's cells are too wide to tell one side of a range from the other.
        if (tier > 0 && tier <= LAST_BELT_TIER) V(stamp_belts)(generator, l);
        V(fold_ridges)
        (t, l->index, l->grid, l->plane[PLANE_GRAIN_COS], l->plane[PLANE_GRAIN_SIN],
         l->plane[PLANE_CONTINENT], NULL, l->plane[PLANE_RIDGES]);
        doubt finer = {0, 0, 0, 0};
        if (l->index < t->last_map_level) {
            const spectrum *c = &spectra[CONTINENT], *p = &spectra[PLATEAU];
            int next = max_i(tier, 0) + 1;
            finer = (doubt){deviation(c, next) / deviation(c, FIRST_OCTAVE),
                            deviation(p, next) / deviation(p, FIRST_OCTAVE),
                            V(ridges_to_come)(t, l->index), max_f(22 * power_of_two(-next) - 1, 0)};
        }
        V(compose_maps)(t, finer, l);
        if (tier > 0) steepen_ramps(generator, parent, l);
    }
    V(add_fine_octave)
    (t, l->index, l->grid, l->plane[PLANE_STEEP], l->plane[PLANE_SEA], l->plane[PLANE_ROCK]);
}
