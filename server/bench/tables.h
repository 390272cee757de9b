// The tables of `terrane bench`. Each is a JSON object of rows, and a row one of numbers by column.
#ifndef SERVER_BENCH_TABLES_H
#define SERVER_BENCH_TABLES_H

#include <jansson.h>

#include "bench/walk.h"

typedef struct bench {
    const world_registry *worlds;
    walk relief; // whole relief PNGs on hilly land of the first world; the tables vary it
    int threads;
    double libpng_ms; // libpng's defaults on those tiles; 0 until bench_libpng_ms measures it
} bench;

typedef bool bench_table(bench *self, json_t *rows, problem *why);

bench_table bench_stages, bench_encoders, bench_spread, bench_threads;

bool bench_libpng_ms(bench *self, problem *why);

bool bench_set(json_t *rows, const char *row, const char *column, double value, problem *why);

// All that the CPU has, unless one was forced.
static inline bool bench_has_path(const bench *self, trn_simd simd) {
    if (self->relief.simd != TRN_SIMD_BEST) return simd == self->relief.simd;
    return simd != TRN_SIMD_BEST && trn_simd_supported(simd);
}

#endif
