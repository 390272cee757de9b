// The ground of a strip, and the sea and the lakes that lie on it.
#include "v2/draw/strip.h"

// Eases the highest summits under the limit, instead of cutting them off.
static void limit_heights(const strip *s) {
    const float knee_m = 8600, pillars_m = 500, room_m = TRN_MAX_HEIGHT_M - pillars_m - knee_m;
    EACH_VECTOR_OF (s->grid, i) {
        vf ground_m = vload(s->ground_m + i);
        vm is_extreme = vabove(vabs(ground_m), knee_m);
        if (!vany(is_extreme)) continue;
        vf kept_m = vclamp(ground_m, -knee_m, knee_m);
        vstore(s->ground_m + i,
               vselect(is_extreme, kept_m + room_m * vsquash((ground_m - kept_m) * (1 / room_m)),
                       ground_m));
    }
}

void V2(draw_ground)(strip *s) {
    const pins *p = &s->set->level;
    if (s->zoom <= LAST_LEVEL_ZOOM) {
        s->ground_m = V2(read_ground)(s->memory, p, s->grid);
    } else {
        V2(draw_detail)(s);
    }
    limit_heights(s);
    s->valley = V2(carry_page)(s->memory, p, PAGE_FLOOR, s->zoom, s->cells);
    const float edge_cells = 0.4f;
    float edge_m = edge_cells * node_cell_m(p->zoom);
    EACH_VECTOR_OF (s->grid, i) vstore(s->valley + i, vramp(vload(s->valley + i), edge_m, -edge_m));
}

static void carry_lakes(const strip *s, int zoom, span cells, float *planes[2]) {
    const pins *p = &s->set->level;
    for (int k = 0; k < 2; k++)
        planes[k] = zoom == p->zoom - 1 ? V2(read_page)(s->memory, p, PAGE_LAKE + k, grid_of(cells))
                                        : arena_plane(s->memory, grid_of(cells));
    if (zoom == p->zoom - 1) return;
    size_t mark = s->memory->used;
    span above = span_to_resample(cells);
    float *coarse[2];
    carry_lakes(s, zoom - 1, above, coarse);
    V2(carry_lakes)(coarse, grid_of(above), planes, grid_of(cells), zoom_cell_m(zoom));
    s->memory->used = mark;
}

void V2(draw_still_water)(strip *s) {
    s->level_m = filled_plane(s->memory, s->grid, 0);
    if (!V2(page_exceeds)(&s->set->level, PAGE_LAKE, s->zoom, s->cells, NO_WATER)) return;
    float *planes[2];
    carry_lakes(s, s->zoom, s->cells, planes);
    s->lake_m = planes[0], s->shore_m = planes[1];
    EACH_VECTOR_OF (s->grid, i) {
        vf lake_m = vload(s->lake_m + i), shore_m = vload(s->shore_m + i);
        vstore(s->level_m + i, vselect(vabove(shore_m, 0), lake_m, vset(0)));
        if (s->zoom > LAST_LEVEL_ZOOM)
            vstore(s->ground_m + i, with_sill(vload(s->ground_m + i), lake_m, shore_m,
                                              node_cell_m(LAST_LEVEL_ZOOM)));
    }
}
