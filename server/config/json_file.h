// The one place that reads JSON which people wrote.
//
// UTF-8, UTF-16 and UTF-32 are taken, with or without a byte-order mark, with any line ending.
#ifndef SERVER_CONFIG_JSON_FILE_H
#define SERVER_CONFIG_JSON_FILE_H

#include <jansson.h>

#include "base/problem.h"

enum { JSON_FILE_MAX_BYTES = 1 << 20 };

// Each returns a new object in which every number is a real. Messages give the line, and leave
// the file's name to the caller.
json_t *json_file_read(const char *path, problem *why);
json_t *json_file_parse(const uint8_t *bytes, size_t size, problem *why);

// Explains that `key` holds `value` where it should hold `wanted`, such as "a number".
void json_explain_type(const char *key, const char *wanted, const json_t *value, problem *why);

static inline bool fail_json_type(problem *why, const char *key, const char *wanted,
                                  const json_t *value) {
    json_explain_type(key, wanted, value, why);
    return false;
}

#endif
