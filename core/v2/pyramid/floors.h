// The size of a valley's floor.
#ifndef TRN_V2_FLOORS_H
#define TRN_V2_FLOORS_H

#include "v2/pyramid/stages.h"

// Areas here are in doublings of a square metre.
static const struct {
    float per_area, exponent, areas[2]; // the half-width of a floor, and the streams that have one
    float widened_m[2];                 // a province widens only those from this size on
    float most_m, halving_steep_m;      // mountains hem it in
    float least_widths;                 // it holds at least this many widths of its river
    float grades[2], trough;            // a steep stream has none, unless ice has made it
    float bank_m, bank_depths, bank_water_m[2]; // its height over the water
} FLOORS = {.per_area = 0.75f,
            .exponent = 0.3f,
            .areas = {14, 21},
            .widened_m = {70, 150},
            .most_m = 7000,
            .halving_steep_m = 25,
            .least_widths = 0.8f,
            .grades = {0.15f, 0.035f},
            .trough = 1.2f,
            .bank_m = 0.25f,
            .bank_depths = 0.45f,
            .bank_water_m = {-1, 3}};

// Each level cuts a floor narrower and lower, down to the river's meander belt. That leaves
// terraces.
static const struct {
    float belt_widths, per_root_m, floors_m[2];
    float most_share; // of its height over the sea
} TERRACES = {.belt_widths = 7, .per_root_m = 0.5f, .floors_m = {15, 70}, .most_share = 0.25f};

// Half the width of the floor that a stream would have on open ground, where LAW_FLOODPLAIN is 1.
INLINE vf open_floor_m(const world *w, vf area) {
    return vexp2(FLOORS.exponent * area) * (FLOORS.per_area * w->p.rivers_floodplain) *
           vramp(area, FLOORS.areas[0], FLOORS.areas[1]);
}

INLINE vf widened_m(vf open_m, vf scale) {
    return open_m * vmin(scale, vmix(vset(1), scale,
                                     vramp(open_m, FLOORS.widened_m[0], FLOORS.widened_m[1])));
}

// And the one that it has at node `i`.
INLINE vf floor_at_m(const draft *d, int i, vf open_m, vf river_m) {
    vf most_m = FLOORS.most_m * vper(1.0f + vabs(vload(d->level->field[FIELD_STEEP] + i)) *
                                                (1 / FLOORS.halving_steep_m));
    return vmin(widened_m(open_m, law_at(&d->erosion, LAW_FLOODPLAIN, i)), most_m) +
           FLOORS.least_widths * river_m;
}

// The share of that which is left to a stream of this grade.
INLINE vf floor_kept(const draft *d, int i, vf grade) {
    return vramp(grade * vper(1.0f + FLOORS.trough * law_at(&d->erosion, LAW_TROUGH, i)),
                 FLOORS.grades[0], FLOORS.grades[1]);
}

INLINE vf bank_height_m(vf river_m, vf water_m) {
    return FLOORS.bank_m * vramp(river_m, 0, 1) +
           FLOORS.bank_depths * river_depth_m(river_m) *
               vramp(water_m, FLOORS.bank_water_m[0], FLOORS.bank_water_m[1]);
}

// Over the banks, for a floor of this half-width.
INLINE vf terrace_height_m(const draft *d, int i, vf floor_m, vf river_m, vf water_m) {
    return vmin(vroot(vat_least(floor_m - TERRACES.belt_widths * river_m, 0)) *
                    law_at(&d->erosion, LAW_TERRACES, i) * TERRACES.per_root_m *
                    vramp(floor_m, TERRACES.floors_m[0], TERRACES.floors_m[1]),
                TERRACES.most_share * vat_least(water_m, 0));
}

#endif
