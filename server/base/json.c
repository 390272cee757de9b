#include "base/json.h"

json_t *json_with_item(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0) return array;
    json_decref(array);
    return NULL;
}

json_t *json_with_member(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value) == 0) return object;
    json_decref(object);
    return NULL;
}

static int on_text(const char *text, size_t size, void *out) {
    return buffer_append(out, text, size) ? 0 : -1;
}

bool json_write(json_t *root, int digits, buffer *out, problem *why) {
    const size_t flags = JSON_COMPACT | JSON_REAL_PRECISION(digits);
    const bool written =
        root && json_dump_callback(root, on_text, out, flags) == 0 && buffer_append(out, "\n", 1);
    json_decref(root);
    return written || fail_memory(why);
}
