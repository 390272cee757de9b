// Warm, wet limestone, which dissolves into steep cones and towers over flat floors.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    const float wet[2] = {0.5f, 0.62f}, air_c[2] = {9, 14}, steep_m[4] = {10, 24, 400, 250},
                edge = 0.12f;
    vf share = vstep(at->wet, wet[0], wet[1]) * vstep(at->air_c, air_c[0], air_c[1]) *
               vstep(at->steep_m, steep_m[0], steep_m[1]) *
               vstep(at->steep_m, steep_m[2], steep_m[3]);
    if (!vany(vabove(share, 0))) return share;
    return share * vstep(at->variety - threshold_for(p->karst_share), -edge, edge);
}

// Cones crowd together on pure limestone, and stand alone on plains where it is nearly gone.
static const struct {
    float cell_m, height_m, crowding, sparse_rock, most_crowded;
    float dimple_cell_m, dimple_m, rarest;
} CONES = {.cell_m = 128,
           .height_m = 62,
           .crowding = 0.8f,
           .sparse_rock = 0.4f,
           .most_crowded = 0.9f,
           .dimple_cell_m = 16,
           .dimple_m = 7,
           .rarest = 1.7f};

static vf rise_m(const plot *at) {
    if (at->cell_m == CONES.dimple_cell_m)
        return -CONES.dimple_m * vat_least(at->patches - CONES.rarest, 0);
    if (at->cell_m != CONES.cell_m && at->cell_m != CONES.cell_m / 2) return vset(0);
    vf knob = noise_at(at->knobs, at->x, at->y) +
              vat_most(CONES.crowding * (at->rock - CONES.sparse_rock), CONES.most_crowded);
    return CONES.height_m * (at->cell_m / CONES.cell_m) * vat_least(knob, 0);
}

const province V2(karst) = {
    "karst",
    claim,
    {[LAW_STEEPNESS] = 0.5f, [LAW_STEEPEST] = 0.6f,    [LAW_WALL_M] = 300,
     [LAW_HILLSLOPE] = 1.5f, [LAW_LEAST_SLOPE] = 0.1f, [LAW_MOST_SLOPE] = 4,
     [LAW_HEADROOM] = 0.8f,  [LAW_GORGES] = 0.5f,      [LAW_CONCAVITY] = 0.5f,
     [LAW_BURIAL] = 1,       [LAW_UPLAND] = 0.8f,      [LAW_MASSIFS] = 1,
     [LAW_RILLS] = 0.03f,    [LAW_ROUNDING] = 0.6f,    [LAW_ROUGHNESS] = 0.06f,
     [LAW_GRAIN] = 0.1f,     [LAW_MANTLE] = -0.3f,     [LAW_FLOODPLAIN] = 2.2f,
     [LAW_TERRACES] = 0.2f,  [LAW_TROUGH] = 0.3f,      [LAW_LEDGES] = 0.1f,
     [LAW_SCARPS] = 0.3f,    [LAW_LAKES] = 0.3f},
    rise_m,
};
