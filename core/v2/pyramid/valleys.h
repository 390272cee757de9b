// For each node, the valley along its link. Lengths are in cells.
#ifndef TRN_V2_VALLEYS_H
#define TRN_V2_VALLEYS_H

#include "v2/pyramid/stages.h"

typedef struct bottoms {
    float *upland_m; // the target, filled to hold the streams, with the headroom
    float *base_m;   // the same at the node
    // A gully is draped on the upland: this share of that is left out of its heights, and is added
    // back at each sample.
    float *drape;
    float *bottom_m, *top_m; // the second is what the walls beside it must reach
    float *carves;           // 1, or 0 under still water and ice
    float *floor,
        *blunt; // half the width of its floor, and the width of the bend at the foot of its walls
} bottoms;

// Takes its planes from the stack. They are right two cells around the level's inner ones.
bottoms V2(find_bottoms)(const draft *d);

#endif
