#include "guide/geotiff.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text.h"

enum {
    TAG_PIXEL_SCALE = 33550,
    TAG_TIE_POINTS = 33922,
    TAG_TRANSFORMATION = 34264,
    TAG_GEO_KEYS = 34735,
    TAG_GDAL_METADATA = 42112,
    TAG_GDAL_NO_DATA = 42113,
};
enum { KEY_MODEL = 1024, KEY_LINEAR_UNIT = 3076, KEY_VERTICAL_UNIT = 4099 };
enum { MODEL_GEOGRAPHIC = 2, UNIT_FOOT = 9002, UNIT_SURVEY_FOOT = 9003 };

static const double DEGREE_M = 111195; // on a sphere of the Earth's mean radius
static const double FOOT_M = 0.3048;
static const double STEEPEST_LATITUDE = 89;

// libtiff passes a tag's count in one of three ways, by whether its version knows that tag.
static const void *tag_values(TIFF *tiff, uint32_t tag, TIFFDataType type, uint32_t least_count,
                              uint32_t *count) {
    const TIFFField *field = TIFFFindField(tiff, tag, TIFF_ANY);
    const void *values = NULL;
    *count = 0;
    if (!field || TIFFFieldDataType(field) != type) return NULL;
    if (!TIFFFieldPassCount(field)) {
        if (type == TIFF_ASCII && TIFFGetField(tiff, tag, &values) && values)
            *count = (uint32_t)strlen(values) + 1;
    } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
        TIFFGetField(tiff, tag, count, &values);
    } else {
        uint16_t short_count = 0;
        TIFFGetField(tiff, tag, &short_count, &values);
        *count = short_count;
    }
    return *count >= least_count ? values : NULL;
}

static const double *tag_numbers(TIFF *tiff, uint32_t tag, uint32_t least_count) {
    uint32_t count = 0;
    return tag_values(tiff, tag, TIFF_DOUBLE, least_count, &count);
}

static const char *tag_text(TIFF *tiff, uint32_t tag) {
    uint32_t count = 0;
    const char *text = tag_values(tiff, tag, TIFF_ASCII, 1, &count);
    return text && memchr(text, 0, count) ? text : "";
}

// The directory is a header and then rows of key, place, count and value. 0 if the key is not
// there.
static int geo_key(TIFF *tiff, int key) {
    enum { ROW = 4 };
    uint32_t count = 0;
    const uint16_t *keys = tag_values(tiff, TAG_GEO_KEYS, TIFF_SHORT, ROW, &count);
    for (uint32_t at = ROW; keys && at + ROW <= count; at += ROW)
        if (keys[at] == key && keys[at + 1] == 0) return keys[at + 3];
    return 0;
}

static bool is_feet(int unit) { return unit == UNIT_FOOT || unit == UNIT_SURVEY_FOOT; }

// The text after <Item name="SCALE" sample="0" role="scale"> and the like.
static const char *gdal_item(const char *metadata, const char *role) {
    const char *item = strstr(metadata, role);
    const char *end = item ? strchr(item, '>') : NULL;
    return end ? end + 1 : "";
}

static double number_or(const char *text, double otherwise) {
    char *end = NULL;
    const double number = strtod(text, &end);
    return end == text ? otherwise : number;
}

static void read_height_unit(TIFF *tiff, geotiff *geo) {
    static const char *const FEET[] = {"ft<", "foot<", "feet<", "US survey foot<"};
    const char *metadata = tag_text(tiff, TAG_GDAL_METADATA);
    const char *unit = gdal_item(metadata, "role=\"unittype\"");
    bool in_feet = is_feet(geo_key(tiff, KEY_VERTICAL_UNIT));
    for (int i = 0; i < COUNT_OF(FEET); i++)
        in_feet = in_feet || strncasecmp(unit, FEET[i], strlen(FEET[i])) == 0;
    const double unit_m = in_feet ? FOOT_M : 1;
    geo->scale = number_or(gdal_item(metadata, "role=\"scale\""), 1) * unit_m;
    geo->offset = number_or(gdal_item(metadata, "role=\"offset\""), 0) * unit_m;
}

static void read_pixel_size(TIFF *tiff, geotiff *geo) {
    const double *scale = tag_numbers(tiff, TAG_PIXEL_SCALE, 2);
    const double *tie = tag_numbers(tiff, TAG_TIE_POINTS, 6); // pixel x, y, z; then the map's
    const double *matrix = tag_numbers(tiff, TAG_TRANSFORMATION, 16);
    if (!scale && !matrix) return;
    const double across =
        scale ? fabs(scale[0]) : sqrt(matrix[0] * matrix[0] + matrix[4] * matrix[4]);
    const double down =
        scale ? fabs(scale[1]) : sqrt(matrix[1] * matrix[1] + matrix[5] * matrix[5]);
    const int model = geo_key(tiff, KEY_MODEL);
    // With no coordinate system, a size of 1 is a placeholder and a smaller one is in degrees.
    if (!isnormal(across) || !isnormal(down) || (!model && down == 1)) return;
    const bool in_degrees = model ? model == MODEL_GEOGRAPHIC : down < 1;
    geo->is_south_first = !scale && matrix[5] > 0;
    geo->pixel_m = down * (in_degrees                                ? DEGREE_M
                           : is_feet(geo_key(tiff, KEY_LINEAR_UNIT)) ? FOOT_M
                                                                     : 1);
    geo->stretch = down / across;

    uint32_t rows = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &rows);
    const double latitude = !scale ? matrix[7] + matrix[5] * rows / 2
                            : tie  ? tie[4] - down * (rows / 2.0 - tie[1])
                                   : 0;
    // libm's cosine will do, as the stretch is only ever printed.
    if (in_degrees && fabs(latitude) < STEEPEST_LATITUDE)
        geo->stretch /= cos(latitude * M_PI / 180);
}

geotiff geotiff_read(TIFF *tiff) {
    const char *no_data = tag_text(tiff, TAG_GDAL_NO_DATA);
    geotiff geo = {.has_no_data = *no_data, .no_data = number_or(no_data, NAN)};
    read_height_unit(tiff, &geo);
    read_pixel_size(tiff, &geo);
    return geo;
}
