// Soil-covered hills. Creep rounds the crests and leaves the hollows sharp (Roering 1999).
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float from_m = 16, to_m = 45;
    return vstep(at->steep_m, from_m, to_m);
}

const province V2(hills) = {
    "hills",
    claim,
    {[LAW_STEEPNESS] = 1,
     [LAW_STEEPEST] = 0.6f,
     [LAW_WALL_M] = 170,
     [LAW_HILLSLOPE] = 0.55f,
     [LAW_LEAST_SLOPE] = 0.45f,
     [LAW_MOST_SLOPE] = 2.2f,
     [LAW_HEADROOM] = 1.1f,
     [LAW_ROUNDING] = 0.8f,
     [LAW_ROUGHNESS] = 0.035f,
     [LAW_MANTLE] = -1.4f,
     [LAW_FLOODPLAIN] = 0.7f,
     [LAW_TROUGH] = 0,
     [LAW_LEDGES] = 0,
     [LAW_LAKES] = 0.3f},
};
