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
    {[LAW_STEEPNESS] = 1.25f, [LAW_STEEPEST] = 0.55f,    [LAW_WALL_M] = 280,
     [LAW_HILLSLOPE] = 0.24f, [LAW_LEAST_SLOPE] = 0.62f, [LAW_MOST_SLOPE] = 1.7f,
     [LAW_HEADROOM] = 1.4f,   [LAW_BURIAL] = 1.3f,       [LAW_UPLAND] = 0.5f,
     [LAW_MASSIFS] = 0.9f,    [LAW_RILLS] = 0.08f,       [LAW_ROUNDING] = 0.3f,
     [LAW_ROUGHNESS] = 0.04f, [LAW_GRAIN] = 0.3f,        [LAW_MANTLE] = -0.9f,
     [LAW_FLOODPLAIN] = 0.7f, [LAW_TERRACES] = 1.3f,     [LAW_FANS] = 0.04f,
     [LAW_TROUGH] = 0.08f,    [LAW_SLIDES] = 0.08f,      [LAW_LAKES] = 0.06f},
    NULL,
};
