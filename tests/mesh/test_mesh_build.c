// trn_mesh_build on real worlds.
#include "mesh_checks.h"

#include <string.h>

#include "shapes/pillar_site.h"

enum { CELLS = 128, SAMPLES = CELLS + 1 };

static trn_generator *generator;
static trn_world world;
static trn_place field; // of pillars

static int set_up(void **state) {
    (void)state;
    trn_generator_def def = trn_default_generator_def();
    if (trn_generator_create(&def, &generator) || trn_builtin_recipe("earth", &world.recipe))
        return 1;
    int count = 0;
    for (int i = 0; i < 200 && count == 0; i++)
        if (trn_find_places(generator, &world, TRN_PLACE_PILLARS, i * 1e6, 1.4e7, &field, 1,
                            &count))
            return 1;
    return count == 0;
}

static int tear_down(void **state) {
    (void)state;
    trn_generator_destroy(generator);
    return 0;
}

static trn_window around_field(int zoom) {
    return (trn_window){zoom,
                        (int64_t)(field.x_m / trn_cell_m(zoom)) - CELLS / 2,
                        (int64_t)(field.y_m / trn_cell_m(zoom)) - CELLS / 2,
                        SAMPLES,
                        SAMPLES,
                        TRN_GRID_CORNER};
}

static trn_mesh build(trn_window window, trn_mesh_def def) {
    trn_mesh mesh;
    assert_int_equal(trn_mesh_build(generator, &world, &window, &def, &mesh), TRN_OK);
    return mesh;
}

static void the_ground_follows_the_heights_everywhere(void **state) {
    (void)state;
    static float ground_m[SAMPLES * SAMPLES];
    static double seen_m[SAMPLES * SAMPLES];
    for (int zoom = 0; zoom <= TRN_MAX_ZOOM; zoom += 3) {
        double cell_m = trn_cell_m(zoom);
        trn_window window = around_field(zoom);
        if (zoom % 2 == 0 && zoom % 4) { // the world's north-east corner
            window.x = (int64_t)(TRN_WORLD_LIMIT_M / cell_m) - CELLS;
            window.y = -(int64_t)(TRN_WORLD_LIMIT_M / cell_m);
        }
        trn_mesh mesh = build(window, trn_default_mesh_def());
        assert_int_equal(trn_fill(generator, &world, &window, &(trn_planes){.ground_m = ground_m}),
                         TRN_OK);
        look_down(&mesh.ground, 0, 0, cell_m, SAMPLES, SAMPLES, seen_m);
        for (int i = 0; i < SAMPLES * SAMPLES; i++)
            assert_true(fabs(seen_m[i] - ground_m[i]) <= cell_m / 2 + 0.002);
        assert_int_equal(open_edges(&mesh.ground), 4 * CELLS);
        assert_int_equal(open_edges(&mesh.pillars), 0);
        trn_mesh_free(&mesh);
    }
}

// The vertices on the line x = `column`, by row, moved to x = 0.
static void border(const trn_mesh *mesh, int column, double cell_m, trn_vertex *found) {
    int count = 0;
    for (uint32_t i = 0; i < mesh->ground.vertex_count; i++) {
        trn_vertex vertex = mesh->ground.vertices[i];
        if (vertex.position_m[0] != column * cell_m) continue;
        vertex.position_m[0] = 0;
        found[(int)(vertex.position_m[2] / cell_m)] = vertex;
        count++;
    }
    assert_int_equal(count, SAMPLES);
}

static void neighbours_share_vertices_normals_and_colours(void **state) {
    (void)state;
    trn_window window = around_field(14);
    trn_mesh west = build(window, (trn_mesh_def){.error_m = 0.5, .ground = true});
    window.x += CELLS;
    trn_mesh east = build(window, (trn_mesh_def){.error_m = 50, .ground = true});
    trn_vertex from_west[SAMPLES], from_east[SAMPLES];
    border(&west, CELLS, trn_cell_m(14), from_west);
    border(&east, 0, trn_cell_m(14), from_east);
    assert_memory_equal(from_west, from_east, sizeof from_west);
    assert_int_equal(west.pillars.vertex_count, 0);
    trn_mesh_free(&west);
    trn_mesh_free(&east);
}

static void each_pillar_belongs_to_one_tile(void **state) {
    (void)state;
    trn_mesh_def def = {.error_m = 8, .pillars = true};
    trn_window whole = around_field(13);
    trn_mesh mesh = build(whole, def);
    assert_true(mesh.pillars.index_count > 0);
    assert_null(mesh.ground.vertices);
    uint32_t in_parts = 0;
    for (int j = 0; j < 8; j++) {
        for (int i = 0; i < 8; i++) {
            trn_mesh part = build((trn_window){16, whole.x * 8 + i * CELLS, whole.y * 8 + j * CELLS,
                                               SAMPLES, SAMPLES, TRN_GRID_CORNER},
                                  def);
            in_parts += part.pillars.index_count;
            trn_mesh_free(&part);
        }
    }
    assert_int_equal(in_parts, mesh.pillars.index_count);
    trn_mesh_free(&mesh);
}

static void the_largest_mesh_is_bounded(void **state) {
    (void)state;
    trn_window window = around_field(PILLAR_FIRST_ZOOM);
    window.width = window.height = TRN_MAX_MESH_SAMPLES;
    trn_mesh mesh = build(window, (trn_mesh_def){.error_m = 0, .pillars = true});
    assert_in_range(mesh.pillars.vertex_count, 1, 1 << 17);
    assert_int_equal(open_edges(&mesh.pillars), 0);
    trn_mesh_free(&mesh);
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    const trn_grid corner = TRN_GRID_CORNER;
    const trn_window out_of_range[] = {
        {5, 0, 0, 1, 9, corner},         {5, 0, 0, 9, TRN_MAX_MESH_SAMPLES + 1, corner},
        {-1, 0, 0, 9, 9, corner},        {TRN_MAX_ZOOM + 1, 0, 0, 9, 9, corner},
        {5, INT64_MIN, 0, 9, 9, corner}, {5, 0, INT64_MAX, 9, 9, corner}};
    trn_mesh mesh;
    for (size_t i = 0; i < sizeof out_of_range / sizeof *out_of_range; i++)
        assert_int_equal(trn_mesh_build(generator, &world, &out_of_range[i], NULL, &mesh),
                         TRN_ERROR_RANGE);
    trn_window window = {5, 0, 0, 9, 9, corner};
    assert_int_equal(
        trn_mesh_build(generator, &world, &window, &(trn_mesh_def){.error_m = NAN}, &mesh),
        TRN_ERROR_RANGE);
    assert_int_equal(trn_mesh_build(generator, NULL, &window, NULL, &mesh), TRN_ERROR_ARGUMENT);
    assert_int_equal(trn_mesh_build(generator, &world, &window, NULL, NULL), TRN_ERROR_ARGUMENT);
    window.grid = TRN_GRID_CENTER;
    assert_int_equal(trn_mesh_build(generator, &world, &window, NULL, &mesh), TRN_ERROR_ARGUMENT);
    trn_mesh_free(&mesh);
    trn_mesh_free(NULL);
}

typedef struct ledger {
    int until_failure, live;
} ledger;

static void *allocate(void *context, size_t bytes) {
    ledger *books = context;
    if (books->until_failure-- == 0) return NULL;
    books->live++;
    return malloc(bytes);
}

static void release(void *context, void *memory) {
    ((ledger *)context)->live -= memory != NULL;
    free(memory);
}

static void a_failed_allocation_leaks_nothing(void **state) {
    (void)state;
    ledger books = {-1, 0};
    trn_cache_def cache_def = trn_default_cache_def();
    trn_generator_def def = trn_default_generator_def();
    trn_generator *frugal = NULL;
    assert_int_equal(trn_cache_create(&cache_def, &def.cache), TRN_OK);
    def.allocator = (trn_allocator){allocate, release, &books};
    assert_int_equal(trn_generator_create(&def, &frugal), TRN_OK);
    trn_window window = around_field(13);
    trn_mesh mesh;
    int failures = 0;
    for (;; failures++) {
        books.until_failure = failures;
        trn_error error = trn_mesh_build(frugal, &world, &window, NULL, &mesh);
        if (error == TRN_OK) break;
        assert_int_equal(error, TRN_ERROR_MEMORY);
        assert_null(mesh.ground.vertices);
    }
    assert_true(failures >= 8 && mesh.pillars.vertex_count > 0);
    trn_generator_destroy(frugal);
    trn_cache_destroy(def.cache);
    trn_mesh_free(&mesh);
    assert_int_equal(books.live, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ground_follows_the_heights_everywhere),
        cmocka_unit_test(neighbours_share_vertices_normals_and_colours),
        cmocka_unit_test(each_pillar_belongs_to_one_tile),
        cmocka_unit_test(the_largest_mesh_is_bounded),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(a_failed_allocation_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
