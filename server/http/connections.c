#include "http/connections.h"

#include <sys/socket.h>

#include "base/machine.h"

// The slowest download that is let finish.
static const double min_bytes_per_s = 16384;

// A connection that is younger or busier than this is taken to be in use.
static const double displace_after_s = 1;

void connections_init(connections *self, double timeout_s, metrics *counted) {
    *self = (connections){
        .lock = PTHREAD_MUTEX_INITIALIZER, .timeout_s = timeout_s, .metrics = counted};
    list_init(&self->open);
}

void connections_add(connections *self, tracked_socket *added, int socket) {
    added->socket = socket;
    connections_enter(self, added, PHASE_IDLE, clock_now_s(), 0);
    pthread_mutex_lock(&self->lock);
    list_append(&self->open, &added->link);
    pthread_mutex_unlock(&self->lock);
    self->metrics->connections++;
}

void connections_remove(connections *self, tracked_socket *removed) {
    pthread_mutex_lock(&self->lock);
    list_remove(&removed->link);
    pthread_mutex_unlock(&self->lock);
    self->metrics->connections--;
}

void connections_enter(const connections *self, tracked_socket *which, phase next, double now_s,
                       size_t bytes) {
    const double deadline_s = next == PHASE_WAITING || next == PHASE_CUT
                                  ? INFINITY
                                  : now_s + self->timeout_s + (double)bytes / min_bytes_per_s;
    atomic_store_explicit(&which->deadline_s, deadline_s, memory_order_relaxed);
    atomic_store_explicit(&which->phase, next, memory_order_relaxed);
}

// The HTTP thread then sees the end of the stream, and closes the connection itself.
static void cut(const connections *self, tracked_socket *which) {
    connections_enter(self, which, PHASE_CUT, 0, 0);
    shutdown(which->socket, SHUT_RDWR);
}

void connections_cut_overdue(connections *self) {
    const double now_s = clock_now_s();
    pthread_mutex_lock(&self->lock);
    for (list_link *link = self->open.next; link != &self->open; link = link->next) {
        tracked_socket *which = CONTAINER_OF(link, tracked_socket, link);
        if (which->deadline_s > now_s) continue;
        self->metrics->timed_out++;
        cut(self, which);
    }
    pthread_mutex_unlock(&self->lock);
}

bool connections_displace_one(connections *self) {
    tracked_socket *stalest = NULL;
    double earliest_s = clock_now_s() + self->timeout_s - displace_after_s;
    pthread_mutex_lock(&self->lock);
    for (list_link *link = self->open.next; link != &self->open; link = link->next) {
        tracked_socket *which = CONTAINER_OF(link, tracked_socket, link);
        const double deadline_s = which->deadline_s;
        if (which->phase > PHASE_READING || deadline_s > earliest_s) continue;
        stalest = which;
        earliest_s = deadline_s;
    }
    if (stalest) {
        self->metrics->displaced++;
        cut(self, stalest);
    }
    pthread_mutex_unlock(&self->lock);
    return stalest != NULL;
}

bool connections_any_in_progress(connections *self) {
    bool found = false;
    pthread_mutex_lock(&self->lock);
    for (list_link *link = self->open.next; link != &self->open && !found; link = link->next) {
        const phase current = CONTAINER_OF(link, tracked_socket, link)->phase;
        found = current == PHASE_WAITING || current == PHASE_SENDING;
    }
    pthread_mutex_unlock(&self->lock);
    return found;
}
