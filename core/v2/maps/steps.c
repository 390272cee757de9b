// Takes the terraces out of rounded heights. Smoothing spreads only a cell at a time, so it starts
// from a coarse copy, where a terrace of any width is narrow, and works towards the fine one.
#include <string.h>

#include "v2/maps/raster.h"

enum { SMALLEST_SIDE = 4 };

raster trn_v2_halved(const trn_allocator *allocator, raster r) {
    raster half = new_raster(allocator, (r.width + 1) / 2, (r.height + 1) / 2);
    for (int y = 0; half.samples && y < half.height; y++) {
        const float *upper = raster_row(r, 2 * y), *lower = raster_row(r, 2 * y + 1);
        float *out = raster_row(half, y);
        for (int x = 0; x < half.width; x++) {
            int east = min_i(2 * x + 1, r.width - 1);
            out[x] = 0.25f * ((upper[2 * x] + upper[east]) + (lower[2 * x] + lower[east]));
        }
    }
    return half;
}

static float within_step(float smooth_m, float given_m, float half_step_m) {
    const float keep_clear = 0.3f; // of sea level
    float low_m = given_m - half_step_m, high_m = given_m + half_step_m;
    if (given_m > 0) low_m = max_f(low_m, keep_clear * given_m);
    if (given_m <= 0) high_m = min_f(high_m, keep_clear * given_m);
    return clamp_f(smooth_m, low_m, high_m);
}

static void guess_row(raster given, raster coarse, float half_step_m, int y, float *out) {
    y = clamp_i(y, 0, given.height - 1);
    const float *near = raster_row(coarse, y / 2),
                *far = raster_row(coarse, y / 2 + (y & 1 ? 1 : -1));
    const float *rounded = raster_row(given, y);
    for (int x = 0; x < given.width; x++) {
        int own = x / 2, other = clamp_i(own + (x & 1 ? 1 : -1), 0, coarse.width - 1);
        float smooth_m = (9 * near[own] + 3 * (near[other] + far[own]) + far[other]) * (1 / 16.0f);
        out[x] = within_step(smooth_m, rounded[x], half_step_m);
    }
}

trn_error trn_v2_smooth_steps(const trn_allocator *allocator, raster r, float step_m) {
    if (max_i(r.width, r.height) <= SMALLEST_SIDE) return TRN_OK;
    raster coarse = trn_v2_halved(allocator, r), rows = new_raster(allocator, r.width, 3);
    trn_error error = coarse.samples && rows.samples
                          ? trn_v2_smooth_steps(allocator, coarse, step_m)
                          : TRN_ERROR_MEMORY;
    for (int y = -1; !error && y <= r.height; y++) {
        float *below = raster_row(rows, (y + 3) % 3);
        if (y < r.height)
            guess_row(r, coarse, step_m / 2, y, below);
        else
            memcpy(below, raster_row(rows, (y + 2) % 3), sizeof(float) * (size_t)r.width);
        if (y < 1) continue;
        const float *above = raster_row(rows, (y + 1) % 3), *middle = raster_row(rows, (y + 2) % 3);
        float *out = raster_row(r, y - 1);
        for (int x = 0; x < r.width; x++) {
            float around_m = (above[x] + below[x]) +
                             (middle[max_i(x - 1, 0)] + middle[min_i(x + 1, r.width - 1)]);
            out[x] = within_step(0.2f * (around_m + middle[x]), out[x], step_m / 2);
        }
    }
    trn_release(allocator, coarse.samples);
    trn_release(allocator, rows.samples);
    return error;
}
