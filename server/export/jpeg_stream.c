// A JPEG with the settings of the tiles, through libjpeg's row interface.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "encode/jpeg.h"
#include "export/image_stream.h"

typedef struct jpeg_state {
    struct jpeg_compress_struct codec;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
} jpeg_state;

// libjpeg's own handler would end the process, and leave the draft behind.
static void on_error(j_common_ptr codec) { longjmp(((jpeg_state *)codec->client_data)->escape, 1); }

static bool fail_jpeg(const image_stream *self, problem *why) {
    return ferror(self->out->file) ? draft_fail(self->out, why) : fail_memory(why);
}

static bool start_codec(image_stream *self, jpeg_state *state, problem *why) {
    struct jpeg_compress_struct *codec = &state->codec;
    codec->err = jpeg_std_error(&state->errors);
    codec->client_data = state;
    state->errors.error_exit = on_error;
    if (setjmp(state->escape)) return fail_jpeg(self, why);
    jpeg_create_compress(codec);
    jpeg_stdio_dest(codec, self->out->file);
    encode_jpeg_start(codec, self->whole.width, self->whole.height);
    return true;
}

static bool begin(image_stream *self, problem *why) {
    self->state = calloc(1, sizeof(jpeg_state));
    return self->state ? start_codec(self, self->state, why) : fail_memory(why);
}

static bool add_band(image_stream *self, const image *band, problem *why) {
    jpeg_state *state = self->state;
    if (setjmp(state->escape)) return fail_jpeg(self, why);
    for (int y = 0; y < band->height; y++) {
        JSAMPROW row = (JSAMPROW)band->pixels + (size_t)y * image_row_bytes(band);
        jpeg_write_scanlines(&state->codec, &row, 1);
    }
    return true;
}

static bool end(image_stream *self, problem *why) {
    jpeg_state *state = self->state;
    if (setjmp(state->escape)) return fail_jpeg(self, why);
    jpeg_finish_compress(&state->codec);
    return true;
}

static void close_stream(image_stream *self) {
    jpeg_state *state = self->state;
    if (state) jpeg_destroy_compress(&state->codec);
    free(state);
}

const stream_format jpeg_stream = {&format_jpg, begin, add_band, end, close_stream};
