// Landslides. A slab turns as it slips, so its ground lies flatter than the slope: that leaves a
// scarp above, a bench, and a bulging toe. Its rubble is rough at every finer level.
#include "v2/pyramid/stages.h"

static const struct {
    int square_shift; // a square of cells holds at most one
    float cell_m[2];  // of the levels that have them
    float slopes[2];  // on which they set in
    float radii[2];   // in cells
    float stretch;    // down the slope
    float edge_cells, ragged_cells;
    float flattening, toe; // the share of the slope that it loses, and of that, what the toe gains
    float mantle;
} SLIDES = {.square_shift = 4,
            .cell_m = {15, 70},
            .slopes = {0.12f, 0.3f},
            .radii = {3, 5},
            .stretch = 1.4f,
            .edge_cells = 1.3f,
            .ragged_cells = 0.4f,
            .flattening = 0.5f,
            .toe = 0.45f,
            .mantle = -1.5f};

enum { TILT_CELLS = HERITAGE_MARGIN };

void V2(slip_slopes)(const draft *d) {
    if (d->cell_m < SLIDES.cell_m[0] || d->cell_m > SLIDES.cell_m[1]) return;
    const level *l = d->level;
    const int side = 1 << SLIDES.square_shift, width = d->heritage.width;
    const float half = (float)side / 2;
    uint32_t salt = (uint32_t)salt_of(d->world, RANDOM_SLOPES, -l->zoom);
    EACH_VECTOR_AT (l->grid, i, x, y) {
        int64_t row = l->grid.y + y;
        vu column = (vu)vtrunc(vlanes()) + (uint32_t)(l->grid.x + x);
        vu bits = vscramble(vscramble((column >> SLIDES.square_shift) * NOISE_U +
                                      (uint32_t)(row >> SLIDES.square_shift) * NOISE_V + salt));
        vf odds = law_at(&d->erosion, LAW_SLIDES, i), draw = 0.5f + 0.5f * white_signed(bits, 3);
        if (!vany(vless(draw, odds))) continue;
        const float *at = d->heritage.ground_m + y * width + x;
        incline tilt = {(vload(at + TILT_CELLS) - vload(at - TILT_CELLS)) * (0.5f / TILT_CELLS),
                        (vload(at + TILT_CELLS * width) - vload(at - TILT_CELLS * width)) *
                            (0.5f / TILT_CELLS)};
        vf rise_m = slope_of(tilt) + 1e-6f, size = vclamp(1.0f - draw / (odds + 1e-6f), 0, 1);
        vf radius = vmix(vset(SLIDES.radii[0]), vset(SLIDES.radii[1]), size);
        vf room = vat_least(half - SLIDES.stretch * radius - 1.0f, 0);
        vf dx = vfloat((vi)(column & (uint32_t)(side - 1))) + (0.5f - half) -
                room * white_signed(bits, 1),
           dy = ((float)(row & (side - 1)) + (0.5f - half)) - room * white_signed(bits, 2);
        vf up = (dx * tilt.east + dy * tilt.south) / rise_m;
        vf away = vsqrt(vat_least(
            dx * dx + dy * dy - up * up * (1 - 1 / (SLIDES.stretch * SLIDES.stretch)), 0));
        vf share = vramp(radius - away - SLIDES.ragged_cells * vabs(vload(d->erosion.patches + i)),
                         0, SLIDES.edge_cells) *
                   vramp(rise_m, SLIDES.slopes[0] * d->cell_m, SLIDES.slopes[1] * d->cell_m) *
                   vramp(size, 0, SLIDES.toe) *
                   vramp(vload(d->target_m + i) / rise_m, SLIDES.radii[0], SLIDES.radii[1]);
        vf drop_m = SLIDES.flattening * rise_m * vmax(up, SLIDES.toe * up);
        vm slips = vabove(share, 0);
        vstore(d->target_m + i,
               vselect(slips, vload(d->target_m + i) - share * drop_m, vload(d->target_m + i)));
        vstore(l->mantle + i, vselect(slips, vmix(vload(l->mantle + i), vset(SLIDES.mantle), share),
                                      vload(l->mantle + i)));
    }
}
