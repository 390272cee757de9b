#include "places/glance.h"

trn_error trn_glance_at(source *from, const trn_place *place, float cell_m, glance *g) {
    int zoom = zoom_for(cell_m);
    g->window = (trn_window){zoom,
                             floor_i64(place->x_m / zoom_cell_m(zoom)) - GLANCE_SIDE / 2,
                             floor_i64(place->y_m / zoom_cell_m(zoom)) - GLANCE_SIDE / 2,
                             GLANCE_SIDE,
                             GLANCE_SIDE,
                             TRN_GRID_CENTER};
    return trn_render(from, &(piece){.window = g->window,
                                     .planes = {.height_m = g->height_m, .biome = g->biome},
                                     .slope = g->slope,
                                     .level_m = g->level_m});
}

void trn_move_place(trn_place *place, const glance *g, int cell) {
    int column = cell % GLANCE_SIDE, row = cell / GLANCE_SIDE;
    place->x_m = ((double)(g->window.x + column) + 0.5) * zoom_cell_m(g->window.zoom);
    place->y_m = ((double)(g->window.y + row) + 0.5) * zoom_cell_m(g->window.zoom);
    place->height_m = max_f(g->height_m[cell], g->level_m[cell]);
}

trn_error trn_confirm_biome(source *from, trn_place *place, float cell_m, int biome) {
    glance g;
    trn_error error = trn_glance_at(from, place, cell_m, &g);
    int best = 0, least = GLANCE_CELLS;
    for (int y = 1; !error && y < GLANCE_SIDE - 1; y++)
        for (int x = 1; x < GLANCE_SIDE - 1; x++) {
            int dx = x - GLANCE_SIDE / 2, dy = y - GLANCE_SIDE / 2, alike = 0;
            if (dx * dx + dy * dy >= least) continue;
            for (int k = 0; k < 9; k++)
                alike += g.biome[(y + STEP_Y[k]) * GLANCE_SIDE + x + STEP_X[k]] == biome;
            if (alike == 9) least = dx * dx + dy * dy, best = y * GLANCE_SIDE + x;
        }
    if (best)
        trn_move_place(place, &g, best);
    else
        place->size_m = 0;
    return error;
}
