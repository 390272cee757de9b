// Where the continents lie: noise, which falls towards the ridges between realms. In a shrunken
// world its octaves go on up to zoom 0, so that small continents gather in greater ones.
#include "v2/maps/guide.h"
#include "v2/maps/plates.h"
#include "v2/world/latitude.h"

enum { BROAD_OCTAVES = 3, CAPE_OCTAVES = 3 };
enum { LEVELLED_TIER = -5 }; // octaves this coarse have a mean of 0 over the first planet

static const struct {
    float tier_0_size_km; // of continents whose strongest octave is that of tier 0
    // From the octave above that one, which makes a few continents and oceans vast.
    float weights[BROAD_OCTAVES + 2], gain;
    float ridging[BROAD_OCTAVES]; // crests in an octave draw the land out into capes and isthmuses
    spectrum breaking;
    float broken[2], capes[2];     // where that noise is high, the capes are many times deeper
    float slope;                   // the usual one, in deviations over a continent's size
    float fading[2];               // tiers past an octave's own, over which it comes into view
    float ridge_depth, ridge_mean; // the fall towards a ridge, in deviations
    float closing[2];              // of the vast octaves: there the ridges close

    float spread;              // the deviation of all that together
    float moat_km, moat_depth; // the fall towards a guide
    float farthest_km;
} CRUST = {.tier_0_size_km = 470,
           .weights = {0.85f, 1, 0.56f, 0.22f, 0.1f},
           .gain = 0.55f,
           .slope = 4.6f,
           .fading = {-0.5f, 2},
           .ridge_depth = 1.7f,
           .ridge_mean = 0.22f,
           .closing = {0.1f, 0.9f},

           .spread = 1.06f,
           .moat_km = 3000,
           .moat_depth = 6,
           .farthest_km = 10000,
           .ridging = {0, 0.3f, 0.4f},
           .breaking = {-4, -3, 0.5f},
           .broken = {-0.2f, 1.1f},
           .capes = {0.8f, 2.6f}};

static const struct {
    int first_zoom;
    float gain, finest; // the second is the deviation of the octave next to the continents' own
    float least_broad;  // and that of their own first

    float home_cells[2]; // from the first planet's middle, where each octave sets in
    float sinking;       // of each, over the sea level: it keeps the share of land
    float most;          // how far they move the crust, in deviations
} GREATER = {.first_zoom = -4,
             .gain = 0.61f,
             .finest = 1.1f,

             .home_cells = {1, 3.6f},
             .sinking = 0.36f,
             .most = 7,
             .least_broad = 0.95f};

// The weight of each broad octave, and then of the capes' first. A size between two tiers takes
// some of each.
typedef struct crust_scale {
    int first_tier;
    float weight[BROAD_OCTAVES + 1];
} crust_scale;

static crust_scale scale_crust(const world *w) {
    float octaves = vfirst(vlog2(vset(w->p.continents_size_km / CRUST.tier_0_size_km)));
    crust_scale s = {.first_tier = -floor_i(octaves) - 2};
    float coarser = octaves - (float)floor_i(octaves), variance = 0;
    for (int k = 0; k <= BROAD_OCTAVES; k++) {
        s.weight[k] = mix_f(k ? CRUST.weights[k - 1] : 0, CRUST.weights[k], coarser);
        variance += s.weight[k] * s.weight[k];
    }
    for (int k = 0; k <= BROAD_OCTAVES; k++) s.weight[k] /= sqrt_f(variance);
    // No size may be missing between the continents and the greater ones.
    if (s.first_tier + w->shrink > GREATER.first_zoom)
        s.weight[0] = max_f(s.weight[0], GREATER.least_broad);
    return s;
}

int V2(last_crust_tier)(const world *w) {
    return scale_crust(w).first_tier + BROAD_OCTAVES + CAPE_OCTAVES - 1;
}

static float clarity_of(const canvas *c, int octave_tier) {
    return ramp_f((float)(c->tier - octave_tier), CRUST.fading[0], CRUST.fading[1]);
}

static float mean_over_first_planet(const world *w, arena *memory, spectrum s, uint64_t salt) {
    int side = TRN_TILE_CELLS >> -LEVELLED_TIER;
    canvas home = canvas_of(w, LEVELLED_TIER, (span){0, 0, side, side});
    const float *plane = noise_plane(&home, memory, salt, s);
    float sum = 0;
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++) sum += plane[grid_index(home.grid, x, y)];
    return sum / (float)(side * side);
}

// High in a great continent, and low in a great ocean. Each octave leaves the first planet alone,
// so that it has the recipe's share of land, and lies near a coast at every zoom.
static float *draw_greater_continents(const canvas *c, arena *memory, int last_tier) {
    const world *w = c->world;
    float *plane = filled_plane(memory, c->grid, 0);
    if (min_i(zoom_of(c), last_tier + w->shrink) < GREATER.first_zoom) return plane;
    size_t mark = memory->used;
    canvas above = canvas_of(w, c->tier - 1, span_to_resample(c->cells));
    V(upsample_smooth)
    (draw_greater_continents(&above, memory, last_tier), above.grid, plane, c->grid);
    memory->used = mark;
    if (c->tier > last_tier) return plane;
    float amplitude = GREATER.finest,
          sunk = GREATER.sinking * threshold_for(w->p.continents_land_share);
    for (int tier = c->tier; tier < last_tier; tier++) amplitude /= GREATER.gain;
    octave o = octave_of(salt_of(w, RANDOM_CRUST, c->tier), FRACTAL_SPACING_CELLS);
    EACH_VECTOR_AT (c->grid, i, x, y) {
        vf away = vstep(cells_from_home(c, x, y), GREATER.home_cells[0], GREATER.home_cells[1]);
        vstore(plane + i,
               vload(plane + i) +
                   amplitude * away * (noise_at(&o, c->grid.x + x, c->grid.y + y) - sunk));
    }
    return plane;
}

static void add_broad_octave(const canvas *c, arena *memory, const crust_scale *s, int k,
                             float *sum) {
    size_t mark = memory->used;
    int tier = s->first_tier + k;
    spectrum alone = {tier, tier, 1};
    uint64_t salt = salt_of(c->world, RANDOM_CRUST, 0);
    const float *plane = noise_plane(c, memory, salt, alone);
    float weight = s->weight[k] * clarity_of(c, tier),
          mean = tier <= LEVELLED_TIER ? mean_over_first_planet(c->world, memory, alone, salt) : 0;
    EACH_VECTOR_OF (c->grid, i) {
        vf noise = vload(plane + i) - mean;
        vstore(sum + i,
               vload(sum + i) + weight * vmix(noise, ridged(noise), vset(CRUST.ridging[k])));
    }
    memory->used = mark;
}

// Ridges part the continents, except where the crust so far is high: there they close.
static void part_at_ridges(const canvas *c, const float *spreading_km, float *sum) {
    float depth = CRUST.ridge_depth * belt_clarity(c) * size_share(c->world);
    EACH_VECTOR_OF (c->grid, i) {
        vf near = vbump(vload(spreading_km + i) * (1.0f / BORDER_REACH_KM));
        vf open = vstep(vload(sum + i), CRUST.closing[1], CRUST.closing[0]);
        vstore(sum + i, vload(sum + i) - depth * (near * open - CRUST.ridge_mean));
    }
}

static void sink_to_sea_level(const canvas *c, float *sum) {
    const world *w = c->world;
    float sea_level = CRUST.spread * threshold_for(w->p.continents_land_share);
    float per_moat_m = power_of_two(w->shrink) / (M_PER_KM * CRUST.moat_km);
    EACH_VECTOR_AT (c->grid, i, x, y) {
        vf height = vload(sum + i) - sea_level;
        if (w->guide) {
            vf away_m = outside_zone_m(w->guide, zoom_of(c), c->grid.x + x, c->grid.y + y);
            height -= CRUST.moat_depth * vbump(vat_least(away_m, 0) * per_moat_m);
        }
        vstore(sum + i, height);
    }
}

crust V2(draw_crust)(const canvas *c, arena *memory) {
    const world *w = c->world;
    crust_scale s = scale_crust(w);
    spectrum capes = {s.first_tier + BROAD_OCTAVES, V2(last_crust_tier)(w), CRUST.gain};
    crust out = {.margin_km = arena_plane(memory, c->grid),
                 .capes_km = noise_plane(c, memory, salt_of(w, RANDOM_CRUST, 0), capes),
                 .border_km = filled_plane(memory, c->grid, BORDER_REACH_KM),
                 .spreading_km = filled_plane(memory, c->grid, BORDER_REACH_KM)};
    if (belt_clarity(c) > 0) V2(measure_borders)(c, memory, out.border_km, out.spreading_km);
    size_t mark = memory->used;
    float *sum = draw_greater_continents(c, memory, s.first_tier - 1);
    EACH_VECTOR_OF (c->grid, i)
        vstore(sum + i, GREATER.most * vsquash(vload(sum + i) * (1 / GREATER.most)));
    add_broad_octave(c, memory, &s, 0, sum);
    part_at_ridges(c, out.spreading_km, sum);
    for (int k = 1; k < BROAD_OCTAVES; k++) add_broad_octave(c, memory, &s, k, sum);
    sink_to_sea_level(c, sum);
    const float *breaking = noise_plane(c, memory, salt_of(w, RANDOM_CRUST, 1), CRUST.breaking);
    float usual_km = w->p.continents_size_km / CRUST.slope,
          cape_weight = s.weight[BROAD_OCTAVES] * clarity_of(c, capes.first_tier);
    for (int i = c->grid.width; i < grid_cells(c->grid) - c->grid.width; i += LANES) {
        vf scale_km = km_per_unit(c, sum + i, usual_km);
        vstore(out.margin_km + i,
               vclamp(vload(sum + i) * scale_km, -CRUST.farthest_km, CRUST.farthest_km));
        vf broken = size_share(w) * vstep(vload(breaking + i), CRUST.broken[0], CRUST.broken[1]);
        vstore(out.capes_km + i, vload(out.capes_km + i) * cape_weight * scale_km *
                                     vmix(vset(CRUST.capes[0]), vset(CRUST.capes[1]), broken));
    }
    memory->used = mark;
    return out;
}

// They wind along the zeros of a noise for each size of greater continent.
static const struct {
    int first_zoom, last_tier, every; // of those sizes
    int octaves;
    float gain, width;
    float breaks[2]; // of a second noise, between which a range rises
} HIGHLANDS = {.first_zoom = -4,
               .last_tier = -5,
               .every = 2,
               .octaves = 5,
               .gain = 0.55f,
               .width = 0.6f,
               .breaks = {-0.4f, 1.2f}};

float *V2(draw_highlands)(const canvas *c, arena *memory) {
    const world *w = c->world;
    float *sum = filled_plane(memory, c->grid, 0);
    size_t mark = memory->used;
    for (int tier = HIGHLANDS.first_zoom - w->shrink; tier <= HIGHLANDS.last_tier && tier < c->tier;
         tier += HIGHLANDS.every, memory->used = mark) {
        spectrum s = {tier, tier + HIGHLANDS.octaves - 1, HIGHLANDS.gain};
        const float *line = noise_plane(c, memory, salt_of(w, RANDOM_RELIEF, 2 * tier), s),
                    *breaks = noise_plane(c, memory, salt_of(w, RANDOM_RELIEF, 2 * tier + 1), s);
        float clarity = clarity_of(c, tier + 1);
        EACH_VECTOR_OF (c->grid, i) {
            vf range = vramp(vabs(vload(line + i)), HIGHLANDS.width, 0) *
                       vstep(vload(breaks + i), HIGHLANDS.breaks[0], HIGHLANDS.breaks[1]);
            vstore(sum + i, vmix(vload(sum + i), vset(1), range * clarity));
        }
    }
    return sum;
}
