#include "routes/service.h"

#include <stdlib.h>

// Room for replies that are on their way to clients when the cache is small or clients are slow.
enum { OVERDRAFT_BYTES = 32 << 20 };

// By then a map has moved on, and a 503 lets a proxy try another replica.
static const double max_queue_wait_s = 10;

static bool open_caches(service *self, problem *why) {
    // The drainage pyramid gets half. Below twice its minimum, the minimum is paid for apart.
    const size_t half_bytes = ((size_t)self->settings->cache_mb << 20) / 2;
    trn_cache_def def = trn_default_cache_def();
    def.budget_bytes = half_bytes;
    trn_cache *blocks = NULL;
    if (!core_ok(trn_cache_create(&def, &blocks), why)) return false;
    self->blocks = blocks;
    self->replies = tile_cache_create(half_bytes, OVERDRAFT_BYTES);
    return self->replies || fail_memory(why);
}

static bool open_service(service *self, problem *why) {
    const settings *values = self->settings;
    const char *prefix = url_path(values->public_url);
    if ((*prefix && !url_parse(prefix, &self->public_url, why)) ||
        !settings_open_worlds(values, &self->worlds, why) ||
        !documents_open(&self->documents, &self->worlds, values->public_url, why) ||
        !open_caches(self, why))
        return false;
    const pool_def def = {.threads = values->threads,
                          .queue = values->queue,
                          .max_wait_s = max_queue_wait_s,
                          .simd = values->simd,
                          .blocks = self->blocks,
                          .replies = self->replies};
    self->workers = pool_start(&def, why);
    return self->workers != NULL;
}

service *service_create(const settings *values, problem *why) {
    service *self = calloc(1, sizeof *self);
    if (!self) {
        fail_memory(why);
        return NULL;
    }
    self->settings = values;
    if (open_service(self, why)) return self;
    service_destroy(self);
    return NULL;
}

void service_destroy(service *self) {
    if (!self) return;
    pool_destroy(self->workers);
    tile_cache_destroy(self->replies);
    trn_cache_destroy(self->blocks);
    documents_close(&self->documents);
    worlds_close(&self->worlds);
    free(self);
}
