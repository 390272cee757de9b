// NEON forms of the operations in vector_scalar.h. Included by vector.h.
#include <arm_neon.h>

typedef vi vm;
INLINE vm vless(vf a, vf b) { return a < b; }
INLINE vm vequal(vu a, uint32_t b) { return a == b; }
INLINE vm vhas_bit(vu a, int bit) { return (vi)(a << (31 - bit)) >> 31; }
INLINE vm vnot(vm m) { return ~m; }
INLINE vf vselect(vm m, vf yes, vf no) { return vbslq_f32((uint32x4_t)m, yes, no); }

// NEON's own minimum and maximum order -0 before 0, which the other instruction sets do not.
INLINE vf vmin(vf a, vf b) { return vselect(a < b, a, b); }
INLINE vf vmax(vf a, vf b) { return vselect(a > b, a, b); }
INLINE vf vsqrt(vf x) { return vsqrtq_f32(x); }
INLINE unsigned vmask_bits(vm m) { return vaddvq_u32((uint32x4_t)(m & (vi){1, 2, 4, 8})); }
INLINE int vany(vm m) { return vmaxvq_u32((uint32x4_t)m) != 0; }
INLINE vf vadd_if(vm m, vf sum, vf x) { return vselect(m, sum + x, sum); }

INLINE vf vgather(const float *table, vi index) {
    return (vf){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
}

INLINE vf vlookup(const float table[16], vi index) {
    vu bytes = (vu)(index & 15) * 0x04040404u + 0x03020100u;
    return (vf)vqtbl4q_u8(vld1q_u8_x4((const uint8_t *)table), (uint8x16_t)bytes);
}

INLINE void vstore_zipped(float *to, vf a, vf b) { vst2q_f32(to, ((float32x4x2_t){{a, b}})); }

INLINE void vstore_rgb(uint8_t *to, vu pixels) {
    const uint8x16_t order = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
    vst1q_u8(to, vqtbl1q_u8((uint8x16_t)pixels, order));
}
