// The table of layers, which drives the routes, /v2/worlds, /openapi.json and the commands.
#ifndef SERVER_TILE_LAYERS_H
#define SERVER_TILE_LAYERS_H

#include "base/buffer.h"
#include "base/problem.h"
#include "encode/formats.h"

typedef struct renderer renderer;
typedef struct tile_request tile_request;

enum { LAYER_MAX_OUTPUTS = 3 };

// Which query keys an output reads, besides `size` and the recipe's.
typedef enum option_group {
    TAKES_GRID = 1 << 0,
    TAKES_RANGE = 1 << 1, // min, max
    TAKES_PILLARS = 1 << 2,
    TAKES_LIGHT = 1 << 3, // sun.*, cloud.*
    TAKES_MESH = 1 << 4,  // error, skirts, ground
} option_group;

// A layer in one format. It has either `sample` and `pixels`, or `make`.
typedef struct layer_output {
    const format *format;
    unsigned options; // of option_group
    pixel_format pixels;
    bool (*sample)(renderer *self, const tile_request *request, const trn_window *window,
                   void *pixels, problem *why);
    // Appends the whole file to `out`.
    bool (*make)(renderer *self, const tile_request *request, buffer *out, problem *why);
} layer_output;

typedef struct layer {
    const char *name, *summary;
    layer_output outputs[LAYER_MAX_OUTPUTS]; // the first is the default; unused ones have no format
    bool is_picture;                         // meant for people to look at
    bool is_painted;                         // its png is `picture`
    trn_picture picture;
    size_t plane;         // offsetof(trn_planes, ...) for a layer of numbers
    const char *encoding; // TileJSON's name for an elevation encoding, or NULL
} layer;

extern const layer layer_table[];
extern const int layer_count;

const layer *layer_find(const char *name, problem *why);
int layer_output_count(const layer *which);
const layer_output *layer_find_output(const layer *which, const char *extension, problem *why);

#endif
