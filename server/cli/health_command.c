#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/command.h"
#include "http/sockets.h"

enum { TIMEOUT_S = 2 };

static bool probe(const settings *values, problem *why) {
    static const char question[] = "GET /health HTTP/1.0\r\n\r\n";
    const char *host = host_to_reach(values->host);
    const int socket = socket_connect(host, values->port, TIMEOUT_S, why);
    if (socket < 0) return false;
    char answer[1024] = "";
    if (send(socket, question, sizeof question - 1, MSG_NOSIGNAL) > 0)
        (void)!recv(socket, answer, sizeof answer - 1, MSG_WAITALL);
    close(socket);

    answer[strcspn(answer, "\r\n")] = '\0';
    if (!*answer)
        return FAIL(why, PROBLEM_FAILED, "%.64s port %d gave no answer within %d s", host,
                    values->port, TIMEOUT_S);
    if (!text_starts(answer, "HTTP/1.") || !strstr(answer, " 200 "))
        return FAIL(why, PROBLEM_FAILED, "%.64s port %d answered '%.64s'", host, values->port,
                    answer);
    puts("ok");
    return true;
}

static bool run(const arguments *given, problem *why) {
    settings values;
    const bool healthy = arguments_settings(given, &values, why) && probe(&values, why);
    settings_free(&values);
    return healthy;
}

const command health_command = {
    .name = "health",
    .summary = "Ask a running server for /health, as a container's health check",
    .details = "It finds the server by the same flags, variables and file as `terrane serve`, and\n"
               "exits with 0 if it is healthy and 1 if not.",
    .settings = (const char *const[]){"host", "port", NULL},
    .run = run,
};
