// A landmark on one grid.
#ifndef TRN_V2_STAMP_H
#define TRN_V2_STAMP_H

#include "v2/pyramid/stages.h"

typedef struct stamp {
    const landmark *landmark;
    const profile *profile;
    grid grid;
    span cells; // from the grid's corner; its columns are whole vectors
    float left, top, east, south, radii_per_cell;
} stamp;

// NOLINTBEGIN(bugprone-macro-parentheses): it declares names
#define EACH_STAMPED(s, x, y)                                                                      \
    for (int y = (int)(s).cells.y0; (y) < (s).cells.y1; (y)++)                                     \
        for (int x = (int)(s).cells.x0; (x) < (s).cells.x1; (x) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// Where cells lie from its middle, in radii.
typedef struct bearing {
    vf east, south, away;
    vf out_east, out_south; // the same, of length nearly 1
} bearing;

INLINE bearing bearing_at(const stamp *s, int x, int y) {
    const float hub_radii = 0.05f;
    vf east = ((vlanes() + (s->left + (float)x)) + s->east) * s->radii_per_cell;
    vf south = vset(((s->top + (float)y) + s->south) * s->radii_per_cell);
    vf away = vsqrt(east * east + south * south), outward = 1.0f / (away + hub_radii);
    return (bearing){east, south, away, east * outward, south * outward};
}

// Noise that is constant along each ray, and noise that is alike in all directions.
INLINE vf noise_around(const stamp *s, uint32_t index, const bearing *b, float lattice) {
    return noise_at_point((uint32_t)s->landmark->hash + index, lattice * b->out_east,
                          lattice * b->out_south);
}

INLINE vf noise_over(const stamp *s, uint32_t index, const bearing *b, float lattice) {
    return noise_at_point((uint32_t)s->landmark->hash + index, lattice * b->east,
                          lattice * b->south);
}

// Adds what these cells resolve of a volcano's flows.
void V2(add_lava)(const stamp *s, float *rise_m);

#endif
