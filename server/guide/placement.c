// Left to itself, a map lies within the first planet, which is tile 0/0/0. That has a pole along
// its north and south edges, and the equator across its middle.
#include "guide/placement.h"

#include <stdlib.h>

enum {
    PLANET_M = 1 << 25,
    CONTINENT_M = 1 << 22,            // the longest side of a picture that is no planet
    COARSEST_CONTINENT_CELL_M = 8192, // so that a small picture is an island
    LEAST_PLANET_PIXELS = 2048,       // across, in a picture twice as wide as it is high
    PLANET_SLACK_PIXELS = 2,          // some have a row or a column for both edges
};

static const double TEMPERATE_Y = 0.29, EQUATOR_Y = 0.5; // of PLANET_M
static const double NOTABLE_STRETCH = 1.1;

static double guess_cell_m(const raster *map, guide_log *log) {
    const bool is_planet = map->width >= LEAST_PLANET_PIXELS &&
                           abs(map->width - 2 * map->height) <= PLANET_SLACK_PIXELS;
    int64_t cell_m = is_planet ? TRN_MAX_GUIDE_CELL_M : COARSEST_CONTINENT_CELL_M;
    while (cell_m * raster_longest_side(map) > (is_planet ? PLANET_M : CONTINENT_M)) cell_m /= 2;
    log_note(log, "taken as %s, with pixels of %d m; cell_m changes that",
             is_planet ? "a planet" : "a region", (int)cell_m);
    return (double)cell_m;
}

static double stated_cell_m(const raster *map, guide_log *log) {
    const double widest_m =
        fmin(floor((double)PLANET_M / raster_longest_side(map)), TRN_MAX_GUIDE_CELL_M);
    const double cell_m = fmax(fmin(map->pixel_m, widest_m), TRN_MIN_GUIDE_CELL_M);
    if (cell_m == map->pixel_m)
        log_note(log, "has pixels of %.6g m; cell_m changes that", cell_m);
    else
        log_note(log, "has pixels of %.6g m, taken as %.6g m, the %s; cell_m changes that",
                 map->pixel_m, cell_m,
                 cell_m > map->pixel_m ? "least there may be" : "most that fit a planet");
    return cell_m;
}

static double corner_m(double middle_share, double side_m, double cell_m) {
    return floor((middle_share * PLANET_M - side_m / 2) / cell_m) * cell_m;
}

bool place_map(const raster *map, const guide_options *options, guide_log *log, trn_guide_def *def,
               problem *why) {
    def->width = map->width;
    def->height = map->height;
    def->cell_m = is_given(options->cell_m) ? options->cell_m
                  : map->pixel_m > 0        ? stated_cell_m(map, log)
                                            : guess_cell_m(map, log);
    if (map->stretch > NOTABLE_STRETCH || (map->stretch > 0 && map->stretch < 1 / NOTABLE_STRETCH))
        log_note(log,
                 "its pixels are not square on the ground, so it comes out %.2f times as wide as "
                 "it is; gdalwarp can project it first",
                 map->stretch);

    const double width_m = def->cell_m * map->width, height_m = def->cell_m * map->height;
    const bool is_temperate =
        width_m <= PLANET_M / 2.0 && height_m / 2 <= (EQUATOR_Y - TEMPERATE_Y) * PLANET_M;
    const bool has_west = is_given(options->west_m), has_north = is_given(options->north_m);
    def->west_m = has_west ? options->west_m : corner_m(0.5, width_m, def->cell_m);
    def->north_m = has_north
                       ? options->north_m
                       : corner_m(is_temperate ? TEMPERATE_Y : EQUATOR_Y, height_m, def->cell_m);
    if (def->west_m + width_m >= TRN_WORLD_LIMIT_M || def->north_m + height_m >= TRN_WORLD_LIMIT_M)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "would reach the world's edge at %.0f m; lower west_m or north_m",
                    TRN_WORLD_LIMIT_M);
    if (!has_west || !has_north)
        log_note(log,
                 "%d x %d pixels cover %.5g x %.5g km%s, from west_m %.10g and north_m %.10g; "
                 "those keys move it",
                 map->width, map->height, width_m / 1000, height_m / 1000,
                 has_north      ? ""
                 : is_temperate ? " in temperate latitudes"
                                : " across the equator",
                 def->west_m, def->north_m);
    return true;
}
