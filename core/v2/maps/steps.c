// Takes the terraces out of rounded heights. Smoothing spreads only a cell at a time, so it starts
// from a coarse copy, where a terrace of any width is narrow, and works towards the fine one. A
// coarse sample that spans a step is nearly right already, and may move only a little.
#include <string.h>

#include "v2/maps/raster.h"

enum { SMALLEST_SIDE = 4, SHORE_TAPS = 5 };

static const struct {
    float leeway;     // in steps: a little over half, as a true slope touches both bounds
    float spanning;   // the share of its leeway that a mean of unequal samples keeps
    float keep_clear; // the share of its distance from sea level that any sample keeps
    float straight;   // how far to one side a sample on a straight coast lies, with a little more
    float cliff;      // in steps: a shore this high is one
} STEPS = {.leeway = 0.62f, .spanning = 0.35f, .keep_clear = 0.1f, .straight = 0.55f, .cliff = 4};

// Heights, and how far each may be moved.
typedef struct rounded {
    raster heights;
    raster leeway;  // its samples are null in the finest copy,
    float leeway_m; // where all have this much
} rounded;

static void halve(const rounded *fine, const rounded *half) {
    for (int y = 0; y < half->heights.height; y++) {
        const float *upper = raster_row(fine->heights, 2 * y),
                    *lower = raster_row(fine->heights, 2 * y + 1);
        const float *upper_leeway = fine->leeway.samples ? raster_row(fine->leeway, 2 * y) : NULL,
                    *lower_leeway =
                        fine->leeway.samples ? raster_row(fine->leeway, 2 * y + 1) : NULL;
        float *out = raster_row(half->heights, y), *leeway = raster_row(half->leeway, y);
        for (int x = 0; x < half->heights.width; x++) {
            int west = 2 * x, east = min_i(west + 1, fine->heights.width - 1);
            out[x] = 0.25f * ((upper[west] + upper[east]) + (lower[west] + lower[east]));
            leeway[x] = upper_leeway && lower_leeway
                            ? 0.25f * ((upper_leeway[west] + upper_leeway[east]) +
                                       (lower_leeway[west] + lower_leeway[east]))
                            : fine->leeway_m;
            if (upper[west] != upper[east] || upper[west] != lower[west] ||
                upper[west] != lower[east])
                leeway[x] *= STEPS.spanning;
        }
    }
}

static void keep_within_leeway(const rounded *r, int y, float *smooth) {
    const float *given = raster_row(r->heights, y),
                *leeway = r->leeway.samples ? raster_row(r->leeway, y) : NULL;
    int width = r->heights.width;
    float leeway_m = r->leeway_m;
    if (leeway) {
        for (int x = 0; x < width; x++)
            smooth[x] = clamp_f(smooth[x], given[x] - leeway[x], given[x] + leeway[x]);
        return;
    }
    for (int x = 0; x < width; x++) {
        float near_m = clamp_f(smooth[x], given[x] - leeway_m, given[x] + leeway_m),
              clear_m = STEPS.keep_clear * given[x];
        smooth[x] = given[x] > 0 ? max_f(near_m, clear_m) : min_f(near_m, clear_m);
    }
}

static void guess_row(const rounded *r, raster coarse, int y, float *out) {
    y = clamp_i(y, 0, r->heights.height - 1);
    const float *near = raster_row(coarse, y / 2),
                *far = raster_row(coarse, y / 2 + (y & 1 ? 1 : -1));
    int last = r->heights.width - 1;
    out[0] = 0.75f * near[0] + 0.25f * far[0];
    for (int x = 0; x + 1 < coarse.width; x++) {
        out[2 * x + 1] = (9 * near[x] + 3 * (near[x + 1] + far[x]) + far[x + 1]) * (1 / 16.0f);
        out[2 * x + 2] = (9 * near[x + 1] + 3 * (near[x] + far[x + 1]) + far[x]) * (1 / 16.0f);
    }
    if (last & 1) out[last] = 0.75f * near[last / 2] + 0.25f * far[last / 2];
    keep_within_leeway(r, y, out);
}

// Of `rows`, three hold the guesses in turn and the fourth the result.
static void follow_coarse(const rounded *r, raster coarse, raster rows) {
    int width = r->heights.width;
    float *out = raster_row(rows, 3);
    for (int y = -1; y <= r->heights.height; y++) {
        float *below = raster_row(rows, (y + 3) % 3);
        guess_row(r, coarse, y, below);
        if (y < 1) continue;
        const float *above = raster_row(rows, (y + 1) % 3), *middle = raster_row(rows, (y + 2) % 3);
        out[0] = middle[0], out[width - 1] = middle[width - 1];
        for (int x = 1; x + 1 < width; x++)
            out[x] = 0.2f * ((above[x] + below[x]) + (middle[x - 1] + middle[x + 1]) + middle[x]);
        keep_within_leeway(r, y - 1, out);
        memcpy(raster_row(r->heights, y - 1), out, sizeof(float) * (size_t)width);
    }
}

static trn_error smooth(const trn_allocator *allocator, const rounded *r, raster rows) {
    int width = (r->heights.width + 1) / 2, height = (r->heights.height + 1) / 2;
    if (max_i(r->heights.width, r->heights.height) <= SMALLEST_SIDE) return TRN_OK;
    rounded half = {.heights = new_raster(allocator, width, height),
                    .leeway = new_raster(allocator, width, height)};
    trn_error error = half.heights.samples && half.leeway.samples ? TRN_OK : TRN_ERROR_MEMORY;
    if (!error) halve(r, &half);
    if (!error) error = smooth(allocator, &half, rows);
    if (!error) follow_coarse(r, half.heights, rows);
    trn_release(allocator, half.heights.samples);
    trn_release(allocator, half.leeway.samples);
    return error;
}

// A coast is a step too. Samples that jut into the other side are brought near to sea level, so
// that it cuts their corners.
static void round_shores(raster r, float step_m, float *sides) {
    static const float TAPS[SHORE_TAPS] = {1 / 16.0f, 4 / 16.0f, 6 / 16.0f, 4 / 16.0f, 1 / 16.0f};
    for (int y = 0; y < r.height; y++) {
        const float *from[SHORE_TAPS];
        for (int k = 0; k < SHORE_TAPS; k++) from[k] = raster_row(r, y + k - SHORE_TAPS / 2);
        int mixed = 0;
        for (int x = 0; x < r.width; x++) {
            float side = 0;
            for (int k = 0; k < SHORE_TAPS; k++) side += from[k][x] > 0 ? TAPS[k] : -TAPS[k];
            sides[x] = side;
        }
        for (int x = 0; x < r.width; x++) mixed |= sides[x] * sides[0] != 1;
        float *row = raster_row(r, y);
        for (int x = 0; mixed && x < r.width; x++) {
            if (x >= 2 && x + 2 < r.width &&
                abs_f(sides[x - 2] + sides[x - 1] + sides[x] + sides[x + 1] + sides[x + 2]) ==
                    SHORE_TAPS)
                continue;
            float side = 0;
            for (int k = 0; k < SHORE_TAPS; k++)
                side += TAPS[k] * sides[clamp_i(x + k - SHORE_TAPS / 2, 0, r.width - 1)];
            // A cliff keeps its height, except at its corners.
            float whole =
                mix_f(1, STEPS.straight, ramp_f(abs_f(row[x]), step_m, STEPS.cliff * step_m));
            row[x] *= clamp_f((row[x] > 0 ? side : -side) / whole, STEPS.keep_clear, 1);
        }
    }
}

trn_error trn_v2_smooth_steps(const trn_allocator *allocator, raster r, float step_m) {
    raster rows = new_raster(allocator, r.width, 4);
    if (!rows.samples) return TRN_ERROR_MEMORY;
    trn_error error =
        smooth(allocator, &(rounded){.heights = r, .leeway_m = STEPS.leeway * step_m}, rows);
    if (!error) round_shores(r, step_m, rows.samples);
    trn_release(allocator, rows.samples);
    return error;
}
