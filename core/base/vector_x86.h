// AVX-512, AVX2 and SSE2 forms of the operations in vector_scalar.h. Included by vector.h.
#include <immintrin.h>

#define RGB_BYTES _mm_setr_epi8(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0)

#if LANES == 16

typedef __mmask16 vm;
INLINE vf vmin(vf a, vf b) { return _mm512_min_ps(a, b); }
INLINE vf vmax(vf a, vf b) { return _mm512_max_ps(a, b); }
INLINE vf vsqrt(vf x) { return _mm512_sqrt_ps(x); }
INLINE vm vless(vf a, vf b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE vm vequal(vu a, uint32_t b) {
    return _mm512_cmpeq_epi32_mask((__m512i)a, _mm512_set1_epi32((int)b));
}
INLINE vm vhas_bit(vu a, int bit) {
    return _mm512_test_epi32_mask((__m512i)a, _mm512_set1_epi32(1 << bit));
}
INLINE vm vnot(vm m) { return (vm)~m; }
INLINE unsigned vmask_bits(vm m) { return m; }
INLINE vf vselect(vm m, vf yes, vf no) { return _mm512_mask_blend_ps(m, no, yes); }
INLINE vf vadd_if(vm m, vf sum, vf x) { return _mm512_mask_add_ps(sum, m, sum, x); }
INLINE vf vgather(const float *table, vi index) {
    vf x = {0};
    for (int lane = 0; lane < LANES; lane++) x[lane] = table[index[lane]];
    return x;
}
INLINE vf vlookup(const float table[16], vi index) {
    return _mm512_permutexvar_ps((__m512i)index, _mm512_loadu_ps(table));
}
INLINE void vstore_zipped(float *to, vf a, vf b) {
    const vi low = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    _mm512_storeu_ps(to, _mm512_permutex2var_ps(a, (__m512i)low, b));
    _mm512_storeu_ps(to + 16, _mm512_permutex2var_ps(a, (__m512i)(low + 8), b));
}
INLINE void vstore_rgb(uint8_t *to, vu pixels) {
    const vi order = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
    __m512i packed = _mm512_shuffle_epi8((__m512i)pixels, _mm512_broadcast_i32x4(RGB_BYTES));
    _mm512_storeu_si512(to, _mm512_permutexvar_epi32((__m512i)order, packed));
}

#else

typedef vi vm;
INLINE vm vless(vf a, vf b) { return a < b; }
INLINE vm vequal(vu a, uint32_t b) { return a == b; }
INLINE vm vhas_bit(vu a, int bit) { return (vi)(a << (31 - bit)) >> 31; }
INLINE vm vnot(vm m) { return ~m; }
INLINE vf vgather(const float *table, vi index) {
    vf x = {0};
    for (int lane = 0; lane < LANES; lane++) x[lane] = table[index[lane]];
    return x;
}

// Adding a masked zero changes only a sum of -0, and no caller's sum is negative.
INLINE vf vadd_if(vm m, vf sum, vf x) { return sum + (vf)(m & (vi)x); }

#if LANES == 8

INLINE vf vmin(vf a, vf b) { return _mm256_min_ps(a, b); }
INLINE vf vmax(vf a, vf b) { return _mm256_max_ps(a, b); }
INLINE vf vsqrt(vf x) { return _mm256_sqrt_ps(x); }
INLINE unsigned vmask_bits(vm m) { return (unsigned)_mm256_movemask_ps((vf)m); }
INLINE vf vselect(vm m, vf yes, vf no) { return _mm256_blendv_ps(no, yes, (vf)m); }
INLINE vf vlookup(const float table[16], vi index) {
    vf low = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table), (__m256i)index);
    vf high = _mm256_permutevar8x32_ps(_mm256_loadu_ps(table + 8), (__m256i)index);
    return _mm256_blendv_ps(low, high, (vf)((vu)index << 28));
}
INLINE void vstore_zipped(float *to, vf a, vf b) {
    vf low = _mm256_unpacklo_ps(a, b), high = _mm256_unpackhi_ps(a, b);
    _mm256_storeu_ps(to, _mm256_permute2f128_ps(low, high, 0x20));
    _mm256_storeu_ps(to + 8, _mm256_permute2f128_ps(low, high, 0x31));
}
INLINE void vstore_rgb(uint8_t *to, vu pixels) {
    const vi order = {0, 1, 2, 4, 5, 6};
    __m256i packed = _mm256_shuffle_epi8((__m256i)pixels, _mm256_broadcastsi128_si256(RGB_BYTES));
    _mm256_storeu_si256((__m256i *)to, _mm256_permutevar8x32_epi32(packed, (__m256i)order));
}

#else

INLINE vf vmin(vf a, vf b) { return _mm_min_ps(a, b); }
INLINE vf vmax(vf a, vf b) { return _mm_max_ps(a, b); }
INLINE vf vsqrt(vf x) { return _mm_sqrt_ps(x); }
INLINE unsigned vmask_bits(vm m) { return (unsigned)_mm_movemask_ps((vf)m); }
INLINE vf vselect(vm m, vf yes, vf no) { return (vf)((m & (vi)yes) | (~m & (vi)no)); }
INLINE vf vlookup(const float table[16], vi index) { return vgather(table, index & 15); }
INLINE void vstore_zipped(float *to, vf a, vf b) {
    _mm_storeu_ps(to, _mm_unpacklo_ps(a, b));
    _mm_storeu_ps(to + 4, _mm_unpackhi_ps(a, b));
}
INLINE void vstore_rgb(uint8_t *to, vu pixels) {
    for (int lane = 0; lane < LANES; lane++, to += 3) memcpy(to, &(uint32_t){pixels[lane]}, 4);
}

#endif
#endif

INLINE int vany(vm m) { return vmask_bits(m) != 0; }
