#include "routes/documents.h"

#include <stdlib.h>

#include "assets.h"
#include "base/hash.h"
#include "base/json.h"
#include "base/text.h"
#include "encode/deflate.h"
#include "routes/routes.h"
#include "routes/service.h"

static cached_body tagged(const uint8_t *bytes, size_t size) {
    return (cached_body){bytes, size, hash_bytes(0, bytes, size)};
}

static bool open_json(document *self, json_t *root, problem *why) {
    if (!json_write(root, JSON_TIDY_DIGITS, &self->text, why)) return false;
    self->content_type = CONTENT_TYPE_JSON;
    self->plain = tagged(self->text.bytes, self->text.size);
    return true;
}

bool documents_open(documents *self, const world_registry *worlds, const char *public_url,
                    problem *why) {
    *self = (documents){.gzip_lock = PTHREAD_MUTEX_INITIALIZER,
                        .assets = calloc(web_asset_count, sizeof(document))};
    if (!self->assets) return fail_memory(why);
    for (size_t i = 0; i < web_asset_count; i++)
        self->assets[i] = (document){.content_type = web_assets[i].content_type,
                                     .plain = tagged(web_assets[i].bytes, web_assets[i].size)};
    for (int i = 0; i < EDITION_COUNT; i++)
        if (!open_json(&self->worlds[i], describe_worlds(worlds, &edition_table[i]), why))
            return false;
    return open_json(&self->openapi, describe_api(worlds, public_url), why);
}

static void close_document(document *self) {
    buffer_free(&self->text);
    buffer_free(&self->gzipped);
}

void documents_close(documents *self) {
    for (size_t i = 0; self->assets && i < web_asset_count; i++) close_document(&self->assets[i]);
    free(self->assets);
    for (int i = 0; i < EDITION_COUNT; i++) close_document(&self->worlds[i]);
    close_document(&self->openapi);
}

static bool is_path(const char *path, const char *const *segments, int count) {
    for (int i = 0; i < count; i++) {
        if ((i > 0 && *path++ != '/') || !text_starts(path, segments[i])) return false;
        path += strlen(segments[i]);
    }
    return *path == '\0';
}

document *documents_find_asset(const documents *self, const char *const *segments, int count) {
    if (count == 1 && !*segments[0]) {
        static const char *const index[] = {"index.html"};
        segments = index;
    }
    for (size_t i = 0; i < web_asset_count; i++)
        if (is_path(web_assets[i].path, segments, count)) return &self->assets[i];
    return NULL;
}

static bool is_worth_gzipping(const document *self) {
    return self->plain.size >= MIN_GZIPPED_BYTES &&
           (!text_starts(self->content_type, "image/") || strstr(self->content_type, "svg"));
}

static bool ensure_gzipped(documents *all, document *self) {
    pthread_mutex_lock(&all->gzip_lock);
    if (self->gzipped.size == 0 &&
        !deflate_gzip(self->plain.bytes, self->plain.size, &self->gzipped))
        buffer_free(&self->gzipped);
    const bool ready = self->gzipped.size > 0;
    pthread_mutex_unlock(&all->gzip_lock);
    return ready;
}

static bool answer_with(const call *self, document *found, problem *why) {
    if (!found) return FAIL(why, PROBLEM_NOT_FOUND, "this build has no viewer");
    reply *out = self->reply;
    out->content_type = found->content_type;
    out->freshness = FRESH_IF_CHECKED;
    out->is_document = out->may_be_gzipped = true;
    out->is_gzipped = self->request->accepts_gzip && is_worth_gzipping(found) &&
                      ensure_gzipped(&self->service->documents, found);
    out->lasting = out->is_gzipped ? (cached_body){found->gzipped.bytes, found->gzipped.size,
                                                   hash_text(found->plain.tag, "gzip")}
                                   : found->plain;
    return true;
}

static bool answer_viewer(const call *self, problem *why) {
    const documents *all = &self->service->documents;
    return answer_with(self, documents_find_asset(all, self->segments, self->segment_count), why);
}

static bool answer_worlds(const call *self, problem *why) {
    return answer_with(self, &self->service->documents.worlds[self->edition - edition_table], why);
}

static bool answer_openapi(const call *self, problem *why) {
    return answer_with(self, &self->service->documents.openapi, why);
}

const route viewer_route = {
    .name = "viewer",
    .pattern = "/",
    .summary = "The viewer",
    .content_type = "text/html",
    .schema = "{'type':'string'}",
    .answer = answer_viewer,
};

#define LIST_OF(keys) "{'type':'array','items':{'type':'object','required':[" keys "]}}"
#define PARAMETER_LIST LIST_OF("'name','unit','summary','min','max','default'")

const route worlds_route = {
    .name = "worlds",
    .pattern = "/worlds",
    .is_in = in_every_edition,
    .summary =
        "Recipes, layers, the biome legend, and every parameter with unit, range and default",
    .content_type = CONTENT_TYPE_JSON,
    // clang-format off
    .schema = "{'type':'object','additionalProperties':false,'properties':{"
              "'version':{'type':'string'},"
              "'worlds':" LIST_OF("'name','description','rev','parameters'") ","
              "'parameters':" PARAMETER_LIST ","
              "'light':" PARAMETER_LIST ","
              "'layers':" LIST_OF("'name','summary','extensions','picture','legend'") ","
              "'biomes':" LIST_OF("'id','name','color'") ","
              "'place_kinds':{'type':'array','items':{'type':'string'}}}}",
    // clang-format on
    .answer = answer_worlds,
};

const route openapi_route = {
    .name = "openapi",
    .pattern = "/openapi.json",
    .summary = "This description",
    .content_type = CONTENT_TYPE_JSON,
    .schema = "{'type':'object'}",
    .answer = answer_openapi,
};
