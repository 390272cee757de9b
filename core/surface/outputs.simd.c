// Hands out what a piece asks for of each strip.
#include "base/vector.h"
#include "surface/piece.h"

// The part of a piece that one landscape covers.
typedef struct strip {
    const piece *piece;
    const landscape *land;
    int rows, first_cell; // the cell of its first sample, in the landscape's planes
    size_t first_sample;  // and that sample's place in the piece's outputs
    float *spare;
} strip;

static void put_floats(const strip *t, const float *plane, float *out) {
    int width = t->land->grid.width, samples = t->piece->window.width;
    float row[MAX_DRAWN_SIDE + GRID_ALIGN];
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
    for (int y = 0; y < t->rows; y++) {
        const float *from = t->land->biome + t->first_cell + y * t->land->grid.width;
        uint8_t *to = out + t->first_sample + (size_t)y * t->piece->stride;
        for (int x = 0, samples = t->piece->window.width; x < samples; x++)
            to[x] = (uint8_t)(int)from[x];
    }
}

// The mean of each byte, rounded up.
INLINE vu mean_color(vu a, vu b) { return (a | b) - ((a ^ b) >> 1 & 0x7F7F7F7Fu); }

static void put_picture(const strip *t, uint8_t *out) {
    int width = t->land->grid.width, samples = t->piece->window.width;
    t->piece->painter->paint(t->land, t->piece->light, (uint32_t *)t->spare);
    uint8_t row[3 * (MAX_DRAWN_SIDE + 2 * GRID_ALIGN)];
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
        EACH_INNER_VECTOR ((t)->land->grid, i) vstore((t)->spare + (i), value);                    \
        put_floats(t, (t)->spare, out);                                                            \
    }
// NOLINTEND(bugprone-macro-parentheses)

void V(put_strip)(const void *reader, const landscape *l, span cells) {
    const piece *p = reader;
    const strip *t = &(strip){.piece = p,
                              .land = l,
                              .rows = (int)(cells.y1 - cells.y0),
                              .first_cell = grid_index(l->grid, cells.x0, cells.y0),
                              .first_sample = (size_t)(cells.y0 - p->window.y) * p->stride,
                              .spare = arena_plane(l->memory, l->grid)};
    put_floats(t, l->height_m, p->planes.height_m);
    put_floats(t, l->ground_m, p->planes.ground_m);
    put_floats(t, l->uplift, p->planes.uplift);
    put_floats(t, l->moisture, p->planes.moisture);
    put_floats(t, l->temperature_c, p->planes.temperature_c);
    PUT_DERIVED(t, p->planes.water_m, i, depth_at(l, i))
    PUT_DERIVED(t, p->slope, i, slope_of(incline_of(l, l->height_m, i)))
    PUT_DERIVED(t, p->level_m, i,
                vselect(vabove(depth_at(l, i), 0), vload(l->level_m + i), vset(NO_WATER)))
    if (p->planes.biome) put_biomes(t, p->planes.biome);
    if (p->rgb) put_picture(t, p->rgb);
}
