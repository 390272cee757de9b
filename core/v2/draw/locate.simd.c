// Which province a point lies in.
#include "v2/draw/locate.h"

#include "v2/provinces/province.h"

enum { LOCATING_ZOOM = 12 }; // fields are smooth over its cells, or those of a finer map

static vf field_in(engine *e, const pins *p, field_id id, int zoom, span cell) {
    size_t mark = e->source.memory->used;
    const float *plane = V2(carry_page)(e->source.memory, p, PAGE_FIELDS + (int)id, zoom, cell);
    float value = plane[grid_index(grid_of(cell), cell.x0, cell.y0)];
    e->source.memory->used = mark;
    return vset(value);
}

trn_error V2(locate)(engine *e, double x_m, double y_m, float ground_m, const char **name) {
    enum { MOST_BYTES = 64 << 10 };
    const world *w = &e->world;
    int zoom = max_i(LOCATING_ZOOM, w->last_map_zoom);
    int64_t x = floor_i64(x_m / zoom_cell_m(zoom)), y = floor_i64(y_m / zoom_cell_m(zoom));
    span cell = {x, y, x + 1, y + 1};
    pins p;
    trn_error error =
        trn_v2_pin(e, w->last_map_zoom, span_at(cell, zoom, w->last_map_zoom - 1), &p);
    if (!error && !arena_has_room(e->source.memory, MOST_BYTES)) error = TRN_ERROR_MEMORY;
    if (!error) {
        conditions at = {.steep_m = field_in(e, &p, FIELD_STEEP, zoom, cell),
                         .strata = field_in(e, &p, FIELD_STRATA, zoom, cell),
                         .lava = field_in(e, &p, FIELD_LAVA, zoom, cell),
                         .sand = field_in(e, &p, FIELD_SAND, zoom, cell),
                         .variety = field_in(e, &p, FIELD_VARIETY, zoom, cell),
                         .wet = field_in(e, &p, FIELD_WET, zoom, cell),
                         .warmth_c = field_in(e, &p, FIELD_WARMTH, zoom, cell)};
        at.air_c = at.warmth_c - max_f(ground_m, 0) * (w->p.climate_lapse / 1000);
        *name = V2(province_name_at)(w, &at);
    }
    trn_v2_unpin(e, &p);
    return error;
}
