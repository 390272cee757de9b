// Gradient noise along a row. Each lattice column is blended in y once, which leaves a cubic in x
// for all the samples between two columns.
#include "shapes/pillar_noise.h"

typedef struct octave {
    float per_m, amplitude_m;
    float shear; // slants the lattice, differently in each octave, so that none of it lines up
} octave;

static const octave OCTAVES[] = {
    {1 / 29.0F, 2.0F, 0.37F},  {1 / 11.3F, 1.0F, -0.61F}, {1 / 4.7F, 0.55F, 0.23F},
    {1 / 1.9F, 0.26F, -0.43F}, {1 / 0.77F, 0.11F, 0.53F}, {1 / 0.33F, 0.04F, -0.29F},
};

enum {
    UNITS_PER_M = PILLAR_UNITS_PER_M,
    LATTICE_ONE = 1 << 20,
    SWELL_OCTAVES = 2,
    MIN_VECTOR_RUN = 12, // samples between two columns; fewer are quicker one by one
};

static const float MIN_SAMPLES_PER_STEP = 2.3F;
static const float ORIGIN_M = 640; // makes every lattice coordinate positive, so casts round down

typedef struct column {
    float value, slope;
} column;

static float signed_byte(uint32_t bits) { return (float)(int32_t)(bits & 255) * (2.0F / 255) - 1; }

static inline column lattice_column(uint32_t hash, int x, int y, float down) {
    uint32_t north = pillar_hash(hash, (uint32_t)(x + y * 8192));
    uint32_t south = pillar_hash(hash, (uint32_t)(x + (y + 1) * 8192));
    // A height at each node keeps the noise from crossing zero on a grid.
    float from = signed_byte(north) * down + 0.35F * signed_byte(north >> 16);
    float to = signed_byte(south) * (down - 1) + 0.35F * signed_byte(south >> 16);
    float t = pillar_ease(down);
    return (column){pillar_mix(from, to, t),
                    pillar_mix(signed_byte(north >> 8), signed_byte(south >> 8), t)};
}

static inline float between(const column *ends, int32_t across) {
    float t = (float)across * (1.0F / LATTICE_ONE);
    float from = ends[0].value + ends[0].slope * t;
    float to = ends[1].value + ends[1].slope * (t - 1);
    return pillar_mix(from, to, pillar_ease(t));
}

static void add_octave(const octave *wave, uint32_t hash, float x_m, float y_m, float step_m,
                       int count, float *relief_m) {
    float v = (y_m + ORIGIN_M) * wave->per_m;
    int row = (int)v;
    float down = v - (float)row;
    float origin_m = ORIGIN_M + y_m * wave->shear;
    // Rounded so that every sample's place in the lattice is exact, wherever the row starts.
    int32_t per_unit = (int32_t)(wave->per_m * LATTICE_ONE / UNITS_PER_M);
    int32_t step = (int32_t)(step_m * UNITS_PER_M) * per_unit;
    int64_t start =
        (int64_t)(x_m * UNITS_PER_M) * per_unit + (int64_t)(origin_m * wave->per_m * LATTICE_ONE);
    int at = (int)(start / LATTICE_ONE);
    int32_t across = (int32_t)(start % LATTICE_ONE);
    column ends[2] = {{0, 0}, lattice_column(hash, at, row, down)};
    for (int first = 0; first < count; across -= LATTICE_ONE) {
        ends[0] = ends[1];
        ends[1] = lattice_column(hash, ++at, row, down);
        if (step > LATTICE_ONE / MIN_VECTOR_RUN) {
            for (; first < count && across < LATTICE_ONE; first++, across += step)
                relief_m[first] += wave->amplitude_m * between(ends, across);
            continue;
        }
        int run = (LATTICE_ONE - 1 - across) / step + 1;
        if (run > count - first) run = count - first;
        for (int i = 0; i < run; i++, across += step)
            relief_m[first + i] += wave->amplitude_m * between(ends, across);
        first += run;
    }
}

void trn_pillar_relief(uint32_t hash, float x_m, float y_m, float step_m, int count,
                       float *relief_m, float *swell_m) {
    for (int i = 0; i < count; i++) relief_m[i] = swell_m[i] = 0;
    for (uint32_t k = 0; k < sizeof OCTAVES / sizeof *OCTAVES; k++) {
        if (OCTAVES[k].per_m * step_m * MIN_SAMPLES_PER_STEP > 1) break;
        add_octave(&OCTAVES[k], hash + k * 0x3C6EF372U, x_m, y_m, step_m, count,
                   k < SWELL_OCTAVES ? swell_m : relief_m);
    }
    for (int i = 0; i < count; i++)
        relief_m[i] = pillar_min(pillar_max(relief_m[i] + swell_m[i], -PILLAR_MAX_RELIEF_M),
                                 PILLAR_MAX_RELIEF_M);
}
