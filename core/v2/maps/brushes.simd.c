// Distances are in radii from a stroke's line, and heights are over its own. A pair of distances is
// where something sets in, and where it is whole.
#include "v2/maps/brushes.h"

static const struct {
    float shelf;                    // where the shelf of new land ends
    float raised;                   // rivers respect ground that a stroke lifts by this much
    float high_m[2];                // ground this high is raised no further, and this low in full
    float rise, fall;               // of a landform's footing, above and below sea level
    float flat_cell[2], held_steep; // see hold_up
} GROUND = {.shelf = 1.15f,
            .raised = 0.15f,
            .high_m = {9000, 3000},
            .rise = 0.1f,
            .fall = 0.25f,
            .flat_cell = {0.1f, 0.35f},
            .held_steep = 0.08f};

INLINE vf within(const dab *d, const float radii[2]) { return vstep(d->away, radii[0], radii[1]); }

INLINE void blend_field(dab *d, field_id id, vf value, vf share) {
    d->field[id] = vmix(d->field[id], value, share);
}

// Brings a sea floor up to a shelf around the stroke, and to `top_m` within it.
INLINE void build_land(dab *d, vf top_m) {
    vf height_m = d->field[FIELD_HEIGHT],
       foot = vramp(d->away, GROUND.shelf + d->foot, GROUND.shelf);
    // The slope is steepest at its top, and leaves dry ground alone.
    vf share = foot * vmix(foot, vease(foot), vset(0.5f)) *
               vmax(vramp(height_m, 0, -1), vramp(top_m, -1, 0));
    blend_field(d, FIELD_HEIGHT, vmax(height_m, top_m), share);
}

INLINE void raise_by(dab *d, vf added_m) {
    d->field[FIELD_HEIGHT] +=
        added_m * vramp(d->field[FIELD_HEIGHT], GROUND.high_m[0], GROUND.high_m[1]);
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_RAISED),
                vramp(added_m, 0, GROUND.raised * d->height_m));
}

// The low ground that a landform stands on, which passes sea level at `coast`.
INLINE void build_footing(dab *d, float coast) {
    vf inward = vat_least(coast - d->away, -1);
    build_land(d, d->height_m * inward *
                      vselect(vabove(inward, 0), vset(GROUND.rise), vset(GROUND.fall)));
}

// Until a flat stroke is some cells wide it must stand as a mountain does, or it would be worn
// down.
INLINE void hold_up(dab *d, vf share) {
    if (d->is_charted) return;
    float steep_m =
        GROUND.held_steep * d->height_m * ramp_f(d->cell, GROUND.flat_cell[0], GROUND.flat_cell[1]);
    d->field[FIELD_STEEP] = vmax(d->field[FIELD_STEEP], share * steep_m);
}

static const struct {
    float hills, hilly[2], hills_inward; // their share of its height, their noise, and their rise
    float steep, own_height;             // land raised by the second has only its own steepness
    float held_outward;
} LAND = {.hills = 0.45f,
          .hilly = {-0.8f, 1.6f},
          .hills_inward = 0.4f,
          .steep = 0.16f,
          .own_height = 0.2f,
          .held_outward = 0.3f};

static void add_land(const recipe_values *p, dab *d) {
    vf inward = vat_least(1.0f - d->away, -1), was_m = d->field[FIELD_HEIGHT];
    vf hilly = vstep(d->noise, LAND.hilly[0], LAND.hilly[1]) * vramp(inward, 0, LAND.hills_inward);
    build_land(d, d->height_m * vmix(inward, hilly, vset(LAND.hills)));
    blend_field(d, FIELD_STEEP, p->plains_steepness + LAND.steep * d->height_m * hilly * hilly,
                vramp(d->field[FIELD_HEIGHT] - was_m, 0, LAND.own_height * d->height_m));
    hold_up(d, vramp(inward, -LAND.held_outward, 0) * vramp(was_m, 1, -1));
}

// Of the steepness that it finds, the share that a flat stroke takes away.
static const float CALMING = 0.9f;

static const struct {
    float shelving;                    // the slope of its floor at the coast
    float deep[2];                     // in from the coast
    float ashore[2], calm[2], open[2]; // where it lowers the land, calms it, and stays sea
} SEA = {.shelving = 0.4f,
         .deep = {0.1f, 0.9f},
         .ashore = {1.9f, 1},
         .calm = {1.9f, 0.8f},
         .open = {1.2f, 1}};

static void add_sea(const recipe_values *p, dab *d) {
    vf inward = 1.0f - d->away, height_m = d->field[FIELD_HEIGHT];
    vf floor_m =
        -d->height_m *
        (SEA.shelving * inward * (1.0f - 0.5f * vat_least(inward, 0)) +
         (1 - 0.5f * SEA.shelving) *
             vselect(vabove(inward, 0), vstep(inward, SEA.deep[0], SEA.deep[1]), -inward * inward));
    vf ashore_m = vmin(
        height_m, vmax(floor_m * vramp(height_m, 0, 1), height_m * (1.0f - within(d, SEA.ashore))));
    d->field[FIELD_HEIGHT] = vselect(vabove(inward, 0), vmin(height_m, floor_m), ashore_m);
    blend_field(d, FIELD_STEEP, vset(p->plains_steepness), CALMING * within(d, SEA.calm));
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_SEA), within(d, SEA.open));
    blend_field(d, FIELD_VOLCANIC, vset(0), within(d, SEA.open));
}

static const struct {
    float body[2], coast;
    float folding, steep;
    float bare; // of its body: there it has lost its flat beds
} RANGE = {.body = {1.15f, -0.1f}, .coast = 0.95f, .folding = 0.25f, .steep = 0.13f, .bare = 0.3f};

static void add_range(const recipe_values *p, dab *d) {
    vf body = within(d, RANGE.body);
    build_footing(d, RANGE.coast);
    // However deep a saddle the noise asks for, the range keeps most of its height.
    raise_by(d, d->height_m * body * (1.0f + RANGE.folding * vat_least(ridged(d->noise), -1)));
    d->field[FIELD_STEEP] = vmax(d->field[FIELD_STEEP],
                                 d->height_m * vsqrt(body) * (RANGE.steep * p->ranges_ruggedness));
    d->field[FIELD_UPLIFT] = vmax(d->field[FIELD_UPLIFT], body);
    blend_field(d, FIELD_STRATA, vset(0), vramp(body, 0, RANGE.bare));
}

static const struct {
    float scarp_at, coast, strata[2];
    float least_scarp, scarp_cells, widest_scarp; // half its width
    float dome, steep;                            // the second over the plains'
} PLATEAU = {.scarp_at = 0.92f,
             .coast = 1.05f,
             .strata = {1.3f, 1.1f},
             .least_scarp = 0.06f,
             .scarp_cells = 0.7f,
             .widest_scarp = 0.35f,
             .dome = 0.04f,
             .steep = 2};

static void add_plateau(const recipe_values *p, dab *d) {
    float scarp = clamp_f(PLATEAU.scarp_cells * d->cell, PLATEAU.least_scarp, PLATEAU.widest_scarp);
    vf top = vstep(d->away, PLATEAU.scarp_at + scarp, PLATEAU.scarp_at - scarp);
    build_footing(d, PLATEAU.coast);
    raise_by(d, d->height_m * top * (1.0f + PLATEAU.dome * vramp(d->away, PLATEAU.scarp_at, 0)));
    blend_field(d, FIELD_STEEP, vset(PLATEAU.steep * p->plains_steepness), CALMING * top);
    hold_up(d, top);
    blend_field(d, FIELD_STRATA, vset(1), within(d, PLATEAU.strata));
}

static const struct {
    float bowl[2], rim_at[2], calm[2], kept[2], ponded[2];
    float rim, shore;        // the second is the least ground that it is whole on
    float lowest, levelling; // over the ground that was there
} LAKE = {.bowl = {1.2f, 0.6f},
          .rim_at = {2.1f, 1.3f},
          .calm = {1.4f, 0.8f},
          .kept = {2.4f, 2},
          .ponded = {1.3f, 1.1f},
          .rim = 0.3f,
          .shore = 0.02f,
          .lowest = -0.3f,
          .levelling = 0.45f};

// A rim keeps the water in on a slope. On low land it is shallow, and by a coast it is a lagoon.
static void add_lake(const recipe_values *p, dab *d) {
    vf was_m = d->field[FIELD_HEIGHT], ashore = vramp(was_m, 0, LAKE.shore * d->height_m);
    vf rim_m = was_m + ashore * d->height_m * LAKE.rim * within(d, LAKE.rim_at);
    d->field[FIELD_HEIGHT] =
        vmix(rim_m, vmax((1 - LAKE.levelling) * was_m - d->height_m, LAKE.lowest * was_m),
             ashore * within(d, LAKE.bowl));
    blend_field(d, FIELD_STEEP, vset(p->plains_steepness), CALMING * within(d, LAKE.calm));
    blend_field(d, FIELD_PONDING, vset(PONDING_OF_RAISED), ashore * within(d, LAKE.kept));
    blend_field(d, FIELD_PONDING, vset(1), ashore * within(d, LAKE.ponded));
}

static const struct {
    float foot, coast, lava[2], bare[2];
    float cone[2]; // the square and the cube of its profile
    float vent, vent_depth;
    float steep, foot_steep, uplift;
} VOLCANO = {.foot = 1.1f,
             .coast = 0.9f,
             .lava = {1.1f, 0.8f},
             .bare = {1.2f, 1},
             .cone = {0.75f, 0.4f},
             .vent = 0.07f,
             .vent_depth = 0.22f,
             .steep = 0.06f,
             .foot_steep = 0.2f,
             .uplift = 0.6f};

static void add_volcano(const recipe_values *p, dab *d) {
    (void)p;
    vf away = vat_least(d->away, 0), inward = vramp(away, VOLCANO.foot, 0);
    vf cone = inward * inward * (VOLCANO.cone[0] + VOLCANO.cone[1] * inward) -
              VOLCANO.vent_depth * vbump(away * (1 / VOLCANO.vent));
    build_footing(d, VOLCANO.coast);
    raise_by(d, d->height_m * cone);
    blend_field(d, FIELD_STEEP, VOLCANO.steep * d->height_m * (VOLCANO.foot_steep + inward),
                within(d, VOLCANO.lava));
    blend_field(d, FIELD_STRATA, vset(0), within(d, VOLCANO.bare));
    blend_field(d, FIELD_LAVA, vset(1), within(d, VOLCANO.lava));
    blend_field(d, FIELD_PONDING, vset(1), vstep(away, 2 * VOLCANO.vent, VOLCANO.vent));
    d->field[FIELD_UPLIFT] = vmax(d->field[FIELD_UPLIFT], VOLCANO.uplift * inward);
}

const brush V2(brushes)[TRN_STROKE_KIND_COUNT] = {
    [TRN_STROKE_LAND] = {add_land, .height_m = 700, .grade = 0.08f, .fraying = 0.3f,
                         .inset = -0.6f},
    [TRN_STROKE_SEA] = {add_sea, .height_m = 1500, .grade = 0.01f, .fraying = 0.26f,
                        .least_nodes = 1.2f},
    [TRN_STROKE_RANGE] = {add_range, .height_m = 3000, .grade = 0.24f, .fraying = 0.26f,
                          .inset = 0.25f},
    [TRN_STROKE_PLATEAU] = {add_plateau, .height_m = 1100, .grade = 0.12f, .fraying = 0.26f,
                            .inset = 0.25f},
    [TRN_STROKE_LAKE] = {add_lake, .height_m = 420, .grade = 0.03f, .fraying = 0.22f,
                         .least_nodes = 1.2f},
    [TRN_STROKE_VOLCANO] = {add_volcano, .height_m = 3600, .grade = 0.35f, .fraying = 0.08f,
                            .inset = 0.1f},
};
