// The entry points of one instruction set's kernels.
#ifndef TRN_V2_KERNELS_H
#define TRN_V2_KERNELS_H

#include "v2/pyramid/sites.h"

// What a level is refined from.
typedef struct ancestors {
    pins parent;
    pins fields; // the last level with a map, for levels finer than it
    landmarks landmarks;
} ancestors;

enum { CHARTED_HALO = 4 };

// Each level's planes stay on the stack.
typedef struct kernel_table {
    surveyor *survey;
    // A charted level starts as open sea, takes the nodes of each chart, and is then finished.
    level (*start_charted)(const engine *e, int zoom, span inner);
    void (*finish_charted)(const engine *e, level *l);
    level (*refine)(const engine *e, const ancestors *from, int zoom, span inner);
    void (*write_block)(const level *l, block *to);
    trn_error (*draw)(engine *e, const drawing *d);
    trn_error (*locate)(engine *e, double x_m, double y_m, float ground_m, const char **name);
    // The pieces of deltas' arms that a drawing of these cells would show.
    trn_error (*count_arms)(engine *e, int zoom, span cells, int *count);
    float (*river_width_m)(const world *w, float flow);
} kernel_table;

// Lays the nodes of every chart that the level's grid touches.
trn_error trn_v2_lay_charts(engine *e, level *l);

static inline span parent_nodes(span inner) {
    return span_grown(span_above(span_grown(inner, HALO), 1), PARENT_MARGIN);
}

#ifdef LANES
surveyor V2(survey_territory);
level V2(start_charted)(const engine *e, int zoom, span inner);
void V2(finish_charted)(const engine *e, level *l);
level V2(refine_level)(const engine *e, const ancestors *from, int zoom, span inner);
void V2(write_block)(const level *l, block *to);
#endif

#endif
