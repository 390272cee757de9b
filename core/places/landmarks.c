// Pins down peaks, pillar fields, lakes and dune fields.
#include <stdlib.h>

#include "places/glance.h"
#include "places/places.h"

// Climbs to the highest cell of ever finer glances.
trn_error trn_confirm_peak(source *from, trn_place *place) {
    float cell_m = place->size_m / 64;
    for (int look = 0; look < 6; look++) {
        glance g;
        trn_error error = trn_glance_at(from, place, cell_m, &g);
        if (error) return error;
        int top = 0;
        for (int i = 0; i < GLANCE_CELLS; i++)
            if (g.height_m[i] > g.height_m[top]) top = i;
        trn_move_place(place, &g, top);
        int off_centre = max_i(abs(top % GLANCE_SIDE - GLANCE_SIDE / 2),
                               abs(top / GLANCE_SIDE - GLANCE_SIDE / 2));
        if (off_centre > GLANCE_SIDE / 2 - 4) continue;
        if (cell_m <= 32) return TRN_OK;
        cell_m = max_f(cell_m / 4, 32);
    }
    place->size_m = 0;
    return TRN_OK;
}

trn_error trn_confirm_height(source *from, trn_place *place) {
    enum { ZOOM = 10 };
    trn_point point;
    trn_error error = trn_render_point(from, ZOOM, place->x_m, place->y_m, &point);
    if (!error) place->height_m = point.height_m + point.water_m;
    return error;
}

// Moves to the pillar with the most company, if there are enough to make a field.
trn_error trn_confirm_pillars(source *from, trn_place *place) {
    enum { FEWEST = 4, MOST_COMPARED = 400 };
    if (!arena_has_room(from->memory, PILLAR_MAX_SITES * sizeof(pillar_site)))
        return TRN_ERROR_MEMORY;
    size_t mark = from->memory->used;
    pillar_site *list = arena_take(from->memory, PILLAR_MAX_SITES * sizeof *list);
    int64_t x = floor_i64(place->x_m), y = floor_i64(place->y_m);
    int count = 0;
    trn_error error = from->edition->find_pillars(
        from, span_grown((span){x, y, x, y}, (int)(0.35f * place->size_m)), list, &count);
    float most = 0;
    for (int i = 0; i < count; i += 1 + count / MOST_COMPARED) {
        float company = 0;
        for (int k = 0; k < count; k++) {
            float dx = (float)(list[k].x_m - list[i].x_m), dy = (float)(list[k].y_m - list[i].y_m);
            company += (list[k].top_m - list[k].ground_m) / (dx * dx + dy * dy + 2e5f);
        }
        if (company <= most) continue;
        most = company;
        place->x_m = (double)list[i].x_m;
        place->y_m = (double)list[i].y_m;
        place->height_m = list[i].top_m;
    }
    if (count < FEWEST) place->size_m = 0;
    from->memory->used = mark;
    return error;
}

enum { CELLS_ACROSS = 128 }; // a place, at the zoom where its biome is looked for

trn_error trn_confirm_lake(source *from, trn_place *place) {
    return trn_confirm_biome(from, place, place->size_m / CELLS_ACROSS, BIOME_LAKE);
}

trn_error trn_confirm_dunes(source *from, trn_place *place) {
    return trn_confirm_biome(from, place, place->size_m / CELLS_ACROSS, BIOME_DUNES);
}
