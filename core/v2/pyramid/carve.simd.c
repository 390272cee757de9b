// Makes a level's ground at twice its resolution. Each link is the bottom of a valley, and a sample
// takes the lowest of the valleys around it, so ridges are sharp wherever two walls meet. Above
// them all lies the target, raised by the province's headroom: where that is low, it is the upland
// that the valleys are carved into.
#include "v2/pyramid/floors.h"
#include "v2/pyramid/valleys.h"

static const struct {
    float own_cells;          // over which a wall rises to the ground of its own cell
    float least_cells;        // over which a wall rises to a node
    float least_floor;        // a narrower one is not marked
    float creep, creep_floor; // a floor's slope towards its river, over the river's own
    float short_link;         // keeps such a link's grade finite
    float corner_cells;       // from a cell's middle to its samples
    float rounding_cuts;
} WALLS = {.own_cells = 0.8f,
           .least_cells = 0.3f,

           .least_floor = 0.06f,
           .creep = 1.25f,
           .creep_floor = 0.3f,
           .short_link = 0.3f,
           .corner_cells = 0.3f,
           .rounding_cuts = 2.4f};

typedef struct valleys {
    const float *drape, *blunt;
    float *floor;
    float *ahead_x, *ahead_y, *length; // of the link
    float *start_m;                    // UNREACHED where it carves nothing
    float *drop_m, *wall_m, *creep_m;  // over one cell
} valleys;

// A parabola at the foot of the wall joins the floor to its straight slope.
INLINE vf wall_rise(vf away, vf floor, vf bend, vf half_per_bend) {
    vf past = vat_least(away - floor, 0), bent = vmin(past, bend);
    return past - bent * (1.0f - bent * half_per_bend);
}

static void find_walls(const draft *shared, const bottoms *found, const valleys *out) {
    const draft local = *shared, *d = &local;
    const bottoms b = *found;
    const valleys v = *out;
    const network *n = &d->network;
    int width = d->level->grid.width;
    EACH_NEAR_INNER (d->level, 1, i) {
        vm carves = vabove(vload(b.carves + i), 0);
        vf x = vload(n->x + i), y = vload(n->y + i), drape = vload(b.drape + i),
           start_m = vload(b.bottom_m + i) - drape * vload(b.base_m + i);
        vu way = vload_bits(n->way + i);
        vf run_x = value_downstream(n->x + i, width, way) + way_x(way) - x,
           run_y = value_downstream(n->y + i, width, way) + way_y(way) - y;
        vf length2 = run_x * run_x + run_y * run_y;
        vm is_link = vabove(length2, 1e-4f);
        vf per_length = vper_root(length2),
           length = vselect(is_link, length2 * per_length, vset(0));
        vf ahead_x = vselect(is_link, run_x * per_length, vset(1)),
           ahead_y = vselect(is_link, run_y * per_length, vset(0));
        vf end_m = value_downstream(b.bottom_m + i, width, way),
           end_base_m = value_downstream(b.base_m + i, width, way);
        vf drop_m = (vmin(end_m, vmix(end_m, end_base_m, drape)) - drape * end_base_m - start_m) *
                    vper(length + 1e-2f);
        vf fall_m =
            vat_least(vload(b.bottom_m + i) - end_m, 0) * vper_root(length2 + WALLS.short_link);
        vf floor = vload(b.floor + i) * floor_kept(d, i, fall_m * (1 / d->cell_m)),
           bend = vload(b.blunt + i), half_per_bend = 0.5f * vper(bend);
        // The walls are at least steep enough to reach every node around.
        vf wall_m = vload(d->erosion.wall_m + i) * vload(d->erosion.dissection + i);
        // And the ground of its own cell, which on an island is higher than any of them.
        wall_m = vmax(wall_m, (vload(d->target_m + i) - vload(b.bottom_m + i)) * (1.0f - drape) *
                                  (1 / WALLS.own_cells));
        EACH_WAY (k) {
            int other = i + offset_of(k, width);
            vf dx = vload(n->x + other) - x + (float)STEP_X[k],
               dy = vload(n->y + other) - y + (float)STEP_Y[k];
            vf along = vmin(vat_least(dx * ahead_x + dy * ahead_y, 0), length);
            dx -= along * ahead_x, dy -= along * ahead_y;
            vf rise = vat_least(wall_rise(vroot(dx * dx + dy * dy), floor, bend, half_per_bend),
                                WALLS.least_cells);
            vf top_m = vload(b.top_m + other) - drape * vload(b.base_m + other);
            wall_m = vmax(wall_m, (top_m - (start_m + along * drop_m)) * vper(rise));
        }
        vstore(v.floor + i, floor);
        vstore(v.ahead_x + i, ahead_x);
        vstore(v.ahead_y + i, ahead_y);
        vstore(v.length + i, length);
        vstore(v.drop_m + i, drop_m);
        vf creep_m = fall_m * WALLS.creep * vramp(floor, 0, WALLS.creep_floor) * (1.0f - drape);
        vstore(v.wall_m + i, vat_least(wall_m - creep_m, 0));
        vstore(v.creep_m + i, creep_m);
        vstore(v.start_m + i, vselect(carves, start_m, vset(UNREACHED)));
    }
}

// Lowers a cell's four samples to the valley of its neighbour in way `k`, which is node `i`. One
// across a corner reaches only the sample there. Returns how far the cell lies outside its floor.
INLINE vf draw_valley(const network *n, const valleys *v, int i, int k, const vf upland_m[4],
                      vf lowest_m[4]) {
    vf west = (0.25f - (float)STEP_X[k]) - vload(n->x + i),
       north = (0.25f - (float)STEP_Y[k]) - vload(n->y + i);
    vf ahead_x = vload(v->ahead_x + i), ahead_y = vload(v->ahead_y + i),
       floor = vload(v->floor + i);
    vf bend = vload(v->blunt + i), half_per_bend = 0.5f * vper(bend),
       start_m = vload(v->start_m + i);
    vf first_ahead = west * ahead_x + north * ahead_y,
       first_aside = north * ahead_x - west * ahead_y;
    vf sum = vset(0), half_x = 0.5f * ahead_x, half_y = 0.5f * ahead_y;
#pragma GCC unroll 4
    for (int q = 0; q < 4; q++) {
        if (k & 1 && q != (STEP_X[k] > 0) + 2 * (STEP_Y[k] > 0)) continue;
        vf ahead = q & 1 ? first_ahead + half_x : first_ahead,
           aside = q & 1 ? first_aside - half_y : first_aside;
        if (q & 2) ahead += half_y, aside += half_x;
        vf along = vmin(vat_least(ahead, 0), vload(v->length + i));
        vf away = vroot(aside * aside + (ahead - along) * (ahead - along));
        lowest_m[q] = vmin(
            lowest_m[q], (start_m + upland_m[q] * vload(v->drape + i)) +
                             (along * vload(v->drop_m + i) + away * vload(v->creep_m + i) +
                              wall_rise(away, floor, bend, half_per_bend) * vload(v->wall_m + i)));
        sum += away;
    }
    vf away = k & 1 ? sum + WALLS.corner_cells : 0.25f * sum;
    return vselect(vbelow(start_m, UNREACHED) & vabove(floor, WALLS.least_floor), away - floor,
                   vset(UNREACHED));
}

// Writes the lowest valley at each sample, and the distance to the nearest floor at each node.
static void draw_valleys(const draft *d, const valleys *shared, const float *upland_m) {
    const valleys v = *shared;
    const network n = d->network;
    const level *l = d->level;
    int width = l->grid.width, columns = (int)(l->inner.x1 - l->inner.x0),
        first = grid_index(l->grid, l->inner.x0, l->inner.y0);
    for (int y = 0; y < l->inner.y1 - l->inner.y0; y++)
        for (int x = 0; x < columns; x += LANES) {
            vf lowest[4] = {vset(UNREACHED), vset(UNREACHED), vset(UNREACHED), vset(UNREACHED)},
               upland[4];
            int sample = 4 * y * columns + 2 * x, cell = first + y * width + x;
            vload_unzipped(upland_m + sample, &upland[0], &upland[1]);
            vload_unzipped(upland_m + sample + 2 * columns, &upland[2], &upland[3]);
            vf outside = draw_valley(&n, &v, cell, WAY_SINK, upland, lowest);
            EACH_WAY (k)
                outside = vmin(outside,
                               draw_valley(&n, &v, cell + offset_of(k, width), k, upland, lowest));
            vstore(l->floor_m + cell, vmin(vload(d->floor_m + cell), outside * d->cell_m));
            vstore_zipped(l->ground_m + sample, lowest[0], lowest[1]);
            vstore_zipped(l->ground_m + sample + 2 * columns, lowest[2], lowest[3]);
        }
}

// Catmull-Rom keeps crests but rings, and no ring may break the surface of the sea.
static float *resample_upland(const draft *d, const float *upland_m) {
    const level *l = d->level;
    grid samples = grid_of(samples_of(l->inner));
    float *sharp_m = arena_plane(d->memory, samples);
    V(upsample_sharp)(upland_m, l->grid, sharp_m, samples);
    unsigned has_sea = 0;
    EACH_NEAR_INNER (l, 1, i) has_sea |= vmask_bits(vbelow(vload(upland_m + i), 0));
    if (!has_sea) return sharp_m;
    float *smooth_m = arena_plane(d->memory, samples);
    V(upsample_smooth)(upland_m, l->grid, smooth_m, samples);
    EACH_VECTOR_OF (samples, i) {
        vf top_m = vload(sharp_m + i), sea_m = vload(smooth_m + i);
        vstore(sharp_m + i, vselect(vbelow(sea_m, 0), vmin(top_m, 0.5f * sea_m), top_m));
    }
    return sharp_m;
}

static void blend_with_upland(const draft *d, const float *upland_m) {
    const level *l = d->level;
    const erosion *e = &d->erosion;
    grid samples = grid_of(samples_of(l->inner));
    float *rounding_m = arena_plane(d->memory, l->grid), *blend_m = arena_plane(d->memory, samples);
    EACH_NEAR_INNER (l, 1, i)
        vstore(rounding_m + i,
               WALLS.rounding_cuts * law_at(e, LAW_ROUNDING, i) * vload(e->cut_m + i));
    V(upsample_smooth)(rounding_m, l->grid, blend_m, samples);
    EACH_VECTOR_OF (samples, i)
        vstore(l->ground_m + i,
               vsmooth_min(vload(upland_m + i), vload(l->ground_m + i), vload(blend_m + i)));
}

void V2(carve_ground)(const draft *d) {
    arena *memory = d->memory;
    size_t mark = memory->used;
    bottoms b = V2(find_bottoms)(d);
    valleys v = {.drape = b.drape, .blunt = b.blunt};
    float **planes[] = {&v.floor,   &v.ahead_x, &v.ahead_y, &v.length,
                        &v.start_m, &v.drop_m,  &v.wall_m,  &v.creep_m};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(memory, d->level->grid);
    find_walls(d, &b, &v);
    const float *upland_m = resample_upland(d, b.upland_m);
    draw_valleys(d, &v, upland_m);
    blend_with_upland(d, upland_m);
    memory->used = mark;
}
