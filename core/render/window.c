// The calls that fill or paint a window.
#include "render/piece.h"
#include "world/recipe.h"

double trn_cell_m(int zoom) { return zoom >= 0 && zoom <= TRN_MAX_ZOOM ? zoom_cell_m(zoom) : 0; }

trn_error trn_tile_window(int z, int64_t x, int64_t y, int size, trn_grid samples,
                          trn_window *window) {
    if (!window) return TRN_ERROR_ARGUMENT;
    if (z < 0 || z > TRN_MAX_TILE_ZOOM || (size != TRN_TILE_CELLS && size != 2 * TRN_TILE_CELLS) ||
        (unsigned)samples > TRN_GRID_CORNER)
        return TRN_ERROR_RANGE;
    int64_t limit = (int64_t)1 << (23 + z);
    if (x < -limit || x >= limit || y < -limit || y >= limit) return TRN_ERROR_RANGE;
    int side = size + (samples == TRN_GRID_CORNER);
    *window = (trn_window){z + (size > TRN_TILE_CELLS), x * size, y * size, side, side, samples};
    return TRN_OK;
}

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
static int piece_side(int left) { return left <= MAX_PIECE_SIDE ? left : TRN_TILE_CELLS; }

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

trn_error trn_render(trn_generator *generator, const piece *whole) {
    const trn_window *w = &whole->window;
    if (!is_valid(w)) return TRN_ERROR_RANGE;
    for (int y = 0; y < w->height; y += piece_side(w->height - y))
        for (int x = 0; x < w->width; x += piece_side(w->width - x)) {
            piece part = piece_at(whole, x, y);
            trn_error error = generator->kernels->render_piece(generator, &part);
            if (error) return error;
        }
    return TRN_OK;
}

trn_error trn_fill(trn_generator *generator, const trn_world *world, const trn_window *window,
                   const trn_planes *planes) {
    trn_error error = window && planes ? trn_enter_world(generator, world) : TRN_ERROR_ARGUMENT;
    return error ? error : trn_render(generator, &(piece){.window = *window, .planes = *planes});
}

trn_error trn_paint(trn_generator *generator, const trn_world *world, const trn_window *window,
                    trn_picture picture, const trn_light *light, uint8_t *rgb) {
    trn_error error = window && rgb ? trn_enter_world(generator, world) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    if ((unsigned)picture >= TRN_PICTURE_COUNT || (light && !trn_light_is_valid(light)))
        return TRN_ERROR_RANGE;
    return trn_render(generator, &(piece){.window = *window,
                                          .rgb = rgb,
                                          .picture = picture,
                                          .light = light ? *light : trn_default_light()});
}

trn_error trn_paint_ground(trn_generator *generator, const trn_world *world,
                           const trn_window *window, float *ground_m, uint8_t *rgb) {
    trn_error error = trn_enter_world(generator, world);
    return error ? error
                 : trn_render(generator, &(piece){.window = *window,
                                                  .planes = {.ground_m = ground_m},
                                                  .rgb = rgb,
                                                  .picture = TRN_PICTURE_SURFACE});
}

// The arc tangent of x >= 0, within 0.01 degrees.
static float atan_deg(float x) {
    float t = x > 1 ? 1 / x : x, t2 = t * t;
    float angle = t * (57.2504f + t2 * (-18.4019f + t2 * (8.3803f - t2 * 2.2337f)));
    return x > 1 ? 90 - angle : angle;
}

trn_error trn_sample(trn_generator *generator, const trn_world *world, int zoom, double x_m,
                     double y_m, trn_point *point) {
    trn_error error = point ? trn_enter_world(generator, world) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    if (zoom < 0 || zoom > TRN_MAX_ZOOM || !trn_is_in_world(x_m, y_m)) return TRN_ERROR_RANGE;
    uint8_t biome = 0;
    float slope = 0;
    double cell_m = trn_cell_m(zoom);
    piece one = {
        .window = {zoom, floor_i64(x_m / cell_m), floor_i64(y_m / cell_m), 1, 1, TRN_GRID_CENTER},
        .planes = {.height_m = &point->height_m,
                   .water_m = &point->water_m,
                   .uplift = &point->uplift,
                   .moisture = &point->moisture,
                   .temperature_c = &point->temperature_c,
                   .biome = &biome},
        .slope = &slope};
    error = trn_render(generator, &one);
    point->biome = biome;
    point->slope_deg = atan_deg(slope);
    return error;
}
