// Bands of latitude, which repeat every 2^25 m of y with a pole at y = 0.
#ifndef TRN_V2_LATITUDE_H
#define TRN_V2_LATITUDE_H

#include "v2/world/world.h"

enum { ROWS_AT_TIER_0 = 8 }; // from pole to pole, as a power of two

typedef struct band {
    float latitude; // 0 on an equator and 1 at a pole
    float clarity;  // falls to 0 where the bands are too narrow for the cells
} band;

// Like a globe, and unlike an evenly ruled map, this gives the poles little room.
static inline band band_of(const world *w, int zoom, int64_t row) {
    enum { BLURRED_TIER = -4, CLEAR_TIER = -1 };
    const float polar_squeeze = 0.22f;
    int tier = zoom - w->shrink;
    if (tier <= BLURRED_TIER) return (band){0.5f, 0};
    int64_t period = (int64_t)1 << (ROWS_AT_TIER_0 + tier);
    float away = abs_f((float)(2 * (row & (period - 1)) + 1 - period) / (float)period);
    return (band){away * (1 - polar_squeeze * (1 - away * away * away * away)),
                  ramp_f((float)tier, BLURRED_TIER, CLEAR_TIER)};
}

// 1 north of an equator, and -1 south of it.
static inline float poleward_of(const world *w, int zoom, int64_t row) {
    int halves = ROWS_AT_TIER_0 - 1 + zoom - w->shrink;
    return halves >= 0 && row >> halves & 1 ? -1 : 1;
}

// 1 where the wind is from the west, and -1 in the trades and near the poles.
static inline float westerly_at(float latitude) {
    const float trades_end[2] = {0.28f, 0.38f}, polar_start[2] = {0.82f, 0.72f};
    return 2 * step_f(latitude, trades_end[0], trades_end[1]) *
               step_f(latitude, polar_start[0], polar_start[1]) -
           1;
}

// The year's mean at sea level.
static inline float warmth_in(const world *w, band b) {
    const float mean_chill = 0.28f, linear_share = 0.06f;
    float chill = mix_f(b.latitude * b.latitude, b.latitude, linear_share);
    return mix_f(w->p.climate_equator_c, w->p.climate_pole_c, mix_f(mean_chill, chill, b.clarity));
}

#endif
