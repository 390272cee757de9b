// A sand sea buries its valleys. Its dunes are added when it is drawn.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float from = 0.1f, to = 0.35f;
    return vstep(at->sand, from, to);
}

const province V2(sand_sea) = {
    "sand_sea",
    claim,
    {[LAW_STEEPNESS] = 0.3f,
     [LAW_STEEPEST] = 0.3f,
     [LAW_WALL_M] = 1500,
     [LAW_HILLSLOPE] = 1,
     [LAW_LEAST_SLOPE] = 0.03f,
     [LAW_MOST_SLOPE] = 30,
     [LAW_HEADROOM] = 0.2f,
     [LAW_CONCAVITY] = 0.5f,
     [LAW_ROUNDING] = 1,
     [LAW_ROUGHNESS] = 0.02f,
     [LAW_MANTLE] = 2,
     [LAW_FLOODPLAIN] = 0.5f},
    NULL,
};
