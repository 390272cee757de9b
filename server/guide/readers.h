// One reader for each format of map. formats.c has the table that picks among them.
#ifndef SERVER_GUIDE_READERS_H
#define SERVER_GUIDE_READERS_H

#include <stdio.h>

#include "guide/options.h"
#include "guide/raster.h"

typedef struct map_source {
    FILE *file; // at its start; it can seek
    uint64_t bytes;
    const guide_options *options;
    guide_log *log;
} map_source;

// `out` starts zeroed, and the caller frees it, after a failure too.
typedef bool map_reader(const map_source *source, raster *out, problem *why);

map_reader read_any_format;
map_reader read_png, read_jpeg, read_tiff, read_r16, read_f32;

#endif
