// Cuts a window into pieces, and has an edition draw each.
#include "base/coordinates.h"
#include "base/simd.h"
#include "surface/piece.h"

typedef void strip_reader(const void *reader, const landscape *strip, span cells);
SIMD_DECLARE(strip_reader, put_strip);

static bool is_valid(const trn_window *w) {
    if (w->zoom < 0 || w->zoom > TRN_MAX_ZOOM || (unsigned)w->grid > TRN_GRID_CORNER ||
        w->width < 1 || w->height < 1 || w->width > TRN_MAX_WINDOW_SIDE ||
        w->height > TRN_MAX_WINDOW_SIDE)
        return false;
    int64_t limit = ((int64_t)1 << (31 + w->zoom)) + TRN_TILE_CELLS;
    return w->x >= -limit && w->y >= -limit && w->x <= limit - w->width &&
           w->y <= limit - w->height;
}

// Pieces are a tile wide, but take in a last sample that would be left on its own.
static int piece_side(int left) { return left <= MAX_DRAWN_SIDE ? left : TRN_TILE_CELLS; }

#define ADVANCE(pointer, by) ((pointer) = (pointer) ? (pointer) + (by) : NULL)

static piece piece_at(const piece *whole, int x, int y) {
    piece part = *whole;
    part.stride = (size_t)whole->window.width;
    part.window.x += x;
    part.window.y += y;
    part.window.width = piece_side(whole->window.width - x);
    part.window.height = piece_side(whole->window.height - y);
    size_t first = (size_t)y * part.stride + (size_t)x;
    ADVANCE(part.planes.height_m, first);
    ADVANCE(part.planes.ground_m, first);
    ADVANCE(part.planes.water_m, first);
    ADVANCE(part.planes.uplift, first);
    ADVANCE(part.planes.moisture, first);
    ADVANCE(part.planes.temperature_c, first);
    ADVANCE(part.planes.biome, first);
    ADVANCE(part.slope, first);
    ADVANCE(part.level_m, first);
    ADVANCE(part.rgb, 3 * first);
    return part;
}

static unsigned wants_of(const piece *p) {
    const trn_planes *planes = &p->planes;
    unsigned wants = p->rgb ? p->painter->wants : 0;
    if (planes->height_m || planes->water_m || planes->temperature_c || planes->biome || p->slope)
        wants |= WANT_PILLARS;
    if (planes->uplift) wants |= WANT_UPLIFT;
    if (planes->moisture || planes->temperature_c) wants |= WANT_CLIMATE;
    if (planes->biome) wants |= WANT_BIOME;
    return wants;
}

trn_error trn_render(source *from, const piece *whole) {
    const trn_window *w = &whole->window;
    if (!is_valid(w)) return TRN_ERROR_RANGE;
    drawing d = {
        .zoom = w->zoom, .wants = wants_of(whole), .read = SIMD_PICK(from->simd, put_strip)};
    for (int y = 0; y < w->height; y += piece_side(w->height - y))
        for (int x = 0; x < w->width; x += piece_side(w->width - x)) {
            piece part = piece_at(whole, x, y);
            d.cells = (span){part.window.x, part.window.y, part.window.x + part.window.width,
                             part.window.y + part.window.height};
            d.reader = &part;
            trn_error error = from->edition->draw(from, &d);
            if (error) return error;
        }
    return TRN_OK;
}

// The arc tangent of x >= 0, within 0.01 degrees.
static float atan_deg(float x) {
    float t = x > 1 ? 1 / x : x, t2 = t * t;
    float angle = t * (57.2504f + t2 * (-18.4019f + t2 * (8.3803f - t2 * 2.2337f)));
    return x > 1 ? 90 - angle : angle;
}

trn_error trn_render_point(source *from, int zoom, double x_m, double y_m, trn_point *point) {
    if (zoom < 0 || zoom > TRN_MAX_ZOOM || !trn_is_in_world(x_m, y_m)) return TRN_ERROR_RANGE;
    uint8_t biome = 0;
    float slope = 0;
    double cell_m = zoom_cell_m(zoom);
    piece one = {
        .window = {zoom, floor_i64(x_m / cell_m), floor_i64(y_m / cell_m), 1, 1, TRN_GRID_CENTER},
        .planes = {.height_m = &point->height_m,
                   .water_m = &point->water_m,
                   .uplift = &point->uplift,
                   .moisture = &point->moisture,
                   .temperature_c = &point->temperature_c,
                   .biome = &biome},
        .slope = &slope};
    trn_error error = trn_render(from, &one);
    point->biome = biome;
    point->slope_deg = atan_deg(slope);
    return error;
}
