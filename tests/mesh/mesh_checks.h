// What every part of a mesh must satisfy, and measures of its shape.
#ifndef MESH_CHECKS_H
#define MESH_CHECKS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>

#include "terrane.h"

static inline const float *corner_of(const trn_mesh_part *part, uint32_t index) {
    return part->vertices[part->indices[index]].position_m;
}

// Seen from above, for the triangle whose indices start at `first`; positive if it faces up.
static inline double plan_area_m2(const trn_mesh_part *part, uint32_t first) {
    const float *a = corner_of(part, first), *b = corner_of(part, first + 1),
                *c = corner_of(part, first + 2);
    return (((double)b[2] - a[2]) * ((double)c[0] - a[0]) -
            ((double)b[0] - a[0]) * ((double)c[2] - a[2])) /
           2;
}

// The triangle's height over (x, z), or NaN if it is not there.
static inline double height_over(const trn_mesh_part *part, uint32_t first, double x, double z) {
    double area = plan_area_m2(part, first), height_m = 0;
    if (area == 0) return NAN;
    for (uint32_t i = 0; i < 3; i++) {
        const float *b = corner_of(part, first + (i + 1) % 3),
                    *c = corner_of(part, first + (i + 2) % 3);
        double weight = ((b[2] - z) * (c[0] - x) - (b[0] - x) * (c[2] - z)) / 2 / area;
        if (weight < 0) return NAN;
        height_m += weight * corner_of(part, first + i)[1];
    }
    return height_m;
}

// The highest surface over each point of a grid, or -infinity.
static inline void look_down(const trn_mesh_part *part, double x0, double z0, double cell_m,
                             int width, int height, double *height_m) {
    for (int i = 0; i < width * height; i++) height_m[i] = -INFINITY;
    for (uint32_t first = 0; first < part->index_count; first += 3) {
        double west = width, east = -1, north = height, south = -1;
        for (uint32_t i = 0; i < 3; i++) {
            double x = (corner_of(part, first + i)[0] - x0) / cell_m,
                   z = (corner_of(part, first + i)[2] - z0) / cell_m;
            west = fmin(west, x), east = fmax(east, x), north = fmin(north, z),
            south = fmax(south, z);
        }
        for (int j = (int)fmax(north, 0); j <= south && j < height; j++)
            for (int i = (int)fmax(west, 0); i <= east && i < width; i++)
                height_m[j * width + i] =
                    fmax(height_m[j * width + i],
                         height_over(part, first, x0 + i * cell_m, z0 + j * cell_m));
    }
}

static inline int compare_edges(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

// Checks the indices, normals and colours, and that no two triangles run along an edge the same
// way. Returns the number of edges that only one triangle has.
static inline int open_edges(const trn_mesh_part *part) {
    uint64_t *edges = malloc((part->index_count + 1) * sizeof *edges);
    for (uint32_t i = 0; i < part->index_count; i++) {
        assert_true(part->indices[i] < part->vertex_count);
        edges[i] = (uint64_t)part->indices[i] << 32 | part->indices[i - i % 3 + (i + 1) % 3];
    }
    qsort(edges, part->index_count, sizeof *edges, compare_edges);
    int open = 0;
    for (uint32_t i = 0; i < part->index_count; i++) {
        uint64_t back = edges[i] << 32 | edges[i] >> 32;
        assert_true(back != edges[i] && (i == 0 || edges[i] != edges[i - 1]));
        open += !bsearch(&back, edges, part->index_count, sizeof *edges, compare_edges);
    }
    free(edges);
    for (const trn_vertex *v = part->vertices; v && v < part->vertices + part->vertex_count; v++) {
        assert_true(isfinite(v->position_m[0] + v->position_m[1] + v->position_m[2]));
        assert_true(fabsf(hypotf(hypotf(v->normal[0], v->normal[1]), v->normal[2]) - 1) < 1e-4F);
        assert_int_equal(v->color[3], 255);
    }
    return open;
}

#endif
