// Connections beyond --max-connections, which the accepting thread answers once and closes.
//
// Each is read before it is answered, because /health must succeed however busy the server is, and
// a page must get past its preflight to see Retry-After. Everything else gets 503.
#ifndef SERVER_HTTP_OVERFLOW_H
#define SERVER_HTTP_OVERFLOW_H

#include <poll.h>

#include "routes/service.h"

enum { OVERFLOW_SEATS = 32, OVERFLOW_LINE_BYTES = 1024 };

typedef struct latecomer {
    int socket;
    double deadline_s;
    int line_ends; // in a row; the second ends the headers
    size_t kept_bytes;
    char start[OVERFLOW_LINE_BYTES + 1]; // of the request
} latecomer;

// Zeroed and given its service, it is ready. It belongs to one thread.
typedef struct overflow {
    service *service;
    int count;
    latecomer waiting[OVERFLOW_SEATS]; // oldest first
} overflow;

// Takes over a non-blocking socket. If it must wait and no seat is free, the oldest is answered.
void overflow_add(overflow *self, int socket, double now_s);

// Fills up to OVERFLOW_SEATS entries with what to poll for, and returns how many.
int overflow_watch(const overflow *self, struct pollfd *watched);

// Answers those whose request has come or whose time is up. With INFINITY, that is all of them.
void overflow_tend(overflow *self, double now_s);

#endif
