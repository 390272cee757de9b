// The calls that read a terrain of any edition.
#include "api/generator.h"
#include "base/coordinates.h"
#include "base/simd.h"
#include "mesh/mesh.h"
#include "paint/light.h"
#include "places/places.h"
#include "surface/biomes.h"

typedef const painter painter_table[TRN_PICTURE_COUNT];
SIMD_DECLARE(painter_table, painters);

static const painter *painter_of(const source *from, trn_picture picture) {
    return &(*SIMD_PICK(from->simd, painters))[picture];
}

trn_error trn_terrain_fill(trn_generator *generator, const trn_terrain *terrain,
                           const trn_window *window, const trn_planes *planes) {
    source *from;
    trn_error error = window && planes ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    return error ? error : trn_render(from, &(piece){.window = *window, .planes = *planes});
}

trn_error trn_terrain_sample(trn_generator *generator, const trn_terrain *terrain, int zoom,
                             double x_m, double y_m, trn_point *point) {
    source *from;
    trn_error error = point ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    return error ? error : trn_render_point(from, zoom, x_m, y_m, point);
}

trn_error trn_terrain_province(trn_generator *generator, const trn_terrain *terrain, int zoom,
                               double x_m, double y_m, const char **name) {
    if (name) *name = NULL;
    source *from;
    trn_point point;
    trn_error error = name ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    if (!error) error = trn_render_point(from, zoom, x_m, y_m, &point);
    if (error || !from->edition->name_province || point.biome == BIOME_SEA) return error;
    return from->edition->name_province(from, x_m, y_m, point.height_m, name);
}

trn_error trn_terrain_paint(trn_generator *generator, const trn_terrain *terrain,
                            const trn_window *window, trn_picture picture, const trn_light *light,
                            uint8_t *rgb) {
    source *from;
    trn_error error = window && rgb ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    trn_light settings = light ? *light : trn_default_light();
    if ((unsigned)picture >= TRN_PICTURE_COUNT ||
        !trn_table_allows(trn_light_table(), settings.values))
        return TRN_ERROR_RANGE;
    return trn_render(from, &(piece){.window = *window,
                                     .rgb = rgb,
                                     .painter = painter_of(from, picture),
                                     .light = &settings});
}

trn_error trn_terrain_trace_river(trn_generator *generator, const trn_terrain *terrain, int zoom,
                                  double x_m, double y_m, trn_river_point *points, int capacity,
                                  int *count, trn_river_end *end) {
    source *from;
    trn_error error =
        points && count && end ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    if (zoom < 0 || zoom > TRN_MAX_RIVER_ZOOM || !trn_is_in_world(x_m, y_m) || capacity < 1 ||
        capacity > TRN_MAX_RIVER_POINTS)
        return TRN_ERROR_RANGE;
    return from->edition->trace_river(from, zoom, x_m, y_m, points, capacity, count, end);
}

trn_error trn_terrain_find_places(trn_generator *generator, const trn_terrain *terrain,
                                  trn_place_kind kind, double x_m, double y_m, trn_place *places,
                                  int capacity, int *count) {
    source *from;
    trn_error error = places && count ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    if ((unsigned)kind >= (unsigned)from->edition->place_kind_count || !trn_is_in_world(x_m, y_m) ||
        capacity < 1 || capacity > TRN_MAX_PLACES)
        return TRN_ERROR_RANGE;
    return trn_search_places(from, kind, x_m, y_m, places, capacity, count);
}

trn_error trn_terrain_mesh(trn_generator *generator, const trn_terrain *terrain,
                           const trn_window *window, const trn_mesh_def *def, trn_mesh *mesh) {
    if (mesh) *mesh = (trn_mesh){0};
    source *from;
    trn_error error = window && mesh ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    return trn_mesh_window(&(mesher){from, painter_of(from, TRN_PICTURE_SURFACE)}, window, def,
                           mesh);
}

trn_error trn_terrain_start(trn_generator *generator, const trn_terrain *terrain,
                            trn_place *start) {
    source *from;
    trn_error error = start ? trn_enter(generator, terrain, &from) : TRN_ERROR_ARGUMENT;
    return error ? error : trn_find_start(from, start);
}
