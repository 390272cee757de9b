// Adds up the cells and the rain that drain through each node.
#include "v1/drainage/sweeps.h"

void V(find_donors)(const sweeper *s, const float *direction, float *donors) {
    int width = s->width;
    EACH_VECTOR (s, i) {
        vu bits = vset_bits(0);
        EACH_DIRECTION (k) {
            vm drains_here =
                vequal(vload_bits(direction + i + neighbour(k, width)), (uint32_t)k ^ 4);
            bits = vselect_bits(drains_here, bits | 1u << k, bits);
        }
        vstore_bits(donors + i, bits);
    }
}

// One sweep: each node's own share, or 1 without `own`, plus what its donors held.
INLINE void gather(const sweeper *s, const float *donors, const float *own, const float *old,
                   float *fresh) {
    int width = s->width;
    EACH_VECTOR (s, i) {
        vu bits = vload_bits(donors + i);
        vf sums[2] = {own ? vload(own + i) : vset(1), vset(0)};
        EACH_DIRECTION (k) {
            vf held = old ? vload(old + i + neighbour(k, width)) : vset(1);
            sums[k & 1] = vadd_if(vhas_bit(bits, k), sums[k & 1], held);
        }
        vstore(fresh + i, sums[0] + sums[1]);
    }
}

const float *V(count_cells)(sweeper *s, const float *donors, int sweeps) {
    gather(s, donors, NULL, NULL, s->spare[0]);
    for (int sweep = 1; sweep < sweeps; sweep++) {
        gather(s, donors, NULL, s->spare[0], s->spare[1]);
        swap(&s->spare[0], &s->spare[1]);
    }
    return s->spare[0];
}

// An inherited river keeps its flow, so that it never narrows downstream, unless the sweeps find
// that it has lost or gained a tributary.
void V(gather_flow)(const terrain *t, sweeper *s, level *l, const network *n, const float *donors,
                    float *own, int sweeps) {
    float cell_m = level_cell_m(l->index), *inherited = l->plane[PLANE_FLOW];
    EACH_VECTOR (s, i) {
        vf rain = runoff_m(vload(l->plane[PLANE_WET] + i), vload(l->plane[PLANE_WARMTH] + i),
                           vload(n->floor + i));
        rain = rain * (cell_m * cell_m) *
               vselect(vabove(vload(n->sea + i), 3 * t->p.sea_depth_m / 100 + 400), vset(0.01f),
                       vset(1));
        vstore(own + i, rain);
        vstore(s->spare[0] + i, vmax(rain, vload(inherited + i)));
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
        s->done++;
        gather(s, donors, own, s->spare[0], s->spare[1]);
        swap(&s->spare[0], &s->spare[1]);
    }
    EACH_VECTOR (s, i) {
        vf found = vload(s->spare[0] + i), flow = vload(inherited + i);
        flow = vselect(vabove(flow, 0), vmin(vmax(flow, found * 0.55f), found * 1.7f), found);
        vm open_sea =
            vequal(vload_bits(n->direction + i), SINK) & vequal(vload_bits(donors + i), 0);
        vstore(inherited + i,
               vselect(open_sea & vnot(vabove(vload(inherited + i), 0)), vset(0), flow));
    }
}
