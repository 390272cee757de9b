#include "config/editions.h"

const edition edition_table[EDITION_COUNT] = {
    {.number = 1, .prefix = "v1", .id_suffix = "", .parameters_command = "terrane parameters"},
    {.number = 2,
     .prefix = "v2",
     .id_suffix = "-v2",
     .parameters_command = "terrane parameters --edition 2",
     .is_strict = true,
     .takes_maps = true,
     .has_start = true,
     .has_provinces = true},
};

const edition *edition_for_prefix(const char *segment) {
    for (int i = 0; i < EDITION_COUNT; i++)
        if (text_is(segment, edition_table[i].prefix)) return &edition_table[i];
    return NULL;
}

const edition *edition_parse(const char *what, const char *text, problem *why) {
    int64_t number = 0;
    return parse_integer(what, text, 1, EDITION_COUNT, &number, why) ? &edition_table[number - 1]
                                                                     : NULL;
}

const trn_param *recipe_param(const edition *which, int index) {
    const trn_edition_info info = trn_describe_edition(which->number);
    return index < info.param_count ? &info.params[index] : NULL;
}

const trn_param *light_param(const edition *which, int index) {
    (void)which;
    return trn_light_param_at(index);
}

const trn_param *param_find(param_source *param_at, const edition *which, const char *name) {
    const trn_param *param = NULL;
    for (int i = 0; (param = param_at(which, i)); i++)
        if (text_is(param->name, name)) break;
    return param;
}

void param_offer_all(param_source *param_at, const edition *which, name_hint *hint) {
    const trn_param *param = NULL;
    for (int i = 0; (param = param_at(which, i)); i++) hint_offer(hint, param->name);
}
