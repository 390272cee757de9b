#include "world/cache.h"

#include <pthread.h>
#include <string.h>

#include "math/exact.h"
#include "world/allocator.h"

enum { DEFAULT_BUDGET_BYTES = 64 << 20, BYTES_PER_BUCKET = 16 << 10, MAX_BUCKETS = 1 << 22 };
enum { LINE_BYTES = 64, OVERREAD_BYTES = 128 }; // readers take whole rows from any column

struct trn_cache {
    pthread_mutex_t lock;
    trn_allocator allocator;
    trn_cache_stats stats;
    block ring; // ring.older is the newest block and ring.newer the oldest
    size_t bucket_mask;
    block *buckets[];
};

trn_cache_def trn_default_cache_def(void) {
    return (trn_cache_def){.budget_bytes = DEFAULT_BUDGET_BYTES};
}

trn_error trn_cache_create(const trn_cache_def *def, trn_cache **cache) {
    if (!def || !cache || !trn_allocator_is_whole(&def->allocator)) return TRN_ERROR_ARGUMENT;
    size_t budget = def->budget_bytes, buckets = 1;
    if (budget < TRN_MIN_CACHE_BYTES) budget = TRN_MIN_CACHE_BYTES;
    while (buckets < budget / BYTES_PER_BUCKET && buckets < MAX_BUCKETS) buckets *= 2;
    size_t bytes = sizeof(trn_cache) + buckets * sizeof(block *);
    trn_cache *made = *cache = trn_allocate(&def->allocator, bytes);
    if (!made) return TRN_ERROR_MEMORY;
    memset(made, 0, bytes);
    pthread_mutex_init(&made->lock, NULL);
    made->allocator = def->allocator;
    made->stats.budget_bytes = budget;
    made->ring.newer = made->ring.older = &made->ring;
    made->bucket_mask = buckets - 1;
    return TRN_OK;
}

void trn_cache_destroy(trn_cache *cache) {
    if (!cache) return;
    trn_allocator allocator = cache->allocator;
    for (block *b = cache->ring.newer, *next; b != &cache->ring; b = next) {
        next = b->newer;
        trn_release(&allocator, b);
    }
    pthread_mutex_destroy(&cache->lock);
    trn_release(&allocator, cache);
}

trn_cache_stats trn_cache_get_stats(trn_cache *cache) {
    pthread_mutex_lock(&cache->lock);
    trn_cache_stats stats = cache->stats;
    pthread_mutex_unlock(&cache->lock);
    return stats;
}

// The link that points, or would point, to the key's block.
static block **link_to(trn_cache *cache, const block_key *key) {
    uint64_t hash = hash_cell(key->world[0] ^ key->world[1] ^ (uint64_t)key->level, key->x, key->y);
    block **link = &cache->buckets[hash & cache->bucket_mask];
    while (*link && memcmp(&(*link)->key, key, sizeof *key) != 0) link = &(*link)->next_in_bucket;
    return link;
}

static void leave_ring(block *b) {
    b->newer->older = b->older;
    b->older->newer = b->newer;
}

static void pin_as_newest(trn_cache *cache, block *b) {
    b->newer = &cache->ring;
    b->older = cache->ring.older;
    b->older->newer = b->newer->older = b;
    b->pins++;
}

int trn_cache_pin(trn_cache *cache, const block_key *keys, block **blocks, int count) {
    int missing = 0;
    pthread_mutex_lock(&cache->lock);
    for (int i = 0; i < count; i++) {
        blocks[i] = *link_to(cache, &keys[i]);
        missing += !blocks[i];
        if (!blocks[i]) continue;
        leave_ring(blocks[i]);
        pin_as_newest(cache, blocks[i]);
    }
    cache->stats.hits += (uint64_t)(count - missing);
    cache->stats.misses += (uint64_t)missing;
    pthread_mutex_unlock(&cache->lock);
    return missing;
}

// Frees the oldest unpinned blocks until `room` more bytes fit. One of exactly that size is
// returned instead of freed.
static block *make_room(trn_cache *cache, size_t room) {
    block *spare = NULL, *b = cache->ring.newer;
    while (b != &cache->ring && cache->stats.bytes + room > cache->stats.budget_bytes) {
        block *victim = b;
        b = b->newer;
        if (victim->pins) continue;
        leave_ring(victim);
        *link_to(cache, &victim->key) = victim->next_in_bucket;
        cache->stats.bytes -= victim->bytes;
        cache->stats.blocks--;
        cache->stats.evictions++;
        if (!spare && victim->bytes == room)
            spare = victim;
        else
            trn_release(&cache->allocator, victim);
    }
    return spare;
}

void trn_cache_unpin(trn_cache *cache, block *const *blocks, int count) {
    pthread_mutex_lock(&cache->lock);
    for (int i = 0; i < count; i++)
        if (blocks[i]) blocks[i]->pins--;
    make_room(cache, 0);
    pthread_mutex_unlock(&cache->lock);
}

block *trn_cache_new_block(trn_cache *cache, const block_key *key, size_t sample_count) {
    size_t bytes = sizeof(block) + LINE_BYTES + OVERREAD_BYTES + sample_count * sizeof(float);
    pthread_mutex_lock(&cache->lock);
    block *b = make_room(cache, bytes);
    pthread_mutex_unlock(&cache->lock);
    if (!b) b = trn_allocate(&cache->allocator, bytes);
    if (!b) return NULL;
    char *after = (char *)(b + 1);
    *b = (block){.key = *key, .bytes = bytes};
    b->samples = (float *)(after + (-(uintptr_t)after & (LINE_BYTES - 1)));
    return b;
}

block *trn_cache_publish(trn_cache *cache, block *fresh) {
    pthread_mutex_lock(&cache->lock);
    block **link = link_to(cache, &fresh->key), *b = *link;
    if (b) {
        leave_ring(b);
    } else {
        b = *link = fresh;
        cache->stats.bytes += b->bytes;
        cache->stats.blocks++;
    }
    pin_as_newest(cache, b);
    pthread_mutex_unlock(&cache->lock);
    if (b != fresh) trn_release(&cache->allocator, fresh);
    return b;
}
