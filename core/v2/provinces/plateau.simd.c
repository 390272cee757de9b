// Layered plateaus: flat tops, cut by gorges whose walls step from bed to bed.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float from = 0.3f, to = 0.7f;
    return vstep(at->strata, from, to);
}

const province V2(plateau) = {
    "plateau",
    claim,
    {[LAW_STEEPNESS] = 1,
     [LAW_STEEPEST] = 1.0f,
     [LAW_HILLSLOPE] = 0.5f,
     [LAW_LEAST_SLOPE] = 0.03f,
     [LAW_MOST_SLOPE] = 11,
     [LAW_HEADROOM] = 0.5f,
     [LAW_ROUNDING] = 0.25f,
     [LAW_ROUGHNESS] = 0.04f,
     [LAW_MANTLE] = -0.9f,
     [LAW_FLOODPLAIN] = 0.25f,
     [LAW_TROUGH] = 0,
     [LAW_LEDGES] = 1,
     [LAW_LAKES] = 0.1f},
};
