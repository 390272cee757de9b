// Where a map lies in the world, and how large it is there.
#ifndef SERVER_GUIDE_PLACEMENT_H
#define SERVER_GUIDE_PLACEMENT_H

#include "guide/options.h"
#include "guide/raster.h"

// Sets the def's size, cell and corner.
bool place_map(const raster *map, const guide_options *options, guide_log *log, trn_guide_def *def,
               problem *why);

#endif
