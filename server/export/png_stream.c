// A PNG that all cores compress. Each slice of rows becomes deflate blocks that end on a whole byte
// and refer to nothing before them, so the slices join into one zlib stream, a chunk each.
#include <png.h>
#include <stdlib.h>
#include <zlib.h>

#include "encode/png_filter.h"
#include "export/image_stream.h"

enum { SLICE_BYTES = 256 << 10, FLUSH_BYTES = 16, RAW_DEFLATE = -MAX_WBITS };

typedef struct png_state {
    image_stream *stream;
    uLong adler;
    const image *band;
    int slice_rows;
} png_state;

// What a worker leaves at the start of its output, before the chunk's data.
typedef struct slice_sums {
    uLong adler, crc;
    size_t filtered_bytes;
} slice_sums;

static uLong chunk_crc(const char *type, const uint8_t *data, size_t size) {
    const uLong crc = crc32(0, (const Bytef *)type, 4);
    return size > 0 ? crc32(crc, data, (uInt)size) : crc;
}

static bool write_chunk(draft *out, const char *type, const uint8_t *data, size_t size, uLong crc,
                        problem *why) {
    png_byte length[4];
    png_byte check[4];
    png_save_uint_32(length, (png_uint_32)size);
    png_save_uint_32(check, (png_uint_32)crc);
    return draft_write(out, length, 4, why) && draft_write(out, type, 4, why) &&
           draft_write(out, data, size, why) && draft_write(out, check, 4, why);
}

static bool write_small_chunk(draft *out, const char *type, const uint8_t *data, size_t size,
                              problem *why) {
    return write_chunk(out, type, data, size, chunk_crc(type, data, size), why);
}

static bool begin(image_stream *self, problem *why) {
    static const uint8_t zlib_header[] = {0x78, 0x01};
    png_state *state = malloc(sizeof *state);
    if (!state) return fail_memory(why);
    *state = (png_state){self, adler32(0, NULL, 0), NULL,
                         (int)(SLICE_BYTES / image_row_bytes(&self->whole)) + 1};
    self->state = state;
    buffer head = {0};
    const bool begun = encode_png(NULL, &self->whole, &head, why) &&
                       draft_write(self->out, head.bytes, head.size, why) &&
                       write_small_chunk(self->out, "IDAT", zlib_header, sizeof zlib_header, why);
    buffer_free(&head);
    return begun;
}

static bool deflate_slice(uint8_t *filtered, size_t size, buffer *out) {
    z_stream stream = {.next_in = filtered, .avail_in = (uInt)size};
    // Filtered terrain has runs but few repeats, so a search for matches gains next to nothing.
    if (deflateInit2(&stream, 1, Z_DEFLATED, RAW_DEFLATE, MAX_MEM_LEVEL, Z_RLE) != Z_OK)
        return false;
    stream.avail_out = (uInt)deflateBound(&stream, size) + FLUSH_BYTES;
    stream.next_out = buffer_reserve(out, stream.avail_out);
    const bool packed =
        stream.next_out && deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0;
    out->size += stream.total_out;
    deflateEnd(&stream);
    return packed;
}

static bool compress_slice(void *context, int64_t index, hand *by, problem *why) {
    const png_state *state = context;
    const int first = (int)index * state->slice_rows;
    image slice = *state->band;
    slice.pixels = (const uint8_t *)slice.pixels + (size_t)first * image_row_bytes(&slice);
    slice.height =
        slice.height - first < state->slice_rows ? slice.height - first : state->slice_rows;

    encoder *tools = &by->renderer.encoder;
    slice_sums sums = {.filtered_bytes = png_filtered_bytes(&slice)};
    buffer_clear(&tools->filtered);
    uint8_t *filtered = buffer_reserve(&tools->filtered, sums.filtered_bytes);
    if (!filtered || !buffer_append(&by->output, &sums, sizeof sums)) return fail_memory(why);
    png_filter_rows(tools->simd, &slice, filtered);
    if (!deflate_slice(filtered, sums.filtered_bytes, &by->output)) return fail_memory(why);
    sums.adler = adler32(adler32(0, NULL, 0), filtered, (uInt)sums.filtered_bytes);
    sums.crc = chunk_crc("IDAT", by->output.bytes + sizeof sums, by->output.size - sizeof sums);
    *(slice_sums *)by->output.bytes = sums;
    return true;
}

static bool write_slice(void *context, int64_t index, hand *by, problem *why) {
    (void)index;
    png_state *state = context;
    const slice_sums *sums = (const slice_sums *)by->output.bytes;
    state->adler = adler32_combine(state->adler, sums->adler, (z_off_t)sums->filtered_bytes);
    return write_chunk(state->stream->out, "IDAT", by->output.bytes + sizeof *sums,
                       by->output.size - sizeof *sums, sums->crc, why);
}

static bool add_band(image_stream *self, const image *band, problem *why) {
    png_state *state = self->state;
    state->band = band;
    const int slices = (band->height + state->slice_rows - 1) / state->slice_rows;
    return crew_run(self->workers, &(jobs){slices, compress_slice, write_slice, state, false}, why);
}

static bool end(image_stream *self, problem *why) {
    const png_state *state = self->state;
    uint8_t tail[6] = {0x03, 0x00}; // an empty last block, and then the checksum
    png_save_uint_32(tail + 2, (png_uint_32)state->adler);
    return write_small_chunk(self->out, "IDAT", tail, sizeof tail, why) &&
           write_small_chunk(self->out, "IEND", NULL, 0, why);
}

static void close_stream(image_stream *self) { free(self->state); }

const stream_format png_stream = {&format_png, begin, add_band, end, close_stream};
