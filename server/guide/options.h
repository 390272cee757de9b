// The keys of a recipe's "guide".
#ifndef SERVER_GUIDE_OPTIONS_H
#define SERVER_GUIDE_OPTIONS_H

#include <jansson.h>
#include <limits.h>
#include <math.h>

#include "base/problem.h"

enum { MAX_STATED_HEIGHT_M = 100000 }; // either way. The library cuts it to TRN_MAX_HEIGHT_M

enum { KIND_GUESSED, KIND_HEIGHTS, KIND_OUTLINE };
enum { LAND_GUESSED, LAND_LIGHT, LAND_DARK };

// A number that was left out is NaN.
typedef struct guide_options {
    char path[PATH_MAX];
    int kind, land;
    double cell_m, west_m, north_m;
    double black_m, white_m;
    double sea_grey;      // 0 to 255, whatever the file's depth
    double width, height; // whole numbers
} guide_options;

bool options_read(const json_t *settings, const char *recipe_path, guide_options *options,
                  problem *why);

static inline bool is_given(double option) { return !isnan(option); }

static inline bool options_scale_greys(const guide_options *options) {
    return is_given(options->black_m) || is_given(options->white_m) || is_given(options->sea_grey);
}

#endif
