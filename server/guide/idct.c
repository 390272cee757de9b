// The inverse discrete cosine transform as JPEG defines it (ITU-T T.81, A.3.3), by rows and then by
// columns. The standard lets decoders round differently, and libjpeg's flavours and SIMD paths may.
// This one adds and multiplies floats in a fixed order, so it gives the same bytes everywhere.
#include "guide/idct.h"

#include <stdbool.h>

// Ck is sqrt(2) cos(k pi / 16).
#define C1 1.387039845f
#define C2 1.306562965f
#define C3 1.175875602f
#define C5 0.785694958f
#define C6 0.541196100f
#define C7 0.275899379f

// Each row is one frequency's wave, scaled so that a flat block is exact.
static const float WAVES[BLOCK_SIDE][BLOCK_SIDE] = {
    {1, 1, 1, 1, 1, 1, 1, 1},
    {C1, C3, C5, C7, -C7, -C5, -C3, -C1},
    {C2, C6, -C6, -C2, -C2, -C6, C6, C2},
    {C3, -C7, -C1, -C5, C5, C1, C7, -C3},
    {1, -1, -1, 1, 1, -1, -1, 1},
    {C5, -C1, C7, C3, -C3, -C7, C1, -C5},
    {C6, -C2, C2, -C6, -C6, C2, -C2, C6},
    {C7, -C5, C3, -C1, C1, -C3, C5, -C7},
};

static const float MIDDLE_GREY = 128;

void inverse_dct(const int16_t coefficients[BLOCK_SIZE], const uint16_t quanta[BLOCK_SIZE],
                 uint8_t *samples, size_t stride) {
    float sums[BLOCK_SIZE] = {0};
    for (int v = 0; v < BLOCK_SIDE; v++) {
        float row[BLOCK_SIDE] = {0};
        bool is_empty = true; // as most are
        for (int u = 0; u < BLOCK_SIDE; u++) {
            const int at = v * BLOCK_SIDE + u;
            if (!coefficients[at]) continue;
            is_empty = false;
            const float amplitude = (float)coefficients[at] * (float)quanta[at];
            for (int x = 0; x < BLOCK_SIDE; x++) row[x] += amplitude * WAVES[u][x];
        }
        if (is_empty) continue;
        for (int y = 0; y < BLOCK_SIDE; y++)
            for (int x = 0; x < BLOCK_SIDE; x++) sums[y * BLOCK_SIDE + x] += row[x] * WAVES[v][y];
    }
    for (int y = 0; y < BLOCK_SIDE; y++)
        for (int x = 0; x < BLOCK_SIDE; x++) {
            float level = sums[y * BLOCK_SIDE + x] / BLOCK_SIDE + (MIDDLE_GREY + 0.5f);
            level = level > 0 ? level : 0;
            samples[y * stride + x] = (uint8_t)(level < UINT8_MAX ? level : UINT8_MAX);
        }
}
