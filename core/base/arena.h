// The stack of working memory that planes and lists are taken from.
#ifndef TRN_ARENA_H
#define TRN_ARENA_H

#include <stdbool.h>
#include <stddef.h>

#include "base/grid.h"

enum { ARENA_ALIGN = 64 };

// To be left at both ends of a stack, as kernels read a little way past either end of a plane.
enum { ARENA_GUARD_BYTES = 16 << 10 };

typedef struct arena {
    char *memory;
    size_t used, size;
} arena;

// A step that can return an error asks this first, for the most that it and its kernels take.
static inline bool arena_has_room(const arena *a, size_t bytes) {
    return bytes <= a->size - a->used;
}

// Kernels cannot fail. If a step has asked for too little, the process stops here, in any build,
// before it writes over its caller's memory.
static inline void *arena_take(arena *a, size_t bytes) {
    void *memory = a->memory + a->used;
    bytes = (bytes + ARENA_ALIGN - 1) & ~(size_t)(ARENA_ALIGN - 1);
    if (!arena_has_room(a, bytes)) __builtin_trap();
    a->used += bytes;
    return memory;
}

// Grows the list of `count` items that is on top of the stack, from `start`, by one. False if there
// is no room.
static inline bool arena_append(arena *a, size_t start, size_t count, size_t item_bytes) {
    if (!arena_has_room(a, item_bytes + ARENA_ALIGN)) return false;
    a->used = start;
    arena_take(a, (count + 1) * item_bytes);
    return true;
}

static inline size_t plane_bytes(grid g) {
    return sizeof(float) * (size_t)(grid_cells(g) + 3 * GRID_ALIGN);
}

// An unset plane. Kernels may read two rows either side of it, and write two vectors past its end.
static inline float *arena_plane(arena *a, grid g) { return arena_take(a, plane_bytes(g)); }

#endif
