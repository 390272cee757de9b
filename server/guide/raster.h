// A map's pixels as its file holds them, before anything is guessed about their meaning.
#ifndef SERVER_GUIDE_RASTER_H
#define SERVER_GUIDE_RASTER_H

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"
#include "guide/log.h"

// Greys of any depth are widened to 16 bits, where one level of an 8-bit picture is BYTE_LEVEL.
enum { WHITE = UINT16_MAX, BYTE_LEVEL = WHITE / UINT8_MAX };

// The Orientation tag of TIFF and EXIF runs from 1 to 8.
enum { ORIENTATION_UPRIGHT = 1, ORIENTATION_SOUTH_FIRST = 4, ORIENTATION_LAST = 8 };

typedef struct rgba {
    uint8_t rgb[3], alpha;
} rgba;

// Rec. 601's weights, as in JPEG. They sum to 2^16, so a grey keeps its value.
static inline uint32_t luma_of(uint32_t red, uint32_t green, uint32_t blue) {
    enum { RED = 19595, GREEN = 38470, BLUE = 7471 };
    return (RED * red + GREEN * green + BLUE * blue + (1U << 15)) >> 16;
}

typedef struct raster {
    int width, height; // once upright
    float *values;     // greys or numbers, north row first; NaN where there is none
    rgba *colours;     // NULL if the file has neither colour nor transparency
    double white;      // the value of white, should these be greys; 0 if the type has none
    double step;       // between the values that the file can hold; 0 for floats
    bool is_lossy;

    // From a GeoTIFF; else 0.
    double pixel_m; // north to south
    double stretch; // that, over a pixel's size from west to east

    float lowest, highest; // set by raster_survey

    // The file's pixel (x, y) is at first + x * across + y * down.
    ptrdiff_t first, across, down;
} raster;

// Refuses a size beyond the library's limits, before anything is allocated.
bool raster_check_size(uint64_t width, uint64_t height, problem *why);

// Takes the size as stored. The pixels start as 8-bit greys, and are left for the reader to fill.
bool raster_create(raster *self, uint64_t width, uint64_t height, int orientation, bool has_colours,
                   guide_log *log, problem *why);
void raster_free(raster *self);

static inline size_t raster_size(const raster *self) {
    return (size_t)self->width * (size_t)self->height;
}

static inline int raster_longest_side(const raster *self) {
    return self->width > self->height ? self->width : self->height;
}

static inline ptrdiff_t raster_index(const raster *self, ptrdiff_t x, ptrdiff_t y) {
    return self->first + x * self->across + y * self->down;
}

// Stores `count` pixels from the file's (x, y), `stride` columns apart. By `channels` they are
// grey, grey and alpha, RGB or RGBA.
void raster_put(raster *self, int x, int y, int stride, int count, const uint16_t *pixels,
                int channels);

// Makes NaN of the values that stand for no height, and finds the range of the rest.
bool raster_survey(raster *self, problem *why);

#endif
