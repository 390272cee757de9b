#include "encode/jpeg.h"

#include <setjmp.h>

#include "encode/formats.h"

enum { QUALITY = 88, CHUNK_BYTES = 64 << 10 };

void encode_jpeg_start(struct jpeg_compress_struct *codec, int width, int height) {
    codec->image_width = (JDIMENSION)width;
    codec->image_height = (JDIMENSION)height;
    codec->input_components = 3;
    codec->in_color_space = JCS_RGB;
    jpeg_set_defaults(codec);
    jpeg_set_quality(codec, QUALITY, TRUE);
    // Rivers are one pixel wide, and subsampled colour would wash them out.
    codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(codec, TRUE);
}

typedef struct jpeg_job {
    struct jpeg_compress_struct codec;
    struct jpeg_error_mgr errors;
    struct jpeg_destination_mgr destination;
    jmp_buf escape;
    buffer *out;
} jpeg_job;

// libjpeg's own handler would end the process.
static void on_error(j_common_ptr codec) {
    jpeg_job *job = codec->client_data;
    longjmp(job->escape, 1);
}

static void open_chunk(j_compress_ptr codec) {
    jpeg_job *job = codec->client_data;
    job->destination.next_output_byte = buffer_reserve(job->out, CHUNK_BYTES);
    job->destination.free_in_buffer = CHUNK_BYTES;
    if (!job->destination.next_output_byte) longjmp(job->escape, 1);
}

static boolean next_chunk(j_compress_ptr codec) {
    jpeg_job *job = codec->client_data;
    job->out->size += CHUNK_BYTES;
    open_chunk(codec);
    return TRUE;
}

static void close_chunk(j_compress_ptr codec) {
    jpeg_job *job = codec->client_data;
    job->out->size += CHUNK_BYTES - job->destination.free_in_buffer;
}

static bool compress_rows(jpeg_job *job, const image *source) {
    struct jpeg_compress_struct *codec = &job->codec;
    if (setjmp(job->escape)) return false;
    jpeg_create_compress(codec);
    codec->dest = &job->destination;
    encode_jpeg_start(codec, source->width, source->height);
    while (codec->next_scanline < codec->image_height) {
        JSAMPROW row = (JSAMPROW)source->pixels + codec->next_scanline * image_row_bytes(source);
        jpeg_write_scanlines(codec, &row, 1);
    }
    jpeg_finish_compress(codec);
    return true;
}

bool encode_jpeg(encoder *self, const image *source, buffer *out, problem *why) {
    (void)self;
    jpeg_job job = {.destination = {.init_destination = open_chunk,
                                    .empty_output_buffer = next_chunk,
                                    .term_destination = close_chunk},
                    .out = out};
    job.codec.err = jpeg_std_error(&job.errors);
    job.codec.client_data = &job;
    job.errors.error_exit = on_error;
    const bool written = compress_rows(&job, source);
    jpeg_destroy_compress(&job.codec);
    return written || fail_memory(why);
}
