// Recorded hashes depend on every choice in here, from a window's corner to the order of planes.
#include "row.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COURSE_POINTS = 40 };
static const char *const HASH_NAMES[HASH_COUNT] = {"heights", "water", "biomes", "maps", "course"};
static const uint32_t FNV_BASIS = 2166136261u, FNV_PRIME = 16777619u;

void require(trn_error error) {
    if (!error) return;
    fprintf(stderr, "%s\n", trn_error_text(error));
    exit(2);
}

void *allocate(int count, size_t bytes) {
    void *memory = calloc((size_t)count, bytes);
    require(memory ? TRN_OK : TRN_ERROR_MEMORY);
    return memory;
}

trn_generator *new_generator(trn_simd simd) {
    trn_generator *generator;
    require(trn_generator_create(&(trn_generator_def){.simd = simd}, &generator));
    return generator;
}

trn_world world_of(const row *r) {
    trn_world world = {.seed = r->seed};
    trn_error error = trn_builtin_recipe(r->recipe, &world.recipe);
    if (!error) return world;
    world.recipe = trn_default_recipe();
    for (const setting *s = EDITION.settings; s->recipe; s++) {
        if (strcmp(s->recipe, r->recipe) != 0) continue;
        require(trn_recipe_set(&world.recipe, s->param, s->value));
        error = TRN_OK;
    }
    if (error) fprintf(stderr, "%s: ", r->recipe);
    require(error);
    return world;
}

trn_window window_of(const row *r, int side) {
    return (trn_window){.zoom = r->zoom,
                        .x = (int64_t)((double)r->x_m / trn_cell_m(r->zoom)) - side / 2,
                        .y = (int64_t)((double)r->y_m / trn_cell_m(r->zoom)) - side / 2,
                        .width = side,
                        .height = side,
                        .grid = r->zoom % 3 == 2 ? TRN_GRID_CORNER : TRN_GRID_CENTER};
}

trn_planes filled_planes(trn_generator *generator, const trn_world *world, const trn_window *w) {
    int cells = w->width * w->height;
    trn_planes planes = {.height_m = allocate(cells, sizeof(float)),
                         .ground_m = allocate(cells, sizeof(float)),
                         .water_m = allocate(cells, sizeof(float)),
                         .uplift = allocate(cells, sizeof(float)),
                         .moisture = allocate(cells, sizeof(float)),
                         .temperature_c = allocate(cells, sizeof(float)),
                         .biome = allocate(cells, sizeof(uint8_t))};
    require(trn_fill(generator, world, w, &planes));
    return planes;
}

void free_planes(const trn_planes *planes) {
    free(planes->height_m);
    free(planes->ground_m);
    free(planes->water_m);
    free(planes->uplift);
    free(planes->moisture);
    free(planes->temperature_c);
    free(planes->biome);
}

static void add_bytes(uint32_t *hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) *hash = (*hash ^ ((const uint8_t *)bytes)[i]) * FNV_PRIME;
}

static void add_planes(trn_generator *generator, const trn_world *world, row *r) {
    const size_t cells = (size_t)ROW_SIDE * ROW_SIDE, plane_bytes = cells * sizeof(float);
    trn_window window = window_of(r, ROW_SIDE);
    trn_planes planes = filled_planes(generator, world, &window);
    add_bytes(&r->hashes[HEIGHTS], planes.height_m, plane_bytes);
    add_bytes(&r->hashes[HEIGHTS], planes.ground_m, plane_bytes);
    add_bytes(&r->hashes[WATER], planes.water_m, plane_bytes);
    add_bytes(&r->hashes[BIOMES], planes.biome, cells);
    add_bytes(&r->hashes[MAPS], planes.uplift, plane_bytes);
    add_bytes(&r->hashes[MAPS], planes.moisture, plane_bytes);
    add_bytes(&r->hashes[MAPS], planes.temperature_c, plane_bytes);
    free_planes(&planes);
}

static void add_course(trn_generator *generator, const trn_world *world, row *r) {
    trn_river_point points[COURSE_POINTS];
    trn_river_end end;
    int count, zoom = r->zoom < TRN_MAX_RIVER_ZOOM ? r->zoom : TRN_MAX_RIVER_ZOOM;
    require(trn_trace_river(generator, world, zoom, (double)r->x_m, (double)r->y_m, points,
                            COURSE_POINTS, &count, &end));
    for (const trn_river_point *p = points; p < points + count; p++) {
        add_bytes(&r->hashes[COURSE], &p->x_m, sizeof p->x_m);
        add_bytes(&r->hashes[COURSE], &p->y_m, sizeof p->y_m);
        add_bytes(&r->hashes[COURSE], &p->height_m, sizeof p->height_m);
    }
    add_bytes(&r->hashes[COURSE], &(uint32_t){end}, sizeof(uint32_t));
}

row hashed(trn_generator *generator, row r) {
    trn_world world = world_of(&r);
    for (int i = 0; i < HASH_COUNT; i++) r.hashes[i] = FNV_BASIS;
    add_planes(generator, &world, &r);
    add_course(generator, &world, &r);
    return r;
}

bool row_matches(trn_generator *generator, const row *r) {
    row now = hashed(generator, *r);
    if (memcmp(now.hashes, r->hashes, sizeof now.hashes) == 0) return true;
    printf("%s, seed %" PRIu64 ", %s, zoom %d differs in", r->recipe, r->seed, r->subject, r->zoom);
    for (int i = 0; i < HASH_COUNT; i++)
        if (now.hashes[i] != r->hashes[i]) printf(" %s", HASH_NAMES[i]);
    printf("\n");
    return false;
}

void format_row(const row *r, char text[ROW_TEXT_BYTES]) {
    const uint32_t *h = r->hashes;
    int length =
        snprintf(text, ROW_TEXT_BYTES,
                 "{\"%s\", \"%s\", %" PRIu64 "u, %d, %" PRId64 ", %" PRId64 ", {0x%08" PRIx32
                 ", 0x%08" PRIx32 ", 0x%08" PRIx32 ", 0x%08" PRIx32 ", 0x%08" PRIx32 "}},",
                 r->recipe, r->subject, r->seed, r->zoom, r->x_m, r->y_m, h[HEIGHTS], h[WATER],
                 h[BIOMES], h[MAPS], h[COURSE]);
    require(length < ROW_TEXT_BYTES ? TRN_OK : TRN_ERROR_RANGE);
}
