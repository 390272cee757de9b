#include "http/sockets.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/text.h"

enum { BACKLOG = 4096 };

static struct addrinfo *resolve(const char *host, int port, problem *why) {
    char service[16];
    (void)snprintf(service, sizeof service, "%d", port);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    const int error = getaddrinfo(host, service, &hints, &found);
    if (error == 0) return found;
    problem_set(why, PROBLEM_FAILED, "cannot find the host '%.64s': %s", host, gai_strerror(error));
    return NULL;
}

static void set_option(int socket, int level, int name, int value) {
    setsockopt(socket, level, name, &value, sizeof value);
}

static bool start_listening(int socket, const struct addrinfo *address, int unused) {
    (void)unused;
    set_option(socket, SOL_SOCKET, SO_REUSEADDR, 1);
    if (address->ai_family == AF_INET6) set_option(socket, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    return bind(socket, address->ai_addr, address->ai_addrlen) == 0 && listen(socket, BACKLOG) == 0;
}

static bool start_talking(int socket, const struct addrinfo *address, int timeout_s) {
    const struct timeval timeout = {.tv_sec = timeout_s};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    return connect(socket, address->ai_addr, address->ai_addrlen) == 0;
}

// Tries each address in turn, and frees them. On failure errno says why.
static int open_first(struct addrinfo *addresses, int flags,
                      bool (*start)(int, const struct addrinfo *, int), int timeout_s) {
    int opened = -1;
    int cause = 0;
    // A busy port is not a reason to take the same port of the name's other address.
    for (const struct addrinfo *address = addresses; address && opened < 0 && cause != EADDRINUSE;
         address = address->ai_next) {
        opened = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
        if (opened >= 0 && start(opened, address, timeout_s)) break;
        cause = errno;
        if (opened >= 0) close(opened);
        opened = -1;
    }
    freeaddrinfo(addresses);
    errno = cause;
    return opened;
}

int socket_listen(const char *host, int port, problem *why) {
    struct addrinfo *addresses = resolve(host, port, why);
    if (!addresses) return -1;
    const int listener = open_first(addresses, SOCK_NONBLOCK, start_listening, 0);
    if (listener < 0)
        problem_set(why, PROBLEM_FAILED, "cannot listen on %.64s port %d: %s; choose another %s",
                    host, port, strerror(errno),
                    errno == EADDRINUSE || errno == EACCES ? "--port" : "--host");
    return listener;
}

int socket_connect(const char *host, int port, int timeout_s, problem *why) {
    struct addrinfo *addresses = resolve(host, port, why);
    if (!addresses) return -1;
    const int connected = open_first(addresses, 0, start_talking, timeout_s);
    if (connected < 0)
        problem_set(why, PROBLEM_FAILED, "cannot reach %.64s port %d: %s", host, port,
                    strerror(errno == EINPROGRESS ? ETIMEDOUT : errno));
    return connected;
}

int socket_port(int socket) {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address = {0};
    socklen_t size = sizeof address;
    getsockname(socket, &address.any, &size);
    return ntohs(address.any.sa_family == AF_INET6 ? address.v6.sin6_port : address.v4.sin_port);
}

const char *host_to_reach(const char *host) {
    return text_is(host, "0.0.0.0") || text_is(host, "::") ? "127.0.0.1" : host;
}
