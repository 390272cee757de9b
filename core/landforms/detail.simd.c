// The ground below the pyramid's last level: smooth interpolation, an octave of noise at each
// zoom, and rock strata. Soil is gently hummocky; steep, hard rock is craggy.
#include "render/surface.h"

// Rounds off the facets of the last level, less so on crags, and notes how craggy the ground is.
static float *soften(const surface *s, grid g, valleys *v) {
    float *crag = arena_plane(s->memory, g), *ground = arena_plane(s->memory, g);
    float per_cell = 1 / zoom_cell_m(LAST_DRAWN_ZOOM);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        const float *at = v->ground + i;
        vf here = vload(at), around = vset(0);
        EACH_DIRECTION(k)
        around += (vload(at + neighbour(k, g.width)) - here) * (k & 1 ? 1 / 16.0f : 1 / 8.0f);
        vf rocky = vramp(tilt_at(at, g.width) * per_cell + 0.1f * vload(v->rock + i), 0.45f, 1.1f);
        vstore(ground + i, here + around * (1.0f - 0.6f * rocky));
        vstore(crag + i, rocky);
    }
    v->ground = ground;
    return crag;
}

static void roughen(const surface *s, int zoom, grid g, const valleys *v, const float *crag) {
    // The slope that one octave adds, from zoom 14 on.
    static const float SOIL[] = {0.030f, 0.026f, 0.024f, 0.026f, 0.030f, 0.032f, 0.032f, 0.03f};
    static const float ROCK[] = {0.15f, 0.19f, 0.2f, 0.2f, 0.18f, 0.16f, 0.14f, 0.12f};
    int step = zoom - LAST_DRAWN_ZOOM - 1;
    float scale_m = zoom_cell_m(zoom) * s->terrain->p.detail_roughness;
    float soil_m = SOIL[step] * scale_m, rock_m = ROCK[step] * scale_m,
          patches = zoom < 17 ? 0.3f : 0.2f;
    octave o = octave_of(terrain_salt(s->terrain, STREAM_DETAIL, zoom), 3.1f);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf noise = noise_at(&o, g.x + x, g.y + y), rock = vload(v->rock + i),
               rocky = vload(crag + i);
            vf creased = 2.0f * vsqrt(noise * noise + 0.05f) - 1.7f;
            vf soil = noise * soil_m * (1.0f - 0.75f * vload(v->valley + i)) *
                      (0.3f + 0.7f * vramp(vload(v->steep + i), 0, 60));
            vstore(v->ground + i, vload(v->ground + i) + soil + creased * rocky * rock_m);
            vstore(v->rock + i, rock + noise * patches);
        }
}

// A smooth wave with a period and a mean slope of zero, whose falling side is the ledge.
INLINE vf stratum(vf layers) {
    vf t = layers - vfloor(layers);
    return vease(t) - t;
}

static void add_ledges(const surface *s, const float *crag) {
    float strength = s->terrain->p.detail_ledges * 0.65f;
    const float thick_m = 31, thin_m = 7.3f;
    float thick = thick_m * strength * ramp_f(s->cell_m, 16, 4),
          thin = thin_m * strength * ramp_f(s->cell_m, 4, 1);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf rocky = vload(crag + i);
        if (!vany(vabove(rocky, 0))) continue;
        vf ground = vload(s->ground + i), bedding = ground + 2.5f * vload(s->rock + i) * 0.3f;
        vf ledges =
            stratum(bedding * (1 / thick_m)) * thick + stratum(bedding * (1 / thin_m)) * thin;
        vstore(s->ground + i, vselect(vabove(rocky, 0), ground + ledges * rocky, ground));
    }
}

void V(add_detail)(surface *s, valleys v) {
    int drawn = s->scene->drawn_zoom;
    grid from = grid_of(s->spans[drawn + 2]);
    float *crag = s->zoom > drawn ? soften(s, from, &v) : NULL;
    for (int zoom = drawn + 1; zoom <= s->zoom; zoom++) {
        grid to = grid_of(s->spans[zoom + 2]);
        float **planes[] = {&v.ground, &v.rock, &v.valley, &v.steep, &crag};
        for (size_t i = 0; i < sizeof planes / sizeof *planes; i++) {
            float *fine = arena_plane(s->memory, to);
            (i == 0 ? V(upsample_sharp) : V(upsample_smooth))(*planes[i], from, fine, to);
            *planes[i] = fine;
        }
        roughen(s, zoom, to, &v, crag);
        from = to;
    }
    s->ground = v.ground;
    s->rock = v.rock;
    s->valley = v.valley;
    s->maps[PLANE_STEEP] = v.steep;
    s->level = V(refine_plane)(s, v.level, drawn + 2, V(upsample_nearest));
    if (crag) add_ledges(s, crag);
}
