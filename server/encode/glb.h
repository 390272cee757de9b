// Binary glTF 2.0. A file is a head, which describes its nodes, and then each node's data in order.
// The two are written apart so that a large model never has to be in memory.
#ifndef SERVER_ENCODE_GLB_H
#define SERVER_ENCODE_GLB_H

#include "base/buffer.h"
#include "base/problem.h"

typedef struct glb_node {
    const char *name; // goes into JSON as it is
    double east_m, south_m;
    uint32_t vertex_count, index_count;
    float least_m[3], most_m[3];
} glb_node;

// Describes the parts of `mesh` that are not empty, and returns how many there are.
enum { GLB_NODES_PER_MESH = 2 };
int glb_describe(const trn_mesh *mesh, glb_node nodes[GLB_NODES_PER_MESH]);

// Appends the data of those nodes. Fails only for want of memory.
bool glb_append_data(const trn_mesh *mesh, buffer *out);

// No head of `count` nodes is longer.
size_t glb_most_head_bytes(size_t count);

// Appends the head, padded to at least `least_bytes`, a multiple of 4. With no nodes it appends
// a whole file, whose one node is named "empty" and has no mesh.
bool glb_append_head(const glb_node *nodes, size_t count, size_t least_bytes, buffer *out,
                     problem *why);

// Appends a whole file of one mesh.
bool encode_glb(const trn_mesh *mesh, buffer *out, problem *why);

#endif
