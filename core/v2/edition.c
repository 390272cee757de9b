// Edition 2's row of functions.
#include "v2/edition.h"

#include "base/simd.h"
#include "surface/biomes.h"
#include "surface/sketch.h"
#include "v2/draw/reaches.h"
#include "v2/maps/guide.h"
#include "v2/places/places.h"

SIMD_DECLARE(const kernel_table, v2_kernels);

static const trn_param PARAMS[] = {EDITION2_PARAMS(PARAM_ROW)};
_Static_assert(COUNT_OF(PARAMS) <= TRN_MAX_PARAMS, "trn_recipe must hold every parameter");

static const named_recipe RECIPES[] = {
#include "edition2_recipes.inc"
};

static engine *engine_of(source *s) { return (engine *)s; }

static void open_engine(source *s) {
    engine_of(s)->kernels = SIMD_PICK(s->simd, v2_kernels);
    trn_make_profiles(&engine_of(s)->profiles);
}

void trn_v2_identify_maps(const trn_terrain *terrain, uint64_t identity[2]) {
    const trn_sketch *sketch = terrain->sketch;
    if (terrain->guide)
        trn_add_to_identity(identity, terrain->guide->identity, sizeof terrain->guide->identity);
    if (!sketch || !sketch->stroke_count || trn_sketch_fault(sketch)) return;
    trn_add_to_identity(identity, &sketch->stroke_count, sizeof sketch->stroke_count);
    trn_add_to_identity(identity, sketch->strokes,
                        (size_t)sketch->stroke_count * sizeof *sketch->strokes);
    trn_add_to_identity(identity, sketch->points_m,
                        (size_t)trn_sketch_point_count(sketch) * sizeof *sketch->points_m);
}

static int last_map_zoom(const world *w) {
    const float stroke_cells = 6; // across the radius of the smallest
    int zoom = w->shrink + LAST_MAP_TIER;
    if (w->guide) zoom = max_i(zoom, w->guide->zoom);
    if (w->guide && w->guide->kind == TRN_GUIDE_OUTLINE)
        zoom = max_i(zoom, w->guide->shrink + LAST_MAP_TIER);
    for (int i = 0; w->sketch && i < w->sketch->stroke_count; i++)
        zoom = max_i(zoom, zoom_for((float)w->sketch->strokes[i].radius_m / stroke_cells));
    // A level reads the map at its nodes.
    return min_i(zoom + 1, LAST_LEVEL_ZOOM);
}

static void enter(source *s, const trn_terrain *terrain) {
    world *w = &engine_of(s)->world;
    const double *value = terrain->recipe.values;
#define P(group, name, ...) w->p.group##_##name = (float)*value++ + 0.0f;
    EDITION2_PARAMS(P)
#undef P
    w->seed = terrain->seed;
    w->guide = terrain->guide;
    w->sketch = terrain->sketch && terrain->sketch->stroke_count ? terrain->sketch : NULL;
    w->shrink = (int)(w->p.world_shrink + 0.5f);
    w->chart_zoom = w->shrink + CHART_TIER;
    // A guide whose land depends on the seed or a sketch is solved for each, and so more coarsely.
    if (w->guide)
        w->guide_chart_zoom = w->guide->chart && !w->sketch
                                  ? w->guide->chart->of.zoom
                                  : trn_v2_guide_chart_zoom(w->guide, MAX_CHART_NODES);
    w->last_map_zoom = last_map_zoom(w);
    trn_start_identity(w->identity, w->seed);
    trn_add_to_identity(w->identity, &trn_edition2.number, sizeof trn_edition2.number);
    trn_add_to_identity(w->identity, &w->p, sizeof w->p);
    trn_v2_identify_maps(terrain, w->identity);
}

static trn_error draw(source *s, const drawing *d) {
    return engine_of(s)->kernels->draw(engine_of(s), d);
}

static trn_error find_pillars(source *s, span area_m, pillar_site *list, int *count) {
    return trn_v2_find_pillars(engine_of(s), area_m, list, count);
}

static trn_error trace_river(source *s, int zoom, double x_m, double y_m, trn_river_point *points,
                             int capacity, int *count, trn_river_end *end) {
    return trn_v2_trace_river(engine_of(s), zoom, x_m, y_m, points, capacity, count, end);
}

static trn_error name_province(source *s, double x_m, double y_m, float ground_m,
                               const char **name) {
    return engine_of(s)->kernels->locate(engine_of(s), x_m, y_m, ground_m, name);
}

static search_plan plan_search(source *s, trn_place_kind kind) {
    return trn_v2_plan_search(engine_of(s), kind);
}

static trn_error offer_places(source *s, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read) {
    return trn_v2_offer_places(engine_of(s), kind, region_x, region_y, all, was_read);
}

static trn_error review_place(source *s, trn_place *place) {
    return trn_v2_review_place(engine_of(s), place);
}

// The guide, the sketch's first stroke, or the first planet.
static span home(source *s) {
    const world *w = &engine_of(s)->world;
    const int64_t root_m = (int64_t)TRN_TILE_CELLS << METRE_ZOOM;
    const int stroke_radii = 3;
    span area_m = {0};
    if (w->guide) {
        area_m = w->guide->map_m;
    } else if (w->sketch) {
        const int64_t *point = w->sketch->points_m[0];
        area_m = span_grown((span){point[0], point[1], point[0], point[1]},
                            stroke_radii * w->sketch->strokes[0].radius_m);
    }
    if (span_is_empty(span_within(area_m, (span){0, 0, root_m, root_m})))
        return (span){0, 0, root_m >> w->shrink, root_m >> w->shrink};
    return area_m;
}

const edition trn_edition2 = {
    .number = 2,
    .params = {PARAMS, COUNT_OF(PARAMS)},
    .recipes = RECIPES,
    .recipe_count = COUNT_OF(RECIPES),
    .biome_count = BIOME_COUNT,
    .place_kind_count = TRN_ALL_PLACE_KIND_COUNT,
    .takes_maps = true,
    .state_bytes = sizeof(engine),
    .open = open_engine,
    .enter = enter,
    .draw = draw,
    .find_pillars = find_pillars,
    .trace_river = trace_river,
    .name_province = name_province,
    .plan_search = plan_search,
    .offer_places = offer_places,
    .review_place = review_place,
    .home = home,
};
