// Counts durations in fixed buckets, from any thread. Zeroed, it is empty.
#ifndef SERVER_BASE_HISTOGRAM_H
#define SERVER_BASE_HISTOGRAM_H

#include <math.h>
#include <stdatomic.h>
#include <stdint.h>

enum { HISTOGRAM_BUCKETS = 15 };

typedef struct histogram {
    _Atomic uint64_t counts[HISTOGRAM_BUCKETS];
    _Atomic uint64_t total_ns;
} histogram;

static inline double histogram_bound_s(int bucket) {
    static const double bounds_s[HISTOGRAM_BUCKETS] = {0.0001, 0.0005, 0.001, 0.0025, 0.005,
                                                       0.01,   0.025,  0.05,  0.1,    0.25,
                                                       0.5,    1,      2.5,   5,      INFINITY};
    return bounds_s[bucket];
}

static inline void histogram_add(histogram *self, double seconds) {
    int bucket = 0;
    while (seconds > histogram_bound_s(bucket)) bucket++;
    self->counts[bucket]++;
    self->total_ns += (uint64_t)(seconds * 1e9);
}

#endif
