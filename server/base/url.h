// Splits a URL's path and query into decoded pieces.
#ifndef SERVER_BASE_URL_H
#define SERVER_BASE_URL_H

#include "base/buffer.h"
#include "base/problem.h"

enum { URL_MAX_BYTES = 8192, URL_MAX_SEGMENTS = 24, URL_MAX_PAIRS = 192 };

typedef struct url_pair {
    const char *key, *value;
} url_pair;

// Points into itself, so it must not be copied.
typedef struct url {
    const char *segments[URL_MAX_SEGMENTS]; // "/" has one, which is empty
    url_pair pairs[URL_MAX_PAIRS];
    int segment_count, pair_count;
    char storage[URL_MAX_BYTES + 1];
} url;

// Takes "/path?query", "path?query" or "http://host/path?query". A '+' stays a '+', since every
// value that is read is a number or a name.
bool url_parse(const char *text, url *parsed, problem *why);

// The last value given for `key`, or NULL.
const char *url_value(const url *parsed, const char *key);

// What follows the scheme and host of an http or https URL; any other text is returned whole.
const char *url_path(const char *text);

// Appends `text`, percent-encoded so that it is one segment, key or value.
void url_append_encoded(buffer *out, const char *text);

#endif
