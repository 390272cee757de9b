// The pyramid's nodes drain, on every level, and keep their water on the way.
#include "support.h"

#include "api/generator.h"

#include "v1/drainage/level.h"

enum { SIDE = 62 };

typedef struct tally {
    double nodes, uphill, land, sinks, rivers, losing;
} tally;

static bool is_ashore(const pinned *p, int64_t x, int64_t y) {
    return *pinned_at(p, PLANE_SEA, x, y) < 0 && *pinned_at(p, PLANE_HEIGHT, x, y) > 0;
}

static void count_node(const pinned *p, int64_t x, int64_t y, tally *t) {
    const float big_cells = 100, runoff_m = 0.5f;
    cell_ref here = pinned_cell(p, x, y);
    int direction = node_of(here).direction;
    assert_true(direction <= SINK && isfinite(value_of(here, PLANE_HEIGHT)));
    t->nodes++;
    t->land += is_ashore(p, x, y);
    if (direction == SINK) {
        t->sinks += is_ashore(p, x, y);
        return;
    }
    // Strictly downhill, which also rules out cycles.
    cell_ref next = pinned_cell(p, x + STEP_X[direction], y + STEP_Y[direction]);
    t->uphill += !(value_of(here, PLANE_HEIGHT) > value_of(next, PLANE_HEIGHT));
    float flow = value_of(here, PLANE_FLOW), cell_m = level_cell_m(p->level);
    if (flow < big_cells * runoff_m * cell_m * cell_m || !is_ashore(p, x, y)) return;
    t->rivers++;
    t->losing += value_of(next, PLANE_FLOW) < 0.5f * flow;
}

static void count_levels(const trn_terrain *world, spot at, tally *t) {
    source *from;
    assert_ok(trn_enter(shared, world, &from));
    edition1_state *state = (edition1_state *)from;
    for (int index = state->terrain.shrink; index <= LAST_LEVEL; index++) {
        int64_t x0 = floor_i64(at.x_m / level_cell_m(index)) - SIDE / 2;
        int64_t y0 = floor_i64(at.y_m / level_cell_m(index)) - SIDE / 2;
        span cells = {x0, y0, x0 + SIDE, y0 + SIDE};
        pinned p;
        assert_ok(trn_pin_level(state, index, span_grown(cells, 1), &p));
        for (int64_t y = cells.y0; y < cells.y1; y++)
            for (int64_t x = cells.x0; x < cells.x1; x++) count_node(&p, x, y, t);
        trn_unpin_level(state, &p);
    }
}

static void pinning_too_much_is_an_error(void **state) {
    (void)state;
    trn_terrain terrain;
    source *from;
    pinned p;
    assert_ok(trn_terrain_init(&terrain, 1, NULL, 1));
    assert_ok(trn_enter(shared, &terrain, &from));
    span wide = {0, 0, MAX_PINNED_SIDE * BLOCK_SIDE + 1, 1}, tall = {0, 0, 1, wide.x1};
    assert_int_equal(trn_pin_level((edition1_state *)from, 3, wide, &p), TRN_ERROR_RANGE);
    assert_int_equal(trn_pin_level((edition1_state *)from, 3, tall, &p), TRN_ERROR_RANGE);
    trn_unpin_level((edition1_state *)from, &p);
}

static int survey(void **state) {
    static tally t;
    if (start_shared(state)) return 1;
    uint64_t dice = 1;
    for (int i = 0; i < 3 * recipe_count(); i++) {
        trn_terrain world = world_of(recipe_name(i / 3), roll(&dice));
        spot at = find_inland(&world, (spot){roll_signed(&dice) * 1e14, roll_signed(&dice) * 1e14});
        count_levels(&world, i % 3 ? at : find_shore(&world, at, 12), &t);
    }
    for (int i = 0; i < 4; i++) {
        trn_terrain world = world_of("earth", 1);
        const trn_place_kind kinds[] = {TRN_PLACE_LAKE, TRN_PLACE_VOLCANO, TRN_PLACE_PEAK,
                                        TRN_PLACE_RIVER_MOUTH};
        trn_place place = find_place(&world, kinds[i]);
        count_levels(&world, spot_of(&place), &t);
    }
    *state = &t;
    return 0;
}

static void every_node_is_above_its_receiver(void **state) {
    const tally *t = *state;
    assert_over(t->land / t->nodes, 0.3);
    assert_under(t->uphill, 0);
}

static void sinks_on_land_are_rare(void **state) {
    const tally *t = *state;
    assert_under(t->sinks / t->land, 0.001);
}

static void big_rivers_keep_their_flow(void **state) {
    const tally *t = *state;
    assert_over(t->rivers, 1000);
    assert_under(t->losing / t->rivers, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pinning_too_much_is_an_error),
        cmocka_unit_test(every_node_is_above_its_receiver),
        cmocka_unit_test(sinks_on_land_are_rare),
        cmocka_unit_test(big_rivers_keep_their_flow),
    };
    return cmocka_run_group_tests(tests, survey, stop_shared);
}
