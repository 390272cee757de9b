// A reply that needs the core, and so is made by a worker and kept in the cache.
#ifndef SERVER_WORK_TASK_H
#define SERVER_WORK_TASK_H

#include "cache/tile_cache.h"
#include "tile/renderer.h"

typedef enum task_kind { TASK_TILE, TASK_POINT, TASK_RIVER, TASK_PLACES, TASK_START } task_kind;

// Where a point, river or places request looks.
typedef struct spot {
    double x_m, y_m;
    int zoom, limit;
    unsigned kinds; // a bit for each trn_place_kind
} spot;

typedef struct task task;

typedef bool task_producer(renderer *painter, const task *self, buffer *out, problem *why);

struct task {
    task_kind kind;
    task_producer *produce;
    tile_request tile; // of which other kinds than TASK_TILE use only `world`
    spot spot;
    bool gzip; // what `produce` makes is then compressed
};

enum {
    TASK_KEY_MAX_WORDS =
        17 + (sizeof(trn_light) + TRN_MAX_SKETCH_BYTES) / sizeof(uint64_t) + 2 * TRN_MAX_PARAMS
};

// Every value that decides the reply. It is compared whole, so no two tasks can collide, and it
// is the same however the URL was spelt, in any process.
typedef struct task_key {
    size_t count;
    uint64_t words[TASK_KEY_MAX_WORDS];
} task_key;

void task_make_key(const task *self, task_key *key);

// The key that a task with `gzip` would have without it. It points into `gzipped`.
cache_key task_key_plain_bytes(const task_key *gzipped);

static inline cache_key task_key_bytes(const task_key *key) {
    return (cache_key){key->words, key->count * sizeof key->words[0]};
}

#endif
