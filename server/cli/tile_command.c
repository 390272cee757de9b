#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/heap.h"
#include "base/text.h"
#include "cli/command.h"
#include "tile/query_keys.h"
#include "tile/renderer.h"

static bool write_and_close(FILE *file, const buffer *content) {
    if (!file) return false;
    const bool written = fwrite(content->bytes, 1, content->size, file) == content->size;
    return fclose(file) == 0 && written;
}

// Renames a finished file into place, so that a full disk or a signal cannot harm an older one.
static bool replace_file(const char *path, const buffer *content) {
    char target[PATH_MAX];
    char temporary[PATH_MAX + 32];
    if (realpath(path, target)) path = target; // a link stays a link
    (void)snprintf(temporary, sizeof temporary, "%s.%d.part", path, (int)getpid());

    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    FILE *file = fopen(temporary, "wbxe");
    const bool created = file != NULL;
    const bool replaced = write_and_close(file, content) && rename(temporary, path) == 0;
    const int cause = errno;
    if (created && !replaced) unlink(temporary);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return replaced;
}

static bool write_output(const char *path, const buffer *content, problem *why) {
    struct stat existing;
    bool written = false;
    if (!path)
        written = fwrite(content->bytes, 1, content->size, stdout) == content->size;
    else if (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode))
        written = write_and_close(fopen(path, "wbe"), content); // a pipe or a device
    else
        written = replace_file(path, content);
    return written || FAIL(why, PROBLEM_FAILED, "cannot write %.300s: %s",
                           path ? path : "to standard output", strerror(errno));
}

// What comes before the tile's own segments is a server's prefix and the edition.
static bool parse_operand(const char *text, const world_registry *worlds, tile_request *request,
                          problem *why) {
    url parsed;
    if (!url_parse(text, &parsed, why)) return false;
    const int first = parsed.segment_count - TILE_PATH_SEGMENTS;
    const edition *which =
        first > 0 ? edition_for_prefix(parsed.segments[first - 1]) : edition_default();
    if (first < 0 || !which)
        return FAIL(
            why, PROBLEM_BAD_VALUE,
            "a tile is [v2/]WORLD/SEED/LAYER/Z/X/Y.EXT, such as v2/earth/1/relief/3/4/2.png, "
            "not '%.100s'",
            text);
    return query_check_keys(which, &parsed, NULL, 0, why) &&
           tile_request_parse(worlds, which, parsed.segments + first, &parsed, request, why);
}

static bool run(const arguments *given, problem *why) {
    const char *path = arguments_value(given, "output");
    if (path && text_is(path, "-")) path = NULL;
    heap_keeper_start(TRN_MIN_CACHE_BYTES >> 20, 1);
    settings values;
    world_registry worlds = {0};
    tile_request request;
    renderer painter = {0};
    buffer tile = {0};
    const bool done =
        arguments_settings(given, &values, why) && settings_open_worlds(&values, &worlds, why) &&
        parse_operand(given->operands[0], &worlds, &request, why) &&
        (path || !isatty(STDOUT_FILENO) ||
         FAIL(why, PROBLEM_BAD_VALUE, "a tile is binary: give --output FILE, or redirect it")) &&
        renderer_open(&painter, NULL, values.simd, why) &&
        render_tile(&painter, &request, &tile, why) && write_output(path, &tile, why);
    buffer_free(&tile);
    renderer_close(&painter);
    worlds_close(&worlds);
    settings_free(&values);
    return done;
}

const command tile_command = {
    .name = "tile",
    .summary = "Write one tile to a file or standard output, with no server",
    .operands = "[v2/]WORLD/SEED/LAYER/Z/X/Y.EXT[?QUERY]",
    .min_operands = 1,
    .max_operands = 1,
    .details = "The tile is named as in its URL. A whole URL works too, and is rendered here.\n"
               "Without v2/ it is of edition 1.\n\n"
               "  terrane tile v2/earth/1/relief/3/4/2.png -o relief.png\n"
               "  terrane tile 'v2/alpine/Middle Earth/height/12/-5/7.r16?grid=corner' > a.r16",
    .flags = (const flag[]){{"output", "FILE", "Where to write (default: standard output)", 'o'},
                            {NULL, NULL, NULL, 0}},
    .settings = (const char *const[]){"recipes", "guide", "simd", NULL},
    .run = run,
};
