#include "mesh/mesh_part.h"

#include <string.h>

#include "base/allocator.h"

static void release_arrays(const trn_mesh_part *part, const trn_allocator *allocator) {
    if (part->vertices) trn_release(allocator, part->vertices);
    if (part->indices) trn_release(allocator, part->indices);
}

trn_error trn_mesh_part_reserve(trn_mesh_part *part, const trn_allocator *allocator,
                                size_t vertices, size_t triangles) {
    if (vertices == 0) return TRN_OK;
    trn_mesh_part grown = *part;
    grown.vertices = trn_allocate(allocator, (part->vertex_count + vertices) * sizeof(trn_vertex));
    grown.indices = trn_allocate(allocator, (part->index_count + 3 * triangles) * sizeof(uint32_t));
    if (!grown.vertices || !grown.indices) {
        release_arrays(&grown, allocator);
        return TRN_ERROR_MEMORY;
    }
    if (part->vertices) {
        memcpy(grown.vertices, part->vertices, part->vertex_count * sizeof(trn_vertex));
        memcpy(grown.indices, part->indices, part->index_count * sizeof(uint32_t));
    }
    release_arrays(part, allocator);
    *part = grown;
    return TRN_OK;
}

void trn_mesh_free(trn_mesh *mesh) {
    if (!mesh) return;
    release_arrays(&mesh->ground, &mesh->allocator);
    release_arrays(&mesh->pillars, &mesh->allocator);
    *mesh = (trn_mesh){0};
}
