// The map is the seed's continents, then a user's own map, then their strokes.
#include "v2/maps/map.h"

#include "v2/maps/relief.h"

map V2(new_map)(arena *memory, int zoom, span cells) {
    map m = {.zoom = zoom, .cells = cells, .grid = grid_of(cells)};
    for (int id = 0; id < FIELD_COUNT; id++) m.field[id] = arena_plane(memory, m.grid);
    return m;
}

// Beyond this far inland no sea floor shows, and so no ridge.
static bool has_open_sea(const canvas *c, const plates *p) {
    const float inland_km = 1200;
    EACH_VECTOR_OF (c->grid, i)
        if (vany(vbelow(vload(p->plane[PLATE_CRATON_KM] + i), inland_km))) return true;
    return false;
}

static void draw_from_plates(const world *w, arena *memory, continents_view view, const map *m) {
    canvas c = canvas_of(w, m->zoom - w->shrink, m->cells);
    plates p = V2(draw_plates)(&c, memory, view == VIEW_OUTLINED);
    float *ridge = NULL;
    if (view == VIEW_WHOLE && belt_clarity(&c) > 0 && has_open_sea(&c, &p))
        V2(raise_ridges)(&c, memory, ridge = arena_plane(memory, c.grid));
    V2(compose_map)(&c, memory, &p, ridge, view == VIEW_OUTLINED, m);
}

void V2(draw_continents)(const world *w, arena *memory, continents_view view, const map *m) {
    size_t mark = memory->used;
    if (m->zoom - w->shrink <= finest_tier(w)) {
        draw_from_plates(w, memory, view, m);
    } else {
        map coarse = V2(new_map)(memory, m->zoom - 1, span_to_resample(m->cells));
        V2(draw_continents)(w, memory, view, &coarse);
        for (int id = 0; id < MAP_FIELD_COUNT; id++)
            (id == FIELD_HEIGHT ? V(upsample_sharp) : V(upsample_smooth))(
                coarse.field[id], coarse.grid, m->field[id], m->grid);
    }
    memory->used = mark;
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
