// A small drawn window around a place.
#ifndef TRN_GLANCE_H
#define TRN_GLANCE_H

#include "base/coordinates.h"
#include "surface/biomes.h"
#include "surface/piece.h"

enum { GLANCE_SIDE = 48, GLANCE_CELLS = GLANCE_SIDE * GLANCE_SIDE };

typedef struct glance {
    trn_window window;
    float height_m[GLANCE_CELLS], slope[GLANCE_CELLS], level_m[GLANCE_CELLS];
    uint8_t biome[GLANCE_CELLS];
} glance;

// At the zoom whose cells are about `cell_m` wide.
trn_error trn_glance_at(source *from, const trn_place *place, float cell_m, glance *g);

// Moves a place to the middle of one of the glance's cells.
void trn_move_place(trn_place *place, const glance *g, int cell);

// Moves a place to the nearest cell of a biome that lies wholly among more of it, if there is one.
trn_error trn_confirm_biome(source *from, trn_place *place, float cell_m, int biome);

#endif
