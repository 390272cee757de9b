// Gathers the samples and sites of a window, and hands them to the two mesh builders.
#include "mesh/mesh.h"

#include <math.h>

#include "base/allocator.h"
#include "base/coordinates.h"
#include "mesh/ground_mesh.h"
#include "mesh/pillar_mesh.h"

enum {
    MAX_PILLAR_VERTICES = 1 << 17, // bounds the time and size of a mesh, whatever its error
    TINT_ZOOMS_COARSER = 3,        // a pillar takes its green from a small picture of the ground
    SITE_BLOCK_M = 32768,          // the most that one search for sites covers
};

static const double DEFAULT_ERROR_CELLS = 0.5;
// Deep enough for the gap beside a tile two zooms coarser, whose error is four times as large.
static const double SKIRT_CELLS = 16;
static const double SKIRT_ERRORS = 5;
static const double MAX_SKIRT_M = TRN_MAX_HEIGHT_M;

trn_mesh_def trn_default_mesh_def(void) {
    return (trn_mesh_def){.error_m = -1, .ground = true, .pillars = true, .skirts = true};
}

static trn_error build_ground(const mesher *with, const trn_window *window, const trn_mesh_def *def,
                              trn_mesh_part *part) {
    trn_window wide = *window;
    wide.x -= GROUND_HALO;
    wide.y -= GROUND_HALO;
    wide.width += 2 * GROUND_HALO;
    wide.height += 2 * GROUND_HALO;
    size_t count = (size_t)wide.width * (size_t)wide.height;
    float *ground_m = trn_allocate(&with->from->allocator, count * (sizeof(float) + 3));
    if (!ground_m) return TRN_ERROR_MEMORY;
    uint8_t *rgb = (uint8_t *)(ground_m + count);
    trn_error error = trn_render(with->from, &(piece){.window = wide,
                                                      .planes = {.ground_m = ground_m},
                                                      .rgb = rgb,
                                                      .painter = with->colors});
    if (error == TRN_OK) {
        double cell_m = zoom_cell_m(window->zoom);
        double skirt_m = fmin(fmax(SKIRT_CELLS * cell_m, SKIRT_ERRORS * def->error_m), MAX_SKIRT_M);
        ptrdiff_t first = (ptrdiff_t)GROUND_HALO * (wide.width + 1);
        ground_samples samples = {
            {ground_m + first, wide.width, window->width - 1, window->height - 1},
            rgb + 3 * first,
            (float)cell_m};
        error = trn_mesh_ground(&samples, (float)def->error_m, def->skirts ? (float)skirt_m : 0,
                                &with->from->allocator, part);
    }
    trn_release(&with->from->allocator, ground_m);
    return error;
}

static int64_t cell_at(int64_t at_m, int zoom) {
    return (int64_t)floor((double)at_m / zoom_cell_m(zoom));
}

static trn_error tint_pillars(const mesher *with, int zoom, span block, placed_pillar *pillars,
                              int count) {
    trn_window window = {.zoom = zoom, .x = cell_at(block.x0, zoom), .y = cell_at(block.y0, zoom)};
    window.width = (int)(cell_at(block.x1 - 1, zoom) - window.x) + 1;
    window.height = (int)(cell_at(block.y1 - 1, zoom) - window.y) + 1;
    uint8_t *rgb =
        trn_allocate(&with->from->allocator, (size_t)window.width * (size_t)window.height * 3);
    if (!rgb) return TRN_ERROR_MEMORY;
    trn_error error =
        trn_render(with->from, &(piece){.window = window, .rgb = rgb, .painter = with->colors});
    for (int i = 0; i < count && error == TRN_OK; i++) {
        const pillar_site *site = &pillars[i].site;
        int64_t at = (cell_at(site->y_m, zoom) - window.y) * window.width +
                     cell_at(site->x_m, zoom) - window.x;
        for (int channel = 0; channel < 3; channel++)
            pillars[i].ground[channel] = rgb[3 * at + channel];
    }
    trn_release(&with->from->allocator, rgb);
    return error;
}

static trn_error build_block(const mesher *with, const trn_window *window, span block,
                             float error_m, size_t max_vertices, pillar_site *sites,
                             trn_mesh_part *part) {
    int found = 0;
    trn_error error = with->from->edition->find_pillars(with->from, block, sites, &found);
    if (error != TRN_OK || found == 0) return error;
    placed_pillar *pillars = trn_allocate(&with->from->allocator, (size_t)found * sizeof *pillars);
    if (!pillars) return TRN_ERROR_MEMORY;
    double cell_m = zoom_cell_m(window->zoom);
    int count = 0;
    for (const pillar_site *site = sites; site < sites + found; site++) {
        if (site->x_m < block.x0 || site->x_m >= block.x1 || site->y_m < block.y0 ||
            site->y_m >= block.y1)
            continue;
        pillars[count++] =
            (placed_pillar){.site = *site,
                            .axis = {(float)((double)site->x_m - (double)window->x * cell_m),
                                     (float)((double)site->y_m - (double)window->y * cell_m)}};
    }
    if (count > 0)
        error = tint_pillars(with, window->zoom - TINT_ZOOMS_COARSER, block, pillars, count);
    if (error == TRN_OK)
        error =
            trn_mesh_pillars(pillars, count, error_m, max_vertices, &with->from->allocator, part);
    trn_release(&with->from->allocator, pillars);
    return error;
}

static int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }

static int64_t next_metre(int64_t cell, int zoom) {
    return (int64_t)ceil((double)cell * zoom_cell_m(zoom));
}

static trn_error build_pillars(const mesher *with, const trn_window *window, float error_m,
                               trn_mesh_part *part) {
    span whole = {next_metre(window->x, window->zoom), next_metre(window->y, window->zoom),
                  next_metre(window->x + window->width - 1, window->zoom),
                  next_metre(window->y + window->height - 1, window->zoom)};
    int64_t blocks = ((whole.x1 - whole.x0 + SITE_BLOCK_M - 1) / SITE_BLOCK_M) *
                     ((whole.y1 - whole.y0 + SITE_BLOCK_M - 1) / SITE_BLOCK_M);
    if (blocks == 0) return TRN_OK;
    pillar_site *sites = trn_allocate(&with->from->allocator, PILLAR_MAX_SITES * sizeof *sites);
    if (!sites) return TRN_ERROR_MEMORY;
    trn_error error = TRN_OK;
    for (int64_t y = whole.y0; y < whole.y1 && error == TRN_OK; y += SITE_BLOCK_M) {
        for (int64_t x = whole.x0; x < whole.x1 && error == TRN_OK; x += SITE_BLOCK_M) {
            span block = {x, y, least(x + SITE_BLOCK_M, whole.x1),
                          least(y + SITE_BLOCK_M, whole.y1)};
            error = build_block(with, window, block, error_m, MAX_PILLAR_VERTICES / (size_t)blocks,
                                sites, part);
        }
    }
    trn_release(&with->from->allocator, sites);
    return error;
}

static bool spans_world(int64_t first, int samples, int zoom) {
    int64_t limit = (int64_t)(TRN_WORLD_LIMIT_M / zoom_cell_m(zoom));
    return samples >= 2 && samples <= TRN_MAX_MESH_SAMPLES && first >= -limit &&
           first <= limit - (samples - 1);
}

trn_error trn_mesh_window(const mesher *with, const trn_window *window, const trn_mesh_def *def,
                          trn_mesh *mesh) {
    if (window->grid != TRN_GRID_CORNER) return TRN_ERROR_ARGUMENT;
    trn_mesh_def wanted = def ? *def : trn_default_mesh_def();
    if (window->zoom < 0 || window->zoom > TRN_MAX_ZOOM || isnan(wanted.error_m) ||
        !spans_world(window->x, window->width, window->zoom) ||
        !spans_world(window->y, window->height, window->zoom))
        return TRN_ERROR_RANGE;
    if (wanted.error_m < 0) wanted.error_m = DEFAULT_ERROR_CELLS * zoom_cell_m(window->zoom);
    wanted.error_m = fmin(wanted.error_m, 2 * TRN_MAX_HEIGHT_M);

    mesh->allocator = with->from->allocator;
    trn_error error = wanted.ground ? build_ground(with, window, &wanted, &mesh->ground) : TRN_OK;
    if (error == TRN_OK && wanted.pillars && window->zoom >= PILLAR_FIRST_ZOOM)
        error = build_pillars(with, window, (float)wanted.error_m, &mesh->pillars);
    if (error != TRN_OK) trn_mesh_free(mesh);
    return error;
}
