#include "guide/outline.h"

enum {
    LEAST_SEA_BLUE = 24, // above the mean of red and green, and above the land's
    // Land is a pen line if almost none of it is further than this from the sea.
    LEAST_PEN_REACH = 2,
    SIDE_PER_PEN_REACH = 256,
    LEAST_PEN_SIDE = 64, // in a smaller picture land may well be as thin
};

static const double LEAST_SEA_BORDER_SHARE = 0.6;
static const double MOST_PEN_INLAND_SHARE = 0.02;
static const float RINGING_GAIN = 1.4f; // pushes JPEG's ripples out past -1 and 1

static int blueness(tone colour) { return colour.rgb[2] - (colour.rgb[0] + colour.rgb[1]) / 2; }

static bool is_bluer(tone a, tone b) {
    return blueness(a) >= LEAST_SEA_BLUE && blueness(a) >= blueness(b) + LEAST_SEA_BLUE;
}

static bool is_second_lighter(const tones *found) {
    return luma_of(found->second.rgb[0], found->second.rgb[1], found->second.rgb[2]) >
           luma_of(found->first.rgb[0], found->first.rgb[1], found->first.rgb[2]);
}

// The second tone's share of the picture's border; a half if that is all blank.
static double second_border_share(const tones *found) {
    const raster *map = found->map;
    int opaque = 0, second = 0;
    for (int y = 0; y < map->height; y++)
        for (int x = 0; x < map->width; x += y == 0 || y == map->height - 1 ? 1 : map->width - 1) {
            const size_t at = (size_t)y * map->width + x;
            if (isnan(map->values[at])) continue;
            opaque++;
            second += mixture_at(found, at) > 0.5f;
        }
    return opaque ? (double)second / opaque : 0.5;
}

static bool is_second_land(const tones *found, const guide_options *options, guide_log *log) {
    const bool is_lighter = is_second_lighter(found);
    if (options->land) return is_lighter == (options->land == LAND_LIGHT);
    const double border = second_border_share(found);
    bool is_land = is_lighter;
    const char *reason = "";
    if (is_bluer(found->first, found->second) || is_bluer(found->second, found->first)) {
        is_land = is_bluer(found->first, found->second);
        reason = ", as the other tone is blue";
    } else if (border >= LEAST_SEA_BORDER_SHARE || 1 - border >= LEAST_SEA_BORDER_SHARE) {
        is_land = border < LEAST_SEA_BORDER_SHARE;
        reason = ", as the other tone lies around it";
    }
    log_note(log,
             "taken as a drawing of a coast with %s land%s; \"land\": \"%s\" or \"kind\": "
             "\"heights\" changes that",
             is_land == is_lighter ? "light" : "dark", reason,
             is_land == is_lighter ? "dark" : "light");
    return is_land;
}

static float opacity_at(const raster *map, size_t at) {
    if (!map->colours) return isnan(map->values[at]) ? -1 : 1;
    const float opacity = (float)(2 * map->colours[at].alpha - UINT8_MAX) / UINT8_MAX;
    return isnan(map->values[at]) && opacity > 0 ? -1 : opacity;
}

static bool is_pen_line(const raster *map) {
    const int side = raster_longest_side(map);
    if (map->width < LEAST_PEN_SIDE || map->height < LEAST_PEN_SIDE) return false;
    const int scaled = side / SIDE_PER_PEN_REACH;
    const int reach = scaled > LEAST_PEN_REACH ? scaled : LEAST_PEN_REACH;
    const ptrdiff_t down = (ptrdiff_t)reach * map->width;
    int land = 0, inland = 0;
    for (int y = reach; y < map->height - reach; y++)
        for (int x = reach; x < map->width - reach; x++) {
            const float *here = map->values + (size_t)y * map->width + x;
            if (*here <= 0) continue;
            land++;
            inland += here[-reach] > 0 && here[reach] > 0 && here[-down] > 0 && here[down] > 0;
        }
    return inland < MOST_PEN_INLAND_SHARE * land;
}

bool outline_from_tones(raster *map, const tones *found, const guide_options *options,
                        guide_log *log, problem *why) {
    const bool by_opacity =
        found->has_blanks && (found->kind == PICTURE_CUT_OUT || !found->contrast ||
                              (found->kind == PICTURE_SHADED && !options->land));
    if (by_opacity) {
        log_note(log, "taken as a drawing of land, with sea where it is blank; \"kind\": "
                      "\"heights\" changes that");
        for (size_t i = 0, size = raster_size(map); i < size; i++)
            map->values[i] = opacity_at(map, i);
    } else if (found->contrast) {
        const float gain = (is_second_land(found, options, log) ? 1.0f : -1.0f) *
                           (map->is_lossy ? RINGING_GAIN : 1);
        for (size_t i = 0, size = raster_size(map); i < size; i++) {
            const float opacity = opacity_at(map, i);
            float land = opacity < 0 ? opacity : (2 * mixture_at(found, i) - 1) * gain;
            land = land < opacity ? land : opacity;
            map->values[i] = land > -1 ? land : -1;
        }
    } else {
        return FAIL(why, PROBLEM_BAD_VALUE, "is all one tone, so it shows no coast");
    }
    if (options->kind == KIND_OUTLINE || options->land || !is_pen_line(map)) return true;
    return FAIL(why, PROBLEM_BAD_VALUE,
                "has only thin lines or specks for land; fill the land in, or add \"kind\": "
                "\"outline\" to take it as it is");
}

void outline_from_heights(raster *map) {
    for (size_t i = 0, size = raster_size(map); i < size; i++)
        map->values[i] = map->values[i] > 0 ? 1 : -1;
}
