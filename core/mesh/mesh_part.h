// Appending vertices and triangles to a part of a mesh.
#ifndef TRN_MESH_PART_H
#define TRN_MESH_PART_H

#include <math.h>

#include "terrane.h"

// Makes room for exactly this many more. On failure the part is as it was.
trn_error trn_mesh_part_reserve(trn_mesh_part *part, const trn_allocator *allocator,
                                size_t vertices, size_t triangles);

static inline void mesh_add_triangle(trn_mesh_part *part, uint32_t a, uint32_t b, uint32_t c) {
    uint32_t *indices = part->indices + part->index_count;
    indices[0] = a;
    indices[1] = b;
    indices[2] = c;
    part->index_count += 3;
}

static inline void mesh_set_normal(trn_vertex *vertex, float x, float y, float z) {
    float length = sqrtf(x * x + y * y + z * z);
    float scale = length > 0 ? 1 / length : 0;
    vertex->normal[0] = x * scale;
    vertex->normal[1] = length > 0 ? y * scale : 1;
    vertex->normal[2] = z * scale;
}

#endif
