// Gives land that is too far from the sea somewhere to drain to.
#include "v1/drainage/sweeps.h"

void V(seed_basins)(trn_generator *generator, level *l, network *n) {
    grid g = l->grid;
    size_t mark = generator->memory.used;
    float *near_sea = arena_plane(&generator->memory, g),
          *wider = arena_plane(&generator->memory, g);
    for (int i = 0; i < grid_cells(g); i += LANES)
        vstore(near_sea + i, vselect(vequal(vload_bits(n->direction + i), SINK), vset(1), vset(0)));
    for (int sweep = 0; sweep < SEA_SWEEPS; sweep++) {
        for (int i = 0; i < grid_cells(g); i += LANES)
            vstore(wider + i, highest_around(near_sea + i, g.width));
        swap(&near_sea, &wider);
    }
    uint64_t salt = terrain_salt(&generator->terrain, STREAM_BASINS, 0);
    for (int y = 0; y < g.height; y += BASIN_SIDE)
        for (int x = 0; x < g.width; x += BASIN_SIDE) {
            uint64_t hash = hash_cell(salt, g.x + x, g.y + y);
            int i =
                (y + (int)(hash % BASIN_SIDE)) * g.width + x + (int)(hash >> 8 & (BASIN_SIDE - 1));
            if (near_sea[i] != 0) continue;
            l->plane[PLANE_HEIGHT][i] = l->plane[PLANE_BED][i] = n->floor[i];
            ((uint32_t *)n->direction)[i] = SINK;
        }
    generator->memory.used = mark;
}
