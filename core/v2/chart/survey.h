// A territory while its drainage is being solved.
#ifndef TRN_V2_SURVEY_H
#define TRN_V2_SURVEY_H

#include "v2/chart/chart.h"

enum { NO_NODE = -1 };
enum { RUNOFF_STEPS_PER_M = 10000, HEIGHT_STEPS_PER_M = 8, PONDING_STEPS = 100 };

typedef struct chart_node {
    int32_t cell;     // in the survey's index
    int32_t receiver; // NO_NODE at a sink
    uint32_t word;    // without its way
    float ground_m;   // the mean over its cell
    float valley_m;   // the height of a stream that drains only that cell

    float spill_m; // the level from which water here would run to a sink
    float water_m; // FLT_MAX until it is graded
    float area_m2, flow;
    uint16_t runoff, steep, drowned; // in steps
    int8_t ponding;
    bool is_sea : 1, is_flat : 1, is_lake : 1, is_closed : 1, is_fed : 1, is_frozen : 1;
} chart_node;

struct survey {
    const world *world;
    territory of;
    bool keeps_heights; // those of a user's map
    int width;          // of the index, which has a border of one cell
    int32_t *index;     // each cell's node, or NO_NODE
    chart_node *nodes;
    int count, capacity;
    int32_t *order;       // every node after its receiver
    float *basin_m;       // in a closed basin: the level of its lake, or one under its dry floor
    int32_t *first_pages; // of each square of the chart
    int page_count;
};

static inline int32_t neighbour_of(const survey *s, const chart_node *n, int way) {
    return s->index[n->cell + STEP_Y[way] * s->width + STEP_X[way]];
}

static inline uint16_t height_steps(float height_m) {
    return (uint16_t)clamp_f(height_m * HEIGHT_STEPS_PER_M + 0.5f, 0, UINT16_MAX);
}

static inline float steep_of(const chart_node *n) { return (float)n->steep / HEIGHT_STEPS_PER_M; }
static inline float drowned_of(const chart_node *n) {
    return (float)n->drowned / HEIGHT_STEPS_PER_M;
}
static inline bool is_ponded(const chart_node *n) { return n->ponding > PONDING_STEPS / 2; }

static inline float link_m(const survey *s, const chart_node *n) {
    const float diagonal = 1.41421f;
    int step = n->cell - s->nodes[n->receiver].cell;
    bool is_straight = (step == 1) | (step == -1) | (step == s->width) | (step == -s->width);
    return node_cell_m(s->of.zoom) * (is_straight ? 1 : diagonal);
}

// Takes a list with an item for each node from the stack.
static inline void *node_list(const survey *s, arena *memory, size_t item_bytes) {
    return arena_take(memory, (size_t)s->count * item_bytes);
}

// The most that surveying, and any later step, take from the stack besides the nodes.
enum { SURVEYING_BYTES = 5 << 20, STEP_BYTES_PER_NODE = 24, STEP_BYTES = 64 << 10 };

// The most that solving takes from a stack.
size_t trn_v2_solving_bytes(const territory *t);

// False only if a realm's chart has none of `nodes`. That costs far less than solving it.
bool trn_v2_may_chart(const world *w, const territory *t, span nodes, surveyor *read_map,
                      arena *memory);

// Takes the survey from the stack, and solves it.
survey trn_v2_solve(const world *w, const territory *t, surveyor *read_map, arena *memory,
                    const trn_guide_def *progress);

// The steps of that, in order.
void trn_v2_find_seas(survey *s, arena *memory);
void trn_v2_flood(survey *s, arena *memory);
void trn_v2_accumulate(survey *s, arena *memory); // fills the order too
void trn_v2_close_dry_basins(survey *s, arena *memory);
void trn_v2_grade_rivers(survey *s, arena *memory); // leaves basin_m on the stack
void trn_v2_plan_pages(survey *s, arena *memory);   // and this first_pages

// The chart has s->page_count pages.
void trn_v2_write_chart(const survey *s, const chart *c);

// What the flood knows of a node.
typedef struct flood_node {
    float height_m;
    int32_t cell;
    int32_t next;  // in its bucket of the front
    int8_t x, y;   // from its cell's middle
    uint8_t state; // of the flood
    uint8_t way;
} flood_node;

// For given heights: changes those that the flood sees.
void trn_v2_sway_slopes(const survey *s, arena *memory, flood_node *flooded);

#ifdef LANES
#include "v2/maps/canvas.h"

// A coarse look at a realm.
enum { SCOUTED_TIER = 0, SCOUTED_LEVELS = CHART_TIER - 1 - SCOUTED_TIER };

typedef struct scouting {
    span cells;
    grid grid;
    float *is_wanted; // 1 where the realm may have land or shallows
    float *wet;       // null unless it was asked for
} scouting;

static inline bool is_wanted(const scouting *look, int64_t x, int64_t y) {
    return look->is_wanted[grid_index(look->grid, x, y)] > 0;
}

// The least span that holds the wanted cells of an area.
static inline span wanted_within(const scouting *look, span area) {
    area = span_within(area, look->cells);
    span found = {area.x1, area.y1, area.x0, area.y0};
    for (int64_t y = area.y0; y < area.y1; y++) {
        int64_t west = area.x0, east = area.x1;
        while (west < east && !is_wanted(look, west, y)) west++;
        if (west >= east) continue;
        while (!is_wanted(look, east - 1, y)) east--;
        found = (span){west < found.x0 ? west : found.x0, y < found.y0 ? y : found.y0,
                       east > found.x1 ? east : found.x1, y + 1};
    }
    return span_is_empty(area) ? (span){0} : found;
}

// Takes the planes from the stack.
scouting V2(scout_realm)(const survey *s, arena *memory, bool with_weather);

// Takes a plane from the stack, with 1 where a cell lies in the realm or within `slack_km` of it.
float *V2(find_own_cells)(const survey *s, const canvas *c, arena *memory, float slack_km);
#endif

#endif
