// Bands of latitude, which repeat every 2^25 m of y with a pole at y = 0.
#ifndef TRN_V2_LATITUDE_H
#define TRN_V2_LATITUDE_H

#include "v2/world/kernel.h"

enum { ROWS_AT_TIER_0 = 8 }; // from pole to pole, as a power of two

typedef struct band {
    float latitude; // 0 on an equator and 1 at a pole

} band;

// Like a globe, and unlike an evenly ruled map, this gives the poles little room.
static inline band band_of(const world *w, int zoom, int64_t row) {

    const float polar_squeeze = 0.22f;
    int tier = zoom - w->shrink;
    if (ROWS_AT_TIER_0 + tier < 0) return (band){0.5f};
    int64_t period = (int64_t)1 << (ROWS_AT_TIER_0 + tier);
    float away = abs_f((float)(2 * (row & (period - 1)) + 1 - period) / (float)period);
    return (band){away * (1 - polar_squeeze * (1 - away * away * away * away))};
}

// 1 north of an equator, and -1 south of it.
static inline float poleward_of(const world *w, int zoom, int64_t row) {
    int halves = ROWS_AT_TIER_0 - 1 + zoom - w->shrink;
    return halves >= 0 && row >> halves & 1 ? -1 : 1;
}

// In latitude.
static const struct {
    float trades_end[2], polar_start[2];
} WINDS = {.trades_end = {0.28f, 0.38f}, .polar_start = {0.82f, 0.72f}};

// 1 where the wind is from the west, and 0 in the trades and near the poles.
INLINE vf westerly_share(vf latitude) {
    return vstep(latitude, WINDS.trades_end[0], WINDS.trades_end[1]) *
           vstep(latitude, WINDS.polar_start[0], WINDS.polar_start[1]);
}

// The same, from 1 to -1.
static inline float westerly_at(float latitude) {
    return 2 * vfirst(westerly_share(vset(latitude))) - 1;
}

// The year's mean at sea level.
INLINE vf warmth_at(const world *w, vf latitude) {
    const float linear_share = 0.06f;
    return vmix(vset(w->p.climate_equator_c), vset(w->p.climate_pole_c),
                vmix(latitude * latitude, latitude, vset(linear_share)));
}

#endif
