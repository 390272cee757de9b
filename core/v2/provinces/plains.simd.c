// Broad, calm uplands, into which shallow valleys are carved.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p, (void)at;
    return vset(1);
}

const province V2(plains) = {
    "plains",
    claim,
    {[LAW_STEEPNESS] = 1,    [LAW_STEEPEST] = 0.45f,    [LAW_WALL_M] = 130,
     [LAW_HILLSLOPE] = 0.2f, [LAW_LEAST_SLOPE] = 0.08f, [LAW_MOST_SLOPE] = 8,
     [LAW_HEADROOM] = 0.5f,  [LAW_GORGES] = 0.35f,      [LAW_BURIAL] = 1.5f,
     [LAW_UPLAND] = 0.8f,    [LAW_MASSIFS] = 0.4f,      [LAW_RILLS] = 0.14f,
     [LAW_ROUNDING] = 0.35f, [LAW_ROUGHNESS] = 0.045f,  [LAW_GRAIN] = 0.15f,
     [LAW_MANTLE] = -1,      [LAW_FLOODPLAIN] = 1,      [LAW_TERRACES] = 1.1f,
     [LAW_FANS] = 0.03f,     [LAW_SCARPS] = 0.15f,      [LAW_SLIDES] = 0.03f,
     [LAW_LAKES] = 0.2f},
    NULL,
};
