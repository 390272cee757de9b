// Turns a raster's values into metres above the sea.
#ifndef SERVER_GUIDE_HEIGHTS_H
#define SERVER_GUIDE_HEIGHTS_H

#include "guide/options.h"
#include "guide/raster.h"

// Decides whether a surveyed raster holds metres. If not, it scales the greys to end at WHITE.
bool settle_unit(raster *map, const guide_options *options, bool *in_metres, problem *why);

// Each leaves metres in the raster's values, and sets the step of a def that has been placed.
bool heights_from_metres(raster *map, guide_log *log, trn_guide_def *def, problem *why);
bool heights_from_greys(raster *map, const guide_options *options, guide_log *log,
                        trn_guide_def *def, problem *why);

#endif
