// Draws the seed's own continents, a few rows at a time. Their twenty planes of plates and noise
// are brought to the last tier only for those rows, which keeps them in the processor's cache.
#include "v2/maps/relief.h"
#include "v2/world/latitude.h"

enum { STRIP_ROWS = 2 };

static const spectrum NOISES[NOISE_COUNT] = {
    [NOISE_COASTS] = {0, 5, 0.6f},   [NOISE_SWELLS] = {-1, 1, 0.5f},
    [NOISE_KNOLLS] = {2, 6, 0.62f},  [NOISE_HILLINESS] = {-3, 1, 0.78f},
    [NOISE_TABLES] = {-2, 3, 0.52f}, [NOISE_VARIETY] = {-1, 4, 0.62f},
};

static const struct {
    float mean_ridge; // of the whole sea floor: it stands in for ridges that are not drawn
    float inland_km;  // no sea floor shows further inland, and so no ridge
    float warmth_c;   // for each deviation of noise
} CONTINENTS = {.mean_ridge = 0.17f, .inland_km = 1200, .warmth_c = 1.3f};

// A noise without the octave of the canvas's own tier.
typedef struct coarse_noise {
    const float *plane;
    octave own;
    float amplitude, scale; // of that octave, which may be 0; and of the sum
} coarse_noise;

typedef struct sources {
    canvas above;
    bool has_coarse_plates; // else they are on the canvas itself
    plates plates;
    coarse_noise noise[NOISE_COUNT];
    const float *latitude, *ridge, *outline_km; // the last two may be null
} sources;

static coarse_noise start_noise(const canvas *c, const canvas *above, arena *memory, noise_id id) {
    spectrum s = NOISES[id];
    uint64_t salt = salt_of(c->world, RANDOM_RELIEF, (int)id);
    // This is the octave that fill_fractal adds.
    coarse_noise n = {.plane = noise_plane(above, memory, salt, s),
                      .own = octave_of(hash_with(salt, c->tier), FRACTAL_SPACING_CELLS),
                      .amplitude = (float)(c->tier >= s.first_tier && c->tier <= s.last_tier),
                      .scale = unit_scale(s) * belt_clarity(c)};
    for (int tier = s.first_tier; tier < c->tier; tier++) n.amplitude *= s.gain;
    return n;
}

static bool has_open_sea(const float *craton_km, grid g) {
    EACH_VECTOR_OF (g, i)
        if (vany(vbelow(vload(craton_km + i), CONTINENTS.inland_km))) return true;
    return false;
}

static sources gather_sources(const canvas *c, arena *memory, continents_view view) {
    const world *w = c->world;
    bool has_outline = view == VIEW_OUTLINED;
    sources s = {.above = canvas_of(w, c->tier - 1, span_to_resample(c->cells)),
                 .has_coarse_plates = c->tier > V2(plates_tier)(w, has_outline)};
    const canvas *of_plates = s.has_coarse_plates ? &s.above : c;
    s.plates = V2(draw_plates)(of_plates, memory, has_outline);
    for (int id = 0; id < NOISE_COUNT; id++)
        s.noise[id] = start_noise(c, &s.above, memory, (noise_id)id);
    s.latitude = V2(draw_latitudes)(w, memory, zoom_of(c), c->cells);
    if (has_outline) s.outline_km = V2(read_outline_km)(w, memory, zoom_of(c), c->cells);
    if (view == VIEW_WHOLE && belt_clarity(c) > 0 &&
        has_open_sea(s.plates.plane[PLATE_CRATON_KM], of_plates->grid))
        s.ridge = V2(raise_ridges)(c, memory);
    return s;
}

typedef struct strip {
    grid grid;
    int first; // of the canvas's cells
    float *plate[PLATE_COUNT], *noise[NOISE_COUNT];
} strip;

static void fill_strip(const sources *from, strip *to) {
    for (int id = 0; id < PLATE_COUNT; id++)
        if (from->has_coarse_plates)
            V(upsample_smooth)(from->plates.plane[id], from->above.grid, to->plate[id], to->grid);
        else
            memcpy(to->plate[id], from->plates.plane[id] + to->first,
                   sizeof(float) * (size_t)grid_cells(to->grid));
    for (int id = 0; id < NOISE_COUNT; id++) {
        const coarse_noise *n = &from->noise[id];
        V(upsample_smooth)(n->plane, from->above.grid, to->noise[id], to->grid);
        if (n->amplitude > 0) V(add_octave)(to->noise[id], to->grid, &n->own, n->amplitude);
    }
}

static void compose_strip(const scene *s, const sources *from, const strip *rows, const map *m) {
    float clarity = belt_clarity(s->canvas);
    EACH_VECTOR_AT (rows->grid, k, x, y) {
        int i = rows->first + k;
        place at;
        at.x = rows->grid.x + x, at.y = rows->grid.y + y;
#pragma GCC unroll 16
        for (int id = 0; id < PLATE_COUNT; id++) at.plate[id] = vload(rows->plate[id] + k);
#pragma GCC unroll 8
        for (int id = 0; id < NOISE_COUNT; id++)
            at.noise[id] = vload(rows->noise[id] + k) * from->noise[id].scale;
        at.latitude = vload(from->latitude + i);
        at.warmth_c =
            warmth_at(s->canvas->world, at.latitude) + CONTINENTS.warmth_c * at.noise[NOISE_TABLES];
        at.ridge = vset(CONTINENTS.mean_ridge);
        if (from->ridge) at.ridge = vmix(at.ridge, vload(from->ridge + i), vset(clarity * clarity));
        at.margin_km = at.inland_km = from->outline_km ? vload(from->outline_km + i) : vset(0);
        V2(compose_place)(s, &at, m->field, i);
    }
}

static void draw_from_plates(const world *w, arena *memory, continents_view view, const map *m) {
    const canvas c = canvas_of(w, m->zoom - w->shrink, m->cells);
    const sources from = gather_sources(&c, memory, view);
    const scene s = V2(set_scene)(&c, view == VIEW_OUTLINED);
    strip rows = {.grid = {c.grid.x, c.grid.y, c.grid.width, STRIP_ROWS}};
    for (int id = 0; id < PLATE_COUNT; id++) rows.plate[id] = arena_plane(memory, rows.grid);
    for (int id = 0; id < NOISE_COUNT; id++) rows.noise[id] = arena_plane(memory, rows.grid);
    for (; rows.first < grid_cells(c.grid);
         rows.first += grid_cells(rows.grid), rows.grid.y += STRIP_ROWS) {
        fill_strip(&from, &rows);
        compose_strip(&s, &from, &rows, m);
    }
}

void V2(draw_continents)(const world *w, arena *memory, continents_view view, const map *m) {
    size_t mark = memory->used;
    if (m->zoom - w->shrink <= finest_tier(w)) {
        draw_from_plates(w, memory, view, m);
    } else {
        map coarse = V2(new_map)(memory, m->zoom - 1, span_to_resample(m->cells));
        V2(draw_continents)(w, memory, view, &coarse);
        // The sharp filter would take the other fields past their limits.
        for (int id = 0; id < MAP_FIELD_COUNT; id++)
            (id == FIELD_HEIGHT ? V(upsample_sharp) : V(upsample_smooth))(
                coarse.field[id], coarse.grid, m->field[id], m->grid);
    }
    memory->used = mark;
}
