// The server's main thread: it accepts connections, keeps house, and stops on SIGTERM or SIGINT.
#ifndef SERVER_HTTP_SERVER_H
#define SERVER_HTTP_SERVER_H

#include "config/settings.h"

// Prints the URL once it is ready, and returns when it has drained. It takes over the signals.
bool server_run(const settings *values, problem *why);

#endif
