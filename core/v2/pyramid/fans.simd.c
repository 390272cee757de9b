// Alluvial fans. A steep stream drops its load where it comes out on a valley's floor, and heaps a
// low cone there (Bull 1977). The river then trims its toe.
#include "v2/pyramid/stages.h"

static const struct {
    float cell_m[2];       // of the levels that have them
    float steepest_cell_m; // larger fans are flatter
    float cells[2];        // that their streams drain
    float radii[2];        // for those areas, in the finer level's cells
    float least_grade;     // of the stream
    float inside_cells;    // how far within the floor its link must end
    float spill_cells;     // a fan thins out over this distance up the slope behind it
    float hollowing;       // of its profile
} FANS = {.cell_m = {15, 1100},
          .steepest_cell_m = 64,
          .cells = {3, 120},
          .radii = {3.2f, 6},
          .least_grade = 0.03f,
          .inside_cells = 0.3f,
          .spill_cells = 1.2f,
          .hollowing = 0.3f};

enum { FAN_MARGIN = 4 }; // of the parent's cells, from which one may reach the level

// (x, y) is its apex, in cells from the corner of the cell (column, row) of the grid.
static void heap_cone(grid g, int column, int row, float x, float y, float radius, float *cones) {
    int reach = (int)radius + 3;
    for (int j = max_i(row - reach, 0); j < min_i(row + reach + 2, g.height); j++)
        for (int k = max_i(column - reach, 0) & -LANES; k < min_i(column + reach + 2, g.width);
             k += LANES) {
            vf dx = (vlanes() + (float)(k - column)) + (0.5f - x);
            float dy = (float)(j - row) + (0.5f - y);
            vf inward = vat_least(1.0f - vsqrt(dx * dx + dy * dy) * (1 / radius), 0);
            float *at = cones + j * g.width + k;
            vstore(at, vmax(vload(at),
                            radius * inward * (1 - FANS.hollowing + FANS.hollowing * inward)));
        }
}

// Null if there are none.
static float *heap_cones(const draft *d, const level *p) {
    grid g = d->level->grid;
    float *cones = NULL, parent_m = 2 * d->cell_m, edge_m = -FANS.inside_cells * parent_m;
    span nodes = span_grown(p->inner, FAN_MARGIN - PARENT_MARGIN);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int x = 0; x < p->grid.width; x += LANES) {
            int first = grid_index(p->grid, p->grid.x + x, y);
            vf floor_m = vload(p->floor_m + first),
               cells = vload(p->area_m2 + first) * (1 / (parent_m * parent_m));
            vm may_spread = vabove(floor_m, edge_m) & vbelow(floor_m, parent_m) &
                            vabove(cells, FANS.cells[0]) & vbelow(cells, FANS.cells[1]);
            for (unsigned lanes = vmask_bits(may_spread); lanes; lanes &= lanes - 1) {
                int lane = __builtin_ctz(lanes), i = first + lane;
                int64_t column = p->grid.x + x + lane;
                if (column < nodes.x0 || column >= nodes.x1) continue;
                stream_node n = node_in(p->word[i]);
                int below = i + offset_of(n.way, p->grid.width);
                if (p->floor_m[below] > edge_m || p->water_m[below] <= 0 ||
                    p->water_m[i] - p->water_m[below] < FANS.least_grade * parent_m)
                    continue;
                if (!cones) cones = filled_plane(d->memory, g, 0);
                float size = sqrt_f(p->area_m2[i] / (FANS.cells[1] * parent_m * parent_m));
                heap_cone(g, (int)(2 * column - g.x), (int)(2 * y - g.y), 2 * n.x, 2 * n.y,
                          mix_f(FANS.radii[0], FANS.radii[1], size), cones);
            }
        }
    return cones;
}

void V2(spread_fans)(const draft *d, const level *parent) {
    if (d->cell_m < FANS.cell_m[0] || d->cell_m > FANS.cell_m[1]) return;
    size_t mark = d->memory->used;
    const float *cones = heap_cones(d, parent);
    if (!cones) return;
    float scale_m = min_f(d->cell_m, sqrt_f(d->cell_m * FANS.steepest_cell_m));
    EACH_VECTOR_OF (d->level->grid, i) {
        vf rise_m = vload(cones + i) * scale_m * law_at(&d->erosion, LAW_FANS, i) *
                    vramp(vload(d->floor_m + i), FANS.spill_cells * d->cell_m, 0);
        vf target_m = vload(d->target_m + i);
        vstore(d->target_m + i, vselect(vabove(rise_m, 0) & vabove(target_m, 0),
                                        target_m + vmin(rise_m, target_m), target_m));
    }
    d->memory->used = mark;
}
