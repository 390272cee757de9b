// What the library's tests share: seeded numbers, worlds, filled windows and places.
//
// It is compiled for each edition, with TESTED_EDITION set, as are the tests that hold for both.
// Their dearest loops take one case in every THINNING.
#ifndef TESTS_CORE_SUPPORT_H
#define TESTS_CORE_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "surface/biomes.h"
#include "terrane.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define assert_ok(call) assert_int_equal(call, TRN_OK)
#define assert_error(call, kind) assert_int_equal(call, TRN_ERROR_##kind)

// A failure shows the figure, and PRINT_FIGURES=1 in the environment shows every one.
#define assert_between(value, least, most)                                                         \
    check_between(value, least, most, #value, __FILE__, __LINE__)
#define assert_over(value, least) assert_between(value, least, INFINITY)
#define assert_under(value, most) assert_between(value, -INFINITY, most)
void check_between(double value, double least, double most, const char *text, const char *file,
                   int line);

// A group's setup and teardown, which make and destroy `shared`.
extern trn_generator *shared;
int start_shared(void **state);
int stop_shared(void **state);

uint64_t roll(uint64_t *dice);
int roll_between(uint64_t *dice, int least, int most);
double roll_signed(uint64_t *dice); // -1 to 1

// Skips a test that rests on one edition's coordinates, parameters or costs.
static inline void only_in_edition(int number) {
    if (number != TESTED_EDITION) skip();
}

static inline int param_count(void) { return trn_describe_edition(TESTED_EDITION).param_count; }
static inline const trn_param *param_at(int i) {
    return &trn_describe_edition(TESTED_EDITION).params[i];
}
int param_find(const char *name); // fails if there is none
static inline int recipe_count(void) { return trn_describe_edition(TESTED_EDITION).recipe_count; }
static inline const char *recipe_name(int i) { return trn_edition_recipe_name(TESTED_EDITION, i); }

trn_terrain world_of(const char *recipe, uint64_t seed);
trn_terrain with(trn_terrain world, const char *parameter, double value);

// The zoom at which the world looks as an unshrunk one does at zoom 0.
int top_zoom(const trn_terrain *world);

typedef struct spot {
    double x_m, y_m;
} spot;

trn_window window_at(spot middle, int zoom, int side);
spot spot_in(const trn_window *window, int sample);
static inline spot spot_of(const trn_place *place) { return (spot){place->x_m, place->y_m}; }
static inline double distance_m(spot a, spot b) { return hypot(a.x_m - b.x_m, a.y_m - b.y_m); }

// Every plane of a window.
typedef struct view {
    trn_window window;
    int count;
    trn_planes at;
} view;

view new_view(trn_window window);
view view_with(trn_generator *generator, const trn_terrain *world, trn_window window);
view view_of(const trn_terrain *world, trn_window window);
void free_view(view *v);
double biome_share(const view *v, int biome);
static inline bool is_land(const view *v, int sample) { return v->at.biome[sample] != BIOME_SEA; }

// The name of a plane whose bits differ where two overlapping views meet, or NULL.
const char *differing_plane(const view *a, const view *b);
void assert_views_agree(const view *a, const view *b);

// The caller frees the bytes.
uint8_t *picture_with(trn_generator *generator, const trn_terrain *world, trn_window window,
                      trn_picture picture, const trn_light *light);
void assert_pictures_agree(const uint8_t *a, trn_window of_a, const uint8_t *b, trn_window of_b);

// Somewhere well inland, and somewhere on a shore as `zoom` has it. `near` picks the zoom 0 tile.
spot find_inland(const trn_terrain *world, spot near);
spot find_shore(const trn_terrain *world, spot near, int zoom);

typedef struct course {
    trn_river_point points[TRN_MAX_RIVER_POINTS];
    int count;
    trn_river_end end;
} course;

// Valid until the next call. Every course is checked on the way.
const course *trace(const trn_terrain *world, int zoom, spot from, int capacity);
spot spot_along(const course *c, double share);

// Searches from ever more distant lands until `count` places turn up, and fails if they never do.
void find_places(const trn_terrain *world, trn_place_kind kind, trn_place *places, int count);
trn_place find_place(const trn_terrain *world, trn_place_kind kind);

#endif
