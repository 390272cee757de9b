#include "mesh/ground_mesh.h"

#include "base/allocator.h"
#include "mesh/mesh_part.h"

static void add_vertex(const ground_samples *samples, grid_point at, trn_mesh_part *part) {
    ptrdiff_t stride = samples->grid.stride;
    ptrdiff_t offset = at.y * stride + at.x;
    const float *h = samples->grid.height_m + offset;
    const uint8_t *rgb = samples->rgb + 3 * offset;
    float falling_m = h[-stride - 1] - h[stride + 1];
    float rising_m = h[stride - 1] - h[-stride + 1];
    // Three differences that together span eight cells.
    float west_m = h[-GROUND_HALO] - h[GROUND_HALO] + falling_m + rising_m;
    float north_m = h[-GROUND_HALO * stride] - h[GROUND_HALO * stride] + falling_m - rising_m;
    trn_vertex *vertex = &part->vertices[part->vertex_count++];
    *vertex = (trn_vertex){
        .position_m = {(float)at.x * samples->cell_m, *h, (float)at.y * samples->cell_m},
        .color = {rgb[0], rgb[1], rgb[2], UINT8_MAX}};
    mesh_set_normal(vertex, west_m, (2 * GROUND_HALO + 4) * samples->cell_m, north_m);
}

// Walks the border clockwise as seen from above. A skirt keeps the ground's normal and colour, so
// that where it shows through a gap it passes for ground.
static void add_skirts(const triangulation *net, float skirt_m, trn_mesh_part *part) {
    int columns = net->grid.columns;
    int rows = net->grid.rows;
    uint32_t count = 2 * (uint32_t)(columns + rows);
    uint32_t first = part->vertex_count;
    int x = 0;
    int y = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t top = *triangulation_slot(net, x, y) - 1;
        if (y == 0 && x < columns)
            x++;
        else if (x == columns && y < rows)
            y++;
        else if (x > 0)
            x--;
        else
            y--;
        uint32_t next_top = *triangulation_slot(net, x, y) - 1;
        trn_vertex *hem = &part->vertices[part->vertex_count++];
        *hem = part->vertices[top];
        hem->position_m[1] -= skirt_m;
        mesh_add_triangle(part, top, next_top, first + i);
        mesh_add_triangle(part, next_top, first + (i + 1) % count, first + i);
    }
}

trn_error trn_mesh_ground(const ground_samples *samples, float error_m, float skirt_m,
                          const trn_allocator *allocator, trn_mesh_part *part) {
    const height_grid *grid = &samples->grid;
    void *workspace = trn_allocate(allocator, trn_triangulation_bytes(grid));
    if (!workspace) return TRN_ERROR_MEMORY;
    triangulation net;
    trn_choose_vertices(grid, error_m, workspace, &net);
    size_t vertices =
        net.point_count + (skirt_m > 0 ? 2 * (size_t)(grid->columns + grid->rows) : 0);
    trn_error error = trn_mesh_part_reserve(part, allocator, vertices, 2 * vertices);
    if (error == TRN_OK) {
        trn_list_triangles(&net, part);
        for (uint32_t i = 0; i < net.point_count; i++) add_vertex(samples, net.points[i], part);
        if (skirt_m > 0) add_skirts(&net, skirt_m, part);
    }
    trn_release(allocator, workspace);
    return error;
}
