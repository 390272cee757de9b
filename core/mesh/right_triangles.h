// Simplifies a grid of heights to a right-triangulated irregular network.
#ifndef TRN_RIGHT_TRIANGLES_H
#define TRN_RIGHT_TRIANGLES_H

#include "terrane.h"

typedef struct height_grid {
    const float *height_m; // of sample (0, 0)
    ptrdiff_t stride;
    int columns, rows; // of cells; there is one more sample each way
} height_grid;

typedef struct grid_point {
    int16_t x, y;
} grid_point;

typedef struct triangulation {
    height_grid grid;
    int side;           // of the square, a power of two, that holds the grid in its corner
    uint32_t *slots;    // one for each sample of the square; 0 where there is no vertex
    grid_point *points; // the vertices
    uint32_t point_count;
} triangulation;

// The workspace that a grid needs, aligned as uint32_t.
size_t trn_triangulation_bytes(const height_grid *grid);

// Chooses vertices so that no sample is further than `error_m` from its triangle, and so that
// every border sample is one. Then point_count is at least the number of vertices in the grid.
void trn_choose_vertices(const height_grid *grid, float error_m, void *workspace,
                         triangulation *net);

// Appends the triangles, fewer than 2 x point_count, to an empty part, and numbers the vertices in
// order of first use: afterwards `points` lists them, and a vertex's slot holds its index plus 1.
void trn_list_triangles(triangulation *net, trn_mesh_part *part);

static inline uint32_t *triangulation_slot(const triangulation *net, int x, int y) {
    return &net->slots[(ptrdiff_t)y * (net->side + 1) + x];
}

#endif
