// From a map's file to the samples and placement that the library takes.
#ifndef SERVER_GUIDE_MAP_H
#define SERVER_GUIDE_MAP_H

#include "guide/readers.h"

typedef struct guide_map {
    trn_guide_def def;
    float *samples; // the def's
} guide_map;

// After a failure there is nothing to free. Problems leave the file's name to the caller.
bool map_read_file(const guide_options *options, guide_log *log, guide_map *map, problem *why);
bool map_read(const map_source *source, guide_map *map, problem *why);
void map_free(guide_map *map);

#endif
