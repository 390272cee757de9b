#include "bench/walk.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/machine.h"
#include "config/settings.h"

enum { OVERVIEW_CELLS = TRN_TILE_CELLS * TRN_TILE_CELLS, ROOT_TILES_LOG2 = 23 };

static const float hilly_m = 600;

// Picks cells at random among the hilly ones, or among the highest where a world has few.
static void choose_sites(walk *self, const trn_window *overview, const float *height_m) {
    for (int index = 0; index < WALK_SITES; index++) {
        int best = 0;
        for (int attempt = 0; attempt < OVERVIEW_CELLS; attempt++) {
            const int cell = (int)(hash_word(hash_word(0, index), attempt) % OVERVIEW_CELLS);
            if (attempt == 0 || height_m[cell] > height_m[best]) best = cell;
            if (height_m[best] > hilly_m) break;
        }
        const int64_t column = overview->x + best % TRN_TILE_CELLS;
        const int64_t row = overview->y + best / TRN_TILE_CELLS;
        self->sites[index] =
            (site){((double)column + 0.5) * trn_cell_m(0), ((double)row + 0.5) * trn_cell_m(0)};
    }
}

bool walk_find_land(walk *self, int64_t root_x, int64_t root_y, problem *why) {
    const trn_planes planes = {.height_m = malloc(OVERVIEW_CELLS * sizeof(float))};
    renderer painter = {0};
    trn_window overview;
    const bool found =
        (planes.height_m || fail_memory(why)) && renderer_open(&painter, NULL, self->simd, why) &&
        core_ok(trn_tile_window(0, root_x, root_y, TRN_TILE_CELLS, TRN_GRID_CENTER, &overview),
                why) &&
        core_ok(trn_terrain_fill(painter.generator, renderer_terrain(&painter, &self->tile.world),
                                 &overview, &planes),
                why);
    if (found) choose_sites(self, &overview, planes.height_m);
    renderer_close(&painter);
    free(planes.height_m);
    return found;
}

// The first of `side` tiles around a position, moved if need be to stay within the world.
static int64_t first_tile(double position_m, int zoom, int side) {
    const int64_t limit = INT64_C(1) << (ROOT_TILES_LOG2 + zoom);
    const int64_t first = (int64_t)floor(position_m / trn_cell_m(zoom) / TRN_TILE_CELLS) - side / 2;
    return first < -limit ? -limit : first > limit - side ? limit - side : first;
}

tile_request walk_tile(const walk *self, int site_index, int column, int row) {
    tile_request tile = self->tile;
    tile.z = self->zooms[site_index];
    tile.x = first_tile(self->sites[site_index].x_m, tile.z, self->side) + column;
    tile.y = first_tile(self->sites[site_index].y_m, tile.z, self->side) + row;
    return tile;
}

static bool walk_site(const walk *self, int site_index, buffer *out, walk_cost *sum, problem *why) {
    const int tiles = self->side * self->side;
    renderer painter;
    bool walked = renderer_open(&painter, NULL, self->simd, why);
    for (int i = 0; walked && i < tiles; i++) {
        const tile_request tile = walk_tile(self, site_index, i % self->side, i / self->side);
        buffer_clear(out);
        const double started_s = clock_thread_cpu_s();
        walked = self->step(&painter, &tile, out, why);
        const double share_ms = (clock_thread_cpu_s() - started_s) * 1e3 / WALK_SITES;
        if (i == 0)
            sum->first_ms += share_ms;
        else
            sum->panning_ms += share_ms / (tiles - 1);
    }
    renderer_close(&painter);
    return walked;
}

bool walk_measure(const walk *self, walk_cost *cost, problem *why) {
    buffer out = {0};
    bool walked = true;
    *cost = (walk_cost){INFINITY, INFINITY};
    for (int round = 0; walked && round < self->rounds; round++) {
        walk_cost sum = {0};
        for (int i = 0; walked && i < WALK_SITES; i++) walked = walk_site(self, i, &out, &sum, why);
        *cost =
            (walk_cost){fmin(cost->first_ms, sum.first_ms), fmin(cost->panning_ms, sum.panning_ms)};
    }
    buffer_free(&out);
    return walked;
}

typedef struct shared_walk {
    const walk *walk;
    trn_cache *cache;
    _Atomic int next_tile;
    _Atomic bool failed;
} shared_walk;

static void *take_tiles(void *context) {
    shared_walk *shared = context;
    const walk *self = shared->walk;
    const int per_site = self->side * self->side;
    renderer painter;
    buffer out = {0};
    problem why;
    bool walked = renderer_open(&painter, shared->cache, self->simd, &why);
    for (int i; walked && (i = shared->next_tile++) < WALK_SITES * per_site;) {
        const tile_request tile =
            walk_tile(self, i / per_site, i % self->side, i % per_site / self->side);
        buffer_clear(&out);
        walked = self->step(&painter, &tile, &out, &why);
    }
    if (!walked) shared->failed = true;
    buffer_free(&out);
    renderer_close(&painter);
    return NULL;
}

bool walk_measure_rate(const walk *self, int threads, double *tiles_per_s, problem *why) {
    *tiles_per_s = 0;
    for (int round = 0; round < self->rounds; round++) {
        shared_walk shared = {.walk = self};
        const trn_cache_def def = trn_default_cache_def();
        if (!core_ok(trn_cache_create(&def, &shared.cache), why)) return false;
        pthread_t workers[SETTING_MAX_THREADS];
        int started = 0;
        const double started_s = clock_now_s();
        while (started < threads &&
               pthread_create(&workers[started], NULL, take_tiles, &shared) == 0)
            started++;
        for (int i = 0; i < started; i++) pthread_join(workers[i], NULL);
        const double rate = WALK_SITES * self->side * self->side / (clock_now_s() - started_s);
        trn_cache_destroy(shared.cache);
        if (started < threads || shared.failed)
            return FAIL(why, PROBLEM_FAILED, "cannot render with %d threads", threads);
        *tiles_per_s = fmax(*tiles_per_s, rate);
    }
    return true;
}
