// Lowland that ice sheets have scoured: knobs of rock, and lakes between them.
#include "v2/provinces/province.h"

static vf claim(const recipe_values *p, const conditions *at) {
    (void)p;
    const float warmth_c[2] = {5, 1}, steep_m[2] = {130, 70};
    return vstep(at->warmth_c, warmth_c[0], warmth_c[1]) *
           vstep(at->steep_m, steep_m[0], steep_m[1]);
}

// Ice plucks hard rock along its joints, and moulds the drift on soft rock into drumlins.
static const struct {
    float cell_m[2], whole_cell_m, per_root_cell, rounding, mean;
    float drift[2]; // the rock under which drift lies
    float drumlin_cell_m, drumlin_m, drumlin_cells, rarity, stagger;
    float moraine_cell_m, moraine_m, moraine_band_m, moraine_from;
} SCOUR = {.cell_m = {30, 1100},
           .whole_cell_m = 256,
           .per_root_cell = 0.02f,
           .rounding = 0.05f,
           .mean = 0.75f,
           .drift = {0.2f, -0.4f},
           .drumlin_cell_m = 64,
           .drumlin_m = 10,
           .drumlin_cells = 7,
           .rarity = 0.1f,
           .stagger = 0.15f,
           .moraine_cell_m = 16,
           .moraine_m = 1.6f,
           .moraine_band_m = 900,
           .moraine_from = 0.35f};

static vf rise_m(const plot *at) {
    vf drift = vramp(at->rock, SCOUR.drift[0], SCOUR.drift[1]);
    if (at->cell_m == SCOUR.moraine_cell_m)
        return SCOUR.moraine_m * drift * at->patches *
               vramp(noise_along(0, at->strike_m * (1 / SCOUR.moraine_band_m)), SCOUR.moraine_from,
                     2 * SCOUR.moraine_from);
    if (at->cell_m < SCOUR.cell_m[0] || at->cell_m > SCOUR.cell_m[1]) return vset(0);
    vf knob = noise_at(at->knobs, at->x, at->y);
    vf rise_m = SCOUR.per_root_cell * sqrt_f(at->cell_m) * at->steep_m *
                min_f(at->cell_m / SCOUR.whole_cell_m, 1) * (1.0f - drift) *
                (vsqrt(vsqrt(knob * knob + SCOUR.rounding * SCOUR.rounding)) - SCOUR.mean);
    if (at->cell_m != SCOUR.drumlin_cell_m) return rise_m;
    vf hump =
        noise_moved(at->swells, at->x, at->y,
                    at->strike_m * (1 / (SCOUR.drumlin_cells * at->cell_m)), SCOUR.stagger * knob);
    return rise_m + SCOUR.drumlin_m * drift * vat_least(hump - SCOUR.rarity, 0);
}

const province V2(scoured) = {
    "scoured",
    claim,
    {[LAW_STEEPNESS] = 1,     [LAW_STEEPEST] = 0.5f,     [LAW_WALL_M] = 300,
     [LAW_HILLSLOPE] = 0.35f, [LAW_LEAST_SLOPE] = 0.03f, [LAW_MOST_SLOPE] = 12,
     [LAW_HEADROOM] = 0.5f,   [LAW_CONCAVITY] = 0.5f,    [LAW_BURIAL] = 2,
     [LAW_UPLAND] = 0.5f,     [LAW_MASSIFS] = 1.2f,      [LAW_RILLS] = 0.03f,
     [LAW_ROUNDING] = 0.4f,   [LAW_ROUGHNESS] = 0.08f,   [LAW_GRAIN] = 0.3f,
     [LAW_FLOODPLAIN] = 0.6f, [LAW_TERRACES] = 0.4f,     [LAW_FANS] = 0.01f,
     [LAW_TROUGH] = 0.2f,     [LAW_SCARPS] = 0.15f,      [LAW_LAKES] = 7},
    rise_m,
};
