// The ground's triangles, with normals, colours and skirts.
#ifndef TRN_GROUND_MESH_H
#define TRN_GROUND_MESH_H

#include "mesh/right_triangles.h"

// Normals are taken over this many samples each way, past the border too, so that neighbours
// agree on them and one rough sample does not tilt a large triangle's light.
enum { GROUND_HALO = 2 };

typedef struct ground_samples {
    height_grid grid;   // readable GROUND_HALO samples beyond each border
    const uint8_t *rgb; // of sample (0, 0), with the grid's stride
    float cell_m;
} ground_samples;

// Fills an empty part. A `skirt_m` of 0 gives no skirts.
trn_error trn_mesh_ground(const ground_samples *samples, float error_m, float skirt_m,
                          const trn_allocator *allocator, trn_mesh_part *part);

#endif
