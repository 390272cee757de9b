#include "base/url.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

static int hex_value(char digit) {
    if (!isxdigit((unsigned char)digit)) return -1;
    return digit <= '9' ? digit - '0' : tolower(digit) - 'a' + 10;
}

// In place. A '%' that starts no escape stands for itself, as it does in browsers.
static bool decode(char *text, problem *why) {
    char *out = strchr(text, '%');
    if (!out) return true;
    for (const char *in = out; *in; out++) {
        if (in[0] == '%' && hex_value(in[1]) >= 0 && hex_value(in[2]) >= 0) {
            *out = (char)(hex_value(in[1]) * 16 + hex_value(in[2]));
            if (*out == '\0') return FAIL(why, PROBLEM_BAD_VALUE, "a URL may not hold %%00");
            in += 3;
        } else {
            *out = *in++;
        }
    }
    *out = '\0';
    return true;
}

const char *url_path(const char *text) {
    if (!text_starts(text, "http://") && !text_starts(text, "https://")) return text;
    const char *host = strchr(text, '/') + 2;
    return host + strcspn(host, "/?");
}

static bool split_path(char *path, url *parsed, problem *why) {
    if (*path == '/') path++;
    while (path) {
        if (parsed->segment_count == URL_MAX_SEGMENTS)
            return FAIL(why, PROBLEM_NOT_FOUND, "a path may have at most %d segments",
                        URL_MAX_SEGMENTS);
        char *segment = strsep(&path, "/");
        if (!decode(segment, why)) return false;
        parsed->segments[parsed->segment_count++] = segment;
    }
    return true;
}

static bool split_query(char *query, url *parsed, problem *why) {
    while (query) {
        char *value = strsep(&query, "&");
        char *key = strsep(&value, "=");
        if (*key == '\0') continue;
        if (parsed->pair_count == URL_MAX_PAIRS)
            return FAIL(why, PROBLEM_BAD_VALUE, "a query may have at most %d keys", URL_MAX_PAIRS);
        if (!decode(key, why) || (value && !decode(value, why))) return false;
        parsed->pairs[parsed->pair_count++] = (url_pair){key, value ? value : ""};
    }
    return true;
}

bool url_parse(const char *text, url *parsed, problem *why) {
    parsed->segment_count = parsed->pair_count = 0;
    if (strnlen(text, URL_MAX_BYTES + 1) > URL_MAX_BYTES)
        return FAIL(why, PROBLEM_TOO_LONG, "a URL may have at most %d bytes", URL_MAX_BYTES);
    text = url_path(text);
    memcpy(parsed->storage, text, strlen(text) + 1);
    char *query = strchr(parsed->storage, '?');
    if (query) *query++ = '\0';
    return split_path(parsed->storage, parsed, why) && split_query(query, parsed, why);
}

const char *url_value(const url *parsed, const char *key) {
    for (int i = parsed->pair_count - 1; i >= 0; i--)
        if (text_is(parsed->pairs[i].key, key)) return parsed->pairs[i].value;
    return NULL;
}

void url_append_encoded(buffer *out, const char *text) {
    for (; *text; text++) {
        const unsigned char byte = (unsigned char)*text;
        buffer_printf(out, isalnum(byte) || strchr("-._~", byte) ? "%c" : "%%%02X", byte);
    }
}
