// The threads that speak HTTP. They parse, look in the cache and send, and never render.
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include <microhttpd.h>

#include "http/access_log.h"
#include "http/connections.h"
#include "routes/service.h"

// What all the HTTP threads share.
typedef struct http_context {
    service *service;
    access_log *log; // NULL if it is off
    connections connections;
    _Atomic int arriving; // connections handed to a thread that has not yet taken them up
} http_context;

// Starts one epoll thread, which is given its connections with MHD_add_connection. It may be
// stopped only once no request waits for a worker.
struct MHD_Daemon *http_thread_start(http_context *context);

#endif
