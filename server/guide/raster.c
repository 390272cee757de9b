#include "guide/raster.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { LEAST_OPAQUE_ALPHA = 128 };

// Elevation files mark voids with the ends of their type's range, often without saying so.
static const float VOID_AT_OR_BELOW = -INT16_MAX, VOID_AT_OR_ABOVE = 1e30f;

bool raster_check_size(uint64_t width, uint64_t height, problem *why) {
    if (width < TRN_MIN_GUIDE_SIDE || height < TRN_MIN_GUIDE_SIDE)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is %" PRIu64 " x %" PRIu64 " pixels, and a map needs at least %d each way",
                    width, height, TRN_MIN_GUIDE_SIDE);
    if (width > TRN_MAX_GUIDE_SIDE || height > TRN_MAX_GUIDE_SIDE ||
        width * height > TRN_MAX_GUIDE_SAMPLES)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is %" PRIu64 " x %" PRIu64 " pixels, and a map may have at most %d each way "
                    "and %d in all; scale it down",
                    width, height, TRN_MAX_GUIDE_SIDE, TRN_MAX_GUIDE_SAMPLES);
    return true;
}

static void orient(raster *self, int width, int height, int orientation) {
    static const struct {
        bool transposed, from_east, from_south;
    } TURNS[ORIENTATION_LAST] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
                                 {1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {1, 0, 1}};
    const int turn = orientation >= 1 && orientation <= ORIENTATION_LAST ? orientation - 1 : 0;
    const bool transposed = TURNS[turn].transposed;
    self->width = transposed ? height : width;
    self->height = transposed ? width : height;
    const ptrdiff_t in_row = TURNS[turn].from_east ? -1 : 1;
    const ptrdiff_t in_column = TURNS[turn].from_south ? -self->width : self->width;
    self->across = transposed ? in_column : in_row;
    self->down = transposed ? in_row : in_column;
    self->first = (in_row < 0 ? self->width - 1 : 0) +
                  (in_column < 0 ? (ptrdiff_t)(self->height - 1) * self->width : 0);
}

bool raster_create(raster *self, uint64_t width, uint64_t height, int orientation, bool has_colours,
                   guide_log *log, problem *why) {
    if (!raster_check_size(width, height, why)) return false;
    *self = (raster){.white = WHITE, .step = BYTE_LEVEL};
    orient(self, (int)width, (int)height, orientation);
    self->values = malloc(raster_size(self) * sizeof *self->values);
    if (has_colours) self->colours = malloc(raster_size(self) * sizeof *self->colours);
    if (!self->values || (has_colours && !self->colours)) return fail_memory(why);
    log_set_size(log, raster_size(self));
    return true;
}

void raster_free(raster *self) {
    free(self->values);
    free(self->colours);
    *self = (raster){0};
}

void raster_put(raster *self, int x, int y, int stride, int count, const uint16_t *pixels,
                int channels) {
    const ptrdiff_t first = raster_index(self, x, y), step = stride * self->across;
    float *values = self->values;
    rgba *colours = self->colours;
    if (channels == 1) {
        for (int i = 0; i < count; i++) values[first + i * step] = pixels[i];
        return;
    }
    const int next = channels >= 3;
    for (int i = 0; i < count; i++, pixels += channels) {
        const uint32_t red = pixels[0], green = pixels[next], blue = pixels[2 * next];
        const uint32_t alpha = channels % 2 ? WHITE : pixels[channels - 1];
        values[first + i * step] = (float)luma_of(red, green, blue);
        colours[first + i * step] = (rgba){{red >> 8, green >> 8, blue >> 8}, alpha >> 8};
    }
}

bool raster_survey(raster *self, problem *why) {
    float lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0, size = raster_size(self); i < size; i++) {
        const float value = self->values[i];
        if (value > VOID_AT_OR_BELOW && value < VOID_AT_OR_ABOVE &&
            (!self->colours || self->colours[i].alpha >= LEAST_OPAQUE_ALPHA)) {
            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        } else {
            self->values[i] = NAN; // and always the same NaN
        }
    }
    self->lowest = lowest;
    self->highest = highest;
    return lowest <= highest ||
           FAIL(why, PROBLEM_BAD_VALUE, "has no land: every pixel is transparent or has no data");
}
