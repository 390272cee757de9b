// TIFF and GeoTIFF, in strips or tiles. Only the first image is read; the others are overviews.
#include <float.h>
#include <stdlib.h>

#include "guide/geotiff.h"
#include "guide/readers.h"
#include "guide/tiff_file.h"
#include "guide/tiff_layout.h"

typedef struct tiff_job {
    tiff_file file;
    tiff_layout layout;
    geotiff geo;
    bool as_picture;                 // else as numbers
    size_t row_bytes;                // in one plane of a block
    uint8_t *blocks[TIFF_MAX_BANDS]; // one for each plane
    bool is_absent[TIFF_MAX_BANDS];  // GDAL may leave out a block that has no data
    double *samples;                 // of one row of a block
    uint16_t *pixels;                // the same
} tiff_job;

static void put_numbers(const tiff_job *job, int x, int y, int count, raster *out) {
    const geotiff geo = job->geo;
    const ptrdiff_t first = raster_index(out, x, y);
    const double *sample = job->samples;
    for (int i = 0; i < count; i++, sample += job->layout.bands) {
        const double value = *sample * geo.scale + geo.offset;
        const bool is_void = *sample == geo.no_data || !(fabs(value) <= FLT_MAX) ||
                             (job->layout.has_alpha && sample[1] == 0);
        out->values[first + i * out->across] = is_void ? NAN : (float)value;
    }
}

static int channels_of(const tiff_layout *layout) {
    return layout->palette[0] ? 3 + layout->has_alpha : layout->bands;
}

static void put_picture(const tiff_job *job, int x, int y, int count, raster *out) {
    const tiff_layout *layout = &job->layout;
    const int bands = layout->bands, level = WHITE / ((1 << layout->bits) - 1);
    uint16_t *next = job->pixels;
    for (const double *sample = job->samples; sample < job->samples + count * bands;) {
        const int first = (int)*sample++;
        if (layout->palette[0])
            for (int i = 0; i < 3; i++) *next++ = layout->palette[i][first];
        else
            *next++ = layout->photometric == PHOTOMETRIC_MINISWHITE ? WHITE - first * level
                                                                    : first * level;
        for (int band = 1; band < bands; band++) *next++ = (int)*sample++ * level;
    }
    raster_put(out, x, y, 1, count, job->pixels, channels_of(layout));
    if (isnan(job->geo.no_data)) return;
    for (int i = 0; i < count; i++) {
        bool is_void = true;
        for (int band = 0; band < bands - layout->has_alpha; band++)
            is_void = is_void && job->samples[i * bands + band] == job->geo.no_data;
        if (is_void) out->values[raster_index(out, x + i, y)] = NAN;
    }
}

static void unpack_row(tiff_job *job, int row, int columns) {
    const tiff_layout *layout = &job->layout;
    const size_t count = (size_t)columns * layout->bands / layout->planes;
    const double no_data = job->geo.no_data;
    const bool fits =
        job->as_picture ? no_data >= 0 && no_data < 1 << layout->bits : job->geo.has_no_data;
    for (int plane = 0; plane < layout->planes; plane++) {
        double *samples = job->samples + plane;
        if (job->is_absent[plane])
            for (size_t i = 0; i < count; i++) samples[i * layout->planes] = fits ? no_data : 0;
        else
            tiff_unpack(layout, job->blocks[plane] + row * job->row_bytes, count, samples,
                        layout->planes);
    }
}

static bool decode_block(tiff_job *job, int x, int y, int rows, problem *why) {
    TIFF *tiff = job->file.tiff;
    const bool tiled = TIFFIsTiled(tiff);
    const tmsize_t bytes =
        (tmsize_t)job->row_bytes * (tiled ? (int)job->layout.block_height : rows);
    for (int plane = 0; plane < job->layout.planes; plane++) {
        const uint32_t block =
            tiled ? TIFFComputeTile(tiff, x, y, 0, plane) : TIFFComputeStrip(tiff, y, plane);
        job->is_absent[plane] =
            !TIFFGetStrileOffset(tiff, block) && !TIFFGetStrileByteCount(tiff, block);
        const bool decoded =
            job->is_absent[plane] || (tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                                         tiff, block, job->blocks[plane], bytes) == bytes;
        if (!tiff_file_check(&job->file, decoded, why)) return false;
    }
    return true;
}

static int least(int a, int b) { return a < b ? a : b; }

static bool read_pixels(tiff_job *job, raster *out, problem *why) {
    const int width = (int)job->layout.width, block_width = (int)job->layout.block_width;
    const int height = (int)job->layout.height, block_height = (int)job->layout.block_height;
    double done = 0;
    job->file.is_decoding = true;
    for (int y = 0; y < height; y += block_height)
        for (int x = 0; x < width; x += block_width) {
            const int columns = least(block_width, width - x);
            const int rows = least(block_height, height - y);
            if (!decode_block(job, x, y, rows, why)) return false;
            for (int row = 0; row < rows; row++) {
                unpack_row(job, row, columns);
                (job->as_picture ? put_picture : put_numbers)(job, x, y + row, columns, out);
                done += columns;
                log_progress(job->file.source->log, STAGE_DECODE, done / (double)raster_size(out));
            }
        }
    return true;
}

static bool allocate_blocks(tiff_job *job, problem *why) {
    const tiff_layout *layout = &job->layout;
    const size_t width = layout->block_width;
    job->row_bytes = (width * layout->bands / layout->planes * layout->bits + 7) / 8;
    for (int plane = 0; plane < layout->planes; plane++) {
        job->blocks[plane] = calloc(layout->block_height, job->row_bytes);
        if (!job->blocks[plane]) return fail_memory(why);
    }
    job->samples = calloc(width * TIFF_MAX_BANDS, sizeof *job->samples);
    job->pixels = calloc(width * TIFF_MAX_BANDS, sizeof *job->pixels);
    return (job->samples && job->pixels) || fail_memory(why);
}

static bool create_raster(tiff_job *job, raster *out, problem *why) {
    const tiff_layout *layout = &job->layout;
    geotiff *geo = &job->geo;
    const bool is_float = layout->sample_format == SAMPLEFORMAT_IEEEFP;
    const bool is_scaled = geo->scale != 1 || geo->offset != 0;
    if (!isnormal(geo->scale) || !isfinite(geo->offset))
        return FAIL(why, PROBLEM_BAD_VALUE, "is a damaged TIFF: its scale or offset is unusable");
    // The tag is in decimal, and may have more or fewer digits than the samples.
    if (is_float && layout->bits == 32 && fabs(geo->no_data) <= FLT_MAX)
        geo->no_data = (float)geo->no_data;
    job->as_picture = layout->is_picture && (!is_scaled || layout->photometric == PHOTOMETRIC_RGB);
    if (!raster_create(out, layout->width, layout->height,
                       geo->is_south_first ? ORIENTATION_SOUTH_FIRST : layout->orientation,
                       job->as_picture && channels_of(layout) > 1, job->file.source->log, why))
        return false;
    out->pixel_m = geo->pixel_m;
    out->stretch = geo->stretch;
    if (!job->as_picture) {
        out->step = is_float ? 0 : fabs(geo->scale);
        out->white = is_scaled || layout->sample_format == SAMPLEFORMAT_INT ? 0
                     : is_float                                             ? 1
                                                                            : UINT32_MAX;
    } else if (!layout->palette[0]) {
        const int level = WHITE / ((1 << layout->bits) - 1);
        out->step = level;
    }
    return true;
}

static bool decode(tiff_job *job, raster *out, problem *why) {
    if (!tiff_layout_read(job->file.tiff, &job->layout, why)) return false;
    job->geo = geotiff_read(job->file.tiff);
    return create_raster(job, out, why) && allocate_blocks(job, why) && read_pixels(job, out, why);
}

bool read_tiff(const map_source *source, raster *out, problem *why) {
    tiff_job job = {0};
    const bool read = tiff_file_open(&job.file, source, why) && decode(&job, out, why);
    tiff_file_close(&job.file);
    for (int plane = 0; plane < TIFF_MAX_BANDS; plane++) free(job.blocks[plane]);
    free(job.samples);
    free(job.pixels);
    return read;
}
