#include "cli/command.h"
#include "http/server.h"

static bool run(const arguments *given, problem *why) {
    settings values;
    const bool served = arguments_settings(given, &values, why) && server_run(&values, why);
    settings_free(&values);
    return served;
}

const command serve_command = {
    .name = "serve",
    .summary = "Serve tiles and the viewer",
    .details = "Each setting is also a variable (--cache-mb is TERRANE_CACHE_MB) and a key of the\n"
               "file (\"cache_mb\"). Flags beat variables, which beat the file.",
    .settings = (const char *const[]){"host", "port", "threads", "cache-mb", "recipes", "guide",
                                      "public-url", "cors-origin", "queue", "max-connections",
                                      "timeout-s", "max-age-s", "access-log", "simd", NULL},
    .run = run,
};
