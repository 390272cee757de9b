// /openapi.json, built from the tables of routes, layers, options and parameters.
//
// Each layer and extension is a path of its own, so that it lists just the keys that it reads.
// The tables write their schemas with ' for ", which keeps them readable in C.
#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"
#include "base/text.h"
#include "routes/documents.h"
#include "routes/routes.h"

enum { MAX_NAME_BYTES = 128 };

static json_t *load_schema(const char *text) {
    char *quoted = strdup(text);
    for (char *mark = quoted; mark && (mark = strchr(mark, '\''));) *mark = '"';
    json_t *schema = quoted ? json_loads(quoted, 0, NULL) : NULL;
    free(quoted);
    return schema;
}

static json_t *parameter(const char *name, const char *place, const char *summary, bool required,
                         json_t *schema) {
    return json_pack("{ss ss ss sb so}", "name", name, "in", place, "description", summary,
                     "required", required, "schema", schema);
}

static json_t *with_reference(json_t *list, const char *name) {
    return json_with_item(list, json_pack("{ss+}", "$ref", "#/components/parameters/", name));
}

// The name of an edition's own copy of an operation or a parameter.
typedef struct edition_id {
    char text[MAX_NAME_BYTES];
} edition_id;

static edition_id id_in(const edition *which, const char *name) {
    edition_id id;
    (void)snprintf(id.text, sizeof id.text, "%.100s%s", name, which->id_suffix);
    return id;
}

// ---- Components ----

static json_t *with_path_parameter(json_t *all, const char *name, const char *summary,
                                   json_t *schema) {
    return json_with_member(all, name, parameter(name, "path", summary, true, schema));
}

static json_t *with_path_parameters(json_t *all) {
    json_t *layer_names = json_array();
    for (int i = 0; i < layer_count; i++)
        layer_names = json_with_item(layer_names, json_string(layer_table[i].name));
    const char *index = "{'type':'integer','format':'int64'}";

    all = with_path_parameter(all, "layer", "The name of a layer",
                              json_pack("{ss so}", "type", "string", "enum", layer_names));
    all = with_path_parameter(all, "seed", "A 64-bit number, or any UTF-8 text up to 256 bytes",
                              load_schema("{'type':'string','minLength':1,'maxLength':256}"));
    all = with_path_parameter(all, "z", "The zoom: a tile covers 2^(25 - z) m",
                              load_schema("{'type':'integer','minimum':0,'maximum':20}"));
    all = with_path_parameter(all, "x", "Tiles east, from -2^(23 + z) to 2^(23 + z) - 1",
                              load_schema(index));
    return with_path_parameter(all, "y", "Tiles south, from -2^(23 + z) to 2^(23 + z) - 1",
                               load_schema(index));
}

// One object whose members are spread over the query, rather than a hundred keys on every path.
static json_t *with_overrides(json_t *all, const char *name, const char *summary,
                              param_source *param_at, const edition *which) {
    json_t *members = json_object();
    const trn_param *param = NULL;
    for (int i = 0; (param = param_at(which, i)); i++)
        members = json_with_member(members, param->name,
                                   json_pack("{ss ss sf sf ss}", "type", "number", "description",
                                             param->summary, "minimum", param->min, "maximum",
                                             param->max, "x-unit", param->unit));
    json_t *schema = json_pack("{ss sb so}", "type", "object", "additionalProperties", false,
                               "properties", members);
    return json_with_member(all, name,
                            json_pack("{ss ss ss ss sb so s{}}", "name", name, "in", "query",
                                      "description", summary, "style", "form", "explode", true,
                                      "schema", schema, "example"));
}

static json_t *with_edition(json_t *all, const world_registry *worlds, const edition *which) {
    json_t *names = json_array();
    FOR_EACH_WORLD (world, worlds, which) names = json_with_item(names, json_string(world->name));
    all = json_with_member(all, id_in(which, "world").text,
                           parameter("world", "path", "The name of a recipe", true,
                                     json_pack("{ss so}", "type", "string", "enum", names)));
    return with_overrides(all, id_in(which, "recipe").text, "Overrides of the world's parameters",
                          recipe_param, which);
}

static json_t *describe_components(const world_registry *worlds) {
    json_t *all = with_path_parameters(json_object());
    for (int i = 0; i < EDITION_COUNT; i++) all = with_edition(all, worlds, &edition_table[i]);
    for (const tile_option *row = tile_option_table; row < tile_option_table + tile_option_count;
         row++)
        all = json_with_member(
            all, row->name,
            parameter(row->name, "query", row->summary, false, load_schema(row->schema)));
    all = json_with_member(all, "rev",
                           parameter("rev", "query",
                                     "The world's current rev makes the reply immutable for a year",
                                     false, load_schema("{'type':'string'}")));
    all = json_with_member(
        all, SKETCH_KEY,
        parameter(
            SKETCH_KEY, "query",
            "Strokes that reshape the world, joined by ~. Each is land, sea, range, plateau, "
            "lake or volcano, perhaps with a height, then its radius, its first point and the "
            "steps to its other points, in whole metres joined by _",
            false, json_pack("{ss si}", "type", "string", "maxLength", TRN_MAX_SKETCH_BYTES)));
    all = with_overrides(all, "light", "The sun and the clouds", light_param, edition_latest());
    json_t *responses = load_schema(
        "{'error':{'description':'400 for a bad value, 404 for an unknown name, 503 with "
        "Retry-After when overloaded','content':{'application/json':{'schema':{'type':'object',"
        "'required':['error'],'properties':{'error':{'type':'string'}}}}}}}");
    return json_pack("{so so}", "parameters", all, "responses", responses);
}

// ---- Paths ----

static json_t *list_path_parameters(const char *pattern, const edition *which) {
    json_t *list = json_array();
    for (const char *open = pattern; (open = strchr(open, '{')); open++) {
        char name[MAX_NAME_BYTES];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(open + 1, "}"), open + 1);
        list = with_reference(list, text_is(name, "world") ? id_in(which, name).text : name);
    }
    return list;
}

static json_t *with_tile_options(json_t *list, unsigned groups) {
    for (int i = 0; i < tile_option_count; i++)
        if ((groups & tile_option_table[i].group) == tile_option_table[i].group)
            list = with_reference(list, tile_option_table[i].name);
    return groups & TAKES_LIGHT ? with_reference(list, "light") : list;
}

static json_t *with_world_changes(json_t *list, const edition *which) {
    list = with_reference(list, id_in(which, "recipe").text);
    return which->takes_maps ? with_reference(list, SKETCH_KEY) : list;
}

static json_t *with_operation(json_t *paths, const route *described, const edition *which,
                              json_t *parameters) {
    char pattern[ROUTE_MAX_PATTERN_BYTES];
    route_pattern_in(described, which, pattern);
    const edition_id id = id_in(described->is_in ? which : edition_default(), described->name);
    json_t *responses =
        json_pack("{s{ss s{s{so}}} s{ss}}", "200", "description", described->summary, "content",
                  described->content_type, "schema", load_schema(described->schema), "default",
                  "$ref", "#/components/responses/error");
    return json_with_member(paths, pattern,
                            json_pack("{s{ss ss so so}}", "get", "operationId", id.text, "summary",
                                      described->summary, "parameters", parameters, "responses",
                                      responses));
}

static json_t *with_tile_path(json_t *paths, const edition *which, const layer *shown,
                              const layer_output *output) {
    char name[MAX_NAME_BYTES];
    char pattern[MAX_NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s-%s", shown->name, output->format->extension);
    (void)snprintf(pattern, sizeof pattern, "/{world}/{seed}/%s/{z}/{x}/{y}.%s", shown->name,
                   output->format->extension);
    const route described = {.name = name,
                             .pattern = pattern,
                             .is_in = tile_route.is_in,
                             .summary = shown->summary,
                             .content_type = output->format->content_type,
                             .schema = "{'type':'string','format':'binary'}"};
    json_t *list = with_tile_options(list_path_parameters(pattern, which), output->options);
    return with_operation(paths, &described, which,
                          with_reference(with_world_changes(list, which), "rev"));
}

static json_t *with_route(json_t *paths, const route *described, const edition *which) {
    json_t *list = list_path_parameters(described->pattern, which);
    for (const route_key *key = described->keys; key && key->name; key++)
        list = json_with_item(list, parameter(key->name, "query", key->summary, key->required,
                                              load_schema(key->schema)));
    if (described == &tilejson_route)
        list = with_world_changes(with_tile_options(list, ~0U), which);
    else if (strstr(described->pattern, "{world}"))
        list = with_reference(with_world_changes(list, which), "rev");
    return with_operation(paths, described, which, list);
}

static json_t *with_paths_of(json_t *paths, const edition *which) {
    for (const layer *shown = layer_table; shown < layer_table + layer_count; shown++)
        for (int i = 0; i < layer_output_count(shown); i++)
            paths = with_tile_path(paths, which, shown, &shown->outputs[i]);
    for (route_id id = 0; id < ROUTE_NONE; id++) {
        const route *described = route_table[id];
        const bool is_listed =
            described->is_in ? described->is_in(which) : which == edition_latest();
        if (id != ROUTE_TILE && is_listed) paths = with_route(paths, described, which);
    }
    return paths;
}

json_t *describe_api(const world_registry *worlds, const char *public_url) {
    json_t *paths = json_object();
    for (int i = EDITION_COUNT - 1; i >= 0; i--) paths = with_paths_of(paths, &edition_table[i]);
    // "." is the folder of this document, which is right under any proxy and prefix.
    return json_pack("{ss s{ss ss ss} s[{ss}] so so}", "openapi", "3.0.3", "info", "title",
                     "Terrane", "description", "Endless procedural terrain as map tiles", "version",
                     trn_version(), "servers", "url", *public_url ? public_url : ".", "paths",
                     paths, "components", describe_components(worlds));
}
