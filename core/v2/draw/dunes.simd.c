// Dunes: ridges across the wind, with a long windward slope, a slip face, and bare floors between
// them. Lesser dunes ride on the backs of greater ones.
#include "v2/draw/strip.h"
#include "v2/world/latitude.h"

typedef struct dune_size {
    float length_m, height; // the second over dunes.height_m
    float turns;            // the wind's bearing from due east
    int wander_zoom;        // whose cells bend its crests the most
    float bare;             // the share of the ground between its crests that it leaves
} dune_size;

static const dune_size SIZES[] = {
    {2100, 1.25f, 0.06f, 6, 0.3f}, {240, 0.2f, -0.04f, 9, 0.1f}, {27, 0.022f, 0.02f, 12, 0}};

static const struct {
    float least_sand, full_sand, slip_share, wander, scallops, shore_m;
} DUNES = {.least_sand = 0.25f,
           .full_sand = 0.8f,
           .slip_share = 0.22f,
           .wander = 0.75f,
           .scallops = 0.13f,
           .shore_m = 10};

// The wind reverses between bands of latitude, and the dunes between have no slip face.
static void add_dunes(const strip *s, int index, float *rise) {
    const dune_size *size = &SIZES[index];
    const float mean = 0.24f;
    float clarity = ramp_f(size->length_m / s->cell_m, 2.5f, 6);
    grid g = s->grid;
    if (clarity == 0) {
        if (!index) V(fill_plane)(rise, g, mean * size->height);
        return;
    }
    size_t mark = s->memory->used;
    uint64_t salt = salt_of(s->world, RANDOM_DUNES, index);
    const float *wander = fractal_plane(
        s->memory, (fractal){salt, size->wander_zoom - 1, size->wander_zoom + 1, 0.5f}, s->zoom,
        s->cells);
    const float *lobes = fractal_plane(
        s->memory, (fractal){~salt, size->wander_zoom + 2, size->wander_zoom + 3, 0.45f}, s->zoom,
        s->cells);
    // Waves are counted from the origin in 2^-32, over half a cell of the finest zoom.
    double waves = 4294967296.0 * zoom_cell_m(TRN_MAX_ZOOM + 1) / size->length_m;
    uint32_t steps[2] = {
        (uint32_t)(int32_t)(waves * cos_turns(size->turns)) << (TRN_MAX_ZOOM - s->zoom),
        (uint32_t)(int32_t)(waves * sin_turns(size->turns)) << (TRN_MAX_ZOOM - s->zoom)};
    EACH_VECTOR_AT (g, i, x, y) {
        float crest = 0.5f + (0.5f - DUNES.slip_share) *
                                 westerly_at(band_of(s->world, s->zoom, g.y + y).latitude);
        vu count = (2 * (vu)vtrunc(vlanes()) + (uint32_t)(2 * (g.x + x) + 1)) * steps[0] +
                   (uint32_t)(2 * (g.y + y) + 1) * steps[1];
        vf lobe = vload(lobes + i), phase = vfloat((vi)(count >> 8)) * (1.0f / (1 << 24)) +
                                            DUNES.wander * vload(wander + i) +
                                            DUNES.scallops * lobe;
        phase -= vfloor(phase);
        vf wave = vmin(phase * (1 / crest), (1.0f - phase) * (1 / (1 - crest)));
        vf dune = vsmooth_max(wave * (0.95f + 0.2f * lobe) - size->bare, vset(0), vset(0.15f));
        vf below = vload(rise + i);
        dune = index ? (dune - 0.4f) *
                           vramp(below, 0.03f * SIZES[0].height, 0.25f * SIZES[0].height) * clarity
                     : vmix(vset(mean), dune, vset(clarity));
        vstore(rise + i, (index ? below : vset(0)) + size->height * dune);
    }
    s->memory->used = mark;
}

void V2(draw_dunes)(strip *s) {
    if (!V2(page_exceeds)(&s->set->fields, PAGE_FIELDS + FIELD_SAND, s->zoom, s->cells,
                          0.9f * DUNES.least_sand))
        return;
    const float *field = V2(strip_field)(s, FIELD_SAND);
    s->sand = arena_plane(s->memory, s->grid);
    size_t mark = s->memory->used;
    float *rise = filled_plane(s->memory, s->grid, 0);
    for (int index = 0; index < COUNT_OF(SIZES); index++) add_dunes(s, index, rise);
    EACH_VECTOR_OF (s->grid, i) {
        vf ground_m = vload(s->ground_m + i);
        vf sand = vstep(vload(field + i), DUNES.least_sand, DUNES.full_sand) *
                  vramp(ground_m - vload(s->level_m + i), 0, DUNES.shore_m);
        vstore(s->sand + i, sand);
        vstore(s->ground_m + i,
               vselect(vabove(sand, 0),
                       ground_m + sand * vload(rise + i) * s->world->p.dunes_height_m, ground_m));
    }
    s->memory->used = mark;
}
