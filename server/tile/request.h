// A validated request for a layer: everything that decides a tile's bytes.
#ifndef SERVER_TILE_REQUEST_H
#define SERVER_TILE_REQUEST_H

#include "base/url.h"
#include "tile/layers.h"
#include "tile/world_choice.h"

// What the query sets. Those that the output does not take keep their defaults.
typedef struct tile_options {
    int size; // 256 or 512
    trn_grid grid;
    double min_m, max_m; // of 16-bit heights
    bool pillars;
    trn_light light;
    double error_m; // of a mesh; negative if not given
    bool skirts, ground;
} tile_options;

struct tile_request {
    world_choice world;
    const layer *layer;
    const layer_output *output;
    tile_options options;
    int z;
    int64_t x, y;
};

// A query key of tiles, other than the sketch and the parameters of recipe and light.
typedef struct tile_option {
    const char *name, *summary;
    unsigned group;     // the option_group that takes it; 0 for all
    const char *schema; // JSON Schema with ' for ", for /openapi.json
    bool (*read)(const char *name, const char *text, tile_options *into, problem *why);
} tile_option;

enum { TILE_MAX_OPTIONS = 24 };

extern const tile_option tile_option_table[];
extern const int tile_option_count;

// Starts a request for tile 0/0/0 with default options. A null `extension` is the layer's first.
bool tile_request_begin(const world_registry *worlds, const world_name *name,
                        const char *layer_name, const char *extension, tile_request *request,
                        problem *why);

// Applies one query pair. A key with a dot must be a parameter of recipe or light. Other keys that
// the output does not take are ignored.
bool tile_request_set(tile_request *request, const char *key, const char *value, problem *why);

// Whether tile_request_set would act on `key`.
bool tile_request_reads(const tile_request *request, const char *key);

// Checks the options against each other, after the last tile_request_set.
bool tile_request_finish(const tile_request *request, problem *why);

// Sets every pair of a query, and finishes.
bool tile_request_set_query(tile_request *request, const url *query, problem *why);

// All of the above, from the segments world, seed, layer, z, x and y.ext or y@2x.ext.
enum { TILE_PATH_SEGMENTS = 6 };
bool tile_request_parse(const world_registry *worlds, const edition *which,
                        const char *const *segments, const url *query, tile_request *request,
                        problem *why);

#endif
