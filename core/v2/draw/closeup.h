// The ground past the last level, and the stages that draw it.
//
// Only smooth planes are interpolated. Whatever has an edge is a function of those planes and of
// the place, which each zoom evaluates for itself: so it stays put, and stays sharp.
#ifndef TRN_V2_CLOSEUP_H
#define TRN_V2_CLOSEUP_H

#include "v2/draw/strip.h"

// What the land is like, on the last level's samples around a strip. Shares run from 0 to 1.
typedef struct setting {
    span cells;
    grid grid;
    float *base_m;   // the points that steer a spline through the ground
    float *fold_m;   // added to a height, this gives the place in the pile of beds
    float *bedded;   // how far the rock breaks along its beds, and not its joints
    float *exposure; // of the rock
    float *rubble;   // how thickly fallen blocks lie
    float *washed;   // how deeply running water cuts the soil
    float *trenched; // how far gullies have raw banks
    float *rilled;   // the share of the soil that is bare, and steep enough for rills
    float *uneven;   // the soil's hummocks
} setting;

typedef struct closeup {
    const strip *strip;
    grid grid; // holds the strip's cells and one more all round, for slopes
    setting setting;
    const float *base_m; // the smooth ground
    const float *
        ragged[2]; // noise of deviation 1, about ten metres across; the first has finer octaves too
    // The stages add to these:
    float *rise_m; // over the smooth ground
    float *stone;
} closeup;

// Every vector of the strip's rows. (x, y) is a cell.
// NOLINTBEGIN(bugprone-macro-parentheses): it declares the names
#define EACH_CLOSE_VECTOR(c, i, x, y)                                                              \
    for (int64_t y = (c)->strip->cells.y0; (y) < (c)->strip->cells.y1; (y)++)                      \
        for (int64_t x = (c)->grid.x, i = grid_index((c)->grid, x, y); (x) < (c)->strip->cells.x1; \
             (x) += LANES, (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// Every vector of a setting's rows.
// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_SETTING_VECTOR(at, i)                                                                 \
    for (int i = grid_index((at)->grid, (at)->grid.x, (at)->cells.y0),                             \
             end_ = grid_index((at)->grid, (at)->grid.x, (at)->cells.y1);                          \
         (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// Indices into RANDOM_DETAIL. Each leaves room for a few sizes.
enum {
    SALT_FOLDS,
    SALT_PATCHES,
    SALT_BEDS,
    SALT_RAGGED = 8,
    SALT_RILLS = 16,
    SALT_JOINTS = 24,
    SALT_BOULDERS = 32
};

// Each takes its planes from the stack.
setting V2(survey_setting)(const strip *s);
// A plane of the setting, on the closeup's grid.
float *V2(carry_setting)(const closeup *c, const float *plane);

// How far that blurs a plane: what it adds to the square of a distance.
static inline float spline_variance_m2(float cell_m) {
    const float sample_m = zoom_cell_m(LAST_LEVEL_ZOOM), of_quartic = 5 / 12.0f;
    return of_quartic * (sample_m * sample_m - cell_m * cell_m);
}

void V2(cut_rills)(const closeup *c);
void V2(raise_outcrops)(const closeup *c);
void V2(cut_gullies)(const closeup *c);
void V2(strew_boulders)(const closeup *c);

// Whether any of a setting's plane is over 0 where the strip reads it.
bool V2(setting_has)(const setting *at, const float *plane);

// 1 for a feature that the cells resolve, and 0 for one that would only alias.
static inline float clarity_of(float length_m, float cell_m) {
    const float lost_cells = 1.8f, clear_cells = 4;
    return ramp_f(length_m / cell_m, lost_cells, clear_cells);
}

#endif
