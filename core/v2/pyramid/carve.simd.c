// Makes a level's ground at twice its resolution. Each link is the bottom of a valley, and a sample
// takes the lowest of the valleys around it, so ridges are sharp wherever two walls meet. Above
// them all lies the target, raised by the province's headroom: where that is low, it is the upland
// that the valleys are carved into.
#include "v2/pyramid/valleys.h"

static const struct {
    float least_cells;             // over which a wall rises to a node
    float floor_grades[2], trough; // a steep stream has no floor, unless ice has made it
    float least_floor;             // a narrower one is not marked
    float creep, creep_floor;      // a floor's slope towards its river, over the river's own
    float short_link;              // keeps such a link's grade finite
    float rounding_cuts;
} WALLS = {.least_cells = 0.3f,
           .floor_grades = {0.2f, 0.04f},
           .trough = 2.5f,
           .least_floor = 0.06f,
           .creep = 1.25f,
           .creep_floor = 0.3f,
           .short_link = 0.3f,
           .rounding_cuts = 2.4f};

typedef struct valleys {
    const float *drape, *blunt;
    float *floor;
    float *run_x, *run_y, *per_length2;
    float *start_m, *drop_m; // UNREACHED where it carves nothing
    float *wall_m, *creep_m; // rise over one cell
} valleys;

INLINE vf wall_rise(vf away, vf floor, vf blunt) {
    vf past = vat_least(away - floor, 0);
    return vroot(past * past + blunt * blunt) - blunt;
}

static void find_walls(const draft *shared, const bottoms *found, const valleys *out) {
    const draft local = *shared, *d = &local;
    const bottoms b = *found;
    const valleys v = *out;
    const network *n = &d->network;
    int width = d->level->grid.width;
    EACH_NEAR_INNER (d->level, 1, i) {
        vm carves = vabove(vload(b.carves + i), 0);
        if (!vany(carves)) {
            vstore(v.start_m + i, vset(UNREACHED));
            continue;
        }
        vf x = vload(n->x + i), y = vload(n->y + i), drape = vload(b.drape + i),
           start_m = vload(b.bottom_m + i) - drape * vload(b.base_m + i);
        vu way = vload_bits(n->way + i);
        vf run_x = value_downstream(n->x + i, width, way) + way_x(way) - x,
           run_y = value_downstream(n->y + i, width, way) + way_y(way) - y;
        vf length2 = run_x * run_x + run_y * run_y, per_length2 = 1.0f / (length2 + 1e-4f);
        vf end_m = value_downstream(b.bottom_m + i, width, way),
           end_base_m = value_downstream(b.base_m + i, width, way);
        vf drop_m = vmin(end_m, vmix(end_m, end_base_m, drape)) - drape * end_base_m - start_m;
        vf fall_m =
            vat_least(vload(b.bottom_m + i) - end_m, 0) * vper_root(length2 + WALLS.short_link);
        vf grade = fall_m *
                   vper(d->cell_m * (1.0f + WALLS.trough * vload(d->erosion.law[LAW_TROUGH] + i)));
        vf floor = vload(b.floor + i) * vramp(grade, WALLS.floor_grades[0], WALLS.floor_grades[1]),
           blunt = vload(b.blunt + i);
        // The walls are at least steep enough to reach every node around.
        vf wall_m = vload(d->erosion.wall_m + i) * vload(d->erosion.dissection + i);
        EACH_WAY (k) {
            int other = i + offset_of(k, width);
            vf dx = vload(n->x + other) - x + (float)STEP_X[k],
               dy = vload(n->y + other) - y + (float)STEP_Y[k];
            vf along = vclamp((dx * run_x + dy * run_y) * per_length2, 0, 1);
            dx -= along * run_x, dy -= along * run_y;
            vf rise =
                vat_least(wall_rise(vroot(dx * dx + dy * dy), floor, blunt), WALLS.least_cells);
            vf top_m = vload(b.top_m + other) - drape * vload(b.base_m + other);
            wall_m = vmax(wall_m, (top_m - (start_m + along * drop_m)) * vper(rise));
        }
        vstore(v.floor + i, floor);
        vstore(v.run_x + i, run_x);
        vstore(v.run_y + i, run_y);
        vstore(v.per_length2 + i, per_length2);
        vstore(v.drop_m + i, drop_m);
        vstore(v.wall_m + i, wall_m);
        vstore(v.creep_m + i,
               fall_m * WALLS.creep * vramp(floor, 0, WALLS.creep_floor) * (1.0f - drape));
        vstore(v.start_m + i, vselect(carves, start_m, vset(UNREACHED)));
    }
}

// Writes the lowest valley at each sample, and the distance to the nearest floor at each node.
static void draw_valleys(const draft *d, const valleys *shared, const float *upland_m) {
    const valleys v = *shared;
    const level *l = d->level;
    const float *node_x = d->network.x, *node_y = d->network.y;
    int width = l->grid.width, columns = (int)(l->inner.x1 - l->inner.x0),
        first = grid_index(l->grid, l->inner.x0, l->inner.y0);
    for (int y = 0; y < l->inner.y1 - l->inner.y0; y++)
        for (int x = 0; x < columns; x += LANES) {
            vf lowest[4] = {vset(UNREACHED), vset(UNREACHED), vset(UNREACHED), vset(UNREACHED)},
               outside = vset(UNREACHED), upland[4];
            int sample = 4 * y * columns + 2 * x;
            vload_unzipped(upland_m + sample, &upland[0], &upland[1]);
            vload_unzipped(upland_m + sample + 2 * columns, &upland[2], &upland[3]);
            for (int k = 0; k <= WAY_SINK; k++) {
                int i = first + y * width + x + offset_of(k, width);
                vf start_m = vload(v.start_m + i), floor = vload(v.floor + i),
                   blunt = vload(v.blunt + i), sum = vset(0);
                vm carves = vbelow(start_m, UNREACHED);
                if (!vany(carves)) continue;
                vf west = (0.25f - (float)STEP_X[k]) - vload(node_x + i),
                   north = (0.25f - (float)STEP_Y[k]) - vload(node_y + i);
                vf run_x = vload(v.run_x + i), run_y = vload(v.run_y + i),
                   per_length2 = vload(v.per_length2 + i);
#pragma GCC unroll 4
                for (int q = 0; q < 4; q++) {
                    vf dx = q & 1 ? west + 0.5f : west, dy = q & 2 ? north + 0.5f : north;
                    vf along = vclamp((dx * run_x + dy * run_y) * per_length2, 0, 1);
                    dx -= along * run_x, dy -= along * run_y;
                    vf away = vroot(dx * dx + dy * dy);
                    vf height_m = start_m + along * vload(v.drop_m + i) +
                                  upland[q] * vload(v.drape + i) +
                                  vmin(away, 2.0f * floor) * vload(v.creep_m + i) +
                                  wall_rise(away, floor, blunt) * vload(v.wall_m + i);
                    lowest[q] = vselect(carves, vmin(lowest[q], height_m), lowest[q]);
                    sum += away;
                }
                outside = vselect(carves & vabove(floor, WALLS.least_floor),
                                  vmin(outside, 0.25f * sum - floor), outside);
            }
            int cell = first + y * width + x;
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
               WALLS.rounding_cuts * vload(e->law[LAW_ROUNDING] + i) * vload(e->cut_m + i));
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
    float **planes[] = {&v.floor,   &v.run_x,  &v.run_y,  &v.per_length2,
                        &v.start_m, &v.drop_m, &v.wall_m, &v.creep_m};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(memory, d->level->grid);
    find_walls(d, &b, &v);
    const float *upland_m = resample_upland(d, b.upland_m);
    draw_valleys(d, &v, upland_m);
    blend_with_upland(d, upland_m);
    memory->used = mark;
}
