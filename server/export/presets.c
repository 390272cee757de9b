#include "export/presets.h"

#include "base/text.h"

static const double cm_per_m = 100;
static const double unreal_span_units = 512; // of a landscape's 16 bits, at a scale of 1

static json_t *unity_importer(const heightmap *map) {
    const double width_m = (map->side - 1) * map->cell_m;
    return json_pack("{ss si ss sb sf sf sf sf}", "Depth", "Bit 16", "Resolution", map->side,
                     "Byte Order", "Windows", "Flip Vertically", false, "Terrain Size X", width_m,
                     "Terrain Size Y", map->max_m - map->min_m, "Terrain Size Z", width_m,
                     "Position Y", map->min_m);
}

static json_t *unreal_importer(const heightmap *map) {
    const double span_m = map->max_m - map->min_m;
    return json_pack("{si sb sf sf sf sf}", "Overall Resolution", map->side, "Flip Y Axis", false,
                     "Scale X", map->cell_m * cm_per_m, "Scale Y", map->cell_m * cm_per_m,
                     "Scale Z", span_m * cm_per_m / unreal_span_units, "Location Z",
                     (map->min_m + span_m / 2) * cm_per_m);
}

static json_t *godot_importer(const heightmap *map) {
    if (map->has_range)
        return json_pack("{si sf sf sf}", "R16 Size", map->side, "R16 Range X", map->min_m,
                         "R16 Range Y", map->max_m, "Vertex Spacing", map->cell_m);
    return json_pack("{ss si si sf}", "Format", "Image.FORMAT_RF", "Width", map->side, "Height",
                     map->side, "Vertex Spacing", map->cell_m);
}

static const preset presets[] = {
    {"unity",
     {"r16"},
     ".raw or .r16",
     (const int[]){33, 65, 129, 257, 513, 1025, 2049, 4097, 0},
     1025,
     true,
     unity_importer},
    {"unreal",
     {"png", "r16"},
     ".png or .r16",
     (const int[]){505, 1009, 2017, 4033, 8129, 0},
     1009,
     false,
     unreal_importer},
    {"godot",
     {"f32", "r16"},
     ".f32 or .r16",
     (const int[]){33, 65, 129, 257, 513, 1025, 2049, 4097, 8193, 0},
     1025,
     false,
     godot_importer},
};

const preset *preset_find(const char *name, problem *why) {
    name_hint hint = {.unknown = name};
    for (int i = 0; i < COUNT_OF(presets); i++) {
        if (text_is(presets[i].name, name)) return &presets[i];
        hint_offer(&hint, presets[i].name);
    }
    hint_explain(&hint, PROBLEM_BAD_VALUE, "preset", why);
    return NULL;
}

int preset_side(const preset *engine, int wanted) {
    const int *side = engine->sides;
    while (*side < wanted && side[1] != 0) side++;
    return *side;
}
