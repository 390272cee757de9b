// One lane: the plain C that defines what each vector operation means. Included by vector.h.
typedef float vf;
typedef int32_t vi;
typedef uint32_t vu;
typedef int vm; // a truth value for each lane; combine them with & and |

INLINE vi vtrunc(vf x) { return x > -2147483648.0f && x < 2147483648.0f ? (vi)x : INT32_MIN; }
INLINE vf vfloat(vi x) { return (vf)x; }

INLINE vu vbits(vf x) {
    vu bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINE vf vfrom_bits(vu bits) {
    vf x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

INLINE vf vmin(vf a, vf b) { return a < b ? a : b; }
INLINE vf vmax(vf a, vf b) { return a > b ? a : b; }
INLINE vf vsqrt(vf x) { return __builtin_sqrtf(x); }
INLINE vm vless(vf a, vf b) { return a < b; }
INLINE vm vequal(vu a, uint32_t b) { return a == b; }
INLINE vm vhas_bit(vu a, int bit) { return (int)(a >> bit & 1); }
INLINE vm vnot(vm m) { return !m; }
INLINE int vany(vm m) { return m; }
INLINE unsigned vmask_bits(vm m) { return (unsigned)m; }
INLINE vf vselect(vm m, vf yes, vf no) { return m ? yes : no; }
INLINE vf vadd_if(vm m, vf sum, vf x) { return m ? sum + x : sum; }
INLINE vf vgather(const float *table, vi index) { return table[index]; }

// table[index & 15]
INLINE vf vlookup(const float table[16], vi index) { return table[index & 15]; }

// Writes a0, b0, a1, b1, ...
INLINE void vstore_zipped(float *to, vf a, vf b) {
    to[0] = a;
    to[1] = b;
}

// Writes the three low bytes of each lane, and may overwrite LANES + 4 bytes after them.
INLINE void vstore_rgb(uint8_t *to, vu pixels) {
    for (int i = 0; i < 3; i++) to[i] = (uint8_t)(pixels >> 8 * i);
}
