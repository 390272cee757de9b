// Young mountains. Landslides hold every slope near the angle of repose, so walls are long and
// straight and crests sharp (Burbank 1996).
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float from_m = 110, to_m = 240;
    return vstep(at->steep_m, from_m, to_m);
}

const province V2(mountains) = {
    "mountains",
    claim,
    {[LAW_STEEPNESS] = 2.6f,  [LAW_STEEPEST] = 0.6f,     [LAW_WALL_M] = 700,
     [LAW_HILLSLOPE] = 0.17f, [LAW_LEAST_SLOPE] = 0.72f, [LAW_MOST_SLOPE] = 1.55f,
     [LAW_HEADROOM] = 2.4f,   [LAW_CONCAVITY] = 4,       [LAW_BURIAL] = 1.3f,
     [LAW_RILLS] = 0.09f,     [LAW_ROUNDING] = 0.2f,     [LAW_ROUGHNESS] = 0.03f,
     [LAW_GRAIN] = 0.25f,     [LAW_MANTLE] = -0.6f,      [LAW_FLOODPLAIN] = 0.9f,
     [LAW_TERRACES] = 1.8f,   [LAW_FANS] = 0.08f,        [LAW_TROUGH] = 0.25f,
     [LAW_SLIDES] = 0.06f,    [LAW_LAKES] = 0.04f},
    NULL,
};
