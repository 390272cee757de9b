// The cross-section of each kind of stroke.
#ifndef TRN_V2_BRUSHES_H
#define TRN_V2_BRUSHES_H

#include "v2/maps/map.h"

// One vector of cells under a stroke.
typedef struct dab {
    vf away;  // from the line, in radii; the edge is at 1
    vf noise; // of deviation about 1
    float height_m;
    bool is_charted;
    float cell, foot; // in radii: a cell, and the slope from a shelf to the sea floor
    vf field[MAP_FIELD_COUNT];
} dab;

typedef struct brush {
    void (*add)(const recipe_values *p, dab *d);
    float height_m, grade; // its own height, and the most of it for each metre of radius
    float fraying;         // of its edge, in radii
    float inset;           // in cells; see set_inset
    float least_nodes;     // a radius under this many nodes of the chart is widened
} brush;

extern const brush V2(brushes)[TRN_STROKE_KIND_COUNT];

#endif
