// One thread's working state, and the kernels of its instruction set.
#ifndef TRN_GENERATOR_H
#define TRN_GENERATOR_H

#include "base/allocator.h"
#include "shapes/profiles.h"
#include "surface/edition.h"
#include "v1/world/terrain.h"

struct block;
struct level;
struct pinned;
struct sites;

// Inside this edition the library's name stands for the edition's own state.
typedef struct edition1_state edition1_state;
#define trn_generator edition1_state

typedef struct kernels {
    // See drainage/level.h.
    void (*make_level)(trn_generator *generator, const struct pinned *parent,
                       const struct sites *sites, struct level *level);
    void (*copy_block)(const struct level *level, struct block *to);
    // See surface/edition.h.
    trn_error (*render_piece)(trn_generator *generator, const drawing *d);
} kernels;

struct edition1_state {
    source source;
    trn_cache *cache;
    const kernels *kernels;
    arena memory;
    profiles profiles;
    terrain terrain; // of the call in progress
};

#endif
