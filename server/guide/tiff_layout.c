#include "guide/tiff_layout.h"

#include "base/text.h"
#include "guide/raster.h"

// Tiles overhang a map's edges. With that they may hold this many times its pixels, and some more.
enum { MAX_TILED_RATIO = 2, MAX_OVERHANG_PIXELS = 1 << 25 };

// JPEG, WebP and LERC are left out, as their decoders may round differently from build to build.
static const uint16_t EXACT_COMPRESSIONS[] = {
    COMPRESSION_NONE,      COMPRESSION_LZW,      COMPRESSION_ADOBE_DEFLATE, COMPRESSION_DEFLATE,
    COMPRESSION_PACKBITS,  COMPRESSION_ZSTD,     COMPRESSION_LZMA,          COMPRESSION_CCITTRLE,
    COMPRESSION_CCITTFAX3, COMPRESSION_CCITTFAX4};

static bool check_compression(TIFF *tiff, problem *why) {
    uint16_t compression = COMPRESSION_NONE;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_COMPRESSION, &compression);
    for (int i = 0; i < COUNT_OF(EXACT_COMPRESSIONS); i++)
        if (compression == EXACT_COMPRESSIONS[i] && TIFFIsCODECConfigured(compression)) return true;
    const TIFFCodec *codec = TIFFFindCODEC(compression);
    return FAIL(why, PROBLEM_BAD_VALUE,
                "is a TIFF with %s compression, which is not taken; convert it with "
                "`gdal_translate -co COMPRESS=DEFLATE`",
                codec ? codec->name : "an unknown");
}

static bool read_sample_type(TIFF *tiff, tiff_layout *layout, problem *why) {
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &layout->bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &layout->sample_format);
    const int bits = layout->bits, format = layout->sample_format;
    const bool is_power_of_two = bits > 0 && (bits & (bits - 1)) == 0;
    layout->is_picture = format == SAMPLEFORMAT_UINT && bits <= 16;
    if (is_power_of_two && ((format == SAMPLEFORMAT_UINT && bits <= 32) ||
                            (format == SAMPLEFORMAT_INT && bits >= 8 && bits <= 32) ||
                            (format == SAMPLEFORMAT_IEEEFP && bits >= 32 && bits <= 64)))
        return true;
    return FAIL(why, PROBLEM_BAD_VALUE,
                "is a TIFF with a rare type of %d-bit sample; convert it with "
                "`gdal_translate -ot Float32 -co NBITS=32`",
                bits);
}

static bool read_bands(TIFF *tiff, tiff_layout *layout, problem *why) {
    uint16_t planar = PLANARCONFIG_CONTIG, extra_count = 0;
    const uint16_t *extras = NULL;
    layout->photometric = PHOTOMETRIC_MINISBLACK;
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &layout->photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &layout->bands);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planar);
    TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    layout->planes = planar == PLANARCONFIG_SEPARATE ? layout->bands : 1;
    layout->has_alpha = extra_count == 1 && extras[0] != EXTRASAMPLE_UNSPECIFIED;

    if (layout->photometric > PHOTOMETRIC_PALETTE)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is a TIFF in CMYK, Lab or another colour model; save it as grey or RGB");
    const bool is_rgb = layout->photometric == PHOTOMETRIC_RGB && layout->is_picture;
    if (layout->bands != (is_rgb ? 3 : 1) + layout->has_alpha)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "has %d bands, and any might be the heights; pick one with "
                    "`gdal_translate -b 1`",
                    layout->bands);
    if (layout->photometric == PHOTOMETRIC_PALETTE &&
        !(layout->is_picture && TIFFGetField(tiff, TIFFTAG_COLORMAP, &layout->palette[0],
                                             &layout->palette[1], &layout->palette[2])))
        return FAIL(why, PROBLEM_BAD_VALUE, "is a damaged TIFF: its palette is missing");
    return true;
}

static uint64_t round_up(uint64_t size, uint64_t block) {
    return (size + block - 1) / block * block;
}

static bool read_blocks(TIFF *tiff, tiff_layout *layout, problem *why) {
    if (TIFFIsTiled(tiff)) {
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &layout->block_width);
        TIFFGetField(tiff, TIFFTAG_TILELENGTH, &layout->block_height);
    } else {
        layout->block_width = layout->width;
        TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &layout->block_height);
        if (layout->block_height > layout->height) layout->block_height = layout->height;
    }
    const uint64_t across = layout->block_width, down = layout->block_height;
    const uint64_t most =
        (uint64_t)layout->width * layout->height * MAX_TILED_RATIO + MAX_OVERHANG_PIXELS;
    if (across && down && across <= TRN_MAX_GUIDE_SIDE && down <= TRN_MAX_GUIDE_SIDE &&
        round_up(layout->width, across) * round_up(layout->height, down) <= most)
        return true;
    return FAIL(why, PROBLEM_BAD_VALUE,
                "is a damaged TIFF: its tiles of %u x %u pixels do not suit its size",
                layout->block_width, layout->block_height);
}

bool tiff_layout_read(TIFF *tiff, tiff_layout *layout, problem *why) {
    *layout = (tiff_layout){0};
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &layout->width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &layout->height);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &layout->orientation);
    return raster_check_size(layout->width, layout->height, why) && check_compression(tiff, why) &&
           read_sample_type(tiff, layout, why) && read_bands(tiff, layout, why) &&
           read_blocks(tiff, layout, why);
}

#define UNPACK(type)                                                                               \
    for (size_t i = 0; i < count; i++) samples[i * stride] = ((const type *)row)[i]

void tiff_unpack(const tiff_layout *layout, const uint8_t *row, size_t count, double *samples,
                 size_t stride) {
    const unsigned bits = layout->bits;
    if (layout->sample_format == SAMPLEFORMAT_IEEEFP) {
        if (bits == 32) UNPACK(float);
        if (bits == 64) UNPACK(double);
    } else if (layout->sample_format == SAMPLEFORMAT_INT) {
        if (bits == 8) UNPACK(int8_t);
        if (bits == 16) UNPACK(int16_t);
        if (bits == 32) UNPACK(int32_t);
    } else if (bits >= 8) {
        if (bits == 8) UNPACK(uint8_t);
        if (bits == 16) UNPACK(uint16_t);
        if (bits == 32) UNPACK(uint32_t);
    } else {
        for (size_t i = 0, bit = 0; i < count; i++, bit += bits)
            samples[i * stride] = row[bit / 8] >> (8 - bits - bit % 8) & ((1U << bits) - 1);
    }
}
