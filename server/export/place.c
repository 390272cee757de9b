#include "export/place.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "tile/renderer.h"

enum {
    DEFAULT_ZOOM = 14, // 8 m cells
    MAX_LIST_BYTES = 200,
    MAX_MARKER_NUMBERS = 5,
    MAX_VIEWER_ZOOM = 30,
    LAND_SEARCH_CELLS = TRN_TILE_CELLS, // of zoom 0: one planet
};
static const float least_inland_height_m = 200;

// Cuts `text` at each `separator`, and returns the number of pieces, or 0 if there are too many.
static int split_list(const char *text, char separator, char *storage, const char **pieces,
                      int most) {
    if (snprintf(storage, MAX_LIST_BYTES, "%s", text) >= MAX_LIST_BYTES) return 0;
    int count = 0;
    for (char *next = storage; next; count++) {
        if (count == most) return 0;
        pieces[count] = next;
        next = strchr(next, separator);
        if (next) *next++ = '\0';
    }
    return count;
}

static bool read_size(const char *text, place *where, problem *why) {
    char storage[MAX_LIST_BYTES];
    const char *sides[2];
    const int count = split_list(text, 'x', storage, sides, 2);
    int64_t width = 0;
    int64_t height = 0;
    if (count == 0 || !parse_integer("--size", sides[0], 2, TRN_MAX_WINDOW_SIDE, &width, why) ||
        !parse_integer("--size", sides[count - 1], 2, TRN_MAX_WINDOW_SIDE, &height, why))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "--size must be N or WIDTHxHEIGHT, each from 2 to %d, not '%.64s'",
                    TRN_MAX_WINDOW_SIDE, text);
    where->width = (int)width;
    where->height = (int)height;
    return true;
}

static bool read_metres(const char *what, const char *text, double *value, problem *why) {
    return !text || parse_number(what, text, -TRN_WORLD_LIMIT_M, TRN_WORLD_LIMIT_M, value, why);
}

static bool read_bounds(const char *text, place *where, problem *why) {
    char storage[MAX_LIST_BYTES];
    const char *edges[4];
    if (split_list(text, ',', storage, edges, 4) != 4)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "--bounds must be WEST,NORTH,EAST,SOUTH in metres, not '%.100s'", text);
    double *bounds_m = where->bounds_m;
    for (int i = 0; i < 4; i++)
        if (!read_metres("each of --bounds", edges[i], &bounds_m[i], why)) return false;
    where->has_bounds = true;
    return (bounds_m[0] < bounds_m[2] && bounds_m[1] < bounds_m[3]) ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "--bounds needs WEST below EAST and NORTH below SOUTH, as y grows southwards");
}

// The 3D view's eye and the pin both start with a position.
static bool read_marker(const url *view, place *where, problem *why) {
    static const struct {
        const char *key, *what, *form;
        int count;
    } markers[] = {{"eye", "the URL's eye", "X,Y,HEIGHT,HEADING,PITCH", MAX_MARKER_NUMBERS},
                   {"pin", "the URL's pin", "X,Y,ZOOM", 3}};
    for (int i = 0; i < COUNT_OF(markers); i++) {
        const char *text = url_value(view, markers[i].key);
        if (!text) continue;
        char storage[MAX_LIST_BYTES];
        const char *numbers[MAX_MARKER_NUMBERS] = {0};
        if (split_list(text, ',', storage, numbers, MAX_MARKER_NUMBERS) != markers[i].count)
            return FAIL(why, PROBLEM_BAD_VALUE, "%s must be %s, not '%.100s'", markers[i].what,
                        markers[i].form, text);
        where->has_centre = true;
        return read_metres(markers[i].what, numbers[0], &where->x_m, why) &&
               read_metres(markers[i].what, numbers[1], &where->y_m, why);
    }
    return true;
}

bool place_read(const arguments *given, const url *view, place *where, problem *why) {
    const char *view_z = url_value(view, "z");
    const char *size = arguments_value(given, "size");
    const char *bounds = arguments_value(given, "bounds");
    const char *x = arguments_value(given, "x");
    const char *y = arguments_value(given, "y");
    const bool has_x = x || url_value(view, "x");
    const bool has_y = y || url_value(view, "y");
    if (bounds && (x || y || size))
        return FAIL(why, PROBLEM_BAD_VALUE, "give either --bounds, or --x, --y and --size");
    if (has_x != has_y) return FAIL(why, PROBLEM_BAD_VALUE, "a centre needs both --x and --y");

    *where = (place){.has_centre = has_x};
    if (!has_x && !bounds && !read_marker(view, where, why)) return false;
    double view_zoom = DEFAULT_ZOOM;
    if (view_z && !parse_number("the URL's z", view_z, 0, MAX_VIEWER_ZOOM, &view_zoom, why))
        return false;
    int64_t zoom = (int64_t)fmin(round(view_zoom), TRN_MAX_TILE_ZOOM);
    if (!arguments_integer(given, "zoom", 0, TRN_MAX_TILE_ZOOM, &zoom, why)) return false;
    where->zoom = (int)zoom;
    return read_metres(x ? "--x" : "the URL's x", x ? x : url_value(view, "x"), &where->x_m, why) &&
           read_metres(y ? "--y" : "the URL's y", y ? y : url_value(view, "y"), &where->y_m, why) &&
           (!size || read_size(size, where, why)) && (!bounds || read_bounds(bounds, where, why));
}

// The inland cell nearest to the middle of the planet, or the middle itself if there is none.
static void centre_inland(const float *height_m, trn_place *where) {
    const int middle = LAND_SEARCH_CELLS / 2;
    int nearest = INT32_MAX;
    where->x_m = where->y_m = middle * trn_cell_m(0);
    for (int j = 0; j < LAND_SEARCH_CELLS; j++) {
        for (int i = 0; i < LAND_SEARCH_CELLS; i++) {
            const int away = (i - middle) * (i - middle) + (j - middle) * (j - middle);
            if (height_m[j * LAND_SEARCH_CELLS + i] < least_inland_height_m || away >= nearest)
                continue;
            nearest = away;
            where->x_m = (i + 0.5) * trn_cell_m(0);
            where->y_m = (j + 0.5) * trn_cell_m(0);
        }
    }
}

static bool find_scenic_spot(trn_generator *generator, const trn_terrain *terrain, trn_place *spot,
                             problem *why) {
    const trn_window planet = {.width = LAND_SEARCH_CELLS, .height = LAND_SEARCH_CELLS};
    float *height_m = malloc(sizeof(float) * LAND_SEARCH_CELLS * LAND_SEARCH_CELLS);
    if (!height_m) return fail_memory(why);
    const bool filled = core_ok(
        trn_terrain_fill(generator, terrain, &planet, &(trn_planes){.height_m = height_m}), why);
    if (filled) centre_inland(height_m, spot);
    free(height_m);
    trn_place scenic;
    int count = 0;
    if (!filled || !core_ok(trn_terrain_find_places(generator, terrain, TRN_PLACE_SCENIC, spot->x_m,
                                                    spot->y_m, &scenic, 1, &count),
                            why))
        return false;
    if (count > 0) *spot = scenic;
    return true;
}

bool place_find_land(const world_choice *world, trn_simd simd, place *where, problem *why) {
    renderer scout;
    trn_place spot = {0};
    bool found = renderer_open(&scout, NULL, simd, why);
    if (found) {
        const trn_terrain *terrain = renderer_terrain(&scout, world);
        found = world->named->edition->has_start
                    ? core_ok(trn_terrain_start(scout.generator, terrain, &spot), why)
                    : find_scenic_spot(scout.generator, terrain, &spot, why);
    }
    renderer_close(&scout);
    where->x_m = spot.x_m;
    where->y_m = spot.y_m;
    return found;
}

bool place_settle_size(place *where, trn_grid grid, int default_side, problem *why) {
    if (!where->has_bounds) {
        if (where->width == 0) where->width = where->height = default_side;
        return true;
    }
    const double cell_m = trn_cell_m(where->zoom);
    const double west = floor(where->bounds_m[0] / cell_m);
    const double north = floor(where->bounds_m[1] / cell_m);
    const double columns = ceil(where->bounds_m[2] / cell_m) - west;
    const double rows = ceil(where->bounds_m[3] / cell_m) - north;
    const int extra = grid == TRN_GRID_CORNER;
    if (fmax(columns, rows) + extra > TRN_MAX_WINDOW_SIDE)
        return FAIL(
            why, PROBLEM_BAD_VALUE,
            "--bounds span %.0f x %.0f cells at zoom %d, and the most is %d a side; lower --zoom",
            columns, rows, where->zoom, TRN_MAX_WINDOW_SIDE - extra);
    where->width = (int)columns + extra;
    where->height = (int)rows + extra;
    where->x_m = (west + floor(columns / 2)) * cell_m;
    where->y_m = (north + floor(rows / 2)) * cell_m;
    return true;
}

bool place_window(const place *where, trn_grid grid, trn_window *window, problem *why) {
    const double cell_m = trn_cell_m(where->zoom);
    const int64_t limit = (int64_t)(TRN_WORLD_LIMIT_M / cell_m);
    const int columns = where->width - (grid == TRN_GRID_CORNER);
    const int rows = where->height - (grid == TRN_GRID_CORNER);
    *window = (trn_window){where->zoom,
                           (int64_t)floor(where->x_m / cell_m) - columns / 2,
                           (int64_t)floor(where->y_m / cell_m) - rows / 2,
                           where->width,
                           where->height,
                           grid};
    return (window->x >= -limit && window->y >= -limit && window->x + columns <= limit &&
            window->y + rows <= limit) ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "the region passes the world's limit, %.0f m from the origin", TRN_WORLD_LIMIT_M);
}

int64_t tile_of_cell(int64_t cell) { return cell / TRN_TILE_CELLS - (cell % TRN_TILE_CELLS < 0); }

int span_count(int64_t first, int cells) {
    return (int)(tile_of_cell(first + cells - 1) - tile_of_cell(first)) + 1;
}

span span_at(int64_t first, int cells, int index) {
    const int64_t border = (tile_of_cell(first) + index) * TRN_TILE_CELLS;
    const int64_t from = border > first ? border : first;
    const int64_t to =
        border + TRN_TILE_CELLS < first + cells ? border + TRN_TILE_CELLS : first + cells;
    return (span){from, (int)(to - from)};
}
