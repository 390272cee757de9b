// JPEG, baseline or progressive. libjpeg only unpacks the coefficients, which is exact. The steps
// that round, from there to the pixels, are done here so that they are the same on every machine.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include <jerror.h>

#include "guide/exif.h"
#include "guide/idct.h"
#include "guide/readers.h"

enum {
    MAX_SCANS = 100, // each is a pass over the picture; encoders write about ten
    MAX_PLANES = 3,
    EXIF_MARKER = JPEG_APP0 + 1,
    MAX_SEGMENT_BYTES = 0xFFFF,
};

// JFIF's YCbCr to RGB, in units of 2^-16.
enum { RED_CR = 91881, GREEN_CB = 22554, GREEN_CR = 46802, BLUE_CB = 116130, NO_CHROMA = 128 };

// Of the decoding; the rest goes on putting the planes together.
static const double UNPACK_SHARE = 0.4, TRANSFORM_SHARE = 0.3;

typedef struct plane {
    uint8_t *samples;
    size_t stride;
    int width, height;
    int shrink_x, shrink_y; // pixels to a sample
    uint8_t *row;           // one row of pixels, where they are more than the samples
} plane;

typedef struct jpeg_job {
    struct jpeg_decompress_struct codec;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr monitor;
    jmp_buf escape;
    const map_source *source;
    plane planes[MAX_PLANES];
    problem *why;
} jpeg_job;

static void on_error(j_common_ptr codec) {
    jpeg_job *job = codec->client_data;
    char message[JMSG_LENGTH_MAX];
    codec->err->format_message(codec, message);
    const int code = codec->err->msg_code;
    if (code == JERR_OUT_OF_MEMORY)
        (void)fail_memory(job->why);
    else if (code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED)
        problem_set(job->why, PROBLEM_BAD_VALUE, "is a rare kind of JPEG (%s); save it as a PNG",
                    message);
    else
        problem_set(job->why, PROBLEM_BAD_VALUE, "is a damaged JPEG: %s",
                    code == JWRN_JPEG_EOF ? "it is cut short" : message);
    longjmp(job->escape, 1);
}

// After a warning libjpeg would go on, and make up the pixels that it lacks.
static void on_message(j_common_ptr codec, int level) {
    if (level < 0) on_error(codec);
}

static void on_progress(j_common_ptr codec) {
    jpeg_job *job = codec->client_data;
    if (job->codec.input_scan_number > MAX_SCANS) {
        problem_set(job->why, PROBLEM_BAD_VALUE, "is a JPEG of over %d scans; save it as a PNG",
                    MAX_SCANS);
        longjmp(job->escape, 1);
    }
    log_progress(job->source->log, STAGE_DECODE,
                 UNPACK_SHARE * (double)ftello(job->source->file) / (double)job->source->bytes);
}

static int orientation_of(const struct jpeg_decompress_struct *codec) {
    for (jpeg_saved_marker_ptr marker = codec->marker_list; marker; marker = marker->next) {
        const int orientation = exif_orientation(marker->data, marker->data_length);
        if (orientation) return orientation;
    }
    return ORIENTATION_UPRIGHT;
}

static bool check_layout(const struct jpeg_decompress_struct *codec, problem *why) {
    const J_COLOR_SPACE space = codec->jpeg_color_space;
    if (space != JCS_GRAYSCALE && space != JCS_YCbCr && space != JCS_RGB)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is a JPEG in CMYK or other inks for print; save it as grey or RGB");
    bool is_plain = codec->data_precision == 8;
    for (int i = 0; i < codec->num_components; i++)
        is_plain = is_plain && codec->max_h_samp_factor % codec->comp_info[i].h_samp_factor == 0 &&
                   codec->max_v_samp_factor % codec->comp_info[i].v_samp_factor == 0;
    return is_plain || FAIL(why, PROBLEM_BAD_VALUE, "is a rare kind of JPEG; save it as a PNG");
}

static bool transform_plane(jpeg_job *job, int index, jvirt_barray_ptr blocks) {
    struct jpeg_decompress_struct *codec = &job->codec;
    const jpeg_component_info *part = &codec->comp_info[index];
    if (!part->quant_table || (codec->coef_bits && codec->coef_bits[index][0] < 0))
        return FAIL(job->why, PROBLEM_BAD_VALUE, "is a damaged JPEG: a channel is missing");
    plane *self = &job->planes[index];
    *self = (plane){.stride = (size_t)part->width_in_blocks * BLOCK_SIDE,
                    .width = (int)part->downsampled_width,
                    .height = (int)part->downsampled_height,
                    .shrink_x = codec->max_h_samp_factor / part->h_samp_factor,
                    .shrink_y = codec->max_v_samp_factor / part->v_samp_factor};
    self->samples = malloc(self->stride * part->height_in_blocks * BLOCK_SIDE);
    self->row = malloc((size_t)self->width * self->shrink_x);
    if (!self->samples || !self->row) return fail_memory(job->why);
    for (JDIMENSION y = 0; y < part->height_in_blocks; y++) {
        JBLOCKROW row = codec->mem->access_virt_barray((j_common_ptr)codec, blocks, y, 1, FALSE)[0];
        for (JDIMENSION x = 0; x < part->width_in_blocks; x++)
            inverse_dct(row[x], part->quant_table->quantval,
                        self->samples + (y * self->stride + x) * BLOCK_SIDE, self->stride);
        const double done = (index + (double)y / part->height_in_blocks) / codec->num_components;
        log_progress(job->source->log, STAGE_DECODE, UNPACK_SHARE + TRANSFORM_SHARE * done);
    }
    return true;
}

// Where a pixel lies among a plane's samples: its own, and the nearer of that one's neighbours.
typedef struct blend {
    int toward;        // -1 or 1
    int weight_256ths; // the neighbour's
} blend;

static blend blend_at(int phase, int shrink) {
    const int offset = 2 * phase + 1 - shrink;
    return (blend){offset < 0 ? -1 : 1, abs(offset) * 128 / shrink};
}

static int clamp_int(int value, int high) { return value < 0 ? 0 : value > high ? high : value; }

// Interpolates, as a coast between green and blue may lie in the coarser planes alone.
static const uint8_t *pixel_row(const plane *self, int y) {
    const int own_y = y / self->shrink_y, width = self->width, shrink_x = self->shrink_x;
    const uint8_t *own = self->samples + own_y * self->stride;
    if (shrink_x == 1 && self->shrink_y == 1) return own;
    const blend down = blend_at(y % self->shrink_y, self->shrink_y);
    const uint8_t *other =
        self->samples + clamp_int(own_y + down.toward, self->height - 1) * self->stride;
    uint8_t *row = self->row;
    for (int phase = 0; phase < shrink_x; phase++) {
        const blend across = blend_at(phase, shrink_x);
        for (int x = 0; x < width; x++) {
            const int next = clamp_int(x + across.toward, width - 1);
            const int here = own[x] * 256 + (other[x] - own[x]) * down.weight_256ths;
            const int there = own[next] * 256 + (other[next] - own[next]) * down.weight_256ths;
            row[x * shrink_x + phase] =
                (here * 256 + (there - here) * across.weight_256ths + (1 << 15)) >> 16;
        }
    }
    return row;
}

static uint8_t channel_of(int luma, int tint) {
    return clamp_int(luma * (1 << 16) + tint + (1 << 15), UINT8_MAX << 16) >> 16;
}

static void put_row(const jpeg_job *job, int y, raster *out) {
    const int width = (int)job->codec.image_width;
    const ptrdiff_t first = raster_index(out, 0, y), step = out->across;
    float *values = out->values;
    rgba *colours = out->colours;
    const uint8_t *luma = pixel_row(&job->planes[0], y);
    for (int x = 0; x < width; x++) values[first + x * step] = (float)(luma[x] * BYTE_LEVEL);
    if (!colours) return;

    const uint8_t *second = pixel_row(&job->planes[1], y), *third = pixel_row(&job->planes[2], y);
    if (job->codec.jpeg_color_space == JCS_RGB) {
        for (int x = 0; x < width; x++) {
            const uint16_t rgb[] = {luma[x] * BYTE_LEVEL, second[x] * BYTE_LEVEL,
                                    third[x] * BYTE_LEVEL};
            raster_put(out, x, y, 1, 1, rgb, 3);
        }
        return;
    }
    for (int x = 0; x < width; x++) {
        const int cb = second[x] - NO_CHROMA, cr = third[x] - NO_CHROMA;
        colours[first + x * step] = (rgba){{channel_of(luma[x], RED_CR * cr),
                                            channel_of(luma[x], -GREEN_CB * cb - GREEN_CR * cr),
                                            channel_of(luma[x], BLUE_CB * cb)},
                                           UINT8_MAX};
    }
}

static bool read_pixels(jpeg_job *job, raster *out) {
    struct jpeg_decompress_struct *codec = &job->codec;
    jvirt_barray_ptr *blocks = jpeg_read_coefficients(codec);
    for (int i = 0; i < codec->num_components; i++)
        if (!transform_plane(job, i, blocks[i])) return false;
    const int height = (int)codec->image_height;
    jpeg_finish_decompress(codec); // frees the coefficients before the raster is touched
    const double done = UNPACK_SHARE + TRANSFORM_SHARE;
    for (int y = 0; y < height; y++) {
        put_row(job, y, out);
        log_progress(job->source->log, STAGE_DECODE, done + (1 - done) * y / height);
    }
    out->is_lossy = true;
    return true;
}

static bool decode(jpeg_job *job, raster *out) {
    struct jpeg_decompress_struct *codec = &job->codec;
    if (setjmp(job->escape)) return false;
    jpeg_create_decompress(codec);
    codec->progress = &job->monitor;
    jpeg_stdio_src(codec, job->source->file);
    jpeg_save_markers(codec, EXIF_MARKER, MAX_SEGMENT_BYTES);
    jpeg_read_header(codec, TRUE);
    return check_layout(codec, job->why) &&
           raster_create(out, codec->image_width, codec->image_height, orientation_of(codec),
                         codec->num_components > 1, job->source->log, job->why) &&
           read_pixels(job, out);
}

bool read_jpeg(const map_source *source, raster *out, problem *why) {
    jpeg_job job = {.monitor = {.progress_monitor = on_progress}, .source = source, .why = why};
    job.codec.err = jpeg_std_error(&job.errors);
    job.codec.client_data = &job;
    job.errors.error_exit = on_error;
    job.errors.emit_message = on_message;
    const bool read = decode(&job, out);
    jpeg_destroy_decompress(&job.codec);
    for (int i = 0; i < MAX_PLANES; i++) {
        free(job.planes[i].samples);
        free(job.planes[i].row);
    }
    return read;
}
