// The table of routes, which drives dispatch, /openapi.json and the labels of /metrics.
// Nothing here knows the HTTP library: a request is text, and a reply is a description.
#ifndef SERVER_ROUTES_ROUTES_H
#define SERVER_ROUTES_ROUTES_H

#include "work/task.h"

typedef struct service service;

#define CONTENT_TYPE_JSON "application/json"

// Below this, text that no worker makes is sent as it is.
enum { MIN_GZIPPED_BYTES = 1024 };

// Headers that were not sent are NULL.
typedef struct request {
    const char *method, *target;
    const char *host, *forwarded;
    const char *forwarded_host, *forwarded_port, *forwarded_proto,
        *forwarded_prefix; // X-Forwarded-*
    bool has_body, accepts_gzip;
} request;

typedef enum freshness {
    FRESH_NEVER,      // not stored
    FRESH_IF_CHECKED, // stored, and revalidated each time
    FRESH_BRIEFLY,    // for the max-age-s setting
    FRESH_FOR_EVER,
} freshness;

typedef enum route_id {
    ROUTE_TILE,
    ROUTE_POINT,
    ROUTE_RIVER,
    ROUTE_PLACES,
    ROUTE_START,
    ROUTE_TILEJSON,
    ROUTE_WORLDS,
    ROUTE_HEALTH,
    ROUTE_METRICS,
    ROUTE_OPENAPI,
    ROUTE_VIEWER,
    ROUTE_NONE,
} route_id;

// Its body is one of: `lasting`, `owned`, or the outcome of a task.
typedef struct reply {
    route_id route;
    int status;
    const char *content_type;
    freshness freshness;
    cached_body lasting; // outlives the reply; its tag is 0 if it has no ETag
    buffer owned;
    bool needs_task;
    bool is_document;    // is under the Content-Security-Policy
    bool may_be_gzipped; // so it varies with Accept-Encoding
    bool is_gzipped;
    bool redirects; // to the public URL
} reply;

// One request on its way through a route.
typedef struct call {
    service *service;
    const request *request;
    const url *url;
    const char *const *segments; // those after any path prefix
    int segment_count;
    const edition *edition; // that the first of them names, or NULL
    reply *reply;
    task *task; // to be filled if the reply needs one
} call;

// A query key of a route other than the tiles'.
typedef struct route_key {
    const char *name, *summary, *schema;
    bool required;
} route_key;

typedef struct route {
    const char *name, *pattern, *summary;
    // Set if the route is there once for each edition that passes, with its prefix before
    // `pattern`.
    bool (*is_in)(const edition *which);
    const char *content_type, *schema; // of the reply; the schema is JSON Schema
    const route_key *keys;             // ends with a null name; may be NULL
    bool (*answer)(const call *self, problem *why);
} route;

extern const route *const route_table[ROUTE_NONE];

extern const route tile_route, tilejson_route, point_route, river_route, places_route, start_route;
extern const route worlds_route, openapi_route, viewer_route, health_route, metrics_route;

bool in_every_edition(const edition *which);

// Writes a route's whole pattern in an edition. False if that edition lacks it.
enum { ROUTE_MAX_PATTERN_BYTES = 128 };
bool route_pattern_in(const route *described, const edition *which,
                      char pattern[ROUTE_MAX_PATTERN_BYTES]);

// Always describes a reply, if need be an error. If it `needs_task`, that is `work`.
void routes_answer(service *served, const request *asked, reply *out, task *work);

// Whether `target` is the URL of the health route, with or without the path prefix.
bool routes_is_health(service *served, const char *target);

// Replaces `out` with the JSON error for `why`.
void reply_with_problem(reply *out, const problem *why);

// The world and seed of a route whose pattern starts with them.
static inline world_name call_world_name(const call *self) {
    return (world_name){self->edition, self->segments[1], self->segments[2]};
}

// Makes the reply the outcome of a task about the call's world, with its overrides and sketch.
bool call_begin_task(const call *self, task_kind kind, task_producer *produce, problem *why);

// Marks the reply as the outcome of the call's task, which lasts for ever if `rev` is current.
// The task's kind and tile must be set.
void call_defer(const call *self);

// Appends the URL at which this client reaches the server, with no '/' at its end.
bool call_append_base_url(const call *self, buffer *out, problem *why);

#endif
