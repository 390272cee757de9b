// Draws a piece in strips that fit the processor's cache, and hands out what was asked of each.
#include "render/colors.h"

enum { STRIP_ROWS = 66 };

static painter *const PAINTERS[TRN_PICTURE_COUNT] = {
    [TRN_PICTURE_RELIEF] = V(paint_relief),   [TRN_PICTURE_NATURAL] = V(paint_natural),
    [TRN_PICTURE_SURFACE] = V(paint_natural), [TRN_PICTURE_NORMAL] = V(paint_normal),
    [TRN_PICTURE_WATER] = V(paint_map),       [TRN_PICTURE_UPLIFT] = V(paint_map),
    [TRN_PICTURE_MOISTURE] = V(paint_map),    [TRN_PICTURE_TEMPERATURE] = V(paint_map),
};

// The part of a piece that one surface covers.
typedef struct strip {
    const piece *piece;
    surface *surface;
    int rows, first_cell; // the cell of its first sample, in the surface's planes
    size_t first_sample;  // and that sample's place in the piece's outputs
    float *spare;
} strip;

static void put_floats(const strip *t, const float *plane, float *out) {
    int width = t->surface->grid.width, samples = t->piece->window.width;
    float row[MAX_PIECE_SIDE + GRID_ALIGN];
    for (int y = 0; out && y < t->rows; y++) {
        const float *from = plane + t->first_cell + y * width;
        if (t->piece->window.grid == TRN_GRID_CORNER) {
            for (int x = 0; x < samples; x += LANES)
                vstore(row + x, ((vload(from + x - width - 1) + vload(from + x - width)) +
                                 (vload(from + x - 1) + vload(from + x))) *
                                    0.25f);
            from = row;
        }
        memcpy(out + t->first_sample + (size_t)y * t->piece->stride, from,
               sizeof(float) * (size_t)samples);
    }
}

// A corner sample takes the biome of the cell to its south-east.
static void put_biomes(const strip *t, uint8_t *out) {
    V(classify_biomes)(t->surface, t->spare);
    for (int y = 0; y < t->rows; y++) {
        const float *from = t->spare + t->first_cell + y * t->surface->grid.width;
        uint8_t *to = out + t->first_sample + (size_t)y * t->piece->stride;
        for (int x = 0, samples = t->piece->window.width; x < samples; x++)
            to[x] = (uint8_t)(int)from[x];
    }
}

// The mean of each byte, rounded up.
INLINE vu mean_color(vu a, vu b) { return (a | b) - ((a ^ b) >> 1 & 0x7F7F7F7Fu); }

static void put_picture(const strip *t, uint8_t *out) {
    int width = t->surface->grid.width, samples = t->piece->window.width;
    PAINTERS[t->piece->picture](t->surface, t->piece, t->spare);
    uint8_t row[3 * (MAX_PIECE_SIDE + 2 * GRID_ALIGN)];
    for (int y = 0; y < t->rows; y++) {
        const float *from = t->spare + t->first_cell + y * width;
        for (int x = 0; x < samples; x += LANES) {
            vu pixel = vload_bits(from + x);
            if (t->piece->window.grid == TRN_GRID_CORNER)
                pixel = mean_color(
                    mean_color(vload_bits(from + x - width - 1), vload_bits(from + x - width)),
                    mean_color(vload_bits(from + x - 1), pixel));
            vstore_rgb(row + 3 * x, pixel);
        }
        memcpy(out + 3 * (t->first_sample + (size_t)y * t->piece->stride), row,
               3 * (size_t)samples);
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define PUT_DERIVED(t, out, i, value)                                                              \
    if (out) {                                                                                     \
        int margin_ = (t)->surface->grid.width, end_ = grid_cells((t)->surface->grid) - margin_;   \
        for (int i = margin_; (i) < end_; (i) += LANES) vstore((t)->spare + (i), value);           \
        put_floats(t, (t)->spare, out);                                                            \
    }
// NOLINTEND(bugprone-macro-parentheses)

INLINE vf steepness_at(const surface *s, int i) {
    vf east = slope_east(s, s->height + i), south = slope_south(s, s->height + i);
    return vsqrt(east * east + south * south);
}

static void put_strip(const strip *t) {
    const piece *p = t->piece;
    surface *s = t->surface;
    put_floats(t, s->height, p->planes.height_m);
    put_floats(t, s->ground, p->planes.ground_m);
    if (p->planes.uplift) put_floats(t, V(surface_map)(s, PLANE_UPLIFT), p->planes.uplift);
    PUT_DERIVED(t, p->planes.water_m, i, water_depth(s, i))
    PUT_DERIVED(t, p->slope, i, steepness_at(s, i))
    PUT_DERIVED(t, p->level_m, i,
                vselect(vabove(water_depth(s, i), 0), vload(s->level + i), vset(NO_LAKE)))
    if (p->planes.moisture || p->planes.temperature_c) {
        climate c = climate_of(s);
        PUT_DERIVED(t, p->planes.moisture, i, moisture_at(&c, i))
        PUT_DERIVED(t, p->planes.temperature_c, i, temperature_at(&c, i))
    }
    if (p->planes.biome) put_biomes(t, p->planes.biome);
    if (p->rgb) put_picture(t, p->rgb);
}

static bool shows_pillars(const piece *p) {
    const trn_planes *planes = &p->planes;
    return p->window.zoom >= PILLAR_FIRST_ZOOM &&
           (planes->height_m || planes->water_m || planes->temperature_c || planes->biome ||
            p->slope || (p->rgb && p->picture != TRN_PICTURE_SURFACE));
}

static trn_error find_pillars(scene *sc, span cells) {
    pillar_site *list = arena_take(&sc->generator->memory, PILLAR_MAX_SITES * sizeof *list);
    int shift = 17 - sc->zoom;
    sc->pillars = list;
    return trn_find_pillars(sc->generator,
                            (span){scale_i64(cells.x0, shift), scale_i64(cells.y0, shift),
                                   scale_i64(cells.x1, shift) + 1, scale_i64(cells.y1, shift) + 1},
                            list, &sc->pillar_count);
}

static trn_error set_scene(scene *sc, const piece *p, span cells) {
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
    if (!error && shows_pillars(p)) error = find_pillars(sc, cells);
    return error;
}

trn_error V(render_piece)(trn_generator *generator, const piece *p) {
    const trn_window *w = &p->window;
    scene sc = {
        .generator = generator, .zoom = w->zoom, .drawn_zoom = min_i(w->zoom, LAST_DRAWN_ZOOM)};
    span all = {w->x, w->y, w->x + w->width, w->y + w->height};
    size_t start = generator->memory.used;
    trn_error error = set_scene(&sc, p, span_grown(all, SURFACE_MARGIN + 1));
    size_t mark = generator->memory.used;
    for (int y = 0; y < w->height && !error; y += STRIP_ROWS) {
        surface s;
        strip t = {.piece = p, .surface = &s, .rows = min_i(STRIP_ROWS, w->height - y)};
        V(draw_surface)
        (&sc, span_grown((span){all.x0, w->y + y, all.x1, w->y + y + t.rows}, SURFACE_MARGIN), &s);
        t.first_cell = grid_index(s.grid, w->x, w->y + y);
        t.first_sample = (size_t)y * p->stride;
        t.spare = arena_plane(&generator->memory, s.grid);
        put_strip(&t);
        generator->memory.used = mark;
    }
    trn_unpin_level(generator, &sc.level);
    trn_unpin_level(generator, &sc.maps);
    generator->memory.used = start;
    return error;
}
