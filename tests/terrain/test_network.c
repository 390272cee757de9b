// At every level of the pyramid, water runs downhill and never in a circle.
#include "api/generator.h"
#include "measures.h"
#include "v2/pyramid/level.h"

enum { SIDE = 64, NODES = SIDE * SIDE, NOWHERE = -1 };

typedef struct tally {
    int links, lake_links, uphill, under_outlet, cycles, bad_ways, channels, crossings;
} tally;

static int count_cycles(const int *receiver) {
    int first_walk[NODES] = {0}, cycles = 0;
    for (int start = 0; start < NODES; start++) {
        int i = start;
        for (; i != NOWHERE && !first_walk[i]; i = receiver[i]) first_walk[i] = start + 1;
        cycles += i != NOWHERE && first_walk[i] == start + 1;
    }
    return cycles;
}

static void count_level(const trn_terrain *terrain, spot at, int zoom, tally *t) {
    const float tolerance_m = 0.5f;
    source *from;
    assert_ok(trn_enter(shared, terrain, &from));
    int64_t x0 = floor_i64(at.x_m / node_cell_m(zoom)) - SIDE / 2;
    int64_t y0 = floor_i64(at.y_m / node_cell_m(zoom)) - SIDE / 2;
    pins p;
    assert_ok(
        trn_v2_pin((engine *)from, zoom, span_grown((span){x0, y0, x0 + SIDE, y0 + SIDE}, 1), &p));
    int receiver[NODES];
    for (int i = 0; i < NODES; i++) {
        page_cell here = cell_in(&p, x0 + i % SIDE, y0 + i / SIDE);
        int way = node_in(word_at(here)).way;
        receiver[i] = NOWHERE;
        t->bad_ways += way > WAY_SINK;
        if (way >= WAY_SINK) continue;
        int x = i % SIDE + STEP_X[way], y = i / SIDE + STEP_Y[way];
        if (x >= 0 && y >= 0 && x < SIDE && y < SIDE) receiver[i] = y * SIDE + x;
        float below_m = value_at(cell_in(&p, x0 + x, y0 + y), PAGE_WATER);
        t->links++;
        // A level coarser than the chart is only drawn, and each cell shows one of its rivers.
        if (zoom < ((engine *)from)->world.chart_zoom) continue;
        t->uphill += !(value_at(here, PAGE_WATER) >= below_m);
        if (word_at(here) & WORD_CHANNEL) {
            t->channels++;
            uint32_t beside = word_at(cell_in(&p, x0 + x, y0 + i / SIDE));
            t->crossings += way & 1 && beside & WORD_CHANNEL &&
                            node_in(beside).way == way_of(-STEP_X[way], STEP_Y[way]);
        }
        // A node that lies in a lake drains to nowhere higher than the lake.
        if (value_at(here, PAGE_SHORE) <= 0 ||
            value_at(here, PAGE_WATER) > value_at(here, PAGE_LAKE))
            continue;
        t->lake_links++;
        t->under_outlet += below_m > value_at(here, PAGE_LAKE) + tolerance_m;
    }
    trn_v2_unpin((engine *)from, &p);
    t->cycles += count_cycles(receiver);
}

static tally check_tiers(int first, int last) {
    tally t = {0};
    for (int r = 0; r < recipe_count(); r += 1 + THINNING / 6) {
        trn_terrain terrain = world_of(recipe_name(r), 10 + r);
        spot inland = find_inland(&terrain, TROPICS);
        spot spots[] = {inland, find_shore(&terrain, inland, 13)};
        for (int i = 0; i < COUNT(spots); i++)
            for (int zoom = top_zoom(&terrain) + first;
                 zoom <= LAST_LEVEL_ZOOM && zoom <= top_zoom(&terrain) + last; zoom++) {
                count_level(&terrain, spots[i], zoom, &t);
                if (t.uphill || t.cycles || t.bad_ways || t.under_outlet)
                    fail_msg("%s/%d at zoom %d, %.0f,%.0f: %d uphill, %d cycles, %d with no way, "
                             "%d under an outlet",
                             recipe_name(r), 10 + r, zoom, spots[i].x_m, spots[i].y_m, t.uphill,
                             t.cycles, t.bad_ways, t.under_outlet);
            }
    }
    return t;
}

static void no_river_circles_in_levels_coarser_than_the_chart(void **state) {
    (void)state;
    assert_over(check_tiers(FIRST_CHARTED_TIER, CHART_TIER - 1).links, 1000);
}

static void water_runs_downhill_from_the_chart_down(void **state) {
    (void)state;
    tally t = check_tiers(CHART_TIER, LAST_LEVEL_ZOOM);
    assert_over(t.links, 50000);
    assert_over(t.lake_links, 10);
    // The few that are born crossed are joined by the next level.
    assert_under((double)t.crossings / t.channels, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_river_circles_in_levels_coarser_than_the_chart),
        cmocka_unit_test(water_runs_downhill_from_the_chart_down),
    };
    return cmocka_run_group_tests(tests, start_shared, stop_shared);
}
