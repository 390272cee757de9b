// The instruction sets that this build and this CPU have.
#include "terrane.h"

bool trn_simd_supported(trn_simd simd) {
    switch (simd) {
#ifdef HAVE_AVX2
    case TRN_SIMD_AVX2: return __builtin_cpu_supports("avx2");
#endif
#ifdef HAVE_AVX512
    case TRN_SIMD_AVX512:
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#endif
#ifdef HAVE_SSE2
    case TRN_SIMD_SSE2:
#endif
#ifdef HAVE_NEON
    case TRN_SIMD_NEON:
#endif
    case TRN_SIMD_BEST:
    case TRN_SIMD_SCALAR: return true;
    default: return false;
    }
}

const char *trn_simd_name(trn_simd simd) {
    static const char *const names[] = {"best", "scalar", "sse2", "avx2", "avx512", "neon"};
    return (unsigned)simd < TRN_SIMD_COUNT ? names[simd] : NULL;
}

trn_simd trn_simd_best(void) {
    trn_simd simd = TRN_SIMD_COUNT - 1;
    while (!trn_simd_supported(simd)) simd--;
    return simd;
}
