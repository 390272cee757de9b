// Valley glaciers. Each is a body of ice with a convex surface, hung over its stream on the level
// whose cells are as large as it is wide. Finer levels keep it, and carve nothing into it.
#include "v2/pyramid/stages.h"

static const struct {
    float cell_m[2];                  // of the levels that make them
    float per_area, exponent, most_m; // its half-width
    float cells[2];                   // a level makes those of these half-widths
    float thickness, camber;          // over that; and the share of it that its edges lack
    float flank;                      // the slope beyond its edge
    float snow_line_c, per_wet_c;     // as for the cover
    float tongue_c, tongue_areas[2];  // a large one reaches warmer air; in doublings
    float melting_c, largest[2];      // it thins out over this warming, and these areas
    float troughs[2];                 // by which its province is known
} GLACIERS = {.cell_m = {100, 1100},
              .per_area = 1.5f,
              .exponent = 0.33f,
              .most_m = 1150,
              .cells = {0.55f, 1.15f},
              .thickness = 0.2f,
              .camber = 0.3f,
              .flank = 1.2f,
              .snow_line_c = -11.5f,
              .per_wet_c = 6.5f,
              .tongue_c = 6.5f,
              .tongue_areas = {19, 27},
              .melting_c = 0.8f,
              .largest = {31.5f, 30},
              .troughs = {0.3f, 0.5f}};

void V2(carry_ice)(const draft *d, const level *parent) {
    const level *l = d->level;
    unsigned any = 0;
    for (int64_t y = parent->inner.y0; y < parent->inner.y1; y++)
        for (int64_t x = parent->inner.x0; x < parent->inner.x1; x++)
            any |= parent->ice_m[grid_index(parent->grid, x, y)] > NO_ICE_SLOPE * 2 * d->cell_m;
    if (!any) return;
    V(upsample_smooth)(parent->ice_m, parent->grid, l->ice_m, l->grid);
    EACH_VECTOR_OF (l->grid, i) {
        vf ice_m = vat_least(vload(l->ice_m + i), NO_ICE_SLOPE * d->cell_m);
        vstore(l->ice_m + i, ice_m);
        vstore(d->floor_m + i,
               vselect(vabove(ice_m, 0), vat_most(vload(d->floor_m + i), -d->cell_m),
                       vload(d->floor_m + i)));
    }
}

// Half the width of each node's glacier, in cells. Returns whether any has one.
static bool find_widths(const draft *d, float *widths) {
    const level *l = d->level;
    const recipe_values *p = &d->world->p;
    unsigned any = 0;
    EACH_NEAR_INNER (l, 2, i) {
        vf trough =
            vramp(law_at(&d->erosion, LAW_TROUGH, i), GLACIERS.troughs[0], GLACIERS.troughs[1]);
        vstore(widths + i, vset(0));
        if (!vany(vabove(trough, 0))) continue;
        vf doublings = vlog2(vat_least(vload(l->area_m2 + i), 1)), water_m = vload(l->water_m + i);
        vf limit_c = GLACIERS.snow_line_c +
                     GLACIERS.per_wet_c * vclamp(vload(l->field[FIELD_WET] + i), 0, 1) +
                     GLACIERS.tongue_c * p->ice_glaciers *
                         vramp(doublings, GLACIERS.tongue_areas[0], GLACIERS.tongue_areas[1]);
        vf air_c = vload(l->field[FIELD_WARMTH] + i) - water_m * (p->climate_lapse / 1000);
        vf cells =
            vat_most(GLACIERS.per_area * vexp2(GLACIERS.exponent * doublings), GLACIERS.most_m) *
            (1 / d->cell_m);
        vf share = trough * vramp(limit_c - air_c, 0, GLACIERS.melting_c) *
                   vramp(doublings, GLACIERS.largest[0], GLACIERS.largest[1]);
        vm has_ice = vabove(share, 0) & vabove(cells, GLACIERS.cells[0]) & vabove(water_m, 0) &
                     vbelow(vload(l->lake_m + i), NO_WATER / 2);
        vstore(widths + i,
               vselect(has_ice, vat_most(cells, GLACIERS.cells[1]) * vsqrt(share), vset(0)));
        any |= vmask_bits(has_ice);
    }
    return any;
}

void V2(fill_glaciers)(const draft *d) {
    if (d->cell_m < GLACIERS.cell_m[0] || d->cell_m > GLACIERS.cell_m[1]) return;
    const level *l = d->level;
    const network *n = &d->network;
    size_t mark = d->memory->used;
    float *widths = arena_plane(d->memory, l->grid);
    int width = l->grid.width, columns = (int)(l->inner.x1 - l->inner.x0),
        first = grid_index(l->grid, l->inner.x0, l->inner.y0);
    int rows = find_widths(d, widths) ? (int)(l->inner.y1 - l->inner.y0) : 0;
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x += LANES) {
            int cell = first + y * width + x;
            vf surface_m[4] = {vset(-UNREACHED), vset(-UNREACHED), vset(-UNREACHED),
                               vset(-UNREACHED)},
               ground_m[4];
            for (int k = 0; k <= WAY_SINK; k++) {
                int i = cell + offset_of(k, width);
                vf half = vload(widths + i);
                if (!vany(vabove(half, 0))) continue;
                vu way = vload_bits(n->way + i);
                vf run_x = value_downstream(n->x + i, width, way) + way_x(way) - vload(n->x + i),
                   run_y = value_downstream(n->y + i, width, way) + way_y(way) - vload(n->y + i);
                vf per_length2 = 1.0f / (run_x * run_x + run_y * run_y + 1e-4f),
                   thick = GLACIERS.thickness * d->cell_m * half;
                vf top_m = vload(l->water_m + i) + thick;
                vf drop_m =
                    value_downstream(l->water_m + i, width, way) +
                    GLACIERS.thickness * d->cell_m * value_downstream(widths + i, width, way) -
                    top_m;
                for (int q = 0; q < 4; q++) {
                    vf dx = (0.25f + 0.5f * (float)(q & 1) - (float)STEP_X[k]) - vload(n->x + i),
                       dy = (0.25f + 0.5f * (float)(q >> 1) - (float)STEP_Y[k]) - vload(n->y + i);
                    vf ahead = (dx * run_x + dy * run_y) * per_length2, along = vclamp(ahead, 0, 1);
                    dx -= along * run_x, dy -= along * run_y;
                    vf away = vsqrt(dx * dx + dy * dy), across = vat_most(away / (half + 1e-3f), 1);
                    vf height_m = top_m + vat_least(ahead, 0) * vat_most(drop_m, 0) -
                                  GLACIERS.camber * thick * across * across -
                                  GLACIERS.flank * d->cell_m * vat_least(away - half, 0);
                    surface_m[q] =
                        vselect(vabove(half, 0), vmax(surface_m[q], height_m), surface_m[q]);
                }
            }
            float *north = l->ground_m + 4 * y * columns + 2 * x, *south = north + 2 * columns;
            vload_unzipped(north, &ground_m[0], &ground_m[1]);
            vload_unzipped(south, &ground_m[2], &ground_m[3]);
            vf ice_m = vset(0);
            for (int q = 0; q < 4; q++) {
                ice_m += 0.25f * vat_least(surface_m[q] - ground_m[q], NO_ICE_SLOPE * d->cell_m);
                ground_m[q] = vmax(ground_m[q], surface_m[q]);
            }
            vstore_zipped(north, ground_m[0], ground_m[1]);
            vstore_zipped(south, ground_m[2], ground_m[3]);
            vstore(l->ice_m + cell, vmax(vload(l->ice_m + cell), ice_m));
        }
    d->memory->used = mark;
}
