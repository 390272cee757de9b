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
    {[LAW_STEEPNESS] = 1.9f,
     [LAW_STEEPEST] = 0.72f,
     [LAW_WALL_M] = 950,
     [LAW_HILLSLOPE] = 0.35f,
     [LAW_LEAST_SLOPE] = 0.72f,
     [LAW_MOST_SLOPE] = 1.4f,
     [LAW_HEADROOM] = 2.0f,
     [LAW_ROUNDING] = 0.12f,
     [LAW_ROUGHNESS] = 0.06f,
     [LAW_MANTLE] = -0.7f,
     [LAW_FLOODPLAIN] = 0.7f,
     [LAW_TROUGH] = 0.1f,
     [LAW_LEDGES] = 0.1f,
     [LAW_LAKES] = 0.15f},
};
