#include "routes/routes.h"

#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "encode/deflate.h"
#include "routes/service.h"
#include "tile/query_keys.h"

enum { STATUS_OK = 200, STATUS_NO_CONTENT = 204, STATUS_MOVED = 308 };

const route *const route_table[ROUTE_NONE] = {
    [ROUTE_TILE] = &tile_route,       [ROUTE_POINT] = &point_route,
    [ROUTE_RIVER] = &river_route,     [ROUTE_PLACES] = &places_route,
    [ROUTE_START] = &start_route,     [ROUTE_TILEJSON] = &tilejson_route,
    [ROUTE_WORLDS] = &worlds_route,   [ROUTE_HEALTH] = &health_route,
    [ROUTE_METRICS] = &metrics_route, [ROUTE_OPENAPI] = &openapi_route,
    [ROUTE_VIEWER] = &viewer_route,
};

bool in_every_edition(const edition *which) { return which != NULL; }

bool route_pattern_in(const route *described, const edition *which,
                      char pattern[ROUTE_MAX_PATTERN_BYTES]) {
    (void)snprintf(pattern, ROUTE_MAX_PATTERN_BYTES, "%s%s%s", described->is_in ? "/" : "",
                   described->is_in ? which->prefix : "", described->pattern);
    return !described->is_in || described->is_in(which);
}

// A segment of a pattern is literal, or "{name}" and then a literal ending, or "{name}.{name}",
// which is left to the route to take apart.
static bool matches_segment(const char *pattern, size_t pattern_bytes, const char *segment) {
    const char *ending = pattern;
    if (*pattern == '{') ending = (const char *)memrchr(pattern, '}', pattern_bytes) + 1;
    const size_t ending_bytes = (size_t)(pattern + pattern_bytes - ending);
    const size_t bytes = strlen(segment);
    return (ending == pattern ? bytes == ending_bytes : bytes >= ending_bytes) &&
           memcmp(segment + bytes - ending_bytes, ending, ending_bytes) == 0;
}

static bool matches(const route *tried, const call *self) {
    if (tried->is_in && !(self->edition && tried->is_in(self->edition))) return false;
    const char *pattern = tried->pattern;
    for (int i = tried->is_in ? 1 : 0; i < self->segment_count; i++) {
        if (*pattern++ != '/') return false;
        const size_t bytes = strcspn(pattern, "/");
        if (!matches_segment(pattern, bytes, self->segments[i])) return false;
        pattern += bytes;
    }
    return *pattern == '\0';
}

static route_id find_route(call *self) {
    self->edition = edition_for_prefix(self->segments[0]);
    for (route_id id = 0; id < ROUTE_NONE; id++)
        if (matches(route_table[id], self)) return id;
    return documents_find_asset(&self->service->documents, self->segments, self->segment_count)
               ? ROUTE_VIEWER
               : ROUTE_NONE;
}

// A proxy may pass the path prefix on or take it off, so both forms are answered.
static bool skip_prefix(call *self) {
    const url *prefix = &self->service->public_url;
    if (prefix->segment_count == 0 || self->segment_count < prefix->segment_count) return false;
    for (int i = 0; i < prefix->segment_count; i++)
        if (!text_is(prefix->segments[i], self->segments[i])) return false;
    self->segments += prefix->segment_count;
    self->segment_count -= prefix->segment_count;
    return true;
}

static bool fail_no_route(const call *self, problem *why) {
    const char *first = self->segments[0];
    name_hint hint = {.unknown = ""};
    if (first[0] == 'v' && first[1] >= '0' && first[1] <= '9' && !self->edition) {
        for (int i = 0; i < EDITION_COUNT; i++) hint_offer(&hint, edition_table[i].prefix);
        return FAIL(why, PROBLEM_NOT_FOUND, "unknown version '%.64s'; allowed: %s", first,
                    hint.known);
    }
    const edition *which = self->edition ? self->edition : edition_latest();
    char pattern[ROUTE_MAX_PATTERN_BYTES];
    for (route_id id = 0; id < ROUTE_NONE; id++)
        if (route_pattern_in(route_table[id], which, pattern)) hint_offer(&hint, pattern);
    return FAIL(why, PROBLEM_NOT_FOUND, "no such route; allowed: %s", hint.known);
}

// Only the routes of a world read their query.
static bool check_keys(const call *self, const route *taken, problem *why) {
    if (!self->edition || !text_starts(taken->pattern, "/{world}")) return true;
    const char *own[QUERY_MAX_OWN_KEYS];
    int count = 0;
    for (; taken->keys && taken->keys[count].name && count < COUNT_OF(own); count++)
        own[count] = taken->keys[count].name;
    return query_check_keys(self->edition, self->url, own, count, why);
}

static bool dispatch(call *self, problem *why) {
    reply *out = self->reply;
    out->route = find_route(self);
    if (out->route == ROUTE_NONE && skip_prefix(self)) {
        // The viewer's relative links need the '/' after the prefix.
        out->redirects = self->segment_count == 0;
        if (out->redirects) {
            out->status = STATUS_MOVED;
            return true;
        }
        out->route = find_route(self);
    }
    if (out->route == ROUTE_NONE) return fail_no_route(self, why);
    out->content_type = route_table[out->route]->content_type;
    return check_keys(self, route_table[out->route], why) &&
           route_table[out->route]->answer(self, why);
}

static bool answer(service *served, const request *asked, reply *out, task *work, problem *why) {
    const bool is_options = text_is(asked->method, "OPTIONS");
    if (!text_is(asked->method, "GET") && !text_is(asked->method, "HEAD") && !is_options)
        return FAIL(why, PROBLEM_METHOD, "%.32s is not allowed; allowed: GET, HEAD, OPTIONS",
                    asked->method);
    if (asked->has_body) return FAIL(why, PROBLEM_BAD_VALUE, "a request may not have a body");
    // Whatever the path, so that a page gets past its preflight and can read the real error.
    if (is_options) {
        out->status = STATUS_NO_CONTENT;
        return true;
    }
    url parsed;
    if (!url_parse(asked->target, &parsed, why)) return false;
    call self = {served, asked, &parsed, parsed.segments, parsed.segment_count, NULL, out, work};
    return dispatch(&self, why);
}

// For text that is written anew for each request. Without the memory, it is sent as it is.
static void gzip_owned(const request *asked, reply *out) {
    if (out->owned.size < MIN_GZIPPED_BYTES) return;
    out->may_be_gzipped = true;
    buffer gzipped = {0};
    out->is_gzipped =
        asked->accepts_gzip && deflate_gzip(out->owned.bytes, out->owned.size, &gzipped);
    buffer_free(out->is_gzipped ? &out->owned : &gzipped);
    if (out->is_gzipped) out->owned = gzipped;
}

void routes_answer(service *served, const request *asked, reply *out, task *work) {
    *out = (reply){.route = ROUTE_NONE, .status = STATUS_OK};
    problem why;
    if (answer(served, asked, out, work, &why))
        gzip_owned(asked, out);
    else
        reply_with_problem(out, &why);
}

bool routes_is_health(service *served, const char *target) {
    url parsed;
    problem unused;
    if (!url_parse(target, &parsed, &unused)) return false;
    call self = {
        .service = served, .segments = parsed.segments, .segment_count = parsed.segment_count};
    return matches(&health_route, &self) || (skip_prefix(&self) && matches(&health_route, &self));
}

void reply_with_problem(reply *out, const problem *why) {
    static const char last_resort[] = "{\"error\":\"out of memory\"}\n";
    buffer_free(&out->owned);
    *out = (reply){.route = out->route, .status = why->kind, .content_type = CONTENT_TYPE_JSON};
    problem unused;
    if (json_write(json_pack("{ss}", "error", why->message), 0, &out->owned, &unused)) return;
    buffer_free(&out->owned);
    out->status = PROBLEM_BUSY;
    out->lasting = (cached_body){(const uint8_t *)last_resort, sizeof last_resort - 1, 0};
}

void call_defer(const call *self) {
    const char *rev = url_value(self->url, "rev");
    const bool current = rev && world_choice_has_rev(&self->task->tile.world, rev);
    self->reply->freshness = current ? FRESH_FOR_EVER : FRESH_BRIEFLY;
    self->reply->needs_task = true;

    task *work = self->task;
    self->reply->may_be_gzipped =
        work->kind != TASK_TILE || !work->tile.output->format->is_compressed;
    self->reply->is_gzipped = work->gzip =
        self->reply->may_be_gzipped && self->request->accepts_gzip;
}

bool call_begin_task(const call *self, task_kind kind, task_producer *produce, problem *why) {
    const world_name name = call_world_name(self);
    const named_world *named = worlds_find(&self->service->worlds, name.edition, name.world, why);
    if (!named) return false;
    *self->task = (task){.kind = kind, .produce = produce};
    world_choice *world = &self->task->tile.world;
    world_choice_begin(world, named, 0);
    if (!world_choice_read_seed(world, name.seed, why)) return false;
    const url *query = self->url;
    for (int i = 0; i < query->pair_count; i++)
        if (!world_choice_set(world, NULL, query->pairs[i].key, query->pairs[i].value, why))
            return false;
    call_defer(self);
    return true;
}
