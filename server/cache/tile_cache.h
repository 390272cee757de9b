// Finished replies, bounded in bytes, dropping the least recently used. Any thread may call it.
//
// A hit is not copied: the caller holds the entry while its bytes are sent. Held entries cannot be
// dropped and still count, so slow clients cannot make the cache grow beyond budget + overdraft.
#ifndef SERVER_CACHE_TILE_CACHE_H
#define SERVER_CACHE_TILE_CACHE_H

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"

typedef struct tile_cache tile_cache;

typedef struct cache_key {
    const void *bytes;
    size_t size;
} cache_key;

typedef struct cached_body {
    const uint8_t *bytes;
    size_t size;
    uint64_t tag; // for the ETag
} cached_body;

typedef struct tile_cache_stats {
    size_t bytes, budget_bytes;
    uint64_t entries, evictions;
} tile_cache_stats;

tile_cache *tile_cache_create(size_t budget_bytes, size_t overdraft_bytes);
void tile_cache_destroy(tile_cache *cache); // once nothing is held; NULL is allowed

// Both return a held entry or NULL. `put` copies the key and the body.
const cached_body *tile_cache_get(tile_cache *cache, cache_key key);
const cached_body *tile_cache_put(tile_cache *cache, cache_key key, cached_body body, problem *why);

void tile_cache_hold(tile_cache *cache, const cached_body *held); // once more
void tile_cache_release(tile_cache *cache, const cached_body *held);

tile_cache_stats tile_cache_get_stats(tile_cache *cache);

#endif
