// Alluvial fans. A steep stream drops its load where it comes out on flat ground, and heaps a
// low cone there (Bull 1977). The river then trims its toe.
#include "v2/pyramid/stages.h"

static const struct {
    float cell_m[2];           // of the levels that have them
    float steepest_cell_m;     // larger fans are flatter
    float cells[2];            // that their streams drain
    float radii[2];            // for those areas, in the finer level's cells
    float least_grade;         // of the stream
    float inside_cells;        // how far within the floor its link must end
    float clear_cells, easing; // or how far from any, where its fall eases to this share
    float toe, dip;            // the share of its radius that dips, and how fast
    float hollowing;           // of its profile
} FANS = {.cell_m = {15, 1100},
          .steepest_cell_m = 64,
          .cells = {4, 120},
          .radii = {3, 5.2f},
          .least_grade = 0.05f,
          .inside_cells = 0.4f,
          .clear_cells = 1,
          .easing = 0.22f,
          .toe = 0.15f,
          .dip = 3,
          .hollowing = 0.3f};

enum { FAN_MARGIN = 3 }; // of the parent's cells, from which one may reach the level

// Its apex is in cells from the corner of the cell (column, row) of the grid.
typedef struct cone {
    int column, row;
    float x, y, radius;
    float foot_m;
} cone;

static void heap_cone(const draft *d, const cone *c) {
    grid g = d->level->grid;
    int reach = (int)c->radius + 3;
    float scale_m = c->radius * min_f(d->cell_m, sqrt_f(d->cell_m * FANS.steepest_cell_m));
    for (int y = max_i(c->row - reach, 0); y < min_i(c->row + reach + 2, g.height); y++)
        for (int x = max_i(c->column - reach, 0) & -LANES;
             x < min_i(c->column + reach + 2, g.width); x += LANES) {
            int i = y * g.width + x;
            vf dx = (vlanes() + (float)(x - c->column)) + (0.5f - c->x),
               target_m = vload(d->target_m + i);
            float dy = (float)(y - c->row) + (0.5f - c->y);
            vf inward = 1.0f - vroot(dx * dx + dy * dy) * (1 / c->radius);
            vf rise_m = scale_m * law_at(&d->erosion, LAW_FANS, i) *
                        (1 - FANS.hollowing + FANS.hollowing * inward);
            // Its toe dips under the floor, however that slopes.
            vf cone_m = c->foot_m + rise_m * (inward - vat_least(FANS.toe - inward, 0) * FANS.dip);
            vm is_heaped = vabove(inward, 0) & vabove(rise_m, 0) & vabove(target_m, 0) &
                           vnot(vabove(vload(d->level->ice_m + i), 0));
            vstore(d->target_m + i, vselect(is_heaped, vmax(target_m, cone_m), target_m));
        }
}

static void try_fan(const draft *d, const level *p, int i, int64_t column, int64_t row) {
    float parent_m = 2 * d->cell_m;
    stream_node n = node_in(p->word[i]);
    int below = i + offset_of(n.way, p->grid.width);
    int beyond = below + offset_of(node_in(p->word[below]).way, p->grid.width);
    float fall_m = p->water_m[i] - p->water_m[below];
    bool meets_floor = p->floor_m[below] < -FANS.inside_cells * parent_m;
    bool meets_plain = p->floor_m[below] > FANS.clear_cells * parent_m &&
                       p->water_m[below] - p->water_m[beyond] < FANS.easing * fall_m;
    if (!(meets_floor || meets_plain) || p->water_m[below] <= 0 ||
        fall_m < FANS.least_grade * parent_m)
        return;
    float size = sqrt_f(p->area_m2[i] / (FANS.cells[1] * parent_m * parent_m));
    heap_cone(d, &(cone){(int)(2 * column - d->level->grid.x), (int)(2 * row - d->level->grid.y),
                         2 * n.x, 2 * n.y, mix_f(FANS.radii[0], FANS.radii[1], size),
                         p->water_m[below]});
}

void V2(spread_fans)(const draft *d, const level *p) {
    if (d->cell_m < FANS.cell_m[0] || d->cell_m > FANS.cell_m[1]) return;
    float parent_m = 2 * d->cell_m;
    span nodes = span_grown(p->inner, FAN_MARGIN - PARENT_MARGIN);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int x = 0; x < p->grid.width; x += LANES) {
            int first = grid_index(p->grid, p->grid.x + x, y);
            vf floor_m = vload(p->floor_m + first),
               cells = vload(p->area_m2 + first) * (1 / (parent_m * parent_m));
            vm may_spread = vabove(floor_m, -FANS.inside_cells * parent_m) &
                            vabove(cells, FANS.cells[0]) & vbelow(cells, FANS.cells[1]);
            for (unsigned lanes = vmask_bits(may_spread); lanes; lanes &= lanes - 1) {
                int64_t column = p->grid.x + x + __builtin_ctz(lanes);
                if (column >= nodes.x0 && column < nodes.x1)
                    try_fan(d, p, first + __builtin_ctz(lanes), column, y);
            }
        }
}
