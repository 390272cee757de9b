// The search for places. An edition offers candidates cheaply; only the nearest are then drawn, to
// see that they are really there and to pin them down.
#ifndef TRN_PLACES_H
#define TRN_PLACES_H

#include "surface/edition.h"

static const float SCREEN_CELLS = 350; // across a place, at the zoom that shows it

// As trn_find_places, with checked arguments.
trn_error trn_search_places(source *from, trn_place_kind kind, double x_m, double y_m,
                            trn_place *places, int capacity, int *count);

// As trn_terrain_start.
trn_error trn_find_start(source *from, trn_place *start);

// Sets the place's height and may move it by less than its size, or sets its size to 0 if it is
// not there.
typedef trn_error confirmer(source *from, trn_place *place);
confirmer trn_confirm_peak, trn_confirm_height, trn_confirm_pillars, trn_confirm_lake,
    trn_confirm_river_mouth, trn_confirm_dunes, trn_confirm_spot;

void trn_name_place(trn_place *place, uint64_t hash);

#endif
