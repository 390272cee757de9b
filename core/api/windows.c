// Cells, and the windows of tiles.
#include "base/coordinates.h"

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
