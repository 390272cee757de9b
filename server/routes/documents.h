// Replies that never change while the server runs: the viewer's files, each edition's list of
// worlds, and /openapi.json.
#ifndef SERVER_ROUTES_DOCUMENTS_H
#define SERVER_ROUTES_DOCUMENTS_H

#include <pthread.h>

#include "base/buffer.h"
#include "cache/tile_cache.h"
#include "config/worlds.h"

typedef struct document {
    const char *content_type;
    cached_body plain;
    buffer text;    // holds `plain`, unless that is built in
    buffer gzipped; // made when it is first wanted, to keep start-up short
} document;

typedef struct documents {
    pthread_mutex_t gzip_lock;
    document worlds[EDITION_COUNT], openapi;
    document *assets; // one for each of web_assets
} documents;

// Close them even if this fails.
bool documents_open(documents *self, const world_registry *worlds, const char *public_url,
                    problem *why);
void documents_close(documents *self);

document *documents_find_asset(const documents *self, const char *const *segments, int count);

json_t *describe_worlds(const world_registry *worlds, const edition *which);
json_t *describe_api(const world_registry *worlds, const char *public_url);

#endif
