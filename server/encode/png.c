// libpng writes the chunks around the pixels. The pixels go straight from our filter through the
// compressor into their IDAT chunk, which is many times faster than libpng's row interface.
#include <png.h>
#include <string.h>

#include "encode/formats.h"
#include "encode/huffman.h"
#include "encode/png_filter.h"

enum { LENGTH_BYTES = 4, TYPE_BYTES = 4 };

static void on_write(png_structp png, png_bytep bytes, size_t size) {
    buffer_append(png_get_io_ptr(png), bytes, size);
}

static void on_flush(png_structp png) { (void)png; }

static void on_error(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void write_header(png_structp png, png_infop info, const image *source) {
    const int color_type = source->format == PIXEL_RGB8     ? PNG_COLOR_TYPE_RGB
                           : source->format == PIXEL_GREY16 ? PNG_COLOR_TYPE_GRAY
                                                            : PNG_COLOR_TYPE_PALETTE;
    png_set_IHDR(png, info, (png_uint_32)source->width, (png_uint_32)source->height,
                 source->format == PIXEL_GREY16 ? 16 : 8, color_type, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (source->format == PIXEL_BIOME8) {
        png_color palette[PNG_MAX_PALETTE_LENGTH];
        const int count = trn_describe_edition(source->edition).biome_count;
        for (int id = 0; id < count; id++) {
            const uint8_t *color = trn_edition_biome(source->edition, id)->color;
            palette[id] = (png_color){color[0], color[1], color[2]};
        }
        png_set_PLTE(png, info, palette, count);
    }
    png_write_info(png, info);
}

static bool compress_rows(encoder *self, const uint8_t *filtered, size_t size, buffer *out) {
    huffman_code code;
    return !self->compressor_only && huffman_fit(filtered, size, &code)
               ? huffman_write(&code, self->compressor, filtered, size, out)
               : self->compressor->compress(&self->workspace, filtered, size, out);
}

static bool write_pixels(encoder *self, const image *source, buffer *out) {
    const size_t size = png_filtered_bytes(source);
    buffer_clear(&self->filtered);
    uint8_t *filtered = buffer_reserve(&self->filtered, size);
    if (!filtered) return false;
    png_filter_rows(self->simd, source, filtered);

    const size_t start = out->size;
    if (!buffer_append(out, "\0\0\0\0IDAT", LENGTH_BYTES + TYPE_BYTES) ||
        !compress_rows(self, filtered, size, out))
        return false;
    const size_t checked_bytes = out->size - start - LENGTH_BYTES;
    png_save_uint_32(out->bytes + start, (png_uint_32)(checked_bytes - TYPE_BYTES));
    png_byte crc[4];
    png_save_uint_32(crc,
                     self->compressor->crc32(out->bytes + start + LENGTH_BYTES, checked_bytes));
    return buffer_append(out, crc, sizeof crc);
}

static bool write_chunks(png_structp png, png_infop info, encoder *self, const image *source,
                         buffer *out) {
    if (setjmp(png_jmpbuf(png))) return false;
    png_set_write_fn(png, out, on_write, on_flush);
    write_header(png, info, source);
    if (!source->pixels) return !out->failed;
    if (!write_pixels(self, source, out)) return false;
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
    return !out->failed;
}

bool encode_png(encoder *self, const image *source, buffer *out, problem *why) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    const bool written = info && write_chunks(png, info, self, source, out);
    png_destroy_write_struct(&png, &info);
    return written || fail_memory(why);
}
