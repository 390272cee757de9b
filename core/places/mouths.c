// Pins down a river's mouth: the last of its water before the sea.
#include "places/glance.h"
#include "places/places.h"

// The river is followed at two zooms, each for at most this many cells.
enum { MOST_CELLS = 400, CELLS_ACROSS = 384, CELLS_BACK = 3, ZOOMS_FINER = 4 };

// Moves to `back` cells before the sea, or sets the size to 0 if the sea is not near.
static trn_error follow(source *from, int zoom, int back, trn_place *place) {
    trn_river_point points[MOST_CELLS];
    trn_river_end end;
    int count;
    trn_error error = from->edition->trace_river(from, zoom, place->x_m, place->y_m, points,
                                                 MOST_CELLS, &count, &end);
    if (error) return error;
    const trn_river_point *last = &points[max_i(count - 1 - back, 0)];
    place->x_m = last->x_m;
    place->y_m = last->y_m;
    if (end != TRN_RIVER_SEA) place->size_m = 0;
    return TRN_OK;
}

// Moves to the nearest river or other land that has the sea beside it.
static trn_error meet_shore(source *from, int zoom, trn_place *place) {
    enum { RIVER_FIRST = 4 * GLANCE_CELLS };
    glance g;
    trn_error error = trn_glance_at(from, place, zoom_cell_m(zoom), &g);
    int best = GLANCE_CELLS / 2 + GLANCE_SIDE / 2, least = 2 * RIVER_FIRST;
    for (int y = 1; !error && y < GLANCE_SIDE - 1; y++)
        for (int x = 1; x < GLANCE_SIDE - 1; x++) {
            int cell = y * GLANCE_SIDE + x, dx = x - GLANCE_SIDE / 2, dy = y - GLANCE_SIDE / 2;
            int cost = dx * dx + dy * dy + (g.level_m[cell] > NO_WATER ? 0 : RIVER_FIRST);
            if (g.biome[cell] == BIOME_SEA || cost >= least) continue;
            for (int k = 0; k < 8; k += 2)
                if (g.biome[cell + STEP_Y[k] * GLANCE_SIDE + STEP_X[k]] == BIOME_SEA)
                    best = cell, least = cost;
        }
    if (!error) trn_move_place(place, &g, best);
    return error;
}

trn_error trn_confirm_river_mouth(source *from, trn_place *place) {
    int coarse = min_i(zoom_for(place->size_m / CELLS_ACROSS), TRN_MAX_RIVER_ZOOM);
    int fine = min_i(coarse + ZOOMS_FINER, TRN_MAX_RIVER_ZOOM);
    trn_error error = follow(from, coarse, CELLS_BACK, place);
    if (!error && place->size_m > 0) error = follow(from, fine, 1, place);
    return error || place->size_m == 0 ? error : meet_shore(from, fine, place);
}
