// The request headers that are read, and the response that is made of a reply.
#ifndef SERVER_HTTP_HEADERS_H
#define SERVER_HTTP_HEADERS_H

#include <microhttpd.h>

#include "config/settings.h"
#include "routes/routes.h"

// The texts belong to the connection, and last until its request is complete.
typedef struct request_headers {
    request asked;
    const char *forwarded_for;
    bool is_conditional; // it has an If-None-Match
} request_headers;

void headers_read(struct MHD_Connection *connection, request_headers *into);

// Whether any of the request's If-None-Match lines matches `tag`.
bool headers_name_tag(struct MHD_Connection *connection, uint64_t tag);

bool header_accepts_gzip(const char *accept_encoding);
bool header_matches_tag(const char *if_none_match, uint64_t tag);

// Takes over the reply's own buffer. `cache` is for X-Cache, and may be NULL. A `closing`
// response ends its connection. Returns NULL for want of memory.
struct MHD_Response *response_create(const settings *values, reply *answer, const char *cache,
                                     bool closing);

// Appends a whole closing response, for a connection that the HTTP library never sees.
bool response_write(const settings *values, const reply *answer, bool with_body, buffer *out);

#endif
