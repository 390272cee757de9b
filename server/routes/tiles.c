// Tiles, and the TileJSON that leads map clients to them.
#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "routes/routes.h"
#include "routes/service.h"

static bool produce_tile(renderer *painter, const task *self, buffer *out, problem *why) {
    return render_tile(painter, &self->tile, out, why);
}

static bool answer_tile(const call *self, problem *why) {
    task *work = self->task;
    if (!tile_request_parse(&self->service->worlds, self->edition, self->segments + 1, self->url,
                            &work->tile, why))
        return false;
    work->kind = TASK_TILE;
    work->produce = produce_tile;
    self->reply->content_type = work->tile.output->format->content_type;
    call_defer(self);
    return true;
}

const route tile_route = {
    .name = "tile",
    .pattern = "/{world}/{seed}/{layer}/{z}/{x}/{y}.{ext}",
    .is_in = in_every_edition,
    .summary = "One tile of a layer",
    .answer = answer_tile,
};

static bool append_tile_url(const call *self, const tile_request *tile, buffer *out, problem *why) {
    if (!call_append_base_url(self, out, why)) return false;
    buffer_printf(out, "/%s/%s/", self->edition->prefix, tile->world.named->name);
    url_append_encoded(out, self->segments[2]);
    buffer_printf(out, "/%s/{z}/{x}/{y}.%s?", tile->layer->name, tile->output->format->extension);
    for (int i = 0; i < self->url->pair_count; i++) {
        const url_pair *pair = &self->url->pairs[i];
        if (!tile_request_reads(tile, pair->key)) continue;
        buffer_printf(out, "%s=", pair->key);
        url_append_encoded(out, pair->value);
        buffer_append_text(out, "&");
    }
    char rev[REV_BYTES];
    world_choice_rev(&tile->world, rev);
    return buffer_printf(out, "rev=%s", rev) || fail_memory(why);
}

static json_t *describe_tiles(const tile_request *tile, const char *seed, const char *tile_url) {
    return json_pack("{ss ss++++ ss s[s] ss si si si ss ss*}", "tilejson", "3.0.0", "name",
                     tile->world.named->name, "/", seed, "/", tile->layer->name, "description",
                     tile->layer->summary, "tiles", tile_url, "scheme", "xyz", "minzoom", 0,
                     "maxzoom", TRN_MAX_TILE_ZOOM, "tileSize", tile->options.size, "format",
                     tile->output->format->extension, "encoding", tile->layer->encoding);
}

static bool answer_tilejson(const call *self, problem *why) {
    const char *file = self->segments[3];
    char layer_name[128];
    (void)snprintf(layer_name, sizeof layer_name, "%.*s", (int)(strlen(file) - strlen(".json")),
                   file);
    const world_name name = call_world_name(self);
    tile_request tile;
    buffer tile_url = {0};
    const bool answered = tile_request_begin(&self->service->worlds, &name, layer_name,
                                             url_value(self->url, "format"), &tile, why) &&
                          tile_request_set_query(&tile, self->url, why) &&
                          append_tile_url(self, &tile, &tile_url, why) &&
                          json_write(describe_tiles(&tile, name.seed, (const char *)tile_url.bytes),
                                     JSON_TIDY_DIGITS, &self->reply->owned, why);
    buffer_free(&tile_url);
    // It stays FRESH_NEVER: it repeats request headers, which no shared cache should pass on.
    return answered;
}

const route tilejson_route = {
    .name = "tilejson",
    .pattern = "/{world}/{seed}/{layer}.json",
    .is_in = in_every_edition,
    .summary = "TileJSON 3.0 for a layer. Options and overrides are carried into its tile URL",
    .content_type = CONTENT_TYPE_JSON,
    .schema = "{'type':'object','required':['tilejson','tiles','minzoom','maxzoom'],'properties':{"
              "'tilejson':{'type':'string'},'tiles':{'type':'array','items':{'type':'string'}},"
              "'minzoom':{'type':'integer'},'maxzoom':{'type':'integer'},"
              "'tileSize':{'type':'integer'},'format':{'type':'string'},"
              "'encoding':{'type':'string','enum':['terrarium','mapbox']}}}",
    .keys = (const route_key[]){{"format", "The tiles' extension; the layer's first by default",
                                 "{'type':'string'}", false},
                                {0}},
    .answer = answer_tilejson,
};
