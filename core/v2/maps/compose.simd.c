// Makes the map's fields from the crust and the belts. A continent is a platform that rises from
// the edge of its shelf, and its coast is wherever the platform and its hills pass sea level.
#include "v2/maps/belts.h"
#include "v2/world/latitude.h"

typedef enum noise_id { COASTS, SWELLS, KNOLLS, HILLINESS, TABLES, VARIETY, NOISE_COUNT } noise_id;

static const struct {
    int first_tier, last_tier;
    float gain;
} NOISES[NOISE_COUNT] = {
    [COASTS] = {0, 5, 0.6f},     [SWELLS] = {-1, 4, 0.52f}, [KNOLLS] = {2, 5, 0.6f},
    [HILLINESS] = {-2, 5, 0.7f}, [TABLES] = {-2, 4, 0.54f}, [VARIETY] = {-1, 4, 0.62f},
};

// One vector of cells.
typedef struct place {
    vf noise[NOISE_COUNT]; // each of deviation 1
    vf margin_km;          // inland from the smooth line that the shelf follows
    vf inland_km, warmth_c;
    float latitude;
} place;

// The share of the noise's deviation that each setting is measured against.
typedef struct thresholds {
    float hills, plateaus, depressions;
} thresholds;

typedef struct land {
    vf height_m, steep_m, strata, ponding;
} land;

static const struct {
    float rise_km;                   // half of the interior's height is reached this far inland
    float bays_km, coast_swell_m;    // how far the coast strays, and the rises that move it further
    float hill_height, knoll_height; // over their steepness
    float scarp, second_scarp;       // in deviations: its width, and the distance to the next
    float shoulder, shoulder_steep;  // of a rift, over its depth
    float watershed_m, watershed_km;
    float steep_per_height; // of a range
    float most_steep_m;
} LAND = {.rise_km = 420,
          .bays_km = 55,
          .coast_swell_m = 35,
          .hill_height = 4.2f,
          .knoll_height = 0.8f,
          .scarp = 0.05f,
          .second_scarp = 0.55f,
          .shoulder = 1.05f,
          .shoulder_steep = 0.12f,
          .watershed_m = 320,
          .watershed_km = 420,
          .steep_per_height = 0.2f,
          .most_steep_m = 1000};

INLINE land shape_lowland(const belts *s, const thresholds *t, const place *at, int i) {
    const recipe_values *p = &s->world->p;
    vf inland_km = vat_least(at->inland_km, 0), inward = inland_km / (inland_km + LAND.rise_km);
    vf calm = 1.0f - vload(s->foreland + i);
    vf hilly = vstep(at->noise[HILLINESS] - t->hills, 0, 1.2f) * calm;
    vf table = at->noise[TABLES] - t->plateaus - 2.0f * (1.0f - calm);
    float scarp = max_f(LAND.scarp, s->cell_km * 1e-3f);
    vf steps = 0.62f * vstep(table, -scarp, scarp) + 0.3f * vramp(table, -0.9f, 1.2f) +
               0.42f * vstep(table - LAND.second_scarp, -scarp, scarp);
    vf strata = vstep(table, -0.35f, -0.1f), ashore = vstep(at->inland_km, -20, 140);
    vf hills_m = p->hills_steepness * hilly * (1.0f - 0.75f * strata) *
                 vexp2(0.55f * at->noise[KNOLLS] * hilly);
    vf height_m =
        p->continents_height_m * inward * (0.35f + 0.65f * calm) *
            (1.25f * vexp2(0.6f * at->noise[SWELLS])) +
        hills_m *
            (LAND.hill_height * (0.2f + 0.8f * ashore) + LAND.knoll_height * at->noise[KNOLLS]) +
        p->plains_steepness * LAND.knoll_height * at->noise[KNOLLS] * calm +
        p->plateaus_height_m * steps * ashore +
        LAND.watershed_m * ashore * vbump(vload(s->border_km + i) * (1 / LAND.watershed_km));
    if (!s->keeps_coast)
        height_m += at->noise[SWELLS] * (LAND.coast_swell_m * p->coast_roughness) * (1.0f - inward);
    vf plains_m = p->plains_steepness * (0.3f + 0.7f * calm) * vexp2(0.5f * at->noise[HILLINESS]);
    return (land){height_m, plains_m * (1.0f + 0.8f * strata) + hills_m, strata, vset(0)};
}

INLINE land add_belts(const belts *s, const place *at, int i, land l) {
    const recipe_values *p = &s->world->p;
    vf range_m = vsqrt(vload(s->range_m2 + i)), rugged_m = vload(s->rugged_m + i);
    vf rift = vload(s->rift + i), shoulder = vload(s->shoulder + i),
       floor = vstep(rift, 0.1f, 0.45f);
    vf rim_m = p->rifts_depth_m * LAND.shoulder * shoulder *
               (1.0f + 0.16f * at->noise[KNOLLS] * (1.0f - floor));
    // A range's height hides the hills under it.
    l.height_m = l.height_m * (1.0f - 0.5f * vramp(range_m, 0, 2000)) + range_m +
                 vload(s->fold_m + i) + 0.075f * rugged_m * at->noise[KNOLLS] +
                 rim_m * (1.0f - 0.45f * floor) - p->rifts_depth_m * rift;
    vf steep_m = rugged_m * (LAND.steep_per_height * p->ranges_ruggedness) +
                 rim_m * shoulder * LAND.shoulder_steep;
    l.steep_m = vmix(vsqrt(l.steep_m * l.steep_m + steep_m * steep_m), vset(p->plains_steepness),
                     0.95f * floor);
    l.strata *= vramp(rugged_m, 700, 200);
    l.ponding = floor;
    return l;
}

static const struct {
    float latitudes[4], inland_km, highest_m, rim;
} DEPRESSIONS = {
    .latitudes = {0.17f, 0.22f, 0.33f, 0.38f}, .inland_km = 700, .highest_m = 600, .rim = 0.7f};

// Only the subtropics are dry enough to keep one from filling.
INLINE land sink_depressions(const belts *s, const thresholds *t, const place *at, land l) {
    const float *band = DEPRESSIONS.latitudes;
    vf sunk = vstep(-at->noise[VARIETY] - t->depressions, -DEPRESSIONS.rim, DEPRESSIONS.rim) *
              (step_f(at->latitude, band[0], band[1]) * step_f(at->latitude, band[3], band[2])) *
              vstep(at->inland_km, 0.5f * DEPRESSIONS.inland_km, DEPRESSIONS.inland_km) *
              vramp(l.height_m, 2 * DEPRESSIONS.highest_m, DEPRESSIONS.highest_m);
    l.height_m = vmix(l.height_m, vset(-s->world->p.depressions_depth_m), sunk);
    l.steep_m *= 1.0f - 0.8f * sunk;
    return l;
}

static const struct {
    float edge_c, middle_c, dome_km, steep_m;
} ICE_CAP = {.edge_c = -13, .middle_c = -21, .dome_km = 900, .steep_m = 0.5f};

// A dome that is steepest at its edge buries all but the highest ranges.
INLINE land add_ice_cap(const recipe_values *p, const place *at, land l) {
    vf depth = vramp(at->warmth_c, ICE_CAP.edge_c, ICE_CAP.middle_c) *
               vramp(at->inland_km + 50.0f * at->noise[SWELLS], 0, ICE_CAP.dome_km);
    vf dome_m = p->ice_cap_m * (vsqrt(depth * (2.0f - depth) + 0.01f) - 0.1f);
    vf buried = vramp(dome_m - vat_least(l.height_m, 0), 0, 150);
    l.height_m = vselect(vabove(dome_m, 0.1f), vmax(l.height_m, dome_m), l.height_m);
    l.steep_m = vmix(l.steep_m, vset(ICE_CAP.steep_m), buried);
    return l;
}

static const struct {
    float shelf_km, shelf_m, active_shelf;    // its width, the depth of its edge, and by a trench
    float slope_km, rise_km, rise;            // the continental slope, and the apron at its foot
    float abyss, ridge, trench, swell, hills; // as shares of sea.depth_m
    float arc_m, arc_steep_m;                 // the crest of an island arc
    float floor_steep;
} SEA = {.shelf_km = 130,
         .shelf_m = 130,
         .active_shelf = 0.2f,
         .slope_km = 125,
         .rise_km = 600,
         .rise = 0.42f,
         .abyss = 1.1f,
         .ridge = 0.66f,
         .trench = 0.8f,
         .swell = 0.035f,
         .hills = 0.011f,
         .arc_m = 150,
         .arc_steep_m = 170,
         .floor_steep = 0.002f};

INLINE land shape_sea_floor(const belts *s, const place *at, vf offshore_km, int i) {
    const recipe_values *p = &s->world->p;
    vf ridge = vload(s->ridge + i) * p->sea_ridges, apron = vramp(offshore_km, SEA.rise_km, 0);
    vf rough = (0.25f + 1.6f * ridge + 0.6f * vramp(at->noise[HILLINESS], 0, 2)) * (1.0f - apron);
    vf depth = (SEA.abyss - SEA.ridge * ridge) * (1.0f - SEA.rise * apron * apron) -
               SEA.swell * at->noise[SWELLS] - SEA.hills * rough * at->noise[KNOLLS];
    vf arc = vload(s->arc + i);
    vf crest_m = (SEA.arc_m + 1.6f * SEA.arc_steep_m * at->noise[KNOLLS]) * p->world_relief;
    return (land){vmix(-p->sea_depth_m * depth, crest_m, vsmooth_min(arc, vset(1.06f), vset(0.1f))),
                  p->sea_depth_m * SEA.floor_steep * rough +
                      SEA.arc_steep_m * p->world_relief * vstep(arc, 0.5f, 0.95f),
                  vset(0), vset(0)};
}

static const struct {
    float least_m, fjord_c[2], fjord_steep_m[2], fjord_km[2];
} DROWNING = {.least_m = 2, .fjord_c = {8, 2}, .fjord_steep_m = {70, 220}, .fjord_km = {260, 120}};

INLINE vf drowning_m(const recipe_values *p, const place *at, vf steep_m, vf active) {
    vf fjords = vramp(at->warmth_c, DROWNING.fjord_c[0], DROWNING.fjord_c[1]) *
                vmax(vramp(steep_m, DROWNING.fjord_steep_m[0], DROWNING.fjord_steep_m[1]),
                     vramp(active, 0.3f, 0.7f)) *
                vramp(at->inland_km, DROWNING.fjord_km[0], DROWNING.fjord_km[1]);
    vf rias_m = vat_most(steep_m, p->coast_drowning_m) * vstep(at->noise[VARIETY], -0.2f, 0.8f);
    return DROWNING.least_m + vmax(rias_m, p->coast_fjords_m * fjords);
}

static const float WARMTH_NOISE_C = 1.3f, HIGHEST_KNEE_M = 5200, HIGHEST_ROOM_M = 1800;

INLINE void compose(const belts *s, const thresholds *t, const place *at, const map *m, int i) {
    const recipe_values *p = &s->world->p;
    vf shelf_km = 4.0f + SEA.shelf_km * p->sea_shelf * vexp2(0.8f * at->noise[VARIETY]) *
                             (1.0f - (1 - SEA.active_shelf) * vload(s->active + i));
    vf offshore_km = -at->margin_km - shelf_km;
    vf slope = vramp(offshore_km + 3.0f * at->noise[KNOLLS], 0, max_f(SEA.slope_km, s->cell_km));
    vf oceanic = vease(slope * (1.6f - 0.6f * slope));
    land l = {0}, floor = {0};
    if (vany(vbelow(oceanic, 1))) {
        l = add_belts(s, at, i, shape_lowland(s, t, at, i));
        float shelf_m = min_f(SEA.shelf_m, 0.2f * p->sea_depth_m);
        // Relief is worn off the shelf.
        vf seaward = vmax(vclamp(-at->inland_km / shelf_km, 0, 1), vramp(offshore_km, -20, 10)),
           kept = 1.0f - 0.85f * vease(seaward);
        l.height_m = l.height_m * kept * p->world_relief - shelf_m * seaward;
        l.steep_m *= kept * sqrt_f(p->world_relief);
        l = add_ice_cap(p, at, sink_depressions(s, t, at, l));
    }
    if (vany(vabove(oceanic, 0))) floor = shape_sea_floor(s, at, offshore_km, i);
    vm is_land = vbelow(oceanic, 1), is_sea = vabove(oceanic, 0);
    vf continental = 1.0f - oceanic;
#define BLEND(member)                                                                              \
    (vselect(is_land, l.member * continental, vset(0)) +                                           \
     vselect(is_sea, floor.member * oceanic, vset(0)))
    vf trench = vload(s->trench + i) * vramp(at->inland_km, 0, -SEA.slope_km);
    vf height_m = BLEND(height_m) - trench * (SEA.trench * p->sea_trenches * p->sea_depth_m);
    vf steep_m = vclamp(BLEND(steep_m), ICE_CAP.steep_m, LAND.most_steep_m);
    vstore(m->field[FIELD_STRATA] + i, BLEND(strata));
    vstore(m->field[FIELD_PONDING] + i, BLEND(ponding));
#undef BLEND
    vf excess_m = vat_least(height_m - HIGHEST_KNEE_M, 0);
    height_m += HIGHEST_ROOM_M * vsquash(excess_m * (1 / HIGHEST_ROOM_M)) - excess_m;
    vstore(m->field[FIELD_HEIGHT] + i, vat_least(height_m, -0.98f * TRN_MAX_HEIGHT_M));
    vstore(m->field[FIELD_STEEP] + i, steep_m);
    vf rising = vsqrt(vload(s->range_m2 + i)) * (1 / max_f(p->ranges_crest_m, 1)) * continental +
                (0.5f * vload(s->arc + i) + 0.3f * vload(s->ridge + i)) * oceanic;
    vstore(m->field[FIELD_UPLIFT] + i,
           vclamp(rising - trench - vload(s->rift + i) * continental, -1, 1));
    vstore(m->field[FIELD_VOLCANIC] + i, vload(s->volcanic + i));
    vstore(m->field[FIELD_LAVA] + i, vset(0));
    vstore(m->field[FIELD_VARIETY] + i, at->noise[VARIETY]);
    vstore(m->field[FIELD_WARMTH] + i, at->warmth_c);
    vstore(m->field[FIELD_DROWNED] + i, drowning_m(p, at, steep_m, vload(s->active + i)));
}

void V2(compose_map)(const belts *s, arena *memory, const map *m) {
    const world *w = s->world;
    const float *noise[NOISE_COUNT];
    float scale[NOISE_COUNT];
    for (int k = 0; k < NOISE_COUNT; k++) {
        fractal f = {salt_of(w, RANDOM_RELIEF, k), NOISES[k].first_tier,
                     min_i(NOISES[k].last_tier, s->finest_tier), NOISES[k].gain};
        noise[k] = fractal_plane(memory, f, s->tier, m->cells);
        // Resampling takes about a sixth off each octave.
        scale[k] = 1.2f * sqrt_f(1 - f.gain * f.gain);
    }
    const thresholds t = {threshold_for(w->p.hills_share), threshold_for(w->p.plateaus_share),
                          threshold_for(w->p.depressions_share)};
    float bays_km = s->keeps_coast ? 0 : LAND.bays_km * w->p.coast_roughness;
    for (int y = 0, i = 0; y < m->grid.height; y++) {
        band b = band_of(w, m->zoom, m->grid.y + y);
        float warmth_c = warmth_in(w, b);
        for (int x = 0; x < m->grid.width; x += LANES, i += LANES) {
            place at = {.margin_km = vload(s->inland_km + i), .latitude = b.latitude};
            for (int k = 0; k < NOISE_COUNT; k++) at.noise[k] = vload(noise[k] + i) * scale[k];
            at.inland_km =
                at.margin_km + at.noise[COASTS] * bays_km * (1.0f - 0.7f * vload(s->active + i));
            at.warmth_c = warmth_c + WARMTH_NOISE_C * at.noise[TABLES];
            compose(s, &t, &at, m, i);
        }
    }
}
