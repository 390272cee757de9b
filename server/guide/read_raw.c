// Raw heights: little-endian 16-bit greys or 32-bit floats, north row first, with no header.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "guide/readers.h"

// Greys in the wrong byte order are noise: neighbours differ by this much, and by this many times
// more than in the right order.
enum { NOISY_DIFFERENCE = WHITE / 16, NOISE_RATIO = 8 };

static bool find_size(const map_source *source, int sample_bytes, uint64_t *width, uint64_t *height,
                      problem *why) {
    const guide_options *options = source->options;
    const uint64_t count = source->bytes / sample_bytes;
    const bool has_width = is_given(options->width), has_height = is_given(options->height);
    *width = has_width    ? (uint64_t)options->width
             : has_height ? count / (uint64_t)options->height
                          : (uint64_t)sqrt((double)count);
    *height = has_height ? (uint64_t)options->height : has_width ? count / *width : *width;
    if (*width * *height * sample_bytes != source->bytes)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "has %" PRIu64 " bytes, which is not %s of %d-byte "
                    "samples; it is cut short, or needs %s",
                    source->bytes, has_width || has_height ? "that size" : "a square", sample_bytes,
                    has_width || has_height ? "another width or height" : "width or height");
    if (!has_width && !has_height)
        log_note(source->log, "taken as square; width or height changes that");
    return true;
}

static void unpack_row(const uint8_t *bytes, int sample_bytes, int count, float *values) {
    for (int x = 0; x < count; x++, bytes += sample_bytes) {
        uint32_t word = bytes[0] | (uint32_t)bytes[1] << 8;
        if (sample_bytes == sizeof(uint16_t)) {
            values[x] = (float)word;
        } else {
            word |= (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
            memcpy(&values[x], &word, sizeof word);
        }
    }
}

static bool read_raw(const map_source *source, int sample_bytes, raster *out, problem *why) {
    uint64_t width = 0, height = 0;
    if (!find_size(source, sample_bytes, &width, &height, why) ||
        !raster_create(out, width, height, ORIENTATION_UPRIGHT, false, source->log, why))
        return false;
    uint8_t *row = malloc((size_t)out->width * sample_bytes);
    if (!row) return fail_memory(why);
    int y = 0;
    for (; y < out->height && fread(row, sample_bytes, width, source->file) == width; y++) {
        unpack_row(row, sample_bytes, out->width, out->values + y * width);
        log_progress(source->log, STAGE_DECODE, (double)y / out->height);
    }
    free(row);
    return y == out->height || FAIL(why, PROBLEM_BAD_VALUE, "cannot be read to its end");
}

static int swap_bytes(int grey) { return (grey & UINT8_MAX) << 8 | grey >> 8; }

static bool looks_big_endian(const raster *map) {
    int64_t as_read = 0, swapped = 0, changes = 0;
    int low_bits = 0;
    for (size_t i = 1, size = raster_size(map); i < size; i++) {
        const int grey = (int)map->values[i], last = (int)map->values[i - 1];
        as_read += abs(grey - last);
        swapped += abs(swap_bytes(grey) - swap_bytes(last));
        changes += grey != last;
        low_bits |= grey & UINT8_MAX;
    }
    // 8-bit greys that were shifted up are smoother when swapped too, but have no low bits.
    return low_bits && as_read > NOISY_DIFFERENCE * changes && as_read > NOISE_RATIO * swapped;
}

bool read_r16(const map_source *source, raster *out, problem *why) {
    if (!read_raw(source, sizeof(uint16_t), out, why)) return false;
    out->step = 1;
    return !looks_big_endian(out) ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "seems to be big-endian; export it in little-endian (Windows) byte order");
}

bool read_f32(const map_source *source, raster *out, problem *why) {
    if (!read_raw(source, sizeof(float), out, why)) return false;
    out->white = 1;
    out->step = 0;
    return true;
}
