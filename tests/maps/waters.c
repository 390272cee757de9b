// Checks the water that a player sees, whose surface is the ground plus the depth.
#include "maps.h"

enum { COURSE_ZOOM = 12, GROUND_ZOOM = 17, SIDE = 96, MOST_POINTS = 4000, READINGS = 12 };
static const double MOST_STEP_M = 2, MOST_CLIMB_M = 3;

typedef struct faults {
    double dead_end_m, climb_m, mouth_m, wall_m; // the worst of each
    int mouths, shores, readings;
} faults;

static bool is_still(int biome) { return biome == BIOME_SEA || biome == BIOME_LAKE; }
static double surface_m(const view *v, int i) { return v->at.height_m[i] + v->at.water_m[i]; }
static spot spot_at(const trn_river_point *p) { return (spot){p->x_m, p->y_m}; }

static void note(double *worst_m, double size_m, double limit_m, const char *what, spot at) {
    if (size_m > limit_m && size_m > *worst_m)
        print_error("%s: %.1f m at %.0f, %.0f\n", what, size_m, at.x_m, at.y_m);
    *worst_m = fmax(*worst_m, size_m);
}

static void measure_steps(const view *v, faults *f) {
    const int beside[] = {-1, 1, -SIDE, SIDE};
    for (int i = SIDE; i < v->count - SIDE; i++)
        for (int k = 0; k < COUNT(beside) && i % SIDE && (i + 1) % SIDE; k++) {
            int other = i + beside[k];
            double fall_m = surface_m(v, i) - surface_m(v, other);
            if (is_still(v->at.biome[i]) && v->at.water_m[other] == 0)
                note(&f->wall_m, fall_m, MOST_STEP_M, "a wall of water", spot_in(&v->window, i));
            if (v->at.biome[i] == BIOME_RIVER && v->at.biome[other] == BIOME_SEA)
                note(&f->mouth_m, fall_m, MOST_STEP_M, "a fall into the sea",
                     spot_in(&v->window, i));
        }
}

// Closes in on the nearest shore of `biome`, zoom by zoom.
static void check_shore(const trn_terrain *terrain, spot at, int biome, int zoom, faults *f) {
    for (bool is_found = true; is_found; zoom += zoom + 3 <= GROUND_ZOOM ? 3 : 1) {
        view v = look(terrain, window_at(at, zoom, SIDE));
        double least_m = INFINITY;
        spot from = at;
        for (int i = SIDE; i < v.count; i++) {
            bool is_in = v.at.biome[i] == biome;
            bool is_shore = is_in != (v.at.biome[i - SIDE] == biome) ||
                            (i % SIDE && is_in != (v.at.biome[i - 1] == biome));
            double away_m = is_shore ? distance_m(from, spot_in(&v.window, i)) : INFINITY;
            if (away_m < least_m) least_m = away_m, at = spot_in(&v.window, i);
        }
        is_found = least_m < INFINITY;
        if (is_found && zoom == GROUND_ZOOM) measure_steps(&v, f), f->shores++, is_found = false;
        free_view(&v);
    }
}

static void check_climb(const trn_terrain *terrain, const trn_river_point *points, int count,
                        faults *f) {
    enum { ZOOM = 14, NEAR = 9 };
    double lowest_m = INFINITY, before_m = INFINITY;
    for (int k = 0; k < count; k += 1 + count / READINGS) {
        view v = look(terrain, window_at(spot_at(&points[k]), ZOOM, NEAR));
        double level_m = INFINITY;
        for (int i = 0; i < v.count; i++)
            if (v.at.water_m[i] > 0) level_m = fmin(level_m, surface_m(&v, i));
        free_view(&v);
        if (level_m == INFINITY) continue;
        // One low reading may be of other water nearby.
        note(&f->climb_m, level_m - lowest_m, MOST_CLIMB_M, "a climb", spot_at(&points[k]));
        lowest_m = fmin(lowest_m, fmax(level_m, before_m)), before_m = level_m;
        f->readings++;
    }
}

static void check_river(const trn_terrain *terrain, spot at, int zoom, faults *f) {
    static trn_river_point points[MOST_POINTS];
    const int last_stretch = 12;
    int count;
    trn_river_end end;
    for (;; zoom = zoom + 3 < COURSE_ZOOM ? zoom + 3 : COURSE_ZOOM) {
        do {
            assert_ok(trn_terrain_trace_river(shared, terrain, zoom, at.x_m, at.y_m, points,
                                              MOST_POINTS, &count, &end));
            for (int i = 1; i < count; i++)
                assert_true(points[i].height_m <= points[i - 1].height_m);
            at = spot_at(&points[count - 1]);
        } while (end == TRN_RIVER_MORE);
        if (zoom == COURSE_ZOOM) break;
        at = spot_at(&points[count > last_stretch ? count - last_stretch : 0]);
    }
    check_climb(terrain, points, count, f);
    trn_point there = point_at(terrain, 14, at);
    if (end != TRN_RIVER_SEA && there.biome == BIOME_RIVER)
        note(&f->dead_end_m, there.water_m, 1, "a dead end", at);
    if (end == TRN_RIVER_SEA) check_shore(terrain, at, BIOME_SEA, COURSE_ZOOM - 1, f), f->mouths++;
}

void assert_water_is_sound(const trn_terrain *terrain, spot middle, double radius_m, int count) {
    int zoom = (int)fmin(log2(trn_cell_m(0) * SIDE / (2 * radius_m)), COURSE_ZOOM), tried = 0;
    view v = look(terrain, window_at(middle, zoom, SIDE));
    uint64_t dice = terrain->seed;
    faults f = {0};
    for (int rolls = 0; tried < count && rolls < v.count; rolls++) {
        int i = roll_between(&dice, 0, v.count - 1);
        if (!is_land(&v, i)) continue;
        check_river(terrain, spot_in(&v.window, i), zoom, &f);
        check_shore(terrain, spot_in(&v.window, i), BIOME_LAKE, zoom, &f);
        tried++;
    }
    free_view(&v);
    assert_over(f.mouths, count / 2.0);
    assert_over(f.shores, count / 2.0);
    assert_over(f.readings, count);
    assert_under(f.dead_end_m, 1);
    assert_under(f.climb_m, MOST_CLIMB_M);
    assert_under(f.mouth_m, MOST_STEP_M);
    assert_under(f.wall_m, MOST_STEP_M);
}
