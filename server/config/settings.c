#include "config/settings.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/machine.h"
#include "base/text.h"
#include "base/url.h"
#include "config/json_file.h"

static bool read_whole(const setting *self, const char *what, const char *text, settings *into,
                       problem *why) {
    int64_t value = 0;
    if (!parse_integer(what, text, self->min, self->max, &value, why)) return false;
    const int narrow = (int)value;
    memcpy((char *)into + self->offset, &narrow, sizeof narrow);
    return true;
}

static bool store_text(const char *what, const char *text, bool valid, const char *wanted,
                       char *field, problem *why) {
    if (strlen(text) > SETTING_MAX_TEXT_BYTES)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s may have at most %d bytes", what,
                    SETTING_MAX_TEXT_BYTES);
    if (!valid)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s must be %s, not '%.64s'", what, wanted, text);
    memcpy(field, text, strlen(text) + 1);
    return true;
}

static bool read_host(const setting *self, const char *what, const char *text, settings *into,
                      problem *why) {
    (void)self;
    return store_text(what, text, *text && text_is_made_of(text, ".-_:%"),
                      "an address or name such as 127.0.0.1, 0.0.0.0 or ::", into->host, why);
}

static bool is_web_url(const char *text) {
    const char *path = url_path(text);
    return path != text && path[-1] != '/' && text_is_made_of(text, "-._~:/[]%");
}

static bool read_public_url(const setting *self, const char *what, const char *text, settings *into,
                            problem *why) {
    (void)self;
    char *field = into->public_url;
    if (!store_text(what, text, !*text || is_web_url(text),
                    "a URL with no query, such as https://example.com/terrain", field, why))
        return false;
    for (size_t end = strlen(field); end > 0 && field[end - 1] == '/'; end--) field[end - 1] = '\0';
    return true;
}

static bool read_cors_origin(const setting *self, const char *what, const char *text,
                             settings *into, problem *why) {
    (void)self;
    const bool valid =
        text_is(text, "*") || text_is(text, "none") || (is_web_url(text) && !*url_path(text));
    return store_text(what, text, valid, "*, none or one origin such as https://example.com",
                      into->cors_origin, why);
}

static bool read_access_log(const setting *self, const char *what, const char *text, settings *into,
                            problem *why) {
    static const char *const names[] = {
        [LOG_OFF] = "off", [LOG_TEXT] = "text", [LOG_JSON] = "json"};
    (void)self;
    for (int i = 0; i < COUNT_OF(names); i++)
        if (text_is(text, names[i])) {
            into->access_log = (log_format)i;
            return true;
        }
    return FAIL(why, PROBLEM_BAD_VALUE, "%s must be off, text or json, not '%.64s'", what, text);
}

static bool read_simd(const setting *self, const char *what, const char *text, settings *into,
                      problem *why) {
    (void)self;
    name_hint hint = {.unknown = text};
    for (trn_simd simd = TRN_SIMD_BEST; simd < TRN_SIMD_COUNT; simd++) {
        if (simd != TRN_SIMD_BEST && !trn_simd_supported(simd)) continue;
        hint_offer(&hint, trn_simd_name(simd));
        if (text_is(text, trn_simd_name(simd))) {
            into->simd = simd;
            return true;
        }
    }
    return FAIL(why, PROBLEM_BAD_VALUE, "%s must be one that this CPU has (%s), not '%.64s'", what,
                hint.known, text);
}

static bool read_recipe(const setting *self, const char *what, const char *text, settings *into,
                        problem *why) {
    (void)self;
    if (!*text || strlen(text) >= PATH_MAX)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s must name a file or folder in 1 to %d bytes", what,
                    PATH_MAX - 1);
    return buffer_append(&into->recipes, text, strlen(text) + 1) || fail_memory(why);
}

static bool read_guide(const setting *self, const char *what, const char *text, settings *into,
                       problem *why) {
    (void)self;
    if (strlen(text) >= sizeof into->guide)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s may have at most %d bytes", what, PATH_MAX - 1);
    memcpy(into->guide, text, strlen(text) + 1);
    return true;
}

#define WHOLE(field, least, most)                                                                  \
    .read = read_whole, .offset = offsetof(settings, field), .min = (least), .max = (most)

const setting setting_table[] = {
    {"host", "host", "TERRANE_HOST", "ADDRESS", "Address to listen on", "127.0.0.1",
     .read = read_host},
    {"port", "port", "TERRANE_PORT", "N", "Port to listen on; 0 picks a free one", "8080",
     WHOLE(port, 0, 65535)},
    {"threads", "threads", "TERRANE_THREADS", "N",
     "Render threads (default: the cores allowed, cgroup quota included)", NULL,
     WHOLE(threads, 1, SETTING_MAX_THREADS)},
    {"cache-mb", "cache_mb", "TERRANE_CACHE_MB", "N", "MiB for all caches together", "256",
     WHOLE(cache_mb, 0, 1 << 20)},
    {"recipes", "recipes", "TERRANE_RECIPES", "PATH",
     "Recipe file, or folder of them, to add as worlds; may be repeated", NULL,
     .read = read_recipe},
    {"guide", "guide", "TERRANE_GUIDE", "FILE",
     "Your own map (PNG, JPEG, GeoTIFF), to add as a world named after it", NULL,
     .read = read_guide},
    {"public-url", "public_url", "TERRANE_PUBLIC_URL", "URL",
     "Where clients reach the server, path prefix included", NULL, .read = read_public_url},
    {"cors-origin", "cors_origin", "TERRANE_CORS_ORIGIN", "ORIGIN",
     "Origin whose pages may read replies: *, one origin, or none", "*", .read = read_cors_origin},
    {"queue", "queue", "TERRANE_QUEUE", "N", "Renders that may wait before requests get 503", "256",
     WHOLE(queue, 1, 4096)},
    {"max-connections", "max_connections", "TERRANE_MAX_CONNECTIONS", "N",
     "Connections open at once", "2048", WHOLE(max_connections, 1, 100000)},
    {"timeout-s", "timeout_s", "TERRANE_TIMEOUT_S", "N",
     "Seconds a client may idle, or take to send a request", "30", WHOLE(timeout_s, 1, 3600)},
    {"max-age-s", "max_age_s", "TERRANE_MAX_AGE_S", "N",
     "Seconds a client may keep a tile whose URL has no current rev", "300",
     WHOLE(max_age_s, 0, 31536000)},
    {"access-log", "access_log", "TERRANE_ACCESS_LOG", "FORMAT",
     "Log requests to standard output: off, text or json", "off", .read = read_access_log},
    {"simd", "simd", "TERRANE_SIMD", "NAME",
     "Instruction set: best, scalar, sse2, avx2, avx512 or neon", "best", .read = read_simd},
};
const int setting_count = COUNT_OF(setting_table);

const setting *setting_for_flag(const char *flag) {
    for (int i = 0; i < setting_count; i++)
        if (text_is(setting_table[i].flag, flag)) return &setting_table[i];
    return NULL;
}

settings settings_defaults(void) {
    const int cores = machine_cores();
    settings values = {.threads = cores < SETTING_MAX_THREADS ? cores : SETTING_MAX_THREADS};
    problem unused;
    for (const setting *row = setting_table; row < setting_table + setting_count; row++)
        if (row->default_text) row->read(row, row->key, row->default_text, &values, &unused);
    return values;
}

void settings_free(settings *values) { buffer_free(&values->recipes); }

// Reads a path that the file at `path` gives.
static bool read_beside(const setting *row, const char *item, const char *path, settings *values,
                        problem *why) {
    const int folder_bytes = *item && *item != '/' ? (int)(text_file_name(path) - path) : 0;
    char joined[PATH_MAX + 1];
    (void)snprintf(joined, sizeof joined, "%.*s%s", folder_bytes, path, item);
    return row->read(row, row->key, joined, values, why);
}

static bool read_recipe_list(const setting *row, const json_t *list, const char *path,
                             settings *values, problem *why) {
    const char *wanted = "a list of paths, such as [\"worlds\"]";
    if (!json_is_array(list)) return fail_json_type(why, row->key, wanted, list);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *item = json_string_value(json_array_get(list, i));
        if (!item) return fail_json_type(why, row->key, wanted, json_array_get(list, i));
        if (!read_beside(row, item, path, values, why)) return false;
    }
    return true;
}

static bool read_member(const setting *row, const json_t *value, const char *path, settings *values,
                        problem *why) {
    if (row->read == read_recipe) return read_recipe_list(row, value, path, values, why);
    if (row->read == read_guide && json_is_string(value))
        return read_beside(row, json_string_value(value), path, values, why);
    if (row->read != read_whole)
        return json_is_string(value)
                   ? row->read(row, row->key, json_string_value(value), values, why)
                   : fail_json_type(why, row->key, "text in quotes", value);
    char text[64];
    if (!json_is_number(value)) {
        (void)snprintf(text, sizeof text, "a whole number from %d to %d", row->min, row->max);
        return fail_json_type(why, row->key, text, value);
    }
    (void)snprintf(text, sizeof text, "%.15g", json_number_value(value));
    return read_whole(row, row->key, text, values, why);
}

bool settings_read_json(settings *values, json_t *root, const char *path, problem *why) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(root, key, value) {
        name_hint hint = {.unknown = key};
        const setting *row = NULL;
        for (int i = 0; i < setting_count; i++) {
            hint_offer(&hint, setting_table[i].key);
            if (text_is(key, setting_table[i].key)) row = &setting_table[i];
        }
        if (!row) return fail_unknown(why, PROBLEM_BAD_VALUE, "key", &hint);
        if (!read_member(row, value, path, values, why)) return false;
    }
    return true;
}

bool settings_read_file(settings *values, const char *path, problem *why) {
    json_t *root = json_file_read(path, why);
    const bool read = root && settings_read_json(values, root, path, why);
    json_decref(root);
    if (!read) problem_prefix(why, path);
    return read;
}

bool settings_read_variable(settings *values, const setting *which, problem *why) {
    const char *text = getenv(which->variable);
    if (!text || !*text) return true;
    // Kubernetes sets TERRANE_PORT=tcp://... in every pod beside a Service named terrane.
    if (text_is(which->key, "port") && text_starts(text, "tcp://")) return true;
    if (which->read != read_recipe) return which->read(which, which->variable, text, values, why);

    char *list = strdup(text);
    bool read = list || fail_memory(why);
    buffer_clear(&values->recipes);
    for (char *rest = list; read && rest;) {
        const char *path = strsep(&rest, ":");
        read = !*path || read_recipe(which, which->variable, path, values, why);
    }
    free(list);
    return read;
}

bool settings_open_worlds(const settings *values, world_registry *registry, problem *why) {
    if (!worlds_open(registry, why)) return false;
    for (size_t at = 0; at < values->recipes.size;) {
        const char *path = (const char *)values->recipes.bytes + at;
        if (!worlds_add_path(registry, path, why)) return false;
        at += strlen(path) + 1;
    }
    return !*values->guide || worlds_add_guide(registry, values->guide, why);
}
