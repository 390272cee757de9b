// The steps that make a level, and what they share.
#ifndef TRN_DRAINAGE_KERNELS_H
#define TRN_DRAINAGE_KERNELS_H

#include "base/resample.h"
#include "v1/drainage/laws.h"
#include "v1/drainage/level.h"
#include "v1/landforms/sites.h"

#define UNREACHED 1e9f

enum { FREE = 9 }; // the direction of a node that has none yet

// A level's nodes while it is being made. Height, bed, flow and lake are in the level's planes.
typedef struct network {
    float *x, *y;     // from the cell's corner, in cells
    float *direction; // as integers
    float *flags;     // as integers
    // The maps, with volcanoes and their like added.
    float *floor, *wall, *steep, *sea;
    float *tilt;  // the slope of the level above
    float *grade; // and that of its valley floors
} network;

INLINE vf node_x(vu word) {
    return vfloat((vi)(word & 2047)) * (1.0f / NODE_STEPS_PER_CELL) - 0.5f;
}

INLINE vf node_y(vu word) { return node_x(word >> NODE_Y_SHIFT); }
INLINE vu node_direction(vu word) { return word >> NODE_DIRECTION_SHIFT & 15; }
INLINE vm node_has(vu word, uint32_t flag) { return vequal(word & flag, flag); }

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name
#define EACH_DIRECTION(k) _Pragma("GCC unroll 8") for (int k = 0; (k) < 8; (k)++)

INLINE int neighbour(int direction, int width) {
    return STEP_Y[direction] * width + STEP_X[direction];
}

// The value at each node's receiver, or its own at a sink.
INLINE vf at_receiver(const float *at, int width, vu direction) {
    vf value = vload(at);
    EACH_DIRECTION (k)
        value = vselect(vequal(direction, (uint32_t)k), vload(at + neighbour(k, width)), value);
    return value;
}

INLINE vf step_x(vu direction) {
    static const float steps[16] = {1, 1, 0, -1, -1, -1, 0, 1};
    return vlookup(steps, (vi)direction);
}

INLINE vf step_y(vu direction) {
    static const float steps[16] = {0, 1, 1, 1, 0, -1, -1, -1};
    return vlookup(steps, (vi)direction);
}

INLINE vf highest_around(const float *at, int width) {
    vf value = vload(at);
    EACH_DIRECTION (k) value = vmax(value, vload(at + neighbour(k, width)));
    return value;
}

// The slope across three cells, in metres a cell.
INLINE vf tilt_at(const float *at, int width) {
    vf falling = vload(at + width + 1) - vload(at - width - 1);
    vf rising = vload(at - width + 1) - vload(at + width - 1);
    vf east = falling + rising + 2.0f * (vload(at + 1) - vload(at - 1));
    vf south = falling - rising + 2.0f * (vload(at + width) - vload(at - width));
    return vsqrt(east * east + south * south) * 0.125f;
}

// Copies one plane of the blocks onto `g`. Cells beyond the blocks are left unset.
float *V(read_plane)(arena *memory, const pinned *p, plane_id plane, grid g);

// Makes the planes of `level`, whose index and grid are set. They stay on the generator's stack.
void V(make_level)(trn_generator *generator, const pinned *above, const sites *found, level *l);
void V(copy_block)(const level *l, block *to);

// Lays the parent's channels over the free nodes.
void V(inherit_channels)(trn_generator *generator, level *parent, const float *lakes_born, level *l,
                         network *n);

// Gives every free node a receiver and a height, then gathers the flow and packs the nodes.
void V(drain)(trn_generator *generator, level *l, network *n);

// Makes sinks, on the top level, of nodes that are too far from the sea to reach it.
void V(seed_basins)(trn_generator *generator, level *l, network *n);

#endif
