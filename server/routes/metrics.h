// The counters behind /metrics that belong to no other part. Zeroed, they are ready.
#ifndef SERVER_ROUTES_METRICS_H
#define SERVER_ROUTES_METRICS_H

#include "base/histogram.h"
#include "routes/routes.h"

// As nginx logs a request whose client left before it was answered.
enum { STATUS_CLIENT_LEFT = 499 };

enum { METRICS_STATUS_COUNT = 11 };

typedef struct metrics {
    struct {
        _Atomic uint64_t by_status[METRICS_STATUS_COUNT];
        histogram duration;
    } routes[ROUTE_NONE + 1];
    _Atomic uint64_t sent_bytes, hits, misses;
    _Atomic int connections;
    _Atomic uint64_t timed_out, displaced, turned_away; // connections
    _Atomic uint64_t lost_log_lines;
} metrics;

void metrics_count_request(metrics *self, route_id id, int status, size_t bytes, double seconds);

#endif
