// What rivers.simd.c finds for each sample, and channel.simd.c shapes the ground by.
#ifndef TRN_V2_CHANNEL_H
#define TRN_V2_CHANNEL_H

#include "v2/draw/strip.h"

#define FAR_M 1e9f

static const float LEAST_CHANNEL_CELLS = 1.15f; // a thinner river is drawn this wide, and shallower

// For each sample, of the reach of one class whose edge is nearest.
typedef struct nearest {
    reach_class class;
    float *outside_m;          // negative in its channel, and FAR_M where there is none
    float *trait[TRAIT_COUNT]; // the bend is positive on the inner side
    float *grade;
    float *ceiling_m;          // the ground where a greater river has lowered it, or FAR_M
    float *taken;              // 1 in the channel of a greater river
    const float *bays, *nicks; // noise that moves banks, broadly and finely; null on coarse zooms
} nearest;

// How far from its edge a reach changes the ground.
INLINE vf bank_zone_m(const reach_class *c, vf width_m, vf bars_m, float cell_m) {
    return vmin(c->bank_widths * width_m + bars_m + (LEAST_BANK_M + cell_m),
                c->most_m - 0.5f * width_m);
}

// Each leaves every sample at FAR_M again.
void V2(cut_channels)(const strip *shared, const nearest *found);
void V2(scour_washes)(const strip *shared, const nearest *found);

#endif
