#include "export/pyramid.h"

#include "export/place.h"

typedef struct level {
    int64_t x, y, columns, rows;
} level;

static int64_t tile_above(int64_t cell, int levels) {
    const int64_t tile = tile_of_cell(cell);
    const int64_t side = INT64_C(1) << levels;
    return tile / side - (tile % side < 0);
}

static level level_at(const trn_window *window, int z) {
    const int up = window->zoom - z;
    const int64_t x = tile_above(window->x, up);
    const int64_t y = tile_above(window->y, up);
    return (level){x, y, tile_above(window->x + window->width - 1, up) - x + 1,
                   tile_above(window->y + window->height - 1, up) - y + 1};
}

int64_t pyramid_count(const export_plan *plan) {
    int64_t count = 0;
    for (int z = plan->min_zoom; z <= plan->window.zoom; z++) {
        const level tiles = level_at(&plan->window, z);
        count += tiles.columns * tiles.rows;
    }
    return count;
}

tile_address pyramid_tile(const export_plan *plan, int64_t index) {
    for (int z = plan->min_zoom;; z++) {
        const level tiles = level_at(&plan->window, z);
        if (index < tiles.columns * tiles.rows)
            return (tile_address){z, tiles.x + index % tiles.columns,
                                  tiles.y + index / tiles.columns};
        index -= tiles.columns * tiles.rows;
    }
}

bool pyramid_render(const export_plan *plan, int64_t index, hand *by, problem *why) {
    const tile_address tile = pyramid_tile(plan, index);
    tile_request request = plan->request;
    request.z = tile.z;
    request.x = tile.x;
    request.y = tile.y;
    if (!render_tile(&by->renderer, &request, &by->output, why)) return false;
    const int side = request.options.size + (request.options.grid == TRN_GRID_CORNER);
    clamping_note(&by->clamped, &by->renderer, &request, side * side);
    return true;
}
