// Dry ranges and badlands. With no soil to creep, rills reach almost to the crests.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float wet[2] = {0.3f, 0.18f}, steep_m[4] = {22, 55, 330, 170};
    return vstep(at->wet, wet[0], wet[1]) * vstep(at->steep_m, steep_m[0], steep_m[1]) *
           vstep(at->steep_m, steep_m[2], steep_m[3]);
}

const province V2(badlands) = {
    "badlands",
    claim,
    {[LAW_STEEPNESS] = 1.1f, [LAW_STEEPEST] = 0.65f,   [LAW_WALL_M] = 250,
     [LAW_HILLSLOPE] = 0.1f, [LAW_LEAST_SLOPE] = 0.6f, [LAW_MOST_SLOPE] = 1.6f,
     [LAW_HEADROOM] = 1.9f,  [LAW_CONCAVITY] = 1,      [LAW_BURIAL] = 1,
     [LAW_UPLAND] = 0.7f,    [LAW_MASSIFS] = 1,        [LAW_RILLS] = 0.2f,
     [LAW_ROUNDING] = 0.1f,  [LAW_ROUGHNESS] = 0.04f,  [LAW_GRAIN] = 0.35f,
     [LAW_MANTLE] = -0.8f,   [LAW_FLOODPLAIN] = 1.5f,  [LAW_TERRACES] = 1,
     [LAW_FANS] = 0.07f,     [LAW_TROUGH] = 0.15f,     [LAW_LEDGES] = 0.3f,
     [LAW_SCARPS] = 0.15f,   [LAW_SLIDES] = 0.03f},
    NULL,
};
