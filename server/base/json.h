// Building JSON so that a failed allocation cannot leave a silent gap.
//
// Each helper takes over its arguments and returns NULL if any of them is, as json_pack's "o" does,
// so one check at the end covers a whole document.
#ifndef SERVER_BASE_JSON_H
#define SERVER_BASE_JSON_H

#include <jansson.h>

#include "base/buffer.h"
#include "base/problem.h"

// Significant digits. 15 print 0.1 as it was typed; 17 give back any number bit for bit.
enum { JSON_TIDY_DIGITS = 15, JSON_EXACT_DIGITS = 17 };

json_t *json_with_item(json_t *array, json_t *item);
json_t *json_with_member(json_t *object, const char *key, json_t *value);

// Appends `root` and a line break.
bool json_write(json_t *root, int digits, buffer *out, problem *why);

#endif
