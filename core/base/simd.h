// Picks one instruction set's copy of something that a *.simd.c file defines as V(name).
#ifndef TRN_SIMD_H
#define TRN_SIMD_H

#include "terrane.h"

#define SIMD_DECLARE(type, name)                                                                   \
    extern type trn_scalar_##name, trn_sse2_##name, trn_avx2_##name, trn_avx512_##name,            \
        trn_neon_##name

#ifdef HAVE_SSE2
#define SIMD_SSE2(name) &trn_sse2_##name
#else
#define SIMD_SSE2(name) NULL
#endif
#ifdef HAVE_AVX2
#define SIMD_AVX2(name) &trn_avx2_##name
#else
#define SIMD_AVX2(name) NULL
#endif
#ifdef HAVE_AVX512
#define SIMD_AVX512(name) &trn_avx512_##name
#else
#define SIMD_AVX512(name) NULL
#endif
#ifdef HAVE_NEON
#define SIMD_NEON(name) &trn_neon_##name
#else
#define SIMD_NEON(name) NULL
#endif

// The copy's address. `simd` is supported, and not TRN_SIMD_BEST.
#define SIMD_PICK(simd, name)                                                                      \
    ((__typeof__(&trn_scalar_##name)[]){[TRN_SIMD_SCALAR] = &trn_scalar_##name,                    \
                                        [TRN_SIMD_SSE2] = SIMD_SSE2(name),                         \
                                        [TRN_SIMD_AVX2] = SIMD_AVX2(name),                         \
                                        [TRN_SIMD_AVX512] = SIMD_AVX512(name),                     \
                                        [TRN_SIMD_NEON] = SIMD_NEON(name)}[simd])

#endif
