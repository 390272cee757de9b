// The map is the seed's continents, then a user's own map, then their strokes.
#include "v2/maps/map.h"

map V2(new_map)(arena *memory, int zoom, span cells) {
    map m = {.zoom = zoom, .cells = cells, .grid = grid_of(cells)};
    for (int id = 0; id < FIELD_COUNT; id++) m.field[id] = arena_plane(memory, m.grid);
    return m;
}

static void draw(const world *w, arena *memory, continents_view view, bool with_guide,
                 const map *m) {
    V2(draw_continents)(w, memory, view, m);
    if (w->guide) V2(draw_moat)(w, memory, m);
    if (w->guide && with_guide) V2(draw_guide)(w, memory, m);
    if (w->sketch) V2(draw_strokes)(w, memory, with_guide, m);
}

void V2(draw_map)(const world *w, arena *memory, const map *m) {
    draw(w, memory, VIEW_WHOLE, true, m);
}

void V2(draw_land)(const world *w, arena *memory, bool with_guide, const map *m) {
    draw(w, memory, VIEW_LAND, with_guide, m);
}
