// Old, worn mountains that ice has crossed: broad, rounded tops, with troughs cut deep between them
// (Sugden 1968).
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    const float air_c[2] = {11, 6}, steep_m[4] = {55, 110, 520, 300}, variety[2] = {0.5f, -0.1f};
    return vstep(at->air_c, air_c[0], air_c[1]) * vstep(at->steep_m, steep_m[0], steep_m[1]) *
           vstep(at->steep_m, steep_m[2], steep_m[3]) * vstep(at->variety, variety[0], variety[1]) *
           min_f(p->ice_glaciers, 1);
}

const province V2(fells) = {
    "fells",
    claim,
    {[LAW_STEEPNESS] = 2.4f,  [LAW_STEEPEST] = 0.62f,    [LAW_WALL_M] = 800,
     [LAW_HILLSLOPE] = 0.22f, [LAW_LEAST_SLOPE] = 0.27f, [LAW_MOST_SLOPE] = 2.5f,
     [LAW_HEADROOM] = 1.4f,   [LAW_GORGES] = 0.5f,       [LAW_CONCAVITY] = 20,
     [LAW_BURIAL] = 1,        [LAW_UPLAND] = 0.85f,      [LAW_RILLS] = 0.1f,
     [LAW_ROUNDING] = 0.8f,   [LAW_ROUGHNESS] = 0.05f,   [LAW_GRAIN] = 0.25f,
     [LAW_FLOODPLAIN] = 3,    [LAW_TERRACES] = 0.7f,     [LAW_FANS] = 0.07f,
     [LAW_TROUGH] = 0.4f,     [LAW_SCARPS] = 0.15f,      [LAW_SLIDES] = 0.04f,
     [LAW_LAKES] = 2.5f},
    NULL,
};
