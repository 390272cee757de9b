#include "tile/request.h"

#include <stdio.h>

#include "base/text.h"

enum {
    ROOT_TILES_LOG2 = 23, // from the origin to the world's limit, at zoom 0
    MAX_RANGE_M = 100000,
    MAX_MESH_ERROR_M = 100000,
    MAX_COORDINATE_BYTES = 64,
};
static const double min_range_span_m = 0.001;

static bool read_size(const char *name, const char *text, tile_options *into, problem *why) {
    into->size = text_is(text, "512") ? 2 * TRN_TILE_CELLS : TRN_TILE_CELLS;
    return text_is(text, "256") || text_is(text, "512") ||
           FAIL(why, PROBLEM_BAD_VALUE, "%s must be 256 or 512, not '%.64s'", name, text);
}

static bool read_grid(const char *name, const char *text, tile_options *into, problem *why) {
    into->grid = text_is(text, "corner") ? TRN_GRID_CORNER : TRN_GRID_CENTER;
    return text_is(text, "center") || text_is(text, "corner") ||
           FAIL(why, PROBLEM_BAD_VALUE, "%s must be center or corner, not '%.64s'", name, text);
}

static bool read_min(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_number(name, text, -MAX_RANGE_M, MAX_RANGE_M, &into->min_m, why);
}

static bool read_max(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_number(name, text, -MAX_RANGE_M, MAX_RANGE_M, &into->max_m, why);
}

static bool read_pillars(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_switch(name, text, &into->pillars, why);
}

static bool read_error(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_number(name, text, 0, MAX_MESH_ERROR_M, &into->error_m, why);
}

static bool read_skirts(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_switch(name, text, &into->skirts, why);
}

static bool read_ground(const char *name, const char *text, tile_options *into, problem *why) {
    return parse_switch(name, text, &into->ground, why);
}

#define SWITCH_SCHEMA "{'type':'integer','enum':[0,1],'default':1}"
#define RANGE_SCHEMA(value)                                                                        \
    "{'type':'number','minimum':-100000,'maximum':100000,'default':" value "}"

const tile_option tile_option_table[] = {
    {"size", "Cells a side. At 512 the samples are exactly those of the four child tiles", 0,
     "{'type':'integer','enum':[256,512],'default':256}", read_size},
    {"grid", "Sample at cell centres, or at corners with one more sample a side", TAKES_GRID,
     "{'type':'string','enum':['center','corner'],'default':'center'}", read_grid},
    {"min", "The height in metres that 0 stands for", TAKES_RANGE, RANGE_SCHEMA("-10000"),
     read_min},
    {"max", "The height in metres that 65535 stands for", TAKES_RANGE, RANGE_SCHEMA("10000"),
     read_max},
    {"pillars", "0 leaves out the rock pillars", TAKES_PILLARS, SWITCH_SCHEMA, read_pillars},
    {"error", "How far in metres the mesh may stray from the heights; the default follows the zoom",
     TAKES_MESH, "{'type':'number','minimum':0,'maximum':100000}", read_error},
    {"skirts", "0 leaves out the skirts that hide gaps between zooms", TAKES_MESH, SWITCH_SCHEMA,
     read_skirts},
    {"ground", "0 leaves out the ground, so that only the pillars remain", TAKES_MESH,
     SWITCH_SCHEMA, read_ground},
};
const int tile_option_count = COUNT_OF(tile_option_table);
_Static_assert(COUNT_OF(tile_option_table) <= TILE_MAX_OPTIONS, "raise TILE_MAX_OPTIONS");

bool tile_request_begin(const world_registry *worlds, const world_name *name,
                        const char *layer_name, const char *extension, tile_request *request,
                        problem *why) {
    const named_world *named = worlds_find(worlds, name->edition, name->world, why);
    request->layer = named ? layer_find(layer_name, why) : NULL;
    if (!request->layer) return false;
    request->output =
        extension ? layer_find_output(request->layer, extension, why) : request->layer->outputs;
    world_choice_begin(&request->world, named, 0);
    request->options = (tile_options){.size = TRN_TILE_CELLS,
                                      .grid = TRN_GRID_CENTER,
                                      .min_m = -TRN_MAX_HEIGHT_M,
                                      .max_m = TRN_MAX_HEIGHT_M,
                                      .pillars = true,
                                      .light = trn_default_light(),
                                      .error_m = -1,
                                      .skirts = true,
                                      .ground = true};
    request->z = 0;
    request->x = request->y = 0;
    return request->output && world_choice_read_seed(&request->world, name->seed, why);
}

static const tile_option *find_option(const layer_output *output, const char *key) {
    for (const tile_option *row = tile_option_table; row < tile_option_table + tile_option_count;
         row++)
        if ((output->options & row->group) == row->group && text_is(row->name, key)) return row;
    return NULL;
}

bool tile_request_set(tile_request *request, const char *key, const char *value, problem *why) {
    const tile_option *option = find_option(request->output, key);
    if (option) return option->read(key, value, &request->options, why);
    trn_light *light = request->output->options & TAKES_LIGHT ? &request->options.light : NULL;
    return world_choice_set(&request->world, light, key, value, why);
}

bool tile_request_reads(const tile_request *request, const char *key) {
    return find_option(request->output, key) || world_choice_reads(&request->world, key) ||
           (request->output->options & TAKES_LIGHT &&
            param_find(light_param, request->world.named->edition, key));
}

bool tile_request_finish(const tile_request *request, problem *why) {
    const tile_options *options = &request->options;
    return options->max_m - options->min_m >= min_range_span_m ||
           FAIL(why, PROBLEM_BAD_VALUE, "max (%.15g) must be at least %g m above min (%.15g)",
                options->max_m, min_range_span_m, options->min_m);
}

bool tile_request_set_query(tile_request *request, const url *query, problem *why) {
    for (int i = 0; i < query->pair_count; i++)
        if (!tile_request_set(request, query->pairs[i].key, query->pairs[i].value, why))
            return false;
    return tile_request_finish(request, why);
}

// Takes a scale, as map clients add for dense screens, off the end of `y`.
static bool take_scale(char *y, bool *doubled, problem *why) {
    char *scale = strchr(y, '@');
    *doubled = scale != NULL;
    if (!scale) return true;
    if (!text_is(scale, "@2x"))
        return FAIL(why, PROBLEM_BAD_VALUE, "the only scale is @2x, which means size=512, not '%s'",
                    scale);
    *scale = '\0';
    return true;
}

bool tile_request_parse(const world_registry *worlds, const edition *which,
                        const char *const *segments, const url *query, tile_request *request,
                        problem *why) {
    const char *last = segments[TILE_PATH_SEGMENTS - 1];
    const char *dot = strrchr(last, '.');
    int64_t z = 0;
    const world_name name = {which, segments[0], segments[1]};
    if (!tile_request_begin(worlds, &name, segments[2], dot ? dot + 1 : "", request, why) ||
        !parse_integer("z", segments[3], 0, TRN_MAX_TILE_ZOOM, &z, why))
        return false;
    request->z = (int)z;

    char y[MAX_COORDINATE_BYTES + 1] = "";
    if (!dot || dot - last > MAX_COORDINATE_BYTES)
        return FAIL(why, PROBLEM_BAD_VALUE, "y may have at most %d digits", MAX_COORDINATE_BYTES);
    memcpy(y, last, (size_t)(dot - last));
    const int64_t limit = INT64_C(1) << (ROOT_TILES_LOG2 + z);
    bool doubled = false;
    if (!take_scale(y, &doubled, why) ||
        !parse_integer("x", segments[4], -limit, limit - 1, &request->x, why) ||
        !parse_integer("y", y, -limit, limit - 1, &request->y, why) ||
        !tile_request_set_query(request, query, why))
        return false;
    // It beats the query, since a client adds it to a template that may already say size=256.
    if (doubled) request->options.size = 2 * TRN_TILE_CELLS;
    return true;
}
