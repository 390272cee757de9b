// One line a request on standard output.
//
// A thread of its own does the writing, so a slow reader costs log lines and never stalls a reply.
#ifndef SERVER_HTTP_ACCESS_LOG_H
#define SERVER_HTTP_ACCESS_LOG_H

#include "config/settings.h"

typedef struct access_log access_log;

typedef struct log_record {
    const char *client, *method, *target;
    const char *forwarded_for, *cache; // may be NULL
    int status;
    size_t bytes;
    double duration_s;
} log_record;

access_log *access_log_start(log_format form, problem *why);
void access_log_stop(access_log *self); // writes what is left; NULL is allowed

// From any thread. False if the line was lost.
bool access_log_add(access_log *self, const log_record *record);

// Appends one line. What clients sent is percent-encoded wherever it could break the format, and
// the values of query keys that look like credentials are left out.
void log_format_line(log_format form, const log_record *record, buffer *out);

#endif
