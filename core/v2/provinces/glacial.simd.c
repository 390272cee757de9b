// Glacial mountains: troughs with a U for a section, cirques, and sharp ridges between them.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    const float air_c[2] = {6.5f, 2}, steep_m[2] = {90, 200};
    // The ice came from the summits, which are colder, and lay lower where more snow fell.
    const float summit_c_per_steep = 0.014f, per_wet_c = 5, usual_wet = 0.5f;
    return vstep(at->air_c - summit_c_per_steep * at->steep_m + per_wet_c * (usual_wet - at->wet),
                 air_c[0], air_c[1]) *
           vstep(at->steep_m, steep_m[0], steep_m[1]) * min_f(p->ice_glaciers, 1);
}

const province V2(glacial) = {
    "glacial",
    claim,
    {[LAW_STEEPNESS] = 2.6f,
     [LAW_STEEPEST] = 0.58f,
     [LAW_WALL_M] = 750,
     [LAW_HILLSLOPE] = 0.13f,
     [LAW_LEAST_SLOPE] = 0.85f,
     [LAW_MOST_SLOPE] = 1.6f,
     [LAW_HEADROOM] = 4.5f,
     [LAW_CONCAVITY] = 28,
     [LAW_BURIAL] = 1.6f,
     [LAW_RILLS] = 0.1f,
     [LAW_ROUGHNESS] = 0.025f,
     [LAW_GRAIN] = 0.12f,
     [LAW_MANTLE] = -0.35f,
     [LAW_FLOODPLAIN] = 3,
     [LAW_TERRACES] = 1,
     [LAW_FANS] = 0.1f,
     [LAW_TROUGH] = 0.55f,
     [LAW_SLIDES] = 0.02f,
     [LAW_LAKES] = 1.5f},
    NULL,
};
