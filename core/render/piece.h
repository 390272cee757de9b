// A part of a window that is small enough to draw in one go, and where its samples go.
#ifndef TRN_PIECE_H
#define TRN_PIECE_H

#include "world/generator.h"

enum { MAX_PIECE_SIDE = TRN_TILE_CELLS + 1 };

typedef struct piece {
    trn_window window;
    size_t stride; // samples from one row to the next, in every output
    trn_planes planes;
    float *slope;   // rise over run; may be null
    float *level_m; // the surface of the water, or NO_LAKE where dry; may be null
    uint8_t *rgb;   // may be null
    trn_picture picture;
    trn_light light;
} piece;

// Checks the window, and draws it piece by piece in the generator's terrain.
trn_error trn_render(trn_generator *generator, const piece *whole);

// ground_m and TRN_PICTURE_SURFACE, both without pillars, for the cost of one of them.
trn_error trn_paint_ground(trn_generator *generator, const trn_world *world,
                           const trn_window *window, float *ground_m, uint8_t *rgb);

#endif
