// The maps that shape a level: where land is, how high its valleys lie and how steep its slopes
// are.
//
// Each level takes its parent's maps and adds one octave of noise to them, so a slow field costs
// one octave a cell however many it has.
#ifndef TRN_MAPS_H
#define TRN_MAPS_H

#include "drainage/kernels.h"

// Fills every plane from PLANE_FLOOR on. The top level and those above it have no parent's planes.
void V(make_maps)(trn_generator *generator, const level *parent, level *l);

// Adds the belts' cones to the core, broad, arc and grain planes.
void V(stamp_belts)(trn_generator *generator, level *l);

// Adds the ridges of level `index`, which run along the grain. With `continent`, the coarser ones
// cross the grain under the ocean, as fracture zones.
void V(fold_ridges)(const terrain *t, int index, grid g, const float *grain_cos,
                    const float *grain_sin, const float *continent, float *ridges);

// The standard deviation of the ridges that finer tiers will add.
float V(ridges_to_come)(const terrain *t, int index);

// The same for the continents and the plateaus' edges.
typedef struct doubt {
    float continent, plateau, ridges;
} doubt;

// Works out the floor, wall, steepness, sea, uplift, sand and rise from the other maps.
void V(compose_maps)(const terrain *t, doubt finer, level *l);

// One octave of the sea bed's roughness and the rock's variety, for cells of level `index`. The
// renderer adds the one after its level's. `steep` is on the same grid.
void V(add_fine_octave)(const terrain *t, int index, grid g, const float *steep, float *sea,
                        float *rock);

#endif
