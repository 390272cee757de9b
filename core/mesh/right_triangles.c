// A right-triangulated irregular network: a square is cut along its diagonal, and a triangle that
// fits badly is halved at the middle of its long side, along with its neighbour across that side.
//
// Testing only that middle sample, as is usual, lets others stray by several times the error. Here
// a triangle is accepted after all its samples are tested. That stays cheap, since a bad triangle
// fails at once and the good ones cover the grid only once.
#include "mesh/right_triangles.h"

#include <stdlib.h>
#include <string.h>

#include "mesh/mesh_part.h"

static const uint32_t UNNUMBERED = UINT32_MAX;

typedef struct point {
    int x, y;
} point;

static int square_side(const height_grid *grid) {
    int side = 2;
    while (side < grid->columns || side < grid->rows) side *= 2;
    return side;
}

size_t trn_triangulation_bytes(const height_grid *grid) {
    size_t samples = (size_t)square_side(grid) + 1;
    return samples * samples * (sizeof(uint32_t) + sizeof(grid_point));
}

static bool is_within(point at, int columns, int rows) {
    return (unsigned)at.x <= (unsigned)columns && (unsigned)at.y <= (unsigned)rows;
}

static bool in_grid(const height_grid *grid, point at) {
    return is_within(at, grid->columns, grid->rows);
}

// From a sample to one end of the long side that it halves. A quarter turn of this leads to the
// right-angled corners of the two triangles on that side.
static point half_long_side(point at) {
    int size = (at.x | at.y) & -(at.x | at.y);
    if (!(at.y & size)) return (point){size, 0};
    if (!(at.x & size)) return (point){0, size};
    return (point){size, (at.x ^ at.y) & (2 * size) ? -size : size};
}

// A side can be halved only once the triangles on both sides of it exist.
static void add_vertex(triangulation *net, point at) {
    if (!is_within(at, net->side, net->side) || *triangulation_slot(net, at.x, at.y)) return;
    *triangulation_slot(net, at.x, at.y) = UNNUMBERED;
    point half = half_long_side(at);
    add_vertex(net, (point){at.x - half.y, at.y + half.x});
    add_vertex(net, (point){at.x + half.y, at.y - half.x});
    net->points[net->point_count++] = (grid_point){(int16_t)at.x, (int16_t)at.y};
}

static bool run_fits(const float *height_m, ptrdiff_t step, int count, float start_m, float rise_m,
                     float error_m) {
    bool fits = true;
    for (int i = 0; i < count; i++)
        fits &= fabsf(height_m[i * step] - (start_m + (float)i * rise_m)) <= error_m;
    return fits;
}

// The triangle has its right angle at `apex`, and reaches `a` and `b` from there.
static bool triangle_fits(const height_grid *grid, point apex, point a, point b, float error_m) {
    const float *at = grid->height_m + apex.y * grid->stride + apex.x;
    ptrdiff_t to_a = a.y * grid->stride + a.x;
    ptrdiff_t to_b = b.y * grid->stride + b.x;
    if (fabsf(at[(to_a + to_b) / 2] - 0.5F * (at[to_a] + at[to_b])) > error_m) return false;

    int size = abs(a.x) | abs(a.y); // the two are equal, or one is 0
    if (size == 1) return true;     // it holds no other sample
    float rise_a_m = (at[to_a] - *at) / (float)size;
    float rise_b_m = (at[to_b] - *at) / (float)size;
    ptrdiff_t step_a = (a.y > 0   ? grid->stride
                        : a.y < 0 ? -grid->stride
                                  : 0) +
                       (a.x > 0) - (a.x < 0);
    ptrdiff_t step_b = (b.y > 0   ? grid->stride
                        : b.y < 0 ? -grid->stride
                                  : 0) +
                       (b.x > 0) - (b.x < 0);
    // Runs lie parallel to the long side. With diagonal legs they hold twice as many samples.
    int per_step = a.x && a.y ? 2 : 1;
    ptrdiff_t across = per_step == 2 ? (step_b - step_a) / 2 : step_b - step_a;
    float rise_m = (rise_b_m - rise_a_m) / (float)per_step;
    for (int i = size; i > 0; i--)
        if (!run_fits(at + i * step_a, across, i * per_step + 1, *at + (float)i * rise_a_m, rise_m,
                      error_m))
            return false;
    return true;
}

// Tests the four triangles that adding a vertex made.
static void refine_around(triangulation *net, point apex, float error_m) {
    point a = half_long_side(apex);
    if ((a.x + a.y) & 1 || !in_grid(&net->grid, apex)) return; // halves of one cell always fit
    for (int quarter = 0; quarter < 4; quarter++) {
        point b = {-a.y, a.x};
        point middle = {apex.x + (a.x + b.x) / 2, apex.y + (a.y + b.y) / 2};
        if (in_grid(&net->grid, (point){apex.x + a.x, apex.y + a.y}) &&
            in_grid(&net->grid, (point){apex.x + b.x, apex.y + b.y}) &&
            !*triangulation_slot(net, middle.x, middle.y) &&
            !triangle_fits(&net->grid, apex, a, b, error_m))
            add_vertex(net, middle);
        a = b;
    }
}

void trn_choose_vertices(const height_grid *grid, float error_m, void *workspace,
                         triangulation *net) {
    int side = square_side(grid);
    size_t samples = ((size_t)side + 1) * ((size_t)side + 1);
    *net =
        (triangulation){*grid, side, workspace, (grid_point *)((uint32_t *)workspace + samples), 0};
    memset(net->slots, 0, samples * sizeof *net->slots);
    for (int corner = 0; corner < 4; corner++)
        *triangulation_slot(net, corner % 2 * side, corner / 2 * side) = UNNUMBERED;
    // With a vertex at each of its samples, the border is also crossed by no triangle.
    for (int x = 0; x <= grid->columns; x++) {
        add_vertex(net, (point){x, 0});
        add_vertex(net, (point){x, grid->rows});
    }
    for (int y = 0; y <= grid->rows; y++) {
        add_vertex(net, (point){0, y});
        add_vertex(net, (point){grid->columns, y});
    }
    for (uint32_t next = 0; next < net->point_count; next++)
        refine_around(net, (point){net->points[next].x, net->points[next].y}, error_m);
    net->point_count += 4; // the corners
}

static uint32_t vertex_index(triangulation *net, point at) {
    uint32_t *slot = triangulation_slot(net, at.x, at.y);
    if (*slot == UNNUMBERED) {
        net->points[net->point_count++] = (grid_point){(int16_t)at.x, (int16_t)at.y};
        *slot = net->point_count;
    }
    return *slot - 1;
}

static void list_within(triangulation *net, trn_mesh_part *part, point apex, point a, point b) {
    while (!((a.x + b.x) & 1)) {
        point middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
        if (!*triangulation_slot(net, middle.x, middle.y)) break;
        list_within(net, part, middle, apex, a);
        a = b;
        b = apex;
        apex = middle;
    }
    if (!in_grid(&net->grid, apex) || !in_grid(&net->grid, a) || !in_grid(&net->grid, b)) return;
    uint32_t first = vertex_index(net, apex);
    uint32_t second = vertex_index(net, a);
    mesh_add_triangle(part, first, second, vertex_index(net, b));
}

void trn_list_triangles(triangulation *net, trn_mesh_part *part) {
    int side = net->side;
    net->point_count = 0;
    list_within(net, part, (point){0, side}, (point){side, side}, (point){0, 0});
    list_within(net, part, (point){side, 0}, (point){0, 0}, (point){side, side});
}
