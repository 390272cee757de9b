// Raises the free nodes from the channels.
//
// A free node takes the lowest height from which it can drain to a neighbour at its own slope.
// Heights only ever fall from sweep to sweep, so a node always ends above its receiver. A first
// round finds where streams gather; a second lets those lie flatter, which cuts their valleys.
#include "v1/drainage/sweeps.h"

static const float LEAST_RISE_M = 0.008f; // a fifth of it is over a float's step at any height

INLINE vf edge_length(const sweeper *s, int i, int k) {
    return k < 4 ? vload(s->edge[k] + i) : vload(s->edge[k - 4] + i + neighbour(k, s->width));
}

static void measure_edges(const sweeper *s, const network *n) {
    for (int k = 0; k < 4; k++) {
        int offset = neighbour(k, s->width);
        float *edge = s->edge[k], step_x = (float)STEP_X[k], step_y = (float)STEP_Y[k];
        const float *x = n->x, *y = n->y;
        for (int i = 0; i < s->cells; i += LANES) {
            vf dx = vload(x + i + offset) - vload(x + i) + step_x;
            vf dy = vload(y + i + offset) - vload(y + i) + step_y;
            vstore(edge + i, vsqrt(dx * dx + dy * dy + 0.04f));
        }
    }
}

// What the slopes of both rounds are made from.
typedef struct ground {
    float *steepness_m, *hillslope_m, *luck;
} ground;

// What a node adds to its slope while it is under the floor. Like any slope this falls with the
// area drained, so an escarpment is cut by branching canyons.
INLINE vf lift_slope(const terrain *t, cell_scale scale, float cell_m, vf wall_m, vf slope, vf rock,
                     vf root_cells) {
    float eager = 2 * ramp_f(cell_m / widest_valley_m(t), 0.01f, 0.2f);
    float freely =
        0.012f * ramp_f(cell_m * power_of_two(t->shrink), 6000, 60000) * power_of_two(t->shrink);
    vf room = vat_least(t->p.erosion_max_slope * (0.75f + 0.15f * rock) - slope, 0);
    return vmin(stream_slope(scale, wall_m, root_cells, vset(60)) + eager * slope + freely, room);
}

static void survey(const terrain *t, const level *l, const network *n, const sweeper *s,
                   ground *out) {
    grid g = l->grid;
    float cell_m = level_cell_m(l->index);
    cell_scale scale = scale_of(t, cell_m);
    uint64_t salt = terrain_salt(t, STREAM_SLOPES, l->index);
    octave patches = octave_of(salt, 3.5f);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf rock = vload(l->plane[PLANE_ROCK] + i);
            vf steepness = local_steepness(vload(n->steep + i), rock);
            vf hillslope = hillslope_m(&t->p, steepness, rock);
            vf luck = vexp2(0.17f * noise_at(&patches, g.x + x, g.y + y) +
                            0.3f * white_signed(white_bits(salt, g.x + x, g.y + y), 0));
            vf slope = vmax(stream_slope(scale, steepness, vset(1), hillslope), vload(n->tilt + i));
            vm is_free = vequal(vload_bits(n->direction + i), FREE);
            vstore(out->steepness_m + i, steepness);
            vstore(out->hillslope_m + i, hillslope);
            vstore(out->luck + i, luck);
            vstore(s->rise_m + i,
                   vselect(is_free, slope * luck * luck * cell_m + LEAST_RISE_M, vset(UNREACHED)));
            vstore(s->lift_m + i,
                   lift_slope(t, scale, cell_m, vload(n->wall + i), slope, rock, vset(1)) * luck *
                       cell_m);
        }
}

static void set_slopes(const terrain *t, const level *l, const network *n, const sweeper *s,
                       const ground *in, const float *area) {
    float cell_m = level_cell_m(l->index);
    cell_scale scale = scale_of(t, cell_m);
    float rounding = 0.65f / (1 + cell_m / (4 * t->p.erosion_hillslope_m));
    EACH_VECTOR (s, i) {
        vf cells = vload(area + i), tilt = vload(n->tilt + i), luck = vload(in->luck + i);
        vf hillslope = vload(in->hillslope_m + i);
        vf lakeside = vramp(vload(l->plane[PLANE_BASIN] + i), 0.2f, 0.6f);
        vf rock = vload(l->plane[PLANE_ROCK] + i), root_cells = vsqrt(cells);
        // Gullies are shallow beside a lake, which keeps its shore from fraying.
        root_cells = vmix(root_cells, vset(1.3f), 0.6f * lakeside);
        vf slope = stream_slope(scale, vload(in->steepness_m + i), root_cells, hillslope) * luck;
        // Soil creeps off the crests, and rounds them where the rock is soft.
        slope *= 1.0f - rounding * vramp(rock, 1.6f, -0.8f) / root_cells;
        // Much less than the hillside's own slope would leave the older channels standing as walls.
        slope = vmax(slope, tilt * (0.7f + 0.33f / root_cells) * (0.3f + 0.7f * luck));
        vstore(s->lift_m + i,
               lift_slope(t, scale, cell_m, vload(n->wall + i), slope, rock, root_cells) * luck *
                   cell_m * (1.0f - 0.7f * lakeside));
        vm is_free = vbelow(vload(s->rise_m + i), UNREACHED);
        // A floor that rose more gently than its river falls would leave the river on a levee.
        vf creep = (0.025f * slope + vload(n->grade + i) * (0.7f + 0.4f / root_cells) * luck) *
                   cell_m * (1.0f - lakeside);
        vstore(s->rise_m + i, vselect(is_free, slope * cell_m, vset(UNREACHED)));
        vstore(s->creep_m + i, creep + LEAST_RISE_M);
    }
}

// One sweep of the first round, which ignores sediment. The last also chooses the receivers.
INLINE void scout(sweeper *shared, const network *n, const float *old, float *fresh,
                  float *direction) {
    shared->done++;
    const sweeper local = *shared, *s = &local;
    const float *floor = n->floor;
    EACH_VECTOR (s, i) {
        vf rise = vload(s->rise_m + i), best = vset(UNREACHED);
        vm is_free = vbelow(rise, UNREACHED);
        vu way = vset_bits(SINK);
        if (vany(is_free))
            EACH_DIRECTION (k) {
                vf height = vload(old + i + neighbour(k, s->width)) + edge_length(s, i, k) * rise;
                if (direction) way = vselect_bits(vless(height, best), vset_bits((uint32_t)k), way);
                best = vmin(height, best);
            }
        best = vmax(best, vmin(vload(floor + i), best + vload(s->lift_m + i)));
        vstore(fresh + i, vselect(is_free, best, vload(old + i)));
        if (direction) vstore_bits(direction + i, vselect_bits(is_free, way, vset_bits(SINK)));
    }
}

// One sweep of the second round. The rock rises at the node's slope; where it lies under a
// neighbour's surface, the surface runs on nearly level, as a valley floor or a lake.
INLINE void raise_nodes(sweeper *shared, level *l, const network *n, bool choose) {
    shared->done++;
    const sweeper local = *shared, *s = &local;
    const float *heights = l->plane[PLANE_HEIGHT], *beds = l->plane[PLANE_BED];
    const float *floor = n->floor;
    float *direction = n->direction;
    EACH_VECTOR (s, i) {
        vf rise = vload(s->rise_m + i), creep = vload(s->creep_m + i);
        vf height = vset(UNREACHED), bed = height;
        vu way = vset_bits(SINK);
        vm is_free = vbelow(rise, UNREACHED);
        if (vany(is_free))
            EACH_DIRECTION (k) {
                int other = i + neighbour(k, s->width);
                vf length = edge_length(s, i, k), rock = vload(beds + other) + length * rise;
                vf surface = vmax(rock, vload(heights + other) + length * creep);
                if (choose) way = vselect_bits(vless(surface, height), vset_bits((uint32_t)k), way);
                height = vmin(surface, height);
                bed = vmin(rock, bed);
            }
        // The lift is the rock's, so it narrows a valley floor instead of tilting it.
        vf under = vat_least(vload(floor + i) - height, 0);
        bed += vmin(vmin(4.0f * under, under + height - bed), vload(s->lift_m + i));
        height = vmax(height, bed);
        vf old_height = vload(heights + i), old_bed = vload(beds + i);
        vstore(s->spare[0] + i, vselect(is_free, vmin(height, old_height), old_height));
        vstore(s->spare[1] + i, vselect(is_free, vmin(bed, old_bed), old_bed));
        if (choose)
            vstore_bits(direction + i, vselect_bits(is_free, way, vload_bits(direction + i)));
    }
    swap(&l->plane[PLANE_HEIGHT], &shared->spare[0]);
    swap(&l->plane[PLANE_BED], &shared->spare[1]);
}

static void scout_streams(sweeper *s, const level *l, const network *n, float *direction,
                          float *donors) {
    scout(s, n, l->plane[PLANE_BED], s->spare[0], NULL);
    for (int sweep = 2; sweep < SCOUT_SWEEPS; sweep++) {
        scout(s, n, s->spare[0], s->spare[1], NULL);
        swap(&s->spare[0], &s->spare[1]);
    }
    scout(s, n, s->spare[0], s->spare[1], direction);
    V(find_donors)(s, direction, donors);
}

// Flags the channels. A node that no sweep reached becomes the sink of its own basin.
static void settle(const sweeper *s, level *l, const network *n, const float *count) {
    EACH_VECTOR (s, i) {
        vf height = vload(l->plane[PLANE_HEIGHT] + i), bed = vload(l->plane[PLANE_BED] + i);
        vm reached = vbelow(height, UNREACHED / 2);
        height = vselect(reached, height, vload(n->floor + i));
        vstore(l->plane[PLANE_HEIGHT] + i, height);
        vstore(l->plane[PLANE_BED] + i, vmin(bed, height));
        vu direction = vselect_bits(reached, vload_bits(n->direction + i), vset_bits(SINK));
        vstore_bits(n->direction + i, direction);
        vm inland_sink = vequal(direction, SINK) & vabove(vload(l->plane[PLANE_FLOW] + i), 0);
        vm is_channel = vabove(vload(count + i), CHANNEL_CELLS - 0.5f) | inland_sink;
        vu flags = vload_bits(n->flags + i);
        vstore_bits(n->flags + i, vselect_bits(is_channel, flags | NODE_CHANNEL, flags));
    }
}

void V(drain)(trn_generator *generator, level *l, network *n) {
    const terrain *t = &generator->terrain;
    arena *memory = &generator->memory;
    grid g = l->grid;
    bool is_top = l->index == t->shrink;
    sweeper s = {.width = g.width, .cells = grid_cells(g)};
    ground surveyed;
    float **planes[] = {&s.edge[0],
                        &s.edge[1],
                        &s.edge[2],
                        &s.edge[3],
                        &s.rise_m,
                        &s.creep_m,
                        &s.lift_m,
                        &s.spare[0],
                        &s.spare[1],
                        &surveyed.steepness_m,
                        &surveyed.hillslope_m,
                        &surveyed.luck};
    for (size_t i = 0; i < sizeof planes / sizeof *planes; i++) *planes[i] = arena_plane(memory, g);
    float *donors = l->plane[PLANE_NODE]; // not packed until the end

    measure_edges(&s, n);
    survey(t, l, n, &s, &surveyed);
    const float *area = s.spare[0];
    if (is_top) {
        V(fill_plane)(s.spare[0], g, 4);
    } else {
        scout_streams(&s, l, n, s.creep_m, donors);
        area = V(count_cells)(&s, donors, AREA_SWEEPS);
        s.done += AREA_SWEEPS;
    }
    set_slopes(t, l, n, &s, &surveyed, area);
    for (int sweep = 1; sweep < (is_top ? TOP_SWEEPS : RAISE_SWEEPS); sweep++)
        raise_nodes(&s, l, n, false);
    raise_nodes(&s, l, n, true);

    V(find_donors)(&s, n->direction, donors);
    int raised = s.done;
    V(gather_flow)(t, &s, l, n, donors, surveyed.luck, is_top ? TOP_SWEEPS : FLOW_SWEEPS);
    s.done = raised;
    settle(&s, l, n, V(count_cells)(&s, donors, CHANNEL_CELLS - 1));
}
