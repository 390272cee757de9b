// Lays a sand sea over the ground: great dunes with bare floors between them, lesser ones on their
// backs, and barchans where the sand runs out.
#include "v2/draw/dunes.h"

static const struct {
    float least_sand, full_sand; // of the field
    float shore_m;
    float on_floors, covering_m; // the share of a floor that is sand, and the depth that hides it
} SAND_SEA = {
    .least_sand = 0.25f, .full_sand = 0.8f, .shore_m = 10, .on_floors = 0.5f, .covering_m = 1.2f};

void V2(draw_dunes)(strip *s) {
    const float for_rounding = 0.9f;
    if (!V2(page_exceeds)(&s->set->fields, PAGE_FIELDS + FIELD_SAND, s->zoom, s->cells,
                          for_rounding * SAND_SEA.least_sand))
        return;
    const float *field = V2(strip_field)(s, FIELD_SAND);
    s->sand = arena_plane(s->memory, s->grid);
    size_t start = s->memory->used;
    float *supply = arena_plane(s->memory, s->grid);
    EACH_VECTOR_OF (s->grid, i)
        vstore(supply + i,
               vramp(vload(field + i), SAND_SEA.least_sand, SAND_SEA.full_sand) *
                   vramp(vload(s->ground_m + i) - vload(s->level_m + i), 0, SAND_SEA.shore_m));
    sand_sea sea = {s, supply, regime_plane(s, s->zoom, s->cells), NULL, NULL};
    sea.depth_m = filled_plane(s->memory, s->grid, 0);
    sea.calm = filled_plane(s->memory, s->grid, 0);
    size_t mark = s->memory->used;
    for (int size = 0; size < DUNE_SIZES; size++) {
        V2(heap_ridges)(&sea, size);
        if (size == 0) V2(heap_stars)(&sea);
        s->memory->used = mark;
    }
    EACH_VECTOR_OF (s->grid, i) {
        vf share = vload(supply + i), ground_m = vload(s->ground_m + i);
        vf depth_m = vselect(vabove(share, 0), vload(sea.depth_m + i), vset(0));
        vstore(s->sand + i,
               vmax(SAND_SEA.on_floors * share, vramp(depth_m, 0, SAND_SEA.covering_m)));
        vstore(s->ground_m + i, vselect(vabove(share, 0), ground_m + depth_m, ground_m));
    }
    s->memory->used = start;
}
