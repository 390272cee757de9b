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
    {[LAW_STEEPNESS] = 1,     [LAW_STEEPEST] = 0.9f,     [LAW_WALL_M] = 200,
     [LAW_HILLSLOPE] = 0.2f,  [LAW_LEAST_SLOPE] = 0.03f, [LAW_MOST_SLOPE] = 14,
     [LAW_HEADROOM] = 0.15f,  [LAW_GORGES] = 0.97f,      [LAW_BURIAL] = 1.5f,
     [LAW_UPLAND] = 0.88f,    [LAW_RILLS] = 0.1f,        [LAW_ROUNDING] = 0.1f,
     [LAW_ROUGHNESS] = 0.05f, [LAW_MANTLE] = -0.7f,      [LAW_FLOODPLAIN] = 0.15f,
     [LAW_TERRACES] = 1,      [LAW_FANS] = 0.05f,        [LAW_LEDGES] = 1,
     [LAW_SCARPS] = 0.55f,    [LAW_SLIDES] = 0.05f,      [LAW_LAKES] = 0.03f},
    NULL,
};
