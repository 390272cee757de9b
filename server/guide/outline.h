// Turns a raster's values into an outline: from -1 at sea to 1 on land, and 0 along the coast.
#ifndef SERVER_GUIDE_OUTLINE_H
#define SERVER_GUIDE_OUTLINE_H

#include "guide/options.h"
#include "guide/tones.h"

bool outline_from_tones(raster *map, const tones *found, const guide_options *options,
                        guide_log *log, problem *why);
void outline_from_heights(raster *map);

#endif
