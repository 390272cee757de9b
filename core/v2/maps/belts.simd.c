// The cross-sections of plate boundaries. What a collision makes depends on the crust where it
// happens, so one boundary can run from an island arc, along a coastal range, to a high plateau.
#include "v2/maps/belts.h"

static const struct {
    float flank_km;              // from the crest to the abyssal plain
    float segment_km, offset_km; // between transform faults, and across them
    float fault_km, valley_km, valley_depth;
} RIDGE = {.flank_km = 2100,
           .segment_km = 330,
           .offset_km = 150,
           .fault_km = 22,
           .valley_km = 16,
           .valley_depth = 0.16f};

INLINE void mark_border(const boundary *b, bearing at, float *nearest_km) {
    vf beyond_km = vat_least(at.beyond_km, 0),
       away_km = vsqrt(at.across_km * at.across_km + beyond_km * beyond_km);
    vstore(nearest_km, vselect(vbelow(away_km, b->reach_km), vmin(vload(nearest_km), away_km),
                               vload(nearest_km)));
}

INLINE void shape_ridge(const belts *s, const boundary *b, bearing at, int i) {
    uint32_t salt = (uint32_t)b->hash;
    vf segment = at.along_km * (1 / RIDGE.segment_km);
    segment += 0.45f * noise_along(salt + 1, segment);
    vf whole = vfloor(segment);
    float fault = min_f(max_f(RIDGE.fault_km, s->cell_km) / RIDGE.segment_km, 1);
    vf past = vramp(segment - whole, 0, fault);
    vf offset = vmix(hash_signed(salt, whole), hash_signed(salt, whole + 1.0f), vease(past));
    // The offsets die away at the ends, where three ridges meet.
    vf aside = at.across_km - offset * RIDGE.offset_km * vramp(at.beyond_km, 0, -RIDGE.segment_km);
    vf beyond = vat_least(at.beyond_km, 0), away_km = vsqrt(aside * aside + beyond * beyond);
    // The floor sinks with the square root of its age.
    vf young = 1.0f - vsqrt(vramp(away_km, 0, RIDGE.flank_km) * 0.98f + 0.02f);
    vf scars = vbump(away_km * (1 / RIDGE.valley_km)) * resolved(s, 2 * RIDGE.valley_km) +
               vbump(2.0f * past - 1.0f) * vramp(at.beyond_km, 0, -RIDGE.segment_km) *
                   resolved(s, 2 * RIDGE.fault_km);
    young = vselect(vbelow(away_km, RIDGE.flank_km), young * (1.0f - RIDGE.valley_depth * scars),
                    vset(0));
    vstore(s->ridge + i, vmax(vload(s->ridge + i), young));
    mark_border(b, at, s->spreading_km + i);
    mark_border(b, at, s->border_km + i);
}

INLINE void shape_weld(const belts *s, const boundary *b, bearing at, int i) {
    mark_border(b, at, s->border_km + i);
}

void V2(spread_sea_floor)(const boundary *b, void *context) {
    if (b->kind == BOUNDARY_SPREADING) shape_belt(context, b, shape_ridge);
    if (b->kind == BOUNDARY_WELDED) shape_belt(context, b, shape_weld);
}

static const struct {
    float coarsest_km, stretch; // across the belt; and how much longer they are along it
    float shrinking, gain;      // from one size to the next
    int sizes;
} FOLDS = {.coarsest_km = 150, .stretch = 3.6f, .shrinking = 0.44f, .gain = 0.66f, .sizes = 5};

// Ridges that run along a belt. The mean is 0 and the deviation about 1.
INLINE vf folds_at(const belts *s, uint32_t salt, vf along_km, vf across_km) {
    vf sum = vset(0);
    float across = FOLDS.coarsest_km, amplitude = 0.75f;
    for (int size = 0; size < FOLDS.sizes && resolved(s, across) > 0; size++) {
        // Each size runs a little askew, so that ridges branch and overlap.
        float askew = size & 1 ? 0.13f : -0.1f;
        vf noise = noise_at_point(salt + (uint32_t)size, along_km * (1 / (across * FOLDS.stretch)),
                                  (across_km + askew * along_km) * (1 / across));
        sum += vmix(noise, ridged(noise), vset(0.6f)) * (amplitude * 1.35f * resolved(s, across));
        across *= FOLDS.shrinking, amplitude *= FOLDS.gain;
    }
    return sum;
}

INLINE void add_range(const belts *s, int i, vf height_m, vf rugged_m, vf fold_m) {
    vstore(s->range_m2 + i, vload(s->range_m2 + i) + height_m * height_m);
    vstore(s->rugged_m + i, vmax(vload(s->rugged_m + i), rugged_m));
    vstore(s->fold_m + i, vload(s->fold_m + i) + fold_m);
}

INLINE void raise_to(float *plane, vf value) { vstore(plane, vmax(vload(plane), value)); }

static const struct {
    float overlap_km, taper_km;  // past its ends, and the length over which it dies away
    float bow_km, lobe_km, lobe; // its arc; and the length and depth of lesser ones
    float swell_km;              // the length over which its height and width change
    float coast_km, pull_km, pulled_craton_km; // it draws a coast this near to the trench
    float trench_km, arc_km, arc_width_km, volcano_width_km;
    float front_km, foreland_km, hinterland_km, hinterland;
    float plateau_widths, plateau_height, plateau_ruggedness;
    float folding;
    float offshore_km[2], young_km[2]; // it dies away this far from a coast, and this near a ridge
} COLLISION = {.overlap_km = 650,
               .taper_km = 1000,
               .bow_km = 420,
               .lobe_km = 900,
               .lobe = 140,
               .swell_km = 1100,
               .coast_km = 115,
               .pull_km = 950,
               .pulled_craton_km = 2100,
               .trench_km = 75,
               .arc_km = 190,
               .arc_width_km = 175,
               .volcano_width_km = 42,
               .front_km = 95,
               .foreland_km = 330,
               .hinterland_km = 750,
               .hinterland = 0.2f,
               .plateau_widths = 2.6f,
               .plateau_height = 0.86f,
               .plateau_ruggedness = 0.3f,
               .folding = 0.24f,
               .offshore_km = {-2600, -1500},
               .young_km = {300, 1300}};

// `x_km` runs from the trench, or from where it would be, across the overriding plate.
INLINE void shape_range(const belts *s, const boundary *b, bearing at, vf x_km, vf strength,
                        int i) {
    const recipe_values *p = &s->world->p;
    uint32_t salt = (uint32_t)b->hash;
    vf swell = at.along_km * (1 / COLLISION.swell_km), craton_km = vload(s->craton_km + i);
    vf tall = noise_along(salt + 2, swell), wide = noise_along(salt + 3, swell * 0.8f);
    // Where two continents meet the crust doubles, and the range widens into a plateau.
    vf doubling =
        vstep(wide + 2.0f * b->vigor + vclamp(craton_km * 1e-3f, -0.6f, 0.5f), 0.9f, 2.4f);
    vf width_km = p->ranges_width_km * (0.8f + 0.3f * wide + COLLISION.plateau_widths * doubling) *
                  (0.35f + 0.65f * strength);
    width_km = vat_most(width_km, 1000);
    vf height_m =
        p->ranges_crest_m * strength * (0.42f + 0.36f * b->vigor + 0.2f * tall + 0.5f * doubling);
    vf inward_km = x_km - COLLISION.coast_km, behind_km = inward_km - width_km;
    vf front_km = vmin(vset(COLLISION.front_km), 0.4f * width_km);
    vf front = vclamp(inward_km / front_km, 0, 1),
       back = vclamp(-behind_km / (1.4f * front_km), 0, 1);
    // A ramp with a break of slope at its foot.
    vf body = front * (2.0f - front) * vease(back);
    vf interior = vstep_between(vmin(inward_km, -behind_km), front_km, 2.2f * front_km) * doubling;
    vf hinterland = vstep(inward_km, 0, 2 * COLLISION.front_km) *
                    vstep(behind_km, COLLISION.hinterland_km, -0.3f * COLLISION.hinterland_km) *
                    (COLLISION.hinterland * p->ranges_foothills);
    vf share = body * (1.0f - (1 - COLLISION.plateau_height) * interior);
    vf rugged = body * (1.0f - (1 - COLLISION.plateau_ruggedness) * interior);
    if (vany(vabove((share + hinterland) * strength, 0))) {
        vf folds = folds_at(s, salt + 8, at.along_km, x_km);
        // Lesser ranges stand out of the hinterland, with flat basins between them.
        vf blocks = hinterland * (1.0f - body) * vat_least(folds - 0.45f, 0) * 1.6f;
        add_range(s, i, height_m * (share + hinterland * (1.0f - body) + blocks),
                  height_m * (rugged * vat_least(1.0f + 0.3f * folds, 0.25f) + 1.3f * blocks),
                  height_m * (0.3f * body + 0.7f * rugged) * folds *
                      (COLLISION.folding * p->ridges_strength));
    }
    raise_to(s->foreland + i,
             strength * vstep(inward_km, -COLLISION.foreland_km, -0.45f * COLLISION.foreland_km) *
                 (1.0f - front));
}

INLINE void shape_collision(const belts *s, const boundary *b, bearing at, int i) {
    uint32_t salt = (uint32_t)b->hash;
    vf strength =
        vstep(at.beyond_km, COLLISION.overlap_km, COLLISION.overlap_km - COLLISION.taper_km);
    vf craton_km = vload(s->craton_km + i), inland_km = vload(s->inland_km + i);
    // Only old sea floor sinks, and only near a continent.
    strength *= vstep(craton_km, COLLISION.offshore_km[0], COLLISION.offshore_km[1]) *
                vstep(vload(s->spreading_km + i) + vat_least(craton_km, 0), COLLISION.young_km[0],
                      COLLISION.young_km[1]);
    if (!vany(vabove(strength, 0))) return;
    float half_km = (b->to_km - b->from_km) / 2 + COLLISION.overlap_km;
    // Arcs bulge towards the plate that goes under.
    vf from_middle = vclamp(at.along_km * (1 / half_km), -1, 1);
    vf x_km = at.across_km +
              (0.5f - from_middle * from_middle) * min_f(COLLISION.bow_km, 0.3f * half_km) +
              COLLISION.lobe * noise_along(salt + 1, at.along_km * (1 / COLLISION.lobe_km));
    if (!vany(vabove(x_km, -COLLISION.pull_km))) return;
    vf pull = strength * vbump((x_km - COLLISION.coast_km) * (1 / COLLISION.pull_km)) *
              vbump(craton_km * (1 / COLLISION.pulled_craton_km));
    if (!s->keeps_coast)
        vstore(s->inland_km + i, vmix(inland_km, x_km - COLLISION.coast_km, vease(pull)));
    raise_to(s->active + i, strength * vbump(x_km * (1 / (4 * COLLISION.coast_km))));
    // A trench's inner wall is the steeper one.
    vf wall = vramp(vmax(x_km, -0.6f * x_km), max_f(COLLISION.trench_km, s->cell_km), 0);
    raise_to(s->trench + i, strength * wall * wall * (0.6f + 0.4f * b->vigor));
    vf arc = vramp(vabs(x_km - COLLISION.arc_km), COLLISION.arc_width_km, 0);
    raise_to(s->arc + i,
             strength * vease(arc) *
                 (0.95f + 0.2f * noise_along(salt + 4, at.along_km * (2.4f / COLLISION.swell_km))));
    vf subducting =
        vramp(craton_km, 0.6f * COLLISION.pulled_craton_km, 0.3f * COLLISION.pulled_craton_km);
    raise_to(s->volcanic + i,
             strength * subducting *
                 vbump((x_km - COLLISION.arc_km) * (1 / COLLISION.volcano_width_km)));
    shape_range(s, b, at, x_km, strength, i);
}

// Rifts and worn ranges die away between these distances inland.
static const float UNDER_SEA_KM[2] = {-800, -400};

static const struct {
    float taper_km, floor_km, wall_km, shoulder_km;
    float basin_km, stagger_km; // the length of its basins, and how far each is set aside
    float volcanic;
    float gulf_km, gulf_inland_km;
} RIFT = {.taper_km = 600,
          .floor_km = 34,
          .wall_km = 16,
          .shoulder_km = 420,
          .basin_km = 380,
          .stagger_km = 70,
          .volcanic = 0.3f,
          .gulf_km = 420,
          .gulf_inland_km = 1100};

INLINE void shape_rift(const belts *s, const boundary *b, bearing at, int i) {
    uint32_t salt = (uint32_t)b->hash;
    vf strength = vstep(at.beyond_km, 0.3f * RIFT.taper_km, -0.7f * RIFT.taper_km);
    strength *= vstep(vload(s->craton_km + i), UNDER_SEA_KM[0], UNDER_SEA_KM[1]);
    if (!vany(vabove(strength, 0))) return;
    vf basin = at.along_km * (1 / RIFT.basin_km);
    vf away_km = vabs(at.across_km + RIFT.stagger_km * noise_along(salt, basin));
    vf deep = noise_along(salt + 1, basin * 0.8f);
    vf floor_km = RIFT.floor_km * (1.0f + 0.25f * deep);
    float wall_km = max_f(RIFT.wall_km, 0.8f * s->cell_km);
    vf floor = strength * vstep(away_km - floor_km, wall_km, -wall_km) *
               min_f(1, 2.5f * RIFT.floor_km / s->cell_km);
    vf flank = vramp(away_km, RIFT.shoulder_km, 0);
    // Towards the coast a vigorous rift opens into a long gulf, with straight shores.
    vf open_km =
        RIFT.gulf_km * strength *
        vramp(vload(s->craton_km + i), RIFT.gulf_inland_km * b->vigor, -RIFT.gulf_inland_km);
    vf inland_km = vload(s->inland_km + i), shore_km = away_km - open_km;
    if (!s->keeps_coast)
        vstore(s->inland_km + i, vmix(inland_km, vmin(inland_km, shore_km),
                                      vramp(open_km, 0, RIFT.floor_km) *
                                          vstep(away_km, 0.9f * b->reach_km, RIFT.gulf_km)));
    raise_to(s->rift + i, floor * (0.72f + 0.28f * deep));
    raise_to(s->shoulder + i,
             strength * flank * flank * (0.6f + 0.4f * flank) * (0.6f + 0.4f * b->vigor));
    raise_to(s->volcanic + i, RIFT.volcanic * strength * vbump(away_km * (0.4f / RIFT.floor_km)) *
                                  vramp(deep, 0, -0.5f));
}

static const struct {
    float taper_km, bow_km, half_width, swell_km;
    float height, ruggedness, folding;
} WORN = {.taper_km = 700,
          .bow_km = 130,
          .half_width = 0.7f,
          .swell_km = 520,
          .height = 0.27f,
          .ruggedness = 0.85f,
          .folding = 0.34f};

INLINE void shape_worn_range(const belts *s, const boundary *b, bearing at, int i) {
    const recipe_values *p = &s->world->p;
    uint32_t salt = (uint32_t)b->hash;
    vf ashore = vstep(vload(s->inland_km + i), UNDER_SEA_KM[0], UNDER_SEA_KM[1]);
    if (!vany(vabove(ashore, 0))) return;
    vf swell = at.along_km * (1 / WORN.swell_km);
    vf x_km = at.across_km + WORN.bow_km * noise_along(salt, 0.6f * swell);
    vf across = x_km / (p->ranges_width_km * WORN.half_width *
                        (0.85f + 0.4f * noise_along(salt + 1, swell)));
    // One flank is a fault scarp, and the other a long back slope.
    vf body = ashore * vstep(across, -0.55f, -0.1f) * vstep(across, 1.1f, -0.3f) *
              vstep(at.beyond_km, 0.3f * WORN.taper_km, -0.7f * WORN.taper_km);
    if (!vany(vabove(body, 0))) return;
    vf height_m = body * (p->ranges_crest_m * WORN.height) *
                  (0.45f + 0.9f * b->vigor * b->vigor + 0.35f * noise_along(salt + 2, swell));
    vf folds = folds_at(s, salt + 8, at.along_km * 1.2f, x_km * 1.6f);
    add_range(s, i, height_m, height_m * WORN.ruggedness * vat_least(1.0f + 0.4f * folds, 0.2f),
              height_m * folds * (WORN.folding * p->ridges_strength));
}

void V2(raise_belt)(const boundary *b, void *context) {
    if (b->kind == BOUNDARY_COLLIDING) shape_belt(context, b, shape_collision);
    if (b->kind == BOUNDARY_RIFTING) shape_belt(context, b, shape_rift);
    if (b->kind == BOUNDARY_WORN) shape_belt(context, b, shape_worn_range);
}
