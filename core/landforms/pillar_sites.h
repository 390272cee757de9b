// Where rock pillars and mesas stand. What they look like is in pillar_shape.h.
#ifndef TRN_PILLAR_SITES_H
#define TRN_PILLAR_SITES_H

#include "math/grid.h"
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

// Every site whose radius touches x0_m <= x < x1_m, y0_m <= y < y1_m, in an order that does not
// depend on the rectangle. The rectangle is at most 40 km a side. `list` holds PILLAR_MAX_SITES.
trn_error trn_pillar_sites(trn_generator *generator, const trn_world *world, int64_t x0_m,
                           int64_t y0_m, int64_t x1_m, int64_t y1_m, pillar_site *list, int *count);

// The same, in the terrain that the generator has entered.
trn_error trn_find_pillars(trn_generator *generator, span area_m, pillar_site *list, int *count);

#endif
