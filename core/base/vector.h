// The vector types that every *.simd.c file is written in.
//
// The build compiles those files once for each instruction set, with LANES lanes, and V() gives
// each copy of a function its own name. Every operation here is exact or correctly rounded, and
// lanes never mix, so all copies give the same bits.
#ifndef TRN_VECTOR_H
#define TRN_VECTOR_H

#include <stdint.h>
#include <string.h>

#define V(name) V_JOIN(SIMD_NAME, name)
#define V_JOIN(set, name) V_PASTE(set, name)
#define V_PASTE(set, name) trn_##set##_##name
#define INLINE static inline __attribute__((always_inline))

#if LANES == 1
#include "base/vector_scalar.h"
#else
typedef float vf __attribute__((vector_size(4 * LANES)));
typedef int32_t vi __attribute__((vector_size(4 * LANES)));
typedef uint32_t vu __attribute__((vector_size(4 * LANES)));
INLINE vi vtrunc(vf x) { return __builtin_convertvector(x, vi); }
INLINE vf vfloat(vi x) { return __builtin_convertvector(x, vf); }
INLINE vu vbits(vf x) { return (vu)x; }
INLINE vf vfrom_bits(vu x) { return (vf)x; }
#if defined(__x86_64__)
#include "base/vector_x86.h"
#else
#include "base/vector_neon.h"
#endif
#endif

INLINE vf vload(const void *from) {
    vf x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void vstore(void *to, vf x) { memcpy(to, &x, sizeof x); }
INLINE vu vload_bits(const void *from) { return vbits(vload(from)); }
INLINE void vstore_bits(void *to, vu x) { vstore(to, vfrom_bits(x)); }

// Subtracting zero keeps the sign of every x, so it compiles to a plain broadcast.
INLINE vf vset(float x) { return x - (vf){0}; }
INLINE vu vset_bits(uint32_t x) { return x + (vu){0}; }

INLINE float vfirst(vf x) {
    float first;
    memcpy(&first, &x, sizeof first);
    return first;
}

// 0, 1, 2, ...
INLINE vf vlanes(void) {
    static const float counting[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vload(counting);
}

INLINE vm vabove(vf x, float limit) { return vless(vset(limit), x); }
INLINE vm vbelow(vf x, float limit) { return vless(x, vset(limit)); }
INLINE vu vselect_bits(vm m, vu yes, vu no) {
    return vbits(vselect(m, vfrom_bits(yes), vfrom_bits(no)));
}

INLINE vf vat_least(vf x, float low) { return vmax(x, vset(low)); }
INLINE vf vat_most(vf x, float high) { return vmin(x, vset(high)); }
INLINE vf vclamp(vf x, float low, float high) { return vat_most(vat_least(x, low), high); }
INLINE vf vabs(vf x) { return vfrom_bits(vbits(x) & 0x7FFFFFFFu); }
INLINE vf vmix(vf a, vf b, vf t) { return a + (b - a) * t; }

// 0 at `from` and 1 at `to`, which may be the lower one.
INLINE vf vramp(vf x, float from, float to) { return vclamp((x - from) * (1 / (to - from)), 0, 1); }
INLINE vf vease(vf t) { return t * t * (3.0f - 2.0f * t); }
INLINE vf vstep(vf x, float from, float to) { return vease(vramp(x, from, to)); }

// 1 at x = 0, falling smoothly to 0 at -1 and 1.
INLINE vf vbump(vf x) {
    vf t = vat_least(1.0f - x * x, 0);
    return t * t;
}

// For |x| < 2^31.
INLINE vf vfloor(vf x) {
    vf whole = vfloat(vtrunc(x));
    return vselect(vless(x, whole), whole - 1.0f, whole);
}

// 2^x, within 0.3%.
INLINE vf vexp2(vf x) {
    vf shifted = vclamp(x, -60, 60) + 127.0f;
    vi whole = vtrunc(shifted);
    vf t = shifted - vfloat(whole);
    return vfrom_bits((vu)whole << 23) * (1.0f + t * (0.6602f + t * 0.3398f));
}

// log2(x) for x > 0, within 0.001.
INLINE vf vlog2(vf x) {
    vu bits = vbits(x);
    vf t = vfrom_bits((bits & 0x007FFFFFu) | 0x3F800000u) - 1.0f;
    return vfloat((vi)(bits >> 23) - 127) + t * (1.4229f + t * (-0.5821f + t * 0.1592f));
}

// x^power for x >= 0.
INLINE vf vpow(vf x, float power) { return vexp2(vlog2(vat_least(x, 1e-9f)) * power); }

// Reads a table at a fractional place, 0 <= at < its last index.
INLINE vf vinterpolate(const float *table, vf at) {
    vi index = vtrunc(at);
    return vmix(vgather(table, index), vgather(table + 1, index), at - vfloat(index));
}

#endif
