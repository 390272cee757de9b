// Picks one instruction set's copy of something that a *.simd.c file defines as V(name).
#ifndef TRN_SIMD_H
#define TRN_SIMD_H

#include "terrane.h"

#define SIMD_DECLARE(type, name)                                                                   \
    extern type trn_scalar_##name, trn_sse2_##name, trn_avx2_##name, trn_avx512_##name,            \
        trn_neon_##name

// The copy's address. `simd` is supported, and not TRN_SIMD_BEST.
#if defined(HAVE_SSE2)
#define SIMD_PICK(simd, name)                                                                      \
    ((simd) == TRN_SIMD_AVX512 ? &trn_avx512_##name                                                \
     : (simd) == TRN_SIMD_AVX2 ? &trn_avx2_##name                                                  \
     : (simd) == TRN_SIMD_SSE2 ? &trn_sse2_##name                                                  \
                               : &trn_scalar_##name)
#elif defined(HAVE_NEON)
#define SIMD_PICK(simd, name) ((simd) == TRN_SIMD_NEON ? &trn_neon_##name : &trn_scalar_##name)
#else
#define SIMD_PICK(simd, name) ((void)(simd), &trn_scalar_##name)
#endif

#endif
