// Where a client reaches the server: the public-url setting, or else what the proxy reports.
//
// Each part comes from its X-Forwarded-* header, or else from Forwarded (RFC 7239), or else from
// the request itself. Each proxy on the way adds its own value after a comma, and the first is the
// client's.
#include <strings.h>

#include "base/text.h"
#include "routes/routes.h"
#include "routes/service.h"

enum { MAX_VALUE_BYTES = 256, HTTP_PORT = 80, HTTPS_PORT = 443, MAX_PORT = 65535 };

// Part of a header, and what to call it in an error. It is empty if it was not sent.
typedef struct field {
    const char *name, *text;
    size_t bytes;
} field;

static field first_value(const char *name, const char *header) {
    return (field){name, header ? header : "", header ? strcspn(header, ", ") : 0};
}

// The length of one key=value of Forwarded, whose value may be quoted and hold separators.
static size_t pair_bytes(const char *pair) {
    size_t at = 0;
    for (bool quoted = false; pair[at] && (quoted || !strchr(",; \t", pair[at])); at++) {
        if (pair[at] == '"') quoted = !quoted;
        if (quoted && pair[at] == '\\' && pair[at + 1]) at++;
    }
    return at;
}

// `key` ends with its '='.
static field forwarded_value(const char *name, const char *header, const char *key) {
    const size_t key_bytes = strlen(key);
    const char *pair = header ? header : "";
    for (pair += strspn(pair, ",; \t"); *pair && *pair != ','; pair += strspn(pair, "; \t")) {
        const char *end = pair + pair_bytes(pair);
        if (strncasecmp(pair, key, key_bytes) == 0) {
            const char *value = pair + key_bytes;
            const int quotes = end - value >= 2 && value[0] == '"' && end[-1] == '"';
            return (field){name, value + quotes, (size_t)(end - value - 2 * quotes)};
        }
        pair = end;
    }
    return (field){name, "", 0};
}

static field either(field preferred, field other) { return preferred.bytes ? preferred : other; }

static bool copy_field(field from, const char *punctuation, char *value, problem *why) {
    if (from.bytes <= MAX_VALUE_BYTES) {
        memcpy(value, from.text, from.bytes);
        value[from.bytes] = '\0';
        if (text_is_made_of(value, punctuation)) return true;
    }
    return FAIL(why, PROBLEM_BAD_VALUE, "%s must be up to %d letters, digits and %s", from.name,
                MAX_VALUE_BYTES, punctuation);
}

static bool append_scheme(const request *asked, buffer *out, problem *why) {
    const field given = either(first_value("X-Forwarded-Proto", asked->forwarded_proto),
                               forwarded_value("Forwarded's proto", asked->forwarded, "proto="));
    char scheme[MAX_VALUE_BYTES + 1];
    if (!copy_field(given, "+", scheme, why)) return false;
    const bool secure = strcasecmp(scheme, "https") == 0;
    if (*scheme && !secure && strcasecmp(scheme, "http") != 0)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s must be http or https", given.name);
    return buffer_append_text(out, secure ? "https://" : "http://") || fail_memory(why);
}

// The ':' before a host's port, or NULL. An IPv6 address has others within its brackets.
static char *find_port(char *host) {
    char *colon = strrchr(host, ':');
    return colon && !strchr(colon, ']') ? colon : NULL;
}

static bool append_authority(const request *asked, buffer *out, problem *why) {
    const field forwarded = either(first_value("X-Forwarded-Host", asked->forwarded_host),
                                   forwarded_value("Forwarded's host", asked->forwarded, "host="));
    char host[MAX_VALUE_BYTES + 1];
    if (!copy_field(either(forwarded, first_value("Host", asked->host)), "-._:[]", host, why))
        return false;
    if (!*host) return FAIL(why, PROBLEM_BAD_VALUE, "this route needs a Host header");

    // A port in a forwarded host is the one that the client used. One in Host may be our own.
    const field given_port = first_value("X-Forwarded-Port", asked->forwarded_port);
    char *own_port = find_port(host);
    if (!given_port.bytes || (forwarded.bytes && own_port))
        return buffer_append_text(out, host) || fail_memory(why);

    char digits[MAX_VALUE_BYTES + 1];
    int64_t port = 0;
    if (!copy_field(given_port, "-.", digits, why) ||
        !parse_integer(given_port.name, digits, 1, MAX_PORT, &port, why))
        return false;
    if (own_port) *own_port = '\0';
    buffer_append_text(out, host);
    // Both go unsaid under either scheme: a proxy behind the one that ends TLS reports https on 80.
    if (port != HTTP_PORT && port != HTTPS_PORT) buffer_printf(out, ":%d", (int)port);
    return !out->failed || fail_memory(why);
}

static bool append_prefix(const request *asked, buffer *out, problem *why) {
    char prefix[MAX_VALUE_BYTES + 1];
    if (!copy_field(first_value("X-Forwarded-Prefix", asked->forwarded_prefix), "-._~/%", prefix,
                    why))
        return false;
    const char *path = prefix + strspn(prefix, "/");
    int path_bytes = (int)strlen(path);
    while (path_bytes > 0 && path[path_bytes - 1] == '/') path_bytes--;
    return buffer_printf(out, "%s%.*s", path_bytes ? "/" : "", path_bytes, path) ||
           fail_memory(why);
}

bool call_append_base_url(const call *self, buffer *out, problem *why) {
    const char *public_url = self->service->settings->public_url;
    if (*public_url) return buffer_append_text(out, public_url) || fail_memory(why);
    return append_scheme(self->request, out, why) && append_authority(self->request, out, why) &&
           append_prefix(self->request, out, why);
}
