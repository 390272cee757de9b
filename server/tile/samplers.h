// The ways in which layers turn the core's planes into pixels: the `sample` of a layer_output.
#ifndef SERVER_TILE_SAMPLERS_H
#define SERVER_TILE_SAMPLERS_H

#include "tile/layers.h"

typedef bool sampler(renderer *self, const tile_request *request, const trn_window *window,
                     void *pixels, problem *why);

sampler sample_picture, sample_plane, sample_biome;
sampler sample_height16, sample_terrarium, sample_terrain_rgb;

// The encodings themselves. Each rounds to the nearest step and clamps to its range.
void pack_height16(const float *height_m, size_t count, double min_m, double max_m, uint16_t *out);
void pack_terrarium(const float *height_m, size_t count, int zoom, uint8_t *rgb);
void pack_terrain_rgb(const float *height_m, size_t count, uint8_t *rgb);

#endif
