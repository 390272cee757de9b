// Makes a level's ground at twice its resolution. Each link is the bottom of a valley, and a sample
// takes the lowest of the valleys around it, so ridges are sharp wherever two walls meet. Above
// them all lies the target, raised by the province's headroom: where that is low, it is the upland
// that the valleys are carved into.
#include "v2/pyramid/stages.h"

static const struct {
    float per_area, exponent, most_m; // the half-width of a valley's floor
    float least_widths;               // which holds at least this many widths of its river
    float most_cells,
        least_cells;           // a level makes those of these sizes; wider ones it has inherited
    float bank_m, bank_depths; // its height over the water
    float swell;               // doublings of that width for a deviation of the patches
    float creep;               // its slope towards the river, over the river's own
} FLOORS = {.per_area = 0.1f,
            .exponent = 0.4f,
            .most_m = 7000,
            .least_widths = 0.8f,
            .most_cells = 0.75f,
            .least_cells = 0.06f,
            .bank_m = 0.25f,
            .bank_depths = 0.45f,
            .swell = 0.55f,
            .creep = 1.25f};

static const struct {
    float head_hillslopes[2]; // a stream carves its valley at any level once it drains this much,
                              // squared
    float blunt_cells;        // averaging finer cells rounds the bottom of every valley
    float least_wall_cells;
    float wadi_m2[2]; // a dry stream is a river from this area on
    float creep, gully_cuts, gully_slope;
    float rounding_cuts;
} WALLS = {.head_hillslopes = {1.2f, 4},
           .blunt_cells = 0.12f,
           .least_wall_cells = 0.3f,
           .creep = 0.35f,
           .gully_cuts = 6,
           .gully_slope = 0.3f,
           .wadi_m2 = {5e5f, 4e6f},
           .rounding_cuts = 2.4f};

// For each node, the valley along its link. Lengths are in cells.
typedef struct valleys {
    float *run_x, *run_y, *per_length2;
    float *bottom_m, *drop_m; // UNREACHED where it carves nothing
    float *wall_m, *creep_m;  // rise over one cell
    float *floor, *blunt;
    float *top_m;    // the ground at the node, which the walls beside it must reach
    float *upland_m; // the target, filled to hold the streams, with the headroom
} valleys;

INLINE vf wall_rise(vf away, vf floor, vf blunt) {
    vf past = vat_least(away - floor, 0);
    return vsqrt(past * past + blunt * blunt) - blunt;
}

// What rows the inner cells, and `margin` more, lie in.
// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_NEAR_INNER(l, margin, i)                                                              \
    for (int i = (int)((l)->inner.y0 - (l)->grid.y - (margin)) * (l)->grid.width,                  \
             end_ = (int)((l)->inner.y1 - (l)->grid.y + (margin)) * (l)->grid.width;               \
         (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

static void find_bottoms(const draft *d, const valleys *v) {
    const level *l = d->level;
    const erosion *e = &d->erosion;
    float floodplain = FLOORS.per_area * d->world->p.rivers_floodplain,
          least_flow = least_flow_of(d->world);
    EACH_NEAR_INNER (l, 2, i) {
        vf area_m2 = vload(l->area_m2 + i), target_m = vload(d->target_m + i),
           water_m = vload(l->water_m + i);
        vf width_m = river_width_m(d->world, area_m2 * vload(l->runoff_m + i));
        vf floor_m = vat_most(vpow(area_m2, FLOORS.exponent) * floodplain *
                                  vload(e->law[LAW_FLOODPLAIN] + i) *
                                  vexp2(FLOORS.swell * vload(e->patches + i)),
                              FLOORS.most_m) +
                     FLOORS.least_widths * width_m;
        vf floor = vat_most(floor_m * (1 / d->cell_m), FLOORS.most_cells);
        vf hillslope_m = vload(e->law[LAW_HILLSLOPE] + i), dissection = vload(e->dissection + i);
        vf is_stream = vstep(area_m2 / (hillslope_m * hillslope_m), WALLS.head_hillslopes[0],
                             WALLS.head_hillslopes[1]);
        vf is_river = vmax(vramp(area_m2 * vload(l->runoff_m + i), 0.15f * least_flow, least_flow),
                           vramp(area_m2, WALLS.wadi_m2[0], WALLS.wadi_m2[1]));
        is_stream = vmax(is_stream, is_river);
        vf carves = vmax(dissection, is_stream), relief_m = vload(e->relief_m + i);
        vf bank_m = FLOORS.bank_m * vramp(width_m, 0, 1) +
                    FLOORS.bank_depths * river_depth_m(width_m) * vramp(water_m, -1, 3);
        vf bottom_m = water_m + vmix(relief_m, bank_m, vramp(floor, 0.1f, 0.6f));
        // A gully that debris has buried is not dug out again in one go.
        vf at_node_m = target_at_node(d, i);
        vf deepest_m = WALLS.gully_cuts * vload(e->cut_m + i) + WALLS.gully_slope * d->cell_m *
                                                                    vload(e->steep_m + i) /
                                                                    vload(e->crest_m + i);
        bottom_m = vmix(vmax(bottom_m, at_node_m - deepest_m), bottom_m, is_river);
        // Still water has no valleys, and nothing fills it.
        vm is_still = is_flooded(d, i) &
                      vless(water_m, vselect(vabove(vload(l->shore_m + i), 0),
                                             vload(l->lake_m + i) + 0.3f, vset(0))) &
                      (vabove(vload(l->shore_m + i), 0) | vless(target_m, water_m));
        is_still |= vnot(vabove(area_m2, 0));
        vf fill_m = vselect(is_still, vset(0), carves * vat_least(bottom_m - at_node_m, 0));
        // Where no valleys form the ground creeps, and debris fills its hollows.
        const float *at = d->target_m + i;
        vf hollow_m = 0.25f * ((vload(at - 1) + vload(at + 1)) +
                               (vload(at - l->grid.width) + vload(at + l->grid.width))) -
                      target_m;
        vf creep = vselect(vabove(hollow_m, 0), vload(e->buried + i),
                           vmax(vload(e->law[LAW_ROUNDING] + i), 0.5f * vload(e->buried + i)));
        fill_m = vselect(is_still, fill_m,
                         fill_m + WALLS.creep * creep * (1.0f - carves) * hollow_m *
                                      vramp(d->cell_m / hillslope_m, 0.03f, 0.15f));
        vf raised_m = vmix(vmax(fill_m, headroom_m(d, i)), fill_m + headroom_m(d, i),
                           vmax(ridging(d, i), 1.0f - dissection));
        vstore(v->upland_m + i, target_m + vselect(is_still, vset(0), raised_m));
        vstore(v->top_m + i, vselect(is_still, at_node_m, vmix(at_node_m, bottom_m, carves)));
        vstore(v->bottom_m + i, vselect(is_still, water_m, bottom_m));
        vstore(v->floor + i, floor);
        vstore(v->blunt + i, vmax(vload(e->law[LAW_TROUGH] + i) *
                                      vramp(area_m2 * (1 / (d->cell_m * d->cell_m)), 0.5f, 5),
                                  vset(WALLS.blunt_cells)));
        vstore(v->creep_m + i, vselect(is_still, vset(0), carves)); // until find_walls
    }
}

static void find_walls(const draft *d, const valleys *v, float *raised_m) {
    const level *l = d->level;
    const network *n = &d->network;
    int width = l->grid.width;
    EACH_NEAR_INNER (l, 1, i) {
        vf carves = vload(v->creep_m + i), x = vload(n->x + i), y = vload(n->y + i),
           bottom_m = vload(v->bottom_m + i);
        vu way = vload_bits(n->way + i);
        vf run_x = value_downstream(n->x + i, width, way) + way_x(way) - x,
           run_y = value_downstream(n->y + i, width, way) + way_y(way) - y;
        vf length2 = run_x * run_x + run_y * run_y,
           drop_m = value_downstream(v->bottom_m + i, width, way) - bottom_m;
        vf floor = vload(v->floor + i), blunt = vload(v->blunt + i),
           crest_m = vload(d->erosion.crest_m + i);
        // The walls are at least steep enough to reach every node around.
        vf wall_m = vload(d->erosion.steep_m + i) * d->cell_m * vload(d->erosion.dissection + i) /
                    vsqrt(0.25f * d->cell_m * d->cell_m + crest_m * crest_m);
        wall_m *=
            eroding_m(d->world, 0.5f * d->cell_m, vload(d->erosion.steep_m + i)) * (2 / d->cell_m);
        vf per_length2 = 1.0f / (length2 + 1e-4f);
        EACH_WAY (k) {
            int other = i + offset_of(k, width);
            vf dx = vload(n->x + other) - x + (float)STEP_X[k],
               dy = vload(n->y + other) - y + (float)STEP_Y[k];
            vf along = vclamp((dx * run_x + dy * run_y) * per_length2, 0, 1);
            dx -= along * run_x, dy -= along * run_y;
            vf rise = vat_least(wall_rise(vsqrt(dx * dx + dy * dy), floor, blunt),
                                WALLS.least_wall_cells);
            wall_m = vmax(wall_m, (vload(v->top_m + other) - (bottom_m + along * drop_m)) / rise);
        }
        vstore(v->run_x + i, run_x);
        vstore(v->run_y + i, run_y);
        vstore(v->per_length2 + i, per_length2);
        vstore(v->drop_m + i, drop_m);
        vstore(v->wall_m + i, wall_m);
        vstore(v->creep_m + i, vat_least(-drop_m, 0) / vsqrt(length2 + 0.3f) * FLOORS.creep *
                                   vramp(floor, 0, 0.3f));
        vstore(raised_m + i,
               vselect(vabove(carves, 0), bottom_m + (1.0f - carves) * (wall_m + 0.2f),
                       vset(UNREACHED)));
    }
}

// Writes the lowest valley at each sample, and the distance to the nearest floor at each node.
static void draw_valleys(const draft *d, const valleys *shared, const float *bottom_m,
                         float *lowest_m) {
    const valleys v = *shared;
    const level *l = d->level;
    const float *node_x = d->network.x, *node_y = d->network.y;
    int width = l->grid.width, columns = (int)(l->inner.x1 - l->inner.x0),
        first = grid_index(l->grid, l->inner.x0, l->inner.y0);
    for (int y = 0; y < l->inner.y1 - l->inner.y0; y++)
        for (int x = 0; x < columns; x += LANES) {
            vf lowest[4] = {vset(UNREACHED), vset(UNREACHED), vset(UNREACHED), vset(UNREACHED)},
               outside = vset(UNREACHED);
            for (int k = 0; k <= WAY_SINK; k++) {
                int i = first + y * width + x + offset_of(k, width);
                vf start_m = vload(bottom_m + i), floor = vload(v.floor + i),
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
                    vf away = vsqrt(dx * dx + dy * dy);
                    vf height_m = start_m + along * vload(v.drop_m + i) +
                                  vmin(away, 2.0f * floor) * vload(v.creep_m + i) +
                                  wall_rise(away, floor, blunt) * vload(v.wall_m + i);
                    lowest[q] = vselect(carves, vmin(lowest[q], height_m), lowest[q]);
                    sum += away;
                }
                outside = vselect(carves & vabove(floor, FLOORS.least_cells),
                                  vmin(outside, 0.25f * sum - floor), outside);
            }
            int cell = first + y * width + x;
            float *out = lowest_m + 4 * y * columns + 2 * x;
            vstore(l->floor_m + cell, vmin(vload(d->floor_m + cell), outside * d->cell_m));
            vstore_zipped(out, lowest[0], lowest[1]);
            vstore_zipped(out + 2 * columns, lowest[2], lowest[3]);
        }
}

// Catmull-Rom keeps crests, but rings. Soil takes a B-spline instead, and so does the sea floor
// where a ring would break the surface. `softness` and `blend_m` are planes to work in.
static void blend_with_upland(const draft *d, const float *upland_m, float *softness,
                              float *blend_m) {
    const level *l = d->level;
    const erosion *e = &d->erosion;
    grid g = l->grid, samples = grid_of(samples_of(l->inner));
    EACH_NEAR_INNER (l, 1, i) {
        vf rounding = vload(e->law[LAW_ROUNDING] + i);
        vstore(blend_m + i, WALLS.rounding_cuts * rounding * vload(e->cut_m + i));
        vstore(softness + i,
               vmax(rounding, vload(e->buried + i)) * (1.0f - vload(e->dissection + i)));
    }
    float *fine[4];
    const float *coarse[4] = {upland_m, upland_m, softness, blend_m};
    for (int k = 0; k < 4; k++) {
        fine[k] = arena_plane(d->memory, samples);
        (k ? V(upsample_smooth) : V(upsample_sharp))(coarse[k], g, fine[k], samples);
    }
    EACH_VECTOR_OF (samples, i) {
        vf smooth_m = vload(fine[1] + i),
           top_m = vmix(vload(fine[0] + i), smooth_m, vload(fine[2] + i));
        top_m = vselect(vbelow(smooth_m, 0), vmin(top_m, 0.5f * smooth_m), top_m);
        vstore(l->ground_m + i, vsmooth_min(top_m, vload(l->ground_m + i), vload(fine[3] + i)));
    }
}

void V2(carve_ground)(const draft *d) {
    const level *l = d->level;
    arena *memory = d->memory;
    grid g = l->grid;
    size_t mark = memory->used;
    valleys v;
    float *raised_m, *blend_m;
    float **planes[] = {&v.run_x,    &v.run_y,   &v.per_length2, &v.bottom_m, &v.drop_m,
                        &v.wall_m,   &v.creep_m, &v.floor,       &v.blunt,    &v.top_m,
                        &v.upland_m, &raised_m,  &blend_m};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(memory, g);
    find_bottoms(d, &v);
    find_walls(d, &v, raised_m);
    draw_valleys(d, &v, raised_m, l->ground_m);

    blend_with_upland(d, v.upland_m, raised_m, blend_m);
    memory->used = mark;
}
