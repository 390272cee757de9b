// How deep each valley is cut at this level, and how wide its floor is.
#include "v2/pyramid/floors.h"
#include "v2/pyramid/valleys.h"

static const struct {
    float most_cells;     // a level has inherited any floor that is wider
    float level_cells[2]; // one this wide is level, whatever the ground was
    float swell;          // of its width, for a deviation of the patches
} CUTTING = {.most_cells = 0.75f, .level_cells = {0.1f, 0.6f}, .swell = 0.15f};

// A gorge is narrower than a coarse cell, which shows only a part of its depth.
static const struct {
    float whole_cells, cell_m[2];
} GORGES = {.whole_cells = 0.32f, .cell_m = {100, 500}};

// Areas here are in doublings of a square metre.
static const struct {
    float rill_areas[2];   // a rill deepens from this much over a cell's area, for this much more
    float stream_areas[2]; // it keeps its own grade from this much over its head's, and a cell's
    float cuts, fall;      // but one that debris has buried is dug out only this fast
    float brook_flow;      // of the least that is drawn: from here on a stream lies at its water
    float wadi_m2[2];      // and a dry one from this area on
} GULLIES = {.rill_areas = {0.9f, 2.8f},
             .stream_areas = {2, 4},
             .cuts = 6,
             .fall = 0.5f,
             .brook_flow = 0.15f,
             .wadi_m2 = {5e5f, 4e6f}};

// The finest levels cut a notch for every stream that is too small to be drawn.
static const struct {
    float depth_cells, cell_m[2], areas[2], swell, cell_areas[2], heights_m[2], slope;
} NOTCHES = {.depth_cells = 0.09f,
             .cell_m = {40, 8},
             .areas = {13.5f, 18},
             .swell = 0.5f,
             .cell_areas = {2, 6},
             .heights_m = {1, 8},
             .slope = 0.06f};

static const struct {
    float cells;                       // averaging finer cells rounds the bottom of every valley
    float trough_cells, cell_areas[2]; // and ice that of a larger one
} BLUNTING = {.cells = 0.17f, .trough_cells = 1.2f, .cell_areas = {-1, 2.3f}};

static const float STILL_M = 0.3f; // a stream this near a lake's level is part of it

// One vector of nodes.
typedef struct stream {
    vf area, cell_area; // in doublings: of a square metre, and of a cell
    vf water_m, ground_m;
    vf is_river, is_level; // from 0 to 1
    vf floor;
} stream;

// Returns the height of the floor over the water.
INLINE vf size_floor(const draft *d, int i, stream *s) {
    const level *l = d->level;
    vf river_m = river_width_m(d->world, vload(l->area_m2 + i) * vload(l->runoff_m + i));
    vf open_m =
        open_floor_m(d->world, s->area) * (1.0f + CUTTING.swell * vload(d->erosion.patches + i));
    vf cut_m = vat_most(floor_at_m(d, i, open_m, river_m), CUTTING.most_cells * d->cell_m);
    s->floor = cut_m * (1 / d->cell_m);
    s->is_level = vramp(s->floor, CUTTING.level_cells[0], CUTTING.level_cells[1]);
    if (!vany(vabove(s->is_level, 0))) return vset(0);
    return bank_height_m(river_m, s->water_m) + terrace_height_m(d, i, cut_m, river_m, s->water_m);
}

// The bottom of a valley that keeps to its stream's grade.
INLINE vf graded_at(const draft *d, int i, stream *s) {
    vf over_m = size_floor(d, i, s);
    vf graded_m = s->water_m + vmix(vload(d->erosion.relief_m + i), over_m, s->is_level);
    vf depth_m = vat_least(s->ground_m - graded_m, 0),
       shown = vat_most(depth_m * (1 / (GORGES.whole_cells * d->cell_m)), 1);
    return graded_m + depth_m * (1.0f - shown * vroot(shown)) * law_at(&d->erosion, LAW_GORGES, i) *
                          (1.0f - s->is_level) *
                          ramp_f(d->cell_m, GORGES.cell_m[0], GORGES.cell_m[1]);
}

INLINE vf notch_at(const draft *d, int i, const stream *s) {
    float depth_m =
        NOTCHES.depth_cells * d->cell_m * ramp_f(d->cell_m, NOTCHES.cell_m[0], NOTCHES.cell_m[1]);
    if (depth_m == 0) return vset(0);
    return depth_m *
           vramp(s->area + NOTCHES.swell * vload(d->erosion.patches + i), NOTCHES.areas[0],
                 NOTCHES.areas[1]) *
           vramp(s->cell_area, NOTCHES.cell_areas[0], NOTCHES.cell_areas[1]) *
           vramp(s->ground_m, NOTCHES.heights_m[0], NOTCHES.heights_m[1]) *
           vramp(share_at(d->slope, i), 0, NOTCHES.slope);
}

INLINE vf bottom_at(const draft *d, int i, stream *s) {
    const erosion *e = &d->erosion;
    vf graded_m = graded_at(d, i, s), over_head = s->area - vload(e->head + i);
    vf rilled_m = s->ground_m - vload(e->rill_m + i) *
                                    vclamp(vmin(over_head, s->cell_area - GULLIES.rill_areas[0]), 0,
                                           GULLIES.rill_areas[1]);
    const float *areas = GULLIES.stream_areas;
    vf is_stream = vramp(over_head, areas[0], areas[1]) * vramp(s->cell_area, areas[0], areas[1]);
    vf deepest_m = rilled_m - GULLIES.cuts * vload(e->cut_m + i) -
                   GULLIES.fall * is_stream * vload(e->wall_m + i);
    vf gully_m =
        vmix(rilled_m, vmax(graded_m, deepest_m), vmax(vload(e->dissection + i), is_stream));
    return vmix(gully_m - notch_at(d, i, s) * (1.0f - s->is_level), graded_m, s->is_river);
}

INLINE vm is_still(const draft *d, int i) {
    const level *l = d->level;
    vf water_m = vload(l->water_m + i);
    vm in_lake = vabove(vload(l->shore_m + i), 0);
    return (is_flooded(d, i) &
            vless(water_m, vselect(in_lake, vload(l->lake_m + i) + STILL_M, vset(0))) &
            (in_lake | vless(vload(d->target_m + i), water_m))) |
           vnot(vabove(vload(l->area_m2 + i), 0));
}

bottoms V2(find_bottoms)(const draft *shared) {
    const draft local = *shared, *d = &local;
    const level *l = d->level;
    const erosion *e = &d->erosion;
    bottoms b;
    float **planes[] = {&b.upland_m, &b.base_m, &b.drape, &b.bottom_m,
                        &b.top_m,    &b.carves, &b.floor, &b.blunt};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, l->grid);
    float least_flow = least_flow_of(d->world), cell_area = (float)(2 * (METRE_ZOOM + 1 - l->zoom));
    EACH_NEAR_INNER (l, 2, i) {
        vf area_m2 = vload(l->area_m2 + i), area = vlog2(vat_least(area_m2, 1)),
           dissection = vload(e->dissection + i);
        stream s = {.area = area,
                    .cell_area = area - cell_area,
                    .water_m = vload(l->water_m + i),
                    .ground_m = target_at_node(d, i),
                    .is_river = vmax(vramp(area_m2 * vload(l->runoff_m + i),
                                           GULLIES.brook_flow * least_flow, least_flow),
                                     vramp(area_m2, GULLIES.wadi_m2[0], GULLIES.wadi_m2[1]))};
        vf bottom_m = bottom_at(d, i, &s), fill_m = vat_least(bottom_m - s.ground_m, 0),
           room_m = headroom_m(d, i);
        // Still water and ice have no valleys, and nothing fills them.
        vm is_ice = vabove(vload(l->ice_m + i), 0), is_kept = is_still(d, i) | is_ice;
        vf raised_m =
            vselect(is_kept, vset(0), vmix(vmax(fill_m, room_m), fill_m + room_m, ridging(d, i)));
        vstore(b.upland_m + i, vload(d->target_m + i) + raised_m);
        vstore(b.base_m + i, s.ground_m + raised_m);
        vstore(b.drape + i, (1.0f - dissection) * (1.0f - s.is_level * s.is_river));
        vstore(b.top_m + i, vselect(is_kept, s.ground_m, bottom_m));
        vstore(b.bottom_m + i, vselect(is_ice, s.ground_m, vselect(is_kept, s.water_m, bottom_m)));
        vstore(b.carves + i, vselect(is_kept, vset(0), vset(1)));
        vstore(b.floor + i, s.floor);
        vstore(b.blunt + i,
               vat_least(BLUNTING.trough_cells * law_at(e, LAW_TROUGH, i) * dissection *
                             vramp(s.cell_area, BLUNTING.cell_areas[0], BLUNTING.cell_areas[1]),
                         BLUNTING.cells));
    }
    return b;
}
