// Colours as the painters work with them, and the painters.
#ifndef TRN_COLORS_H
#define TRN_COLORS_H

#include "base/exact.h"
#include "base/vector.h"
#include "paint/legends.h"
#include "surface/piece.h"

// Channels run from 0 to 255.
typedef struct color {
    vf r, g, b;
} color;

INLINE color rgb(float r, float g, float b) { return (color){vset(r), vset(g), vset(b)}; }
INLINE color blend(color a, color b, vf t) {
    return (color){vmix(a.r, b.r, t), vmix(a.g, b.g, t), vmix(a.b, b.b, t)};
}
INLINE color scaled(color a, vf by) { return (color){a.r * by, a.g * by, a.b * by}; }

// Red in the lowest byte.
INLINE void store_color(uint32_t *to, color c) {
    vu r = (vu)vtrunc(vclamp(c.r + 0.5f, 0, 255)), g = (vu)vtrunc(vclamp(c.g + 0.5f, 0, 255));
    vstore_bits(to, r | g << 8 | (vu)vtrunc(vclamp(c.b + 0.5f, 0, 255)) << 16);
}

// Sixteen evenly spaced colours, laid out for lookups.
typedef struct gradient {
    float start[3][16], change[3][16];
} gradient;

// Samples a legend at stop_at(0), stop_at(1), ... stop_at(15).
static inline gradient gradient_of(trn_legend legend, float (*stop_at)(trn_legend, int)) {
    gradient g = {{{0}}, {{0}}};
    for (int i = 0; i < 16; i++) {
        float value = stop_at(legend, i);
        int stop = 0;
        while (stop + 2 < legend.count && legend.stops[stop + 1].value < value) stop++;
        const trn_color_stop *low = &legend.stops[stop], *high = low + 1;
        for (int c = 0; c < 3; c++) {
            g.start[c][i] =
                mix_f(low->color[c], high->color[c], ramp_f(value, low->value, high->value));
            if (i) g.change[c][i - 1] = g.start[c][i] - g.start[c][i - 1];
        }
    }
    return g;
}

// `at` runs from 0 to 15.
INLINE color gradient_at(const gradient *g, vf at) {
    at = vclamp(at, 0, 15);
    vi index = vtrunc(at);
    vf t = at - vfloat(index);
    return (color){vlookup(g->start[0], index) + t * vlookup(g->change[0], index),
                   vlookup(g->start[1], index) + t * vlookup(g->change[1], index),
                   vlookup(g->start[2], index) + t * vlookup(g->change[2], index)};
}

// The share of a cell under standing water, which smooths shores. `slope` is the ground's.
INLINE vf flooded_share(const landscape *s, int i, vf slope) {
    vf depth_m = vload(s->level_m + i) - vload(s->height_m + i);
    vf share = vclamp(0.5f + depth_m / (slope * s->cell_m + 1e-4f), 0, 1);
    // A thin river's level lies on the ground, and its share of the cell is known better.
    if (!s->river) return share;
    return vselect(vabove(vload(s->river + i), 0) & vabove(vload(s->level_m + i), 0), vset(0),
                   share);
}

// See painter.paint.
typedef void paint_function(const landscape *l, const trn_light *light, uint32_t *pixels);
paint_function V(paint_relief), V(paint_natural), V(paint_surface), V(paint_normal), V(paint_water),
    V(paint_uplift), V(paint_moisture), V(paint_temperature);

#endif
