// How a TIFF's first image stores its pixels.
#ifndef SERVER_GUIDE_TIFF_LAYOUT_H
#define SERVER_GUIDE_TIFF_LAYOUT_H

#include <tiffio.h>

#include "base/problem.h"

enum { TIFF_MAX_BANDS = 4 };

typedef struct tiff_layout {
    uint32_t width, height;
    uint32_t block_width, block_height; // of a tile or a strip
    uint16_t bits, sample_format, photometric, orientation;
    uint16_t bands;
    int planes; // 1, or as many as there are bands if each has its own blocks
    bool has_alpha;
    bool is_picture; // of unsigned samples that fit 16 bits
    const uint16_t *palette[3];
} tiff_layout;

// Refuses what is too large, is not one map, or would not decode alike on every machine.
bool tiff_layout_read(TIFF *tiff, tiff_layout *layout, problem *why);

// Reads `count` samples of a block's row into every `stride`th double.
void tiff_unpack(const tiff_layout *layout, const uint8_t *row, size_t count, double *samples,
                 size_t stride);

#endif
