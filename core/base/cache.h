// The block cache. A block is a square of one level of the pyramid, and never changes once it is
// published. A reader pins the blocks that it uses; eviction passes over those.
#ifndef TRN_CACHE_H
#define TRN_CACHE_H

#include "terrane.h"

enum { BLOCK_SIDE = 32, BLOCK_CELLS = BLOCK_SIDE * BLOCK_SIDE };

typedef struct block_key {
    uint64_t world[2]; // its identity
    int64_t x, y, level;
} block_key;

typedef struct block {
    block_key key;
    struct block *next_in_bucket, *newer, *older;
    int pins, planes;
    int lives, lives_left; // how often eviction passes over it after its last use
    float **plane;         // BLOCK_CELLS each
} block;

// Blocks of one level that a thread is making, so that others wait for them instead.
typedef struct claim {
    const block_key *keys;
    int count;     // at most 64
    uint64_t bits; // which of the keys
    struct claim *next;
} claim;

// Fills the null entries of `blocks` with the pinned blocks of `c->keys`, and returns false once it
// has them all. Otherwise it claims those that no one is making and returns true; the caller makes
// them, ends the claim and asks again. A thread that holds a claim may pin only coarser levels, so
// waits cannot form a circle.
bool trn_cache_pin(trn_cache *cache, claim *c, block **blocks);
void trn_cache_end_claim(trn_cache *cache, claim *c);

// Null entries are passed over.
void trn_cache_unpin(trn_cache *cache, block *const *blocks, int count);

// A block for the caller to fill and publish, or NULL when memory has run out.
block *trn_cache_new_block(trn_cache *cache, const block_key *key, int planes);

// Returns the key's block, pinned: `fresh`, or its equal if another thread published first.
block *trn_cache_publish(trn_cache *cache, block *fresh);

// What tells one world's blocks from another's. Worlds come from the network, and one 64-bit chain
// could be steered to another world's hash. Hence two chains, of which the second depends on every
// step of the first.
void trn_start_identity(uint64_t identity[2], uint64_t seed);
void trn_add_to_identity(uint64_t identity[2], const void *words, size_t bytes); // 4 bytes a word

#endif
