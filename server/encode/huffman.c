#include "encode/huffman.h"

#include <stdlib.h>
#include <string.h>

enum {
    END_OF_BLOCK = 256,
    MAX_LENGTH = 14, // four codes and seven pending bits then fit a 64-bit word
    HEADER_BYTES = 160,
    SYMBOL_BITS = 9, // a symbol is sorted as the low bits of its count

    MIN_INPUT_BYTES = 16 << 10, // below this the header costs too much
    SAMPLE_BYTES = 128,
    SAMPLES = 128,
    PROBED_ONE_IN = 4, // of the samples, for repeats

    MATCH_BYTES = 4,
    MATCH_BITS = 10, // fitted to what ISA-L gains on real tiles
    SEEN_BITS = 12,
    RUN_BYTES = 32,
    RUN_PERIOD = 6, // whole pixels of one, two or three bytes
    MAX_SAVING_PERCENT = 12,
};

// ---- The code ----

static int by_weight(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

// Huffman's algorithm with two queues: the sorted leaves, and the inner nodes, which are made in
// order of weight. Counts are raised to `least` first. Returns the longest length.
static int assign_lengths(const uint32_t *sorted, uint32_t least, uint8_t *lengths) {
    enum { NODES = 2 * HUFFMAN_SYMBOLS - 1 };
    uint32_t weights[NODES];
    int parents[NODES];
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++)
        weights[i] = sorted[i] >> SYMBOL_BITS > least ? sorted[i] >> SYMBOL_BITS : least;
    for (int node = HUFFMAN_SYMBOLS, leaf = 0, inner = node; node < NODES; node++) {
        weights[node] = 0;
        for (int side = 0; side < 2; side++) {
            const bool take_leaf =
                leaf < HUFFMAN_SYMBOLS && (inner == node || weights[leaf] <= weights[inner]);
            const int child = take_leaf ? leaf++ : inner++;
            weights[node] += weights[child];
            parents[child] = node;
        }
    }
    uint8_t depths[NODES] = {0};
    for (int node = NODES - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++) lengths[sorted[i] % (1 << SYMBOL_BITS)] = depths[i];
    return depths[0]; // the lightest leaf lies deepest
}

static uint16_t reversed(unsigned bits, int length) {
    bits = (bits & 0x5555) << 1 | (bits >> 1 & 0x5555);
    bits = (bits & 0x3333) << 2 | (bits >> 2 & 0x3333);
    bits = (bits & 0x0F0F) << 4 | (bits >> 4 & 0x0F0F);
    return (uint16_t)(((bits & 0xFF) << 8 | bits >> 8) >> (16 - length));
}

static void build_code(const uint32_t *counts, huffman_code *code) {
    uint32_t sorted[HUFFMAN_SYMBOLS];
    for (uint32_t i = 0; i < HUFFMAN_SYMBOLS; i++) sorted[i] = counts[i] << SYMBOL_BITS | i;
    qsort(sorted, HUFFMAN_SYMBOLS, sizeof *sorted, by_weight);
    // Raising the rare symbols flattens the tree until it fits.
    for (uint32_t least = 1; assign_lengths(sorted, least, code->lengths) > MAX_LENGTH;) least++;

    unsigned next[MAX_LENGTH + 2] = {0};
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++) next[code->lengths[i] + 1]++;
    for (int length = 1; length <= MAX_LENGTH; length++)
        next[length] = (next[length - 1] + next[length]) << 1;
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++)
        code->bits[i] = reversed(next[code->lengths[i]]++, code->lengths[i]);
}

// ---- The choice ----

// The bits that a compressor would save in one sample: on pixels that were seen before, where
// their codes cost more than a match does, and on runs, which cost next to nothing.
static unsigned count_saved_bits(const uint8_t *sample, const uint8_t *lengths, uint32_t *seen) {
    unsigned sums[SAMPLE_BYTES + 1] = {0};
    for (int i = 0; i < SAMPLE_BYTES; i++) sums[i + 1] = sums[i] + lengths[sample[i]];
    unsigned saved = 0;
    for (int i = 0; i + MATCH_BYTES <= SAMPLE_BYTES; i++) {
        uint32_t word = 0;
        memcpy(&word, sample + i, MATCH_BYTES);
        uint32_t *slot = &seen[word * 0x9E3779B1U >> (32 - SEEN_BITS)];
        const int gain = (int)(sums[i + MATCH_BYTES] - sums[i]) - MATCH_BITS;
        saved += (unsigned)(gain > 0 ? gain : 0) * (*slot == word);
        *slot = word;
    }
    saved /= MATCH_BYTES; // they overlap
    for (int i = 0; i < SAMPLE_BYTES; i += RUN_BYTES)
        if (memcmp(sample + i, sample + i + RUN_PERIOD, RUN_BYTES - RUN_PERIOD) == 0)
            saved += sums[i + RUN_BYTES] - sums[i];
    return saved;
}

bool huffman_fit(const uint8_t *bytes, size_t size, huffman_code *code) {
    if (size < MIN_INPUT_BYTES) return false;
    const size_t stride = (size - SAMPLE_BYTES) / (SAMPLES - 1);
    uint32_t counts[HUFFMAN_SYMBOLS] = {0};
    for (int sample = 0; sample < SAMPLES; sample++)
        for (int i = 0; i < SAMPLE_BYTES; i++) counts[bytes[sample * stride + i]]++;
    build_code(counts, code);

    uint32_t seen[1 << SEEN_BITS] = {0};
    unsigned saved_bits = 0;
    for (int sample = 0; sample < SAMPLES; sample += PROBED_ONE_IN)
        saved_bits +=
            PROBED_ONE_IN * count_saved_bits(bytes + sample * stride, code->lengths, seen);
    unsigned bits = 0;
    for (int i = 0; i < HUFFMAN_SYMBOLS; i++) bits += counts[i] * code->lengths[i];
    return 100 * saved_bits < MAX_SAVING_PERCENT * bits;
}

// ---- The stream ----

typedef struct bit_writer {
    uint8_t *next;
    uint64_t pending;
    unsigned count;
} bit_writer;

// Stores a whole word each time, of which only the finished bytes count.
static inline void put_bits(bit_writer *self, uint64_t bits, unsigned length) {
    self->pending |= bits << self->count;
    self->count += length;
    memcpy(self->next, &self->pending, sizeof self->pending);
    self->next += self->count / 8;
    self->pending >>= self->count & ~7U;
    self->count &= 7;
}

static void put_header(bit_writer *self, const huffman_code *code) {
    enum { ZLIB_HEADER = 0x0178, LAST_DYNAMIC_BLOCK = 5, LENGTH_CODES = 19, RUN_CODES = 3 };
    put_bits(self, ZLIB_HEADER, 16);
    put_bits(self, LAST_DYNAMIC_BLOCK, 3);
    put_bits(self, HUFFMAN_SYMBOLS - 257, 5);
    put_bits(self, 2 - 1, 5); // two unused distance codes, as some decoders refuse fewer
    put_bits(self, LENGTH_CODES - 4, 4);
    // The lengths are spelt out in four bits each, without the three codes for runs.
    for (int i = 0; i < LENGTH_CODES; i++) put_bits(self, i < RUN_CODES ? 0 : 4, 3);
    for (int i = 0; i < HUFFMAN_SYMBOLS + 2; i++)
        put_bits(self, reversed(i < HUFFMAN_SYMBOLS ? code->lengths[i] : 1, 4), 4);
}

static inline void put_literals(bit_writer *shared, const huffman_code *restrict code,
                                const uint8_t *restrict bytes, size_t size) {
    bit_writer self = *shared; // in registers, where the stores cannot alias it
    const uint8_t *end = bytes + size;
    for (; end - bytes >= 4; bytes += 4) {
        // Joined in pairs first, so that only the last step waits for the bits before it.
        const unsigned first_length = code->lengths[bytes[0]];
        const unsigned third_length = code->lengths[bytes[2]];
        const unsigned low_length = first_length + code->lengths[bytes[1]];
        const unsigned high_length = third_length + code->lengths[bytes[3]];
        const uint64_t low = code->bits[bytes[0]] | (uint64_t)code->bits[bytes[1]] << first_length;
        const uint64_t high = code->bits[bytes[2]] | (uint64_t)code->bits[bytes[3]] << third_length;
        put_bits(&self, low | high << low_length, low_length + high_length);
    }
    for (; bytes < end; bytes++) put_bits(&self, code->bits[*bytes], code->lengths[*bytes]);
    *shared = self;
}

bool huffman_write(const huffman_code *code, const compressor *library, const uint8_t *bytes,
                   size_t size, buffer *out) {
    const size_t bound = HEADER_BYTES + size * MAX_LENGTH / 8 + 2 * sizeof(uint64_t);
    bit_writer self = {.next = buffer_reserve(out, bound)};
    if (!self.next) return false;
    put_header(&self, code);
    put_literals(&self, code, bytes, size);
    put_bits(&self, code->bits[END_OF_BLOCK], code->lengths[END_OF_BLOCK]);
    put_bits(&self, 0, -self.count & 7);
    put_bits(&self, __builtin_bswap32(library->adler32(bytes, size)), 32);
    out->size = (size_t)(self.next - out->bytes);
    return true;
}
