// The tiles of an archive: those that touch its region, from the coarsest zoom to the finest.
#ifndef SERVER_EXPORT_PYRAMID_H
#define SERVER_EXPORT_PYRAMID_H

#include "export/crew.h"
#include "export/plan.h"

typedef struct tile_address {
    int z;
    int64_t x, y;
} tile_address;

int64_t pyramid_count(const export_plan *plan);
tile_address pyramid_tile(const export_plan *plan, int64_t index);

// Leaves the tile in the hand's output, byte for byte as the server sends it.
bool pyramid_render(const export_plan *plan, int64_t index, hand *by, problem *why);

#endif
