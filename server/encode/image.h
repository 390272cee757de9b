// A rectangle of samples, as layers make them and encoders take them.
#ifndef SERVER_ENCODE_IMAGE_H
#define SERVER_ENCODE_IMAGE_H

#include <stddef.h>

// Raise it when an encoder's bytes change, so that `rev` and the ETags change with them.
enum { ENCODER_REVISION = 2 };

// Wide samples are in the machine's byte order, and the raw formats are written straight from them.
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "r16 and f32 are little-endian");

typedef enum pixel_format {
    PIXEL_RGB8,
    PIXEL_GREY16,
    PIXEL_BIOME8, // an index for trn_edition_biome
    PIXEL_FLOAT32,
} pixel_format;

typedef struct image {
    pixel_format format;
    int width, height;
    const void *pixels; // row after row, with no padding
    int edition;        // whose biomes are the palette of PIXEL_BIOME8
} image;

static inline size_t pixel_bytes(pixel_format format) {
    static const size_t bytes[] = {
        [PIXEL_RGB8] = 3, [PIXEL_GREY16] = 2, [PIXEL_BIOME8] = 1, [PIXEL_FLOAT32] = 4};
    return bytes[format];
}

static inline size_t image_row_bytes(const image *source) {
    return (size_t)source->width * pixel_bytes(source->format);
}

#endif
