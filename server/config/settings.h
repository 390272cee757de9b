// What an operator can set. One table gives each setting its flag (--cache-mb), its variable
// (TERRANE_CACHE_MB), its key in the file (cache_mb), its limits and its line of --help.
#ifndef SERVER_CONFIG_SETTINGS_H
#define SERVER_CONFIG_SETTINGS_H

#include <jansson.h>
#include <limits.h>

#include "base/buffer.h"
#include "base/problem.h"
#include "config/worlds.h"

enum { SETTING_MAX_TEXT_BYTES = 512, SETTING_MAX_THREADS = 256 };

typedef enum log_format { LOG_OFF, LOG_TEXT, LOG_JSON } log_format;

typedef struct settings {
    char host[SETTING_MAX_TEXT_BYTES + 1];
    char public_url[SETTING_MAX_TEXT_BYTES + 1]; // with no '/' at its end; empty if unset
    char cors_origin[SETTING_MAX_TEXT_BYTES + 1];
    int port, threads, cache_mb, queue, max_connections, timeout_s, max_age_s;
    log_format access_log;
    trn_simd simd;
    buffer recipes;       // paths, each ending with a zero byte
    char guide[PATH_MAX]; // empty if unset
} settings;

typedef struct setting setting;

struct setting {
    const char *flag, *key, *variable;
    const char *value_name, *summary;
    const char *default_text; // NULL if it has none, or none that is fixed
    // Checks and stores `text`. `what` is the name by which the user gave it.
    bool (*read)(const setting *self, const char *what, const char *text, settings *into,
                 problem *why);
    size_t offset; // of a whole number in `settings`
    int min, max;
};

extern const setting setting_table[];
extern const int setting_count;

const setting *setting_for_flag(const char *flag); // NULL if there is none

settings settings_defaults(void);
void settings_free(settings *values);

// Relative paths of recipes and the guide are taken from the folder of `path`.
bool settings_read_json(settings *values, json_t *root, const char *path, problem *why);
bool settings_read_file(settings *values, const char *path, problem *why);
bool settings_read_variable(settings *values, const setting *which, problem *why);

// The built-in worlds and those of `recipes` and `guide`. Close the registry even if this fails.
bool settings_open_worlds(const settings *values, world_registry *registry, problem *why);

#endif
