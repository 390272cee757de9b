// An edition's list of worlds, built from the tables of the core and of the layers.
#include <math.h>

#include "base/json.h"
#include "routes/documents.h"
#include "tile/layers.h"

static json_t *describe_color(const uint8_t *color) {
    return json_sprintf("#%02x%02x%02x", color[0], color[1], color[2]);
}

static json_t *describe_world(const named_world *world) {
    json_t *values = json_object();
    const trn_param *param = NULL;
    for (int i = 0; (param = recipe_param(world->edition, i)); i++)
        values = json_with_member(values, param->name, json_real(world->terrain.recipe.values[i]));
    char rev[REV_BYTES];
    rev_format(world->revision, rev);
    json_t *described = json_pack("{ss ss ss so}", "name", world->name, "description",
                                  world->description, "rev", rev, "parameters", values);
    if (*world->sketch)
        described = json_with_member(described, SKETCH_KEY, json_string(world->sketch));
    if (world->guide)
        described = json_with_member(described, "guide", guide_describe(world->guide));
    return described;
}

static json_t *describe_parameters(param_source *param_at, const edition *which) {
    json_t *list = json_array();
    const trn_param *param = NULL;
    for (int i = 0; (param = param_at(which, i)); i++)
        list = json_with_item(list,
                              json_pack("{ss ss ss sf sf sf}", "name", param->name, "unit",
                                        param->unit, "summary", param->summary, "min", param->min,
                                        "max", param->max, "default", param->default_value));
    return list;
}

static json_t *describe_legend(const layer *which) {
    const trn_legend legend =
        which->is_painted ? trn_picture_legend(which->picture) : (trn_legend){0};
    if (legend.count == 0) return json_null();
    json_t *stops = json_array();
    for (const trn_color_stop *stop = legend.stops; stop < legend.stops + legend.count; stop++) {
        // Without the rounding, a float's 0.1 would print as 0.100000001490116.
        const double value = round(stop->value * 1e4) / 1e4;
        stops = json_with_item(
            stops, json_pack("{sf so}", "value", value, "color", describe_color(stop->color)));
    }
    return json_pack("{ss so}", "unit", legend.unit, "stops", stops);
}

static json_t *describe_layer(const layer *which) {
    json_t *extensions = json_array();
    for (int i = 0; i < layer_output_count(which); i++)
        extensions = json_with_item(extensions, json_string(which->outputs[i].format->extension));
    return json_pack("{ss ss so sb so}", "name", which->name, "summary", which->summary,
                     "extensions", extensions, "picture", which->is_picture, "legend",
                     describe_legend(which));
}

static json_t *describe_biome(const edition *which, int id) {
    const trn_biome *biome = trn_edition_biome(which->number, id);
    return json_pack("{si ss so}", "id", id, "name", biome->name, "color",
                     describe_color(biome->color));
}

json_t *describe_worlds(const world_registry *worlds, const edition *which) {
    const trn_edition_info info = trn_describe_edition(which->number);
    json_t *list = json_array();
    FOR_EACH_WORLD (world, worlds, which) list = json_with_item(list, describe_world(world));
    json_t *layers = json_array();
    for (int i = 0; i < layer_count; i++)
        layers = json_with_item(layers, describe_layer(&layer_table[i]));
    json_t *biomes = json_array();
    for (int id = 0; id < info.biome_count; id++)
        biomes = json_with_item(biomes, describe_biome(which, id));
    json_t *kinds = json_array();
    for (int kind = 0; kind < info.place_kind_count; kind++)
        kinds =
            json_with_item(kinds, json_string(trn_edition_place_kind_name(which->number, kind)));
    return json_pack("{ss so so so so so so}", "version", trn_version(), "worlds", list,
                     "parameters", describe_parameters(recipe_param, which), "light",
                     describe_parameters(light_param, which), "layers", layers, "biomes", biomes,
                     "place_kinds", kinds);
}
