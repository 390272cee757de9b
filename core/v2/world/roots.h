// Quick roots and reciprocals, for shapes that need no more than three digits. A processor's own
// estimates differ from model to model; these start from the float's bits, and so do not (Moroz and
// others 2018).
#ifndef TRN_V2_ROOTS_H
#define TRN_V2_ROOTS_H

#include "base/vector.h"

// 1 / sqrt(x) within 0.07%, for x > 0. It is finite at 0.
INLINE vf vper_root(vf x) {
    vf guess = vfrom_bits(0x5F1FFFF9u - (vbits(x) >> 1));
    return 0.703952253f * guess * (2.38924456f - x * guess * guess);
}

// For x >= 0.
INLINE vf vroot(vf x) { return x * vper_root(x); }

// 1 / x within 0.3%, for x > 0.
INLINE vf vper(vf x) {
    vf guess = vfrom_bits(0x7EF311C7u - vbits(x));
    return guess * (2.0f - x * guess);
}

#endif
