// Draws a piece in strips that fit the processor's cache, and hands each on as a landscape.
#include "v1/climate/cover.h"

enum { STRIP_ROWS = 66 };

// The most that a piece's pillars, and a strip with its reader, take from the stack.
enum { PILLARS_BYTES = PILLAR_MAX_SITES * sizeof(pillar_site), STRIP_BYTES = 4 << 20 };

static float *new_plane(const surface *s) { return arena_plane(s->memory, s->grid); }

static void share_climate(surface *s, landscape *l) {
    const climate c = climate_of(s);
    float *moisture = new_plane(s), *temperature_c = new_plane(s);
    EACH_INNER_VECTOR (s->grid, i) {
        vstore(moisture + i, moisture_at(&c, i));
        vstore(temperature_c + i, temperature_at(&c, i));
    }
    l->moisture = moisture, l->temperature_c = temperature_c;
}

INLINE vf sheet_at(const climate *c, int i, vf ice) {
    return ice * vramp(vload(c->steep + i), 80, 20);
}

static void share_ice(surface *shared, landscape *l) {
    climate c = climate_of(shared);
    const surface local = *shared, *s = c.surface = &local;
    float *moisture = new_plane(s), *temperature_c = new_plane(s), *ice = new_plane(s),
          *sheet = new_plane(s), gain = slope_gain(s->cell_m);
    EACH_INNER_VECTOR (s->grid, i) {
        vf wet = moisture_at(&c, i), air_c = temperature_at(&c, i), frozen = vset(0);
        // No frost reaches ice_at's threshold in air as warm as this.
        if (vany(vbelow(air_c + 0.25f * vload(s->rock + i), 3.3f)))
            frozen = ice_at(&c, i, wet, air_c,
                            slope_of(incline_at(s->height + i, s->grid.width, s->cell_m)) * gain);
        vstore(moisture + i, wet);
        vstore(temperature_c + i, air_c);
        vstore(ice + i, frozen);
        vstore(sheet + i, sheet_at(&c, i, frozen));
    }
    l->moisture = moisture, l->temperature_c = temperature_c, l->ice = ice, l->ice_sheet = sheet;
}

static void share_cover(surface *shared, landscape *l) {
    climate c = climate_for_cover(shared);
    const surface local = *shared, *s = c.surface = &local;
    const float **planes[] = {&l->moisture, &l->temperature_c, &l->ice,  &l->ice_sheet, &l->beach,
                              &l->salt,     &l->marsh,         &l->soil, &l->forest,    &l->trees};
    float *out[COUNT_OF(planes)];
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = out[k] = new_plane(s);
    EACH_INNER_VECTOR (s->grid, i) {
        cover v = cover_at(&c, i);
        const vf values[] = {v.moisture, v.temperature_c, v.ice,   sheet_at(&c, i, v.ice),
                             v.beach,    v.salt,          v.marsh, v.soil,
                             v.forest,   v.trees};
#pragma GCC unroll 10
        for (int k = 0; k < COUNT_OF(planes); k++) vstore(out[k] + i, values[k]);
    }
}

static landscape landscape_of(surface *s, unsigned wants) {
    landscape l = {.memory = s->memory,
                   .zoom = s->zoom,
                   .cell_m = s->cell_m,
                   .grid = s->grid,
                   .sky_salt = terrain_salt(s->terrain, STREAM_CLOUDS, 0),
                   .ground_m = s->ground,
                   .height_m = s->height,
                   .level_m = s->level,
                   .mottle = s->rock,
                   .valley = s->valley,
                   .sand = s->sand,
                   .pillar = s->pillar,
                   .river = s->river,
                   .ink = s->ink};
    if (wants & WANT_UPLIFT) l.uplift = V(surface_map)(s, PLANE_UPLIFT);
    if (wants & WANT_COVER)
        share_cover(s, &l);
    else if (wants & WANT_ICE)
        share_ice(s, &l);
    else if (wants & WANT_CLIMATE)
        share_climate(s, &l);
    if (wants & WANT_BIOME) {
        float *biome = new_plane(s);
        V(classify_biomes)(s, biome);
        l.biome = biome;
    }
    return l;
}

static trn_error find_pillars(scene *sc, span cells) {
    if (!arena_has_room(&sc->generator->memory, PILLARS_BYTES)) return TRN_ERROR_MEMORY;
    pillar_site *list = arena_take(&sc->generator->memory, PILLAR_MAX_SITES * sizeof *list);
    int shift = 17 - sc->zoom;
    sc->pillars = list;
    return trn_find_pillars(sc->generator,
                            (span){scale_i64(cells.x0, shift), scale_i64(cells.y0, shift),
                                   scale_i64(cells.x1, shift) + 1, scale_i64(cells.y1, shift) + 1},
                            list, &sc->pillar_count);
}

static trn_error set_scene(scene *sc, const drawing *d, span cells) {
    int index = sc->drawn_zoom + 1,
        maps_index = min_i(index, sc->generator->terrain.last_map_level);
    span spans[SURFACE_LEVELS];
    V(chain_spans)(sc->zoom, cells, maps_index, spans);
    span lattice = span_grown(spans[index], 1); // a grid starts and ends on even cells
    trn_error error = trn_pin_level(sc->generator, index, lattice, &sc->level);
    if (!error)
        error =
            trn_pin_level(sc->generator, maps_index, span_grown(spans[maps_index], 1), &sc->maps);
    if (!error) error = trn_find_sites(sc->generator, index, lattice, SITES_SHAPING, &sc->sites);
    if (!error) error = V(find_curves)(sc->generator, sc->zoom, cells, &sc->sites, &sc->rivers);
    if (!error && d->wants & WANT_PILLARS && d->zoom >= PILLAR_FIRST_ZOOM)
        error = find_pillars(sc, cells);
    return error;
}

trn_error V(render_piece)(trn_generator *generator, const drawing *d) {
    scene sc = {
        .generator = generator, .zoom = d->zoom, .drawn_zoom = min_i(d->zoom, LAST_DRAWN_ZOOM)};
    span all = d->cells;
    size_t start = generator->memory.used;
    trn_error error = set_scene(&sc, d, span_grown(all, SURFACE_MARGIN + 1));
    if (!error && !arena_has_room(&generator->memory, STRIP_BYTES)) error = TRN_ERROR_MEMORY;
    size_t mark = generator->memory.used;
    for (int64_t y = all.y0; y < all.y1 && !error; y += STRIP_ROWS) {
        span cells = {all.x0, y, all.x1, y + min_i(STRIP_ROWS, (int)(all.y1 - y))};
        surface s;
        V(draw_surface)(&sc, span_grown(cells, SURFACE_MARGIN), &s);
        landscape l = landscape_of(&s, d->wants);
        d->read(d->reader, &l, cells);
        generator->memory.used = mark;
    }
    trn_unpin_level(generator, &sc.level);
    trn_unpin_level(generator, &sc.maps);
    generator->memory.used = start;
    return error;
}
