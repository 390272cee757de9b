// The flanks of a volcano: smooth and porous, with a few deep ravines.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float from = 0.2f, to = 0.7f;
    return vstep(at->lava, from, to);
}

const province V2(volcanic) = {
    "volcanic",
    claim,
    {[LAW_STEEPNESS] = 1,
     [LAW_STEEPEST] = 0.75f,
     [LAW_WALL_M] = 300,
     [LAW_HILLSLOPE] = 0.25f,
     [LAW_LEAST_SLOPE] = 0.03f,
     [LAW_MOST_SLOPE] = 25,
     [LAW_HEADROOM] = 0.6f,
     [LAW_GORGES] = 0.8f,
     [LAW_BURIAL] = 1.5f,
     [LAW_UPLAND] = 0.6f,
     [LAW_RILLS] = 0.16f,
     [LAW_ROUNDING] = 0.3f,
     [LAW_ROUGHNESS] = 0.06f,
     [LAW_FLOODPLAIN] = 0.2f,
     [LAW_TERRACES] = 0.5f,
     [LAW_FANS] = 0.03f,
     [LAW_LEDGES] = 0.2f,
     [LAW_SCARPS] = 0.25f,
     [LAW_SLIDES] = 0.03f},
    NULL,
};
