// The maps that shape a level: where land is, how high its valleys lie and how steep its slopes
// are.
//
// Each level takes its parent's maps and adds one octave of noise to them, so a slow field costs
// one octave a cell however many it has.
#ifndef TRN_MAPS_H
#define TRN_MAPS_H

#include "v1/drainage/kernels.h"

// Fills every plane from PLANE_FLOOR on. The top level and those above it have no parent's planes.
void V(make_maps)(trn_generator *generator, level *parent, level *l);

// Changes the continent map around rivers, on the copy of a level that the next is made from.
// `octaves_to_come` is the standard deviation of what finer levels will add to it.
void V(shape_mouths)(trn_generator *generator, level *parent, float octaves_to_come);

// Adds the belts' cones to the core, broad, arc and grain planes.
void V(stamp_belts)(trn_generator *generator, level *l);

enum { FIRST_RIDGE_TIER = 2 };

// Adds the ridges of level `index`, which run along the grain. With `continent`, the coarser ones
// cross the grain under the ocean, as fracture zones. With `gain`, they are multiplied by it.
void V(fold_ridges)(const terrain *t, int index, grid g, const float *grain_cos,
                    const float *grain_sin, const float *continent, const float *gain,
                    float *ridges);

// The standard deviation of the ridges that finer tiers will add.
float V(ridges_to_come)(const terrain *t, int index);

// The same for the continents and the plateaus' edges.
typedef struct doubt {
    float continent, plateau, ridges;
    float rift; // how much deeper a rift will be once cells are narrow enough to hold it
} doubt;

// Works out the floor, wall, steepness, sea, uplift, sand and rise from the other maps.
void V(compose_maps)(const terrain *t, doubt finer, level *l);

// One octave of the sea bed's roughness and the rock's variety, for cells of level `index`. The
// renderer adds the one after its level's. `steep` is on the same grid.
void V(add_fine_octave)(const terrain *t, int index, grid g, const float *steep, float *sea,
                        float *rock);

#endif
