// Turns an image into the filtered rows that a PNG compresses.
#ifndef SERVER_ENCODE_PNG_FILTER_H
#define SERVER_ENCODE_PNG_FILTER_H

#include <stdint.h>

#include "encode/image.h"
#include "terrane.h"

static inline size_t png_filtered_bytes(const image *source) {
    return (image_row_bytes(source) + 1) * (size_t)source->height;
}

// Every instruction set gives the same bytes. `simd` must be one that the CPU has.
void png_filter_rows(trn_simd simd, const image *source, uint8_t *filtered);

#endif
