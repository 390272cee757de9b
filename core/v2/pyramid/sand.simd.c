// Where sand seas lie: on dry, flat land, and clear of running water.
#include "v2/pyramid/stages.h"

static const struct {
    float wet[2], steep_m[2], warmth_c[2], edge;
    float bedrock[2];     // strata and lava together
    float least_flow;     // of a river, over that of a stream with water in it
    float cleared_cell_m; // rivers clear their way on levels this fine
    float beside[2];      // the share that is left next to a river, and across a corner from it
} SAND = {.wet = {0.17f, 0.11f},
          .steep_m = {34, 16},
          .warmth_c = {0, 6},
          .edge = 0.2f,
          .bedrock = {1.6f, 0.6f},
          .least_flow = 0.5f,
          .cleared_cell_m = 2100,
          .beside = {0.4f, 0.7f}};

void V2(find_sand)(const world *w, const level *l) {
    float threshold = threshold_for(w->p.dunes_share);
    EACH_VECTOR_OF (l->grid, i)
        vstore(l->field[FIELD_SAND] + i,
               vstep(vload(l->field[FIELD_VARIETY] + i) - threshold, -SAND.edge, SAND.edge) *
                   vramp(vload(l->field[FIELD_WET] + i), SAND.wet[0], SAND.wet[1]) *
                   vramp(vload(l->field[FIELD_STEEP] + i), SAND.steep_m[0], SAND.steep_m[1]) *
                   vramp(vload(l->field[FIELD_WARMTH] + i), SAND.warmth_c[0], SAND.warmth_c[1]) *
                   vramp(vload(l->field[FIELD_STRATA] + i) + vload(l->field[FIELD_LAVA] + i),
                         SAND.bedrock[0], SAND.bedrock[1]));
}

void V2(keep_sand_from_rivers)(const draft *d) {
    const level *l = d->level;
    if (d->cell_m > SAND.cleared_cell_m) return;
    float least_flow = SAND.least_flow * least_flow_of(d->world);
    EACH_INNER_VECTOR (l->grid, i) {
        vf kept = vselect(vabove(vload(l->area_m2 + i) * vload(l->runoff_m + i), least_flow),
                          vset(0), vset(1));
        EACH_WAY (k) {
            int other = i + offset_of(k, l->grid.width);
            kept *=
                vselect(vabove(vload(l->area_m2 + other) * vload(l->runoff_m + other), least_flow),
                        vset(SAND.beside[k & 1]), vset(1));
        }
        vstore(l->field[FIELD_SAND] + i, kept * vload(l->field[FIELD_SAND] + i));
    }
}
