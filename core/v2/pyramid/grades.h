// The height that a free node wants, and the slopes that it may have.
#ifndef TRN_V2_GRADES_H
#define TRN_V2_GRADES_H

#include "v2/pyramid/stages.h"

static const struct {
    float least_rise_m;   // over a cell; a fifth of it is more than a float's step at any height
    float least_share;    // of the law's slope
    float free_cell_m[2]; // on cells larger than these the map rules, and no slope is forced
    float scatter;        // of slopes from node to node, in doublings
    float gully;          // how much less steep even a threshold slope is where it gathers water
    float flattening;     // streams that are long for their walls flatten faster than the law says
    float concave_root;   // of the cells that drain through a node, from which LAW_CONCAVITY acts
    float over_steepest[3]; // the most that a slope passes its limit: by the law, by following the
                            // target, and at a cliff
    float tilt[3]; // a slope may be this much of the target's: on a stream, and more on a crest,
                   // and where there are no valleys
    float least_range[2];     // of the most over the least slope, and what forcing takes from that
    float shortest_cells;     // of a link
    float sill_cells, sill_m; // outside a lake's rim, and over its level
    float kept_area[2]; // an inherited area stays within these multiples of what the sweeps find
} SLOPES = {.least_rise_m = 0.006f,
            .least_share = 0.02f,
            .free_cell_m = {900, 5500},
            .scatter = 0.2f,
            .gully = 0.08f,
            .flattening = 0.5f,
            .concave_root = 1.25f,
            .over_steepest = {1.3f, 1.15f, 4},
            .tilt = {0.15f, 1.25f, 2},
            .least_range = {2, 0.9f},
            .shortest_cells = 0.2f,
            .sill_cells = 1.5f,
            .sill_m = 1,
            .kept_area = {0.7f, 1.6f}};

// How far a node wants to lie from the target, in cuts.
static const struct {
    float valley, ridge, scatter; // among ridges: for each doubling of its root, and at none
    float concave_ridge, concave; // more for a ridge between valleys that are this concave
    float carved, carved_from, carved_scatter;            // and in a surface
    float lowland, lowland_cell_m[2], lowland_steep_m[2]; // the great valleys of plains are deeper
} CUTS = {.valley = 1.5f,
          .ridge = -0.1f,
          .concave_ridge = 1.1f,
          .concave = 3,
          .scatter = 3,
          .carved = 2.6f,
          .carved_from = 0.3f,
          .carved_scatter = 2,
          .lowland = 0.9f,
          .lowland_cell_m = {1000, 4000},
          .lowland_steep_m = {60, 20}};

// What a vector of free nodes is known to drain.
typedef struct catchment {
    vf cells, root;
    vf per_concavity; // scales its slope
} catchment;

INLINE vf wanted_at(const draft *d, int i, const catchment *c, vf scatter) {
    vf cut_m = vload(d->erosion.cut_m + i);
    vf doublings =
        vlog2(c->root) *
        (1.0f + CUTS.lowland * ramp_f(d->cell_m, CUTS.lowland_cell_m[0], CUTS.lowland_cell_m[1]) *
                    vramp(vload(d->erosion.steep_m + i), CUTS.lowland_steep_m[0],
                          CUTS.lowland_steep_m[1]));
    vf carved_m = headroom_m(d, i) - cut_m * CUTS.carved *
                                         vat_least(doublings - CUTS.carved_from, 0) *
                                         (1.0f + CUTS.carved_scatter * scatter);
    vf ridged_m =
        cut_m *
        (CUTS.ridge +
         CUTS.concave_ridge * vramp(law_at(&d->erosion, LAW_CONCAVITY, i), 0, CUTS.concave) +
         CUTS.scatter * scatter - CUTS.valley * (2.0f - c->per_concavity) * doublings);
    return target_at_node(d, i) - vload(d->erosion.relief_m + i) +
           vmix(carved_m, ridged_m, ridging(d, i));
}

// Over one cell, by the stream-power law.
INLINE vf rise_at(const draft *d, int i, const catchment *c, vf scatter) {
    const erosion *e = &d->erosion;
    vf crest_m = vload(e->crest_m + i), grown = c->root - 1.0f;
    vf flattening = 1.0f + SLOPES.flattening * d->cell_m * grown * vper(crest_m + 0.5f * d->cell_m);
    vf gully = 1.0f + SLOPES.gully * vload(e->texture + i) * grown;
    return vload(e->steep_m + i) * d->cell_m * vexp2(scatter) * c->per_concavity *
           vper_root((c->cells * (d->cell_m * d->cell_m) + crest_m * crest_m) * flattening * gully *
                     gully);
}

INLINE vf most_rise_at(const draft *d, int i, const catchment *c, vf rise_m) {
    const erosion *e = &d->erosion;
    vf steepest_m = d->cell_m * law_at(e, LAW_STEEPEST, i),
       smooth = 1.0f - vload(e->dissection + i);
    incline tilt = target_tilt(d, i);
    vf tilted_m = vroot(tilt.east * tilt.east + tilt.south * tilt.south) *
                  ((SLOPES.tilt[0] + SLOPES.tilt[1] * vper(c->root)) * c->per_concavity +
                   SLOPES.tilt[2] * smooth);
    vf limit = vmix(vset(SLOPES.over_steepest[1]), vset(SLOPES.over_steepest[2]),
                    vmax(smooth, law_at(e, LAW_SCARPS, i)));
    return vmin(
        vmax(vmin(rise_m * law_at(e, LAW_MOST_SLOPE, i), SLOPES.over_steepest[0] * steepest_m),
             tilted_m),
        limit * steepest_m);
}

#endif
