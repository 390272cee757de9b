// What rivers do to the coast. A big one that meets a low coast builds it outwards as a delta. And
// since a river's course is settled before the coast's finer octaves are, each holds them off: no
// bay cuts it on its way down, and no land rises across its way out to sea.
#include "v1/tectonics/maps.h"

// A river builds on the tiers whose cells are about this many of its half widths.
static const float DELTA_HALF_WIDTHS = 55;

void V(shape_mouths)(trn_generator *generator, level *parent, float octaves_to_come) {
    const params *p = &generator->terrain.p;
    grid g = parent->grid;
    float cell_m = level_cell_m(parent->index), *continent = parent->plane[PLANE_CONTINENT];
    // Finer tiers have the ranges already, and choose their sinks clear of them.
    bool is_coarse = parent->index - generator->terrain.shrink <= 2;
    size_t mark = generator->memory.used;
    float *change = arena_plane(&generator->memory, g);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        vf flow = vload(parent->plane[PLANE_FLOW] + i), land = vload(continent + i);
        vf size = river_half_width_m(p, flow) * (DELTA_HALF_WIDTHS / cell_m);
        vf delta = vramp(size, 0.45f, 0.9f) * vramp(size, 3.5f, 2) *
                   vramp(vload(parent->plane[PLANE_STEEP] + i), 25, 8);
        vf step =
            tilt_at(continent + i, g.width) + 1e-6f; // of the continent map, from cell to cell
        vf built = delta * vbump((land / step + 0.5f) * 0.55f) * step * (2.6f * p->coast_deltas);
        vf doubts = land * (1 / octaves_to_come);
        vf held = vramp(flow * (1 / (cell_m * cell_m)), 1, 6) * vclamp(3.0f * doubts, -1, 1) *
                  vbump(0.33f * doubts);
        // The sink that a river ends in stays under the sea, even if a range rises beside it.
        vm is_end = vequal(node_direction(vload_bits(parent->plane[PLANE_NODE] + i)), SINK) &
                    vabove(flow, 0) & vequal(vload_bits(parent->plane[PLANE_HEIGHT] + i), 0) &
                    vbelow(vload(parent->plane[PLANE_MARGIN] + i), 0);
        vf uplift = 0.5f * vclamp(vload(parent->plane[PLANE_BROAD] + i), 0, 1.6f) +
                    0.4f * vclamp(vload(parent->plane[PLANE_CORE] + i), 0, 1.7f);
        vf flooded =
            1.5f * vat_most(-octaves_to_come - land - uplift * vramp(land, -0.9f, -0.4f), 0);
        vstore(change + i, vselect(is_end, is_coarse ? flooded : vset(0),
                                   built + held * (1.3f * octaves_to_come)));
    }
    for (int i = 0; i < grid_cells(g); i += LANES)
        vstore(continent + i, vload(continent + i) + vload(change + i));
    generator->memory.used = mark;
}
