// Blocks are made of equal pages, one a plane, so that freeing any block makes room for any other.
//
// The cache starts well under its budget, and grows whenever it is asked for a block that it has
// dropped. A client that never looks back then reuses a little warm memory instead of filling a
// lot.
#include "base/cache.h"

#include <pthread.h>
#include <string.h>

#include "base/allocator.h"
#include "base/exact.h"

enum { DEFAULT_BUDGET_BYTES = 64 << 20, FIRST_LIMIT_BYTES = 24 << 20, BYTES_PER_LIFE = 3 << 20 };
enum { BYTES_PER_BUCKET = 16 << 10, MAX_BUCKETS = 1 << 22, LINE_BYTES = 64 };
enum { PAGE_BYTES = BLOCK_CELLS * sizeof(float) };

// Heads a slab or a free page.
typedef struct chain {
    struct chain *next;
} chain;

typedef struct bucket {
    block *first;
    uint64_t dropped; // the hash of the last block that was evicted from here
} bucket;

struct trn_cache {
    pthread_mutex_t lock;
    pthread_cond_t claim_ended;
    claim *claims;
    trn_allocator allocator;
    trn_cache_stats stats;
    size_t limit_bytes;
    chain *slabs, *free_pages;
    block ring; // ring.older is the newest block and ring.newer the oldest
    size_t bucket_mask;
    bucket buckets[];
};

trn_cache_def trn_default_cache_def(void) {
    return (trn_cache_def){.budget_bytes = DEFAULT_BUDGET_BYTES};
}

trn_error trn_cache_create(const trn_cache_def *def, trn_cache **cache) {
    if (!def || !cache || !trn_allocator_is_whole(&def->allocator)) return TRN_ERROR_ARGUMENT;
    size_t budget = def->budget_bytes, buckets = 1;
    if (budget < TRN_MIN_CACHE_BYTES) budget = TRN_MIN_CACHE_BYTES;
    while (buckets < budget / BYTES_PER_BUCKET && buckets < MAX_BUCKETS) buckets *= 2;
    size_t bytes = sizeof(trn_cache) + buckets * sizeof(bucket);
    trn_cache *made = *cache = trn_allocate(&def->allocator, bytes);
    if (!made) return TRN_ERROR_MEMORY;
    memset(made, 0, bytes);
    pthread_mutex_init(&made->lock, NULL);
    pthread_cond_init(&made->claim_ended, NULL);
    made->allocator = def->allocator;
    made->stats.budget_bytes = budget;
    made->limit_bytes = budget < FIRST_LIMIT_BYTES ? budget : FIRST_LIMIT_BYTES;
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
    for (chain *slab = cache->slabs, *next; slab; slab = next) {
        next = slab->next;
        trn_release(&allocator, slab);
    }
    pthread_cond_destroy(&cache->claim_ended);
    pthread_mutex_destroy(&cache->lock);
    trn_release(&allocator, cache);
}

trn_cache_stats trn_cache_get_stats(trn_cache *cache) {
    pthread_mutex_lock(&cache->lock);
    trn_cache_stats stats = cache->stats;
    pthread_mutex_unlock(&cache->lock);
    return stats;
}

static void free_page(trn_cache *cache, void *page) {
    chain *freed = page;
    freed->next = cache->free_pages;
    cache->free_pages = freed;
}

// Lets go of the lock meanwhile, as the first touch of a slab is slow.
static bool add_slab(trn_cache *cache) {
    pthread_mutex_unlock(&cache->lock);
    chain *slab = trn_allocate_slab(&cache->allocator, SLAB_BYTES);
    for (size_t at = 0; slab && at < SLAB_BYTES; at += PAGE_BYTES) ((volatile char *)slab)[at] = 0;
    pthread_mutex_lock(&cache->lock);
    if (!slab) return false;
    slab->next = cache->slabs;
    cache->slabs = slab;
    // A line between pages keeps a cell's planes in different sets of the processor's cache.
    char *page = (char *)slab + SLAB_BYTES - (uintptr_t)slab % LINE_BYTES;
    while (page - (char *)slab >= PAGE_BYTES + 2 * LINE_BYTES)
        free_page(cache, page -= PAGE_BYTES + LINE_BYTES);
    return true;
}

static float *take_page(trn_cache *cache) {
    if (!cache->free_pages && !add_slab(cache)) return NULL;
    chain *page = cache->free_pages;
    if (page) cache->free_pages = page->next;
    return (float *)page;
}

// With its share of the slabs' overhead.
static size_t bytes_of(int planes) {
    return sizeof(block) + (size_t)planes * (sizeof(float *) + PAGE_BYTES + 2 * (size_t)LINE_BYTES);
}

static void free_block(trn_cache *cache, block *b) {
    for (int i = 0; i < b->planes; i++) free_page(cache, b->plane[i]);
    trn_release(&cache->allocator, b);
}

static uint64_t hash_of(const block_key *key) {
    return hash_cell(key->world[0] ^ key->world[1] ^ (uint64_t)key->level, key->x, key->y);
}

static bucket *bucket_of(trn_cache *cache, const block_key *key) {
    return &cache->buckets[hash_of(key) & cache->bucket_mask];
}

// The link that points, or would point, to the key's block.
static block **link_to(trn_cache *cache, const block_key *key) {
    block **link = &bucket_of(cache, key)->first;
    while (*link && memcmp(&(*link)->key, key, sizeof *key) != 0) link = &(*link)->next_in_bucket;
    return link;
}

static void leave_ring(block *b) {
    b->newer->older = b->older;
    b->older->newer = b->newer;
}

static void join_ring(trn_cache *cache, block *b) {
    b->newer = &cache->ring;
    b->older = cache->ring.older;
    b->older->newer = b->newer->older = b;
}

static void pin_as_newest(trn_cache *cache, block *b) {
    join_ring(cache, b);
    b->pins++;
    // A small cache has no room for old blocks beside those in use.
    size_t most = (cache->stats.budget_bytes - TRN_MIN_CACHE_BYTES) / BYTES_PER_LIFE;
    b->lives_left = (size_t)b->lives < most ? b->lives : (int)most;
}

static bool is_claimed(const trn_cache *cache, const block_key *key) {
    for (const claim *c = cache->claims; c; c = c->next) {
        if (c->keys->level != key->level || c->keys->world[0] != key->world[0]) continue;
        for (int i = 0; i < c->count; i++)
            if (c->bits >> i & 1 && memcmp(&c->keys[i], key, sizeof *key) == 0) return true;
    }
    return false;
}

// Returns whether any block is still missing.
static bool pin_or_claim(trn_cache *cache, claim *c, block **blocks) {
    bool lacks = false;
    for (int i = 0; i < c->count; i++) {
        if (blocks[i]) continue;
        blocks[i] = *link_to(cache, &c->keys[i]);
        if (blocks[i]) {
            leave_ring(blocks[i]);
            pin_as_newest(cache, blocks[i]);
            cache->stats.hits++;
            continue;
        }
        lacks = true;
        if (is_claimed(cache, &c->keys[i])) continue;
        c->bits |= (uint64_t)1 << i;
        cache->stats.misses++;
    }
    return lacks;
}

bool trn_cache_pin(trn_cache *cache, claim *c, block **blocks) {
    c->bits = 0;
    pthread_mutex_lock(&cache->lock);
    while (pin_or_claim(cache, c, blocks) && !c->bits)
        pthread_cond_wait(&cache->claim_ended, &cache->lock);
    if (c->bits) {
        c->next = cache->claims;
        cache->claims = c;
    }
    pthread_mutex_unlock(&cache->lock);
    return c->bits != 0;
}

void trn_cache_end_claim(trn_cache *cache, claim *c) {
    pthread_mutex_lock(&cache->lock);
    claim **link = &cache->claims;
    while (*link != c) link = &(*link)->next;
    *link = c->next;
    pthread_cond_broadcast(&cache->claim_ended);
    pthread_mutex_unlock(&cache->lock);
}

// Frees the oldest unpinned blocks until `room` more bytes fit.
static void make_room(trn_cache *cache, size_t room) {
    block *b = cache->ring.newer;
    while (b != &cache->ring && cache->stats.bytes + room > cache->limit_bytes) {
        block *victim = b;
        b = b->newer;
        if (victim->pins) continue;
        leave_ring(victim);
        if (victim->lives_left-- > 0) {
            join_ring(cache, victim);
            if (b == &cache->ring) b = victim;
            continue;
        }
        *link_to(cache, &victim->key) = victim->next_in_bucket;
        bucket_of(cache, &victim->key)->dropped = hash_of(&victim->key);
        cache->stats.bytes -= bytes_of(victim->planes);
        cache->stats.blocks--;
        cache->stats.evictions++;
        free_block(cache, victim);
    }
}

void trn_cache_unpin(trn_cache *cache, block *const *blocks, int count) {
    pthread_mutex_lock(&cache->lock);
    for (int i = 0; i < count; i++)
        if (blocks[i]) blocks[i]->pins--;
    make_room(cache, 0);
    pthread_mutex_unlock(&cache->lock);
}

block *trn_cache_new_block(trn_cache *cache, const block_key *key, int planes) {
    block *b = trn_allocate(&cache->allocator, sizeof *b + (size_t)planes * sizeof(float *));
    if (!b) return NULL;
    *b = (block){.key = *key, .plane = (float **)(b + 1)};
    pthread_mutex_lock(&cache->lock);
    if (bucket_of(cache, key)->dropped == hash_of(key)) {
        size_t spare = cache->stats.budget_bytes - cache->limit_bytes,
               wanted = 2 * bytes_of(planes);
        cache->limit_bytes += wanted < spare ? wanted : spare;
    }
    make_room(cache, bytes_of(planes));
    while (b->planes < planes && (b->plane[b->planes] = take_page(cache))) b->planes++;
    if (b->planes < planes) {
        free_block(cache, b);
        b = NULL;
    }
    pthread_mutex_unlock(&cache->lock);
    return b;
}

block *trn_cache_publish(trn_cache *cache, block *fresh) {
    pthread_mutex_lock(&cache->lock);
    block **link = link_to(cache, &fresh->key), *b = *link;
    if (b) {
        leave_ring(b);
        free_block(cache, fresh);
    } else {
        b = *link = fresh;
        cache->stats.bytes += bytes_of(b->planes);
        cache->stats.blocks++;
    }
    pin_as_newest(cache, b);
    pthread_mutex_unlock(&cache->lock);
    return b;
}

void trn_start_identity(uint64_t identity[2], uint64_t seed) {
    identity[0] = mix64(seed);
    identity[1] = seed;
}

void trn_add_to_identity(uint64_t identity[2], const void *words, size_t bytes) {
    for (size_t at = 0; at < bytes; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, (const char *)words + at, sizeof word);
        identity[1] += identity[0] = hash_with(identity[0], word);
        identity[1] = identity[1] << 23 | identity[1] >> 41;
    }
}
