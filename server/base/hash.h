// A quick 64-bit hash for cache keys and ETags. It is not cryptographic.
#ifndef SERVER_BASE_HASH_H
#define SERVER_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Folds `word` into `hash` with the finaliser of SplitMix64.
static inline uint64_t hash_word(uint64_t hash, uint64_t word) {
    uint64_t mixed = (hash ^ word) + 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return mixed ^ mixed >> 31;
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const uint8_t *next = bytes;
    uint64_t word = 0;
    hash = hash_word(hash, size);
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = hash_word(hash, word);
    }
    if (size == 0) return hash;
    word = 0;
    memcpy(&word, next, size);
    return hash_word(hash, word);
}

static inline uint64_t hash_text(uint64_t hash, const char *text) {
    return hash_bytes(hash, text, strlen(text));
}

#endif
