#include "encode/formats.h"

encoder encoder_make(trn_simd simd) {
    return (encoder){.simd = simd_resolved(simd), .compressor = deflate_fastest()};
}

void encoder_free(encoder *self) {
    buffer_free(&self->filtered);
    buffer_free(&self->workspace);
}

static bool encode_raw(encoder *self, const image *source, buffer *out, problem *why) {
    (void)self;
    return buffer_append(out, source->pixels, image_row_bytes(source) * (size_t)source->height) ||
           fail_memory(why);
}

const format format_png = {"png", "image/png", encode_png, true};
const format format_jpg = {"jpg", "image/jpeg", encode_jpeg, true};
const format format_r16 = {"r16", "application/octet-stream", encode_raw, false};
const format format_f32 = {"f32", "application/octet-stream", encode_raw, false};
const format format_glb = {"glb", "model/gltf-binary", NULL, false};
