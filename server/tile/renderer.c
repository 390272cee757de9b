#include "tile/renderer.h"

bool renderer_open(renderer *self, trn_cache *cache, trn_simd simd, problem *why) {
    *self = (renderer){.encoder = encoder_make(simd)};
    trn_generator_def def = trn_default_generator_def();
    def.cache = cache;
    def.simd = simd;
    trn_generator *generator = NULL;
    if (!core_ok(trn_generator_create(&def, &generator), why)) return false;
    self->generator = generator;
    return true;
}

void renderer_close(renderer *self) {
    trn_generator_destroy(self->generator);
    self->generator = NULL;
    encoder_free(&self->encoder);
    buffer_free(&self->heights);
    buffer_free(&self->pixels);
}

const trn_terrain *renderer_terrain(renderer *self, const world_choice *world) {
    self->terrain = world_choice_terrain(world, &self->sketch);
    return &self->terrain;
}

bool render_window(renderer *self, const tile_request *request, const trn_window *window,
                   void *pixels, problem *why) {
    return request->output->sample(self, request, window, pixels, why);
}

bool render_tile(renderer *self, const tile_request *request, buffer *out, problem *why) {
    const layer_output *output = request->output;
    if (output->make) return output->make(self, request, out, why);

    trn_window window;
    if (!core_ok(trn_tile_window(request->z, request->x, request->y, request->options.size,
                                 request->options.grid, &window),
                 why))
        return false;
    image tile = {output->pixels, window.width, window.height, NULL,
                  request->world.terrain.edition};
    buffer_clear(&self->pixels);
    void *pixels = buffer_reserve(&self->pixels, image_row_bytes(&tile) * (size_t)tile.height);
    if (!pixels) return fail_memory(why);
    tile.pixels = pixels;
    return render_window(self, request, &window, pixels, why) &&
           output->format->encode(&self->encoder, &tile, out, why);
}
