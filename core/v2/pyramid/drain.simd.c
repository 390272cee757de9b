// Drains the free nodes to the channels.
//
// A free node wants the height that the target leaves for its stream. It takes the nearest height
// to that from which it can fall to a neighbour at a slope that its province allows. Heights only
// ever fall from sweep to sweep, so a node always ends above a neighbour, and none is a pit. A
// first round finds where streams gather; the second lets those lie flatter and deeper.
#include "v2/pyramid/grades.h"

// Each sweep reads one cell further. Inheriting and carving read two each, and the first sweep of
// the second round none that the first round did not. Every node is within RAISE_SWEEPS
// of a channel or a sink, as a node that drains three cells is a channel.
enum { SCOUT_SWEEPS = 3, COUNT_SWEEPS = 2, RAISE_SWEEPS = 5, GATHER_SWEEPS = 3, OTHER_STAGES = 3 };
_Static_assert(SCOUT_SWEEPS + COUNT_SWEEPS + RAISE_SWEEPS + GATHER_SWEEPS + OTHER_STAGES == HALO,
               "halo");

network V2(scatter_nodes)(const draft *d) {
    const level *l = d->level;
    grid g = l->grid;
    network n = {arena_plane(d->memory, g), arena_plane(d->memory, g),
                 (uint32_t *)arena_plane(d->memory, g), (uint32_t *)arena_plane(d->memory, g)};
    uint64_t salt = salt_of(d->world, RANDOM_NODES, l->zoom);
    EACH_VECTOR_AT (g, i, x, y) {
        vu bits = white_bits(salt, g.x + x, g.y + y);
        vf base_m = -vload(l->field[FIELD_DROWNED] + i);
        vm is_sea = vless(vload(d->target_m + i), base_m) & vnot(vabove(vload(l->shore_m + i), 0));
        vstore(n.x + i, 0.5f + JITTER_CELLS * white_signed(bits, 0));
        vstore(n.y + i, 0.5f + JITTER_CELLS * white_signed(bits, 1));
        vstore_bits(n.way + i, vselect_bits(is_sea, vset_bits(WAY_SINK), vset_bits(WAY_FREE)));
        vstore_bits(n.flags + i, vset_bits(0));
        vstore(l->water_m + i, vselect(is_sea, base_m, vset(UNREACHED)));
        vstore(l->area_m2 + i, vset(0));
        vstore(l->runoff_m + i,
               runoff_of(vload(l->field[FIELD_WET] + i), vload(l->field[FIELD_WARMTH] + i)));
    }
    return n;
}

static const float BARRED_CELLS = 1e12f;

typedef struct sweeper {
    int width, cells;
    int done;       // sweeps so far: that many rows at the top and bottom no longer matter
    float *edge[4]; // the distance to the next node in ways 0 to 3, in cells
    float *wanted_m;
    float *least_m,
        *most_m; // rise over one cell; the second is UNREACHED at a node that is not free
    float *scatter;
    float *heights[2];
    uint32_t *donors; // a bit for each way from which a neighbour drains to the node
} sweeper;

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_LIVE_VECTOR(s, i)                                                                     \
    for (int i = (s)->done * (s)->width, end_ = (s)->cells - (i); (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

static void measure_edges(const sweeper *s, const network *n) {
    for (int k = 0; k < 4; k++) {
        int offset = offset_of(k, s->width);
        float *edge = s->edge[k];
        const float *x = n->x, *y = n->y;
        EACH_LIVE_VECTOR (s, i) {
            vf dx = vload(x + i + offset) - vload(x + i) + (float)STEP_X[k];
            vf dy = vload(y + i + offset) - vload(y + i) + (float)STEP_Y[k];
            vf length = vroot(dx * dx + dy * dy + SLOPES.shortest_cells * SLOPES.shortest_cells);
            // No stream may pass under a channel that cuts across the same corner.
            if (k & 1)
                length = vselect(vequal(vload_bits(n->way + i + STEP_X[k]), 4 - (uint32_t)k) |
                                     vequal(vload_bits(n->way + i + s->width), 8 - (uint32_t)k),
                                 vset(BARRED_CELLS), length);
            vstore(edge + i, length);
        }
    }
}

static void scatter_slopes(const draft *d, const sweeper *s) {
    grid g = d->level->grid;
    uint64_t salt = salt_of(d->world, RANDOM_SLOPES, d->level->zoom);
    EACH_VECTOR_AT (g, i, x, y)
        vstore(s->scatter + i, vload(d->erosion.hardness + i) +
                                   SLOPES.scatter * vload(d->erosion.texture + i) *
                                       white_signed(white_bits(salt, g.x + x, g.y + y), 0));
}

// `counts` holds the cells that drain through each node, or is null before they are known.
INLINE void set_slopes(const draft *shared, const sweeper *sweeping, const float *counts) {
    const draft local = *shared, *d = &local;
    const sweeper copy = *sweeping, *s = &copy;
    const erosion *e = &d->erosion;
    float shrunk = power_of_two((d->world->shrink + 1) / 2);
    float forced = ramp_f(d->cell_m * shrunk, SLOPES.free_cell_m[1], SLOPES.free_cell_m[0]);
    EACH_LIVE_VECTOR (s, i) {
        vm is_free = vequal(vload_bits(d->network.way + i), WAY_FREE);
        if (!vany(is_free)) {
            vstore(s->most_m + i, vset(UNREACHED));
            continue;
        }
        catchment c = {vset(1), vset(1), vset(1)};
        if (counts) {
            c.cells = vload(counts + i), c.root = vat_least(vroot(c.cells), 1);
            c.per_concavity = vper_root(1.0f + law_at(e, LAW_CONCAVITY, i) *
                                                   vat_least(c.root - SLOPES.concave_root, 0));
        }
        vf scatter = vload(s->scatter + i), rise_m = rise_at(d, i, &c, scatter),
           wanted_m = wanted_at(d, i, &c, scatter);
        vf least = law_at(e, LAW_LEAST_SLOPE, i) * vload(e->dissection + i) * forced;
        vf lake_m = vload(d->level->lake_m + i);
        vm in_lake = vabove(vload(d->level->shore_m + i), -SLOPES.sill_cells * d->cell_m) &
                     vabove(lake_m, NO_WATER);
        // Nothing cuts back into a lake, or through its sill.
        vm is_afloat = in_lake & vless(vload(d->target_m + i), lake_m + SLOPES.sill_m);
        vf least_m = vselect(is_afloat, vset(0), rise_m * vat_least(least, SLOPES.least_share)) +
                     SLOPES.least_rise_m;
        vf most_m = vselect(is_afloat, vset(TRN_MAX_HEIGHT_M), most_rise_at(d, i, &c, rise_m));
        vstore(s->wanted_m + i, vselect(in_lake, vmax(wanted_m, lake_m), wanted_m));
        vstore(s->least_m + i, least_m);
        vstore(s->most_m + i, vselect(is_free,
                                      vmax(most_m, least_m * (SLOPES.least_range[0] -
                                                              SLOPES.least_range[1] * least)),
                                      vset(UNREACHED)));
    }
}

INLINE vf edge_length(const sweeper *s, int i, int k) {
    return k < 4 ? vload(s->edge[k] + i) : vload(s->edge[k - 4] + i + offset_of(k, s->width));
}

// With `ways`, it also takes the steepest way down from each free node.
INLINE void sweep(sweeper *shared, const float *old, float *fresh, uint32_t *ways) {
    shared->done++;
    const sweeper local = *shared, *s = &local;
    EACH_LIVE_VECTOR (s, i) {
        vf most_m = vload(s->most_m + i), was_m = vload(old + i);
        vm is_free = vbelow(most_m, UNREACHED);
        if (!vany(is_free)) {
            vstore(fresh + i, was_m);
            continue;
        }
        vf least_m = vload(s->least_m + i), lowest_m = vset(UNREACHED), highest_m = lowest_m;
        EACH_WAY (k) {
            vf other_m = vload(old + i + offset_of(k, s->width)), length = edge_length(s, i, k);
            lowest_m = vmin(lowest_m, other_m + length * least_m);
            highest_m = vmin(highest_m, other_m + length * most_m);
        }
        vf height_m = vmin(highest_m, vmax(vload(s->wanted_m + i), lowest_m));
        vstore(fresh + i, vselect(is_free, height_m, was_m));
        if (!ways) continue;
        vf steepest = vset(0);
        vu way = vset_bits(WAY_SINK);
        EACH_WAY (k) {
            vf slope =
                (height_m - vload(old + i + offset_of(k, s->width))) * vper(edge_length(s, i, k));
            way = vselect_bits(vless(steepest, slope), vset_bits((uint32_t)k), way);
            steepest = vmax(slope, steepest);
        }
        vstore_bits(ways + i, vselect_bits(is_free, way, vload_bits(ways + i)));
    }
}

// Starts from the heights of the nodes that are not free. `out` may be `start`.
static void run_sweeps(sweeper *s, const float *start, int sweeps, float *out, uint32_t *ways) {
    for (int k = 0; k < sweeps - 1; k++)
        sweep(s, k ? s->heights[~k & 1] : start, s->heights[k & 1], NULL);
    sweep(s, s->heights[sweeps & 1], out, ways);
}

static void find_donors(const sweeper *s, const uint32_t *ways) {
    int width = s->width;
    EACH_LIVE_VECTOR (s, i) {
        vu bits = vset_bits(0);
        EACH_WAY (k)
            bits = vselect_bits(vequal(vload_bits(ways + i + offset_of(k, width)), (uint32_t)k ^ 4),
                                bits | 1u << k, bits);
        vstore_bits(s->donors + i, bits);
    }
}

// Adds up cells downstream, from the counts in heights[0]. Returns the plane that holds the sums.
static float *gather(sweeper *shared, int sweeps) {
    for (int k = 0; k < sweeps; k++) {
        shared->done++;
        const sweeper local = *shared, *s = &local;
        const float *old = s->heights[k & 1];
        EACH_LIVE_VECTOR (s, i) {
            vu bits = vload_bits(s->donors + i);
            vf sums[2] = {vset(1), vset(0)};
            EACH_WAY (way)
                sums[way & 1] = vadd_if(vhas_bit(bits, way), sums[way & 1],
                                        vload(old + i + offset_of(way, s->width)));
            vstore(s->heights[~k & 1] + i, sums[0] + sums[1]);
        }
    }
    return shared->heights[sweeps & 1];
}

// An inherited river keeps its area, so that it never narrows downstream, unless the sweeps find
// that it has lost or gained a tributary. A node that no sweep reached is a sink.
static void settle(const draft *d, const sweeper *s, const float *counts) {
    const level *l = d->level;
    const network *n = &d->network;
    EACH_LIVE_VECTOR (s, i) {
        vf cells = vload(counts + i), found_m2 = cells * (d->cell_m * d->cell_m),
           area_m2 = vload(l->area_m2 + i);
        area_m2 = vselect(
            vabove(area_m2, 0),
            vmin(vmax(area_m2, found_m2 * SLOPES.kept_area[0]), found_m2 * SLOPES.kept_area[1]),
            found_m2);
        vstore(l->area_m2 + i, area_m2);
        vf water_m = vload(l->water_m + i);
        vm is_reached = vbelow(water_m, UNREACHED / 2);
        vstore(l->water_m + i, vselect(is_reached, water_m, vload(d->target_m + i)));
        vstore_bits(n->way + i,
                    vselect_bits(is_reached, vload_bits(n->way + i), vset_bits(WAY_SINK)));
        vu flags = vload_bits(n->flags + i);
        // Of the inherited nodes, only a sink on land stays a channel whatever drains to it.
        vm is_kept = word_has(flags, WORD_CHANNEL) & vequal(vload_bits(n->way + i), WAY_SINK) &
                     (vabove(water_m, 0) | vabove(vload(l->shore_m + i), 0));
        flags &= WORD_NEW_LAKE;
        vstore_bits(n->flags + i, vselect_bits(vabove(cells, CHANNEL_CELLS) | is_kept,
                                               flags | WORD_CHANNEL, flags));
    }
}

void V2(drain_free_nodes)(const draft *d) {
    const level *l = d->level;
    grid g = l->grid;
    size_t mark = d->memory->used;
    sweeper s = {
        .width = g.width, .cells = grid_cells(g), .donors = (uint32_t *)arena_plane(d->memory, g)};
    float **planes[] = {&s.edge[0], &s.edge[1], &s.edge[2], &s.edge[3],    &s.wanted_m,
                        &s.least_m, &s.most_m,  &s.scatter, &s.heights[0], &s.heights[1]};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, g);
    uint32_t *scouted =
        memcpy(arena_plane(d->memory, g), d->network.way, sizeof(uint32_t) * (size_t)s.cells);
    measure_edges(&s, &d->network);
    scatter_slopes(d, &s);

    set_slopes(d, &s, NULL);
    run_sweeps(&s, l->water_m, SCOUT_SWEEPS, s.heights[~SCOUT_SWEEPS & 1], scouted);
    find_donors(&s, scouted);
    V(fill_plane)(s.heights[0], g, 1);
    const float *counts = gather(&s, COUNT_SWEEPS);

    set_slopes(d, &s, counts);
    run_sweeps(&s, l->water_m, RAISE_SWEEPS, l->water_m, d->network.way);
    find_donors(&s, d->network.way);
    EACH_LIVE_VECTOR (&s, i)
        vstore(s.heights[0] + i,
               vat_least(vload(l->area_m2 + i) * (1 / (d->cell_m * d->cell_m)), 1));
    settle(d, &s, gather(&s, GATHER_SWEEPS));
    d->memory->used = mark;
}
