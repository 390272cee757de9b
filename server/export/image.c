// One image of any size in bounded memory: the workers fill a band of whole rows, a tile's worth
// at a time, and the band is written before the next is begun.
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "export/image_stream.h"
#include "export/place.h"
#include "export/writers.h"

enum { BLOCKS_PER_BAND = 64 }; // at least, so that many cores have work between two writes

// Block `index` of a window, row by row.
static trn_window block_at(const trn_window *window, int64_t index) {
    const int columns = span_count(window->x, window->width);
    const span across = span_at(window->x, window->width, (int)(index % columns));
    const span down = span_at(window->y, window->height, (int)(index / columns));
    return (trn_window){window->zoom, across.first, down.first,
                        across.count, down.count,   window->grid};
}

static int64_t block_count(const trn_window *window) {
    return (int64_t)span_count(window->x, window->width) * span_count(window->y, window->height);
}

static void *render_block(const tile_request *request, const trn_window *block, hand *by,
                          problem *why) {
    const size_t bytes =
        (size_t)block->width * (size_t)block->height * pixel_bytes(request->output->pixels);
    void *pixels = buffer_reserve(&by->output, bytes);
    if (!pixels) fail_memory(why);
    return pixels && render_window(&by->renderer, request, block, pixels, why) ? pixels : NULL;
}

typedef struct survey {
    tile_request request; // for heights in metres
    const trn_window *window;
    float least_m, most_m;
} survey;

// Leaves the block's least and greatest heights in the hand's output.
static bool survey_block(void *context, int64_t index, hand *by, problem *why) {
    const survey *self = context;
    const trn_window block = block_at(self->window, index);
    const float *height_m = render_block(&self->request, &block, by, why);
    if (!height_m) return false;
    float ends_m[2] = {INFINITY, -INFINITY};
    for (int i = 0; i < block.width * block.height; i++) {
        if (height_m[i] < ends_m[0]) ends_m[0] = height_m[i];
        if (height_m[i] > ends_m[1]) ends_m[1] = height_m[i];
    }
    return buffer_append(&by->output, ends_m, sizeof ends_m) || fail_memory(why);
}

static bool gather_survey(void *context, int64_t index, hand *by, problem *why) {
    (void)index;
    (void)why;
    survey *self = context;
    const float *ends_m = (const float *)by->output.bytes;
    self->least_m = fminf(self->least_m, ends_m[0]);
    self->most_m = fmaxf(self->most_m, ends_m[1]);
    return true;
}

// Making the heights twice costs less than keeping them, in memory or on the disk.
bool fit_range(export_plan *plan, crew *workers, problem *why) {
    tile_options *options = &plan->request.options;
    if (!isnan(options->min_m) && !isnan(options->max_m)) return true;
    survey found = {plan->request, &plan->window, INFINITY, -INFINITY};
    found.request.output = layer_find_output(plan->request.layer, "f32", why);
    const jobs blocks = {block_count(&plan->window), survey_block, gather_survey, &found, true};
    crew_begin_stage(workers, "Finding the range of heights", blocks.count);
    if (!found.request.output || !crew_run(workers, &blocks, why)) return false;
    // A range is never empty, even if the ground is flat or lies wholly beyond the given end.
    if (isnan(options->min_m)) options->min_m = fmin(floorf(found.least_m), options->max_m - 1);
    if (isnan(options->max_m)) options->max_m = fmax(ceilf(found.most_m), options->min_m + 1);
    return true;
}

typedef struct band {
    const export_plan *plan;
    trn_window window;
    uint8_t *pixels;
} band;

static bool fill_block(void *context, int64_t index, hand *by, problem *why) {
    const band *self = context;
    const trn_window block = block_at(&self->window, index);
    const uint8_t *pixels = render_block(&self->plan->request, &block, by, why);
    if (!pixels) return false;
    clamping_note(&by->clamped, &by->renderer, &self->plan->request, block.width * block.height);
    const size_t pixel_size = pixel_bytes(self->plan->request.output->pixels);
    const size_t row_size = (size_t)block.width * pixel_size;
    for (int j = 0; j < block.height; j++) {
        int64_t row = block.y - self->window.y + j;
        if (self->plan->south_first) row = self->window.height - 1 - row;
        const size_t at = (size_t)(row * self->window.width + block.x - self->window.x);
        memcpy(self->pixels + at * pixel_size, pixels + (size_t)j * row_size, row_size);
    }
    return true;
}

static bool write_bands(const export_plan *plan, const stream_format *writer, image_stream *stream,
                        problem *why) {
    const trn_window *whole = &plan->window;
    const int columns = span_count(whole->x, whole->width);
    const int rows = span_count(whole->y, whole->height);
    const int rows_per_band = (BLOCKS_PER_BAND + columns - 1) / columns;
    const int bands = (rows + rows_per_band - 1) / rows_per_band;
    band current = {
        plan, *whole,
        malloc(image_row_bytes(&stream->whole) * TRN_TILE_CELLS * (size_t)rows_per_band)};
    bool written = current.pixels || fail_memory(why);
    crew_begin_stage(stream->workers, "Writing", block_count(whole));
    for (int i = 0; i < bands && written; i++) {
        const int first = (plan->south_first ? bands - 1 - i : i) * rows_per_band;
        const int end = first + rows_per_band < rows ? first + rows_per_band : rows;
        const span last = span_at(whole->y, whole->height, end - 1);
        current.window.y = span_at(whole->y, whole->height, first).first;
        current.window.height = (int)(last.first + last.count - current.window.y);
        image filled = stream->whole;
        filled.height = current.window.height;
        filled.pixels = current.pixels;
        const jobs blocks = {block_count(&current.window), fill_block, NULL, &current, true};
        written = crew_run(stream->workers, &blocks, why) && writer->add_band(stream, &filled, why);
    }
    free(current.pixels);
    return written;
}

// The size is known, so a disk that is too small says so at once.
static bool begin_raw(image_stream *self, problem *why) {
    const off_t bytes = (off_t)image_row_bytes(&self->whole) * self->whole.height;
    if (fallocate(fileno(self->out->file), 0, 0, bytes) == 0) return true;
    return (errno != ENOSPC && errno != EDQUOT && errno != EFBIG) || draft_fail(self->out, why);
}

static bool add_raw_band(image_stream *self, const image *rows, problem *why) {
    return draft_write(self->out, rows->pixels, image_row_bytes(rows) * (size_t)rows->height, why);
}

static const stream_format r16_stream = {&format_r16, begin_raw, add_raw_band, NULL, NULL};
static const stream_format f32_stream = {&format_f32, begin_raw, add_raw_band, NULL, NULL};
static const stream_format *const stream_formats[] = {&png_stream, &jpeg_stream, &r16_stream,
                                                      &f32_stream};

bool write_image(const export_plan *plan, crew *workers, draft *out, export_totals *totals,
                 problem *why) {
    (void)totals;
    const layer_output *output = plan->request.output;
    for (int i = 0; i < COUNT_OF(stream_formats); i++) {
        const stream_format *writer = stream_formats[i];
        if (writer->format != output->format) continue;
        const image whole = {output->pixels, plan->window.width, plan->window.height, NULL,
                             plan->request.world.terrain.edition};
        image_stream stream = {whole, out, workers, NULL};
        const bool written = writer->begin(&stream, why) &&
                             write_bands(plan, writer, &stream, why) &&
                             (!writer->end || writer->end(&stream, why));
        if (writer->close) writer->close(&stream);
        return written;
    }
    return FAIL(why, PROBLEM_BAD_VALUE, "%s cannot be written as one image",
                output->format->extension);
}
