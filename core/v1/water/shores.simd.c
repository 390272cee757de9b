// Puts the lakes and the sea into the drawn valleys.
#include "v1/render/surface.h"
#include "v1/water/lakes.h"

static void sink_lakes(const surface *s, const level *l, grid g, const valleys *v) {
    const float sill_m = 0.5f, deepest_m = 350;
    float *lake = arena_plane(s->memory, g), *basin = arena_plane(s->memory, g);
    V(refine_lakes)(s->scene->generator, l, g, lake, basin);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        vf share = vload(basin + i);
        vm near = vabove(share, 0.1f);
        if (!vany(near)) continue;
        vf level = vload(lake + i), ground = vload(v->ground + i);
        // Where the basin's edge crosses ground under the level, a low sill holds the water in.
        vf held = ground + vat_least(level + sill_m - ground, 0) * vstep(share, 0.1f, 0.38f);
        // Flats that are barely above the level are under the lake.
        vf tolerance_m = LAKE_TOLERANCE_M + 0.05f * vload(v->steep + i);
        vf sunk = vstep(share, 0.4f, 0.8f) * vstep((ground - level) / tolerance_m, 1.5f, 0.5f);
        vf depth_m = held - vload(v->valley + i);
        held -= sunk * depth_m / (1.0f + vabs(depth_m) * (1 / deepest_m));
        vstore(v->ground + i, vselect(near, held, ground));
        vstore(v->level + i, vselect(vabove(share, 0.38f), vmax(level, vload(v->level + i)),
                                     vload(v->level + i)));
    }
}

// Waves plane off the land beyond the line where the sea map is 0. That leaves a beach where the
// land is low and a cliff where it is not.
static void cut_shores(const surface *s, const level *l, grid g, const float *sea,
                       const valleys *v) {
    const pinned *maps = &s->scene->maps;
    const float *surf = V(read_plane)(s->memory, maps, PLANE_SURF, grid_of(s->spans[maps->level]));
    surf = V(refine_plane)(s, surf, maps->level, l->index + 1, V(upsample_smooth));
    float cell_m = level_cell_m(l->index + 1), *coarse = arena_plane(s->memory, l->grid),
          *tilt = arena_plane(s->memory, g);
    for (int i = 0; i < grid_cells(l->grid); i += LANES)
        vstore(coarse + i, tilt_at(l->plane[PLANE_SEA] + i, l->grid.width) * (0.5f / cell_m));
    V(upsample_smooth)(coarse, l->grid, tilt, g);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        vf depth_m = vload(sea + i), ground = vload(v->ground + i);
        vf out_m = depth_m / vat_least(vload(tilt + i), 3e-4f),
           width_m = cell_m + 30.0f + 160.0f * vramp(ground, 9, 1);
        vf cut = vstep(out_m / width_m, 0, 1) * vstep(vload(surf + i), 0.45f, 0.55f);
        vf platform = vmin(ground, -2.0f - depth_m);
        vstore(v->ground + i, vselect(vabove(depth_m, 0), vmix(ground, platform, cut), ground));
    }
}

void V(flood_valleys)(const surface *s, const level *l, const float *sea, const valleys *v) {
    grid g = grid_of(s->spans[l->index + 1]);
    for (int i = 0; i < grid_cells(g); i += LANES)
        vstore(v->level + i, vselect(vabove(vload(sea + i), INLAND_SEA_M), vset(0), vset(NO_LAKE)));
    if (V(has_lakes)(l)) sink_lakes(s, l, g, v);
    unsigned any_shore = 0;
    for (int i = 0; i < grid_cells(g); i += LANES) {
        vf ground = vload(v->ground + i), depth_m = vload(sea + i),
           fill = ground - vload(v->valley + i);
        // Old rivers end beside new sinks on the way to the open sea, so the nodes fade out there.
        vf drained =
            vstep(depth_m / open_sea_m(s->terrain, LAST_LEVEL, vload(v->steep + i)), 0.95f, 0.35f);
        vstore(v->ground + i, ground * drained - vat_least(depth_m, 0));
        vstore(v->valley + i, vclamp(fill / (0.5f + 0.03f * vload(v->steep + i)), 0, 1));
        any_shore |= vmask_bits(vabove(depth_m, 0));
    }
    if (any_shore) cut_shores(s, l, g, sea, v);
}
