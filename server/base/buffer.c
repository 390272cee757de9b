#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256, USUAL_PRINT_BYTES = 128 };

uint8_t *buffer_reserve(buffer *out, size_t extra) {
    if (extra > SIZE_MAX / 2 - out->size) out->failed = true;
    if (out->failed) return NULL;
    const size_t needed = out->size + extra;
    if (!out->bytes || needed > out->capacity) {
        size_t capacity = FIRST_CAPACITY + out->capacity + out->capacity / 2;
        if (capacity < needed) capacity = needed;
        uint8_t *bytes = realloc(out->bytes, capacity);
        if (!bytes) {
            out->failed = true;
            return NULL;
        }
        out->bytes = bytes;
        out->capacity = capacity;
    }
    return out->bytes + out->size;
}

bool buffer_append(buffer *out, const void *bytes, size_t size) {
    uint8_t *end = buffer_reserve(out, size);
    if (!end) return false;
    if (size > 0) memcpy(end, bytes, size);
    out->size += size;
    return true;
}

bool buffer_append_text(buffer *out, const char *text) {
    if (!buffer_append(out, text, strlen(text) + 1)) return false;
    out->size--;
    return true;
}

bool buffer_printf(buffer *out, const char *format, ...) {
    for (size_t room = USUAL_PRINT_BYTES;;) {
        char *end = (char *)buffer_reserve(out, room);
        if (!end) return false;
        va_list values;
        va_start(values, format);
        const size_t length = (size_t)vsnprintf(end, room, format, values);
        va_end(values);
        if (length < room) {
            out->size += length;
            return true;
        }
        room = length < SIZE_MAX ? length + 1 : length;
    }
}

void buffer_clear(buffer *out) {
    out->size = 0;
    out->failed = false;
}

void buffer_free(buffer *out) {
    free(out->bytes);
    *out = (buffer){0};
}
