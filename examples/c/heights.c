// Writes the heights of one tile as raw floats: the bytes of /v2/WORLD/SEED/height/Z/X/Y.f32.
//
//     heights earth 42 9 140 -75 > tile.f32
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <terrane.h>

// Named by its number, so that a later library gives the same land.
enum { EDITION = 2 };

static void check(trn_error error, const char *what) {
    if (error == TRN_OK) return;
    fprintf(stderr, "heights: %s: %s\n", what, trn_error_text(error));
    exit(1);
}

static long long whole_number(const char *text, long long limit) {
    char *end;
    long long value = strtoll(text, &end, 10);
    if (end == text || *end) check(TRN_ERROR_ARGUMENT, text);
    if (value < -limit || value > limit) check(TRN_ERROR_RANGE, text);
    return value;
}

int main(int argc, char **argv) {
    if (argc != 6) {
        fputs("usage: heights WORLD SEED Z X Y > tile.f32\n", stderr);
        return 2;
    }

    uint64_t seed;
    check(trn_seed_from_text(argv[2], strlen(argv[2]), &seed), "seed");
    trn_terrain terrain;
    check(trn_terrain_init(&terrain, EDITION, argv[1], seed), "world");

    int z = (int)whole_number(argv[3], TRN_MAX_TILE_ZOOM);
    int64_t x = whole_number(argv[4], INT64_MAX), y = whole_number(argv[5], INT64_MAX);
    trn_window window;
    check(trn_tile_window(z, x, y, TRN_TILE_CELLS, TRN_GRID_CENTER, &window), "tile");

    trn_generator_def def = trn_default_generator_def();
    trn_generator *generator;
    check(trn_generator_create(&def, &generator), "generator");

    static float height_m[TRN_TILE_CELLS * TRN_TILE_CELLS];
    const trn_planes planes = {.height_m = height_m};
    check(trn_terrain_fill(generator, &terrain, &window, &planes), "fill");
    trn_generator_destroy(generator);

    if (fwrite(height_m, sizeof height_m, 1, stdout) != 1 || fflush(stdout) != 0) {
        perror("heights");
        return 1;
    }
    return 0;
}
