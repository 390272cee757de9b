// The stages that make a level, and what they hand on. refine.simd.c runs them in order.
#ifndef TRN_V2_STAGES_H
#define TRN_V2_STAGES_H

#include "v2/maps/guide.h"
#include "v2/provinces/province.h"
#include "v2/pyramid/kernels.h"
#include "v2/world/laws.h"

#define UNREACHED 1e9f

// Far from a glacier, PAGE_ICE is this many of its level's cells.
static const float NO_ICE_SLOPE = -0.125f;

// How each node erodes, from its province and its rock.
typedef struct erosion {
    uint32_t *laws[(KEPT_LAW_COUNT + 1) / 2]; // two in each, to three digits
    float *steep_m, *crest_m;                 // see laws.h
    float *wall_m;                            // the rise of a new valley's wall, over one cell
    float *dissection; // 1 where cells are large enough to hold valleys of their own
    float *patches;    // noise a few cells across, of deviation 1
    float *buried;     // 1 where the mantle hides the rock
    float *cut_m;      // the relief that this level adds
    float *relief_m;   // and that finer ones will add, over this level's streams
    float *rill_m;     // the depth of its gullies, where it has no valleys
    float *head;       // the area from which they start, in doublings of a square metre
    float *texture;    // scales the scatter of its slopes
    float *rough_m;    // of its noise
    float *hardness;   // of the rock, in doublings of the slope, a few cells across
    float *rise_m;     // what hard beds and the provinces' landforms add to the target
} erosion;

typedef struct bedrock {
    float *hardness; // of deviation 1
    float *strike_m; // constant along the beds; null on cells too large or small to show them
} bedrock;

static const float GRAINED_CELL_M[2] = {7, 5000};

// A level's nodes while it is being made.
typedef struct network {
    float *x, *y; // from the cell's corner, in cells
    uint32_t *way, *flags;
} network;

// The ground that the level above left, with a margin round this level's grid.
typedef struct heritage {
    const float *ground_m; // at the grid's corner
    int width;
} heritage;

enum { HERITAGE_MARGIN = 4 };

// What a level is made from, and the stages' results so far.
typedef struct draft {
    const engine *engine;
    const world *world;
    arena *memory;
    level *level;
    float cell_m;
    float *target_m; // the ground that the level above left, with what the map and landmarks add
    float *floor_m;  // and its valley floors
    erosion erosion;
    heritage heritage;
    float *slope; // of that ground; null on a charted level
    network network;
} draft;

// What rows the inner cells, and `margin` more, lie in.
// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_NEAR_INNER(l, margin, i)                                                              \
    for (int i = (int)((l)->inner.y0 - (l)->grid.y - (margin)) * (l)->grid.width,                  \
             end_ = (int)((l)->inner.y1 - (l)->grid.y + (margin)) * (l)->grid.width;               \
         (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// Undoes vstore_zipped.
INLINE void vload_unzipped(const float *from, vf *a, vf *b) {
    float even[LANES], odd[LANES];
    for (int lane = 0; lane < LANES; lane++)
        even[lane] = from[2 * lane], odd[lane] = from[2 * lane + 1];
    *a = vload(even), *b = vload(odd);
}

INLINE vf law_at(const erosion *e, law_id id, int i) {
    vu pair = vload_bits(e->laws[id / 2] + i);
    return vfrom_bits(id & 1 ? pair << 16 : pair & 0xFFFF0000u);
}

INLINE void set_laws(const erosion *e, int i, const vf law[LAW_COUNT]) {
    const uint32_t half_step = 0x8000;
    for (int id = 0; id < KEPT_LAW_COUNT; id += 2)
        vstore_bits(e->laws[id / 2] + i, ((vbits(law[id]) + half_step) & 0xFFFF0000u) |
                                             (vbits(law[id + 1]) + half_step) >> 16);
}

// Whether a guide gives the heights of these cells.
INLINE vm is_given(const world *w, int zoom, int64_t x, int64_t y) {
    if (!w->guide || w->guide->kind != TRN_GUIDE_HEIGHTS) return vbelow(vset(0), 0);
    return vbelow(outside_zone_m(w->guide, zoom, x, y), 0);
}

INLINE vm is_flooded(const draft *d, int i) {
    const level *l = d->level;
    return vless(vload(d->target_m + i),
                 vselect(vabove(vload(l->shore_m + i), 0), vload(l->lake_m + i), vset(0)));
}

// 1 on a valley's floor.
INLINE vf floor_share(const draft *d, int i) {
    const float edge_cells[2] = {0.15f, -0.4f};
    return vramp(vload(d->floor_m + i), edge_cells[0] * d->cell_m, edge_cells[1] * d->cell_m);
}

// 1 where a province raises ridges from its valleys, and 0 where it carves valleys into a surface.
INLINE vf ridging(const draft *d, int i) {
    const float least_slopes[2] = {0.03f, 0.4f};
    return vramp(law_at(&d->erosion, LAW_LEAST_SLOPE, i), least_slopes[0], least_slopes[1]);
}

INLINE vf headroom_m(const draft *d, int i) {
    return law_at(&d->erosion, LAW_HEADROOM, i) * vload(d->erosion.cut_m + i);
}

// The target's rise towards the east and the south, over one cell.
INLINE incline target_tilt(const draft *d, int i) {
    return incline_at(d->target_m + i, d->level->grid.width, 1);
}

// The target at a node, which is not at its cell's centre.
INLINE vf target_at_node(const draft *d, int i) {
    incline tilt = target_tilt(d, i);
    return vload(d->target_m + i) + tilt.east * (vload(d->network.x + i) - 0.5f) +
           tilt.south * (vload(d->network.y + i) - 0.5f);
}

// Takes a level's unset planes from the stack.
level V2(new_level)(const world *w, arena *memory, int zoom, span inner, int halo);

void V2(find_sand)(const world *w, const level *l);
void V2(keep_sand_from_rivers)(const draft *d);

// Adds what this level resolves of each landmark to the target, and marks it on the map.
void V2(add_landmarks)(const draft *d, const landmarks *found);
void V2(sink_hollows)(const draft *d, const pins *parent, const landmarks *found);

// Fills the slope. Carries the mantle down, and adds to it wherever the ground is hollow.
void V2(gather_mantle)(const draft *d, const level *parent);

// Carries the valleys' floors down, with their edges drawn to the foot of the slopes.
void V2(carry_floors)(const draft *d, const level *parent);

// Keeps the target's breaks of slope sharp, widens troughs, and adds the erosion's rise.
void V2(reshape_target)(const draft *d, const level *parent);

// Cuts the floors of the parent's rivers into the target, and lays glaciers on the cold ones.
void V2(cut_bluffs)(const draft *d, const level *parent);

// Heaps fans where the parent's streams come out on a valley's floor.
void V2(spread_fans)(const draft *d, const level *parent);

// Steps the target's slopes from bed to bed.
void V2(step_beds)(const draft *d);

// Lets patches of the target slip down its slopes.
void V2(slip_slopes)(const draft *d);

// Carries the glaciers down. Their ice counts as a valley's floor.
void V2(carry_ice)(const draft *d, const level *parent);

// Each takes its planes from the stack.
bedrock V2(survey_rock)(const draft *d);
erosion V2(survey_erosion)(const draft *d);

// Makes new lakes on the parent's channels, and carries all its lakes down.
void V2(inherit_lakes)(const draft *d, const level *parent);
void V2(drain_leaking_lakes)(const draft *d);
void V2(choose_lakes)(const draft *d);

// Takes the network from the stack, with a free node in each cell, or a sink in the sea.
network V2(scatter_nodes)(const draft *d);

// Lays the parent's channels over the free nodes.
void V2(inherit_channels)(const draft *d, const level *parent);

// Gives every free node a height and a receiver, and then an area.
void V2(drain_free_nodes)(const draft *d);

// Makes the level's ground from the target and the network, and widens the valleys' floors.
void V2(carve_ground)(const draft *d);

// Adds roughness and the sills of lakes to that ground.
void V2(weather_ground)(const draft *d);

#endif
