#include "tile/layers.h"

#include "base/text.h"
#include "tile/mesh_layer.h"
#include "tile/samplers.h"

#define PAINTED(file, more) &(file), TAKES_GRID | (more), PIXEL_RGB8, .sample = sample_picture
#define NUMBERS(more) &format_f32, TAKES_GRID | (more), PIXEL_FLOAT32, .sample = sample_plane
#define HEIGHT16(file)                                                                             \
    &(file), TAKES_GRID | TAKES_PILLARS | TAKES_RANGE, PIXEL_GREY16, .sample = sample_height16
#define ELEVATION(sampler) &format_png, TAKES_GRID | TAKES_PILLARS, PIXEL_RGB8, .sample = (sampler)
#define PICTURE(which) .is_picture = true, .is_painted = true, .picture = (which)
#define PLANE(field) .plane = offsetof(trn_planes, field)

const layer layer_table[] = {
    {"relief",
     "Atlas-style tints and shading, with sea depth, rivers, lakes and ice",
     {{PAINTED(format_png, 0)}, {PAINTED(format_jpg, 0)}},
     PICTURE(TRN_PICTURE_RELIEF)},
    {"natural",
     "Seen from above: rock, vegetation, sand, snow and water, under sun and clouds",
     {{PAINTED(format_png, TAKES_LIGHT)}, {PAINTED(format_jpg, TAKES_LIGHT)}},
     PICTURE(TRN_PICTURE_NATURAL)},
    {"surface",
     "The ground's colours with no light, water or cloud, for texturing",
     {{PAINTED(format_png, 0)}, {PAINTED(format_jpg, 0)}},
     PICTURE(TRN_PICTURE_SURFACE)},
    {"height",
     "Ground height: metres in f32, or 0 to 65535 for min to max in png and r16",
     {{HEIGHT16(format_png)}, {HEIGHT16(format_r16)}, {NUMBERS(TAKES_PILLARS)}},
     PLANE(height_m)},
    {"terrarium",
     "Height in metres as R * 256 + G + B / 256 - 32768",
     {{ELEVATION(sample_terrarium)}},
     PLANE(height_m),
     .encoding = "terrarium"},
    {"terrain-rgb",
     "Height in metres as (R * 65536 + G * 256 + B) / 10 - 10000",
     {{ELEVATION(sample_terrain_rgb)}},
     PLANE(height_m),
     .encoding = "mapbox"},
    {"normal",
     "Surface normals, with red east, green north and blue up",
     {{PAINTED(format_png, 0)}},
     PICTURE(TRN_PICTURE_NORMAL)},
    {"biome",
     "Biomes, as a palette image whose index is the biome's id",
     {{&format_png, TAKES_GRID, PIXEL_BIOME8, .sample = sample_biome}},
     .is_picture = true},
    {"water",
     "Depth of sea, lake or river in metres; 0 where dry",
     {{PAINTED(format_png, 0)}, {NUMBERS(0)}},
     PICTURE(TRN_PICTURE_WATER),
     PLANE(water_m)},
    {"uplift",
     "Tectonic uplift, from -1 in rifts and trenches to 1 in the core of a range",
     {{PAINTED(format_png, 0)}, {NUMBERS(0)}},
     PICTURE(TRN_PICTURE_UPLIFT),
     PLANE(uplift)},
    {"moisture",
     "Moisture, from 0 in desert to 1 in rainforest",
     {{PAINTED(format_png, 0)}, {NUMBERS(0)}},
     PICTURE(TRN_PICTURE_MOISTURE),
     PLANE(moisture)},
    {"temperature",
     "The year's mean temperature in degrees Celsius",
     {{PAINTED(format_png, 0)}, {NUMBERS(0)}},
     PICTURE(TRN_PICTURE_TEMPERATURE),
     PLANE(temperature_c)},
    {"mesh", "The ground and its rock pillars as glTF, in metres from the tile's north-west corner",
     .outputs = {{&format_glb, TAKES_MESH | TAKES_PILLARS, .make = make_mesh_tile}}},
};
const int layer_count = COUNT_OF(layer_table);

const layer *layer_find(const char *name, problem *why) {
    for (int i = 0; i < layer_count; i++)
        if (text_is(layer_table[i].name, name)) return &layer_table[i];
    name_hint hint = {.unknown = name};
    for (int i = 0; i < layer_count; i++) hint_offer(&hint, layer_table[i].name);
    hint_explain(&hint, PROBLEM_NOT_FOUND, "layer", why);
    return NULL;
}

int layer_output_count(const layer *which) {
    int count = 0;
    while (count < LAYER_MAX_OUTPUTS && which->outputs[count].format) count++;
    return count;
}

const layer_output *layer_find_output(const layer *which, const char *extension, problem *why) {
    const int count = layer_output_count(which);
    for (int i = 0; i < count; i++)
        if (text_is(which->outputs[i].format->extension, extension)) return &which->outputs[i];
    name_hint hint = {.unknown = extension};
    for (int i = 0; i < count; i++) hint_offer(&hint, which->outputs[i].format->extension);
    problem_set(why, PROBLEM_NOT_FOUND, "%s has no extension '%.64s'; allowed: %s", which->name,
                extension, hint.known);
    return NULL;
}
