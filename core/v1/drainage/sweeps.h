// What the sweeps over a level share.
#ifndef TRN_SWEEPS_H
#define TRN_SWEEPS_H

#include "v1/drainage/kernels.h"

// A sweep reads one cell further, so each set of sweeps adds up to its level's halo. Every node is
// within 5 cells of an inherited one, as a node two steps from any other is a channel.
enum { SCOUT_SWEEPS = 4, AREA_SWEEPS = 3, RAISE_SWEEPS = 5, FLOW_SWEEPS = 4, CHANNEL_CELLS = 3 };
enum {
    MOISTURE_REACH = 5,
    SEA_SWEEPS = 7,
    BASIN_SIDE = 4,
    TOP_SWEEPS = SEA_SWEEPS + BASIN_SIDE - 1
};
_Static_assert(SCOUT_SWEEPS + AREA_SWEEPS + RAISE_SWEEPS + FLOW_SWEEPS == LEVEL_HALO, "halo");
_Static_assert(MOISTURE_REACH + SEA_SWEEPS + 2 * TOP_SWEEPS == TOP_LEVEL_HALO, "halo");

typedef struct sweeper {
    int width, cells;
    int done;       // sweeps so far: that many rows at the top and bottom no longer matter
    float *edge[4]; // the distance to the next node in directions 0 to 3, in cells
    float *rise_m;  // of the rock, over one cell; UNREACHED at a node that is not free
    float *creep_m; // of a valley floor, over one cell
    float *lift_m;  // the most that a node is lifted towards the floor map
    float *spare[2];
} sweeper;

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_VECTOR(s, i)                                                                          \
    for (int i = (s)->done * (s)->width, end_ = (s)->cells - (i); (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

INLINE void swap(float **a, float **b) {
    float *was = *a;
    *a = *b;
    *b = was;
}

// Turns directions into one bit for each neighbour that drains to the node.
void V(find_donors)(const sweeper *s, const float *direction, float *donors);

// The cells that drain through each node, counted `sweeps` steps upstream. Uses both spares.
const float *V(count_cells)(sweeper *s, const float *donors, int sweeps);

// Sets the level's flow. `own` is a plane to work in.
void V(gather_flow)(const terrain *t, sweeper *s, level *l, const network *n, const float *donors,
                    float *own, int sweeps);

#endif
