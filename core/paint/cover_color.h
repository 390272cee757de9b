// The colour of the ground itself, before any light falls on it.
#ifndef TRN_COVER_COLOR_H
#define TRN_COVER_COLOR_H

#include "paint/colors.h"

static const struct {
    float hot_c[2], cold_c[2];
    float green[2], desert[2], red_rock[2], pale_pillars[2]; // moisture
    float in_valleys, on_slopes, per_mottle;                 // these count as moisture
    float steep[2];
} CLIMES = {.hot_c = {8, 24},
            .cold_c = {5, -5},
            .green = {0.2f, 0.66f},
            .desert = {0.28f, 0.1f},
            .red_rock = {0.45f, 0.15f},
            .pale_pillars = {0.35f, 0.5f},
            .in_valleys = 0.13f,
            .on_slopes = -0.05f,
            .per_mottle = 0.022f,
            .steep = {0.03f, 0.55f}};

// Pairs are for a temperate climate and a hot one.
static const struct {
    tint earth[2], straw[2], meadow, tundra;
    tint gravel, silt; // of a desert's slopes, and of its washes
    float gravel_share, silt_share, tundra_share;
} OPEN_LAND = {.earth = {{178, 164, 136}, {204, 174, 132}},
               .straw = {{166, 156, 116}, {172, 152, 104}},
               .meadow = {112, 136, 76},
               .tundra = {132, 130, 106},
               .gravel = {150, 124, 102},
               .silt = {214, 200, 170},
               .gravel_share = 0.55f,
               .silt_share = 0.4f,
               .tundra_share = 0.85f};

static const struct {
    tint broadleaf[2], conifer, scrub, riverside, marsh;
    float bright[2], in_valleys, per_mottle; // stands differ, and damp floors are the brightest
    float marsh_share;
    float blurred_cell_m[2], blurred_forest[2],
        most_blurred; // coarse cells hold woods and clearings both
} WOODS = {.broadleaf = {{66, 94, 52}, {54, 88, 46}},
           .conifer = {48, 74, 56},
           .scrub = {96, 110, 66},
           .riverside = {92, 120, 60},
           .marsh = {84, 120, 92},
           .bright = {-0.3f, 1.5f},
           .in_valleys = 0.9f,
           .per_mottle = -0.25f,
           .marsh_share = 0.7f,
           .blurred_cell_m = {60, 700},
           .blurred_forest = {0.15f, 0.95f},
           .most_blurred = 0.85f};

static const struct {
    tint stone[2], pillar[2], sand, salt, beach, ice;
    float per_mottle;
} BARE = {.stone = {{134, 129, 121}, {170, 132, 104}},
          .pillar = {{196, 120, 78}, {196, 180, 152}},
          .sand = {222, 184, 130},
          .salt = {222, 218, 208},
          .beach = {222, 208, 170},
          .ice = {228, 232, 238},
          .per_mottle = -0.022f};

typedef struct clime {
    vf moisture, hot, cold, mottle, valley;
} clime;

// `steep` runs from 0 to 1.
INLINE color open_land_color(const clime *at, vf steep) {
    vf damp = at->moisture + CLIMES.in_valleys * at->valley + CLIMES.on_slopes * steep +
              CLIMES.per_mottle * at->mottle;
    vf desert = ramp_over(at->moisture + CLIMES.per_mottle * at->mottle, CLIMES.desert);
    color c = tinted(tint_between(OPEN_LAND.straw, at->hot), OPEN_LAND.meadow,
                     vease(ramp_over(damp, CLIMES.green)));
    if (vany(vabove(desert, 0))) {
        color earth = tinted(tint_between(OPEN_LAND.earth, at->hot), OPEN_LAND.gravel,
                             OPEN_LAND.gravel_share * steep);
        c = blend(c, tinted(earth, OPEN_LAND.silt, OPEN_LAND.silt_share * at->valley), desert);
    }
    return tinted(c, OPEN_LAND.tundra, OPEN_LAND.tundra_share * at->cold);
}

INLINE color with_woods(const landscape *s, int i, const clime *at, color open) {
    vf forest = vload(s->forest + i);
    vf trees = vmix(vload(s->trees + i), vease(ramp_over(forest, WOODS.blurred_forest)),
                    WOODS.most_blurred * ramp_over(vset(s->cell_m), WOODS.blurred_cell_m));
    if (!vany(vabove(trees, 0))) return open;
    color leaves = tinted(tint_between(WOODS.broadleaf, at->hot), WOODS.conifer, at->cold);
    leaves = tinted(
        leaves, WOODS.riverside,
        ramp_over(WOODS.in_valleys * at->valley + WOODS.per_mottle * at->mottle, WOODS.bright));
    return blend(open, blend(rgb(WOODS.scrub), leaves, forest), vat_least(trees, 0));
}

INLINE color stone_color(const landscape *s, int i, const clime *at) {
    color c =
        tint_between(BARE.stone, ramp_over(at->moisture, CLIMES.red_rock) * (1.0f - at->cold));
    if (!s->pillar) return c;
    return blend(c, tint_between(BARE.pillar, ramp_over(at->moisture, CLIMES.pale_pillars)),
                 vload(s->pillar + i));
}

INLINE color coated(color c, tint with, vf share) {
    return vany(vabove(share, 0)) ? tinted(c, with, vat_least(share, 0)) : c;
}

// `slope` is the ground's, steepened to make up for the size of the cells.
INLINE color cover_color(const landscape *s, int i, vf slope) {
    // The mottle of coarse zooms is as fine as their cells.
    const float coarse_mottle = 0.3f;
    vf temperature_c = vload(s->temperature_c + i), stony = vat_least(1.0f - vload(s->soil + i), 0);
    clime at = {vload(s->moisture + i), ramp_over(temperature_c, CLIMES.hot_c),
                ramp_over(temperature_c, CLIMES.cold_c),
                vload(s->mottle + i) * vmix(vset(1), vset(coarse_mottle),
                                            ramp_over(vset(s->cell_m), WOODS.blurred_cell_m)),
                vload(s->valley + i)};
    color c = with_woods(s, i, &at, open_land_color(&at, ramp_over(slope, CLIMES.steep)));
    c = coated(c, WOODS.marsh, WOODS.marsh_share * vload(s->marsh + i));
    if (vany(vabove(stony, 0))) c = blend(c, stone_color(s, i, &at), stony);
    c = coated(scaled(c, 1.0f + BARE.per_mottle * at.mottle), BARE.sand, share_at(s->sand, i));
    c = coated(coated(c, BARE.salt, vload(s->salt + i)), BARE.beach, vload(s->beach + i));
    return coated(c, BARE.ice, vload(s->ice + i));
}

#endif
