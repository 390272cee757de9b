#include "export/presets.h"

#include "base/text.h"

enum { TERRAIN3D_REGION_SIDE = 256, TERRAIN3D_REGIONS_FROM_ORIGIN = 16 };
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

// A map imported at the origin has only the regions to its south-east, so the largest needs wider
// ones.
static json_t *terrain3d_importer(const heightmap *map) {
    const int least_side = map->side / TERRAIN3D_REGIONS_FROM_ORIGIN;
    return json_pack("{si sf si sf sf}", "Region Size",
                     least_side > TERRAIN3D_REGION_SIDE ? least_side : TERRAIN3D_REGION_SIDE,
                     "Vertex Spacing", map->cell_m, "R16 Size", map->side, "R16 Range X",
                     map->min_m, "R16 Range Y", map->max_m);
}

static const engine_limits unity_limits = {
    .engine = "Unity", .most_width_m = 100000, .most_span_m = 10000};
static const engine_limits unreal_limits = {.engine = "Unreal", .raw_needs_json = true};
static const engine_limits terrain3d_limits = {.engine = "Terrain3D",
                                               .least_cell_m = 0.25,
                                               .most_cell_m = 100,
                                               .region_side = TERRAIN3D_REGION_SIDE};

static const preset presets[] = {
    {.name = "unity",
     .extensions = {"r16"},
     .files = ".raw or .r16",
     .sides = (const int[]){33, 65, 129, 257, 513, 1025, 2049, 4097, 0},
     .default_side = 1025,
     .grid = TRN_GRID_CORNER,
     .south_first = true,
     .limits = &unity_limits,
     .importer = unity_importer},
    {.name = "unreal",
     .extensions = {"png", "r16"},
     .files = ".png or .r16",
     .sides = (const int[]){505, 1009, 2017, 4033, 8129, 0},
     .default_side = 1009,
     .grid = TRN_GRID_CORNER,
     .limits = &unreal_limits,
     .importer = unreal_importer},
    {.name = "godot",
     .extensions = {"f32", "r16"},
     .files = ".f32 or .r16",
     .sides = (const int[]){33, 65, 129, 257, 513, 1025, 2049, 4097, 8193, 0},
     .default_side = 1025,
     .grid = TRN_GRID_CORNER,
     .limits = &terrain3d_limits, // Godot itself reads no r16
     .importer = godot_importer},
    // Its regions share no edge, so a sample to a cell lets neighbouring exports abut.
    {.name = "terrain3d",
     .extensions = {"r16"},
     .files = ".r16 or .raw",
     .sides = (const int[]){256, 512, 1024, 2048, 4096, 8192, 0},
     .default_side = 1024,
     .grid = TRN_GRID_CENTER,
     .limits = &terrain3d_limits,
     .importer = terrain3d_importer},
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
