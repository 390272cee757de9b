// What each edition offers, and the recipes and light settings that are written in it.
#include <string.h>

#include "api/generator.h"
#include "base/cache.h"
#include "base/exact.h"
#include "paint/light.h"
#include "places/landforms.h"
#include "surface/biomes.h"
#include "v2/edition.h"

static param_table params_of(int number) {
    const edition *e = trn_edition_at(number);
    return e ? e->params : (param_table){NULL, 0};
}

trn_edition_info trn_describe_edition(int number) {
    const edition *e = trn_edition_at(number);
    if (!e) return (trn_edition_info){0};
    return (trn_edition_info){e->params.rows, e->params.count, e->recipe_count, e->biome_count,
                              e->place_kind_count};
}

const char *trn_edition_recipe_name(int number, int index) {
    const edition *e = trn_edition_at(number);
    return e && index >= 0 && index < e->recipe_count ? e->recipes[index].name : NULL;
}

const char *trn_edition_place_kind_name(int number, int kind) {
    return kind >= 0 && kind < trn_describe_edition(number).place_kind_count
               ? trn_any_place_kind_name(kind)
               : NULL;
}

const trn_biome *trn_edition_biome(int number, int id) {
    return id >= 0 && id < trn_describe_edition(number).biome_count ? &trn_biomes[id] : NULL;
}

trn_error trn_terrain_init(trn_terrain *terrain, int number, const char *recipe, uint64_t seed) {
    const edition *e = trn_edition_at(number);
    if (!terrain) return TRN_ERROR_ARGUMENT;
    if (!e) return TRN_ERROR_RANGE;
    for (const named_recipe *r = e->recipes; r < e->recipes + e->recipe_count; r++) {
        if (recipe && strcmp(r->name, recipe) != 0) continue;
        *terrain = (trn_terrain){.edition = number, .seed = seed};
        trn_table_defaults(e->params, terrain->recipe.values);
        trn_error error = TRN_OK;
        for (const named_value *s = r->settings; s->name && !error; s++)
            error = trn_terrain_set(terrain, s->name, s->value);
        return error;
    }
    return TRN_ERROR_NAME;
}

trn_error trn_terrain_set(trn_terrain *terrain, const char *name, double value) {
    if (!terrain) return TRN_ERROR_ARGUMENT;
    return trn_table_set(params_of(terrain->edition), terrain->recipe.values, name, value);
}

uint64_t trn_terrain_hash(const trn_terrain *terrain) {
    uint64_t hash = trn_table_hash(params_of(terrain->edition), terrain->recipe.values);
    if (terrain->edition == 1) return hash;
    uint64_t identity[2];
    trn_start_identity(identity, hash_with(hash, terrain->edition));
    trn_v2_identify_maps(terrain, identity);
    return identity[0];
}

int trn_light_param_count(void) { return trn_light_table().count; }

const trn_param *trn_light_param_at(int index) { return trn_table_row(trn_light_table(), index); }

trn_light trn_default_light(void) {
    trn_light light = {{0}};
    trn_table_defaults(trn_light_table(), light.values);
    return light;
}

trn_error trn_light_set(trn_light *light, const char *name, double value) {
    return trn_table_set(trn_light_table(), light ? light->values : NULL, name, value);
}
