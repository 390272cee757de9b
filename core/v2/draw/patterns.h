// Patterns that are fixed to the ground, so that every zoom can evaluate them afresh and keep their
// edges sharp: a lattice, waves that fork, and jointed blocks.
#ifndef TRN_V2_PATTERNS_H
#define TRN_V2_PATTERNS_H

#include "v2/world/kernel.h"

enum { LATTICE_FRACTION_BITS = 24 };

// A turned lattice, as one zoom's cells see it. Its squares must be wider than a quarter of a cell.
typedef struct lattice {
    int32_t ux, uy, vx, vy; // its two coordinates grow by these over half a cell
    uint64_t u0, v0;
    float cosine, sine, spacing_m;
} lattice;

// Squares `spacing_m` wide, and `stretch` times as long in the direction `turns`.
static inline lattice lattice_of(uint64_t salt, int zoom, float spacing_m, float stretch,
                                 float turns) {
    float across = power_of_two(LATTICE_FRACTION_BITS) * zoom_cell_m(TRN_MAX_ZOOM + 1) / spacing_m;
    float along = across / stretch, c = cos_turns(turns), s = sin_turns(turns);
    int32_t scale = 1 << (TRN_MAX_ZOOM - zoom);
    return (lattice){(int32_t)(along * c) * scale,
                     (int32_t)(along * s) * scale,
                     (int32_t)(-across * s) * scale,
                     (int32_t)(across * c) * scale,
                     hash_with(salt, 1),
                     hash_with(salt, 2),
                     c,
                     s,
                     spacing_m};
}

typedef struct lattice_point {
    vu key;  // of the square's first corner
    vf u, v; // within the square
} lattice_point;

INLINE vu corner_key(lattice_point p, int corner) {
    return p.key + ((corner & 1 ? NOISE_U : 0) + (corner & 2 ? NOISE_V : 0));
}

// The middles of the cells from (x, y) eastwards, each moved by (du, dv) squares.
INLINE lattice_point lattice_at(const lattice *l, int64_t x, int64_t y, vf du, vf dv) {
    enum { BITS = LATTICE_FRACTION_BITS, ONE = 1 << BITS };
    uint64_t east = 2 * (uint64_t)x + 1, south = 2 * (uint64_t)y + 1;
    uint64_t u0 = l->u0 + east * (uint64_t)l->ux + south * (uint64_t)l->uy;
    uint64_t v0 = l->v0 + east * (uint64_t)l->vx + south * (uint64_t)l->vy;
    vi halves = vtrunc(2.0f * vlanes());
    vi u = halves * l->ux + (int32_t)(u0 % ONE) + vtrunc(du * (float)ONE);
    vi v = halves * l->vx + (int32_t)(v0 % ONE) + vtrunc(dv * (float)ONE);
    return (lattice_point){
        (vu)(u >> BITS) * NOISE_U + (vu)(v >> BITS) * NOISE_V +
            ((uint32_t)(u0 >> BITS) * NOISE_U + (uint32_t)(v0 >> BITS) * NOISE_V),
        vfloat(u & (ONE - 1)) * (1.0f / ONE), vfloat(v & (ONE - 1)) * (1.0f / ONE)};
}

// Random bits as a number in -1..1. Its leading bits are the ones that count.
INLINE vf signed_of(vu bits) { return vfloat((vi)bits) * (1.0f / 2147483648.0f); }

// The sine of an angle in 2^-32 turns, within 0.06.
INLINE vf sine_of(vu angle) {
    vf t = signed_of(angle);
    return t * (4.0f - 4.0f * vabs(t));
}

INLINE vf cosine_of(vu angle) { return sine_of(angle + (1u << 30)); }

// A wave at a point. Its length is at most 1, and falls to 0 where a crest forks or ends.
typedef struct phasor {
    vf cosine, sine;
} phasor;

// Phasor noise (Tricard and others 2019): each corner of an unstretched lattice sends out a plane
// wave with a random phase. (east, south) is its direction, in waves a metre, and `lead` adds to
// its phase.
INLINE phasor waves_at(const lattice *l, lattice_point p, vf east, vf south, vf lead) {
    enum { PHASE_BITS = 24 };
    const float scale = l->spacing_m * (1 << PHASE_BITS);
    vf per_u = (east * l->cosine + south * l->sine) * scale,
       per_v = (south * l->cosine - east * l->sine) * scale;
    vf fade_u = vease(p.u), fade_v = vease(p.v);
    phasor sum = {vset(0), vset(0)};
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        vf phase = (corner & 1 ? p.u - 1.0f : p.u) * per_u +
                   (corner & 2 ? p.v - 1.0f : p.v) * per_v + lead * (float)(1 << PHASE_BITS);
        vu angle = ((vu)vtrunc(phase) << (32 - PHASE_BITS)) + vscramble(corner_key(p, corner));
        vf weight = (corner & 1 ? fade_u : 1.0f - fade_u) * (corner & 2 ? fade_v : 1.0f - fade_v);
        sum.cosine += weight * cosine_of(angle);
        sum.sine += weight * sine_of(angle);
    }
    return sum;
}

INLINE vf strength_of(phasor w) { return vsqrt(w.cosine * w.cosine + w.sine * w.sine); }

// From -0.5 to 0.5 turns, within 0.001.
INLINE vf phase_of(phasor w) {
    vf t = (vabs(w.sine) - vabs(w.cosine)) / (vabs(w.sine) + vabs(w.cosine) + 1e-9f);
    vf turns = 0.125f + t * (0.15755f + t * t * (-0.04255f + t * t * 0.01f));
    turns = vselect(vbelow(w.cosine, 0), 0.5f - turns, turns);
    return vselect(vbelow(w.sine, 0), -turns, turns);
}

// Voronoi cells, each a plane with a height in -1..1 and a tilt of up to `tilt` for each square.
// Neighbours meet in a ramp about `joint` squares wide.
INLINE vf blocks_at(lattice_point p, float tilt, float joint) {
    const float jitter = 0.3f; // any more, and a corner of another square could be the nearest
    const float per_bit = jitter / 2147483648.0f;
    vf away2[4], height[4], least2 = vset(2);
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        vu bits = vscramble(corner_key(p, corner));
        vf east = vfloat((vi)(bits << 6)) * per_bit, south = vfloat((vi)(bits << 12)) * per_bit;
        vf u = (corner & 1 ? p.u - 1.0f : p.u) + east, v = (corner & 2 ? p.v - 1.0f : p.v) + south;
        away2[corner] = u * u + v * v;
        height[corner] = signed_of(bits) + (tilt / jitter) * (u * south + v * east);
        least2 = vmin(least2, away2[corner]);
    }
    vf sum = vset(0), total = vset(0);
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        // A corner has no say beyond the squares that it belongs to.
        vf edge = vmin(corner & 1 ? p.u : 1.0f - p.u, corner & 2 ? p.v : 1.0f - p.v);
        vf weight = vmin(vat_least(joint + least2 - away2[corner], 1e-6f), edge);
        sum += weight * height[corner], total += weight;
    }
    return sum / total;
}

#endif
