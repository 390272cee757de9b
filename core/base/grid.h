// Rectangles of cells.
#ifndef TRN_GRID_H
#define TRN_GRID_H

#include <stdbool.h>
#include <stdint.h>

enum { GRID_ALIGN = 16 }; // the most lanes of any instruction set

// x and y are even and the width is a multiple of GRID_ALIGN, so a plane is whole vectors and a
// cell's four children lie in one grid. Kernels run over a plane as one long row: what they read
// past a row's end lands in the margin, which no result depends on.
typedef struct grid {
    int64_t x, y;
    int width, height;
} grid;

static inline int grid_cells(grid g) { return g.width * g.height; }

// The smallest grid that holds the cells x0 <= x < x1, y0 <= y < y1.
static inline grid grid_covering(int64_t x0, int64_t y0, int64_t x1, int64_t y1) {
    x0 &= ~(int64_t)1;
    y0 &= ~(int64_t)1;
    return (grid){x0, y0, (int)(x1 - x0 + GRID_ALIGN - 1) & -GRID_ALIGN, (int)(y1 - y0 + 1) & -2};
}

// The cells x0 <= x < x1, y0 <= y < y1 that are wanted of a grid, which may hold more.
typedef struct span {
    int64_t x0, y0, x1, y1;
} span;

static inline span span_of(grid g) { return (span){g.x, g.y, g.x + g.width, g.y + g.height}; }
static inline grid grid_of(span s) { return grid_covering(s.x0, s.y0, s.x1, s.y1); }

static inline span span_grown(span s, int margin) {
    return (span){s.x0 - margin, s.y0 - margin, s.x1 + margin, s.y1 + margin};
}

static inline span span_within(span a, span b) {
    return (span){a.x0 > b.x0 ? a.x0 : b.x0, a.y0 > b.y0 ? a.y0 : b.y0, a.x1 < b.x1 ? a.x1 : b.x1,
                  a.y1 < b.y1 ? a.y1 : b.y1};
}

static inline bool span_is_empty(span s) { return s.x0 >= s.x1 || s.y0 >= s.y1; }

static inline bool span_holds(span outer, span inner) {
    return inner.x0 >= outer.x0 && inner.y0 >= outer.y0 && inner.x1 <= outer.x1 &&
           inner.y1 <= outer.y1;
}

// The cells `levels` coarser that lie over `s`.
static inline span span_above(span s, int levels) {
    return (span){s.x0 >> levels, s.y0 >> levels, ((s.x1 - 1) >> levels) + 1,
                  ((s.y1 - 1) >> levels) + 1};
}

static inline int grid_index(grid g, int64_t x, int64_t y) {
    return (int)(y - g.y) * g.width + (int)(x - g.x);
}

// Directions 0 to 7 run clockwise from the east, and 8 stays put.
static const int STEP_X[9] = {1, 1, 0, -1, -1, -1, 0, 1, 0};
static const int STEP_Y[9] = {0, 1, 1, 1, 0, -1, -1, -1, 0};

#endif
