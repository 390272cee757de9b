#include "support.h"

trn_generator *shared;

void check_between(double value, double least, double most, const char *text, const char *file,
                   int line) {
    bool holds = value >= least && value <= most;
    if (!holds || getenv("PRINT_FIGURES"))
        print_error("line %d: %s is %g, and should be %g to %g\n", line, text, value, least, most);
    if (!holds) _fail(file, line);
}

int start_shared(void **state) {
    (void)state;
    trn_generator_def def = trn_default_generator_def();
    return (int)trn_generator_create(&def, &shared);
}

int stop_shared(void **state) {
    (void)state;
    trn_generator_destroy(shared);
    return 0;
}

uint64_t roll(uint64_t *dice) {
    *dice = *dice * 6364136223846793005u + 1442695040888963407u;
    uint64_t bits = (*dice ^ *dice >> 32) * 0xd6e8feb86659fd93u;
    return bits ^ bits >> 32;
}

int roll_between(uint64_t *dice, int least, int most) {
    return least + (int)(roll(dice) % (uint64_t)(most - least + 1));
}

double roll_signed(uint64_t *dice) { return (double)(roll(dice) >> 11) * 0x1p-52 - 1; }

int param_find(const char *name) {
    for (int i = 0; i < param_count(); i++)
        if (strcmp(param_at(i)->name, name) == 0) return i;
    fail_msg("there is no parameter %s", name);
    return 0;
}

trn_terrain world_of(const char *recipe, uint64_t seed) {
    trn_terrain world;
    assert_ok(trn_terrain_init(&world, TESTED_EDITION, recipe, seed));
    return world;
}

trn_terrain with(trn_terrain world, const char *parameter, double value) {
    if (trn_terrain_set(&world, parameter, value)) fail_msg("%s cannot be %g", parameter, value);
    return world;
}

trn_window window_at(spot middle, int zoom, int side) {
    return (trn_window){.zoom = zoom,
                        .x = (int64_t)floor(middle.x_m / trn_cell_m(zoom)) - side / 2,
                        .y = (int64_t)floor(middle.y_m / trn_cell_m(zoom)) - side / 2,
                        .width = side,
                        .height = side};
}

spot spot_in(const trn_window *w, int sample) {
    int64_t x = w->x + sample % w->width, y = w->y + sample / w->width;
    return (spot){((double)x + 0.5) * trn_cell_m(w->zoom), ((double)y + 0.5) * trn_cell_m(w->zoom)};
}

// Each plane has its own allocation, so that a sanitizer sees a write beyond it.
view new_view(trn_window window) {
    size_t count = (size_t)window.width * (size_t)window.height, bytes = count * sizeof(float);
    return (view){window,
                  (int)count,
                  {malloc(bytes), malloc(bytes), malloc(bytes), malloc(bytes), malloc(bytes),
                   malloc(bytes), malloc(count)}};
}

view view_with(trn_generator *generator, const trn_terrain *world, trn_window window) {
    view v = new_view(window);
    assert_ok(trn_terrain_fill(generator, world, &window, &v.at));
    return v;
}

view view_of(const trn_terrain *world, trn_window window) {
    return view_with(shared, world, window);
}

void free_view(view *v) {
    void *planes[] = {v->at.height_m, v->at.ground_m,      v->at.water_m, v->at.uplift,
                      v->at.moisture, v->at.temperature_c, v->at.biome};
    for (int i = 0; i < COUNT(planes); i++) free(planes[i]);
}

double biome_share(const view *v, int biome) {
    int count = 0;
    for (int i = 0; i < v->count; i++) count += v->at.biome[i] == biome;
    return (double)count / v->count;
}

static int64_t lesser(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t greater(int64_t a, int64_t b) { return a > b ? a : b; }

// False too for windows that do not overlap, which would otherwise pass any test.
static bool overlap_is_equal(const void *a, trn_window of_a, const void *b, trn_window of_b,
                             int64_t bytes) {
    int64_t x0 = greater(of_a.x, of_b.x), x1 = lesser(of_a.x + of_a.width, of_b.x + of_b.width);
    int64_t y0 = greater(of_a.y, of_b.y), y1 = lesser(of_a.y + of_a.height, of_b.y + of_b.height);
    if (x0 >= x1 || y0 >= y1) return false;
    for (int64_t y = y0; y < y1; y++) {
        const char *row_a = (const char *)a + ((y - of_a.y) * of_a.width + (x0 - of_a.x)) * bytes;
        const char *row_b = (const char *)b + ((y - of_b.y) * of_b.width + (x0 - of_b.x)) * bytes;
        if (memcmp(row_a, row_b, (size_t)((x1 - x0) * bytes)) != 0) return false;
    }
    return true;
}

const char *differing_plane(const view *a, const view *b) {
#define COMPARE(plane)                                                                             \
    if (!overlap_is_equal(a->at.plane, a->window, b->at.plane, b->window, sizeof *a->at.plane))    \
    return #plane
    COMPARE(ground_m);
    COMPARE(height_m);
    COMPARE(water_m);
    COMPARE(uplift);
    COMPARE(moisture);
    COMPARE(temperature_c);
    COMPARE(biome);
#undef COMPARE
    return NULL;
}

static void fail_windows(const char *what, trn_window a, trn_window b) {
    fail_msg("%s differs at zoom %d, grid %d: %d x %d from (%lld, %lld), %d x %d from (%lld, %lld)",
             what, a.zoom, a.grid, a.width, a.height, (long long)a.x, (long long)a.y, b.width,
             b.height, (long long)b.x, (long long)b.y);
}

void assert_views_agree(const view *a, const view *b) {
    const char *plane = differing_plane(a, b);
    if (plane) fail_windows(plane, a->window, b->window);
}

uint8_t *picture_with(trn_generator *generator, const trn_terrain *world, trn_window window,
                      trn_picture picture, const trn_light *light) {
    uint8_t *rgb = malloc((size_t)window.width * (size_t)window.height * 3);
    assert_ok(trn_terrain_paint(generator, world, &window, picture, light, rgb));
    return rgb;
}

void assert_pictures_agree(const uint8_t *a, trn_window of_a, const uint8_t *b, trn_window of_b) {
    if (!overlap_is_equal(a, of_a, b, of_b, 3)) fail_windows("a picture", of_a, of_b);
}

int top_zoom(const trn_terrain *world) {
    return (int)lround(world->recipe.values[param_find("world.shrink")]);
}

spot find_inland(const trn_terrain *world, spot near) {
    enum { SIDE = 128, REACH = 4 };
    view v = view_of(world, window_at(near, top_zoom(world), SIDE));
    int best = 0, most = 0;
    for (int y = REACH; y < SIDE - REACH; y++)
        for (int x = REACH; x < SIDE - REACH; x++) {
            int land = 0;
            for (int dy = -REACH; dy <= REACH; dy++)
                for (int dx = -REACH; dx <= REACH; dx++) {
                    int i = (y + dy) * SIDE + x + dx;
                    land += is_land(&v, i) && v.at.temperature_c[i] > 0;
                }
            if (land > most && is_land(&v, y * SIDE + x)) most = land, best = y * SIDE + x;
        }
    spot found = spot_in(&v.window, best);
    free_view(&v);
    return found;
}

spot find_shore(const trn_terrain *world, spot near, int zoom) {
    enum { SIDE = 64 };
    for (int z = top_zoom(world); z < zoom + 2; z += 2) {
        view v = view_of(world, window_at(near, z < zoom ? z : zoom, SIDE));
        spot middle = near;
        double least_m = INFINITY;
        for (int i = 0; i < v.count - SIDE; i++) {
            spot here = spot_in(&v.window, i);
            if (is_land(&v, i) != is_land(&v, i + SIDE) && distance_m(here, middle) < least_m)
                least_m = distance_m(here, middle), near = here;
        }
        free_view(&v);
    }
    return near;
}

const course *trace(const trn_terrain *world, int zoom, spot from, int capacity) {
    static course c;
    assert_ok(trn_terrain_trace_river(shared, world, zoom, from.x_m, from.y_m, c.points, capacity,
                                      &c.count, &c.end));
    assert_in_range(c.count, 1, capacity);
    double cell_m = trn_cell_m(zoom);
    assert_true(distance_m(from, (spot){c.points[0].x_m, c.points[0].y_m}) <= cell_m);
    for (const trn_river_point *p = c.points + 1; p < c.points + c.count; p++) {
        assert_true(p->height_m <= p[-1].height_m);
        assert_true(fmax(fabs(p->x_m - p[-1].x_m), fabs(p->y_m - p[-1].y_m)) == cell_m);
    }
    return &c;
}

spot spot_along(const course *c, double share) {
    const trn_river_point *p = &c->points[(int)(share * (c->count - 1))];
    return (spot){p->x_m, p->y_m};
}

void find_places(const trn_terrain *world, trn_place_kind kind, trn_place *places, int count) {
    enum { TRIES = 24 };
    double tile_m = TRN_TILE_CELLS * trn_cell_m(top_zoom(world));
    for (int i = 0, have = 0; i < TRIES; i++) {
        spot from = find_inland(world, (spot){(i + 0.5) * tile_m, 0.5 * tile_m});
        int found = 0;
        assert_ok(trn_terrain_find_places(shared, world, kind, from.x_m, from.y_m, places + have,
                                          count - have, &found));
        have += found;
        if (have == count) return;
    }
    fail_msg("found too few of the kind %s", trn_place_kind_name(kind));
}

trn_place find_place(const trn_terrain *world, trn_place_kind kind) {
    trn_place place;
    find_places(world, kind, &place, 1);
    return place;
}
