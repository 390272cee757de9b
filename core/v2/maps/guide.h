// A user's own map, resampled onto the world's cells and ringed by a skirt that falls to the sea.
#ifndef TRN_V2_GUIDE_H
#define TRN_V2_GUIDE_H

#include "base/grid.h"
#include "v2/world/world.h"

// Samples, row after row: heights, or for an outline the distance inland, in metres.
typedef struct sheet {
    span cells;
    float *samples;
} sheet;

enum { MAX_SHEETS = 18 };

struct chart;

struct trn_guide {
    trn_allocator allocator;
    uint64_t identity[2];
    size_t bytes;
    trn_guide_kind kind;
    int zoom; // of sheets[0]; each later sheet is one coarser
    int sheet_count;
    sheet sheets[MAX_SHEETS];
    span map_m;          // what the user gave
    span zone_m;         // with its skirt: whole nodes of any chart of it
    float outside;       // the value beyond the zone
    int shrink;          // at which an outline is about as wide as a continent
    struct chart *chart; // solved once for heights, and null for an outline
};

// The share of a guide's making that is done after each step.
static const struct {
    double copied, deepened, smoothed, resampled, stacked, surveyed, flooded, graded;
} PROGRESS = {0.08, 0.2, 0.35, 0.5, 0.52, 0.72, 0.88, 0.96};

// `def` may be null.
static inline void report_progress(const trn_guide_def *def, double share) {
    if (def && def->progress) def->progress(def->progress_context, share);
}

// Fills the sheets, and all that stands above them here.
trn_error trn_v2_lay_sheets(const trn_guide_def *def, trn_guide *guide);

// The finest level whose nodes cover the zone with at most `most_nodes`.
int trn_v2_guide_chart_zoom(const trn_guide *guide, int64_t most_nodes);

// The cells of `zoom` that hold any of an area.
static inline span cells_over(span area_m, int zoom) {
    return span_above(area_m, METRE_ZOOM - zoom);
}

#ifdef LANES
#include "v2/maps/map.h"

static const float CALM_STEEP_M = 0.01f, LEAST_DROWNED_M = 2;

// Takes a plane from the stack.
float *V2(read_sheet)(const trn_guide *guide, arena *memory, int zoom, span cells);

// The height of the sea floor around the zone.
float V2(moat_floor_m)(const world *w);

void V2(invent_interior)(const world *w, arena *memory, const map *own);

// How far the cells from (x, y) eastwards lie outside the guide's zone; negative inside it.
INLINE vf outside_zone_m(const trn_guide *guide, int zoom, int64_t x, int64_t y) {
    const double most_cells = 1 << 22, cell_m = zoom_cell_m(zoom);
    const span *zone = &guide->zone_m;
    const int64_t cells[2] = {x, y}, edges[2][2] = {{zone->x0, zone->x1}, {zone->y0, zone->y1}};
    vf outside[2];
    for (int axis = 0; axis < 2; axis++) {
        vf past[2];
        for (int side = 0; side < 2; side++) {
            // Whole cells first, so that the result does not depend on where a vector starts.
            int64_t edge = floor_i64((double)edges[axis][side] / cell_m);
            double whole = (double)(cells[axis] - edge);
            whole = whole < -most_cells ? -most_cells : whole > most_cells ? most_cells : whole;
            past[side] = vclamp((float)whole + vlanes() * (float)(1 - axis),
                                -0.5f * (float)most_cells, 0.5f * (float)most_cells) +
                         (float)((double)edge + 0.5 - (double)edges[axis][side] / cell_m);
        }
        outside[axis] = vmax(-past[0], past[1]) * (float)cell_m;
    }
    vf east = vat_least(outside[0], 0), south = vat_least(outside[1], 0);
    return vsqrt(east * east + south * south) + vat_most(vmax(outside[0], outside[1]), 0);
}
#endif

#endif
