// What the routes answer from: settings, worlds, caches, workers and counters.
#ifndef SERVER_ROUTES_SERVICE_H
#define SERVER_ROUTES_SERVICE_H

#include "config/settings.h"
#include "routes/documents.h"
#include "routes/metrics.h"
#include "work/pool.h"

typedef struct service {
    const settings *settings;
    url public_url; // its segments are the path prefix; none if there is no prefix
    world_registry worlds;
    documents documents;
    trn_cache *blocks;
    tile_cache *replies;
    pool *workers;
    metrics metrics;
    _Atomic bool draining;
} service;

// `values` must outlive the service.
service *service_create(const settings *values, problem *why);
void service_destroy(service *self); // NULL is allowed

#endif
