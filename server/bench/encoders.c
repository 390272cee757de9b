// Times the encoders on real relief tiles, beside libpng at its defaults.
#include <math.h>
#include <png.h>
#include <stdio.h>

#include "base/machine.h"
#include "bench/tables.h"
#include "encode/png_filter.h"

enum { IMAGES = WALK_SITES * 4, IMAGE_BYTES = TRN_TILE_CELLS * TRN_TILE_CELLS * 3 };

typedef bool encode_function(encoder *self, const image *source, buffer *out, problem *why);

typedef struct encoder_cost {
    double ms, bytes;
} encoder_cost;

static bool encode_with_libpng(encoder *self, const image *source, buffer *out, problem *why) {
    (void)self;
    png_image plain = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)source->width,
                       .height = (png_uint_32)source->height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = 2 * IMAGE_BYTES;
    uint8_t *room = buffer_reserve(out, size);
    if (!room || !png_image_write_to_memory(&plain, room, &size, 0, source->pixels, 0, NULL))
        return fail_memory(why);
    out->size += size;
    return true;
}

static bool filter_only(encoder *self, const image *source, buffer *out, problem *why) {
    uint8_t *room = buffer_reserve(out, png_filtered_bytes(source));
    if (!room) return fail_memory(why);
    png_filter_rows(self->simd, source, room);
    return true;
}

static bool paint_images(const walk *relief, buffer *pixels, problem *why) {
    renderer painter = {0};
    bool painted = (buffer_reserve(pixels, IMAGES * IMAGE_BYTES) || fail_memory(why)) &&
                   renderer_open(&painter, NULL, relief->simd, why);
    for (int i = 0; painted && i < IMAGES; i++) {
        const tile_request tile = walk_tile(relief, i / 4, i % 2, i / 2 % 2);
        trn_window window;
        painted = core_ok(trn_tile_window(tile.z, tile.x, tile.y, TRN_TILE_CELLS, TRN_GRID_CENTER,
                                          &window),
                          why) &&
                  render_window(&painter, &tile, &window, pixels->bytes + i * IMAGE_BYTES, why);
    }
    renderer_close(&painter);
    return painted;
}

// The mean over the images of each one's best time. It frees `state`.
static bool time_encoder(const bench *self, const buffer *pixels, encoder state,
                         encode_function *encode, encoder_cost *cost, problem *why) {
    buffer out = {0};
    bool encoded = true;
    *cost = (encoder_cost){0};
    for (int i = 0; encoded && i < IMAGES; i++) {
        const image source = {PIXEL_RGB8, TRN_TILE_CELLS, TRN_TILE_CELLS,
                              pixels->bytes + i * IMAGE_BYTES,
                              self->relief.tile.world.terrain.edition};
        double best_s = INFINITY;
        for (int round = 0; encoded && round < self->relief.rounds; round++) {
            buffer_clear(&out);
            const double started_s = clock_thread_cpu_s();
            encoded = encode(&state, &source, &out, why);
            best_s = fmin(best_s, clock_thread_cpu_s() - started_s);
        }
        cost->ms += best_s * 1e3 / IMAGES;
        cost->bytes += (double)out.size / IMAGES;
    }
    buffer_free(&out);
    encoder_free(&state);
    return encoded;
}

bool bench_libpng_ms(bench *self, problem *why) {
    if (self->libpng_ms > 0) return true;
    buffer pixels = {0};
    encoder_cost cost = {0};
    const bool timed =
        paint_images(&self->relief, &pixels, why) &&
        time_encoder(self, &pixels, encoder_make(TRN_SIMD_BEST), encode_with_libpng, &cost, why);
    self->libpng_ms = cost.ms;
    buffer_free(&pixels);
    return timed;
}

typedef struct encoder_table {
    const bench *bench;
    json_t *rows;
    buffer pixels;
    encoder_cost baseline; // the first row's
} encoder_table;

static bool add_row(encoder_table *table, const char *name, const char *variant, encoder state,
                    encode_function *encode, problem *why) {
    encoder_cost cost;
    if (!time_encoder(table->bench, &table->pixels, state, encode, &cost, why)) return false;
    if (table->baseline.bytes == 0) table->baseline = cost;
    char row[64];
    (void)snprintf(row, sizeof row, "%s, %s", name, variant);
    return bench_set(table->rows, row, "ms", cost.ms, why) &&
           bench_set(table->rows, row, "ms/libpng", cost.ms / table->baseline.ms, why) &&
           (cost.bytes == 0 ||
            (bench_set(table->rows, row, "KiB", cost.bytes / 1024, why) &&
             bench_set(table->rows, row, "KiB/libpng", cost.bytes / table->baseline.bytes, why)));
}

bool bench_encoders(bench *self, json_t *rows, problem *why) {
    encoder_table table = {.bench = self, .rows = rows};
    const encoder fastest = encoder_make(self->relief.simd);
    encoder library = fastest;
    library.compressor_only = true;
    encoder zlib = library;
    zlib.compressor = &compressor_zlib;
    bool timed = paint_images(&self->relief, &table.pixels, why) &&
                 add_row(&table, "libpng", "defaults", fastest, encode_with_libpng, why) &&
                 add_row(&table, "png", zlib.compressor->name, zlib, encode_png, why) &&
                 add_row(&table, "png", library.compressor->name, library, encode_png, why) &&
                 add_row(&table, "png", "as served", fastest, encode_png, why) &&
                 add_row(&table, "jpg", "as served", fastest, encode_jpeg, why);
    for (trn_simd simd = 0; timed && simd < TRN_SIMD_COUNT; simd++)
        if (bench_has_path(self, simd))
            timed = add_row(&table, "png filter", trn_simd_name(simd), encoder_make(simd),
                            filter_only, why);
    buffer_free(&table.pixels);
    return timed;
}
