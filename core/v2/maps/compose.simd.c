// Makes the map's fields from the plates. A continent is a platform that rises from the edge of its
// shelf, and its coast is wherever the platform and its hills pass sea level.
#include "v2/maps/relief.h"

static const fold_law BELT_FOLDS = {
    .coarsest_km = 170, .stretch = 3.6f, .amplitude = {0.62f, 0.6f, 0.44f, 0.2f, 0.07f}};
static const fold_law GRAIN = {
    .coarsest_km = 170, .stretch = 2.8f, .amplitude = {0.66f, 0.52f, 0.44f, 0.24f, 0.1f}};

static const struct {
    float bays_km, bays_swell; // how far the coast strays, and the doublings of that for a noise
    float active_km[2], active_bays,
        active_shelf; // by a trench: how near, and the shares that it keeps
    float least_shelf_km, shelf_km, shelf_swell;
    float shelf_m, shallow_sea; // the depth of its edge, and the most of sea.depth_m
    float edge_stray_km, open[2];
    float edge_km[2], worn; // towards that edge relief is worn down to this share
    float slope_km, slope_swell, active_slope; // the width of the continental slope
    float spurs, canyons, top_heavy;
    float range_km[2], range_foot; // inland: a range is lower where the sea has reached it
} COAST = {.bays_km = 50,
           .bays_swell = 0.55f,
           .active_km = {750, 380},
           .active_bays = 0.4f,
           .active_shelf = 0.12f,
           .least_shelf_km = 6,
           .shelf_km = 105,
           .shelf_swell = 0.95f,
           .shelf_m = 130,
           .shallow_sea = 0.2f,
           .edge_km = {-20, 10},
           .worn = 0.1f,
           .slope_km = 230,

           .range_km = {-50, 110},
           .range_foot = 0.12f,
           .slope_swell = 0.6f,
           .active_slope = 0.62f,
           .spurs = 0.55f,
           .canyons = 0.13f,
           .top_heavy = 1.7f,
           .edge_stray_km = 22,
           .open = {0.1f, 0.2f}};

static const struct {
    float hiding_m, hidden; // a range this high hides this share of the land under it
    float strata_m[2];      // and its flat beds
    float knee_m, room_m;   // ground above the first rises by no more than the second
    float deepest;          // of TRN_MAX_HEIGHT_M
    float steep_m[2];
    float volcanoes_km; // half the width of an arc's row of them
} LIMITS = {.hiding_m = 2000,
            .hidden = 0.5f,
            .strata_m = {900, 300},
            .knee_m = 5000,
            .room_m = 2000,
            .deepest = 0.98f,
            .steep_m = {0.5f, 1000},
            .volcanoes_km = 42};

static const struct {
    float least_m, fjord_c[2], fjord_steep_m[2], fjord_active[2], fjord_km[2], rias[2];
} DROWNING = {.least_m = 2,
              .fjord_c = {8, 2},
              .fjord_steep_m = {70, 220},
              .fjord_active = {0.3f, 0.7f},
              .fjord_km = {260, 120},
              .rias = {-0.2f, 0.8f}};

INLINE vf drowning_m(const recipe_values *p, const place *at, vf steep_m) {
    vf fjords = vramp(at->warmth_c, DROWNING.fjord_c[0], DROWNING.fjord_c[1]) *
                vmax(vramp(steep_m, DROWNING.fjord_steep_m[0], DROWNING.fjord_steep_m[1]),
                     vramp(at->active, DROWNING.fjord_active[0], DROWNING.fjord_active[1])) *
                vramp(at->inland_km, DROWNING.fjord_km[0], DROWNING.fjord_km[1]);
    vf rias_m = vat_most(steep_m, p->coast_drowning_m) *
                vstep(at->noise[NOISE_VARIETY], DROWNING.rias[0], DROWNING.rias[1]);
    return DROWNING.least_m + vmax(rias_m, p->coast_fjords_m * fjords);
}

// `seaward` runs from 0 at the coast to 1 at the edge of the shelf.
INLINE land shape_continent(const scene *s, const place *at, vf seaward) {
    const recipe_values *p = s->p;
    belts ranges = V2(raise_ranges)(s, at);
    land l = V2(shape_lowland)(s, at, ranges.calm);
    vf range_m = ranges.height_m * vmix(vset(COAST.range_foot), vset(1),
                                        vstep(at->inland_km, COAST.range_km[0], COAST.range_km[1]));
    l.height_m = l.height_m * (1.0f - LIMITS.hidden * vramp(range_m, 0, LIMITS.hiding_m)) + range_m;
    l.steep_m = vsqrt(l.steep_m * l.steep_m + ranges.steep_m * ranges.steep_m);
    l.strata *= vramp(range_m, LIMITS.strata_m[0], LIMITS.strata_m[1]);
    l.uplift += range_m * (1 / max_f(p->ranges_crest_m, 1));
    V2(open_rift)(s, at, &l);
    vf kept = vmix(vset(1), vset(COAST.worn), vease(seaward));
    l.height_m = l.height_m * kept * p->world_relief -
                 min_f(COAST.shelf_m, COAST.shallow_sea * p->sea_depth_m) * seaward;
    l.steep_m *= kept * sqrt_f(p->world_relief);
    // A sea over the shelf stays one, even where land encloses it in a desert.
    l.ponding += PONDING_OF_SEA * (1.0f - l.ponding) *
                 vramp(seaward, COAST.open[0], COAST.open[1]) * vramp(l.height_m, 0, -1);
    V2(sink_depressions)(s, at, &l);
    V2(add_ice_cap)(s, at, &l);
    return l;
}

INLINE land shape_ground(const scene *s, const place *at) {
    const recipe_values *p = s->p;
    vf shelf_km = COAST.least_shelf_km + (at->plate[PLATE_BAYS_KM] * min_f(p->sea_shelf, 1) +
                                          COAST.shelf_km * p->sea_shelf *
                                              vexp2(-COAST.shelf_swell * at->plate[PLATE_TALL])) *
                                             vmix(vset(1), vset(COAST.active_shelf), at->active);
    vf offshore_km = -at->margin_km - shelf_km +
                     COAST.edge_stray_km * at->noise[NOISE_SWELLS] * (1.0f - at->active) *
                         (float)!s->keeps_coast;
    vf slope_km =
        COAST.slope_km *
        vexp2(COAST.slope_swell * vclamp(at->noise[NOISE_HILLINESS], -USUAL_NOISE, USUAL_NOISE)) *
        vmix(vset(1), vset(COAST.active_slope), at->active);
    vf slope = vclamp(offshore_km / vat_least(slope_km, s->canvas->cell_km), 0, 1);
    // Canyons and spurs furrow it, but leave its edge clean.
    slope = vclamp(slope + slope * (1.0f - slope) *
                               (COAST.spurs * at->noise[NOISE_COASTS] +
                                COAST.canyons * at->noise[NOISE_KNOLLS]),
                   0, 1);
    // It is steepest near its top.
    vf oceanic = vease(slope * (COAST.top_heavy - (COAST.top_heavy - 1) * slope)),
       continental = 1.0f - oceanic;
    vm is_land = vbelow(oceanic, 1), is_sea = vabove(oceanic, 0);
    land l = {0}, floor = {0};
    if (vany(is_land))
        l = shape_continent(s, at,
                            vmax(vclamp(-at->inland_km / shelf_km, 0, 1),
                                 vramp(offshore_km, COAST.edge_km[0], COAST.edge_km[1])));
    if (vany(is_sea)) floor = V2(shape_sea_floor)(s, at, offshore_km);
#define BLEND(member)                                                                              \
    (vselect(is_land, l.member * continental, vset(0)) +                                           \
     vselect(is_sea, floor.member * oceanic, vset(0)))
    return (land){BLEND(height_m), BLEND(steep_m), BLEND(strata),
                  BLEND(ponding),  BLEND(uplift),  BLEND(volcanic)};
#undef BLEND
}

INLINE void find_coast(const scene *s, place *at) {
    const vf *plate = at->plate;
    at->active = plate[PLATE_SUBDUCTING] *
                 vstep(vabs(plate[PLATE_TRENCH_KM]), COAST.active_km[0], COAST.active_km[1]);
    if (s->keeps_coast) return;
    at->margin_km = V2(reshape_margin)(s, at);
    at->inland_km = at->margin_km + at->noise[NOISE_COASTS] *
                                        (COAST.bays_km * s->p->coast_roughness) *
                                        vexp2(-COAST.bays_swell * plate[PLATE_TALL]) *
                                        vmix(vset(1), vset(COAST.active_bays), at->active);
}

INLINE void write_fields(const scene *s, const place *at, land l, float *const *field, int i) {
    vf excess_m = vat_least(l.height_m - LIMITS.knee_m, 0);
    vf height_m = l.height_m + (LIMITS.room_m * vsquash(excess_m * (1 / LIMITS.room_m)) - excess_m);
    vf steep_m = vclamp(l.steep_m, LIMITS.steep_m[0], LIMITS.steep_m[1]);
    vf arc = at->plate[PLATE_SUBDUCTING] *
             vbump((at->plate[PLATE_TRENCH_KM] - ARC_KM) * (1 / LIMITS.volcanoes_km));
    vstore(field[FIELD_HEIGHT] + i, vat_least(height_m, -LIMITS.deepest * TRN_MAX_HEIGHT_M));
    vstore(field[FIELD_STEEP] + i, steep_m);
    vstore(field[FIELD_STRATA] + i, l.strata);
    vstore(field[FIELD_PONDING] + i, l.ponding);
    vstore(field[FIELD_UPLIFT] + i, vclamp(l.uplift, -1, 1));
    vstore(field[FIELD_VOLCANIC] + i, vmax(l.volcanic, arc));
    vstore(field[FIELD_LAVA] + i, vset(0));
    vstore(field[FIELD_VARIETY] + i, at->noise[NOISE_VARIETY]);
    vstore(field[FIELD_WARMTH] + i, at->warmth_c);
    vstore(field[FIELD_DROWNED] + i, drowning_m(s->p, at, steep_m));
}

scene V2(set_scene)(const canvas *c, bool keeps_coast) {
    const world *w = c->world;
    scene s = {.canvas = c,
               .p = &w->p,
               .keeps_coast = keeps_coast,
               .belts = V2(plan_folds)(c, salt_of(w, RANDOM_RELIEF, NOISE_COUNT), &BELT_FOLDS),
               .grain = V2(plan_folds)(c, salt_of(w, RANDOM_RELIEF, NOISE_COUNT + 1), &GRAIN),
               .hills = threshold_for(w->p.hills_share),
               .plateaus = threshold_for(w->p.plateaus_share),
               .depressions = threshold_for(w->p.depressions_share)};
    V2(plan_sea_floor)(&s);
    return s;
}

void V2(compose_place)(const scene *s, place *at, float *const *field, int i) {
    find_coast(s, at);
    write_fields(s, at, shape_ground(s, at), field, i);
}
