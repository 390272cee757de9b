// Adds up the belts' cones on a level's grid.
#include "v1/tectonics/belts.h"
#include "v1/tectonics/maps.h"

// (first_x, first_y) is the grid's first cell from the corner of the belt's square. Positions are
// taken from that corner, so they round alike in every window.
static void stamp_cone(level *l, const cone *c, int first_x, int first_y, float cells_per_km) {
    static const plane_id PLANE_OF[] = {PLANE_CORE, PLANE_BROAD, PLANE_ARC};
    grid g = l->grid;
    float centre_x = c->x_km * cells_per_km - 0.5f, centre_y = c->y_km * cells_per_km - 0.5f;
    float radius = c->radius_km * cells_per_km, per_radius = 1 / radius;
    int x0 = max_i(floor_i(centre_x - radius) - first_x, 0) & -LANES;
    int x1 = min_i(floor_i(centre_x + radius) + 2 - first_x, g.width);
    int y0 = max_i(floor_i(centre_y - radius) - first_y, 0);
    int y1 = min_i(floor_i(centre_y + radius) + 2 - first_y, g.height);
    float *heights = l->plane[PLANE_OF[c->map]];
    float *cosines = l->plane[PLANE_GRAIN_COS], *sines = l->plane[PLANE_GRAIN_SIN];
    for (int x = x0; x < x1; x += LANES) {
        vf dx = (vlanes() + (float)(x + first_x) - centre_x) * per_radius, across = 1.0f - dx * dx;
        for (int y = y0, i = y0 * g.width + x; y < y1; y++, i += g.width) {
            float dy = ((float)(y + first_y) - centre_y) * per_radius;
            vf share = vat_least(across - dy * dy, 0);
            share *= share;
            vstore(heights + i, vload(heights + i) + share * c->height);
            if (c->map != BELT_MAP_BROAD) continue;
            vstore(cosines + i, vload(cosines + i) + share * c->grain_cos);
            vstore(sines + i, vload(sines + i) + share * c->grain_sin);
        }
    }
}

void V(stamp_belts)(trn_generator *generator, level *l) {
    const terrain *t = &generator->terrain;
    grid g = l->grid;
    int tier = l->index - t->shrink, side = BELT_SQUARE_TOP_CELLS << tier;
    float cell_km = BELT_SQUARE_KM / (float)side;
    span squares = span_grown(span_above(span_of(g), 3 + tier), trn_belt_reach_squares(&t->p));
    size_t mark = generator->memory.used;
    cone *cones = arena_take(&generator->memory, MAX_BELT_CONES * sizeof *cones);
    for (int64_t y = squares.y0; y < squares.y1; y++)
        for (int64_t x = squares.x0; x < squares.x1; x++) {
            belt belts[MAX_BELTS_PER_SQUARE];
            int count = trn_belts_in_square(t, x, y, belts);
            int first_x = (int)(g.x - x * side), first_y = (int)(g.y - y * side);
            area_km area = {(float)first_x * cell_km, (float)first_y * cell_km,
                            (float)(first_x + g.width) * cell_km,
                            (float)(first_y + g.height) * cell_km};
            for (const belt *b = belts; b < belts + count; b++) {
                int cone_count = trn_belt_cones(b, area, 1.3f * cell_km, cones);
                for (int i = 0; i < cone_count; i++)
                    stamp_cone(l, &cones[i], first_x, first_y, 1 / cell_km);
            }
        }
    generator->memory.used = mark;
}
