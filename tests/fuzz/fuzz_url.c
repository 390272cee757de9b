// A request through the routes, short of rendering. The input's lines are the URL, then Host,
// X-Forwarded-Host, X-Forwarded-Proto, X-Forwarded-Prefix, X-Forwarded-Port, Forwarded and
// Accept-Encoding.
#include "fuzz.h"

#include "http/access_log.h"
#include "http/headers.h"
#include "routes/service.h"

// One with a path prefix, and one that goes by the headers.
static service *get_service(bool prefixed) {
    static settings values[2];
    static service *services[2];
    if (!services[prefixed]) {
        problem why;
        values[prefixed] = settings_defaults();
        values[prefixed].threads = 1;
        (void)snprintf(values[prefixed].public_url, sizeof values->public_url, "%s",
                       prefixed ? "https://example.com/maps/terrain" : "");
        services[prefixed] = service_create(&values[prefixed], &why);
    }
    REQUIRE(services[prefixed]);
    return services[prefixed];
}

static void require_json(const buffer *text, const char *key) {
    json_t *root = json_loadb((const char *)text->bytes, text->size, 0, NULL);
    REQUIRE(json_object_get(root, key));
    json_decref(root);
}

static void check_reply(service *served, const request *asked) {
    reply out;
    task work;
    routes_answer(served, asked, &out, &work);
    REQUIRE(out.status < PROBLEM_FAILED);
    if (out.status >= PROBLEM_BAD_VALUE)
        require_json(&out.owned, "error");
    else if (out.route == ROUTE_TILEJSON && !out.is_gzipped)
        require_json(&out.owned, "tiles");
    if (out.needs_task) {
        task_key key;
        task_make_key(&work, &key);
        require_in_range(&work.tile.world.terrain);
    }
    buffer_free(&out.owned);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char *text = copy_as_text(bytes, size);
    char *rest = text;
    request asked = {.method = "GET"};
    asked.target = strsep(&rest, "\n");
    asked.host = strsep(&rest, "\n");
    asked.forwarded_host = strsep(&rest, "\n");
    asked.forwarded_proto = strsep(&rest, "\n");
    asked.forwarded_prefix = strsep(&rest, "\n");
    asked.forwarded_port = strsep(&rest, "\n");
    asked.forwarded = strsep(&rest, "\n");
    asked.accepts_gzip = rest && header_accepts_gzip(rest);
    check_reply(get_service(false), &asked);
    check_reply(get_service(true), &asked);

    buffer line = {0};
    const log_record record = {
        .client = "::1", .method = "GET", .target = asked.target, .forwarded_for = rest};
    log_format_line(LOG_JSON, &record, &line);
    require_json(&line, "url");
    buffer_free(&line);
    free(text);
    return 0;
}
