// Glaciers, as a strip shows them. Their streams run under them, so the ice is laid back over
// whatever the rivers cut. Crevasses open across it, and moraines run along it.
#include "v2/draw/strip.h"

static const struct {
    float edge_m;                  // of ice, over which it comes to cover the ground
    float moraine_m, moraine_from; // they follow lines of equal thickness this far apart
    float moraine_height_m, moraine_cell_m[2];
} SURFACE = {.edge_m = 1.5f,
             .moraine_m = 4,
             .moraine_from = 0.3f,
             .moraine_height_m = 2.5f,
             .moraine_cell_m = {130, 30}};

static const struct {
    float spacing_m, from, depth_m; // they follow contours this far apart
    float cell_m[2];
    float mottle, mottles[2]; // how far it bends them, and where it lets them open
} CREVASSES = {.spacing_m = 3.2f,
               .from = 0.35f,
               .depth_m = 7,
               .cell_m = {9, 3},
               .mottle = 0.9f,
               .mottles = {-0.3f, 0.6f}};

glaciers V2(find_glaciers)(const strip *s) {
    if (!V2(page_exceeds)(&s->set->level, PAGE_ICE, s->zoom, s->cells, 0)) return (glaciers){0};
    return (glaciers){V2(carry_page)(s->memory, &s->set->level, PAGE_ICE, s->zoom, s->cells),
                      memcpy(arena_plane(s->memory, s->grid), s->ground_m,
                             sizeof(float) * (size_t)grid_cells(s->grid))};
}

void V2(lay_glaciers)(strip *s, const glaciers *g) {
    if (!g->ice_m) return;
    s->glacier = arena_plane(s->memory, s->grid);
    if (!s->stone) s->stone = filled_plane(s->memory, s->grid, 0);
    size_t mark = s->memory->used;
    uint32_t salt = (uint32_t)salt_of(s->world, RANDOM_GROUND, -2);
    float moraines = ramp_f(s->cell_m, SURFACE.moraine_cell_m[0], SURFACE.moraine_cell_m[1]),
          crevasses = ramp_f(s->cell_m, CREVASSES.cell_m[0], CREVASSES.cell_m[1]);
    const float *mottle = crevasses > 0 ? V2(strip_mottle)(s) : NULL;
    float *buried[] = {s->river, s->ink, s->foam, s->bar, s->marsh, s->damp};
    EACH_VECTOR_OF (s->grid, i) {
        vf ice_m = vload(g->ice_m + i), surface_m = vload(g->surface_m + i),
           share = vramp(ice_m, 0, SURFACE.edge_m);
        vm is_ice = vabove(ice_m, 0) & vless(vload(s->level_m + i), surface_m);
        vf debris = moraines * vramp(noise_along(salt, ice_m * (1 / SURFACE.moraine_m)),
                                     SURFACE.moraine_from, 1);
        vf noise = share_at(mottle, i);
        vf open = crevasses *
                  vramp(noise_along(salt + 1, surface_m * (1 / CREVASSES.spacing_m) +
                                                  CREVASSES.mottle * noise),
                        CREVASSES.from, 1) *
                  vramp(noise, CREVASSES.mottles[0], CREVASSES.mottles[1]);
        surface_m +=
            share * (SURFACE.moraine_height_m * debris - vmin(CREVASSES.depth_m * open, ice_m));
        vstore(s->ground_m + i, vselect(is_ice, surface_m, vload(s->ground_m + i)));
        vstore(s->level_m + i, vselect(is_ice, vset(0), vload(s->level_m + i)));
        vstore(s->glacier + i, vselect(is_ice, share * (1.0f - debris), vset(0)));
        vstore(s->stone + i, vselect(is_ice, vset(1), vload(s->stone + i)));
        for (int k = 0; k < COUNT_OF(buried); k++)
            if (buried[k]) vstore(buried[k] + i, vselect(is_ice, vset(0), vload(buried[k] + i)));
    }
    s->memory->used = mark;
}
