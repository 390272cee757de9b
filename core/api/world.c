// The calls that name no edition, and so mean the first.
#include "v1/edition.h"

// NULL for a null world.
#define TERRAIN_OF(world)                                                                          \
    ((world) ? &(trn_terrain){.edition = 1, .seed = (world)->seed, .recipe = (world)->recipe}      \
             : NULL)

int trn_param_count(void) { return trn_edition1.params.count; }
const trn_param *trn_param_at(int index) { return trn_table_row(trn_edition1.params, index); }
int trn_param_find(const char *name) { return trn_table_find(trn_edition1.params, name); }

trn_recipe trn_default_recipe(void) {
    trn_recipe recipe = {{0}};
    trn_table_defaults(trn_edition1.params, recipe.values);
    return recipe;
}

trn_error trn_recipe_set(trn_recipe *recipe, const char *name, double value) {
    return trn_table_set(trn_edition1.params, recipe ? recipe->values : NULL, name, value);
}

uint64_t trn_recipe_hash(const trn_recipe *recipe) {
    return trn_table_hash(trn_edition1.params, recipe->values);
}

int trn_builtin_recipe_count(void) { return trn_edition1.recipe_count; }
const char *trn_builtin_recipe_name(int index) { return trn_edition_recipe_name(1, index); }

trn_error trn_builtin_recipe(const char *name, trn_recipe *recipe) {
    trn_terrain terrain;
    trn_error error = name && recipe ? trn_terrain_init(&terrain, 1, name, 0) : TRN_ERROR_ARGUMENT;
    if (!error) *recipe = terrain.recipe;
    return error;
}

int trn_biome_count(void) { return trn_edition1.biome_count; }

const trn_biome *trn_biome_at(int id) { return trn_edition_biome(1, id); }

trn_error trn_fill(trn_generator *generator, const trn_world *world, const trn_window *window,
                   const trn_planes *planes) {
    return trn_terrain_fill(generator, TERRAIN_OF(world), window, planes);
}

trn_error trn_sample(trn_generator *generator, const trn_world *world, int zoom, double x_m,
                     double y_m, trn_point *point) {
    return trn_terrain_sample(generator, TERRAIN_OF(world), zoom, x_m, y_m, point);
}

trn_error trn_paint(trn_generator *generator, const trn_world *world, const trn_window *window,
                    trn_picture picture, const trn_light *light, uint8_t *rgb) {
    return trn_terrain_paint(generator, TERRAIN_OF(world), window, picture, light, rgb);
}

trn_error trn_trace_river(trn_generator *generator, const trn_world *world, int zoom, double x_m,
                          double y_m, trn_river_point *points, int capacity, int *count,
                          trn_river_end *end) {
    return trn_terrain_trace_river(generator, TERRAIN_OF(world), zoom, x_m, y_m, points, capacity,
                                   count, end);
}

trn_error trn_find_places(trn_generator *generator, const trn_world *world, trn_place_kind kind,
                          double x_m, double y_m, trn_place *places, int capacity, int *count) {
    return trn_terrain_find_places(generator, TERRAIN_OF(world), kind, x_m, y_m, places, capacity,
                                   count);
}

trn_error trn_mesh_build(trn_generator *generator, const trn_world *world, const trn_window *window,
                         const trn_mesh_def *def, trn_mesh *mesh) {
    return trn_terrain_mesh(generator, TERRAIN_OF(world), window, def, mesh);
}
