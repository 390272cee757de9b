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

// One colour, for tables.
typedef struct tint {
    float r, g, b;
} tint;

INLINE color rgb(tint t) { return (color){vset(t.r), vset(t.g), vset(t.b)}; }
INLINE color blend(color a, color b, vf t) {
    return (color){vmix(a.r, b.r, t), vmix(a.g, b.g, t), vmix(a.b, b.b, t)};
}
INLINE color scaled(color a, vf by) { return (color){a.r * by, a.g * by, a.b * by}; }

INLINE color tinted(color a, tint to, vf t) { return blend(a, rgb(to), t); }
INLINE color tint_between(const tint pair[2], vf t) { return blend(rgb(pair[0]), rgb(pair[1]), t); }
INLINE vf ramp_over(vf x, const float range[2]) { return vramp(x, range[0], range[1]); }

// Red in the lowest byte.
INLINE void store_color(uint32_t *to, color c) {
    vu r = (vu)vtrunc(vclamp(c.r + 0.5f, 0, 255)), g = (vu)vtrunc(vclamp(c.g + 0.5f, 0, 255));
    vstore_bits(to, r | g << 8 | (vu)vtrunc(vclamp(c.b + 0.5f, 0, 255)) << 16);
}

enum { LAST_STOP = 15 };

// Evenly spaced colours, laid out for lookups.
typedef struct gradient {
    float start[3][LAST_STOP + 1], change[3][LAST_STOP + 1];
} gradient;

// Samples a legend at stop_at(0), stop_at(1), ... stop_at(LAST_STOP).
static inline gradient gradient_of(trn_legend legend, float (*stop_at)(trn_legend, int)) {
    gradient g = {{{0}}, {{0}}};
    for (int i = 0; i <= LAST_STOP; i++) {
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

// `at` runs from 0 to LAST_STOP.
INLINE color gradient_at(const gradient *g, vf at) {
    at = vclamp(at, 0, LAST_STOP);
    vi index = vtrunc(at);
    vf t = at - vfloat(index);
    return (color){vlookup(g->start[0], index) + t * vlookup(g->change[0], index),
                   vlookup(g->start[1], index) + t * vlookup(g->change[1], index),
                   vlookup(g->start[2], index) + t * vlookup(g->change[2], index)};
}

// The share of a cell under standing water, which smooths shores. `slope` is the ground's.
INLINE vf flooded_share(const landscape *s, int i, vf slope) {
    vf depth_m = vload(s->level_m + i) - vload(s->height_m + i);
    vf rise_m = slope * s->cell_m + 1e-4f;
    if (!vany(vabove(depth_m + rise_m, 0))) return vset(0);
    vf share = vclamp(0.5f + depth_m / rise_m, 0, 1);
    // A thin river's level lies on the ground, and its share of the cell is known better.
    if (!s->river) return share;
    return vselect(vabove(vload(s->river + i), 0) & vabove(vload(s->level_m + i), 0), vset(0),
                   share);
}

static const struct {
    tint color;
    float slopes[2], cell_m[2];
} FOAM = {.color = {240, 246, 248}, .slopes = {0.2f, 2.5f}, .cell_m = {8, 2}};

// A river is white where its surface falls steeply.
INLINE color with_foam(const landscape *s, int i, color water) {
    if (!s->river || s->cell_m >= FOAM.cell_m[0]) return water;
    vf fall_m = vset(0);
    for (int way = 0; way < 8; way += 2) {
        int other = i + STEP_Y[way] * s->grid.width + STEP_X[way];
        vf step_m = vabs(vload(s->level_m + other) - vload(s->level_m + i));
        fall_m = vselect(vabove(depth_at(s, other), 0), vmax(fall_m, step_m), fall_m);
    }
    vf foam = ramp_over(fall_m * (1 / s->cell_m), FOAM.slopes) *
              ramp_f(s->cell_m, FOAM.cell_m[0], FOAM.cell_m[1]);
    return tinted(water, FOAM.color,
                  vselect(vabove(depth_at(s, i), 0), foam * vload(s->river + i), vset(0)));
}

// How a picture steepens the ground before lighting it. Slopes flatten as cells grow, and gentle
// ones are steepened most, so that plains show their valleys too.
typedef struct exaggeration {
    float gain, doubling_m, power; // it grows as this power of the cell's size
    float of_plains, plain_slope;  // level ground has this many times more, and that slope half
} exaggeration;

static inline float gain_of(const exaggeration *e, float cell_m) {
    return e->gain * vfirst(vpow(vset(1 + cell_m / e->doubling_m), e->power));
}

// Towards a light, with a length of 1.
typedef struct bearing {
    float east, south, up;
} bearing;

typedef struct shading {
    vf facing; // the cosine between the light and the steepened ground's normal
    vf open;   // and between the zenith and that normal
} shading;

INLINE shading shading_of(const exaggeration *e, float gain, bearing to, incline n, vf slope) {
    vf run = slope * gain + e->plain_slope;
    vf stretch = gain * (run + e->of_plains * e->plain_slope), rise = slope * stretch;
    vf per_length = 1.0f / vsqrt(run * run + rise * rise);
    return (shading){(to.up * run - (n.east * to.east + n.south * to.south) * stretch) * per_length,
                     run * per_length};
}

// See painter.paint.
typedef void paint_function(const landscape *l, const trn_light *light, uint32_t *pixels);
paint_function V(paint_relief), V(paint_natural), V(paint_surface), V(paint_normal), V(paint_water),
    V(paint_uplift), V(paint_moisture), V(paint_temperature);

#endif
