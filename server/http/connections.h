// The open connections and their deadlines.
//
// libmicrohttpd times out silence alone, so a client that trickles bytes could stay for ever.
// These deadlines bound each whole phase.
#ifndef SERVER_HTTP_CONNECTIONS_H
#define SERVER_HTTP_CONNECTIONS_H

#include <pthread.h>

#include "base/list.h"
#include "routes/metrics.h"

typedef enum phase {
    PHASE_IDLE,    // before a request's first line is whole
    PHASE_READING, // its headers
    PHASE_WAITING, // for a worker, which has its own limit
    PHASE_SENDING,
    PHASE_CUT,
} phase;

typedef struct tracked_socket {
    list_link link;
    int socket;
    _Atomic phase phase;
    _Atomic double deadline_s;
} tracked_socket;

typedef struct connections {
    pthread_mutex_t lock;
    list_link open;
    double timeout_s;
    metrics *metrics;
} connections;

void connections_init(connections *self, double timeout_s, metrics *counted);

// A socket must be removed before it is closed, since its number may then be reused.
void connections_add(connections *self, tracked_socket *added, int socket);
void connections_remove(connections *self, tracked_socket *removed);

// Starts a phase at `now_s`. A reply of `bytes` gets longer to be sent.
void connections_enter(const connections *self, tracked_socket *which, phase next, double now_s,
                       size_t bytes);

void connections_cut_overdue(connections *self);

// Makes room by ending the connection that has gone longest without a whole request, if any has
// done so for a while.
bool connections_displace_one(connections *self);

bool connections_any_in_progress(connections *self);

#endif
