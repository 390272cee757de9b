#include "guide/greys.h"

#include <math.h>
#include <stdlib.h>

// The gaps between greys are a step only if there are enough greys, each used often enough.
enum { LEAST_STEPPED_GREYS = 16, LEAST_PIXELS_PER_GREY = 16, WIDEST_STEP = WHITE / 15 };

// Shares of the pixels.
static const double LEAST_SEA_SHARE = 0.03;
static const double STRAY_DARK_SHARE = 0.01; // may be darker than a flat sea
static const double MOST_WHITE_SHARE = 0.25;

enum { JPEG_NOISE = 3 * BYTE_LEVEL }; // about a flat sea

// Azgaar's Fantasy Map Generator starts its land at 20% of white. It darkens its sea, which leaves
// the greys just under that all but unused. Other maps with that coast show it by their lowlands,
// which crowd the greys just over it. These are 8-bit levels.
enum { FANTASY_COAST = 51, SHALLOWS_FROM = 36, SHALLOWS_TO = 48, LOWLANDS_TO = 55, PLAINS_TO = 76 };
enum { GAP_RATIO = 3, LOWLAND_RATIO = 2 };
static const double LEAST_DEPTHS_SHARE = 0.01, LEAST_LOWLANDS_SHARE = 0.002;

static int bin_of(float grey) { return grey <= 0 ? 0 : grey >= WHITE ? WHITE : (int)(grey + 0.5); }

grey_counts *count_greys(const raster *map) {
    grey_counts *greys = calloc(1, sizeof *greys);
    if (!greys) return NULL;
    greys->map = map;
    for (size_t i = 0, size = raster_size(map); i < size; i++)
        if (!isnan(map->values[i])) greys->of[bin_of(map->values[i])]++;
    for (int grey = 0; grey <= WHITE; grey++) greys->total += greys->of[grey];
    return greys;
}

double grey_step(const grey_counts *greys) {
    uint16_t gaps_of[WIDEST_STEP + 1] = {0};
    int used = 0;
    bool are_scaled_bytes = true, are_shifted_bytes = true;
    for (int grey = 0, last = 0; grey <= WHITE; grey++) {
        if (!greys->of[grey]) continue;
        if (used++) gaps_of[grey - last < WIDEST_STEP ? grey - last : WIDEST_STEP]++;
        last = grey;
        are_scaled_bytes = are_scaled_bytes && grey % BYTE_LEVEL == 0;
        are_shifted_bytes = are_shifted_bytes && grey % (1 << 8) == 0;
    }
    int step = are_scaled_bytes ? BYTE_LEVEL : are_shifted_bytes ? 1 << 8 : 0;
    if (used >= LEAST_STEPPED_GREYS && greys->total / used >= LEAST_PIXELS_PER_GREY) {
        int median = 0;
        for (int seen = 0; 2 * seen < used - 1;) seen += gaps_of[++median];
        if (median > 1) step = median;
    }
    return fmax(step, greys->map->step);
}

static double share_between(const grey_counts *greys, int darkest, int lightest) {
    uint32_t count = 0;
    for (int grey = darkest; grey <= lightest; grey++) count += greys->of[grey];
    return (double)count / greys->total;
}

static double share_per_level(const grey_counts *greys, int first_level, int last_level) {
    return share_between(greys, first_level * BYTE_LEVEL, (last_level + 1) * BYTE_LEVEL - 1) /
           (last_level + 1 - first_level);
}

// The last 8-bit level of a sea with depths that ends at a fifth of white, or 0.
static int find_fantasy_coast(const grey_counts *greys, int flat_sea) {
    if (share_between(greys, flat_sea + 1, SHALLOWS_FROM * BYTE_LEVEL) < LEAST_DEPTHS_SHARE ||
        share_between(greys, FANTASY_COAST * BYTE_LEVEL, PLAINS_TO * BYTE_LEVEL) <
            LEAST_LOWLANDS_SHARE)
        return 0;
    const double shallows = share_per_level(greys, SHALLOWS_FROM, SHALLOWS_TO);
    const double depths = share_per_level(greys, SHALLOWS_FROM / 2, SHALLOWS_FROM - 1);
    const double plains = share_per_level(greys, FANTASY_COAST, PLAINS_TO);
    if (depths > shallows && plains > GAP_RATIO * shallows) return FANTASY_COAST - 1;
    const double lowlands = share_per_level(greys, FANTASY_COAST - 1, LOWLANDS_TO);
    return lowlands > LOWLAND_RATIO * shallows ? FANTASY_COAST : 0;
}

// The lightest grey of a large level area at the dark end, or -1.
static int find_flat_sea(const grey_counts *greys, int noise) {
    int darkest = 0;
    for (uint32_t seen = greys->of[0]; seen <= STRAY_DARK_SHARE * greys->total;)
        seen += greys->of[++darkest];
    int commonest = darkest;
    for (int grey = darkest; grey <= darkest + noise && grey <= WHITE; grey++)
        if (greys->of[grey] > greys->of[commonest]) commonest = grey;
    const bool is_sea = greys->of[commonest] >= LEAST_SEA_SHARE * greys->total &&
                        commonest + noise < bin_of(greys->map->highest);
    return is_sea ? commonest + noise : -1;
}

static bool take(sea_guess *guess, double grey, bool is_flat, const char *reason) {
    *guess = (sea_guess){.grey = grey, .is_flat = is_flat};
    (void)snprintf(guess->reason, sizeof guess->reason, "%s grey %.4g of 255", reason,
                   fmax(grey, 0) / BYTE_LEVEL);
    return true;
}

bool guess_sea(const grey_counts *greys, bool is_heightmap, sea_guess *guess, problem *why) {
    const raster *map = greys->map;
    const int noise = map->is_lossy ? JPEG_NOISE : 0;
    if (map->lowest == map->highest && !is_heightmap)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is all one grey, so it shows no coast; for a plain, give black_m and white_m");
    if (share_between(greys, WHITE - noise, WHITE) > MOST_WHITE_SHARE && !is_heightmap)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "has many greys and much plain white, which may be paper, sea or summits. For "
                    "a drawing add \"land\": \"dark\" or \"light\"; for heights give black_m and "
                    "white_m");
    if (greys->total <= (1 - LEAST_SEA_SHARE) * (double)raster_size(map))
        return take(guess, fmin(map->lowest, WHITE) - fmax(map->step, 1), true,
                    "whose blank pixels are the sea, with land above");
    const int flat_sea = find_flat_sea(greys, noise);
    const int coast = find_fantasy_coast(greys, flat_sea);
    if (coast) return take(guess, coast * BYTE_LEVEL, false, "like Azgaar's, with sea up to");
    // Floats lie between the bins, and a flat sea must not end just above its own.
    if (flat_sea >= 0)
        return take(guess, bin_of(map->lowest) == flat_sea ? fmax(flat_sea, map->lowest) : flat_sea,
                    true, "with a flat sea up to");
    const double coast_share = (double)FANTASY_COAST / UINT8_MAX;
    const bool is_dim = map->highest <= FANTASY_COAST * BYTE_LEVEL;
    return take(guess,
                is_dim ? map->lowest + coast_share * (map->highest - map->lowest)
                       : FANTASY_COAST * BYTE_LEVEL,
                false, "with sea up to");
}
