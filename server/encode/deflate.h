// The compressors behind PNG and gzip: zlib, and ISA-L where the build found it.
#ifndef SERVER_ENCODE_DEFLATE_H
#define SERVER_ENCODE_DEFLATE_H

#include "base/buffer.h"

typedef struct compressor {
    const char *name;
    // Appends a zlib stream to `out`, with `workspace` as its memory. Fails only for want of it.
    bool (*compress)(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out);
    // The same for a gzip file of any data, favouring speed over size.
    bool (*gzip)(buffer *workspace, const uint8_t *bytes, size_t size, buffer *out);
    uint32_t (*crc32)(const uint8_t *bytes, size_t size);
    uint32_t (*adler32)(const uint8_t *bytes, size_t size);
} compressor;

extern const compressor compressor_zlib;

const compressor *deflate_fastest(void);

// Appends a gzip file, favouring size: for text that is short, or is sent often.
bool deflate_gzip(const uint8_t *bytes, size_t size, buffer *out);

#endif
