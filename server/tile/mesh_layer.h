// The mesh layer: a request's options, as the core's mesh builder takes them.
#ifndef SERVER_TILE_MESH_LAYER_H
#define SERVER_TILE_MESH_LAYER_H

#include "tile/layers.h"

// Meshes any corner window. The caller frees `mesh`, which is empty after a failure.
bool render_mesh(renderer *self, const tile_request *request, const trn_window *window,
                 trn_mesh *mesh, problem *why);

// The `make` of the layer's output.
bool make_mesh_tile(renderer *self, const tile_request *request, buffer *out, problem *why);

#endif
