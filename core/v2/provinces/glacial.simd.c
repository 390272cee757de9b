// Glacial mountains: troughs with a U for a section, cirques, and sharp ridges between them.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    const float air_c[2] = {7, 2}, steep_m[2] = {90, 200};
    return vstep(at->air_c + 6.0f * (0.6f - at->wet), air_c[0], air_c[1]) *
           vstep(at->steep_m, steep_m[0], steep_m[1]) * min_f(p->ice_glaciers, 1);
}

const province V2(glacial) = {
    "glacial",
    claim,
    {[LAW_STEEPNESS] = 2.3f,
     [LAW_STEEPEST] = 0.85f,
     [LAW_WALL_M] = 1300,
     [LAW_HILLSLOPE] = 1.3f,
     [LAW_LEAST_SLOPE] = 0.4f,
     [LAW_MOST_SLOPE] = 1.9f,
     [LAW_HEADROOM] = 2.5f,
     [LAW_ROUNDING] = 0.05f,
     [LAW_ROUGHNESS] = 0.11f,
     [LAW_MANTLE] = 0.35f,
     [LAW_FLOODPLAIN] = 3,
     [LAW_TROUGH] = 0.8f,
     [LAW_LEDGES] = 0.1f,
     [LAW_LAKES] = 3},
};
