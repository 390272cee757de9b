// The colours of a pillar's rock: beds of sandstone, stained and shaded, green where things grow.
#ifndef TRN_PILLAR_COLOR_H
#define TRN_PILLAR_COLOR_H

#include "mesh/pillar_mesh.h"

typedef struct rock_palette {
    float stone[3], growth[3];
} rock_palette;

static inline rock_palette pillar_palette(const placed_pillar *pillar) {
    static const float buff[3] = {196, 180, 152}; // towers, as at Zhangjiajie
    static const float red[3] = {196, 120, 78};   // mesas, as in Monument Valley
    const float mesa_top_bareness = 0.35F;
    float redness = pillar_ease(pillar_unit(pillar->site.mesa * 2.2F));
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

// What the colour of a vertex on a wall depends on.
typedef struct wall_spot {
    float mesa, tone;
    float depth;      // 0 at the top ring, 1 at the foot
    float per_rise_m; // 1 over the height up to the ring above
    float drop_m;     // down to the ring below
    float ledge_m;    // how far it juts out from the ring above; negative under an overhang
    float hollow;     // how far it lies behind its neighbours, in sides
    float stain;      // 0..1, the same all down a spoke
    float luck;       // 0..1, its own
} wall_spot;

// Green fades over a whole face, so a tall one gets less of it.
static inline float pillar_rim_growth(float mesa, float drop_m) {
    const float hanging_m = 16;
    return (1 - 0.8F * mesa) * hanging_m / pillar_max(drop_m, hanging_m);
}

// Plants hold on to ledges and clefts. Grooves and overhangs are shaded, and rain leaves streaks.
static inline void pillar_cliff_color(const rock_palette *palette, const wall_spot *spot,
                                      uint8_t color[4]) {
    const float groove_shade = 0.5F;
    const float overhang_shade = 0.4F;
    const float stain_shade = 0.24F;
    const float grain_shade = 0.12F;
    const float bush_share = 0.1F;
    float jut = spot->ledge_m * spot->per_rise_m;
    float hollow = pillar_unit(0.7F * spot->hollow);
    float bush = pillar_unit((bush_share * (1 + 2 * hollow) - spot->luck) * 20) * (1 - spot->mesa);
    float growth = pillar_unit(3 * jut - 0.3F + bush) * pillar_rim_growth(spot->mesa, spot->drop_m);
    float light = (1 - groove_shade * hollow) * (1 - overhang_shade * pillar_unit(-2 * jut)) *
                  (1 - stain_shade * spot->stain * spot->stain - grain_shade * spot->luck);
    pillar_color(palette, spot->tone, growth, light, color);
}

// Rubble takes on the ground's colour towards its toe.
static inline void pillar_talus_color(const rock_palette *palette, const wall_spot *spot,
                                      uint8_t color[4]) {
    const float grain_shade = 0.14F;
    float growth = pillar_unit(0.1F + 1.2F * spot->depth * spot->depth + 0.2F * spot->luck);
    pillar_color(palette, spot->tone, growth, 1 - grain_shade * spot->luck, color);
}

#endif
