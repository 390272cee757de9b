// The ground around a user's map, which leads from its edge down to the sea.
#ifndef TRN_V2_SKIRT_H
#define TRN_V2_SKIRT_H

#include "v2/maps/raster.h"

typedef struct skirt {
    raster edges;      // row 0 runs once round the map, clockwise; later rows are ever more worn
    int width, height; // of the map
    float cells;       // the most that it reaches, in the map's samples
    float outside;     // the value beyond that
    float fall;        // which the edge's value loses with each sample outwards
} skirt;

// The caller sets the last three, and releases edges.samples, which are null if memory has
// run out.
skirt trn_v2_start_skirt(const trn_allocator *allocator, raster r);

// (x, y) counts from the first sample's centre, and lies outside the map.
float trn_v2_skirt_at(const skirt *s, float x, float y);

#endif
