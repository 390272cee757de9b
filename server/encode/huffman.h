// A deflate stream of literals alone, under one Huffman code (RFC 1951, section 3.2.7).
//
// What a filter leaves of shaded terrain is small noise with no repeats worth their cost. Coding
// it as it stands gives files about as small as a compressor's fast levels do, in a fraction of the
// time.
#ifndef SERVER_ENCODE_HUFFMAN_H
#define SERVER_ENCODE_HUFFMAN_H

#include "encode/deflate.h"

enum { HUFFMAN_SYMBOLS = 257 }; // the bytes, and the end of the block

typedef struct huffman_code {
    uint16_t bits[HUFFMAN_SYMBOLS]; // in the order of writing, lowest first
    uint8_t lengths[HUFFMAN_SYMBOLS];
} huffman_code;

// Fits a code to a sample of `bytes`; it can code any bytes at all. Returns false if they repeat
// enough that a compressor would do clearly better.
bool huffman_fit(const uint8_t *bytes, size_t size, huffman_code *code);

// Appends a zlib stream, with the checksum of `library`. Fails only for want of memory.
bool huffman_write(const huffman_code *code, const compressor *library, const uint8_t *bytes,
                   size_t size, buffer *out);

#endif
