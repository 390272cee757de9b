// One level of the pyramid, and how to read it from the cache.
//
// A level holds a drainage network, with a node in each cell, and the ground, with four samples to
// each cell. Those samples are the next level's cells.
#ifndef TRN_V2_LEVEL_H
#define TRN_V2_LEVEL_H

#include "shapes/profiles.h"
#include "surface/edition.h"
#include "v2/chart/chart.h"
#include "v2/maps/map.h"

enum {
    PAGE_FLOOR = NETWORK_PAGES, // how far outside a valley's floor it lies, as for PAGE_SHORE
    PAGE_MANTLE, // high where debris and soil gather, and low on crags; of deviation about 1
    PAGE_ICE,    // the thickness of a glacier, in metres; 0 or less where there is none
    PAGE_GROUND, // four pages, which hold the samples row after row
    PAGE_FIELDS = PAGE_GROUND + 4, // levels up to world.last_map_zoom hold each field_id too
    PAGE_COUNT = PAGE_FIELDS + FIELD_COUNT,
};

// Marks FIELD_HEIGHT where the ground already holds the next level's map.
#define MAP_IS_SPENT 1e20f

typedef struct level {
    int zoom;
    grid grid;  // of the nodes
    span inner; // the nodes that are right, and whose ground is made
    uint32_t *word;
    float *water_m, *area_m2, *runoff_m, *lake_m, *shore_m, *floor_m, *mantle, *ice_m;
    float *ground_m;
    float *field[FIELD_COUNT];
} level;

static inline span samples_of(span nodes) {
    return (span){2 * nodes.x0, 2 * nodes.y0, 2 * nodes.x1, 2 * nodes.y1};
}

// A level is right HALO cells in from the edge of the grid that it was made on, and its parent is
// read PARENT_MARGIN cells beyond that grid. With blocks set off by BLOCK_OFFSET, a tile needs five
// a side, and three a side need only three of the level above.
enum { HALO = 16, PARENT_MARGIN = 5, BLOCK_OFFSET = 26, MAX_PINNED_BLOCKS = 7 };

typedef struct pins {
    int zoom;
    int64_t x, y; // the first cell of the first block
    int columns, rows;
    block *blocks[MAX_PINNED_BLOCKS * MAX_PINNED_BLOCKS];
} pins;

struct kernel_table;

// One thread's working state.
typedef struct engine {
    source source;
    const struct kernel_table *kernels;
    profiles profiles;
    world world; // of the call in progress
} engine;

// Holds the blocks under `nodes` until trn_v2_unpin, making those that the cache lacks. After an
// error nothing is held, and unpinning does no harm.
trn_error trn_v2_pin(engine *e, int zoom, span nodes, pins *out);
void trn_v2_unpin(engine *e, pins *p);

static inline span pinned_span(const pins *p) {
    return (span){p->x, p->y, p->x + p->columns * BLOCK_SIDE, p->y + p->rows * BLOCK_SIDE};
}

static inline page_cell cell_in(const pins *p, int64_t x, int64_t y) {
    unsigned column = (unsigned)(x - p->x), row = (unsigned)(y - p->y);
    return (page_cell){
        p->blocks[row / BLOCK_SIDE * (unsigned)p->columns + column / BLOCK_SIDE]->plane,
        (int)(row % BLOCK_SIDE * BLOCK_SIDE + column % BLOCK_SIDE)};
}

static inline float field_at(page_cell cell, field_id id) {
    return value_at(cell, PAGE_FIELDS + (int)id);
}
static inline float flow_at(page_cell cell) {
    return value_at(cell, PAGE_AREA) * value_at(cell, PAGE_RUNOFF);
}

// (x, y) is a sample.
static inline const float *ground_in(const pins *p, int64_t x, int64_t y) {
    enum { SIDE = 2 * BLOCK_SIDE };
    int index = (int)(y - 2 * p->y) % SIDE * SIDE + (int)(x - 2 * p->x) % SIDE;
    return cell_in(p, x >> 1, y >> 1).pages[PAGE_GROUND + index / BLOCK_CELLS] +
           index % BLOCK_CELLS;
}

// The cells of `to_zoom` from which `cells` of the finer `zoom` are resampled.
static inline span span_at(span cells, int zoom, int to_zoom) {
    for (; zoom > to_zoom; zoom--) cells = span_grown(span_above(cells, 1), 2);
    return cells;
}

#ifdef LANES
// Each takes its plane from the stack. Cells beyond the blocks are left unset.
float *V2(read_page)(arena *memory, const pins *p, int page, grid g);
float *V2(read_ground)(arena *memory, const pins *p, grid samples);

// A page, resampled smoothly to `cells` of `zoom`.
float *V2(carry_page)(arena *memory, const pins *p, int page, int zoom, span cells);

// False only if none of the nodes that carry_page would read is above `limit`.
bool V2(page_exceeds)(const pins *p, int page, int zoom, span cells, float limit);

// Resamples the lakes' levels and rims to cells half the size, which are `cell_m` wide.
void V2(carry_lakes)(float *const coarse[2], grid from, float *const fine[2], grid to,
                     float cell_m);

// Raises a sill along a lake's rim, so that no water stands over the ground outside it.
INLINE vf with_sill(vf ground_m, vf lake_m, vf shore_m, float cell_m) {
    const float freeboard_m = 0.25f, crest_cells = 0.45f, slope = 0.35f, most_m = 120;
    vf past_cells = vat_least(vabs(shore_m) * (1 / cell_m) - crest_cells, 0);
    vf sill_m = vat_least(lake_m, 0) + freeboard_m - past_cells * min_f(slope * cell_m, most_m);
    return vselect(vabove(lake_m, NO_WATER) & vbelow(past_cells, 1),
                   vmax(ground_m, vmix(sill_m, ground_m, past_cells * past_cells)), ground_m);
}
#endif

#endif
