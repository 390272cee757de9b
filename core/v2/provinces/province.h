// A province is a kind of land: the laws by which it erodes, and the conditions in which it is
// found. Each is one file here, and one row of provinces.simd.c.
#ifndef TRN_V2_PROVINCE_H
#define TRN_V2_PROVINCE_H

#include "v2/world/kernel.h"

typedef enum law_id {
    LAW_STEEPNESS, // scales the map's
    LAW_STEEPEST,  // hillside, as rise over run
    LAW_WALL_M,    // the least length of a slope that is straight from crest to foot
    LAW_HILLSLOPE, // the length under which no valleys form, over erosion.hillslope_m
    // A new stream follows the ground that is there, but its slope stays between these two
    // multiples of the stream-power law's. Close together they raise ridges from the valleys; far
    // apart they carve valleys into a surface.
    LAW_LEAST_SLOPE,
    LAW_MOST_SLOPE,
    LAW_HEADROOM,   // how far new ridges may rise over that ground, for the depth of new valleys
    LAW_ROUNDING,   // of crests, from 0 to 1
    LAW_ROUGHNESS,  // noise, for the rise across a cell
    LAW_MANTLE,     // added to the mantle, which smooths the ground where it is over 0
    LAW_FLOODPLAIN, // scales the width of valley floors
    LAW_TROUGH,     // rounds the bottom of a valley over this share of a cell
    LAW_LEDGES,     // how far slopes step from bed to bed
    LAW_LAKES,      // scales lakes.share
    LAW_COUNT,
} law_id;

// See field_id. Noise has made each a little ragged.
typedef struct conditions {
    vf steep_m, strata, lava, sand, variety, wet;
    vf warmth_c, air_c; // at sea level, and at the ground
} conditions;

typedef struct province {
    const char *name;
    vf (*claim)(const recipe_values *p, const conditions *at); // from 0 to 1
    float law[LAW_COUNT];
} province;

void V2(blend_laws)(const recipe_values *p, const conditions *at, vf law[LAW_COUNT]);

// Of the province that has the greatest share in the first lane.
const char *V2(province_name_at)(const world *w, const conditions *at);

#endif
