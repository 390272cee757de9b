#include "tile/samplers.h"

#include <string.h>

#include "tile/renderer.h"

enum {
    MAX_CODE24 = (1 << 24) - 1,
    TERRARIUM_OFFSET_M = 32768,
    TERRARIUM_WHOLE_METRE_ZOOM = 9, // each zoom beyond it halves the step
    TERRARIUM_FRACTION_BITS = 8,
    TERRAIN_RGB_OFFSET_M = 10000,
    TERRAIN_RGB_STEPS_PER_M = 10,
};

static size_t sample_count(const trn_window *window) {
    return (size_t)window->width * (size_t)window->height;
}

bool sample_picture(renderer *self, const tile_request *request, const trn_window *window,
                    void *pixels, problem *why) {
    return core_ok(trn_terrain_paint(self->generator, renderer_terrain(self, &request->world),
                                     window, request->layer->picture, &request->options.light,
                                     pixels),
                   why);
}

bool sample_plane(renderer *self, const tile_request *request, const trn_window *window,
                  void *pixels, problem *why) {
    size_t plane = request->layer->plane;
    if (plane == offsetof(trn_planes, height_m) && !request->options.pillars)
        plane = offsetof(trn_planes, ground_m);
    trn_planes planes = {0};
    float *values = pixels;
    memcpy((char *)&planes + plane, &values, sizeof values);
    return core_ok(
        trn_terrain_fill(self->generator, renderer_terrain(self, &request->world), window, &planes),
        why);
}

bool sample_biome(renderer *self, const tile_request *request, const trn_window *window,
                  void *pixels, problem *why) {
    const trn_planes planes = {.biome = pixels};
    return core_ok(
        trn_terrain_fill(self->generator, renderer_terrain(self, &request->world), window, &planes),
        why);
}

static int32_t round_within(double value, double most) {
    value = value > 0 ? value : 0;
    value = value < most ? value : most;
    return (int32_t)(value + 0.5); // NOLINT(bugprone-incorrect-roundings): it is never negative
}

static void store_code24(int32_t code, uint8_t *rgb) {
    rgb[0] = (uint8_t)(code >> 16);
    rgb[1] = (uint8_t)(code >> 8);
    rgb[2] = (uint8_t)code;
}

void pack_height16(const float *height_m, size_t count, double min_m, double max_m, uint16_t *out) {
    const double steps_per_m = UINT16_MAX / (max_m - min_m);
    for (size_t i = 0; i < count; i++)
        out[i] = (uint16_t)round_within((height_m[i] - min_m) * steps_per_m, UINT16_MAX);
}

void pack_terrarium(const float *height_m, size_t count, int zoom, uint8_t *rgb) {
    int bits = zoom - TERRARIUM_WHOLE_METRE_ZOOM;
    if (bits < 0) bits = 0;
    if (bits > TERRARIUM_FRACTION_BITS) bits = TERRARIUM_FRACTION_BITS;
    const int unused_bits = TERRARIUM_FRACTION_BITS - bits;
    for (size_t i = 0; i < count; i++) {
        const double steps = ((double)height_m[i] + TERRARIUM_OFFSET_M) * (1 << bits);
        store_code24(round_within(steps, MAX_CODE24 >> unused_bits) << unused_bits, rgb + 3 * i);
    }
}

void pack_terrain_rgb(const float *height_m, size_t count, uint8_t *rgb) {
    for (size_t i = 0; i < count; i++) {
        const double steps = ((double)height_m[i] + TERRAIN_RGB_OFFSET_M) * TERRAIN_RGB_STEPS_PER_M;
        store_code24(round_within(steps, MAX_CODE24), rgb + 3 * i);
    }
}

static const float *fill_heights(renderer *self, const tile_request *request,
                                 const trn_window *window, problem *why) {
    buffer_clear(&self->heights);
    float *height_m = (float *)buffer_reserve(&self->heights, sample_count(window) * sizeof(float));
    const bool filled =
        height_m ? sample_plane(self, request, window, height_m, why) : fail_memory(why);
    return filled ? height_m : NULL;
}

bool sample_height16(renderer *self, const tile_request *request, const trn_window *window,
                     void *pixels, problem *why) {
    const float *height_m = fill_heights(self, request, window, why);
    if (!height_m) return false;
    pack_height16(height_m, sample_count(window), request->options.min_m, request->options.max_m,
                  pixels);
    return true;
}

bool sample_terrarium(renderer *self, const tile_request *request, const trn_window *window,
                      void *pixels, problem *why) {
    const float *height_m = fill_heights(self, request, window, why);
    if (!height_m) return false;
    // The zoom of the cells, so that a 512 tile holds exactly the pixels of its children.
    pack_terrarium(height_m, sample_count(window), window->zoom, pixels);
    return true;
}

bool sample_terrain_rgb(renderer *self, const tile_request *request, const trn_window *window,
                        void *pixels, problem *why) {
    const float *height_m = fill_heights(self, request, window, why);
    if (!height_m) return false;
    pack_terrain_rgb(height_m, sample_count(window), pixels);
    return true;
}
