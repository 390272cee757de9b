// Scalar hashing and arithmetic that give the same bits on every machine, as libm's do not.
#ifndef TRN_EXACT_H
#define TRN_EXACT_H

#include <stdint.h>

// The finaliser of SplitMix64.
static inline uint64_t mix64(uint64_t h) {
    h = (h ^ h >> 30) * 0xBF58476D1CE4E5B9u;
    h = (h ^ h >> 27) * 0x94D049BB133111EBu;
    return h ^ h >> 31;
}

static inline uint64_t hash_with(uint64_t h, int64_t value) {
    return mix64(h + 0x9E3779B97F4A7C15u * ((uint64_t)value + 1));
}

static inline uint64_t hash_cell(uint64_t salt, int64_t x, int64_t y) {
    return hash_with(hash_with(salt, x), y);
}

// The next number in 0..1 of the sequence that `state` stands for. Call it once in an expression:
// C does not fix the order of two calls.
static inline float random_unit(uint64_t *state) {
    *state += 0x9E3779B97F4A7C15u;
    return (float)(mix64(*state) >> 40) * (1.0f / (1 << 24));
}

static inline float random_between(uint64_t *state, float low, float high) {
    return low + (high - low) * random_unit(state);
}

// r1 + r2: 0..2, most often near 1.
static inline float random_triangular(uint64_t *state) {
    float first = random_unit(state);
    return first + random_unit(state);
}

static inline float min_f(float a, float b) { return a < b ? a : b; }
static inline float max_f(float a, float b) { return a > b ? a : b; }
static inline float abs_f(float x) { return __builtin_fabsf(x); }
static inline float sqrt_f(float x) { return __builtin_sqrtf(x); }
static inline float clamp_f(float x, float low, float high) { return min_f(max_f(x, low), high); }
static inline float mix_f(float a, float b, float t) { return a + (b - a) * t; }
static inline int min_i(int a, int b) { return a < b ? a : b; }
static inline int max_i(int a, int b) { return a > b ? a : b; }
static inline int clamp_i(int x, int low, int high) { return min_i(max_i(x, low), high); }

static inline float ramp_f(float x, float from, float to) {
    return clamp_f((x - from) / (to - from), 0, 1);
}

static inline float step_f(float x, float from, float to) {
    float t = ramp_f(x, from, to);
    return t * t * (3 - 2 * t);
}

static inline int floor_i(float x) {
    int whole = (int)x;
    return whole - (x < (float)whole);
}

static inline int64_t floor_i64(double x) {
    int64_t whole = (int64_t)x;
    return whole - (x < (double)whole);
}

// x * 2^shift, rounded down; `shift` may be negative.
static inline int64_t scale_i64(int64_t x, int shift) {
    return shift >= 0 ? x * ((int64_t)1 << shift) : x >> -shift;
}

// For exponents from -126 to 127.
static inline float power_of_two(int exponent) {
    union {
        uint32_t bits;
        float value;
    } power = {(uint32_t)(exponent + 127) << 23};
    return power.value;
}

// The sine of an angle in whole turns, within 0.0001.
static inline float sin_turns(float turns) {
    float t = turns - (float)floor_i(turns + 0.5f);
    t = __builtin_copysignf(0.25f - abs_f(0.25f - abs_f(t)), t);
    return t * (6.28128f + t * t * (-41.0953f + t * t * 73.5859f));
}

static inline float cos_turns(float turns) { return sin_turns(turns + 0.25f); }

#endif
