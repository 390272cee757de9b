// The colours of a pillar's rock: beds of sandstone, stained and shaded, green where things grow.
#ifndef TRN_PILLAR_COLOR_H
#define TRN_PILLAR_COLOR_H

#include "mesh/pillar_mesh.h"

typedef struct rock_palette {
    float stone[3], growth[3];
} rock_palette;

static inline rock_palette pillar_palette(const placed_pillar *pillar) {
    static const float buff[3] = {178, 163, 140}; // towers, as at Zhangjiajie
    static const float red[3] = {186, 112, 74};   // mesas, as in Monument Valley
    const float mesa_top_bareness = 0.35F;
    float redness = pillar_ease(pillar_unit(pillar->site.mesa * 2 - 0.8F));
    rock_palette palette;
    for (int i = 0; i < 3; i++) {
        palette.stone[i] = pillar_mix(buff[i], red[i], redness);
        palette.growth[i] =
            pillar_mix(pillar->ground[i], palette.stone[i], mesa_top_bareness * redness);
    }
    return palette;
}

// How much lighter (up to 1) or darker the bed at a height is. It goes by absolute height, so the
// bands run on from one pillar to the next.
static inline float pillar_bed_tone(float level_m) {
    const float bed_m = 6;
    float tones[4];
    pillar_waves(0, (level_m + 2 * TRN_MAX_HEIGHT_M) / bed_m, INT32_MAX, tones);
    return tones[0];
}

// `growth` is 0 for bare rock and 1 for overgrown; `light` scales the result.
static inline void pillar_color(const rock_palette *palette, float tone, float growth, float light,
                                uint8_t color[4]) {
    static const float per_tone[3] = {0.09F, 0.11F, 0.14F}; // dark beds are also redder
    for (int i = 0; i < 3; i++) {
        float stone = palette->stone[i] * (1 + per_tone[i] * tone);
        color[i] =
            (uint8_t)pillar_min(pillar_mix(stone, palette->growth[i], growth) * light, UINT8_MAX);
    }
    color[3] = UINT8_MAX;
}

#endif
