#include "render/surface.h"

#include "landforms/pillar_shape.h"

// Fills spans[0..steps], and returns steps.
static int chain_spans(int zoom, span cells, span *spans) {
    int steps = zoom - min_i(zoom, LAST_DRAWN_ZOOM) + 1;
    spans[steps] = cells;
    for (int step = steps - 1; step >= 1; step--) spans[step] = span_to_resample(spans[step + 1]);
    // The drawn zoom is smoothed, and its slope taken, before it is interpolated.
    if (zoom >= LAST_DRAWN_ZOOM - 1 && steps > 1) spans[1] = span_grown(spans[1], 2);
    spans[0] = span_grown(span_above(span_of(grid_of(spans[1])), 1), LATTICE_MARGIN);
    spans[0].x1 = span_above(spans[1], 1).x1 + LATTICE_MARGIN;
    return steps;
}

span V(lattice_span)(int zoom, span cells) {
    span spans[TRN_MAX_ZOOM - LAST_DRAWN_ZOOM + 2];
    chain_spans(zoom, cells, spans);
    return span_grown(spans[0], 1); // grids start on even cells
}

float *V(refine_plane)(const surface *s, const float *plane, int step,
                       void (*upsample)(const float *, grid, float *, grid)) {
    int steps = s->zoom - s->scene->drawn_zoom + 1;
    if (step == steps) return (float *)plane;
    float *out = arena_plane(s->memory, s->grid);
    size_t mark = s->memory->used;
    for (; step < steps; step++) {
        grid to = grid_of(s->spans[step + 1]);
        float *fine = step + 1 == steps ? out : arena_plane(s->memory, to);
        upsample(plane, grid_of(s->spans[step]), fine, to);
        plane = fine;
    }
    s->memory->used = mark;
    return out;
}

const float *V(surface_map)(surface *s, plane_id plane) {
    if (!s->maps[plane]) {
        const float *coarse =
            V(read_plane)(s->memory, &s->scene->level, plane, grid_of(s->spans[0]));
        s->maps[plane] = V(refine_plane)(s, coarse, 0, V(upsample_smooth));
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
    chain_spans(sc->zoom, cells, s->spans);
    V(add_detail)(s, V(draw_valleys)(s));
    V(add_dunes)(s);
    V(draw_rivers)(s);
    limit_heights(s);
    add_pillars(s);
}
