// Broad, calm uplands, into which shallow valleys are carved.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p, (void)at;
    return vset(1);
}

const province V2(plains) = {
    "plains",
    claim,
    {[LAW_STEEPNESS] = 1,
     [LAW_STEEPEST] = 0.45f,
     [LAW_HILLSLOPE] = 1.0f,
     [LAW_LEAST_SLOPE] = 0.12f,
     [LAW_MOST_SLOPE] = 6,
     [LAW_HEADROOM] = 0.7f,
     [LAW_ROUNDING] = 0.6f,
     [LAW_ROUGHNESS] = 0.04f,
     [LAW_MANTLE] = -1.7f,
     [LAW_FLOODPLAIN] = 1,
     [LAW_TROUGH] = 0.1f,
     [LAW_LEDGES] = 0,
     [LAW_LAKES] = 0.5f},
};
