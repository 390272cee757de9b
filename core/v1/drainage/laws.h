// The laws that tie slope, relief and river size together. The pyramid and the renderer both
// follow them, which is why zooms agree.
#ifndef TRN_LAWS_H
#define TRN_LAWS_H

#include "base/vector.h"
#include "v1/world/terrain.h"

#define MAX_RIVER_HALF_WIDTH_M 800.0f

// Valleys further apart than this add little relief of their own: at that scale the maps rule.
static inline float widest_valley_m(const terrain *t) {
    return 40000 * power_of_two(-(t->shrink / 2));
}

// How the law of slopes applies to cells of one size.
typedef struct cell_scale {
    float length_m; // the square root of the area that one cell stands for
    float gain;
} cell_scale;

static inline cell_scale scale_of(const terrain *t, float cell_m) {
    const float per_reference = 0.17783f; // steepness is given for 1 km: 1000^-0.25
    float fade = 1 / (1 + cell_m / widest_valley_m(t));
    return (cell_scale){cell_m * fade, per_reference * fade * fade};
}

// What the rock makes of the maps' steepness.
INLINE vf local_steepness(vf steep_m, vf rock) { return steep_m * vexp2(rock * 0.55f); }

// The length below which slopes stop steepening: soil creeps, and rock gives way.
INLINE vf hillslope_m(const params *p, vf steepness_m, vf rock) {
    vf log_m = (vlog2(steepness_m * (1 / p->erosion_max_slope) + 0.01f) - 0.5f * rock) * (4 / 3.0f);
    return 0.1f * vexp2(log_m) + p->erosion_hillslope_m;
}

// The stream-power law: slope falls with the drained area to the power 3/8. `root_cells` is the
// square root of that area in cells.
INLINE vf stream_slope(cell_scale scale, vf steepness_m, vf root_cells, vf hillslope) {
    vf root = vsqrt(root_cells * scale.length_m + hillslope);
    return steepness_m * scale.gain / (root * vsqrt(root));
}

// The mean height that all the levels finer than `cell_m` add: the integral of that law.
INLINE vf relief_to_come(const terrain *t, vf steepness_m, vf hillslope, vf cell_m) {
    const float gain = 0.265f;
    vf length_m = cell_m / (1.0f + cell_m * (1 / widest_valley_m(t)));
    return steepness_m * gain * (vsqrt(vsqrt(length_m + hillslope)) - vsqrt(vsqrt(hillslope)));
}

// The sea is open where it is deeper than the relief around could fill, by a margin. Coarse levels
// take a wider one, so that they end their rivers where no finer map will put land.
INLINE vf open_sea_m(const terrain *t, int tier, vf steep_m) {
    static const float share_of_abyss[] = {0.55f, 0.35f, 0.15f, 0.06f, 0.035f, 0.02f};
    return 12.0f * steep_m + t->p.sea_depth_m * share_of_abyss[clamp_i(tier, 0, 5)];
}

INLINE vf river_half_width_m(const params *p, vf flow) {
    return vat_most(vsqrt(flow) * (6.5e-4f * p->rivers_width), MAX_RIVER_HALF_WIDTH_M);
}

// The temperature that decides where ice caps lie. Height counts for less than it does in the air,
// since high country far from the poles is too dry for them.
INLINE vf polar_c(vf warmth_c, vf floor_m) { return warmth_c - 0.002f * floor_m; }

INLINE vf thawed_share(vf warmth_c, vf floor_m) {
    vf thaw = vramp(polar_c(warmth_c, floor_m), -14, -8);
    return 0.001f + thaw * thaw;
}

// Metres of runoff a year where nothing is frozen. Almost nothing runs off a desert.
INLINE vf rain_runoff_m(vf wet) {
    vf moisture = vramp(wet, 0.08f, 1);
    return 0.001f + (0.6f + 0.7f * moisture) * moisture * moisture;
}

INLINE vf runoff_m(vf wet, vf warmth_c, vf floor_m) {
    return rain_runoff_m(wet) * thawed_share(warmth_c, floor_m);
}

#endif
