#define ZLIB_CONST
#include <zlib.h>

#include "encode/deflate.h"

enum {
    GZIP_WRAPPER = 16,
    MEMORY_LEVEL = 8,
    WORKSPACE_BYTES = 384 << 10, // zlib asks for about 262 KiB with these settings
    ALIGNMENT = 16,
};

static void *take_from_workspace(void *opaque, unsigned count, unsigned size) {
    buffer *workspace = opaque;
    const size_t bytes = ((size_t)count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > workspace->capacity - workspace->size) return NULL;
    workspace->size += bytes;
    return workspace->bytes + workspace->size - bytes;
}

static void leave_in_workspace(void *opaque, void *memory) {
    (void)opaque;
    (void)memory;
}

static bool deflate_whole(z_stream *stream, const uint8_t *bytes, size_t size, buffer *out) {
    stream->next_in = bytes;
    stream->avail_in = (uInt)size;
    stream->avail_out = (uInt)deflateBound(stream, size);
    stream->next_out = buffer_reserve(out, stream->avail_out);
    const bool done = stream->next_out && deflate(stream, Z_FINISH) == Z_STREAM_END;
    if (done) out->size += stream->total_out;
    deflateEnd(stream);
    return done;
}

static bool deflate_quickly(int window_bits, int strategy, buffer *workspace, const uint8_t *bytes,
                            size_t size, buffer *out) {
    buffer_clear(workspace);
    z_stream stream = {
        .zalloc = take_from_workspace, .zfree = leave_in_workspace, .opaque = workspace};
    return buffer_reserve(workspace, WORKSPACE_BYTES) &&
           deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window_bits, MEMORY_LEVEL, strategy) ==
               Z_OK &&
           deflate_whole(&stream, bytes, size, out);
}

// Filtered terrain has runs but few longer matches, so the search for them is not worth its time.
static bool compress_runs(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out) {
    return deflate_quickly(MAX_WBITS, Z_RLE, workspace, bytes, size, out);
}

static bool gzip_fast(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out) {
    return deflate_quickly(MAX_WBITS + GZIP_WRAPPER, Z_DEFAULT_STRATEGY, workspace, bytes, size,
                           out);
}

static uint32_t sum_adler32(const uint8_t *bytes, size_t size) {
    return (uint32_t)adler32_z(1, bytes, size);
}

static uint32_t sum_crc32(const uint8_t *bytes, size_t size) {
    return (uint32_t)crc32_z(0, bytes, size);
}

const compressor compressor_zlib = {"zlib", compress_runs, gzip_fast, sum_crc32, sum_adler32};

#ifndef TERRANE_HAVE_ISAL
const compressor *deflate_fastest(void) { return &compressor_zlib; }
#endif

bool deflate_gzip(const uint8_t *bytes, size_t size, buffer *out) {
    z_stream stream = {0};
    return deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                        MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK &&
           deflate_whole(&stream, bytes, size, out);
}
