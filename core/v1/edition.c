// Edition 1's row of functions.
#include "v1/edition.h"

#include "base/simd.h"
#include "surface/biomes.h"
#include "v1/landforms/pillar_sites.h"
#include "v1/places/finders.h"
#include "v1/water/course.h"

SIMD_DECLARE(const kernels, kernels);

static const trn_param PARAMS[] = {RECIPE_PARAMS(PARAM_ROW)};
_Static_assert(COUNT_OF(PARAMS) <= TRN_MAX_PARAMS, "trn_recipe must hold every parameter");

static const named_recipe RECIPES[] = {
#include "edition1_recipes.inc"
};

static trn_generator *state_of(source *s) { return (trn_generator *)s; }

static void open_state(source *s) {
    trn_generator *generator = state_of(s);
    generator->cache = s->cache;
    generator->kernels = SIMD_PICK(s->simd, kernels);
    // Editions take turns on one stack, which is empty between calls.
    generator->memory = *s->memory;
    s->memory = &generator->memory;
    trn_make_profiles(&generator->profiles);
}

static void enter(source *s, const trn_terrain *world) {
    terrain *t = &state_of(s)->terrain;
    const double *value = world->recipe.values;
#define P(group, name, ...) t->p.group##_##name = (float)*value++ + 0.0f;
    RECIPE_PARAMS(P)
#undef P
    t->seed = world->seed;
    t->shrink = (int)(t->p.world_shrink + 0.5f);
    t->last_map_level = min_i(t->shrink + LAST_MAP_TIER, LAST_LEVEL);
    trn_start_identity(t->identity, t->seed);
    trn_add_to_identity(t->identity, &t->p, sizeof t->p);
}

static trn_error draw(source *s, const drawing *d) {
    return state_of(s)->kernels->render_piece(state_of(s), d);
}

static trn_error find_pillars(source *s, span area_m, pillar_site *list, int *count) {
    return trn_find_pillars(state_of(s), area_m, list, count);
}

static trn_error trace_river(source *s, int zoom, double x_m, double y_m, trn_river_point *points,
                             int capacity, int *count, trn_river_end *end) {
    return trn_trace_course(state_of(s), zoom, x_m, y_m, points, capacity, count, end);
}

static search_plan plan_search(source *s, trn_place_kind kind) {
    return trn_plan_search(state_of(s), kind);
}

static trn_error offer_places(source *s, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read) {
    return trn_offer_region(state_of(s), kind, region_x, region_y, all, was_read);
}

static trn_error review_place(source *s, trn_place *place) {
    return place->kind == TRN_PLACE_RIVER_MOUTH ? trn_confirm_mouth(state_of(s), place) : TRN_OK;
}

const edition trn_edition1 = {
    .number = 1,
    .params = {PARAMS, COUNT_OF(PARAMS)},
    .recipes = RECIPES,
    .recipe_count = COUNT_OF(RECIPES),
    .biome_count = BIOME_RAINFOREST + 1,
    .place_kind_count = TRN_PLACE_KIND_COUNT,
    .state_bytes = sizeof(trn_generator),
    .open = open_state,
    .enter = enter,
    .draw = draw,
    .find_pillars = find_pillars,
    .trace_river = trace_river,
    .plan_search = plan_search,
    .offer_places = offer_places,
    .review_place = review_place,
};
