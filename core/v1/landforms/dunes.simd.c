// Sand seas: great dunes across the wind, with lesser ones on their backs. Each is a wave with a
// long windward slope and a short slip face, whose phase wanders with noise.
#include "v1/climate/weather.h"
#include "v1/render/surface.h"

typedef struct dune_wave {
    float length_m, height; // the height is a share of dunes.height_m
    float turns;            // the wind's bearing from due east or west
    int wander_zoom;        // whose cells the coarsest noise is made on
} dune_wave;

static const dune_wave WAVES[] = {
    {1900, 1, 0.05f, 7}, {230, 0.2f, -0.03f, 10}, {28, 0.018f, 0.02f, 13}};
static const float WINDWARD_SHARE = 0.76f, LEAST_SAND = 0.04f;

static bool has_sand(const surface *s) {
    const pinned *p = &s->scene->maps;
    span cells = s->spans[p->level];
    unsigned any = 0;
    for (int64_t y = cells.y0; y < cells.y1; y++)
        for (int64_t x = cells.x0 & -LANES; x < cells.x1; x += LANES)
            any |= vmask_bits(vabove(vload(pinned_at(p, PLANE_SAND, x, y)), LEAST_SAND));
    return any;
}

static void add_wave(surface *s, const dune_wave *w, int index, float *lift) {
    float resolved = ramp_f(w->length_m / s->cell_m, 2.5f, 7);
    if (resolved == 0) return;
    grid g = s->grid;
    size_t mark = s->memory->used;
    float *wander = arena_plane(s->memory, g), *swell = arena_plane(s->memory, g);
    uint64_t salt = terrain_salt(s->terrain, STREAM_DUNES, index);
    V(fill_fractal)
    (s->memory, &(fractal){salt, w->wander_zoom - 1, w->wander_zoom + 2, 0.42f}, s->zoom,
     span_of(g), wander);
    V(fill_fractal)
    (s->memory, &(fractal){~salt, w->wander_zoom + 1, w->wander_zoom + 2, 0.5f}, s->zoom,
     span_of(g), swell);
    // The phase is counted in 2^-32 waves from the origin, so it is the same at every zoom.
    const double per_finest_half_cell = 4294967296.0 / 32 / w->length_m;
    uint32_t east = (uint32_t)(int32_t)(per_finest_half_cell * cos_turns(w->turns))
                    << (TRN_MAX_ZOOM - s->zoom);
    uint32_t south = (uint32_t)(int32_t)(per_finest_half_cell * sin_turns(w->turns))
                     << (TRN_MAX_ZOOM - s->zoom);
    float height_m = w->height * s->terrain->p.dunes_height_m * resolved;
    for (int y = 0, i = 0; y < g.height; y++) {
        float crest = 0.5f + (WINDWARD_SHARE - 0.5f) * wind_at(latitude_of(g.y + y, s->zoom + 2));
        uint32_t row = (uint32_t)(2 * (g.y + y) + 1) * south + (uint32_t)(2 * g.x + 1) * east;
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vu count = ((vu)vtrunc(vlanes()) + (uint32_t)x) * (2 * east) + row;
            vf phase = vfloat((vi)(count >> 8)) * (1.0f / (1 << 24)) + 0.4f * vload(wander + i);
            phase -= vfloor(phase);
            vf wave = vmin(phase * (1 / crest), (1.0f - phase) * (1 / (1 - crest)));
            vf size = vstep(vload(swell + i), -2.6f, 1.4f);
            // Lesser dunes thin out on the flats between greater ones.
            if (index)
                size *= 0.35f +
                        0.65f * vramp(vload(lift + i) / s->terrain->p.dunes_height_m, -0.3f, 0.1f);
            vstore(lift + i, vload(lift + i) +
                                 (wave * wave * (1.7f - 0.7f * wave) * size - 0.26f) * height_m);
        }
    }
    s->memory->used = mark;
}

void V(add_dunes)(surface *s) {
    if (!has_sand(s)) return;
    const float *map = V(surface_map)(s, PLANE_SAND);
    s->sand = arena_plane(s->memory, s->grid);
    size_t mark = s->memory->used;
    float *lift = arena_plane(s->memory, s->grid), mean_m = 0.33f * s->terrain->p.dunes_height_m;
    V(fill_plane)(lift, s->grid, 0);
    for (int i = 0; i < (int)(sizeof WAVES / sizeof *WAVES); i++) add_wave(s, &WAVES[i], i, lift);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf ground = vload(s->ground + i);
        vf sand = vstep(vload(map + i), LEAST_SAND + 0.01f, 0.9f) *
                  vramp(ground - vat_least(vload(s->level + i), -1000), 0, 12);
        vstore(s->sand + i, sand);
        vstore(s->ground + i,
               vselect(vabove(sand, 0), ground + sand * (vload(lift + i) + mean_m), ground));
    }
    s->memory->used = mark;
}
