// The old parts of a continent: a platform that rises inland, its hills, worn ranges and plateaus,
// and the dry depressions and ice caps on it.
#include "v2/maps/relief.h"

static const struct {
    float rise_km;             // half of the interior's height is reached this far inland
    float height, swell, tilt; // over continents.height_m; and its doublings for two noises
    float basin;               // the share of that which a foreland keeps
    float coast_swell_m;       // rises that move the coast
    float ashore_km[2];        // over which plateaus and hills reach their height
    float watershed_m, watershed_km;
    float highland, highland_km; // of a greater continent, over ranges.crest_m; and its rise inland
    float knolls;                // over the plains' steepness
    float steep_swell, steep_height_m, low_steep, high_steep, basin_steep,
        strata_steep; // and what changes that
} PLATFORM = {.rise_km = 420,
              .height = 0.72f,
              .swell = 0.42f,
              .basin = 0.45f,
              .coast_swell_m = 30,
              .ashore_km = {-20, 140},
              .watershed_m = 220,
              .watershed_km = 520,
              .highland = 1.9f,
              .highland_km = 3000,
              .knolls = 0.2f,
              .steep_swell = 0.4f,
              .steep_height_m = 300,
              .low_steep = 0.55f,
              .basin_steep = 0.35f,
              .strata_steep = 0.8f,
              .tilt = 0.65f,
              .high_steep = 2};

// All but the heights are in deviations of the folds.
static const struct {
    float bare, per_hilliness, most_bare; // how far the rock stands out of the fill
    float buried, highland_bare;          // what a foreland and a highland add to that
    float knolls, folds;                  // their shares in the rock
    float vigor;                          // doublings of the relief, for a deviation of noise
    float broad_vigor, local_vigor;       // the shares of two noises in that
    float basins;                         // of the second, in how far the rock stands out
    float height, dome;                   // over the steepness: of the rock, and of all hilly land
    float doming[2];                      // of the hilliness, over which that rises
    float steep, steep_rise;              // at the foot of bare rock, and further up
    float shore, strata;                  // the share of the relief that is left there
} HILLS = {.bare = -0.7f,
           .per_hilliness = 1.6f,
           .most_bare = 0.85f,
           .buried = -2.5f,
           .highland_bare = 2,
           .knolls = 0.45f,
           .folds = 0.85f,
           .vigor = 0.5f,
           .height = 4.2f,
           .dome = 1.1f,
           .steep = 0.5f,
           .steep_rise = 0.42f,
           .shore = 0.3f,
           .strata = 0.4f,
           .broad_vigor = 0.8f,
           .local_vigor = 0.65f,
           .basins = 0.45f,
           .doming = {-1, 2}};

// One flank is a fault scarp, and the other a long back slope.
static const struct {
    float half_width, width_swell; // over ranges.width_km
    float scarp[2], back[2];       // in those half widths
    float height, height_swell;    // over ranges.crest_m
    float fill, relief, steep;     // over that height; the last two for each deviation
    float bare;
} WORN = {.half_width = 0.7f,
          .width_swell = 0.4f,
          .scarp = {-0.5f, -0.25f},
          .back = {1.2f, -0.3f},
          .height = 0.23f,
          .height_swell = 0.4f,
          .fill = 0.45f,
          .relief = 0.48f,
          .steep = 0.11f,
          .bare = 0.9f};

// In deviations of their noise.
static const struct {
    float scarp, per_cell_km; // the width of a scarp
    float second;             // from one scarp to the next
    float steps[2], ramp;     // their heights, and that of the slope under them, over all
    float slope[2], strata[2];
    float buried, fray;
} TABLES = {.scarp = 0.02f,
            .per_cell_km = 1.3e-3f,
            .second = 0.55f,
            .steps = {0.55f, 0.42f},
            .ramp = 0.4f,
            .slope = {-0.7f, 1.2f},
            .strata = {-0.35f, -0.1f},
            .buried = 2,
            .fray = 0.05f};

// Where a continent has rifted from another, its edge is often tilted up into a great escarpment.
static const struct {
    float raised[2];                // of the noise
    float at_km, stray_km, fray_km; // inland
    float scarp_km, back_km;        // the widths of its two slopes
    float height, steep;            // over plateaus.height_m
} ESCARPMENT = {.raised = {0.3f, 1.4f},
                .at_km = 150,
                .stray_km = 36,
                .fray_km = 16,
                .scarp_km = 20,
                .back_km = 800,
                .height = 0.8f,
                .steep = 0.2f};

INLINE void add_hills(const scene *s, const place *at, vf calm, vf ashore, land *l) {
    const recipe_values *p = s->p;
    const vf *plate = at->plate, *noise = at->noise;
    vf across = plate[PLATE_SUTURE_KM] / (p->ranges_width_km * WORN.half_width *
                                          vexp2(WORN.width_swell * plate[PLATE_TALL]));
    vf worn = plate[PLATE_WORN] * calm * vstep(across, WORN.scarp[0], WORN.scarp[1]) *
              vstep(across, WORN.back[0], WORN.back[1]);
    vf worn_m =
        worn * (p->ranges_crest_m * WORN.height) * vexp2(WORN.height_swell * noise[NOISE_SWELLS]);
    vf hilly = noise[NOISE_HILLINESS] - s->hills;
    vf bare = vsmooth_min(HILLS.bare + HILLS.per_hilliness * hilly +
                              HILLS.highland_bare * plate[PLATE_HIGHLAND],
                          vset(HILLS.most_bare), vset(1));
    bare = vmix(bare + HILLS.basins * noise[NOISE_COASTS], vset(WORN.bare), vsqrt(worn)) +
           HILLS.buried * (1.0f - calm);
    vf folds = folds_at(&s->grain, at, plate[PLATE_SUTURE_KM]) * (HILLS.folds * p->ridges_strength);
    outcrop rock = outcrop_of(&s->grain, bare + folds + HILLS.knolls * noise[NOISE_KNOLLS]);
    vf hills_m = p->hills_steepness *
                 vexp2(HILLS.vigor * vclamp(HILLS.broad_vigor * plate[PLATE_WIDE] +
                                                HILLS.local_vigor * noise[NOISE_COASTS],
                                            -USUAL_NOISE, USUAL_NOISE)) *
                 vmix(vset(1), vset(HILLS.strata), l->strata) * (1.0f - worn);
    l->height_m += vmix(vset(HILLS.shore), vset(1), ashore) *
                   (hills_m * (HILLS.height * rock.height +
                               HILLS.dome * calm * vstep(hilly, HILLS.doming[0], HILLS.doming[1])) +
                    worn_m * (WORN.fill + WORN.relief * rock.height));
    l->steep_m += (hills_m + WORN.steep * worn_m) *
                  (HILLS.steep * rock.share + HILLS.steep_rise * rock.height);
    l->uplift = worn_m * (1 / max_f(p->ranges_crest_m, 1));
}

INLINE void add_plateaus(const scene *s, const place *at, vf calm, vf ashore, land *l) {
    const vf *noise = at->noise;
    float cell_km = s->canvas->cell_km, scarp = max_f(TABLES.scarp, cell_km * TABLES.per_cell_km);
    vf table = noise[NOISE_TABLES] + TABLES.fray * noise[NOISE_KNOLLS] - s->plateaus -
               TABLES.buried * (1.0f - calm);
    vf steps = TABLES.steps[0] * vstep(table, -scarp, scarp) +
               TABLES.steps[1] * vstep(table - TABLES.second, -scarp, scarp) +
               TABLES.ramp * vramp(table, TABLES.slope[0], TABLES.slope[1]);
    l->height_m += s->p->plateaus_height_m * steps * ashore;
    l->strata = vstep(table, TABLES.strata[0], TABLES.strata[1]);
}

INLINE void add_escarpment(const scene *s, const place *at, vf calm, land *l) {
    const vf *noise = at->noise;
    float scarp_km = max_f(ESCARPMENT.scarp_km, s->canvas->cell_km);
    vf past_km = at->margin_km - ESCARPMENT.at_km + ESCARPMENT.stray_km * noise[NOISE_COASTS] +
                 ESCARPMENT.fray_km * noise[NOISE_KNOLLS];
    vf height_m = s->p->plateaus_height_m * ESCARPMENT.height * calm *
                  vstep(at->plate[PLATE_TALL], ESCARPMENT.raised[0], ESCARPMENT.raised[1]);
    vf back = vramp(past_km, ESCARPMENT.back_km, 0);
    l->height_m += height_m * vstep(past_km, -scarp_km, scarp_km) * back * back;
    l->steep_m += height_m * ESCARPMENT.steep * vbump(past_km * (0.5f / scarp_km)) *
                  (ESCARPMENT.scarp_km / scarp_km);
}

land V2(shape_lowland)(const scene *s, const place *at, vf calm) {
    const recipe_values *p = s->p;
    const vf *noise = at->noise;
    vf inland_km = vat_least(at->inland_km, 0), inward = inland_km / (inland_km + PLATFORM.rise_km);
    vf ashore = vstep(at->inland_km, PLATFORM.ashore_km[0], PLATFORM.ashore_km[1]);
    land l = {.height_m = p->continents_height_m * PLATFORM.height * inward *
                          vmix(vset(PLATFORM.basin), vset(1), calm) *
                          vexp2(PLATFORM.swell * noise[NOISE_SWELLS] +
                                PLATFORM.tilt * at->plate[PLATE_TALL])};
    l.height_m += PLATFORM.watershed_m * ashore *
                      vbump(at->plate[PLATE_BORDER_KM] * (1 / PLATFORM.watershed_km)) +
                  p->ranges_crest_m * PLATFORM.highland * at->plate[PLATE_HIGHLAND] *
                      vramp(at->plate[PLATE_CRATON_KM], 0, PLATFORM.highland_km);
    add_plateaus(s, at, calm, ashore, &l);
    // The higher a plain stands, the deeper its valleys.
    vf raised = l.height_m / (l.height_m + PLATFORM.steep_height_m);
    l.steep_m = p->plains_steepness *
                vmix(vset(PLATFORM.low_steep), vset(PLATFORM.high_steep), raised) *
                vmix(vset(PLATFORM.basin_steep), vset(1), calm) *
                (1.0f + PLATFORM.strata_steep * l.strata) *
                vexp2(PLATFORM.steep_swell * noise[NOISE_HILLINESS]);
    l.height_m += PLATFORM.knolls * l.steep_m * noise[NOISE_KNOLLS];
    if (!s->keeps_coast)
        l.height_m +=
            noise[NOISE_SWELLS] * (PLATFORM.coast_swell_m * p->coast_roughness) * (1.0f - inward);
    add_escarpment(s, at, calm, &l);
    add_hills(s, at, calm, ashore, &l);
    return l;
}

static const struct {
    float south[2], north[2]; // in latitude
    float inland_km[2], highest_m[2], rim, steep;
} DEPRESSIONS = {.south = {0.17f, 0.22f},
                 .north = {0.38f, 0.33f},
                 .inland_km = {350, 700},
                 .highest_m = {1200, 600},
                 .rim = 0.7f,
                 .steep = 0.2f};

// Only the subtropics are dry enough to keep one from filling.
void V2(sink_depressions)(const scene *s, const place *at, land *l) {
    vf sunk = vstep(-at->noise[NOISE_VARIETY] - s->depressions, -DEPRESSIONS.rim, DEPRESSIONS.rim) *
              vstep(at->latitude, DEPRESSIONS.south[0], DEPRESSIONS.south[1]) *
              vstep(at->latitude, DEPRESSIONS.north[0], DEPRESSIONS.north[1]) *
              vstep(at->inland_km, DEPRESSIONS.inland_km[0], DEPRESSIONS.inland_km[1]) *
              vramp(l->height_m, DEPRESSIONS.highest_m[0], DEPRESSIONS.highest_m[1]);
    l->height_m = vmix(l->height_m, vset(-s->p->depressions_depth_m), sunk);
    l->steep_m *= vmix(vset(1), vset(DEPRESSIONS.steep), sunk);
}

static const struct {
    float warmth_c[2]; // at its edge and its middle
    float dome_km, stray_km;
    float foot; // of its height: below this the dome is no steeper
    float burying_m, steep_m;
} ICE_CAP = {.warmth_c = {-13, -21},
             .dome_km = 900,
             .stray_km = 50,
             .foot = 0.1f,
             .burying_m = 150,
             .steep_m = 0.5f};

// A dome that is steepest at its edge buries all but the highest ranges.
void V2(add_ice_cap)(const scene *s, const place *at, land *l) {
    vf depth =
        vramp(at->warmth_c, ICE_CAP.warmth_c[0], ICE_CAP.warmth_c[1]) *
        vramp(at->inland_km + ICE_CAP.stray_km * at->noise[NOISE_SWELLS], 0, ICE_CAP.dome_km);
    vf dome_m = s->p->ice_cap_m *
                (vsqrt(depth * (2.0f - depth) + ICE_CAP.foot * ICE_CAP.foot) - ICE_CAP.foot);
    vf buried = vramp(dome_m - vat_least(l->height_m, 0), 0, ICE_CAP.burying_m);
    l->height_m =
        vselect(vabove(depth * s->p->ice_cap_m, 0), vmax(l->height_m, dome_m), l->height_m);
    l->steep_m = vmix(l->steep_m, vset(ICE_CAP.steep_m), buried);
}
