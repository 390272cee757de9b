// A node of the drainage network: a point near its cell, and the neighbour that it drains to.
#ifndef TRN_V2_NODE_H
#define TRN_V2_NODE_H

#include <stdint.h>

#include "base/exact.h"

// Ways 0 to 7 are those of STEP_X and STEP_Y.
enum { WAY_SINK = 8, WAY_FREE = 9 };

// A node's word: x and y from its cell's corner (11 bits each, for -0.5 to 1.5 cells), its way (4
// bits), and flags.
enum {
    WORD_STEPS_PER_CELL = 1024,
    WORD_PLACE_MASK = 2047,
    WORD_Y_SHIFT = 11,
    WORD_WAY_SHIFT = 22,
    WORD_WAY_MASK = 15,
    WORD_CHANNEL = 1 << 26,  // the next level inherits it
    WORD_NEW_LAKE = 1 << 27, // a lake that the level above lacks is named after it
    WORD_CHARTED = 1 << 28,  // only in a chart
    WORD_SPARE = 1 << 28,    // two bits, while a level is being made
    WORD_MAY_POND = 1 << 30, // the next level may make a lake here
};

typedef struct stream_node {
    float x, y;
    int way;
    uint32_t word;
} stream_node;

static inline stream_node node_in(uint32_t word) {
    return (stream_node){(float)(word & WORD_PLACE_MASK) / WORD_STEPS_PER_CELL - 0.5f,
                         (float)(word >> WORD_Y_SHIFT & WORD_PLACE_MASK) / WORD_STEPS_PER_CELL -
                             0.5f,
                         (int)(word >> WORD_WAY_SHIFT & WORD_WAY_MASK), word};
}

static inline uint32_t word_of(float x, float y, int way) {
    return (uint32_t)(int)((x + 0.5f) * WORD_STEPS_PER_CELL) |
           (uint32_t)(int)((y + 0.5f) * WORD_STEPS_PER_CELL) << WORD_Y_SHIFT |
           (uint32_t)way << WORD_WAY_SHIFT;
}

// For steps of -1, 0 or 1.
static inline int way_of(int dx, int dy) {
    static const uint8_t WAYS[3][3] = {{5, 6, 7}, {4, WAY_SINK, 0}, {3, 2, 1}};
    return WAYS[dy + 1][dx + 1];
}

static inline int opposite_way(int way) { return way ^ WAY_SINK / 2; }

// The network's planes. Charts and levels both start with these.
enum {
    PAGE_WORD,
    PAGE_WATER,  // the height of the node's stream; never under that of its receiver
    PAGE_AREA,   // that drains through it, in square metres
    PAGE_RUNOFF, // the mean over that area, in metres a year
    PAGE_LAKE,   // the level of the lake or dry basin nearby, or NO_WATER
    PAGE_SHORE, // how far inside that basin's rim it lies, in metres; within SHORE_CELLS either way
    NETWORK_PAGES,
};

enum { SHORE_CELLS = 2 };
static const float JITTER_CELLS = 0.36f; // of a free node, either way

#ifdef LANES
#include "base/grid.h"
#include "base/vector.h"

INLINE vf word_x(vu word) {
    return vfloat((vi)(word & WORD_PLACE_MASK)) * (1.0f / WORD_STEPS_PER_CELL) - 0.5f;
}

INLINE vf word_y(vu word) { return word_x(word >> WORD_Y_SHIFT); }
INLINE vu words_of(vf x, vf y, vu way) {
    return (vu)vtrunc((x + 0.5f) * (float)WORD_STEPS_PER_CELL) |
           (vu)vtrunc((y + 0.5f) * (float)WORD_STEPS_PER_CELL) << WORD_Y_SHIFT |
           way << WORD_WAY_SHIFT;
}

INLINE vu word_way(vu word) { return word >> WORD_WAY_SHIFT & WORD_WAY_MASK; }
INLINE vm word_has(vu word, uint32_t flag) { return vequal(word & flag, flag); }
INLINE int offset_of(int way, int width) { return STEP_Y[way] * width + STEP_X[way]; }

INLINE vf way_x(vu way) {
    static const float steps[16] = {1, 1, 0, -1, -1, -1, 0, 1};
    return vlookup(steps, (vi)way);
}

INLINE vf way_y(vu way) {
    static const float steps[16] = {0, 1, 1, 1, 0, -1, -1, -1};
    return vlookup(steps, (vi)way);
}

// The value at each node's receiver, or its own at a sink.
INLINE vf value_downstream(const float *at, int width, vu way) {
    vf value = vload(at);
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
        value = vselect(vequal(way, (uint32_t)k), vload(at + offset_of(k, width)), value);
    return value;
}
#endif

#endif
