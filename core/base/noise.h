// Gradient noise (Perlin's improved form) and white noise on a grid of cells.
//
// A cell's place on the noise lattice is worked out in integers, 16 bits of them a fraction, so
// it is as exact at the world's limit as at the origin. Each octave is turned by its own angle.
#ifndef TRN_NOISE_H
#define TRN_NOISE_H

#include "base/exact.h"
#include "base/grid.h"
#include "base/vector.h"

typedef struct octave {
    int32_t ux, uy, vx, vy; // the lattice's two coordinates grow by these from cell to cell
    uint64_t u0, v0;
} octave;

// Features `spacing` cells apart, and `stretch` times that along the direction `turns`.
static inline octave octave_stretched(uint64_t salt, float spacing, float stretch, float turns) {
    float across = 65536 / spacing, along = across / stretch;
    float c = cos_turns(turns), s = sin_turns(turns);
    return (octave){(int32_t)(along * c) | 1, (int32_t)(along * s), (int32_t)(-across * s) | 1,
                    (int32_t)(across * c),    hash_with(salt, 1),   hash_with(salt, 2)};
}

// The angle keeps clear of the grid's axes and diagonals.
static inline octave octave_of(uint64_t salt, float spacing) {
    float turns = 0.04f + (float)(salt & 7) / 8 + (float)(salt >> 8 & 255) * (0.045f / 255);
    return octave_stretched(salt, spacing, 1, turns);
}

#define NOISE_U 0x9E3779B1u
#define NOISE_V 0x85EBCA77u

INLINE vu vscramble(vu key) { return (key ^ key >> 15) * 0x2C1B3C6Du; }

INLINE vf noise_corner(vu key, vf u, vf v) {
    vu h = vscramble(key);
    return vfloat((vi)h) * u + vfloat((vi)(h << 8)) * v;
}

INLINE vf noise_fade(vf t) { return t * t * t * (t * (6.0f * t - 15.0f) + 10.0f); }

// The cells from (x, y) eastwards, each moved by (du, dv) lattice steps. The standard deviation
// is about 1.
INLINE vf noise_moved(const octave *o, int64_t x, int64_t y, vf du, vf dv) {
    uint64_t u0 = o->u0 + (uint64_t)x * (uint64_t)o->ux + (uint64_t)y * (uint64_t)o->uy;
    uint64_t v0 = o->v0 + (uint64_t)x * (uint64_t)o->vx + (uint64_t)y * (uint64_t)o->vy;
    vi lanes = vtrunc(vlanes());
    vi ui = lanes * o->ux + (int32_t)(u0 & 0xFFFF) + vtrunc(du * 65536.0f);
    vi wi = lanes * o->vx + (int32_t)(v0 & 0xFFFF) + vtrunc(dv * 65536.0f);
    vu key = (vu)(ui >> 16) * NOISE_U + (vu)(wi >> 16) * NOISE_V +
             ((uint32_t)(u0 >> 16) * NOISE_U + (uint32_t)(v0 >> 16) * NOISE_V);
    vf u = vfloat(ui & 0xFFFF) * (1.0f / 65536), v = vfloat(wi & 0xFFFF) * (1.0f / 65536);
    vf fade_u = noise_fade(u), east = u - 1.0f, south = v - 1.0f;
    vf top = vmix(noise_corner(key, u, v), noise_corner(key + NOISE_U, east, v), fade_u);
    vf bottom = vmix(noise_corner(key + NOISE_V, u, south),
                     noise_corner(key + (NOISE_U + NOISE_V), east, south), fade_u);
    return vmix(top, bottom, noise_fade(v)) * (5.6f / 2147483648.0f);
}

INLINE vf noise_at(const octave *o, int64_t x, int64_t y) {
    return noise_moved(o, x, y, vset(0), vset(0));
}

// 32 random bits for each of the cells from (x, y) eastwards.
INLINE vu white_bits(uint64_t salt, int64_t x, int64_t y) {
    uint64_t row = (salt ^ (uint64_t)y) * 0xD1B54A32D192ED03u;
    // This repeats after 2^32 cells, but only ever decorates octaves that do not.
    vu key = ((vu)vtrunc(vlanes()) + (uint32_t)x) * NOISE_U + (uint32_t)(row >> 32);
    vu h = vscramble(vscramble(key) + (uint32_t)row);
    return h ^ h >> 16;
}

// Byte `index` of some random bits, as -1..1.
INLINE vf white_signed(vu bits, int index) {
    return vfloat((vi)(bits >> 8 * index & 255)) * (1 / 127.5f) - 1.0f;
}

#endif
