// Where a valley holds a glacier, and how thick it is. Its ice is a body with a convex surface,
// laid on the valley's floor. Finer levels keep it, and carve nothing into it.
#ifndef TRN_V2_GLACIERS_H
#define TRN_V2_GLACIERS_H

#include "v2/pyramid/stages.h"

// Areas here are in doublings of a square metre.
static const struct {
    float finest_cell_m;             // of the levels that make them
    float snow_line_c, per_wet_c;    // as for the cover
    float tongue_c, tongue_areas[2]; // a large one reaches warmer air
    float melting_c, largest[2];     // it thins out over this warming, and these areas
    float troughs[2];                // by which its province is known
    // All in a world are equally thick, so that no surface rises where two meet. The edges lack
    // this share.
    float thickness_m, camber;
} GLACIERS = {.finest_cell_m = 100,
              .snow_line_c = -10.5f,
              .per_wet_c = 6.5f,
              .tongue_c = 3,
              .tongue_areas = {19, 24},
              .melting_c = 0.5f,
              .largest = {31.5f, 30},
              .troughs = {0.35f, 0.5f},
              .thickness_m = 28,
              .camber = 0.1f};

// From 0 below the snout to 1, for a stream at node `i`.
INLINE vf frozen_share(const draft *d, int i, float area, vf water_m) {
    const recipe_values *p = &d->world->p;
    float *const *field = d->level->field;
    vf trough = law_at(&d->erosion, LAW_TROUGH, i);
    if (d->cell_m < GLACIERS.finest_cell_m || p->ice_glaciers == 0 ||
        !vany(vabove(trough, GLACIERS.troughs[0])))
        return vset(0);
    vf limit_c = GLACIERS.snow_line_c +
                 GLACIERS.per_wet_c * vclamp(vload(field[FIELD_WET] + i), 0, 1) +
                 GLACIERS.tongue_c * p->ice_glaciers *
                     ramp_f(area, GLACIERS.tongue_areas[0], GLACIERS.tongue_areas[1]);
    vf air_c = vload(field[FIELD_WARMTH] + i) - water_m * (p->climate_lapse / 1000);
    return vramp(limit_c - air_c, 0, GLACIERS.melting_c) *
           ramp_f(area, GLACIERS.largest[0], GLACIERS.largest[1]) *
           vramp(trough, GLACIERS.troughs[0], GLACIERS.troughs[1]);
}

#endif
