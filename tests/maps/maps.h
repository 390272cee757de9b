// What the tests of guides and sketches share: made-up maps, and views of their worlds.
#ifndef TESTS_MAPS_H
#define TESTS_MAPS_H

#include "../core/support.h"

// A map's value, at a place that runs from 0 to 1 across it.
typedef double relief(double u, double v);

// Metres: an island of a lobed coast, gentle plains and one range, in a shallow sea.
double island_m(double u, double v);

// All land, with valleys that run off its edges and hollows between its hills.
double upland_m(double u, double v);

// A square map in the temperate latitudes. The caller frees its samples, or has guide_of do so.
trn_guide_def draw_map(relief *value, int side, double cell_m, trn_guide_kind kind, float step_m);
trn_guide *guide_of(trn_guide_def def);
spot spot_on(const trn_guide_def *def, double u, double v);

// The map's cells, where they are those of a zoom, at `finer` zooms past that.
trn_window window_on(const trn_guide_def *def, int finer);

// `guide` and `sketch` may be null.
trn_terrain terrain_of(const char *recipe, uint64_t seed, const trn_guide *guide,
                       const trn_sketch *sketch);
trn_terrain ocean_of(uint64_t seed, const trn_sketch *sketch);
__attribute__((format(printf, 1, 2))) trn_sketch sketch_of(const char *format, ...);

view look_with(trn_generator *generator, const trn_terrain *terrain, trn_window window);
view look(const trn_terrain *terrain, trn_window window);
trn_point point_at(const trn_terrain *terrain, int zoom, spot at);

typedef struct likeness {
    double coast;          // the share of cells that agree on land or sea
    double drift, scatter; // of heights on land, over their deviation
} likeness;

// Of a map whose cells are a zoom's, and the world at `finer` zooms past that, averaged back.
likeness compare_with_map(const trn_terrain *terrain, const trn_guide_def *def, int finer);

// Follows rivers from `count` seeded places on land within `radius_m`, and asserts that they
// arrive, never climb and meet the sea at its level, and that no still water stands over dry
// ground.
void assert_water_is_sound(const trn_terrain *terrain, spot middle, double radius_m, int count);

#endif
