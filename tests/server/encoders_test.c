#include "support.h"

#include <math.h>
#include <png.h>
#include <zlib.h>

#include <jpeglib.h>

#include "encode/formats.h"
#include "encode/huffman.h"
#include "tile/samplers.h"

static problem why;

typedef struct reader {
    const buffer *file;
    size_t at;
} reader;

static void on_read(png_structp png, png_bytep bytes, size_t size) {
    reader *from = png_get_io_ptr(png);
    assert_true(from->at + size <= from->file->size);
    memcpy(bytes, from->file->bytes + from->at, size);
    from->at += size;
}

static void on_complaint(png_structp png, png_const_charp message) {
    (void)png;
    fail_msg("libpng: %s", message);
}

static void assert_decodes_to(const buffer *file, const image *source) {
    reader from = {file, 0};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_complaint, on_complaint);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &from, on_read);
    png_read_png(png, info, PNG_TRANSFORM_SWAP_ENDIAN, NULL);
    assert_int_equal(from.at, file->size);
    assert_int_equal(png_get_image_height(png, info), source->height);
    assert_false(
        png_get_valid(png, info, PNG_INFO_gAMA | PNG_INFO_cHRM | PNG_INFO_sRGB | PNG_INFO_iCCP));
    const size_t row_bytes = image_row_bytes(source);
    assert_int_equal(png_get_rowbytes(png, info), row_bytes);
    for (int y = 0; y < source->height; y++)
        assert_true(memcmp(png_get_rows(png, info)[y],
                           (const uint8_t *)source->pixels + y * row_bytes, row_bytes) == 0);
    png_destroy_read_struct(&png, &info, NULL);
}

static void assert_round_trip(encoder *self, const image *source) {
    buffer file = {0};
    assert_true(encode_png(self, source, &file, &why));
    assert_decodes_to(&file, source);
    buffer_free(&file);
}

// Flat, gentle, rough, or past compressing.
static void fill_random(uint8_t *bytes, size_t size, unsigned spread, uint64_t *seed) {
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)(next_random(seed) % spread);
}

TEST(every_path_and_compressor_round_trips) {
    static uint8_t pixels[513 * 513 * 3];
    const int sides[][2] = {{1, 1},  {1, 9},   {21, 2},  {22, 3},    {23, 3},
                            {64, 4}, {65, 40}, {256, 9}, {257, 257}, {513, 90}};
    const unsigned spreads[] = {1, 3, 40, 256};
    const compressor *compressors[] = {&compressor_zlib, deflate_fastest()};
    uint64_t seed = 0;
    for (trn_simd simd = TRN_SIMD_SCALAR; simd < TRN_SIMD_COUNT; simd++)
        for (int c = 0; c < COUNT_OF(compressors) && trn_simd_supported(simd); c++) {
            encoder self = encoder_make(simd);
            self.compressor = compressors[c];
            self.compressor_only = simd == TRN_SIMD_SCALAR;
            for (int i = 0; i < COUNT_OF(sides); i++)
                for (pixel_format form = PIXEL_RGB8; form <= PIXEL_BIOME8; form++) {
                    const image source = {form, sides[i][0], sides[i][1], pixels,
                                          TRN_LATEST_EDITION};
                    const unsigned spread = spreads[next_random(&seed) % COUNT_OF(spreads)];
                    const unsigned biomes =
                        (unsigned)trn_describe_edition(source.edition).biome_count;
                    fill_random(pixels, image_row_bytes(&source) * source.height,
                                form == PIXEL_BIOME8 && spread > biomes ? biomes : spread, &seed);
                    assert_round_trip(&self, &source);
                }
            encoder_free(&self);
        }
}

static void assert_inflates_to(const huffman_code *code, const uint8_t *bytes, size_t size) {
    static uint8_t inflated[1 << 16];
    buffer stream = {0};
    uLongf inflated_size = sizeof inflated;
    assert_true(huffman_write(code, deflate_fastest(), bytes, size, &stream));
    assert_int_equal(uncompress(inflated, &inflated_size, stream.bytes, stream.size), Z_OK);
    assert_int_equal(inflated_size, size);
    assert_memory_equal(inflated, bytes, size);
    buffer_free(&stream);
}

// Halving odds make the deepest tree, and the bytes that are then coded are the ones it least
// expects.
TEST(a_huffman_code_takes_any_bytes) {
    static uint8_t fitted[1 << 16], other[1 << 16];
    uint64_t seed = 0;
    for (int steepness = 1; steepness <= 24; steepness++) {
        for (size_t i = 0; i < sizeof fitted; i++) {
            const double chance = (double)(1 + next_random(&seed) % 1000000) / 1000000;
            fitted[i] = (uint8_t)(int)(-log2(chance) * steepness * steepness / 36);
        }
        huffman_code code;
        huffman_fit(fitted, sizeof fitted, &code);
        fill_random(other, sizeof other, 256, &seed);
        assert_inflates_to(&code, fitted, sizeof fitted - steepness);
        assert_inflates_to(&code, other, sizeof other - steepness);
        assert_inflates_to(&code, other, steepness - 1);
    }
}

TEST(repeats_go_to_the_compressor_and_noise_does_not) {
    static uint8_t bytes[3 << 16];
    uint64_t seed = 0;
    huffman_code code;
    fill_random(bytes, sizeof bytes, 16, &seed);
    assert_true(huffman_fit(bytes, sizeof bytes, &code));
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = bytes[i - i % 3]; // grey pixels
    assert_false(huffman_fit(bytes, sizeof bytes, &code));
    fill_random(bytes, sizeof bytes, 4, &seed);
    memset(bytes, 0, sizeof bytes / 2); // half of it a calm sea
    assert_false(huffman_fit(bytes, sizeof bytes, &code));
}

// Or replicas would give one URL different bytes and ETags.
TEST(bytes_do_not_depend_on_the_path_or_on_earlier_tiles) {
    static uint8_t pixels[256 * 256 * 3];
    const image source = {PIXEL_RGB8, 256, 256, pixels, 0};
    encoder used = encoder_make(TRN_SIMD_BEST);
    uint64_t seed = 0;
    for (unsigned spread = 1; spread <= 256; spread *= 4) {
        fill_random(pixels, sizeof pixels, spread, &seed);
        encoder fresh = encoder_make(TRN_SIMD_SCALAR);
        buffer first = {0};
        buffer second = {0};
        assert_true(encode_png(&used, &source, &first, &why));
        assert_true(encode_png(&fresh, &source, &second, &why));
        assert_int_equal(first.size, second.size);
        assert_memory_equal(first.bytes, second.bytes, first.size);
        buffer_free(&first);
        buffer_free(&second);
        encoder_free(&fresh);
    }
    encoder_free(&used);
}

TEST(jpeg_grows_its_output_and_stays_close) {
    enum { SIDE = 400 };
    static uint8_t pixels[SIDE][SIDE * 3];
    uint64_t seed = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE * 3; x++)
            pixels[y][x] = (uint8_t)(x % 3 * 60 + y / 8 + hash_word(seed++ / 3, 0) % 64);
    encoder self = encoder_make(TRN_SIMD_BEST);
    buffer file = {0};
    assert_true(encode_jpeg(&self, &(image){PIXEL_RGB8, SIDE, SIDE, pixels, 0}, &file, &why));
    assert_true(file.size > 64 << 10);

    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct codec = {.err = jpeg_std_error(&errors)};
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, file.bytes, file.size);
    jpeg_read_header(&codec, TRUE);
    jpeg_start_decompress(&codec);
    double mean_error = 0;
    for (int y = 0; y < SIDE; y++) {
        uint8_t row[SIDE * 3];
        jpeg_read_scanlines(&codec, (JSAMPROW[]){row}, 1);
        for (int x = 0; x < SIDE * 3; x++)
            mean_error += abs(row[x] - pixels[y][x]) / (double)sizeof pixels;
    }
    jpeg_finish_decompress(&codec);
    assert_int_equal(errors.num_warnings, 0);
    assert_true(mean_error < 5);
    jpeg_destroy_decompress(&codec);
    buffer_free(&file);
    encoder_free(&self);
}

static double code24(const uint8_t *rgb) { return rgb[0] * 65536.0 + rgb[1] * 256.0 + rgb[2]; }

TEST(elevations_are_within_half_a_step) {
    uint64_t seed = 0;
    for (int round = 0; round < 20000; round++) {
        const float ends[] = {-TRN_MAX_HEIGHT_M, TRN_MAX_HEIGHT_M, 0};
        const float height_m =
            round < 3 ? ends[round] : (float)(next_random(&seed) % 20000000) / 1000 - 10000;
        const int zoom = round % (TRN_MAX_ZOOM + 1);
        const double step_m = fmin(1, fmax(ldexp(1, 9 - zoom), 1.0 / 256));
        uint8_t rgb[3];
        pack_terrarium(&height_m, 1, zoom, rgb);
        assert_true(fabs(code24(rgb) / 256 - 32768 - height_m) <= step_m / 2);
        assert_true(fmod(code24(rgb) / 256, step_m) == 0);
        pack_terrain_rgb(&height_m, 1, rgb);
        assert_true(fabs(code24(rgb) / 10 - 10000 - height_m) <= 0.05 + 1e-9);
    }
}

TEST(sixteen_bits_round_and_clamp) {
    const float height_m[] = {-9000, 100, 100.49F, 100.51F, 65635, 70000};
    uint16_t codes[COUNT_OF(height_m)];
    pack_height16(height_m, COUNT_OF(height_m), 100, 65635, codes);
    assert_memory_equal(codes, ((uint16_t[]){0, 0, 0, 1, 65535, 65535}), sizeof codes);
}

static void assert_gunzips_to(const buffer *file, const uint8_t *bytes, size_t size) {
    enum { GZIP_ONLY = 16 };
    uint8_t *found = present(malloc(size + 1));
    z_stream stream = {.next_in = file->bytes,
                       .avail_in = (uInt)file->size,
                       .next_out = found,
                       .avail_out = (uInt)size + 1};
    assert_int_equal(inflateInit2(&stream, MAX_WBITS + GZIP_ONLY), Z_OK);
    assert_int_equal(inflate(&stream, Z_FINISH), Z_STREAM_END);
    assert_int_equal(stream.avail_in, 0);
    assert_int_equal(stream.total_out, size);
    assert_true(memcmp(found, bytes, size) == 0);
    inflateEnd(&stream);
    free(found);
}

TEST(both_compressors_gzip_any_bytes_the_same_way_each_time) {
    static uint8_t bytes[513 * 513 * 4];
    const size_t sizes[] = {0, 1, 300, 65536, sizeof bytes};
    const unsigned spreads[] = {1, 3, 256};
    const compressor *compressors[] = {&compressor_zlib, deflate_fastest()};
    uint64_t seed = 0;
    buffer used = {0};
    for (int s = 0; s < COUNT_OF(spreads); s++) {
        fill_random(bytes, sizeof bytes, spreads[s], &seed);
        for (int c = 0; c < COUNT_OF(compressors); c++)
            for (int i = 0; i < COUNT_OF(sizes); i++) {
                buffer fresh = {0}, file = {0}, again = {0};
                assert_true(compressors[c]->gzip(&fresh, bytes, sizes[i], &file));
                assert_true(compressors[c]->gzip(&used, bytes, sizes[i], &again));
                assert_gunzips_to(&file, bytes, sizes[i]);
                assert_int_equal(again.size, file.size);
                assert_memory_equal(again.bytes, file.bytes, file.size);
                if (spreads[s] <= 3 && sizes[i] > 300) assert_true(file.size < sizes[i] / 2);
                buffer_free(&fresh);
                buffer_free(&file);
                buffer_free(&again);
            }
    }
    buffer_free(&used);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_path_and_compressor_round_trips),
        cmocka_unit_test(a_huffman_code_takes_any_bytes),
        cmocka_unit_test(repeats_go_to_the_compressor_and_noise_does_not),
        cmocka_unit_test(bytes_do_not_depend_on_the_path_or_on_earlier_tiles),
        cmocka_unit_test(both_compressors_gzip_any_bytes_the_same_way_each_time),
        cmocka_unit_test(jpeg_grows_its_output_and_stays_close),
        cmocka_unit_test(elevations_are_within_half_a_step),
        cmocka_unit_test(sixteen_bits_round_and_clamp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
