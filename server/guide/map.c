#include "guide/map.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "guide/heights.h"
#include "guide/outline.h"
#include "guide/placement.h"

enum { MAX_FILE_GIB = 2 };

// Settles whether a picture is a drawing of a coast, or a heightmap. It may be neither.
static bool read_picture(raster *pixels, const guide_options *options, guide_log *log,
                         trn_guide_def *def, problem *why) {
    if (options->kind == KIND_HEIGHTS) return heights_from_greys(pixels, options, log, def, why);
    const tones found = find_tones(pixels);
    const bool is_drawing = found.kind != PICTURE_SHADED || options->land ||
                            (found.is_colourful && options->kind == KIND_OUTLINE);
    if (is_drawing && !options_scale_greys(options)) {
        def->kind = TRN_GUIDE_OUTLINE;
        return outline_from_tones(pixels, &found, options, log, why);
    }
    if (found.is_colourful && options->kind == KIND_GUESSED)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is in colour, and is neither grey heights nor a coast in two tones. Export a "
                    "heightmap, or paint the land one colour and the sea another. Or add \"kind\": "
                    "\"outline\" to split it between its two main colours, or \"kind\": "
                    "\"heights\" to take brightness as height");
    return heights_from_greys(pixels, options, log, def, why);
}

static bool interpret(raster *pixels, const guide_options *options, guide_log *log,
                      trn_guide_def *def, problem *why) {
    bool in_metres = false;
    def->kind = TRN_GUIDE_HEIGHTS;
    if (!raster_survey(pixels, why) || !settle_unit(pixels, options, &in_metres, why) ||
        !(in_metres ? heights_from_metres(pixels, log, def, why)
                    : read_picture(pixels, options, log, def, why)))
        return false;
    if (options->kind == KIND_OUTLINE && def->kind == TRN_GUIDE_HEIGHTS) {
        outline_from_heights(pixels);
        def->kind = TRN_GUIDE_OUTLINE;
    }
    if (def->kind == TRN_GUIDE_OUTLINE) def->step_m = 0;
    return true;
}

bool map_read(const map_source *source, guide_map *map, problem *why) {
    *map = (guide_map){.def = trn_default_guide_def()};
    raster pixels = {0};
    const bool read = read_any_format(source, &pixels, why) &&
                      place_map(&pixels, source->options, source->log, &map->def, why) &&
                      interpret(&pixels, source->options, source->log, &map->def, why);
    if (read) {
        map->def.samples = map->samples = pixels.values;
        pixels.values = NULL;
    }
    raster_free(&pixels);
    return read;
}

static bool fail_unreadable(problem *why) {
    return FAIL(why, PROBLEM_BAD_VALUE, "cannot be read: %s", strerror(errno));
}

static bool check_file(const struct stat *status, problem *why) {
    if (!S_ISREG(status->st_mode))
        return FAIL(why, PROBLEM_BAD_VALUE, "is %s; a map must be an ordinary file",
                    S_ISDIR(status->st_mode)    ? "a folder"
                    : S_ISFIFO(status->st_mode) ? "a pipe"
                    : S_ISSOCK(status->st_mode) ? "a socket"
                                                : "a device");
    if (status->st_size == 0) return FAIL(why, PROBLEM_BAD_VALUE, "is empty");
    if (status->st_size > (int64_t)MAX_FILE_GIB << 30)
        return FAIL(why, PROBLEM_BAD_VALUE, "is over %d GiB, the most for a map; scale it down",
                    MAX_FILE_GIB);
    return true;
}

bool map_read_file(const guide_options *options, guide_log *log, guide_map *map, problem *why) {
    // Looked at first, as merely opening a pipe or a device may wait or have effects.
    struct stat status;
    if (stat(options->path, &status) != 0) return fail_unreadable(why);
    if (!check_file(&status, why)) return false;
    FILE *file = fopen(options->path, "rbe");
    if (!file) return fail_unreadable(why);
    const bool read =
        map_read(&(map_source){file, (uint64_t)status.st_size, options, log}, map, why);
    (void)fclose(file);
    return read;
}

void map_free(guide_map *map) {
    free(map->samples);
    *map = (guide_map){0};
}
