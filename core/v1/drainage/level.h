// One level of the drainage pyramid, and how to read it from the cache.
//
// Each cell holds one node: a point within the cell, its height, and the neighbour that it drains
// to. Beside them are the maps that shaped the level, sampled at the cells' centres.
#ifndef TRN_LEVEL_H
#define TRN_LEVEL_H

#include <string.h>

#include "base/cache.h"
#include "v1/world/generator.h"

typedef enum plane_id {
    PLANE_NODE,   // packed: see below
    PLANE_HEIGHT, // of the node, in metres; always above that of its receiver
    PLANE_BED,    // the rock beneath it; lower where sediment or a lake fills the valley
    PLANE_FLOW,   // cubic metres a year
    PLANE_LAKE,   // the level of the lake that is near, or NO_LAKE
    PLANE_BASIN,  // over 0.5 within that lake's basin

    PLANE_FLOOR,  // the height towards which new nodes are lifted
    PLANE_WALL,   // the steepness of that lift
    PLANE_STEEP,  // about the relief that cells of 1 km add, in metres
    PLANE_SEA,    // where positive, how far the ground is sunk to make the sea bed
    PLANE_ROCK,   // noise that varies the rock and the vegetation
    PLANE_WET,    // moisture, not yet kept within 0..1
    PLANE_WARMTH, // temperature at sea level
    FINE_PLANE_COUNT,

    // Levels up to terrain.last_map_level hold the maps that drainage does not need.
    PLANE_UPLIFT = FINE_PLANE_COUNT,
    PLANE_SAND, // 1 in a sand sea
    PLANE_SURF, // 1 where waves have cut the coast to a beach or cliff, 0 where it is drowned
    MAP_PLANE_COUNT,

    // Levels before that one also hold what the next one's maps are made from.
    PLANE_RISE = MAP_PLANE_COUNT, // how far finer maps will raise the floor, on average
    PLANE_CONTINENT,              // land where positive; standard deviation 1
    PLANE_MARGIN,                 // distance inland from a smoothed coast, in thousands of km
    PLANE_ACTIVE,                 // 1 where that coast is a plate boundary
    PLANE_VARIETY,                // slow noise that chooses between kinds of coast
    PLANE_HILLS,
    PLANE_PLATEAU,
    PLANE_RIDGES,
    PLANE_CORE,      // ranges above 0, rifts below
    PLANE_BROAD,     // the wide uplift around ranges above 0, and around rifts below
    PLANE_ARC,       // volcanic arcs above 0, trenches below
    PLANE_GRAIN_COS, // of twice the angle along which the rock is folded
    PLANE_GRAIN_SIN,
    PLANE_COUNT,
} plane_id;

#define NO_LAKE (-1e9f)
#define LAKE_TOLERANCE_M 2.0f  // a lake's nodes stand a little above its level, so that they drain
#define INLAND_SEA_M (-150.0f) // where the sea map is lower, ground under sea level stays dry

// Directions 0 to 7 run clockwise from the east.
enum { SINK = 8 };

// A node's word: x and y from its cell's corner (11 bits each, for -0.5 to 1.5 cells), its
// direction (4 bits), and flags.
enum {
    NODE_STEPS_PER_CELL = 1024,
    NODE_Y_SHIFT = 11,
    NODE_DIRECTION_SHIFT = 22,
    NODE_CHANNEL = 1 << 26,   // the next level inherits it
    NODE_LAKE_BORN = 1 << 27, // a lake begins here at this level
};

typedef struct node {
    float x, y;
    int direction;
    uint32_t flags;
} node;

static inline node unpack_node(const float *sample) {
    uint32_t word;
    memcpy(&word, sample, sizeof word);
    return (node){(float)(word & 2047) / NODE_STEPS_PER_CELL - 0.5f,
                  (float)(word >> NODE_Y_SHIFT & 2047) / NODE_STEPS_PER_CELL - 0.5f,
                  (int)(word >> NODE_DIRECTION_SHIFT & 15), word};
}

typedef struct level {
    int index;
    grid grid;
    float *plane[PLANE_COUNT];
} level;

// A level is right this many cells in from the edge of the grid that it was made on: the number
// of sweeps that made it. Its parent is read this far beyond that grid.
enum { LEVEL_HALO = 16, TOP_LEVEL_HALO = 32, PARENT_MARGIN = 8 };

static inline int level_plane_count(const terrain *t, int index) {
    if (index == t->last_map_level) return MAP_PLANE_COUNT;
    return index < t->last_map_level ? PLANE_COUNT : FINE_PLANE_COUNT;
}

// Half of the halo and the parent's margin add up to half a block, so three blocks a side need only
// three a side of the level above.
enum { MAX_PINNED_SIDE = 6 };
enum { MAX_PINNED_CELLS = (MAX_PINNED_SIDE - 1) * BLOCK_SIDE }; // a side of any span that fits

typedef struct pinned {
    int level;
    int64_t x, y; // the first cell of the first block
    int columns, rows;
    block *blocks[MAX_PINNED_SIDE * MAX_PINNED_SIDE];
} pinned;

// Holds the blocks under `cells` until trn_unpin_level, making those that the cache lacks. After
// an error nothing is held, and unpinning does no harm.
trn_error trn_pin_level(trn_generator *generator, int index, span cells, pinned *out);
void trn_unpin_level(trn_generator *generator, pinned *p);

// One cell of a block.
typedef struct cell_ref {
    float *const *planes;
    unsigned index;
} cell_ref;

static inline cell_ref pinned_cell(const pinned *p, int64_t x, int64_t y) {
    unsigned column = (unsigned)(x - p->x), row = (unsigned)(y - p->y);
    return (cell_ref){
        p->blocks[row / BLOCK_SIDE * (unsigned)p->columns + column / BLOCK_SIDE]->plane,
        row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE};
}

static inline float value_of(cell_ref cell, plane_id plane) {
    return cell.planes[plane][cell.index];
}
static inline node node_of(cell_ref cell) {
    return unpack_node(cell.planes[PLANE_NODE] + cell.index);
}

static inline const float *pinned_at(const pinned *p, plane_id plane, int64_t x, int64_t y) {
    cell_ref cell = pinned_cell(p, x, y);
    return cell.planes[plane] + cell.index;
}

// The level of the lake that covers a node, or NO_LAKE.
static inline float lake_over(const pinned *p, int64_t x, int64_t y) {
    float lake_m = *pinned_at(p, PLANE_LAKE, x, y);
    bool is_under = lake_m > *pinned_at(p, PLANE_BED, x, y) &&
                    *pinned_at(p, PLANE_HEIGHT, x, y) < lake_m + LAKE_TOLERANCE_M;
    return is_under && *pinned_at(p, PLANE_BASIN, x, y) > 0.5f ? lake_m : NO_LAKE;
}

static inline bool pinned_holds(const pinned *p, span cells) {
    return cells.x0 >= p->x && cells.y0 >= p->y && cells.x1 <= p->x + p->columns * BLOCK_SIDE &&
           cells.y1 <= p->y + p->rows * BLOCK_SIDE;
}

// The cells of the level above that a level on `g` is made from.
static inline span parent_span(grid g) {
    return span_grown(span_above(span_of(g), 1), PARENT_MARGIN);
}

#endif
