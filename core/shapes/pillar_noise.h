// The random numbers, noises and angles that pillars are shaped with. All of it works in metres
// from a site's axis, so it is as exact at the world's limit as at the origin.
#ifndef TRN_PILLAR_NOISE_H
#define TRN_PILLAR_NOISE_H

#include <math.h>
#include <stdint.h>

#define PILLAR_TAU 6.2831853F
#define PILLAR_MAX_RELIEF_M 2.0F
#define PILLAR_MAX_SWELL_M                                                                         \
    4.1F // its octaves' amplitudes, times the most that gradients and heights give

enum { PILLAR_UNITS_PER_M = 32 }; // the centre of any cell of any zoom is a whole number of these

typedef struct pillar_xy {
    float x, y;
} pillar_xy;

static inline float pillar_min(float a, float b) { return a < b ? a : b; }
static inline float pillar_max(float a, float b) { return a > b ? a : b; }
static inline float pillar_unit(float t) { return pillar_min(pillar_max(t, 0), 1); }
static inline float pillar_mix(float a, float b, float t) { return a + (b - a) * t; }
static inline float pillar_ease(float t) { return t * t * (3 - 2 * t); }

static inline uint32_t pillar_hash(uint32_t hash, uint32_t key) {
    uint32_t h = hash + key * 0x9E3779B1U;
    h = (h ^ (h >> 16)) * 0x85EBCA6BU;
    h = (h ^ (h >> 13)) * 0xC2B2AE35U;
    return h ^ (h >> 16);
}

static inline float pillar_random(uint32_t hash, uint32_t key, float low, float high) {
    return pillar_mix(low, high, (float)(int32_t)(pillar_hash(hash, key) >> 8) * 0x1p-24F);
}

// Four unrelated smooth noises in -1..1, one from each byte of the hash. They repeat every
// `period` steps of `at`, which lies in 0..period.
static inline void pillar_waves(uint32_t hash, float at, int period, float waves[4]) {
    int step = (int)at;
    float t = pillar_ease(at - (float)step);
    uint32_t from = pillar_hash(hash, (uint32_t)(step < period ? step : 0));
    uint32_t to = pillar_hash(hash, (uint32_t)(step + 1 < period ? step + 1 : 0));
    for (int i = 0; i < 4; i++) {
        float a = (float)(int32_t)((from >> (8 * i)) & 255);
        float b = (float)(int32_t)((to >> (8 * i)) & 255);
        waves[i] = pillar_mix(a, b, t) * (2.0F / 255) - 1;
    }
}

// The unit vector at `turn` whole turns (0..1) from east towards south.
static inline pillar_xy pillar_direction(float turn) {
    int quarter = (int)(turn * 4 + 0.5F);
    float a = (turn - (float)quarter * 0.25F) * PILLAR_TAU;
    float a2 = a * a;
    float s = a * (1 + a2 * (-1.0F / 6 + a2 * (1.0F / 120 - a2 * (1.0F / 5040))));
    float c = 1 + a2 * (-0.5F + a2 * (1.0F / 24 - a2 * (1.0F / 720)));
    pillar_xy turned = quarter & 1 ? (pillar_xy){-s, c} : (pillar_xy){c, s};
    return quarter & 2 ? (pillar_xy){-turned.x, -turned.y} : turned;
}

// The inverse of pillar_direction, for a vector of any length. The series is fitted to meet 1/8
// on the diagonals, so that the octants join.
static inline float pillar_turn(float x, float y) {
    float ax = fabsf(x);
    float ay = fabsf(y);
    float t = pillar_min(ax, ay) / pillar_max(pillar_max(ax, ay), 1e-6F);
    float t2 = t * t;
    float turn = t * (0.1591336F + t2 * (-0.0525688F +
                                         t2 * (0.0286703F + t2 * (-0.0135493F + t2 * 0.0033142F))));
    float across = 0.25F - turn;
    turn = ay > ax ? across : turn;
    float west = 0.5F - turn;
    turn = x < 0 ? west : turn;
    float north = 1 - turn;
    return y < 0 ? north : turn;
}

// The bumps of a pillar's top and talus at (x_m + i step_m, y_m), within PILLAR_MAX_RELIEF_M of 0.
// It leaves out what samples `step_m` apart could not show. `step_m` is at least one unit.
// `swell_m` takes the broad bumps alone.
void trn_pillar_relief(uint32_t hash, float x_m, float y_m, float step_m, int count,
                       float *relief_m, float *swell_m);

#endif
