// Where a client reaches the server: the public-url setting, or else what the proxy reports.
#include "base/text.h"
#include "routes/routes.h"
#include "routes/service.h"

enum { MAX_VALUE_BYTES = 256 };

// Each proxy on the way adds its own value after a comma; the first is the client's.
static bool read_first(const char *name, const char *header, const char *punctuation, char *value,
                       problem *why) {
    const size_t bytes = strcspn(header, ", ");
    if (bytes <= MAX_VALUE_BYTES) {
        memcpy(value, header, bytes);
        value[bytes] = '\0';
        if (text_is_made_of(value, punctuation)) return true;
    }
    return FAIL(why, PROBLEM_BAD_VALUE, "%s must be up to %d letters, digits and %s", name,
                MAX_VALUE_BYTES, punctuation);
}

static bool is_given(const char *header) { return header && *header; }

bool call_append_base_url(const call *self, buffer *out, problem *why) {
    const char *public_url = self->service->settings->public_url;
    if (*public_url) return buffer_append_text(out, public_url) || fail_memory(why);

    const request *asked = self->request;
    const bool forwarded = is_given(asked->forwarded_host);
    const char *given_host = forwarded ? asked->forwarded_host : asked->host;
    char scheme[MAX_VALUE_BYTES + 1] = "http";
    char host[MAX_VALUE_BYTES + 1] = "";
    char prefix[MAX_VALUE_BYTES + 1] = "";
    if ((given_host &&
         !read_first(forwarded ? "X-Forwarded-Host" : "Host", given_host, "-._:[]", host, why)) ||
        (is_given(asked->forwarded_proto) &&
         !read_first("X-Forwarded-Proto", asked->forwarded_proto, "+", scheme, why)) ||
        (is_given(asked->forwarded_prefix) &&
         !read_first("X-Forwarded-Prefix", asked->forwarded_prefix, "-._~/%", prefix, why)))
        return false;
    if (!*host) return FAIL(why, PROBLEM_BAD_VALUE, "this route needs a Host header");
    if (!text_is(scheme, "http") && !text_is(scheme, "https"))
        return FAIL(why, PROBLEM_BAD_VALUE, "X-Forwarded-Proto must be http or https");

    const char *path = prefix + strspn(prefix, "/");
    int path_bytes = (int)strlen(path);
    while (path_bytes > 0 && path[path_bytes - 1] == '/') path_bytes--;
    return buffer_printf(out, "%s://%s%s%.*s", scheme, host, path_bytes ? "/" : "", path_bytes,
                         path) ||
           fail_memory(why);
}
