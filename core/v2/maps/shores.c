// Distances to a drawn coast, by passing the nearest coast's offset from sample to sample
// (Danielsson 1980), and the sea floor or the land that follows from them.
#include <string.h>

#include "v2/maps/raster.h"

typedef struct offset {
    int16_t x, y;
} offset;

enum { FAR_CELLS = 8000 };

// NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult): it supposes an empty raster
static int squared(offset o) { return o.x * o.x + o.y * o.y; }

static void try_offset(offset *best, offset other, int dx, int dy) {
    offset tried = {(int16_t)(other.x + dx), (int16_t)(other.y + dy)};
    if (other.x != FAR_CELLS && squared(tried) < min_i(squared(*best), FAR_CELLS * FAR_CELLS / 2))
        *best = tried;
}
// NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult)

// `way` is 1 for the pass from the north, and -1 for the pass back.
static void sweep(offset *offsets, int width, int height, int way) {
    for (int n = 0, y = way > 0 ? 0 : height - 1; n < height; n++, y += way) {
        offset *row = offsets + (size_t)y * (size_t)width;
        for (int x = 0; x < width; x++) {
            if (n) try_offset(&row[x], row[x - way * width], 0, -way);
            if (x) try_offset(&row[x], row[x - 1], -1, 0);
        }
        for (int x = width - 2; x >= 0; x--) try_offset(&row[x], row[x + 1], 1, 0);
    }
}

// For each sample, the way to the nearest one that has both land and sea beside or in it.
static offset *find_coasts(const trn_allocator *allocator, raster r) {
    offset *offsets = trn_allocate(allocator, sizeof(offset) * (size_t)r.width * (size_t)r.height);
    for (int y = 0; offsets && y < r.height; y++) {
        const float *above = raster_row(r, y - 1), *row = raster_row(r, y),
                    *below = raster_row(r, y + 1);
        for (int x = 0; x < r.width; x++) {
            int land = (row[x] > 0) + (above[x] > 0) + (below[x] > 0) + (row[max_i(x - 1, 0)] > 0) +
                       (row[min_i(x + 1, r.width - 1)] > 0);
            offsets[(size_t)y * (size_t)r.width + (size_t)x] =
                land % 5 ? (offset){0, 0} : (offset){FAR_CELLS, FAR_CELLS};
        }
    }
    if (offsets) sweep(offsets, r.width, r.height, 1);
    if (offsets) sweep(offsets, r.width, r.height, -1);
    return offsets;
}

static const struct {
    float shelf_cells, grade, least_m, most_m; // its width, and the slope and depth of all of it
    float shelf_share, mirror; // of that depth; and of the height of the land beside it
    float slope[2];            // in shelves from the coast, where the floor falls
} INVENTED_SEA = {.shelf_cells = 14,
                  .grade = 0.06f,
                  .least_m = 40,
                  .most_m = 4200,
                  .shelf_share = 0.05f,
                  .mirror = 0.7f,
                  .slope = {0.7f, 3}};

// How deep the sea is at least, which over wide cells is more than erosion will lift it.
static const struct {
    float grade, least_m, most_m;
} SHALLOWS = {.grade = 5e-4f, .least_m = 0.5f, .most_m = 4};

static bool is_flat_sea(float height_m, float step_m) {
    return height_m <= 0 && height_m >= -step_m;
}

// The mean height of the land in the 3 x 3 samples around.
static float land_beside_m(raster r, int x, int y) {
    float sum_m = 0, count = 0;
    for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++) {
            float height_m = raster_row(r, y + dy)[clamp_i(x + dx, 0, r.width - 1)];
            if (height_m > 0) sum_m += height_m, count++;
        }
    return sum_m / max_f(count, 1);
}

trn_error trn_v2_deepen_flat_sea(const trn_allocator *allocator, raster r, float cell_m,
                                 float step_m) {
    size_t count = (size_t)r.width * (size_t)r.height, flat = 0, sea = 0;
    for (size_t i = 0; i < count; i++) {
        flat += is_flat_sea(r.samples[i], step_m);
        sea += r.samples[i] <= 0;
    }
    // A map with a sea floor of its own needs only to have its shallows stay under water.
    if (2 * flat <= sea) {
        float least_m = clamp_f(SHALLOWS.grade * cell_m, SHALLOWS.least_m, SHALLOWS.most_m);
        for (size_t i = 0; i < count; i++)
            if (r.samples[i] <= 0) r.samples[i] = min_f(r.samples[i], -least_m);
        return TRN_OK;
    }
    offset *coast = find_coasts(allocator, r);
    if (!coast) return TRN_ERROR_MEMORY;
    float deepest_m = clamp_f(INVENTED_SEA.grade * INVENTED_SEA.shelf_cells * cell_m,
                              INVENTED_SEA.least_m, INVENTED_SEA.most_m);
    size_t i = 0;
    for (int y = 0; y < r.height; y++)
        for (int x = 0; x < r.width; x++, i++) {
            if (!is_flat_sea(r.samples[i], step_m)) continue;
            float out = (sqrt_f((float)squared(coast[i])) + 0.5f) / INVENTED_SEA.shelf_cells;
            float depth = INVENTED_SEA.shelf_share * min_f(out, 1) +
                          (1 - INVENTED_SEA.shelf_share) *
                              step_f(out, INVENTED_SEA.slope[0], INVENTED_SEA.slope[1]);
            // Mirroring the land puts the coast between two samples, and not on the edge of one.
            float mirror_m =
                squared(coast[i]) <= 1 ? INVENTED_SEA.mirror * land_beside_m(r, x, y) : 0;
            r.samples[i] = -max_f(1 + depth * deepest_m, mirror_m);
        }
    trn_release(allocator, coast);
    return TRN_OK;
}

// The least share of its distance from the coast that a blurred sample keeps, and that a grey has.
static const struct { float blurred, grey; } LEAST = {.blurred = 0.2f, .grey = 0.02f};

static void blur(raster r, raster rows) {
    for (int y = -1; y <= r.height; y++) {
        const float *from = raster_row(r, y);
        float *across = raster_row(rows, (y + 3) % 3);
        for (int x = 0; x < r.width; x++)
            across[x] =
                0.25f * (from[max_i(x - 1, 0)] + from[min_i(x + 1, r.width - 1)]) + 0.5f * from[x];
        if (y < 1) continue;
        const float *above = raster_row(rows, (y + 1) % 3), *middle = raster_row(rows, (y + 2) % 3);
        float *out = raster_row(r, y - 1);
        for (int x = 0; x < r.width; x++) {
            // A lone pixel stays an island or a pond.
            float smooth = 0.25f * (above[x] + across[x]) + 0.5f * middle[x],
                  least = LEAST.blurred * out[x];
            out[x] = out[x] > 0 ? max_f(smooth, least) : min_f(smooth, least);
        }
    }
}

trn_error trn_v2_measure_outline(const trn_allocator *allocator, raster r, float cell_m) {
    offset *coast = find_coasts(allocator, r);
    raster rows = new_raster(allocator, r.width, 3);
    if (coast && rows.samples) {
        for (size_t i = 0; i < (size_t)r.width * (size_t)r.height; i++) {
            // On the coast itself, a grey says how much of the pixel is land.
            float cells = squared(coast[i]) ? sqrt_f((float)squared(coast[i])) + 0.5f
                                            : 0.5f * clamp_f(abs_f(r.samples[i]), LEAST.grey, 1);
            r.samples[i] = (r.samples[i] > 0 ? cells : -cells) * cell_m;
        }
        blur(r, rows);
        blur(r, rows);
    }
    trn_release(allocator, coast);
    trn_release(allocator, rows.samples);
    return coast && rows.samples ? TRN_OK : TRN_ERROR_MEMORY;
}
