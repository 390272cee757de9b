// What the benchmark times: a walk over neighbouring tiles, as a map that pans asks for them.
#ifndef SERVER_BENCH_WALK_H
#define SERVER_BENCH_WALK_H

#include "tile/renderer.h"

enum { WALK_SITES = 3 };

typedef struct site {
    double x_m, y_m;
} site;

// Appends to `out` what it makes of one tile.
typedef bool tile_step(renderer *painter, const tile_request *tile, buffer *out, problem *why);

typedef struct walk {
    tile_request tile; // its position is set by the walk
    tile_step *step;
    trn_simd simd;
    int side; // of the square of tiles at each site
    int rounds;
    site sites[WALK_SITES];
    int zooms[WALK_SITES];
} walk;

// CPU time a tile, in the best round.
typedef struct walk_cost {
    double first_ms;   // of the first tile at a site, with an empty cache
    double panning_ms; // of the others
} walk_cost;

// Sets the sites to hilly land of the walk's world, within the tile 0/root_x/root_y.
bool walk_find_land(walk *self, int64_t root_x, int64_t root_y, problem *why);

// The request for the tile at `column` and `row` of the square at a site.
tile_request walk_tile(const walk *self, int site_index, int column, int row);

bool walk_measure(const walk *self, walk_cost *cost, problem *why);

// Tiles a second by the wall clock, when `threads` share a cache and the tiles of the walk.
bool walk_measure_rate(const walk *self, int threads, double *tiles_per_s, problem *why);

#endif
