// The laws that tie slope, relief and river size together. The pyramid and the renderer both
// follow them, which is why zooms agree.
#ifndef TRN_LAWS_H
#define TRN_LAWS_H

#include "math/vector.h"
#include "world/terrain.h"

#define MAX_RIVER_HALF_WIDTH_M 800.0f

// Valleys further apart than this add little relief of their own: at that scale the maps rule.
static inline float widest_valley_m(const terrain *t) {
    return 24000 * power_of_two(-(t->shrink / 2));
}

// The distance over which a node that drains one cell gains the steepness in height.
static inline float slope_length_m(const terrain *t, float cell_m) {
    return cell_m * (1 + cell_m / widest_valley_m(t));
}

// What the rock makes of the maps' steepness.
INLINE vf local_steepness(vf steep_m, vf rock) { return steep_m * vexp2(rock * 0.3f); }

// The square of the length below which slopes stop steepening: soil creeps, and rock gives way.
INLINE vf hillslope_m2(const params *p, vf steepness_m, vf rock) {
    vf rock_m = steepness_m * vexp2(rock * -0.3f) * (1 / p->erosion_max_slope);
    return rock_m * rock_m + p->erosion_hillslope_m * p->erosion_hillslope_m;
}

// The stream-power law: slope falls with the square root of the area drained.
INLINE vf stream_slope(vf steepness_m, vf area_m2, vf hillslope) {
    return steepness_m / vsqrt(area_m2 + hillslope);
}

// The mean height that all the levels finer than `cell_m` add.
INLINE vf relief_to_come(const terrain *t, vf steepness_m, vf hillslope, vf cell_m) {
    const float gain_per_level = 0.27f;
    vf x = cell_m / ((1.0f + cell_m * (1 / widest_valley_m(t))) * vsqrt(hillslope));
    return steepness_m * gain_per_level * vlog2(x + vsqrt(x * x + 1.0f));
}

INLINE vf river_half_width_m(const params *p, vf flow) {
    return vat_most(vsqrt(flow) * (6.5e-4f * p->rivers_width), MAX_RIVER_HALF_WIDTH_M);
}

// Metres of runoff a year.
INLINE vf runoff_m(vf wet, vf warmth_c) {
    vf moisture = vclamp(wet, 0, 1);
    return (0.004f + 1.3f * moisture * moisture * moisture) *
           (0.02f + 0.98f * vramp(warmth_c, -17, -9));
}

#endif
