// What edition 2's kernels share: their names, their loops, and a few vector functions.
#ifndef TRN_V2_KERNEL_H
#define TRN_V2_KERNEL_H

#include "base/parameters.h"
#include "base/resample.h"
#include "v2/world/world.h"

#define V2(name) V(v2_##name)

// NOLINTBEGIN(bugprone-macro-parentheses): these declare names
#define EACH_VECTOR_OF(g, i) for (int i = 0, end_ = grid_cells(g); (i) < end_; (i) += LANES)

// (x, y) counts from the grid's corner.
#define EACH_VECTOR_AT(g, i, x, y)                                                                 \
    for (int y = 0, i = 0; (y) < (g).height; (y)++)                                                \
        for (int x = 0; (x) < (g).width; (x) += LANES, (i) += LANES)

#define EACH_WAY(k) _Pragma("GCC unroll 8") for (int k = 0; (k) < 8; (k)++)
// NOLINTEND(bugprone-macro-parentheses)

static inline float *filled_plane(arena *memory, grid g, float value) {
    float *plane = arena_plane(memory, g);
    V(fill_plane)(plane, g, value);
    return plane;
}

static inline float *fractal_plane(arena *memory, fractal f, int zoom, span cells) {
    float *plane = arena_plane(memory, grid_of(cells));
    V(fill_fractal)(memory, &f, zoom, cells, plane);
    return plane;
}

// The larger of two, rounded off where they are within `blend` of each other.
INLINE vf vsmooth_max(vf a, vf b, vf blend) {
    vf overlap = vat_least(blend - vabs(a - b), 0);
    return vmax(a, b) + overlap * overlap / (4.0f * blend + 1e-9f);
}

INLINE vf vsmooth_min(vf a, vf b, vf blend) { return -vsmooth_max(-a, -b, blend); }

// vstep between limits that differ from lane to lane.
INLINE vf vstep_between(vf x, vf from, vf to) {
    return vease(vclamp((x - from) / (to - from), 0, 1));
}

// Rises like x, and levels off at -1 and 1.
INLINE vf vsquash(vf x) { return x / vsqrt(1.0f + x * x); }

// Gradient noise at any point within 2^22 lattice steps of its origin. The deviation is about 1.
INLINE vf noise_at_point(uint32_t salt, vf u, vf v) {
    vf column = vfloor(u), row = vfloor(v);
    vu key = (vu)vtrunc(column) * NOISE_U + (vu)vtrunc(row) * NOISE_V + salt;
    u -= column, v -= row;
    vf fade = noise_fade(u);
    vf top = vmix(noise_corner(key, u, v), noise_corner(key + NOISE_U, u - 1.0f, v), fade);
    vf bottom = vmix(noise_corner(key + NOISE_V, u, v - 1.0f),
                     noise_corner(key + (NOISE_U + NOISE_V), u - 1.0f, v - 1.0f), fade);
    return vmix(top, bottom, noise_fade(v)) * (5.6f / 2147483648.0f);
}

// A value in -1..1 for each whole number.
INLINE vf hash_signed(uint32_t salt, vf whole) {
    vu bits = vscramble(vscramble((vu)vtrunc(whole) * NOISE_U + salt));
    return vfloat((vi)bits) * (1.0f / 2147483648.0f);
}

// Smooth noise in -1..1 along a line.
INLINE vf noise_along(uint32_t salt, vf u) {
    vf whole = vfloor(u);
    return vmix(hash_signed(salt, whole), hash_signed(salt, whole + 1.0f), vease(u - whole));
}

// Sharp crests where noise crosses zero. The mean is about 0, and the deviation about 1.
INLINE vf ridged(vf noise) {
    const float crest = 1.55f, slope = 1.85f, rounding = 0.02f;
    return crest - slope * vsqrt(noise * noise + rounding);
}

// The value that normal noise of deviation 1 exceeds in `share` of all places (Tukey's lambda).
static inline float threshold_for(float share) {
    vf p = vset(clamp_f(share, 1e-6f, 1 - 1e-6f));
    return share > 0 ? 4.91f * vfirst(vpow(1.0f - p, 0.14f) - vpow(p, 0.14f)) : 1e3f;
}

// Copies the cells `cells` from one plane to another.
static inline void copy_cells(const float *from, grid of_from, float *to, grid of_to, span cells) {
    for (int64_t y = cells.y0; y < cells.y1; y++)
        memcpy(to + grid_index(of_to, cells.x0, y), from + grid_index(of_from, cells.x0, y),
               sizeof(float) * (size_t)(cells.x1 - cells.x0));
}

#endif
