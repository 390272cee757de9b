#include "maps.h"

#include <stdio.h>

double island_m(double u, double v) {
    double turn = atan2(v - 0.5, u - 0.5), across = (v - 0.45 - 0.3 * (u - 0.5)) / 0.05,
           along = (u - 0.5) / 0.16;
    double coast = 0.34 + 0.04 * sin(3 * turn + 1) + 0.025 * sin(5 * turn);
    return 1500 * (coast - hypot(u - 0.5, v - 0.5)) + 2500 * exp(-across * across - along * along);
}

double upland_m(double u, double v) {
    return 900 + 400 * u + 350 * sin(19 * u + 2 * sin(11 * v)) * sin(15 * v + 2 * sin(7 * u));
}

trn_guide_def draw_map(relief *value, int side, double cell_m, trn_guide_kind kind, float step_m) {
    float *samples = malloc(sizeof(float) * (size_t)side * (size_t)side), *next = samples;
    assert_non_null(samples);
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++) {
            double exact = value((x + 0.5) / side, (y + 0.5) / side);
            *next++ = (float)(kind == TRN_GUIDE_OUTLINE ? copysign(1, exact)
                              : step_m > 0              ? (floor(exact / step_m) + 0.5) * step_m
                                                        : exact);
        }
    return (trn_guide_def){.samples = samples,
                           .width = side,
                           .height = side,
                           .kind = kind,
                           .cell_m = cell_m,
                           .west_m = 0x1p24,
                           .north_m = 0x1p23,
                           .step_m = step_m};
}

trn_guide *guide_of(trn_guide_def def) {
    trn_guide *guide;
    assert_ok(trn_guide_create(&def, &guide));
    free((void *)def.samples);
    return guide;
}

spot spot_on(const trn_guide_def *def, double u, double v) {
    return (spot){def->west_m + u * def->width * def->cell_m,
                  def->north_m + v * def->height * def->cell_m};
}

trn_window window_on(const trn_guide_def *def, int finer) {
    int zoom = (int)log2(trn_cell_m(0) / def->cell_m) + finer;
    return (trn_window){.zoom = zoom,
                        .x = (int64_t)(def->west_m / trn_cell_m(zoom)),
                        .y = (int64_t)(def->north_m / trn_cell_m(zoom)),
                        .width = def->width << finer,
                        .height = def->height << finer};
}

trn_terrain terrain_of(const char *recipe, uint64_t seed, const trn_guide *guide,
                       const trn_sketch *sketch) {
    trn_terrain terrain;
    assert_ok(trn_terrain_init(&terrain, 2, recipe, seed));
    terrain.guide = guide, terrain.sketch = sketch;
    return terrain;
}

trn_terrain ocean_of(uint64_t seed, const trn_sketch *sketch) {
    trn_terrain terrain = terrain_of("earth", seed, NULL, sketch);
    assert_ok(trn_terrain_set(&terrain, "continents.land_share", 0));
    return terrain;
}

trn_sketch sketch_of(const char *format, ...) {
    char text[TRN_MAX_SKETCH_BYTES], problem[TRN_PROBLEM_BYTES];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    trn_sketch sketch;
    if (trn_sketch_from_text(text, strlen(text), &sketch, problem))
        fail_msg("%s: %s", text, problem);
    return sketch;
}

view look_with(trn_generator *generator, const trn_terrain *terrain, trn_window window) {
    view v = new_view(window);
    assert_ok(trn_terrain_fill(generator, terrain, &window, &v.at));
    return v;
}

view look(const trn_terrain *terrain, trn_window window) {
    return look_with(shared, terrain, window);
}

trn_point point_at(const trn_terrain *terrain, int zoom, spot at) {
    trn_point point;
    assert_ok(trn_terrain_sample(shared, terrain, zoom, at.x_m, at.y_m, &point));
    return point;
}

static double mean_height_m(const view *v, int x, int y, int side) {
    double sum_m = 0;
    for (int row = y * side; row < (y + 1) * side; row++)
        for (int column = x * side; column < (x + 1) * side; column++)
            sum_m += v->at.ground_m[row * v->window.width + column];
    return sum_m / (side * side);
}

likeness compare_with_map(const trn_terrain *terrain, const trn_guide_def *def, int finer) {
    view v = look(terrain, window_on(def, finer));
    double agreeing = 0, land = 0, sum = 0, squares = 0, error = 0, error_squares = 0;
    for (int y = 0; y < def->height; y++)
        for (int x = 0; x < def->width; x++) {
            double given = def->samples[y * def->width + x],
                   made = mean_height_m(&v, x, y, 1 << finer);
            agreeing += (given > 0) == (made > 0);
            if (given <= 0) continue;
            land++, sum += given, squares += given * given;
            error += made - given, error_squares += (made - given) * (made - given);
        }
    free_view(&v);
    double deviation = sqrt(squares / land - (sum / land) * (sum / land)), drift = error / land;
    return (likeness){agreeing / (def->width * def->height), fabs(drift) / deviation,
                      sqrt(error_squares / land - drift * drift) / deviation};
}
