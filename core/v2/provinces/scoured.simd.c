// Lowland that ice sheets have scoured: knobs of rock, and lakes between them.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float warmth_c[2] = {5, 1}, steep_m[2] = {130, 70};
    return vstep(at->warmth_c, warmth_c[0], warmth_c[1]) *
           vstep(at->steep_m, steep_m[0], steep_m[1]);
}

const province V2(scoured) = {
    "scoured",
    claim,
    {[LAW_STEEPNESS] = 1,
     [LAW_STEEPEST] = 0.6f,
     [LAW_HILLSLOPE] = 2.2f,
     [LAW_LEAST_SLOPE] = 0.03f,
     [LAW_MOST_SLOPE] = 12,
     [LAW_HEADROOM] = 0.5f,
     [LAW_ROUNDING] = 0.9f,
     [LAW_ROUGHNESS] = 0.2f,
     [LAW_MANTLE] = 0.1f,
     [LAW_FLOODPLAIN] = 0.6f,
     [LAW_TROUGH] = 0.4f,
     [LAW_LEDGES] = 0,
     [LAW_LAKES] = 7},
};
