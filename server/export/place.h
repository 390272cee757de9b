// Turns a viewer's URL and the flags that name a place into a window of the world.
#ifndef SERVER_EXPORT_PLACE_H
#define SERVER_EXPORT_PLACE_H

#include "export/plan.h"

// The flags beat the URL.
bool place_read(const arguments *given, const url *view, place *where, problem *why);

// Sets the centre to the world's start, or to a scenic spot in an edition that has none, so that
// an export that names no place is not all sea.
bool place_find_land(const world_choice *world, trn_simd simd, place *where, problem *why);

// Turns bounds into a size, and gives a size that is missing its default.
bool place_settle_size(place *where, trn_grid grid, int default_side, problem *why);

// The window of a place whose size is settled.
bool place_window(const place *where, trn_grid grid, trn_window *window, problem *why);

// The cells along one axis that belong to one tile's column or row, or the part of it in a window.
typedef struct span {
    int64_t first;
    int count;
} span;

// Work is cut along the borders of tiles, where the core's cached blocks end too.
int64_t tile_of_cell(int64_t cell);
int span_count(int64_t first, int cells);
span span_at(int64_t first, int cells, int index);

#endif
