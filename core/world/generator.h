// One thread's working state, and the kernels of its instruction set.
#ifndef TRN_GENERATOR_H
#define TRN_GENERATOR_H

#include "landforms/profiles.h"
#include "math/grid.h"
#include "world/allocator.h"
#include "world/terrain.h"

struct block;
struct level;
struct pinned;
struct piece;
struct sites;

typedef struct kernels {
    // See drainage/level.h.
    void (*make_level)(trn_generator *generator, const struct pinned *parent,
                       const struct sites *sites, struct level *level);
    void (*copy_block)(const struct level *level, struct block *to);
    // See render/piece.h.
    trn_error (*render_piece)(trn_generator *generator, const struct piece *piece);
} kernels;

struct trn_generator {
    trn_allocator allocator;
    trn_cache *cache;
    bool owns_cache;
    const kernels *kernels;
    arena memory;
    profiles profiles;
    terrain terrain; // of the call in progress
};

// Checks the arguments that every call shares, and makes `world` the generator's terrain.
trn_error trn_enter_world(trn_generator *generator, const trn_world *world);

static inline bool trn_is_in_world(double x_m, double y_m) {
    return x_m >= -TRN_WORLD_LIMIT_M && x_m < TRN_WORLD_LIMIT_M && y_m >= -TRN_WORLD_LIMIT_M &&
           y_m < TRN_WORLD_LIMIT_M;
}

#endif
