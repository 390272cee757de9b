// The cross-sections of the plates' boundaries on land: young ranges, and rifts.
#include "v2/maps/relief.h"

folding V2(plan_folds)(const canvas *c, uint64_t salt, const fold_law *law) {
    const float shrinking = 0.44f, blending = 1.4f; // the second makes up for what folds_at loses
    folding f = {0};
    float next_km = law->coarsest_km, hidden = 0;
    for (int k = 0; k < FOLD_SIZES; k++) {
        float across_km = next_km, amplitude = law->amplitude[k], shown = resolved(c, across_km);
        next_km *= shrinking;
        hidden += amplitude * amplitude * (1 - shown * shown);
        if (shown == 0) continue;
        f.octaves[k] = octave_on(c, hash_with(salt, k), across_km * law->stretch);
        f.per_km[k] = (1 - 1 / law->stretch) / across_km;
        f.amplitude[k] = blending * amplitude * shown;
        f.sizes++;
    }
    f.hidden = sqrt_f(hidden);
    return f;
}

static const struct {
    float lobe_km, fray_km;      // how far its front strays, for two noises
    float width, width_swell;    // over ranges.width_km
    float weak_width, widest_km; // the share of that where it dies away
    float height, height_swell;  // over ranges.crest_m
    float doubling[2];           // of the noise: where the crust doubles, and makes a plateau
    float plateau_widths, plateau_height;
    float front_km, front_share, back; // the rise of its front; and of its back, over that
    float interior[2];                 // in fronts from either edge
    float foothills_km, foreland_km[2], hinterland_km;
    float hinterland;         // its height, over the range's
    float base, plateau_base; // the height of the fill, over the range's
    float bare, plateau_bare, hinterland_bare, foothills_bare, buried; // in deviations of the folds
    float relief, plateau_relief, hinterland_relief; // for each of those, over the range's height
    float steep, steep_rise; // over that height: at the foot of bare rock, and further up
    float fill_steep;
    float knolls;  // their share in the folds
    float bending; // how closely the folds follow the front as it strays
    float basins;  // in deviations of the folds: noise that groups the lesser ranges
} RANGE = {.lobe_km = 42,
           .fray_km = 8,
           .width = 1.15f,
           .width_swell = 0.4f,
           .weak_width = 0.4f,
           .widest_km = 1300,
           .height = 0.7f,
           .height_swell = 0.17f,
           .doubling = {0.1f, 1.4f},
           .plateau_widths = 2.4f,
           .plateau_height = 0.62f,
           .front_km = 85,
           .front_share = 0.4f,
           .back = 1.3f,
           .interior = {1.1f, 2.3f},
           .foothills_km = 110,
           .foreland_km = {-480, -220},
           .hinterland_km = 1300,
           .hinterland = 0.25f,
           .base = 0.52f,
           .plateau_base = 0.9f,
           .bare = 1.2f,
           .plateau_bare = -0.1f,
           .hinterland_bare = -0.15f,
           .foothills_bare = -0.5f,
           .buried = -3.5f,
           .relief = 0.33f,
           .hinterland_relief = 0.4f,
           .steep = 0.075f,
           .steep_rise = 0.06f,
           .fill_steep = 0.004f,
           .knolls = 0.33f,
           .plateau_relief = 0.17f,
           .bending = 0.45f,
           .basins = 0.65f};

// What sets one kind of range apart.
typedef struct range_site {
    vf inward_km; // from its foot
    vf strength, tall, wide;
    vf thickening; // what the crust there adds to RANGE.doubling's noise
} range_site;

INLINE void add_range(const scene *s, const place *at, range_site r, belts *sum) {
    const recipe_values *p = s->p;
    vf inward_km = r.inward_km + RANGE.lobe_km * at->noise[NOISE_SWELLS] +
                   RANGE.fray_km * at->noise[NOISE_COASTS];
    vf doubling = vstep(r.wide + r.thickening, RANGE.doubling[0], RANGE.doubling[1]);
    vf width_km = vat_most(
        p->ranges_width_km *
            (RANGE.width * vexp2(RANGE.width_swell * r.wide) + RANGE.plateau_widths * doubling) *
            vmix(vset(RANGE.weak_width), vset(1), r.strength),
        RANGE.widest_km);
    vf behind_km = inward_km - width_km;
    vm is_near = vabove(r.strength, 0) & vabove(inward_km, RANGE.foreland_km[0]) &
                 vbelow(behind_km, RANGE.hinterland_km);
    if (!vany(is_near)) return;
    vf height_m =
        p->ranges_crest_m * r.strength *
        vat_least(RANGE.height + RANGE.height_swell * r.tall + RANGE.plateau_height * doubling, 0);
    vf front_km = vat_most(RANGE.front_share * width_km, RANGE.front_km);
    vf front = vclamp(inward_km / front_km, 0, 1),
       back = vclamp(-behind_km / (RANGE.back * front_km), 0, 1);
    // A ramp with a break of slope at its foot.
    vf body = front * (2.0f - front) * vease(back);
    vf interior = doubling * vstep(vmin(inward_km, -behind_km) / front_km, RANGE.interior[0],
                                   RANGE.interior[1]);
    vf hinterland = front * vstep(behind_km, RANGE.hinterland_km, 0);
    vf foothills = vramp(inward_km, -RANGE.foothills_km, 0) * (1.0f - front);
    float lesser = min_f(p->ranges_foothills, 1);
    vf around =
        RANGE.buried + lesser * (vsqrt(hinterland) * (RANGE.hinterland_bare - RANGE.buried) +
                                 foothills * (RANGE.foothills_bare - RANGE.buried));
    vf bare = vmix(vat_most(around, 0) + RANGE.basins * at->noise[NOISE_COASTS],
                   vmix(vset(RANGE.bare), vset(RANGE.plateau_bare), interior), body);
    vf folds = folds_at(&s->belts, at, vmix(r.inward_km, inward_km, vset(RANGE.bending))) *
                   p->ridges_strength +
               RANGE.knolls * at->noise[NOISE_KNOLLS];
    outcrop rock = outcrop_of(&s->belts, bare + folds);
    vf fill = vmix(hinterland * (RANGE.hinterland * p->ranges_foothills),
                   vmix(vset(RANGE.base), vset(RANGE.plateau_base), interior), body);
    vf relief = vmix(RANGE.hinterland_relief * vsqrt(vmax(hinterland, foothills)),
                     vmix(vset(RANGE.relief), vset(RANGE.plateau_relief), interior), body);
    vf range_m = height_m * (fill + relief * rock.height);
    vf steep_m =
        height_m * p->ranges_ruggedness *
        (RANGE.fill_steep * fill +
         relief * (1 / RANGE.relief) * (RANGE.steep * rock.share + RANGE.steep_rise * rock.height));
    vf basin = vstep(inward_km, RANGE.foreland_km[0], RANGE.foreland_km[1]) *
               vstep(behind_km, RANGE.hinterland_km, 0) * r.strength;
    // Where two ranges cross, the higher rules.
    range_m = vselect(is_near, range_m, vset(0));
    sum->height_m =
        vselect(is_near, vsqrt(sum->height_m * sum->height_m + range_m * range_m), sum->height_m);
    sum->steep_m = vselect(is_near, vmax(sum->steep_m, steep_m), sum->steep_m);
    sum->calm = vselect(is_near, sum->calm * (1.0f - basin), sum->calm);
}

static const struct {
    float foot_km;                    // of a coastal range, from its trench
    float craton_km[2], arc_strength; // on an arc, far from any continent, it is lower
    float coast_thickening, arc_thickening, inland_thickening;
    float inland_km[2]; // over which a collision thickens the crust
    float sea_km[2];    // and over which it dies away at sea
} SITES = {.foot_km = 165,
           .craton_km = {-250, 100},
           .arc_strength = 0.55f,
           .coast_thickening = -0.15f,
           .arc_thickening = -3,
           .inland_thickening = -2,
           .inland_km = {700, -100},
           .sea_km = {-1300, -300}};

INLINE vf collision_strength(const place *at) {
    return at->plate[PLATE_COLLIDING] *
           vstep(at->plate[PLATE_CRATON_KM], SITES.sea_km[0], SITES.sea_km[1]);
}

belts V2(raise_ranges)(const scene *s, const place *at) {
    const vf *plate = at->plate;
    belts sum = {vset(0), vset(0), vset(1)};
    vf ashore = vstep(plate[PLATE_CRATON_KM], SITES.craton_km[0], SITES.craton_km[1]);
    add_range(
        s, at,
        (range_site){plate[PLATE_TRENCH_KM] - SITES.foot_km,
                     plate[PLATE_SUBDUCTING] * vmix(vset(SITES.arc_strength), vset(1), ashore),
                     plate[PLATE_TALL], plate[PLATE_WIDE],
                     vmix(vset(SITES.arc_thickening), vset(SITES.coast_thickening), ashore)},
        &sum);
    add_range(s, at,
              (range_site){plate[PLATE_FRONT_KM], collision_strength(at), plate[PLATE_WIDE],
                           plate[PLATE_TALL],
                           SITES.inland_thickening * vramp(plate[PLATE_CRATON_KM],
                                                           SITES.inland_km[0], SITES.inland_km[1])},
              &sum);
    return sum;
}

static const struct {
    float floor_km, floor_swell, wall_km, shoulder_km;
    float stagger_km;         // how far its basins are set aside
    float depth, depth_swell; // over rifts.depth_m
    float narrowest;          // in cells: a narrower floor is drawn shallower
    float flat[2];            // of its depth, below which the floor is level
    float shoulder, shoulder_swell, shoulder_steep, rough; // over that depth
    float sag; // the share of the shoulders that the floor lacks
    float volcanic, volcanic_km;
    float sea_km[2]; // it dies away this far inland
} RIFT = {.floor_km = 38,
          .floor_swell = 0.3f,
          .wall_km = 12,
          .shoulder_km = 380,
          .stagger_km = 42,
          .depth = 0.78f,
          .depth_swell = 0.2f,
          .narrowest = 0.4f,
          .flat = {0.1f, 0.45f},
          .shoulder = 0.85f,
          .shoulder_swell = 0.3f,
          .shoulder_steep = 0.17f,
          .rough = 0.2f,
          .sag = 0.5f,
          .volcanic = 0.3f,
          .volcanic_km = 85,
          .sea_km = {-900, -400}};

INLINE vf rift_strength(const place *at) {
    return at->plate[PLATE_RIFTING] *
           vstep(at->plate[PLATE_CRATON_KM], RIFT.sea_km[0], RIFT.sea_km[1]);
}

void V2(open_rift)(const scene *s, const place *at, land *l) {
    const recipe_values *p = s->p;
    float cell_km = s->canvas->cell_km, wall_km = max_f(RIFT.wall_km, cell_km);
    vf strength = rift_strength(at);
    vf across_km = at->plate[PLATE_RIFT_KM] + RIFT.stagger_km * at->noise[NOISE_SWELLS],
       away_km = vabs(across_km);
    vm is_near = vabove(strength, 0) & vbelow(away_km, RIFT.shoulder_km);
    if (!vany(is_near)) return;
    vf deep = vclamp(at->noise[NOISE_COASTS], -USUAL_NOISE, USUAL_NOISE);
    vf sunk = strength * (RIFT.depth + RIFT.depth_swell * deep) *
              vstep(away_km - RIFT.floor_km * (1.0f + RIFT.floor_swell * deep), wall_km, -wall_km) *
              min_f(1, RIFT.floor_km / (RIFT.narrowest * cell_km));
    sunk = vselect(is_near, sunk, vset(0));
    vf floor = vstep(sunk, RIFT.flat[0], RIFT.flat[1]), flank = vramp(away_km, RIFT.shoulder_km, 0);
    // One shoulder is higher than the other, and they change sides from basin to basin.
    vf side = vclamp(across_km * (1 / RIFT.floor_km), -1, 1) *
              vclamp(at->noise[NOISE_VARIETY], -USUAL_NOISE, USUAL_NOISE);
    vf shoulder = strength * flank * flank * (RIFT.shoulder + RIFT.shoulder_swell * side);
    vf rim_m = p->rifts_depth_m * shoulder *
               (1.0f + RIFT.rough * at->noise[NOISE_KNOLLS] * (1.0f - floor));
    vf steep_m = vmax(l->steep_m, rim_m * flank * RIFT.shoulder_steep);
    l->height_m += rim_m * (1.0f - RIFT.sag * floor) - p->rifts_depth_m * sunk;
    l->steep_m = vmix(steep_m, vset(p->plains_steepness), floor);
    l->ponding = floor;
    l->uplift -= sunk;
    l->volcanic =
        RIFT.volcanic * strength * vbump(away_km * (1 / RIFT.volcanic_km)) * vramp(deep, 0, -1);
}

static const struct {
    float island_km, island_swell_km, island_fray_km; // half the width of an arc's islands
    float continent_km[2], near_km; // near a continent they are wider by this much
    float weak_km;                  // and where the arc dies away, narrower
    float peninsula_km, peninsula_at_km, peninsula_width_km; // that a range adds to the land
    float foredeep_km, foredeep_at_km, foredeep_width_km,
        foredeep[2]; // and takes from it in front, where a noise is low

    float gulf_km, gulf_inland_km[2], gulf_reach_km, gulf_mouth_km;
} MARGIN = {.island_km = -22,
            .island_swell_km = 55,
            .island_fray_km = 58,
            .continent_km = {-1300, -200},
            .near_km = 80,
            .weak_km = 900,
            .peninsula_km = 650,
            .peninsula_at_km = 170,
            .peninsula_width_km = 400,
            .gulf_km = 400,
            .gulf_inland_km = {1000, -700},
            .gulf_reach_km = 900,
            .gulf_mouth_km = 40,
            .foredeep_km = 650,
            .foredeep_at_km = -330,
            .foredeep_width_km = 420,
            .foredeep = {0.2f, -1}};

vf V2(reshape_margin)(const scene *s, const place *at) {
    float size = size_share(s->canvas->world);
    const vf *plate = at->plate;
    vf craton_km = plate[PLATE_CRATON_KM];
    vf margin_km = craton_km + size * MARGIN.peninsula_km * collision_strength(at) *
                                   vbump((plate[PLATE_FRONT_KM] - MARGIN.peninsula_at_km) *
                                         (1 / MARGIN.peninsula_width_km));
    margin_km -=
        size * MARGIN.foredeep_km * collision_strength(at) *
        vstep(plate[PLATE_TALL], MARGIN.foredeep[0], MARGIN.foredeep[1]) *
        vbump((plate[PLATE_FRONT_KM] - MARGIN.foredeep_at_km) * (1 / MARGIN.foredeep_width_km));
    vf half_km = MARGIN.island_km + MARGIN.island_swell_km * plate[PLATE_WIDE] +
                 MARGIN.island_fray_km * at->noise[NOISE_SWELLS] +
                 MARGIN.near_km * vramp(craton_km, MARGIN.continent_km[0], MARGIN.continent_km[1]);
    vf weakness = 1.0f - plate[PLATE_SUBDUCTING];
    // They grow away from the trench.
    vf island_km = half_km - vabs(plate[PLATE_TRENCH_KM] - ARC_KM - 0.5f * vat_least(half_km, 0)) -
                   MARGIN.weak_km * weakness * weakness;
    margin_km = vmax(margin_km, island_km);
    // Towards the coast a rift opens into a long gulf, with straight shores.
    vf open_km = MARGIN.gulf_km * rift_strength(at) *
                 vramp(craton_km, MARGIN.gulf_inland_km[0], MARGIN.gulf_inland_km[1]);
    vf away_km = vabs(plate[PLATE_RIFT_KM]);
    return vmix(margin_km, vmin(margin_km, away_km - open_km),
                vramp(open_km, 0, MARGIN.gulf_mouth_km) *
                    vstep(away_km, MARGIN.gulf_reach_km, MARGIN.gulf_km));
}
