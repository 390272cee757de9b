// Gives each node the height of its water. Rivers cut into the map, the more the larger they are,
// and part of the way through each sill. What is left of a hollow is a lake, or fills to a plain.
#include "v2/chart/chart.h"
#include "v2/maps/map.h"

typedef struct grading {
    float kept_share;       // of a hollow's depth
    float breach_m;         // the most that is cut from a sill, by a small river
    float incision;         // for each doubling of the area's root, over steep_m
    float steepest_m, lean; // no river is steeper than (steepest_m + lean * steep_m) / root(area)
} grading;

static const grading OWN_MAP = {
    .kept_share = 0.3f, .breach_m = 160, .incision = 0.22f, .steepest_m = 330, .lean = 1.2f};
// Gorges too narrow for a user's map dam its valleys, so sills there are mostly false.
static const grading USERS_MAP = {
    .kept_share = 0, .breach_m = 260, .incision = 0.06f, .steepest_m = 4000, .lean = 4};

static const struct {
    float ponded_share;          // of a rift's or a drawn lake's depth that is kept
    float great_flow;            // a river this large breaches twice as much
    float least_lake_m;          // deep, to be more than a plain
    float sure_lake_m;           // and to be a lake whatever the odds
    float odds;                  // for those between, over lakes.share
    float least_grade;           // of a plain
    float above_sea_m;           // an open hollow's least level
    float playa_m, lake_streams; // a closed basin's fill, and the flow that puts a lake in it
    float drowned_reach;         // valleys are deepened up to this many times the drowning
} HOLLOWS = {.ponded_share = 0.82f,
             .great_flow = 3e10f,
             .least_lake_m = 12,
             .sure_lake_m = 260,
             .odds = 3,
             .least_grade = 1.5e-5f,
             .above_sea_m = 6,
             .drowned_reach = 5,
             .playa_m = 25,
             .lake_streams = 1};

// log2(x) for x >= 1, within 0.09.
static float doublings(float x) {
    int whole = 0;
    while (x >= power_of_two(whole + 1)) whole++;
    return (float)whole + x * power_of_two(-whole) - 1;
}

static const grading *grading_at(const survey *s, const chart_node *n) {
    return s->keeps_heights || (float)n->ponding < 100 * PONDING_OF_RAISED / 2 ? &USERS_MAP
                                                                               : &OWN_MAP;
}

static float wanted_m(const survey *s, const chart_node *n) {
    const grading *g = grading_at(s, n);
    float ponding = ramp_f(n->ponding, 0, 100), depth_m = n->spill_m - n->valley_m;
    float cell_m = node_cell_m(s->of.zoom);
    float breach_m = g->breach_m * (1 + min_f(sqrt_f(n->flow / HOLLOWS.great_flow), 3)) *
                     min_f(cell_m / 2000 + 0.15f, 1);
    float cut_m =
        min_f(depth_m * (1 - mix_f(g->kept_share, HOLLOWS.ponded_share, ponding)), breach_m);
    float level_m = n->spill_m - cut_m;
    if (depth_m > 0 && n->ground_m <= 0)
        return max_f(level_m, min_f(HOLLOWS.above_sea_m, n->spill_m));
    if (level_m <= 0) return level_m;
    float incision_m = g->incision * min_f(n->steep_m, 0.1f * cell_m) * 0.5f *
                       doublings(n->area_m2 / (cell_m * cell_m)) * (1 - ponding);
    // A river stays well above the sea until it is near it.
    level_m = level_m * level_m / (level_m + incision_m);
    // Unless the sea has drowned its valley.
    float drowned_m = max_f(n->drowned_m - HOLLOWS.above_sea_m, 0) * (1 - ponding);
    return level_m - drowned_m * ramp_f(level_m, HOLLOWS.drowned_reach * drowned_m + 1, drowned_m);
}

static void level_sink(const survey *s, chart_node *n) {
    n->is_closed = n->is_flat = !n->is_sea;
    if (n->is_sea) {
        n->water_m = -n->drowned_m;
        return;
    }
    float fill_m = HOLLOWS.playa_m * min_f(node_cell_m(s->of.zoom) / 8000, 1);
    // Any river ends in a lake, whose depth goes with its flow.
    float cell_m = node_cell_m(s->of.zoom), wetness = clamp_f(sqrt_f(n->flow) / cell_m, 0.1f, 1);
    n->is_lake = n->flow > HOLLOWS.lake_streams * least_flow_of(s->world) || n->ponding > 50;
    n->water_m =
        n->ground_m + fill_m * (n->is_lake ? wetness * (1 + 5 * ramp_f(n->ponding, 0, 100)) : 0.3f);
    // The sea alone has the level 0.
    if (abs_f(n->water_m) < 2) n->water_m = -2;
}

static void cut_down(survey *s) {
    for (chart_node *n = s->nodes; n < s->nodes + s->count; n++)
        n->water_m = n->is_sea ? 0 : wanted_m(s, n);
    for (int k = s->count - 1; k >= 0; k--) {
        const chart_node *n = node_in_order(s, k, -1);
        if (n->receiver != NO_NODE)
            s->nodes[n->receiver].water_m = min_f(s->nodes[n->receiver].water_m, n->water_m);
    }
    for (int k = 0; k < s->count; k++) {
        chart_node *n = node_in_order(s, k, 1);
        n->deepest = s->order[k];
        if (n->receiver == NO_NODE) {
            level_sink(s, n);
            continue;
        }
        const chart_node *below = &s->nodes[n->receiver];
        const grading *g = grading_at(s, n);
        float length_m = link_m(s, n);
        float rise_m = length_m * min_f((g->steepest_m + g->lean * n->steep_m) / sqrt_f(n->area_m2),
                                        s->world->p.erosion_max_slope);
        n->is_closed = below->is_closed;
        n->is_flat = n->valley_m < below->water_m;
        n->water_m = n->is_flat ? below->water_m
                                : clamp_f(n->water_m, below->water_m, below->water_m + rise_m);
    }
}

static bool is_lake(const survey *s, const chart_node *outlet) {
    const chart_node *pit = &s->nodes[outlet->deepest];
    float depth_m =
        (outlet->water_m - pit->ground_m) / min_f(node_cell_m(s->of.zoom) / 8000 + 0.1f, 1);
    uint64_t random = hash_cell(salt_of(s->world, RANDOM_LAKES, -1), pit->word, pit->cell);
    if (depth_m < HOLLOWS.least_lake_m || outlet->water_m < 1) return false;
    return pit->ponding > 50 || pit->ground_m <= 0 ||
           (s->keeps_heights && depth_m > 0.2f * HOLLOWS.sure_lake_m) ||
           random_unit(&random) < HOLLOWS.odds * s->world->p.lakes_share *
                                      (1 + 3 * ramp_f(depth_m, 0, HOLLOWS.sure_lake_m));
}

static void fill_hollows(survey *s) {
    for (int k = s->count - 1; k >= 0; k--) {
        const chart_node *n = node_in_order(s, k, -1);
        chart_node *below = n->receiver == NO_NODE ? NULL : &s->nodes[n->receiver];
        if (n->is_flat && below && below->is_flat &&
            s->nodes[n->deepest].ground_m < s->nodes[below->deepest].ground_m)
            below->deepest = n->deepest;
    }
    for (int k = 0; k < s->count; k++) {
        chart_node *n = node_in_order(s, k, 1);
        const chart_node *below = n->receiver == NO_NODE ? NULL : &s->nodes[n->receiver];
        if (n->is_flat && (!below || !below->is_flat)) {
            bool may_be_lake = !n->is_closed || s->nodes[n->deepest].ponding > 50;
            if (below) n->is_lake = may_be_lake && is_lake(s, n);
            if (n->is_lake) s->nodes[n->deepest].word |= WORD_NEW_LAKE;
        } else if (n->is_flat) {
            n->is_lake = below->is_lake;
        }
        // From here on spill_m is the level of a closed basin's lake, or lies under its dry floor.
        n->spill_m = below ? below->spill_m : n->water_m - (float)!n->is_lake;
        if (!below) continue;
        if (n->is_lake)
            n->water_m = below->water_m;
        else
            n->water_m = max_f(n->water_m, below->water_m + HOLLOWS.least_grade * link_m(s, n));
    }
}

void trn_v2_grade_rivers(survey *s) {
    cut_down(s);
    fill_hollows(s);
}
