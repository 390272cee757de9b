// What operators watch: /health, and /metrics in the Prometheus text format.
#include "routes/metrics.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/machine.h"
#include "routes/service.h"

// The last also counts any status that is not listed.
static const int statuses[METRICS_STATUS_COUNT] = {
    200, 204, 304, 308, 400, 404, 405, 414, STATUS_CLIENT_LEFT, 503, 500};

void metrics_count_request(metrics *self, route_id id, int status, size_t bytes, double seconds) {
    int slot = 0;
    while (slot < METRICS_STATUS_COUNT - 1 && statuses[slot] != status) slot++;
    self->routes[id].by_status[slot]++;
    histogram_add(&self->routes[id].duration, seconds);
    self->sent_bytes += bytes;
}

// A family's type follows from its name, by the conventions of Prometheus.
static void write_family(buffer *out, const char *name, const char *help) {
    const char *type = strstr(name, "_total")     ? "counter"
                       : strstr(name, "_seconds") ? "histogram"
                                                  : "gauge";
    buffer_printf(out, "# HELP %s %s.\n# TYPE %s %s\n", name, help, name, type);
}

static void write_single(buffer *out, const char *name, const char *help, double value) {
    write_family(out, name, help);
    buffer_printf(out, "%s %.15g\n", name, value);
}

typedef struct labelled {
    const char *label;
    double value;
} labelled;

// `values` ends with a null label.
static void write_labelled(buffer *out, const char *name, const char *help, const char *key,
                           const labelled *values) {
    write_family(out, name, help);
    for (; values->label; values++)
        buffer_printf(out, "%s{%s=\"%s\"} %.15g\n", name, key, values->label, values->value);
}

static void write_histogram(buffer *out, const char *name, const char *labels,
                            const histogram *counted) {
    double count = 0;
    for (int i = 0; i < HISTOGRAM_BUCKETS; i++) {
        char bound[32] = "+Inf";
        if (i < HISTOGRAM_BUCKETS - 1)
            (void)snprintf(bound, sizeof bound, "%g", histogram_bound_s(i));
        count += (double)counted->counts[i];
        buffer_printf(out, "%s_bucket{%s%sle=\"%s\"} %.0f\n", name, labels, *labels ? "," : "",
                      bound, count);
    }
    const char *open = *labels ? "{" : "";
    const char *close = *labels ? "}" : "";
    buffer_printf(out, "%s_sum%s%s%s %.9f\n%s_count%s%s%s %.0f\n", name, open, labels, close,
                  (double)counted->total_ns * 1e-9, name, open, labels, close, count);
}

static const char *route_name(route_id id) {
    return id < ROUTE_NONE ? route_table[id]->name : "none";
}

static void write_requests(buffer *out, const metrics *counted) {
    write_family(out, "terrane_requests_total", "Requests answered, by route and status");
    for (route_id id = 0; id <= ROUTE_NONE; id++)
        for (int slot = 0; slot < METRICS_STATUS_COUNT; slot++) {
            const double count = (double)counted->routes[id].by_status[slot];
            // Alerts need the series of tiles to exist before their first failure.
            if (count > 0 || id == ROUTE_TILE)
                buffer_printf(out, "terrane_requests_total{route=\"%s\",status=\"%d\"} %.0f\n",
                              route_name(id), statuses[slot], count);
        }
    const char *duration = "terrane_request_duration_seconds";
    write_family(out, duration, "Time from a request's first line to its reply's last byte");
    for (route_id id = 0; id <= ROUTE_NONE; id++) {
        char labels[64];
        (void)snprintf(labels, sizeof labels, "route=\"%s\"", route_name(id));
        write_histogram(out, duration, labels, &counted->routes[id].duration);
    }
    write_single(out, "terrane_sent_bytes_total", "Bytes of reply bodies", counted->sent_bytes);
    write_single(out, "terrane_connections", "Open connections", counted->connections);
    write_labelled(out, "terrane_connections_cut_total", "Connections that the server ended",
                   "reason",
                   (labelled[]){{"timeout", counted->timed_out},
                                {"displaced", counted->displaced},
                                {"limit", counted->turned_away},
                                {0}});
    write_single(out, "terrane_access_log_lost_lines_total",
                 "Log lines dropped because standard output was too slow", counted->lost_log_lines);
}

static void write_caches(buffer *out, service *served) {
    const tile_cache_stats tile = tile_cache_get_stats(served->replies);
    const trn_cache_stats block = trn_cache_get_stats(served->blocks);
    const struct {
        const char *name, *help;
        double tile, block;
    } rows[] = {
        {"terrane_cache_bytes", "Bytes in a cache", tile.bytes, block.bytes},
        {"terrane_cache_budget_bytes", "Bytes a cache may keep", tile.budget_bytes,
         block.budget_bytes},
        {"terrane_cache_entries", "Entries in a cache", tile.entries, block.blocks},
        {"terrane_cache_hits_total", "Look-ups that found their entry", served->metrics.hits,
         block.hits},
        {"terrane_cache_misses_total", "Look-ups that did not", served->metrics.misses,
         block.misses},
        {"terrane_cache_evictions_total", "Entries dropped to make room", tile.evictions,
         block.evictions},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        write_labelled(out, rows[i].name, rows[i].help, "cache",
                       (labelled[]){{"tile", rows[i].tile}, {"block", rows[i].block}, {0}});
}

static void write_workers(buffer *out, const service *served) {
    const pool_counters *jobs = pool_get_counters(served->workers);
    write_single(out, "terrane_workers", "Render threads", served->settings->threads);
    write_single(out, "terrane_workers_busy", "Render threads at work", jobs->running);
    write_single(out, "terrane_queue_length", "Renders waiting for a worker", jobs->queued);
    write_single(out, "terrane_queue_capacity", "Renders that may wait", served->settings->queue);
    write_single(out, "terrane_renders_joined_total",
                 "Requests that shared a render already under way", jobs->joined);
    write_labelled(out, "terrane_renders_dropped_total", "Renders that gave no reply", "reason",
                   (labelled[]){{"overload", jobs->refused},
                                {"client_left", jobs->abandoned},
                                {"expired", jobs->expired},
                                {"failed", jobs->failed},
                                {0}});
    write_family(out, "terrane_queue_wait_seconds", "Time that a render waited for a worker");
    write_histogram(out, "terrane_queue_wait_seconds", "", &jobs->wait);
    write_family(out, "terrane_render_duration_seconds", "Time that a worker spent on a render");
    write_histogram(out, "terrane_render_duration_seconds", "", &jobs->render);
}

static void write_process(buffer *out, const settings *values) {
    write_family(out, "terrane_build_info", "The version and the fast paths in use");
    buffer_printf(out, "terrane_build_info{version=\"%s\",simd=\"%s\",compressor=\"%s\"} 1\n",
                  trn_version(), trn_simd_name(simd_resolved(values->simd)),
                  deflate_fastest()->name);
    write_single(out, "process_resident_memory_bytes", "Resident memory", machine_resident_bytes());
    write_single(out, "process_cpu_seconds_total", "User and system CPU time",
                 (double)clock() / CLOCKS_PER_SEC);
}

static bool answer_metrics(const call *self, problem *why) {
    buffer *out = &self->reply->owned;
    self->reply->content_type = "text/plain; version=0.0.4; charset=utf-8";
    write_requests(out, &self->service->metrics);
    write_caches(out, self->service);
    write_workers(out, self->service);
    write_process(out, self->service->settings);
    return !out->failed || fail_memory(why);
}

const route metrics_route = {
    .name = "metrics",
    .pattern = "/metrics",
    .summary = "Requests, latency, caches and queue, in the Prometheus text format",
    .content_type = "text/plain",
    .schema = "{'type':'string'}",
    .answer = answer_metrics,
};

static bool answer_health(const call *self, problem *why) {
    static const char healthy[] = "{\"status\":\"ok\"}\n";
    self->reply->lasting = (cached_body){(const uint8_t *)healthy, sizeof healthy - 1, 0};
    return !self->service->draining || FAIL(why, PROBLEM_BUSY, "the server is stopping");
}

const route health_route = {
    .name = "health",
    .pattern = "/health",
    .summary = "Succeeds while the server takes requests, however busy it is",
    .content_type = CONTENT_TYPE_JSON,
    .schema = "{'type':'object','required':['status'],'properties':{'status':{'type':'string'}}}",
    .answer = answer_health,
};
