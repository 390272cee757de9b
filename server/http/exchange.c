// One connection's requests, from libmicrohttpd's callbacks to the reply:
//
//     on_first_line -> on_request (headers) -> on_request (route, cache)
//                   -> [parked until a worker is done -> on_request] -> on_complete
#include "http/exchange.h"

#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/machine.h"
#include "base/text.h"
#include "http/headers.h"

enum {
    // For 32 KiB of request line and headers, the library's record of each of 100 lines, and the
    // reply's headers.
    CONNECTION_MEMORY_BYTES = 40 << 10,
    CONNECTION_LIMIT_SLACK = 256, // ours is the limit that counts
    ADDRESS_BYTES = 64,
};

typedef enum stage { STAGE_NONE, STAGE_BEGUN, STAGE_HEADERS_READ, STAGE_ROUTED, STAGE_SENT } stage;

typedef struct exchange {
    tracked_socket tracked;
    http_context *context;
    struct MHD_Connection *connection;
    char client[ADDRESS_BYTES];
    buffer target;

    // Of the current request.
    stage stage;
    double started_s;
    request_headers headers;
    char method[16], forwarded_for[ADDRESS_BYTES]; // copies for the log
    reply reply;
    waiter waiter; // its body is held until the request is complete
    const char *cache;
    size_t body_bytes;
} exchange;

static void enter(exchange *self, phase next, double now_s) {
    connections_enter(&self->context->connections, &self->tracked, next, now_s,
                      next == PHASE_SENDING ? self->body_bytes : 0);
}

static void park(waiter *client) {
    exchange *self = CONTAINER_OF(client, exchange, waiter);
    enter(self, PHASE_WAITING, 0);
    MHD_suspend_connection(self->connection);
}

// libmicrohttpd does not watch a suspended connection, so its socket is asked directly.
static bool is_gone(waiter *client) {
    struct pollfd watched = {.fd = CONTAINER_OF(client, exchange, waiter)->tracked.socket,
                             .events = POLLRDHUP};
    return poll(&watched, 1, 0) > 0;
}

static void wake(waiter *client) {
    MHD_resume_connection(CONTAINER_OF(client, exchange, waiter)->connection);
}

static enum MHD_Result send_reply(exchange *self) {
    const service *served = self->context->service;
    reply *answer = &self->reply;
    if (answer->needs_task && self->waiter.body) answer->lasting = *self->waiter.body;
    if (answer->needs_task && !self->waiter.body) {
        reply_with_problem(answer, &self->waiter.why);
        self->cache = NULL;
    }
    // A 304 is made from the whole response, or its Content-Length would be wrong.
    if (self->headers.is_conditional && answer->lasting.tag &&
        headers_name_tag(self->connection, answer->lasting.tag))
        answer->status = MHD_HTTP_NOT_MODIFIED;
    const bool has_body = answer->status != MHD_HTTP_NOT_MODIFIED &&
                          !text_is(self->headers.asked.method, MHD_HTTP_METHOD_HEAD);
    self->body_bytes = has_body ? answer->owned.size + answer->lasting.size : 0;

    struct MHD_Response *response =
        response_create(served->settings, answer, self->cache, served->draining);
    if (!response) return MHD_NO;
    self->stage = STAGE_SENT;
    enter(self, PHASE_SENDING, clock_now_s());
    const enum MHD_Result queued =
        MHD_queue_response(self->connection, (unsigned)answer->status, response);
    MHD_destroy_response(response);
    return queued;
}

// Returns whether the connection was parked.
static bool route_request(exchange *self) {
    service *served = self->context->service;
    task work;
    self->stage = STAGE_ROUTED;
    routes_answer(served, &self->headers.asked, &self->reply, &work);
    if (!self->reply.needs_task) return false;

    task_key key;
    task_make_key(&work, &key);
    self->waiter.body = tile_cache_get(served->replies, task_key_bytes(&key));
    if (self->waiter.body) {
        self->cache = "HIT";
        served->metrics.hits++;
        return false;
    }
    self->cache = "MISS";
    served->metrics.misses++;
    return pool_submit(served->workers, &work, &key, &self->waiter);
}

static void read_headers(exchange *self, const char *method) {
    self->stage = STAGE_HEADERS_READ;
    self->headers =
        (request_headers){.asked = {.method = method, .target = (const char *)self->target.bytes}};
    headers_read(self->connection, &self->headers);
    if (!self->context->log) return;
    const char *forwarded_for = self->headers.forwarded_for ? self->headers.forwarded_for : "";
    (void)snprintf(self->method, sizeof self->method, "%s", method);
    (void)snprintf(self->forwarded_for, sizeof self->forwarded_for, "%.*s",
                   (int)strcspn(forwarded_for, ","), forwarded_for);
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *upload, size_t *upload_bytes, void **state) {
    (void)context, (void)connection, (void)path, (void)version, (void)upload, (void)upload_bytes;
    exchange *self = *state;
    if (!self || self->stage == STAGE_SENT) return MHD_NO;
    if (self->stage == STAGE_BEGUN) {
        read_headers(self, method);
        // A reply on this first call closes the connection, which is right only for a body.
        if (!self->headers.asked.has_body) return MHD_YES;
    }
    if (self->stage == STAGE_HEADERS_READ && route_request(self)) return MHD_YES;
    return send_reply(self);
}

static void record_request(exchange *self, bool delivered, double now_s) {
    metrics *counted = &self->context->service->metrics;
    const log_record record = {.client = self->client,
                               .method = self->method,
                               .target = (const char *)self->target.bytes,
                               .forwarded_for = *self->forwarded_for ? self->forwarded_for : NULL,
                               .cache = self->cache,
                               .status = delivered && !self->waiter.abandoned ? self->reply.status
                                                                              : STATUS_CLIENT_LEFT,
                               .bytes = delivered ? self->body_bytes : 0,
                               .duration_s = now_s - self->started_s};
    metrics_count_request(counted, self->reply.route, record.status, record.bytes,
                          record.duration_s);
    if (self->context->log && !access_log_add(self->context->log, &record))
        counted->lost_log_lines++;
}

static void end_request(exchange *self, bool delivered) {
    const double now_s = clock_now_s();
    if (self->stage >= STAGE_ROUTED) record_request(self, delivered, now_s);
    if (self->waiter.body) tile_cache_release(self->context->service->replies, self->waiter.body);
    self->waiter.body = NULL;
    self->waiter.abandoned = false;
    self->cache = NULL;
    self->stage = STAGE_NONE;
    enter(self, PHASE_IDLE, now_s);
}

static void on_complete(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode code) {
    (void)context, (void)connection;
    if (*state) end_request(*state, code == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    *state = NULL;
}

// libmicrohttpd goes on to split the query, though nothing reads its pieces, and version 0.9.75
// never answers if they overflow the connection's memory. So its copy is made a single piece.
static void join_query(const char *target) {
    for (char *mark = strchr(target, '&'); mark; mark = strchr(mark, '&')) *mark = ';';
}

// libmicrohttpd copies and splits the first Cookie header, which would halve the room for headers.
// Nothing reads cookies, so it is given an empty one to find first.
static void hide_cookies(struct MHD_Connection *connection) {
    MHD_set_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_COOKIE, "");
}

// Only here is the URL seen as it was sent, with "%2F" still apart from "/".
static void *on_first_line(void *context, const char *target, struct MHD_Connection *connection) {
    (void)context;
    exchange *self =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    if (!self || !target) return NULL;
    buffer_clear(&self->target);
    buffer_append(&self->target, target, strnlen(target, URL_MAX_BYTES + 1)); // one over, to refuse
    join_query(target);
    hide_cookies(connection);
    if (!buffer_append_text(&self->target, "")) return NULL;
    self->stage = STAGE_BEGUN;
    self->started_s = clock_now_s();
    enter(self, PHASE_READING, self->started_s);
    return self;
}

static size_t leave_escaped(void *context, struct MHD_Connection *connection, char *text) {
    (void)context, (void)connection;
    return strlen(text);
}

static exchange *open_exchange(http_context *context, struct MHD_Connection *connection) {
    const int socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    exchange *self = calloc(1, sizeof *self);
    if (!self) {
        shutdown(socket, SHUT_RDWR);
        return NULL;
    }
    self->context = context;
    self->connection = connection;
    self->waiter = (waiter){.park = park, .is_gone = is_gone, .wake = wake};
    if (context->log) {
        const struct sockaddr *peer =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
        const socklen_t size =
            peer->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
        getnameinfo(peer, size, self->client, sizeof self->client, NULL, 0, NI_NUMERICHOST);
    }
    connections_add(&context->connections, &self->tracked, socket);
    return self;
}

static void on_connection(void *shared, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode code) {
    http_context *context = shared;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = open_exchange(context, connection);
        context->arriving--;
        return;
    }
    exchange *self = *state;
    if (!self) return;
    end_request(self, false); // if one was cut short
    connections_remove(&context->connections, &self->tracked);
    buffer_free(&self->target);
    free(self);
}

struct MHD_Daemon *http_thread_start(http_context *context) {
    const settings *values = context->service->settings;
    const unsigned flags = MHD_USE_EPOLL_INTERNAL_THREAD | MHD_USE_NO_LISTEN_SOCKET |
                           MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TURBO;
    // clang-format off
    return MHD_start_daemon(flags, 0, NULL, NULL, on_request, context,
        MHD_OPTION_URI_LOG_CALLBACK, on_first_line, context,
        MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, context,
        MHD_OPTION_NOTIFY_COMPLETED, on_complete, context,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, context,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY_BYTES,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(values->max_connections + CONNECTION_LIMIT_SLACK),
        // A little after our own deadline, so this ends only downloads that have stalled.
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)values->timeout_s + 1,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_END);
    // clang-format on
}
