#include "http/headers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

#define ALLOWED_METHODS "GET, HEAD, OPTIONS"
#define CONTENT_SECURITY_POLICY                                                                    \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "        \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"

enum { TAG_DIGITS = 16, ETAG_BYTES = TAG_DIGITS + sizeof "\"\"" };

static void format_etag(uint64_t tag, char *text) {
    text[0] = text[TAG_DIGITS + 1] = '"';
    for (int i = TAG_DIGITS; i > 0; i--, tag >>= 4) text[i] = "0123456789abcdef"[tag & 15];
    text[TAG_DIGITS + 2] = '\0';
}

// The quotes delimit it, so a search covers lists and the W/ that compressing proxies add.
bool header_matches_tag(const char *if_none_match, uint64_t tag) {
    char etag[ETAG_BYTES];
    format_etag(tag, etag);
    return text_is(if_none_match, "*") || strstr(if_none_match, etag);
}

bool header_accepts_gzip(const char *accept_encoding) {
    const char *item = accept_encoding;
    for (item += strspn(item, ", \t"); *item; item += strspn(item, ", \t")) {
        const size_t bytes = strcspn(item, ",");
        if (strcspn(item, ",; \t") == strlen("gzip") && strncasecmp(item, "gzip", 4) == 0) {
            const char *weight = memchr(item, '=', bytes);
            return !weight || strtod(weight + 1, NULL) > 0;
        }
        item += bytes;
    }
    return false;
}

static enum MHD_Result on_header(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
    request_headers *into = context;
    request *asked = &into->asked;
    const struct {
        const char *name, **first_value;
    } kept[] = {
        {"Host", &asked->host},
        {"Forwarded", &asked->forwarded},
        {"X-Forwarded-For", &into->forwarded_for},
        {"X-Forwarded-Host", &asked->forwarded_host},
        {"X-Forwarded-Port", &asked->forwarded_port},
        {"X-Forwarded-Proto", &asked->forwarded_proto},
        {"X-Forwarded-Prefix", &asked->forwarded_prefix},
    };
    (void)kind;
    if (!value) return MHD_YES;
    for (int i = 0; i < COUNT_OF(kept); i++)
        if (!*kept[i].first_value && strcasecmp(name, kept[i].name) == 0)
            *kept[i].first_value = value;
    if (strcasecmp(name, "If-None-Match") == 0) into->is_conditional = true;
    if (strcasecmp(name, "Accept-Encoding") == 0) asked->accepts_gzip |= header_accepts_gzip(value);
    // Every Content-Length counts, since a proxy may believe another one than libmicrohttpd does.
    if (strcasecmp(name, "Transfer-Encoding") == 0 ||
        (strcasecmp(name, "Content-Length") == 0 && !text_is(value, "0")))
        asked->has_body = true;
    return MHD_YES;
}

void headers_read(struct MHD_Connection *connection, request_headers *into) {
    MHD_get_connection_values(connection, MHD_HEADER_KIND, on_header, into);
}

typedef struct tag_search {
    uint64_t tag;
    bool found;
} tag_search;

static enum MHD_Result on_condition(void *context, enum MHD_ValueKind kind, const char *name,
                                    const char *value) {
    tag_search *search = context;
    (void)kind;
    search->found =
        value && strcasecmp(name, "If-None-Match") == 0 && header_matches_tag(value, search->tag);
    return search->found ? MHD_NO : MHD_YES;
}

bool headers_name_tag(struct MHD_Connection *connection, uint64_t tag) {
    tag_search search = {.tag = tag};
    MHD_get_connection_values(connection, MHD_HEADER_KIND, on_condition, &search);
    return search.found;
}

static const char *cache_control(freshness fresh, int max_age_s, char *text, size_t room) {
    if (fresh == FRESH_NEVER) return "no-store";
    if (fresh == FRESH_IF_CHECKED) return "no-cache";
    if (fresh == FRESH_FOR_EVER) return "public, max-age=31536000, immutable";
    (void)snprintf(text, room, "public, max-age=%d", max_age_s);
    return text;
}

typedef bool header_sink(void *target, const char *name, const char *value);

static bool add_to_response(void *response, const char *name, const char *value) {
    return MHD_add_response_header(response, name, value) == MHD_YES;
}

static bool add_to_text(void *text, const char *name, const char *value) {
    return buffer_printf(text, "%s: %s\r\n", name, value);
}

static bool add_headers(header_sink *add, void *target, const settings *values, const reply *answer,
                        const char *cache, bool closing) {
    char etag[ETAG_BYTES];
    char max_age[32];
    char location[sizeof values->public_url + 1];
    format_etag(answer->lasting.tag, etag);
    if (answer->redirects) (void)snprintf(location, sizeof location, "%s/", values->public_url);
    const bool shared = !text_is(values->cors_origin, "none");
    const bool options = answer->status == MHD_HTTP_NO_CONTENT;
    const struct {
        bool wanted;
        const char *name, *value;
    } headers[] = {
        {answer->content_type != NULL, "Content-Type", answer->content_type},
        {!options, "Cache-Control",
         cache_control(answer->freshness, values->max_age_s, max_age, sizeof max_age)},
        {answer->lasting.tag != 0, "ETag", etag},
        {cache != NULL, "X-Cache", cache},
        {shared, "Access-Control-Allow-Origin", values->cors_origin},
        {shared, "Access-Control-Expose-Headers", "ETag, Retry-After, X-Cache"},
        {shared && options, "Access-Control-Allow-Methods", ALLOWED_METHODS},
        {shared && options, "Access-Control-Allow-Headers", "*, Authorization"},
        {shared && options, "Access-Control-Max-Age", "86400"},
        {options || answer->status == PROBLEM_METHOD, "Allow", ALLOWED_METHODS},
        {answer->status == PROBLEM_BUSY, "Retry-After", "1"},
        {answer->redirects, "Location", location},
        {answer->is_gzipped, "Content-Encoding", "gzip"},
        {answer->may_be_gzipped, "Vary", "Accept-Encoding"},
        {answer->is_document, "Content-Security-Policy", CONTENT_SECURITY_POLICY},
        {!cache, "X-Content-Type-Options", "nosniff"}, // on all that can hold a user's text
        {closing, "Connection", "close"},
    };
    for (int i = 0; i < COUNT_OF(headers); i++)
        if (headers[i].wanted && !add(target, headers[i].name, headers[i].value)) return false;
    return true;
}

struct MHD_Response *response_create(const settings *values, reply *answer, const char *cache,
                                     bool closing) {
    struct MHD_Response *response =
        answer->owned.bytes
            ? MHD_create_response_from_buffer(answer->owned.size, answer->owned.bytes,
                                              MHD_RESPMEM_MUST_FREE)
            : MHD_create_response_from_buffer(answer->lasting.size, (void *)answer->lasting.bytes,
                                              MHD_RESPMEM_PERSISTENT);
    if (!response) {
        buffer_free(&answer->owned);
        return NULL;
    }
    answer->owned = (buffer){0};
    if (add_headers(add_to_response, response, values, answer, cache, closing)) return response;
    MHD_destroy_response(response);
    return NULL;
}

bool response_write(const settings *values, const reply *answer, bool with_body, buffer *out) {
    const cached_body body = answer->owned.bytes
                                 ? (cached_body){answer->owned.bytes, answer->owned.size, 0}
                                 : answer->lasting;
    buffer_printf(out, "HTTP/1.1 %d %s\r\n", answer->status,
                  MHD_get_reason_phrase_for((unsigned)answer->status));
    add_headers(add_to_text, out, values, answer, NULL, true);
    if (answer->status != MHD_HTTP_NO_CONTENT)
        buffer_printf(out, "Content-Length: %zu\r\n", body.size);
    buffer_append_text(out, "\r\n");
    return buffer_append(out, body.bytes, with_body ? body.size : 0);
}
