// Gives sites their shape: on the maps that a level drains, and again on the drawn surface.
#ifndef TRN_RADIAL_H
#define TRN_RADIAL_H

#include "v1/drainage/kernels.h"

// A level's maps with the sites added. The level keeps its own without them, for finer levels to
// start from; where there are no sites these are the same planes.
typedef struct shaping {
    float *floor, *wall, *steep, *sea;
} shaping;

shaping V(room_for_shaping)(arena *memory, const sites *found, const level *l);
void V(shape_maps)(trn_generator *generator, const sites *found, const level *l, shaping *maps);

// Makes the middle of each new depression a sink below sea level.
void V(sink_depressions)(const sites *found, level *l, network *n);

// Draws what drainage cannot hold: summits, vents, bowls and their lakes.
// `water_level` is NO_LAKE where no water may stand.
void V(draw_hollows)(trn_generator *generator, const sites *found, int zoom, span cells,
                     float *ground, float *water_level);

#endif
