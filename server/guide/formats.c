// Tells a map's format from its first bytes or, for those with no signature, from its name.
#include <strings.h>

#include "base/text.h"
#include "guide/readers.h"

enum { SIGNATURE_BYTES = 4, MAX_SIGNATURES = 4, MAX_EXTENSIONS = 2 };

typedef struct map_format {
    map_reader *read;
    size_t signature_bytes;
    const char *signatures[MAX_SIGNATURES];
    const char *extensions[MAX_EXTENSIONS];
} map_format;

static const map_format FORMATS[] = {
    {read_png, 4, {"\x89PNG"}, {0}},
    {read_jpeg, 3, {"\xFF\xD8\xFF"}, {0}},
    {read_tiff, 4, {"II*\0", "MM\0*", "II+\0", "MM\0+"}, {0}},
    {read_r16, 0, {0}, {".r16", ".raw"}},
    {read_f32, 0, {0}, {".f32", ".r32"}},
};

static bool matches(const map_format *format, const char *start, size_t bytes, const char *path) {
    for (int i = 0; i < MAX_SIGNATURES && format->signatures[i]; i++)
        if (bytes >= format->signature_bytes &&
            memcmp(start, format->signatures[i], format->signature_bytes) == 0)
            return true;
    const char *extension = strrchr(path, '.');
    for (int i = 0; extension && i < MAX_EXTENSIONS && format->extensions[i]; i++)
        if (strcasecmp(extension, format->extensions[i]) == 0) return true;
    return false;
}

static bool check_stated_size(const guide_options *options, const raster *map, problem *why) {
    if ((is_given(options->width) && options->width != map->width) ||
        (is_given(options->height) && options->height != map->height))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "is %d x %d pixels; remove width and height, which are for raw files. cell_m "
                    "sets a map's size on the ground",
                    map->width, map->height);
    return true;
}

bool read_any_format(const map_source *source, raster *out, problem *why) {
    char start[SIGNATURE_BYTES];
    const size_t bytes = fread(start, 1, sizeof start, source->file);
    rewind(source->file);
    for (int i = 0; i < COUNT_OF(FORMATS); i++)
        if (matches(&FORMATS[i], start, bytes, source->options->path))
            return FORMATS[i].read(source, out, why) &&
                   check_stated_size(source->options, out, why);
    return FAIL(why, PROBLEM_BAD_VALUE,
                "is not a PNG, JPEG or TIFF file; save it as one. Raw heights need a name that "
                "ends in .r16 or .f32");
}
