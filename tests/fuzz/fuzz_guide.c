// A guide's settings on one line, and then its file. What is accepted must suit the library.
#include "fuzz.h"

#include "guide/map.h"

static void require_sound(const trn_guide_def *def) {
    REQUIRE(def->width >= TRN_MIN_GUIDE_SIDE && def->height >= TRN_MIN_GUIDE_SIDE);
    REQUIRE((int64_t)def->width * def->height <= TRN_MAX_GUIDE_SAMPLES);
    REQUIRE(def->cell_m >= TRN_MIN_GUIDE_CELL_M && def->cell_m <= TRN_MAX_GUIDE_CELL_M);
    REQUIRE(fabs(def->west_m) <= TRN_WORLD_LIMIT_M && fabs(def->north_m) <= TRN_WORLD_LIMIT_M);
    REQUIRE(def->step_m >= 0 && def->step_m <= TRN_MAX_HEIGHT_M);
    for (int i = 0; i < def->width * def->height; i++)
        REQUIRE(def->kind == TRN_GUIDE_OUTLINE ? fabsf(def->samples[i]) <= 1
                                               : !isinf(def->samples[i]));
}

static bool read_map(const json_t *settings, const uint8_t *bytes, size_t size, problem *why) {
    guide_options options;
    if (!options_read(settings, "folder/mine.json", &options, why)) return false;
    guide_log log;
    log_open(&log, NULL, options.path);
    FILE *file = fmemopen((void *)bytes, size, "rb");
    REQUIRE(file);
    guide_map map;
    const bool read = map_read(&(map_source){file, size, &options, &log}, &map, why);
    (void)fclose(file);
    if (read) require_sound(&map.def);
    map_free(&map);
    return read;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const uint8_t *line_end = memchr(bytes, '\n', size);
    if (!line_end || line_end + 1 == bytes + size) return 0;
    const size_t line_bytes = (size_t)(line_end + 1 - bytes);
    json_t *settings = json_loadb((const char *)bytes, line_bytes, JSON_DECODE_ANY, NULL);
    problem why;
    if (settings && !read_map(settings, line_end + 1, size - line_bytes, &why)) require_clear(&why);
    json_decref(settings);
    return 0;
}
