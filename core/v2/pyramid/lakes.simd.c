// A lake is a level, and a rim within which the ground may lie under that level. The rim has a
// sill, and draws back from any node that can drain to somewhere lower, so water never stands over
// dry ground or under its own outlet.
#include "v2/pyramid/stages.h"

static const float RIM_STRAY_CELLS = 0.38f; // at each level, for a deviation of the patches
static const float LEAK_CELLS =
    -1.1f; // how far inside the rim a node may be that lies under the lake
static const float TOLERANCE_M = 0.3f; // levels nearer than this are the same lake's

// A fine cell takes the level of whichever of its four coarse ones is furthest inside a rim.
// Between two lakes it is in neither.
INLINE void carry_lake(const float *lake, const float *shore, const int corners[4], float cell_m,
                       vf *lake_m, vf *shore_m) {
    static const float WEIGHTS[4] = {0.5625f, 0.1875f, 0.1875f, 0.0625f};
    vf inmost_m = vload(shore), least_m = vset(-NO_WATER), most_m = vset(NO_WATER);
    *lake_m = vload(lake), *shore_m = vset(0);
    for (int k = 0; k < 4; k++) {
        vf level_m = vload(lake + corners[k]), inside_m = vload(shore + corners[k]);
        *shore_m += WEIGHTS[k] * inside_m;
        *lake_m = vselect(vless(inmost_m, inside_m), level_m, *lake_m);
        inmost_m = vmax(inmost_m, inside_m);
        least_m = vselect(vabove(level_m, NO_WATER), vmin(least_m, level_m), least_m);
        most_m = vmax(most_m, level_m);
    }
    *shore_m = vselect(vabove(most_m - least_m, TOLERANCE_M), vat_most(*shore_m, -0.25f * cell_m),
                       *shore_m);
}

void V2(carry_lakes)(float *const coarse[2], grid from, float *const fine[2], grid to,
                     float cell_m) {
    for (int y = 0; y < to.height; y++) {
        int first = grid_index(from, to.x / 2, to.y / 2 + y / 2),
            across = y & 1 ? from.width : -from.width;
        const int west[4] = {0, -1, across, across - 1}, east[4] = {0, 1, across, across + 1};
        for (int x = 0; 2 * x < to.width; x += LANES) {
            vf lake_m[2], shore_m[2];
            carry_lake(coarse[0] + first + x, coarse[1] + first + x, west, cell_m, &lake_m[0],
                       &shore_m[0]);
            carry_lake(coarse[0] + first + x, coarse[1] + first + x, east, cell_m, &lake_m[1],
                       &shore_m[1]);
            vstore_zipped(fine[0] + y * to.width + 2 * x, lake_m[0], lake_m[1]);
            vstore_zipped(fine[1] + y * to.width + 2 * x, shore_m[0], shore_m[1]);
        }
    }
}

static const struct {
    int square;                      // at most one is born in each, in its middle 2 x 2
    float least_cell_m, most_cell_m; // of the levels that they are born on
    float odds, steepest, least_runoff_m;
    float inside, donor, outlet, around; // how far within the rim these nodes lie, in cells
    float depth_per_root_m;              // of the cell's width
    float edge_depth, bed[2]; // shares of that: beside its middle; in the mean, and for a deviation
    float shelf_cells[2];     // inside the rim, over which it deepens
    float lowest_m, most_cells; // of its outlet, and that its river may drain
} NEW_LAKES = {.square = 4,
               .least_cell_m = 120,
               .most_cell_m = 17000,
               .odds = 0.8f,
               .steepest = 0.035f,
               .least_runoff_m = 0.03f,
               .inside = 0.9f,
               .donor = 0.55f,
               .outlet = 0.5f,
               .around = -0.6f,
               .depth_per_root_m = 0.4f,
               .edge_depth = 0.3f,
               .bed = {0.75f, 0.6f},
               .shelf_cells = {-0.5f, 1.1f},
               .lowest_m = 2,
               .most_cells = 400};

static bool may_pond(const level *p, int i, float cell_m) {
    stream_node n = node_in(p->word[i]);
    if (!(n.word & WORD_CHANNEL) || n.way == WAY_SINK || p->runoff_m[i] < NEW_LAKES.least_runoff_m)
        return false;
    for (int way = 0; way <= WAY_SINK; way++)
        if (p->lake_m[i + offset_of(way, p->grid.width)] > NO_WATER) return false;
    float outlet_m = p->water_m[i + offset_of(n.way, p->grid.width)];
    // A river that is wide for its cell would pass straight through.
    return outlet_m > NEW_LAKES.lowest_m &&
           p->water_m[i] - outlet_m < NEW_LAKES.steepest * cell_m &&
           p->area_m2[i] < NEW_LAKES.most_cells * cell_m * cell_m;
}

// Makes a link level, and has its upper end dug out.
static void pond_link(const draft *d, const level *p, int i, float *dig_m) {
    int width = p->grid.width, way = node_in(p->word[i]).way;
    float cell_m = 2 * d->cell_m, size = d->world->p.lakes_size;
    float level_m = p->water_m[i] = p->water_m[i + offset_of(way, width)];
    for (int k = 0; k <= WAY_SINK; k++) {
        int other = i + offset_of(k, width);
        bool is_donor = k < WAY_SINK && node_in(p->word[other]).way == (k ^ 4);
        float inside = k == WAY_SINK ? NEW_LAKES.inside * size
                       : k == way    ? NEW_LAKES.outlet
                       : is_donor    ? NEW_LAKES.donor * size
                                     : NEW_LAKES.around;
        if (p->water_m[other] < level_m) inside = LEAK_CELLS;
        if (is_donor && p->water_m[other] - level_m < NEW_LAKES.steepest * cell_m)
            p->water_m[other] = level_m;
        p->lake_m[other] = level_m;
        p->shore_m[other] = inside * cell_m;
        dig_m[other] = NEW_LAKES.depth_per_root_m * sqrt_f(cell_m) * size *
                       (k == WAY_SINK ? 1 : NEW_LAKES.edge_depth);
    }
    p->word[i] |= WORD_NEW_LAKE;
}

void V2(choose_lakes)(const draft *d) {
    grid g = d->level->grid;
    float shrunk = power_of_two(d->world->shrink / 2),
          odds = NEW_LAKES.odds * d->world->p.lakes_share;
    if (d->cell_m * shrunk < NEW_LAKES.least_cell_m || d->cell_m > NEW_LAKES.most_cell_m) return;
    uint64_t salt = salt_of(d->world, RANDOM_LAKES, d->level->zoom);
    span squares = span_above(d->level->inner, 2);
    for (int64_t row = squares.y0; row < squares.y1; row++)
        for (int64_t column = squares.x0; column < squares.x1; column++) {
            uint64_t random = hash_cell(salt, column, row);
            int i = grid_index(g, column * NEW_LAKES.square + 1 + (int)(random & 1),
                               row * NEW_LAKES.square + 1 + (int)(random >> 1 & 1));
            bool is_on_floodplain = d->floor_m[i] < -d->cell_m || d->level->ice_m[i] > 0;
            if (random_unit(&random) < odds * vfirst(law_at(&d->erosion, LAW_LAKES, i)) &&
                !is_on_floodplain)
                d->network.flags[i] |= WORD_MAY_POND;
        }
}

// How deep the new lakes are dug at each of the parent's nodes, or null if there are none.
static float *pond_rivers(const draft *d, const level *p) {
    float *dig_m = NULL;
    span nodes = span_grown(p->inner, -1);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int i = grid_index(p->grid, nodes.x0, y), end = grid_index(p->grid, nodes.x1, y);
             i < end; i++) {
            p->word[i] &= ~(uint32_t)WORD_NEW_LAKE;
            if (!(p->word[i] & WORD_MAY_POND) || !may_pond(p, i, 2 * d->cell_m)) continue;
            if (!dig_m) dig_m = filled_plane(d->memory, p->grid, 0);
            pond_link(d, p, i, dig_m);
        }
    return dig_m;
}

static bool has_lakes(const level *p) {
    unsigned any = 0;
    for (int64_t y = p->inner.y0; y < p->inner.y1; y++)
        for (int64_t x = p->inner.x0; x < p->inner.x1; x++)
            any |= p->lake_m[grid_index(p->grid, x, y)] > NO_WATER;
    return any;
}

// Moves each shore a little to and fro, by tilting the ground that is near the lake's level.
static void fray_shores(const draft *d) {
    const level *l = d->level;
    const float stray_cells = 0.42f, band_cells = 2.5f, finest_cell_m = 60;
    if (d->cell_m < finest_cell_m) return;
    float *change_m = arena_plane(d->memory, l->grid);
    EACH_VECTOR_OF (l->grid, i) {
        vf rise_m = slope_of(target_tilt(d, i)) + 1e-3f,
           over_m = vload(d->target_m + i) - vload(l->lake_m + i);
        vstore(change_m + i, stray_cells * rise_m * vload(d->erosion.patches + i) *
                                 vbump(over_m / (band_cells * rise_m)));
    }
    EACH_VECTOR_OF (l->grid, i) {
        vf target_m = vload(d->target_m + i);
        vstore(d->target_m + i, vselect(vabove(vload(l->lake_m + i), NO_WATER),
                                        target_m - vload(change_m + i), target_m));
    }
}

void V2(inherit_lakes)(const draft *d, const level *parent) {
    const level *l = d->level;
    size_t mark = d->memory->used;
    float limit_m = SHORE_CELLS * d->cell_m;
    const float *coarse_dig_m = pond_rivers(d, parent);
    if (!has_lakes(parent)) {
        V(fill_plane)(l->lake_m, l->grid, NO_WATER);
        V(fill_plane)(l->shore_m, l->grid, -limit_m);
        return;
    }
    V2(carry_lakes)
    ((float *[]){parent->lake_m, parent->shore_m}, parent->grid, (float *[]){l->lake_m, l->shore_m},
     l->grid, d->cell_m);
    float *dig_m = coarse_dig_m ? arena_plane(d->memory, l->grid) : NULL;
    if (dig_m) V(upsample_smooth)(coarse_dig_m, parent->grid, dig_m, l->grid);
    EACH_VECTOR_OF (l->grid, i) {
        vf patches = vload(d->erosion.patches + i), shore_m = vload(l->shore_m + i),
           lake_m = vload(l->lake_m + i), target_m = vload(d->target_m + i);
        // A rim strays only inwards, or it would leave its old sill standing in the water.
        shore_m -=
            RIM_STRAY_CELLS * d->cell_m * vclamp(patches, 0, 2) * vbump(shore_m * (1 / limit_m));
        vm is_near = vabove(shore_m, -limit_m) & vabove(lake_m, NO_WATER);
        vstore(l->lake_m + i, vselect(is_near, lake_m, vset(NO_WATER)));
        vstore(l->shore_m + i, vselect(is_near, vat_most(shore_m, limit_m), vset(-limit_m)));
        if (!dig_m) continue;
        vf dug_m = vmix(target_m,
                        vmin(target_m, lake_m - vload(dig_m + i) * (NEW_LAKES.bed[0] +
                                                                    NEW_LAKES.bed[1] * patches)),
                        vstep(shore_m, NEW_LAKES.shelf_cells[0] * d->cell_m,
                              NEW_LAKES.shelf_cells[1] * d->cell_m));
        vstore(d->target_m + i, vselect(is_near & vabove(vload(dig_m + i), 0), dug_m, target_m));
    }
    fray_shores(d);
    d->memory->used = mark;
}

void V2(drain_leaking_lakes)(const draft *d) {
    const level *l = d->level;
    EACH_VECTOR_OF (l->grid, i) {
        vf shore_m = vload(l->shore_m + i);
        vm leaks = vless(vload(l->water_m + i), vload(l->lake_m + i) - TOLERANCE_M);
        vstore(l->shore_m + i, vselect(leaks, vat_most(shore_m, LEAK_CELLS * d->cell_m), shore_m));
    }
}
