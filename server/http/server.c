#include "http/server.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/heap.h"
#include "base/machine.h"
#include "http/exchange.h"
#include "http/overflow.h"
#include "http/sockets.h"

enum {
    TICK_MS = 100,
    WORKERS_PER_HTTP_THREAD = 2,
    MAX_HTTP_THREADS = 8,
    ACCEPTS_PER_TURN = 256,
    SPARE_DESCRIPTORS = 48 + OVERFLOW_SEATS,
};

// Seconds after the signal. Orchestrators allow five or more.
static const double late_requests_until_s = 0.05, renders_until_s = 3, replies_until_s = 4;
static const struct itimerval exit_at_the_latest = {.it_value = {.tv_sec = 4, .tv_usec = 700000}};
static const double drain_poll_s = 0.005;

typedef struct server {
    http_context http;
    overflow overflow;
    int listener, signals;
    int max_connections;
    struct MHD_Daemon *threads[MAX_HTTP_THREADS];
    int thread_count, next_thread;
} server;

// Blocked signals are queued even for process 1, for which the kernel drops unhandled ones.
static int take_over_signals(void) {
    sigset_t stopping;
    sigemptyset(&stopping);
    sigaddset(&stopping, SIGTERM);
    sigaddset(&stopping, SIGINT);
    pthread_sigmask(SIG_BLOCK, &stopping, NULL);
    (void)signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &stopping, SFD_CLOEXEC);
}

// Raises the limit on open files as far as is allowed, and fits the connections into it.
static int affordable_connections(int wanted) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0) return wanted;
    const struct rlimit raised = {files.rlim_max, files.rlim_max};
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0) files = raised;
    if (files.rlim_cur >= (rlim_t)wanted + SPARE_DESCRIPTORS) return wanted;
    const int limit = (int)files.rlim_cur;
    const int afforded = limit > 2 * SPARE_DESCRIPTORS ? limit - SPARE_DESCRIPTORS : limit / 2;
    if (afforded >= wanted) return wanted;
    (void)fprintf(stderr, "terrane: the limit on open files allows only %d connections\n",
                  afforded);
    return afforded;
}

// Returns false if the system is out of descriptors or memory.
static bool accept_waiting(server *self) {
    http_context *http = &self->http;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        struct sockaddr_storage peer;
        socklen_t size = sizeof peer;
        const int socket =
            accept4(self->listener, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket < 0 && errno == ECONNABORTED) continue;
        if (socket < 0) return errno == EAGAIN;
        if (http->arriving + http->service->metrics.connections >= self->max_connections &&
            !connections_displace_one(&http->connections)) {
            overflow_add(&self->overflow, socket, clock_now_s());
            continue;
        }
        self->next_thread = (self->next_thread + 1) % self->thread_count;
        http->arriving++;
        if (MHD_add_connection(self->threads[self->next_thread], socket, (struct sockaddr *)&peer,
                               size) != MHD_YES)
            http->arriving--; // and it has closed the socket
    }
    return true;
}

static void serve_until_signal(server *self, heap_keeper *heap) {
    enum { SIGNALS, LISTENER, LATECOMERS };
    struct pollfd watched[LATECOMERS + OVERFLOW_SEATS] = {
        [SIGNALS] = {.fd = self->signals, .events = POLLIN}, [LISTENER] = {.events = POLLIN}};
    double next_tick_s = 0;
    for (bool accepting = true; !watched[SIGNALS].revents;) {
        watched[LISTENER].fd = accepting ? self->listener : -1;
        const int count = LATECOMERS + overflow_watch(&self->overflow, watched + LATECOMERS);
        const int ready = poll(watched, (nfds_t)count, TICK_MS);
        accepting = ready <= 0 || accept_waiting(self);
        const double now_s = clock_now_s();
        overflow_tend(&self->overflow, now_s);
        if (now_s < next_tick_s) continue;
        next_tick_s = now_s + TICK_MS * 1e-3 / 2; // half, so that an idle wait always reaches it
        // A thread that lacks memory drops a new connection without a word, so the count drifts.
        if (ready == 0) self->http.arriving = 0;
        pool_sweep(self->http.service->workers);
        connections_cut_overdue(&self->http.connections);
        heap_keeper_tend(heap);
    }
}

static void on_out_of_time(int number) {
    (void)number;
    _exit(0);
}

static void await_requests(server *self, double until_s) {
    while (clock_now_s() < until_s && connections_any_in_progress(&self->http.connections))
        clock_sleep_s(drain_poll_s);
}

// Requests that have arrived, or are about to, are still answered, each closing its connection.
static void drain(server *self) {
    const double began_s = clock_now_s();
    // A render or a blocked standard output must not hold up the exit.
    (void)signal(SIGALRM, on_out_of_time);
    setitimer(ITIMER_REAL, &exit_at_the_latest, NULL);

    self->http.service->draining = true;
    accept_waiting(self);
    close(self->listener);
    self->listener = -1;
    clock_sleep_s(late_requests_until_s);
    overflow_tend(&self->overflow, INFINITY);
    await_requests(self, began_s + renders_until_s);
    pool_stop(self->http.service->workers);
    await_requests(self, began_s + replies_until_s);
}

static bool start(server *self, const settings *values, problem *why) {
    http_context *http = &self->http;
    self->signals = take_over_signals();
    if (self->signals < 0)
        return FAIL(why, PROBLEM_FAILED, "cannot watch for signals: %s", strerror(errno));
    http->service = service_create(values, why);
    if (!http->service) return false;
    self->overflow.service = http->service;
    self->listener = socket_listen(values->host, values->port, why);
    if (self->listener < 0) return false;
    if (values->access_log != LOG_OFF) {
        http->log = access_log_start(values->access_log, why);
        if (!http->log) return false;
    }
    self->max_connections = affordable_connections(values->max_connections);
    connections_init(&http->connections, values->timeout_s, &http->service->metrics);
    do {
        self->threads[self->thread_count] = http_thread_start(http);
        if (!self->threads[self->thread_count])
            return FAIL(why, PROBLEM_FAILED, "cannot start an HTTP thread: %s", strerror(errno));
        self->thread_count++;
    } while (self->thread_count < MAX_HTTP_THREADS &&
             self->thread_count * WORKERS_PER_HTTP_THREAD < values->threads);
    return true;
}

static void announce(const server *self, const settings *values) {
    const char *host = host_to_reach(values->host);
    const bool bracketed = strchr(host, ':') != NULL;
    char address[SETTING_MAX_TEXT_BYTES + 32];
    (void)snprintf(address, sizeof address, "http://%s%s%s:%d/", bracketed ? "[" : "", host,
                   bracketed ? "]" : "", socket_port(self->listener));
    const char *mapped = self->http.service->worlds.guide_world;
    char link[sizeof address + WORLD_MAX_NAME_BYTES + 32];
    (void)snprintf(link, sizeof link, "%s#v=%d&world=%s", address, edition_latest()->number,
                   mapped);
    if (values->access_log == LOG_JSON) { // so that every line parses
        printf("{\"message\":\"serving\",\"version\":\"%s\",\"url\":\"%s\"}\n", trn_version(),
               address);
        if (*mapped)
            printf("{\"message\":\"guide\",\"world\":\"%s\",\"url\":\"%s\"}\n", mapped, link);
    } else {
        printf("Terrane %s is serving at %s\n", trn_version(), address);
        if (*mapped) printf("Your map is the world '%s'. See it at %s\n", mapped, link);
    }
    (void)fflush(stdout);
    clearerr(stdout); // a server with nowhere to print still serves, and exits with 0
}

bool server_run(const settings *values, problem *why) {
    server self = {.listener = -1, .signals = -1};
    heap_keeper heap = heap_keeper_start(values->cache_mb, values->threads);
    const bool started = start(&self, values, why);
    if (started) {
        announce(&self, values);
        serve_until_signal(&self, &heap);
        drain(&self);
    }
    for (int i = 0; i < self.thread_count; i++) MHD_stop_daemon(self.threads[i]);
    access_log_stop(self.http.log);
    service_destroy(self.http.service);
    if (self.listener >= 0) close(self.listener);
    if (self.signals >= 0) close(self.signals);
    return started;
}
