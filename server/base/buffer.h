// A growing run of bytes. Zeroed, it is empty.
//
// A failed allocation sets `failed`, which stays set until the buffer is cleared, so a writer may
// append many times and check once.
#ifndef SERVER_BASE_BUFFER_H
#define SERVER_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct buffer {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
} buffer;

// Makes room for `extra` bytes after `size`, and returns where they start, or NULL.
uint8_t *buffer_reserve(buffer *out, size_t extra);

bool buffer_append(buffer *out, const void *bytes, size_t size);

// These two leave a zero byte after the text, which `size` does not count.
bool buffer_append_text(buffer *out, const char *text);
bool buffer_printf(buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

void buffer_clear(buffer *out); // keeps the memory
void buffer_free(buffer *out);

#endif
