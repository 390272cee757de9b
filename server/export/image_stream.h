// Image files that are written a band of rows at a time.
#ifndef SERVER_EXPORT_IMAGE_STREAM_H
#define SERVER_EXPORT_IMAGE_STREAM_H

#include "export/crew.h"
#include "export/draft.h"

typedef struct image_stream {
    image whole; // with no pixels
    draft *out;
    crew *workers;
    void *state; // the format's own
} image_stream;

typedef struct stream_format {
    const format *format;
    bool (*begin)(image_stream *self, problem *why);
    bool (*add_band)(image_stream *self, const image *band, problem *why);
    bool (*end)(image_stream *self, problem *why); // may be NULL
    void (*close)(image_stream *self);             // after any `begin`; may be NULL
} stream_format;

extern const stream_format png_stream, jpeg_stream;

#endif
