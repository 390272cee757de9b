// A window of a source, or a part of it that is small enough to draw in one go, and where its
// samples go.
#ifndef TRN_PIECE_H
#define TRN_PIECE_H

#include "surface/edition.h"

typedef struct painter {
    unsigned wants;
    // Fills `pixels` with colours, red in the lowest byte, but for the first and last row.
    void (*paint)(const landscape *l, const trn_light *light, uint32_t *pixels);
} painter;

typedef struct piece {
    trn_window window;
    size_t stride; // samples from one row to the next, in every output
    trn_planes planes;
    float *slope;   // rise over run; may be null
    float *level_m; // the surface of the water, or NO_WATER where dry; may be null
    uint8_t *rgb;   // may be null
    const painter *painter;
    const trn_light *light;
} piece;

// Checks the window, and draws it piece by piece.
trn_error trn_render(source *from, const piece *whole);

// As trn_sample.
trn_error trn_render_point(source *from, int zoom, double x_m, double y_m, trn_point *point);

#endif
