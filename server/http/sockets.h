// Listening on the configured address, and reaching a server that does.
#ifndef SERVER_HTTP_SOCKETS_H
#define SERVER_HTTP_SOCKETS_H

#include "base/problem.h"

// Each returns a socket, or -1.
int socket_listen(const char *host, int port, problem *why); // non-blocking
int socket_connect(const char *host, int port, int timeout_s, problem *why);

int socket_port(int socket);

// The address by which this machine reaches a server on `host`: loopback for "0.0.0.0" and "::".
const char *host_to_reach(const char *host);

#endif
