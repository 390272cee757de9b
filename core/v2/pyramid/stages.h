// The stages that make a level, and what they hand on. refine.simd.c runs them in order.
#ifndef TRN_V2_STAGES_H
#define TRN_V2_STAGES_H

#include "v2/provinces/province.h"
#include "v2/pyramid/kernels.h"
#include "v2/world/laws.h"

#define UNREACHED 1e9f

// How each node erodes, from its province and its rock.
typedef struct erosion {
    float *law[LAW_COUNT];
    float *steep_m, *crest_m; // see laws.h
    float *dissection;        // 1 where cells are large enough to hold valleys of their own
    float *patches;           // noise a few cells across, of deviation 1
    float *buried;            // 1 where the mantle hides the rock
    float *cut_m;             // the relief that this level adds
    float *relief_m;          // and that finer ones will add, over this level's streams
} erosion;

// A level's nodes while it is being made.
typedef struct network {
    float *x, *y; // from the cell's corner, in cells
    uint32_t *way, *flags;
} network;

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
    network network;
} draft;

INLINE vm is_flooded(const draft *d, int i) {
    const level *l = d->level;
    return vless(vload(d->target_m + i),
                 vselect(vabove(vload(l->shore_m + i), 0), vload(l->lake_m + i), vset(0)));
}

// 1 on a valley's floor.
INLINE vf floor_share(const draft *d, int i) {
    return vramp(vload(d->floor_m + i), 0.25f * d->cell_m, -0.35f * d->cell_m);
}

// 1 where a province raises ridges from its valleys, and 0 where it carves valleys into a surface.
INLINE vf ridging(const draft *d, int i) {
    return vramp(vload(d->erosion.law[LAW_LEAST_SLOPE] + i), 0.03f, 0.4f);
}

INLINE vf headroom_m(const draft *d, int i) {
    return vload(d->erosion.law[LAW_HEADROOM] + i) * vload(d->erosion.cut_m + i);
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

// Carries the mantle down, and adds to it wherever the target is hollow.
void V2(gather_mantle)(const draft *d, const level *parent);

// Takes the erosion's planes from the stack.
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

// Adds roughness, ledges, sea cliffs and the sills of lakes to that ground.
void V2(weather_ground)(const draft *d);

#endif
