// Warm, wet limestone, which dissolves into steep cones and towers over flat floors.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    const float wet[2] = {0.5f, 0.62f}, air_c[2] = {9, 14}, steep_m[4] = {18, 40, 260, 160},
                edge = 0.12f;
    return vstep(at->variety - threshold_for(p->karst_share), -edge, edge) *
           vstep(at->wet, wet[0], wet[1]) * vstep(at->air_c, air_c[0], air_c[1]) *
           vstep(at->steep_m, steep_m[0], steep_m[1]) * vstep(at->steep_m, steep_m[2], steep_m[3]);
}

const province V2(karst) = {
    "karst",
    claim,
    {[LAW_STEEPNESS] = 1.1f,
     [LAW_STEEPEST] = 1.5f,
     [LAW_HILLSLOPE] = 0.9f,
     [LAW_LEAST_SLOPE] = 0.2f,
     [LAW_MOST_SLOPE] = 4,
     [LAW_HEADROOM] = 1.0f,
     [LAW_ROUNDING] = 0.7f,
     [LAW_ROUGHNESS] = 0.42f,
     [LAW_MANTLE] = -0.1f,
     [LAW_FLOODPLAIN] = 2.2f,
     [LAW_TROUGH] = 0.25f,
     [LAW_LEDGES] = 0.1f,
     [LAW_LAKES] = 0.3f},
};
