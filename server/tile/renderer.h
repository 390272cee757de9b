// Turns requests into pixels and files. A renderer serves one thread, and keeps its memory from
// one request to the next.
#ifndef SERVER_TILE_RENDERER_H
#define SERVER_TILE_RENDERER_H

#include "tile/request.h"

struct renderer {
    trn_generator *generator;
    encoder encoder;
    buffer heights, pixels;
    trn_terrain terrain; // the last that renderer_terrain gave
    trn_sketch sketch;
};

// A null `cache` gives it one of its own. Closing a zeroed or failed renderer is allowed.
bool renderer_open(renderer *self, trn_cache *cache, trn_simd simd, problem *why);
void renderer_close(renderer *self);

// The terrain to hand to the library with this renderer's generator. It lasts until the next call.
const trn_terrain *renderer_terrain(renderer *self, const world_choice *world);

// Fills width x height pixels of request->output->pixels for any window; the request's z, x, y,
// size and grid play no part. The output must have a `sample`.
bool render_window(renderer *self, const tile_request *request, const trn_window *window,
                   void *pixels, problem *why);

// Appends the request's tile to `out`, as the file that the server sends.
bool render_tile(renderer *self, const tile_request *request, buffer *out, problem *why);

#endif
