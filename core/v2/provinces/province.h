// A province is a kind of land: the laws by which it erodes, the landforms that only it has, and
// the conditions in which it is found. Each is one file here, and one row of provinces.simd.c.
#ifndef TRN_V2_PROVINCE_H
#define TRN_V2_PROVINCE_H

#include "v2/world/kernel.h"

typedef enum law_id {
    LAW_STEEPEST, // hillside, as rise over run
    // A new stream follows the ground that is there, but its slope stays between these two
    // multiples of the stream-power law's. Close together they raise ridges from the valleys; far
    // apart they carve valleys into a surface.
    LAW_LEAST_SLOPE,
    LAW_MOST_SLOPE,
    LAW_HEADROOM,   // how far new ridges may rise over that ground, for the depth of new valleys
    LAW_CONCAVITY,  // how much faster than that law a long stream flattens as it grows
    LAW_GORGES,     // 1 where a valley is no wider than its depth calls for
    LAW_TROUGH,     // how far ice has widened the valleys, from 0 to 1
    LAW_ROUNDING,   // of crests, from 0 to 1
    LAW_FLOODPLAIN, // scales the width of valley floors
    LAW_TERRACES,   // and the height of the steps in them
    LAW_FANS,       // the slope of the fans at their sides
    LAW_LEDGES,     // how far slopes step from bed to bed
    LAW_SCARPS,     // how far a step in the ground steepens to a bluff, from 0 to 1
    LAW_SLIDES,     // the share of steep slopes that have slipped
    LAW_LAKES,      // scales lakes.share
    KEPT_LAW_COUNT, // the rest are used up in finding a level's erosion

    LAW_STEEPNESS = KEPT_LAW_COUNT, // scales the map's
    LAW_WALL_M,    // the least length of a slope that is straight from crest to foot
    LAW_HILLSLOPE, // the share of that length under which no valleys form
    LAW_MASSIFS,   // how much more relief there is between great valleys than between small ones
    LAW_UPLAND,    // how far ground that is flatter than such a slope is left so, from 0 to 1
    LAW_RILLS,     // the depth of gullies on slopes too short for valleys, over a cell's fall
    LAW_ROUGHNESS, // noise, for the rise across a cell
    LAW_GRAIN,     // ridges along the strike of tilted beds, for the same
    LAW_MANTLE,    // added to the mantle, which buries the rock where it is over 0
    LAW_BURIAL,    // doublings of the hillslope's length there
    LAW_COUNT,
} law_id;

// See field_id. Noise has made each a little ragged.
typedef struct conditions {
    vf steep_m, strata, lava, sand, variety, wet;
    vf warmth_c, air_c; // at sea level, and at the ground
} conditions;

// A vector of one level's cells, on which a province may raise landforms.
typedef struct plot {
    float cell_m;
    const octave *knobs;  // a few cells across
    const octave *swells; // and many
    int64_t x, y;
    vf steep_m, rock; // the second is of deviation 1, and high where it is hard
    vf patches;       // a few cells across, of deviation 1
    vf strike_m;      // constant along the grain of the land
} plot;

typedef struct province {
    const char *name;
    vf (*claim)(const recipe_values *p, const conditions *at); // from 0 to 1
    float law[LAW_COUNT];
    vf (*rise_m)(const plot *at); // what a level adds to the ground; may be null
} province;

// Returns the rise of the provinces' landforms.
vf V2(blend_provinces)(const recipe_values *p, const conditions *at, const plot *on,
                       vf law[LAW_COUNT]);

// Of the province that has the greatest share in the first lane.
const char *V2(province_name_at)(const world *w, const conditions *at);

#endif
