// A sand sea, and the stages that heap its dunes.
#ifndef TRN_V2_DUNES_H
#define TRN_V2_DUNES_H

#include "v2/draw/strip.h"

// The slope at which dry sand comes to rest: 32 degrees.
static const float REPOSE = 0.62f;

// Indices into RANDOM_DUNES. Each of the last leaves room for a few sizes.
enum { SALT_REGIME, SALT_VEER, SALT_STARS, SALT_ARMS, SALT_CRESTS = 8, SALT_LOBES = 16 };

// A region's winds make transverse dunes where they blow one way, linear dunes where they blow two,
// and star dunes where they blow every way. Noise picks among them.
static const struct {
    int zooms[2];
    float gain, linear[2], stars[2];
} REGIME = {.zooms = {1, 3}, .gain = 0.4f, .linear = {-0.4f, -0.65f}, .stars = {0.95f, 1.12f}};

INLINE vf linear_share(vf regime) { return vstep(regime, REGIME.linear[0], REGIME.linear[1]); }
INLINE vf star_share(vf regime) { return vstep(regime, REGIME.stars[0], REGIME.stars[1]); }

static inline float *regime_plane(const strip *s, int zoom, span cells) {
    fractal f = {salt_of(s->world, RANDOM_DUNES, SALT_REGIME), REGIME.zooms[0], REGIME.zooms[1],
                 REGIME.gain};
    return fractal_plane(s->memory, f, zoom, cells);
}

// On the strip's grid.
typedef struct sand_sea {
    const strip *strip;
    const float *supply; // from 0 at its edge to 1
    const float *regime;
    // The stages add to these:
    float *depth_m;
    float *calm; // 1 where no lesser dune lasts, as on a slip face
} sand_sea;

// The greatest dunes are size 0, and each size rides on those before it.
enum { DUNE_SIZES = 3 };
void V2(heap_ridges)(const sand_sea *sea, int index);
void V2(heap_stars)(const sand_sea *sea);

#endif
