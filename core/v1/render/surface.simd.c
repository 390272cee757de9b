#include "v1/render/surface.h"

#include "shapes/pillar_shape.h"

void V(chain_spans)(int zoom, span cells, int coarsest, span spans[SURFACE_LEVELS]) {
    int drawn = min_i(zoom, LAST_DRAWN_ZOOM) + 2;
    spans[zoom + 2] = cells;
    for (int index = zoom + 1; index >= coarsest; index--) {
        // From the drawn zoom on, each reads its own slope; links reach further still.
        int more = index >= drawn ? 1 : index == drawn - 1 ? LATTICE_MARGIN - RESAMPLE_MARGIN : 0;
        spans[index] = span_grown(span_to_resample(spans[index + 1]), more);
    }
}

float *V(refine_plane)(const surface *s, const float *plane, int index, int last,
                       void (*upsample)(const float *, grid, float *, grid)) {

    if (index == last) return (float *)plane;
    float *out = arena_plane(s->memory, grid_of(s->spans[last]));
    size_t mark = s->memory->used;
    for (; index < last; index++) {
        grid to = grid_of(s->spans[index + 1]);
        float *fine = index + 1 == last ? out : arena_plane(s->memory, to);
        upsample(plane, grid_of(s->spans[index]), fine, to);
        plane = fine;
    }
    s->memory->used = mark;
    return out;
}

const float *V(surface_map)(surface *s, plane_id plane) {
    if (!s->maps[plane]) {
        const pinned *p = plane < FINE_PLANE_COUNT ? &s->scene->level : &s->scene->maps;
        const float *coarse = V(read_plane)(s->memory, p, plane, grid_of(s->spans[p->level]));
        s->maps[plane] = V(refine_plane)(s, coarse, p->level, s->zoom + 2, V(upsample_smooth));
    }
    return s->maps[plane];
}

static void add_pillars(surface *s) {
    grid g = s->grid;
    s->height = s->ground;
    if (!s->scene->pillar_count) return;
    s->height = memcpy(arena_plane(s->memory, g), s->ground, sizeof(float) * (size_t)grid_cells(g));
    s->pillar = arena_plane(s->memory, g);
    V(fill_plane)(s->pillar, g, 0);
    for (int i = 0; i < s->scene->pillar_count; i++)
        trn_stamp_pillar(&s->scene->pillars[i], s->zoom, g.x, g.y, g.width, g.height, g.width,
                         s->height, s->pillar);
}

// Eases the highest summits and deepest trenches under the limit, instead of cutting them off.
static void limit_heights(surface *s) {
    const float knee_m = 8000, room_m = TRN_MAX_HEIGHT_M - 500 - knee_m; // pillars stand on top
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf height = vload(s->ground + i);
        if (!vany(vabove(vabs(height), knee_m))) continue;
        vf kept = vclamp(height, -knee_m, knee_m), excess = height - kept;
        vf eased = kept + excess / (1.0f + vabs(excess) * (1 / room_m));
        vf level = vload(s->level + i);
        vstore(s->level + i, vselect(vabove(height, knee_m), level + (eased - height), level));
        vstore(s->ground + i, vselect(vabove(vabs(height), knee_m), eased, height));
    }
}

void V(draw_surface)(const scene *sc, span cells, surface *s) {
    *s = (surface){.scene = sc,
                   .terrain = &sc->generator->terrain,
                   .memory = &sc->generator->memory,
                   .zoom = sc->zoom,
                   .cell_m = zoom_cell_m(sc->zoom),
                   .grid = grid_of(cells)};
    V(chain_spans)(sc->zoom, cells, sc->maps.level, s->spans);
    V(add_detail)(s, V(draw_valleys)(s));
    V(add_dunes)(s);
    V(cut_gullies)(s);
    V(draw_rivers)(s);
    limit_heights(s);
    add_pillars(s);
}
