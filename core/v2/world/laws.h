// The laws that tie rain, rivers, slope and relief together. Charts, levels and the drawn ground
// all follow them, which is why zooms agree.
//
// A stream that drains the area A has the slope steep_m / sqrt(A + crest_m^2): the stream-power law
// with a concavity of one half (Flint 1974), levelling off on slopes shorter than crest_m.
#ifndef TRN_V2_LAWS_H
#define TRN_V2_LAWS_H

#include "v2/world/kernel.h"
#include "v2/world/roots.h"

static const struct {
    float widest_valley_m; // valleys further apart add no relief: at that scale the map rules
    float halving_steep_m; // that distance is half as great in land this steep
    float relief_gain;     // mean rise of the ground, for each e-fold of scale, over steep_m
    float planar_share;    // of that rise, which a slope at its limit does not make
    float short_slopes[2];
} EROSION = {.widest_valley_m = 64000,
             .halving_steep_m = 170,
             .relief_gain = 0.46f,
             .planar_share = 0.75f,
             .short_slopes = {0.1f, 0.25f}};

// The size that cells have as far as erosion goes.
INLINE vf eroding_m(const world *w, float cell_m, vf steep_m) {
    vf ratio = (1.0f + steep_m * (1 / EROSION.halving_steep_m)) *
               (cell_m * power_of_two((w->shrink + 1) / 2) / EROSION.widest_valley_m);
    return cell_m * vper_root(1.0f + ratio * ratio);
}

// How far the ground stands, on average, over streams that are `length_m` apart.
INLINE vf relief_over_streams(vf steep_m, vf crest_m, vf length_m) {
    const float ln_2 = 0.693147f;
    vf x = length_m * vper(crest_m), square = 1.0f + x * x, per_root = vper_root(square);
    // A short slope takes the first term of the series, which the quick logarithm would swamp.
    vf rise = vmix((1 - EROSION.planar_share) * x,
                   ln_2 * vlog2(x + square * per_root) - EROSION.planar_share * x * per_root,
                   vramp(x, EROSION.short_slopes[0], EROSION.short_slopes[1]));
    return steep_m * EROSION.relief_gain * rise;
}

static const struct {
    float driest, wettest_m; // the moisture below which nothing runs off, and the most that does
    float least_m;
    float width_per_root_flow, widest_m; // hydraulic geometry (Leopold and Maddock 1953)
    float depth_per_root_width;
} RIVERS = {.driest = 0.1f,
            .wettest_m = 1.3f,
            .least_m = 0.0003f,
            .width_per_root_flow = 1.25e-3f,
            .widest_m = 1800,
            .depth_per_root_width = 0.33f};

// Rivers that fall between these heights in one width begin to braid (Leopold and Wolman 1957).
static const float BRAIDING_FALL_M[2] = {0.16f, 0.3f};

// Metres a year. Little runs off a desert, and nothing off an ice cap.
INLINE vf runoff_of(vf wet, vf warmth_c) {
    const float frozen_c = -15, thawed_c = -8;
    vf moisture = vramp(wet, RIVERS.driest, 1);
    return RIVERS.least_m + (0.5f + 0.5f * moisture) * moisture * moisture * RIVERS.wettest_m *
                                vstep(warmth_c, frozen_c, thawed_c);
}

INLINE vf river_width_m(const world *w, vf flow) {
    vf width_m = vsqrt(flow) * (RIVERS.width_per_root_flow * w->p.rivers_width);
    return RIVERS.widest_m * vsquash(width_m * (1 / RIVERS.widest_m));
}

INLINE vf river_depth_m(vf width_m) { return RIVERS.depth_per_root_width * vsqrt(width_m); }

#endif
