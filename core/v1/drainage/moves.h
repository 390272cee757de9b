// Where a level's nodes go before the next level inherits them.
#ifndef TRN_MOVES_H
#define TRN_MOVES_H

#include "v1/drainage/kernels.h"

// The parent's nodes as they will be laid down. Lengths are in the parent's cells.
typedef struct moved {
    float *x, *y;               // from the cell's corner
    float *smooth_x, *smooth_y; // the part of the move that straightened the river
    float *bend;                // of the link's middle, to one side, as a share of its length
    float *grade;               // how steeply the valley floor falls here, if there is one
    float *fill_m;              // the sediment that the node's own river lays down
} moved;

// Takes its planes from the generator's stack, and sinks the beds of `p` under their fill.
moved V(move_nodes)(trn_generator *generator, level *p);

#endif
