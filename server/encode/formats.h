// The file formats of tiles. Each encodes a whole image held in memory.
#ifndef SERVER_ENCODE_FORMATS_H
#define SERVER_ENCODE_FORMATS_H

#include "base/buffer.h"
#include "base/problem.h"
#include "encode/deflate.h"
#include "encode/image.h"

// One thread's working memory, kept from tile to tile.
typedef struct encoder {
    trn_simd simd;
    const compressor *compressor;
    bool compressor_only; // use it even where plain Huffman coding would do, as a baseline
    buffer filtered;      // a PNG's rows before compression
    buffer workspace;     // the compressor's
} encoder;

static inline trn_simd simd_resolved(trn_simd simd) {
    return simd == TRN_SIMD_BEST ? trn_simd_best() : simd;
}

encoder encoder_make(trn_simd simd);
void encoder_free(encoder *self);

typedef struct format {
    const char *extension, *content_type;
    // Appends the file to `out`. NULL for a format that is not made from an image.
    bool (*encode)(encoder *self, const image *source, buffer *out, problem *why);
    bool is_compressed; // so gzip would gain nothing
} format;

extern const format format_png, format_jpg, format_r16, format_f32, format_glb;

// Takes any pixel format but PIXEL_FLOAT32. It writes no colour chunk, which would let a
// browser alter the numbers in a data tile. With null pixels it writes only what precedes them, and
// needs no encoder.
bool encode_png(encoder *self, const image *source, buffer *out, problem *why);

// Takes PIXEL_RGB8.
bool encode_jpeg(encoder *self, const image *source, buffer *out, problem *why);

#endif
