// Gives each node the height of its water. Rivers cut into the map, the more the larger they are,
// and part of the way through each sill. What is left of a hollow is a lake, or fills to a plain.
#include <float.h>
#include <string.h>

#include "v2/chart/survey.h"
#include "v2/maps/map.h"

typedef struct grading {
    float kept_share;       // of a hollow's depth
    float breach_m, breach; // the most that a small river cuts from a sill; and more, over steep_m
    // For each doubling of the area, over steep_m. Plains are cut more, up to a limit.
    float incision, plains_incision, most_plains_m;
    float steepest_m, lean; // no river is steeper than (steepest_m + lean * steep_m) / root(area),
    float gorge_m, gorge;   // unless that would take a gorge deeper than gorge_m + gorge * steep_m
} grading;

static const grading OWN_MAP = {.kept_share = 0.2f,
                                .breach_m = 160,
                                .incision = 0.11f,
                                .plains_incision = 1.9f,
                                .most_plains_m = 26,
                                .steepest_m = 330,
                                .lean = 1.2f,
                                .gorge_m = 120,
                                .gorge = 1.5f,
                                .breach = 2};
// Gorges too narrow for a user's map dam its valleys, so sills there are mostly false.
static const grading USERS_MAP = {.kept_share = 0,
                                  .breach_m = 260,
                                  .incision = 0.03f,
                                  .steepest_m = 4000,
                                  .lean = 4,
                                  .gorge_m = TRN_MAX_HEIGHT_M};

static const struct {
    float ponded_share; // of a rift's or a drawn lake's depth that is kept
    float great_flow,
        most_breach; // a river this large breaches twice as much, and none more than this
    float wide_cell_m, small_breach; // on narrower cells it breaches less, down to this share
    float steepest;                  // the most steepness that counts, over a cell's width
    float above_sea_m;               // an open hollow's least level
    float drowned_reach;             // valleys are deepened up to this many times the drowning
    float least_grade;               // of a plain
} CUTTING = {.ponded_share = 0.82f,
             .great_flow = 3e10f,
             .most_breach = 4,
             .wide_cell_m = 2000,
             .small_breach = 0.15f,
             .steepest = 0.1f,
             .above_sea_m = 6,
             .drowned_reach = 5,
             .least_grade = 1.5e-5f};

static const struct {
    float wide_cell_m, small_depth; // on narrower cells all depths are less, down to this share
    float least_m;                  // deep, to be more than a plain
    float deep_m, deep_odds;        // a hollow this deep is so many times likelier to hold one
    float given_m;                  // and on a user's map, one this deep is sure to
    float odds;                     // over lakes.share
    float playa_m;                  // the depth of a closed basin's lake
    float least_wetness, ponded, dry_fill; // and what changes that
    float clear_m;                         // no lake's level is nearer to the sea's
} LAKES = {.wide_cell_m = 8000,
           .small_depth = 0.1f,
           .least_m = 12,
           .deep_m = 260,
           .deep_odds = 4,
           .given_m = 52,
           .odds = 3,
           .playa_m = 25,
           .least_wetness = 0.1f,
           .ponded = 6,
           .dry_fill = 0.3f,
           .clear_m = 2};

// log2(x) for x >= 1, within 0.09.
static float doublings(float x) {
    int32_t bits, one;
    memcpy(&bits, &x, sizeof bits);
    memcpy(&one, &(float){1}, sizeof one);
    return (float)(bits - one) * power_of_two(1 - FLT_MANT_DIG);
}

static const grading *grading_at(const survey *s, const chart_node *n) {
    bool is_raised = (float)n->ponding < PONDING_STEPS * PONDING_OF_RAISED / 2;
    return s->keeps_heights || is_raised ? &USERS_MAP : &OWN_MAP;
}

static float ponding_of(const chart_node *n) {
    return (float)max_i(n->ponding, 0) * (1.0f / PONDING_STEPS);
}

// What is left of the sill that a node lies behind.
static float breached_m(const survey *s, const chart_node *n, const grading *g) {
    float breach_m =
        (g->breach_m + g->breach * steep_of(n)) *
        min_f(1 + sqrt_f(n->flow * (1 / CUTTING.great_flow)), CUTTING.most_breach) *
        min_f(node_cell_m(s->of.zoom) * (1 / CUTTING.wide_cell_m) + CUTTING.small_breach, 1);
    float kept = mix_f(g->kept_share, CUTTING.ponded_share, ponding_of(n));
    return n->spill_m - min_f((n->spill_m - n->valley_m) * (1 - kept), breach_m);
}

static float wanted_m(const survey *s, const chart_node *n) {
    const grading *g = grading_at(s, n);
    float level_m = breached_m(s, n, g), cell_m = node_cell_m(s->of.zoom),
          running = 1 - ponding_of(n);
    if (n->ground_m <= 0 && n->spill_m > n->valley_m)
        return max_f(level_m, min_f(CUTTING.above_sea_m, n->spill_m));
    if (level_m <= 0) return level_m;
    float steep_m = min_f(steep_of(n), CUTTING.steepest * cell_m);
    float incision_m =
        (g->incision * steep_m + min_f(g->plains_incision * steep_m, g->most_plains_m)) *
        doublings(n->area_m2 / (cell_m * cell_m)) * running;
    // A river stays well above the sea until it is near it.
    level_m = level_m * level_m / (level_m + incision_m);
    // Unless the sea has drowned its valley.
    float drowned_m = max_f(drowned_of(n) - CUTTING.above_sea_m, 0) * running;
    return level_m - drowned_m * ramp_f(level_m, CUTTING.drowned_reach * drowned_m + 1, drowned_m);
}

static void level_sink(const survey *s, chart_node *n) {
    n->is_closed = n->is_flat = !n->is_sea;
    if (n->is_sea) {
        n->water_m = -drowned_of(n);
        return;
    }
    // Any river ends in a lake, whose depth goes with its flow.
    float cell_m = node_cell_m(s->of.zoom),
          wetness = clamp_f(sqrt_f(n->flow) / cell_m, LAKES.least_wetness, 1);
    n->is_lake = n->flow > least_flow_of(s->world) || is_ponded(n);
    n->water_m = n->ground_m + LAKES.playa_m * min_f(cell_m / LAKES.wide_cell_m, 1) *
                                   (n->is_lake ? wetness * mix_f(1, LAKES.ponded, ponding_of(n))
                                               : LAKES.dry_fill);
    if (abs_f(n->water_m) < LAKES.clear_m) n->water_m = -LAKES.clear_m;
}

// No river stands over one that drains into it.
static void cut_down(const survey *s) {
    for (int k = s->count - 1; k >= 0; k--) {
        chart_node *n = &s->nodes[s->order[k]];
        if (n->receiver == NO_NODE) continue;
        n->water_m = min_f(n->water_m, wanted_m(s, n));
        s->nodes[n->receiver].water_m = min_f(s->nodes[n->receiver].water_m, n->water_m);
    }
}

// Works upstream from each sink. Lists the flat nodes that drain to others, and returns how many
// there are.
static int limit_slopes(const survey *s, int32_t *flats) {
    int count = 0;
    for (int k = 0; k < s->count; k++) {
        chart_node *n = &s->nodes[s->order[k]];
        if (n->receiver == NO_NODE) {
            level_sink(s, n);
            continue;
        }
        const chart_node *below = &s->nodes[n->receiver];
        const grading *g = grading_at(s, n);
        float slope = (g->steepest_m + g->lean * steep_of(n)) / sqrt_f(n->area_m2),
              length_m = link_m(s, n);
        float rise_m = min_f(max_f(slope * length_m, n->water_m - below->water_m - g->gorge_m -
                                                         g->gorge * steep_of(n)),
                             length_m * s->world->p.erosion_max_slope);
        bool is_flat = n->valley_m < below->water_m;
        n->is_closed = below->is_closed;
        n->is_flat = is_flat;
        n->water_m = clamp_f(n->water_m, below->water_m, below->water_m + rise_m * (float)!is_flat);
        flats[count] = s->order[k];
        count += is_flat & below->is_flat;
    }
    return count;
}

static bool holds_lake(const survey *s, const chart_node *outlet, const chart_node *pit) {
    float depth_m = (outlet->water_m - pit->ground_m) /
                    min_f(node_cell_m(s->of.zoom) / LAKES.wide_cell_m + LAKES.small_depth, 1);
    if (depth_m < LAKES.least_m || outlet->water_m < LAKES.clear_m / 2) return false;
    if (outlet->is_closed) return is_ponded(pit);
    uint64_t random = hash_cell(salt_of(s->world, RANDOM_LAKES, -1), pit->word, pit->cell);
    return is_ponded(pit) || pit->ground_m <= 0 || (s->keeps_heights && depth_m > LAKES.given_m) ||
           random_unit(&random) < LAKES.odds * s->world->p.lakes_share *
                                      mix_f(1, LAKES.deep_odds, ramp_f(depth_m, 0, LAKES.deep_m));
}

// For each node, the deepest of the flat ones that drain through it.
static const int32_t *find_pits(const survey *s, const int32_t *flats, int count, arena *memory) {
    int32_t *pits = node_list(s, memory, sizeof *pits);
    for (int32_t i = 0; i < s->count; i++) pits[i] = i;
    for (int k = count - 1; k >= 0; k--) {
        int32_t i = flats[k], below = s->nodes[i].receiver;
        if (s->nodes[pits[i]].ground_m < s->nodes[pits[below]].ground_m) pits[below] = pits[i];
    }
    return pits;
}

static void fill_hollows(const survey *s, const int32_t *pits) {
    for (int k = 0; k < s->count; k++) {
        int32_t i = s->order[k];
        chart_node *n = &s->nodes[i];
        const chart_node *below = n->receiver == NO_NODE ? NULL : &s->nodes[n->receiver];
        if (n->is_flat && (!below || !below->is_flat)) {
            if (below) n->is_lake = holds_lake(s, n, &s->nodes[pits[i]]);
            if (n->is_lake) s->nodes[pits[i]].word |= WORD_NEW_LAKE;
        } else if (n->is_flat) {
            n->is_lake = below->is_lake;
        }
        s->basin_m[i] = below ? s->basin_m[n->receiver] : n->water_m - (float)!n->is_lake;
        if (!below) continue;
        n->water_m = n->is_lake
                         ? below->water_m
                         : max_f(n->water_m, below->water_m + CUTTING.least_grade * link_m(s, n));
    }
}

void trn_v2_grade_rivers(survey *s, arena *memory) {
    cut_down(s);
    s->basin_m = node_list(s, memory, sizeof *s->basin_m);
    size_t mark = memory->used;
    int32_t *flats = node_list(s, memory, sizeof *flats);
    int count = limit_slopes(s, flats);
    fill_hollows(s, find_pits(s, flats, count, memory));
    memory->used = mark;
}
