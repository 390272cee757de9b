// Joins the rings of pillars into closed solids.
#ifndef TRN_PILLAR_MESH_H
#define TRN_PILLAR_MESH_H

#include "shapes/pillar_shape.h"

// A site as a mesh shows it.
typedef struct placed_pillar {
    pillar_site site;
    pillar_xy axis;    // from the mesh's origin
    uint8_t ground[3]; // the colour that its top and ledges take
} placed_pillar;

// Appends the pillars at the level of detail that suits `error_m`, or at the finest that needs at
// most `max_vertices`. Each doubling of the error leaves about a quarter of the triangles.
trn_error trn_mesh_pillars(const placed_pillar *pillars, int count, float error_m,
                           size_t max_vertices, const trn_allocator *allocator,
                           trn_mesh_part *part);

#endif
