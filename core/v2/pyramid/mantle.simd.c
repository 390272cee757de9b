// What lies on the rock: a mantle of debris in the hollows, the floors of the valleys, and ice.
#include "v2/pyramid/stages.h"

// Debris gathers in hollows of every size, and is shed from crests. Ground that it buries stays
// calm beside ground that is rough.
static const struct {
    float widest_cell_m; // of the levels that add to it
    float memory, per_curvature, noise, noise_cells;
    float fine_share, fine_cell_m[2]; // fine levels add less, so that its edges stay clean
    float least_slope;
} MANTLE = {.widest_cell_m = 2100,
            .memory = 0.8f,
            .per_curvature = 1.5f,
            .noise = 0.3f,
            .noise_cells = 4,
            .fine_share = 0.35f,
            .fine_cell_m = {16, 256},
            .least_slope = 1e-4f};

void V2(gather_mantle)(const draft *d, const level *parent) {
    const level *l = d->level;
    V(upsample_smooth)(parent->mantle, parent->grid, l->mantle, l->grid);
    octave o = octave_of(salt_of(d->world, RANDOM_PROVINCES, -l->zoom), MANTLE.noise_cells);
    int width = d->heritage.width;
    float share = d->cell_m > MANTLE.widest_cell_m
                      ? 0
                      : mix_f(MANTLE.fine_share, 1,
                              ramp_f(d->cell_m, MANTLE.fine_cell_m[0], MANTLE.fine_cell_m[1])),
          memory = 1 - share * (1 - MANTLE.memory);
    EACH_VECTOR_AT (l->grid, i, x, y) {
        const float *at = d->heritage.ground_m + y * width + x;
        vf here_m = vload(at), curvature = vset(0), squares = vset(0),
           rise = vset(MANTLE.least_slope * d->cell_m);
        EACH_WAY (k) {
            vf step_m = vload(at + offset_of(k, width) * (k & 1 ? 1 : 2)) - here_m;
            curvature += step_m, rise += vabs(step_m);
            squares += step_m * step_m * (k & 1 ? 1 / 8.0f : 1 / 16.0f);
        }
        vstore(d->slope + i, vroot(squares) * (1 / d->cell_m));
        if (share == 0) continue;
        vstore(l->mantle + i,
               memory * vload(l->mantle + i) +
                   share * (MANTLE.per_curvature * curvature * vper(rise) +
                            MANTLE.noise * noise_at(&o, l->grid.x + x, l->grid.y + y)));
    }
}

static const struct {
    float slope_per_steep, slopes[2]; // ground is flat under this slope, kept between these
    float outward_cell_m[2];
    float pull_cells, outward; // the most that an edge moves in, and the share of that outwards
} FLOOR_EDGE = {.slope_per_steep = 1e-3f,
                .slopes = {0.03f, 0.14f},
                .pull_cells = 0.7f,
                .outward = 0.45f,
                .outward_cell_m = {500, 100}};

void V2(carry_floors)(const draft *d, const level *parent) {
    const level *l = d->level;
    float limit_m = SHORE_CELLS * d->cell_m;
    V(upsample_smooth)(parent->floor_m, parent->grid, d->floor_m, l->grid);
    EACH_VECTOR_OF (l->grid, i) {
        vf floor_m = vload(d->floor_m + i);
        vf flat = vclamp(FLOOR_EDGE.slope_per_steep * vload(l->field[FIELD_STEEP] + i),
                         FLOOR_EDGE.slopes[0], FLOOR_EDGE.slopes[1]);
        floor_m += FLOOR_EDGE.pull_cells * d->cell_m *
                   vclamp(vload(d->slope + i) * vper(flat) - 1.0f,
                          -FLOOR_EDGE.outward * ramp_f(d->cell_m, FLOOR_EDGE.outward_cell_m[0],
                                                       FLOOR_EDGE.outward_cell_m[1]),
                          1) *
                   vbump(floor_m * (1 / limit_m));
        vstore(d->floor_m + i, vclamp(floor_m, -limit_m, limit_m));
    }
}

void V2(carry_ice)(const draft *d, const level *parent) {
    const level *l = d->level;
    unsigned any = 0;
    EACH_VECTOR_OF (parent->grid, i)
        any |= vmask_bits(vabove(vload(parent->ice_m + i), NO_ICE_SLOPE * d->cell_m));
    if (!any) return;
    V(upsample_smooth)(parent->ice_m, parent->grid, l->ice_m, l->grid);
    EACH_VECTOR_OF (l->grid, i) {
        vf ice_m = vat_least(vload(l->ice_m + i), NO_ICE_SLOPE * d->cell_m),
           floor_m = vload(d->floor_m + i);
        vstore(l->ice_m + i, ice_m);
        vstore(d->floor_m + i, vselect(vabove(ice_m, 0), vat_most(floor_m, -d->cell_m), floor_m));
    }
}
