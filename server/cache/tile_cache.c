#include "cache/tile_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "base/hash.h"
#include "base/list.h"

enum {
    BUDGET_BYTES_PER_BUCKET = 4096,
    MIN_BUCKETS = 256,
    MAX_BUCKETS = 1 << 22,
    BOOKKEEPING_BYTES = 32, // malloc's header, and a share of the buckets
};

typedef struct entry {
    cached_body body;
    struct entry *next_in_bucket;
    list_link by_age; // linked only while nobody holds it
    uint64_t hash;
    size_t key_size;
    int holders;
    uint8_t storage[]; // the key, then the body
} entry;

struct tile_cache {
    pthread_mutex_t lock;
    list_link droppable; // oldest first
    tile_cache_stats stats;
    size_t overdraft_bytes;
    uint64_t salt; // so that clients cannot aim their keys at one bucket
    size_t bucket_mask;
    entry *buckets[];
};

tile_cache *tile_cache_create(size_t budget_bytes, size_t overdraft_bytes) {
    size_t buckets = MIN_BUCKETS;
    while (buckets < budget_bytes / BUDGET_BYTES_PER_BUCKET && buckets < MAX_BUCKETS) buckets *= 2;
    tile_cache *cache = calloc(1, sizeof *cache + buckets * sizeof(void *));
    if (!cache) return NULL;
    pthread_mutex_init(&cache->lock, NULL);
    list_init(&cache->droppable);
    cache->stats.budget_bytes = budget_bytes;
    cache->overdraft_bytes = overdraft_bytes;
    cache->bucket_mask = buckets - 1;
    if (getrandom(&cache->salt, sizeof cache->salt, GRND_NONBLOCK) < 0)
        cache->salt = (uintptr_t)cache;
    return cache;
}

static void free_entries(list_link *list) {
    for (list_link *link; (link = list_take_first(list));) free(CONTAINER_OF(link, entry, by_age));
}

void tile_cache_destroy(tile_cache *cache) {
    if (!cache) return;
    free_entries(&cache->droppable);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

static size_t cost_bytes(const entry *item) {
    return sizeof *item + item->key_size + item->body.size + BOOKKEEPING_BYTES;
}

static entry *find_and_hold(tile_cache *cache, cache_key key, uint64_t hash) {
    entry *item = cache->buckets[hash & cache->bucket_mask];
    while (item && (item->hash != hash || item->key_size != key.size ||
                    memcmp(item->storage, key.bytes, key.size) != 0))
        item = item->next_in_bucket;
    if (item && item->holders++ == 0) list_remove(&item->by_age);
    return item;
}

// Moves old entries to `dropped`, to be freed outside the lock, until `extra_bytes` would fit.
static void make_room(tile_cache *cache, size_t extra_bytes, list_link *dropped) {
    list_init(dropped);
    while (cache->stats.bytes + extra_bytes > cache->stats.budget_bytes &&
           !list_is_empty(&cache->droppable)) {
        entry *oldest = CONTAINER_OF(list_take_first(&cache->droppable), entry, by_age);
        entry **slot = &cache->buckets[oldest->hash & cache->bucket_mask];
        while (*slot != oldest) slot = &(*slot)->next_in_bucket;
        *slot = oldest->next_in_bucket;
        cache->stats.bytes -= cost_bytes(oldest);
        cache->stats.entries--;
        cache->stats.evictions++;
        list_append(dropped, &oldest->by_age);
    }
}

const cached_body *tile_cache_get(tile_cache *cache, cache_key key) {
    const uint64_t hash = hash_bytes(cache->salt, key.bytes, key.size);
    pthread_mutex_lock(&cache->lock);
    entry *item = find_and_hold(cache, key, hash);
    pthread_mutex_unlock(&cache->lock);
    return item ? &item->body : NULL;
}

static bool insert(tile_cache *cache, entry *item, list_link *dropped) {
    make_room(cache, cost_bytes(item), dropped);
    if (cache->stats.bytes + cost_bytes(item) > cache->stats.budget_bytes + cache->overdraft_bytes)
        return false;
    entry **bucket = &cache->buckets[item->hash & cache->bucket_mask];
    item->next_in_bucket = *bucket;
    *bucket = item;
    cache->stats.bytes += cost_bytes(item);
    cache->stats.entries++;
    return true;
}

const cached_body *tile_cache_put(tile_cache *cache, cache_key key, cached_body body,
                                  problem *why) {
    entry *item = malloc(sizeof *item + key.size + body.size);
    if (!item) {
        fail_memory(why);
        return NULL;
    }
    *item = (entry){.body = {item->storage + key.size, body.size, body.tag},
                    .hash = hash_bytes(cache->salt, key.bytes, key.size),
                    .key_size = key.size,
                    .holders = 1};
    memcpy(item->storage, key.bytes, key.size);
    if (body.size > 0) memcpy(item->storage + key.size, body.bytes, body.size);

    list_link dropped;
    list_init(&dropped);
    pthread_mutex_lock(&cache->lock);
    entry *kept = find_and_hold(cache, key, item->hash);
    if (!kept && insert(cache, item, &dropped)) kept = item;
    pthread_mutex_unlock(&cache->lock);
    free_entries(&dropped);
    if (kept != item) free(item);
    if (kept) return &kept->body;
    problem_set(why, PROBLEM_BUSY, "the cache is full of replies still being sent; retry shortly");
    return NULL;
}

void tile_cache_hold(tile_cache *cache, const cached_body *held) {
    pthread_mutex_lock(&cache->lock);
    CONTAINER_OF(held, entry, body)->holders++;
    pthread_mutex_unlock(&cache->lock);
}

void tile_cache_release(tile_cache *cache, const cached_body *held) {
    entry *item = CONTAINER_OF(held, entry, body);
    list_link dropped;
    pthread_mutex_lock(&cache->lock);
    if (--item->holders == 0) list_append(&cache->droppable, &item->by_age);
    make_room(cache, 0, &dropped);
    pthread_mutex_unlock(&cache->lock);
    free_entries(&dropped);
}

tile_cache_stats tile_cache_get_stats(tile_cache *cache) {
    pthread_mutex_lock(&cache->lock);
    const tile_cache_stats stats = cache->stats;
    pthread_mutex_unlock(&cache->lock);
    return stats;
}
