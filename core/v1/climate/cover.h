// The climate at the ground, and what grows or lies there. Biomes and pictures both come from it.
#ifndef TRN_COVER_H
#define TRN_COVER_H

#include "v1/render/surface.h"

// The planes that the rest read.
typedef struct climate {
    const surface *surface;
    const float *wet, *warmth, *steep;
    const float *sea; // only for cover_at
    float lapse_per_m;
} climate;

static inline climate climate_of(surface *s) {
    climate c = {.surface = s, .lapse_per_m = s->terrain->p.climate_lapse / 1000};
    c.wet = V(surface_map)(s, PLANE_WET);
    c.warmth = V(surface_map)(s, PLANE_WARMTH);
    c.steep = s->maps[PLANE_STEEP];
    return c;
}

// The rock's noise makes every border ragged.
INLINE vf moisture_at(const climate *c, int i) {
    return vclamp(vload(c->wet + i) + 0.014f * vload(c->surface->rock + i), 0, 1);
}

// Over water, at its surface.
INLINE vf temperature_at(const climate *c, int i) {
    const surface *s = c->surface;
    return vload(c->warmth + i) - vmax(vload(s->height + i), vload(s->level + i)) * c->lapse_per_m;
}

// Snow lasts where it is cold, and sooner where much falls. Glaciers carry it down the valleys.
INLINE vf ice_at(const climate *c, int i, vf moisture, vf temperature_c, vf slope) {
    const surface *s = c->surface;
    vf glacier = vload(s->valley + i) * vramp(vload(c->steep + i), 40, 120) * moisture *
                 (4 * s->terrain->p.ice_glaciers);
    vf frost = 5.0f * moisture + glacier + 3.0f * vramp(vload(c->steep + i), 20, 150) -
               temperature_c - 0.25f * vload(s->rock + i) - 9.0f * vramp(slope, 0.5f, 1.3f);
    return vramp(frost, 12.8f, 13.6f);
}

// Shares of the cell, each from 0 to 1.
typedef struct cover {
    vf moisture, temperature_c, slope;
    vf ice, beach, salt, marsh;
    vf soil;   // 0 on bare stone
    vf forest; // of the land around
    vf trees;  // here
} cover;

static inline climate climate_for_cover(surface *s) {
    climate c = climate_of(s);
    c.sea = V(surface_map)(s, PLANE_SEA);
    return c;
}

// Coarse cells average slopes away; this is what a mean slope at that size stands for.
static inline float slope_gain(float cell_m) {
    return cell_m > 32 ? sqrt_f(sqrt_f(cell_m / 32)) : 1;
}

INLINE cover cover_at(const climate *c, int i) {
    const surface *s = c->surface;
    vf east = slope_east(s, s->height + i), south = slope_south(s, s->height + i);
    vf height = vload(s->height + i), rock = vload(s->rock + i), valley = vload(s->valley + i);
    cover v = {.moisture = moisture_at(c, i), .temperature_c = temperature_at(c, i)};
    v.slope = vsqrt(east * east + south * south) * slope_gain(s->cell_m);
    v.ice = ice_at(c, i, v.moisture, v.temperature_c, v.slope);
    // Stone gives way to vegetation by 1.2 x normal.up - 0.8 x relative elevation, where the
    // elevation is 0 in the mild lowland and 1 at the snow line.
    vf up = 1.0f / vsqrt(1.0f + v.slope * v.slope), elevation = vramp(v.temperature_c, 2, -10);
    elevation *= 0.55f + 0.45f * vramp(vload(c->steep + i), 10, 100);
    v.soil = vstep(1.2f * up - 0.8f * elevation - 0.035f * rock + 0.25f * (v.moisture - 0.6f),
                   0.52f, 0.86f);
    // Single outcrops show only once cells are smaller than they are.
    v.soil *= 1.0f - 0.85f * ramp_f(s->cell_m, 6, 1) * load_or_zero(s->stone, i);
    if (s->pillar)
        v.soil = vmax(v.soil,
                      vload(s->pillar + i) * vramp(v.slope, 3, 1) * vramp(v.moisture, 0.4f, 0.6f));
    vf flat = vramp(v.slope, 0.12f, 0.04f), above_m = height - vload(s->level + i);
    v.beach = vramp(above_m + 0.2f * rock, 2.8f, 2.0f) * vramp(v.slope, 0.35f, 0.2f) *
              vramp(v.temperature_c, -2, 4) * vramp(vabs(vload(s->level + i)), 0.01f, 0) *
              ramp_f(s->cell_m, 600, 100);
    v.beach *= vramp(vload(c->sea + i), -0.2f, -0.08f) * vramp(v.slope, 0.002f, 0.005f);
    v.salt = vramp(height, 0, -5) * valley * flat;
    v.marsh = valley * flat * vramp(v.moisture + 0.08f * rock, 0.8f, 0.86f) *
              vramp(vload(c->steep + i), 12, 6);
    // Trees need more rain where it is hot, and follow the rivers into dry land.
    vf water = v.moisture + 0.1f * valley - 0.004f * vat_least(v.temperature_c - 8.0f, 0);
    v.forest = vramp(water, 0.3f, 0.66f) * vramp(v.temperature_c, -5.5f, -0.5f);
    float edge = clamp_f(0.25f * sqrt_f(sqrt_f(s->cell_m)) + 0.25f, 0.4f, 2);
    v.trees = vstep(v.forest * 4.6f - 2.5f + rock + 1.2f * vat_most(v.slope, 0.5f), -edge, edge) *
              vramp(v.forest, 0, 0.1f);
    return v;
}

// Ids as whole floats, for every cell but the outermost.
void V(classify_biomes)(surface *s, float *biome);

#endif
