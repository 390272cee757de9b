// Temperature and moisture: bands of latitude, the sea upwind, and the shadows of mountains.
#ifndef TRN_WEATHER_H
#define TRN_WEATHER_H

#include "v1/drainage/kernels.h"

// 0 on an equator and 1 at a pole, for a row of cells 2^(19 - index) m wide. Bands repeat every
// 2^25 m. Like a globe, and unlike an evenly ruled map, this gives the poles little room.
static inline float latitude_of(int64_t row, int index) {
    int64_t period = (int64_t)64 << index;
    float away = abs_f((float)(2 * (row & (period - 1)) + 1 - period) / (float)period);
    return away * (0.78f + 0.22f * away * away * away * away);
}

// 1 where the wind is from the west, and -1 in the trades and near the poles.
static inline float wind_at(float latitude) {
    return 2 * step_f(latitude, 0.27f, 0.38f) * step_f(latitude, 0.82f, 0.7f) - 1;
}

// Both fill the wet and warmth planes. The first needs the continent plane.
void V(start_weather)(const terrain *t, level *l);
void V(refine_weather)(trn_generator *generator, const level *parent, level *l);

#endif
