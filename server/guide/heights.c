#include "guide/heights.h"

#include <stdlib.h>

#include "guide/greys.h"

// White is this far above the sea, unless the map is too small for such a mountain.
static const double DEFAULT_PEAK_M = 4000, MOST_PEAK_PER_SIDE = 1.0 / 8;

static const float MOST_UNIT_VALUE = 1.05f; // filters overshoot the range of 0 to 1 a little

// What white is, or 0 for metres.
static double white_of(const raster *map, const guide_options *options) {
    const bool is_unit = map->lowest >= -MOST_UNIT_VALUE && map->highest <= MOST_UNIT_VALUE;
    if (map->white <= 1) return is_unit; // a mask, or shares of white
    if (map->step > 1 || is_given(options->black_m) || map->highest > TRN_MAX_HEIGHT_M)
        return map->white;
    // As a picture this would be all but black, so the numbers mean something else.
    if (is_unit) return 1;
    if (map->highest <= UINT8_MAX && map->pixel_m == 0) return UINT8_MAX;
    return options_scale_greys(options) ? map->white : 0;
}

bool settle_unit(raster *map, const guide_options *options, bool *in_metres, problem *why) {
    const double white = white_of(map, options);
    *in_metres = white == 0;
    if (*in_metres && (options_scale_greys(options) || options->land))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "holds metres, from %.6g to %.6g, and no greys; remove black_m, white_m, "
                    "sea_grey and land",
                    map->lowest, map->highest);
    if (*in_metres || white == WHITE) return true;
    const double gain = WHITE / white;
    for (size_t i = 0, size = raster_size(map); i < size; i++)
        if (!isnan(map->values[i])) map->values[i] = (float)(map->values[i] * gain);
    map->lowest = (float)(map->lowest * gain);
    map->highest = (float)(map->highest * gain);
    map->step *= gain;
    return true;
}

static void note_range(guide_log *log, double lowest_m, double highest_m) {
    if (highest_m <= 0) log_note(log, "has no land: nothing is above 0 m");
    if (highest_m > TRN_MAX_HEIGHT_M || lowest_m < -TRN_MAX_HEIGHT_M)
        log_note(log, "heights and depths beyond %d m are cut to that", TRN_MAX_HEIGHT_M);
}

bool heights_from_metres(raster *map, guide_log *log, trn_guide_def *def, problem *why) {
    if (map->highest > MAX_STATED_HEIGHT_M)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "has values up to %.6g, which cannot be metres; check its unit, its no-data "
                    "value and its byte order",
                    map->highest);
    bool are_whole = true;
    for (size_t i = 0, size = raster_size(map); are_whole && map->step == 0 && i < size; i++)
        are_whole = isnan(map->values[i]) || map->values[i] == (float)(int)map->values[i];
    def->step_m = map->step > 0 ? (float)fmin(map->step, TRN_MAX_HEIGHT_M) : are_whole ? 1 : 0;
    log_note(log, "taken as metres above the sea, from %.6g to %.6g%s", map->lowest, map->highest,
             map->white > 1 ? "; black_m and white_m read it as greys" : "");
    note_range(log, map->lowest, map->highest);
    return true;
}

// Heights run straight from black to white or, if the sea's grey is known, from there to each.
typedef struct grey_scale {
    double black_m, white_m;
    double sea; // a grey, or NaN
} grey_scale;

static double height_of(const grey_scale *scale, double grey) {
    if (isnan(scale->sea)) return (scale->black_m * (WHITE - grey) + scale->white_m * grey) / WHITE;
    if (grey > scale->sea) return scale->white_m * (grey - scale->sea) / (WHITE - scale->sea);
    if (scale->black_m == 0 || grey == scale->sea || scale->sea <= 0) return 0;
    return scale->black_m * (scale->sea - grey) / scale->sea;
}

static bool choose_scale(const grey_counts *greys, const guide_options *options,
                         const trn_guide_def *def, guide_log *log, grey_scale *scale,
                         problem *why) {
    const double side_m = def->cell_m * (def->width > def->height ? def->width : def->height);
    const double peak_m = fmin(DEFAULT_PEAK_M, side_m * MOST_PEAK_PER_SIDE);
    *scale = (grey_scale){options->black_m, options->white_m, options->sea_grey * BYTE_LEVEL};
    bool is_flat = false;
    if (!is_given(options->black_m) && !is_given(options->sea_grey)) {
        sea_guess guess;
        if (!guess_sea(greys, options->kind == KIND_HEIGHTS || is_given(options->white_m), &guess,
                       why))
            return false;
        log_note(log, "taken as a heightmap %s; sea_grey or black_m changes that", guess.reason);
        scale->sea = guess.grey;
        is_flat = guess.is_flat;
    }
    if (!is_given(options->white_m)) {
        scale->white_m = (options->black_m > 0 ? options->black_m : 0) + peak_m;
        if (options->kind != KIND_OUTLINE)
            log_note(log, "white is taken as %.6g m high; white_m changes that", scale->white_m);
    }
    if (!is_given(options->black_m)) // the land's slope goes on under the sea
        scale->black_m = is_flat ? 0 : -scale->white_m * scale->sea / (WHITE - scale->sea);
    return true;
}

bool heights_from_greys(raster *map, const guide_options *options, guide_log *log,
                        trn_guide_def *def, problem *why) {
    grey_counts *greys = count_greys(map);
    if (!greys) return fail_memory(why);
    grey_scale scale;
    const bool chosen = choose_scale(greys, options, def, log, &scale, why);
    const double step = grey_step(greys);
    free(greys);
    if (!chosen) return false;

    for (size_t i = 0, size = raster_size(map); i < size; i++)
        if (!isnan(map->values[i])) map->values[i] = (float)height_of(&scale, map->values[i]);
    const double level_m = isnan(scale.sea) ? fabs(scale.white_m - scale.black_m) / WHITE
                                            : scale.white_m / (WHITE - scale.sea);
    def->step_m = (float)fmin(step * level_m, TRN_MAX_HEIGHT_M);
    const double darkest_m = height_of(&scale, map->lowest);
    const double lightest_m = height_of(&scale, map->highest);
    note_range(log, fmin(darkest_m, lightest_m), fmax(darkest_m, lightest_m));
    return true;
}
