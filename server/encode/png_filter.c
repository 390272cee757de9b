// The Paeth filter, written once in plain C and compiled for each instruction set.
//
// Unlike a decoder, an encoder predicts from bytes that it already has, so a row has no serial
// dependency. The predictor below also stays within eight bits, so a vector holds a byte a lane.
#include "encode/png_filter.h"

#define KERNEL static inline __attribute__((always_inline))

enum { FILTER_SUB = 1, FILTER_PAETH = 4, BLOCK_BYTES = 64 };

KERNEL uint8_t lesser(uint8_t a, uint8_t b) { return a < b ? a : b; }
KERNEL uint8_t greater(uint8_t a, uint8_t b) { return a > b ? a : b; }
KERNEL uint8_t excess(uint8_t a, uint8_t b) { return (uint8_t)(greater(a, b) - b); }

// The estimate left + up - corner lies `below` over the lower neighbour and `above` under the
// higher one. A neighbour wins if it is at most half as far as the other; else the corner does.
KERNEL uint8_t paeth(uint8_t left, uint8_t up, uint8_t corner) {
    const uint8_t low = lesser(left, up);
    const uint8_t high = greater(left, up);
    const uint8_t below = excess(high, corner);
    const uint8_t above = excess(corner, low);
    const uint8_t not_low = above <= excess(below, above) ? high : corner;
    return below <= excess(above, below) ? low : not_low;
}

KERNEL void paeth_run(const uint8_t *restrict row, const uint8_t *restrict up, size_t step,
                      size_t count, uint8_t *restrict out) {
    const uint8_t *left = row - step;
    const uint8_t *corner = up - step;
    for (size_t i = 0; i < count; i++)
        out[i] = (uint8_t)(row[i] - paeth(left[i], up[i], corner[i]));
}

KERNEL void paeth_row(const uint8_t *row, size_t bytes, size_t step, uint8_t *out) {
    const uint8_t *up = row - bytes;
    for (size_t i = 0; i < step; i++) out[i] = (uint8_t)(row[i] - up[i]);
    if (bytes < step + BLOCK_BYTES) {
        paeth_run(row + step, up + step, step, bytes - step, out + step);
        return;
    }
    // The last block overlaps the one before it, which spares a scalar tail.
    const size_t last = bytes - BLOCK_BYTES;
    const size_t whole = (bytes - step) / BLOCK_BYTES * BLOCK_BYTES;
    paeth_run(row + step, up + step, step, whole, out + step);
    paeth_run(row + last, up + last, step, BLOCK_BYTES, out + last);
}

KERNEL void swap_pairs(uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i += 2) {
        const uint8_t first = bytes[i];
        bytes[i] = bytes[i + 1];
        bytes[i + 1] = first;
    }
}

KERNEL void filter_rows(const image *source, uint8_t *out) {
    const size_t step = pixel_bytes(source->format);
    const size_t bytes = image_row_bytes(source);
    const uint8_t *row = source->pixels;
    for (int y = 0; y < source->height; y++, row += bytes, out += bytes) {
        *out++ = y == 0 ? FILTER_SUB : FILTER_PAETH;
        if (y > 0)
            paeth_row(row, bytes, step, out);
        else
            for (size_t i = 0; i < bytes; i++)
                out[i] = (uint8_t)(row[i] - (i < step ? 0 : row[i - step]));
        // PNG is big-endian. A filter never mixes a pixel's bytes, so they can be swapped after.
        if (source->format == PIXEL_GREY16) swap_pairs(out, bytes);
    }
}

static void filter_baseline(const image *source, uint8_t *out) { filter_rows(source, out); }

#ifdef __x86_64__
__attribute__((target("avx2"))) static void filter_avx2(const image *source, uint8_t *out) {
    filter_rows(source, out);
}

__attribute__((target("avx512f,avx512bw,avx512vl"))) static void filter_avx512(const image *source,
                                                                               uint8_t *out) {
    filter_rows(source, out);
}
#endif

void png_filter_rows(trn_simd simd, const image *source, uint8_t *filtered) {
#ifdef __x86_64__
    if (simd == TRN_SIMD_AVX512 && __builtin_cpu_supports("avx512bw")) {
        filter_avx512(source, filtered);
        return;
    }
    if (simd == TRN_SIMD_AVX2 || simd == TRN_SIMD_AVX512) {
        filter_avx2(source, filtered);
        return;
    }
#endif
    (void)simd;
    filter_baseline(source, filtered);
}
