// PNG of any depth and colour type. Gamma and colour profiles are ignored: a grey is its number.
#include <png.h>
#include <stdlib.h>

#include "guide/readers.h"

typedef struct png_job {
    const map_source *source;
    png_structp codec;
    png_infop info;
    uint8_t *row;
    uint16_t *pixels;
    problem *why;
} png_job;

static void on_error(png_structp codec, const char *message) {
    const png_job *job = png_get_error_ptr(codec);
    problem_set(job->why, PROBLEM_BAD_VALUE, "is a damaged PNG: %s",
                feof(job->source->file) ? "it is cut short" : message);
    png_longjmp(codec, 1);
}

// Whatever bears on the pixels has been made an error.
static void on_warning(png_structp codec, const char *message) { (void)codec, (void)message; }

static void read_row(png_job *job, int samples) {
    png_read_row(job->codec, job->row, NULL);
    const uint8_t *row = job->row;
    uint16_t *pixels = job->pixels;
    if (png_get_bit_depth(job->codec, job->info) == 16)
        for (int i = 0; i < samples; i++) pixels[i] = row[2 * i] << 8 | row[2 * i + 1];
    else
        for (int i = 0; i < samples; i++) pixels[i] = row[i] * BYTE_LEVEL;
}

// An interlaced file holds seven smaller pictures. Each goes straight to its places in the raster.
static void read_pixels(png_job *job, raster *out) {
    const bool interlaced = png_get_interlace_type(job->codec, job->info) != PNG_INTERLACE_NONE;
    const int channels = png_get_channels(job->codec, job->info);
    double done = 0;
    for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++) {
        const int columns = interlaced ? PNG_PASS_COLS(out->width, pass) : out->width;
        const int rows = interlaced ? PNG_PASS_ROWS(out->height, pass) : out->height;
        for (int row = 0; columns > 0 && row < rows; row++) {
            read_row(job, columns * channels);
            if (interlaced)
                raster_put(out, PNG_PASS_START_COL(pass), PNG_ROW_FROM_PASS_ROW(row, pass),
                           PNG_PASS_COL_OFFSET(pass), columns, job->pixels, channels);
            else
                raster_put(out, 0, row, 1, columns, job->pixels, channels);
            done += columns;
            log_progress(job->source->log, STAGE_DECODE, done / (double)raster_size(out));
        }
    }
}

static bool decode(png_job *job, raster *out) {
    png_structp codec = job->codec;
    png_infop info = job->info;
    if (setjmp(png_jmpbuf(codec))) return false;
    png_init_io(codec, job->source->file);
    png_set_user_limits(codec, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // ours has the better message
    png_set_keep_unknown_chunks(codec, PNG_HANDLE_CHUNK_NEVER, NULL, -1); // all but tRNS
    png_set_crc_action(codec, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_set_benign_errors(codec, 0);
    png_read_info(codec, info);

    const uint32_t width = png_get_image_width(codec, info);
    const uint32_t height = png_get_image_height(codec, info);
    if (!raster_check_size(width, height, job->why)) return false;
    const bool has_palette = png_get_color_type(codec, info) == PNG_COLOR_TYPE_PALETTE;
    const int step = WHITE / ((1 << (has_palette ? 8 : png_get_bit_depth(codec, info))) - 1);
    png_set_expand(codec);
    png_read_update_info(codec, info);

    const int channels = png_get_channels(codec, info);
    if (!raster_create(out, width, height, ORIENTATION_UPRIGHT, channels > 1, job->source->log,
                       job->why))
        return false;
    out->step = step;
    job->row = malloc(png_get_rowbytes(codec, info));
    job->pixels = malloc((size_t)width * channels * sizeof *job->pixels);
    if (!job->row || !job->pixels) return fail_memory(job->why);
    read_pixels(job, out);
    png_read_end(codec, NULL);
    return true;
}

bool read_png(const map_source *source, raster *out, problem *why) {
    png_job job = {.source = source, .why = why};
    job.codec = png_create_read_struct(PNG_LIBPNG_VER_STRING, &job, on_error, on_warning);
    job.info = png_create_info_struct(job.codec);
    const bool read = job.info ? decode(&job, out) : fail_memory(why);
    png_destroy_read_struct(&job.codec, &job.info, NULL);
    free(job.row);
    free(job.pixels);
    return read;
}
