// The world's plane, and its cells at each zoom.
#ifndef TRN_COORDINATES_H
#define TRN_COORDINATES_H

#include "base/exact.h"
#include "terrane.h"

enum { METRE_ZOOM = 17 }; // whose cells are a metre wide

static inline float zoom_cell_m(int zoom) { return power_of_two(METRE_ZOOM - zoom); }

// The zoom whose cells are nearest to `cell_m`.
static inline int zoom_for(float cell_m) {
    const float root_two = 1.41f;
    int zoom = 0;
    while (zoom < TRN_MAX_TILE_ZOOM && zoom_cell_m(zoom) > root_two * cell_m) zoom++;
    return zoom;
}

static inline bool trn_is_in_world(double x_m, double y_m) {
    return x_m >= -TRN_WORLD_LIMIT_M && x_m < TRN_WORLD_LIMIT_M && y_m >= -TRN_WORLD_LIMIT_M &&
           y_m < TRN_WORLD_LIMIT_M;
}

#endif
