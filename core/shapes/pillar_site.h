// Where one rock pillar or mesa stands. An edition places it, and pillar_shape.h gives it form.
#ifndef TRN_PILLAR_SITE_H
#define TRN_PILLAR_SITE_H

#include "base/grid.h"
#include "terrane.h"

enum {
    PILLAR_FIRST_ZOOM = 11, // coarser cells show no pillars
    PILLAR_MAX_RADIUS_M = 240,
    PILLAR_MAX_SITES = 16384, // more than a tile of PILLAR_FIRST_ZOOM and its margin can hold
};

typedef struct pillar_site {
    int64_t x_m, y_m; // the axis
    float foot_m;     // below the lowest ground within radius_m, at every zoom
    float ground_m;   // the ground at the axis
    float top_m;      // above the ground at the axis; the highest point of the rock
    float radius_m;   // no part reaches further from the axis
    float mesa;       // 0 for a slender tower, 1 for a wide table with a talus skirt
    uint32_t hash;    // decides everything else about the shape
} pillar_site;

#endif
