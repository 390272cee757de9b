// A pillar's outline from above. Seen that way a stack is nested rings, each at least as wide as
// those over it, and a cell's height is the ground plus each gap between rings times the share of
// the cell that it covers. That sum is the cell's mean height, so cliffs have no jagged edges and a
// tile agrees with its children. Pillars only a few cells wide are spread by volume instead.
#include "pillar_shape.h"

#include <string.h>

enum {
    UNITS_PER_M = PILLAR_UNITS_PER_M,
    MIN_SPOKES = 12,
    MAX_SPOKES = 512,
    SPOKE_FLOATS = (MAX_SPOKES + 2) * 33,
    SPAN_CELLS = 256,
};

static const float MIN_RESOLVED_RADIUS_CELLS = 3;
static const float MIN_SPOKE_GAP_M = 0.6F;

static const float EDGE_CELLS = 1.2F; // the width over which a sheer edge is blended

static const float TALUS_COVER_DEPTH_M = 3; // thinner rock lets the ground show through
static const float CLIFF_COVER_DEPTH_M = 0.5F;

// The part of the caller's window around one site.
typedef struct canvas {
    int width, height;
    ptrdiff_t stride;
    float *height_m, *cover;
    float x_m, y_m; // the centre of the first cell, from the axis; exact, as is any other cell's
    float cell_m;
} canvas;

// The wedge around one spoke, as far as half way to each neighbour.
typedef struct sector {
    float inside_m, outside_m; // nearer cells lie wholly on the top; further ones are untouched
    float edge_m[2];           // the blending width along the radius, at the wedge's two sides
} sector;

// A stack's rings from above, sampled in evenly spaced directions when first needed. Sector i
// reads rows i to i + 2 of `radii_m`, whose last rows repeat its first.
typedef struct spokes {
    pillar_stack stack;
    float cell_m;
    int count;
    bool has_row[MAX_SPOKES + 2], has_sector[MAX_SPOKES];
    sector sectors[MAX_SPOKES];
    float radii_m[SPOKE_FLOATS];
} spokes;

static int64_t floor_divide(int64_t a, int64_t b) { return a / b - (a % b < 0); }

// Narrows the cells `first`..`first + *count` to those within `radius` of `axis`. Returns how many
// it skipped at the start, and sets *centre_m for the first that it kept.
static int clip_axis(int64_t axis_m, float radius_m, int zoom, int64_t first, int *count,
                     float *centre_m) {
    int64_t cell = (int64_t)UNITS_PER_M << 17 >> zoom;
    int64_t axis = axis_m * UNITS_PER_M;
    int64_t radius = (int64_t)(radius_m * UNITS_PER_M);
    int64_t from = floor_divide(axis - radius, cell);
    int64_t to = floor_divide(axis + radius, cell) + 1;
    if (from < first) from = first;
    if (to > first + *count) to = first + *count;
    *count = to > from ? (int)(to - from) : 0;
    int64_t centre = from * cell + cell / 2 - axis;
    *centre_m = (float)centre / UNITS_PER_M;
    return *count > 0 ? (int)(from - first) : 0;
}

static float overlap_m(float cell_at_m, float cell_m, float box_at_m, float half_box_m) {
    float from = pillar_max(cell_at_m - cell_m / 2, box_at_m - half_box_m);
    return pillar_max(pillar_min(cell_at_m + cell_m / 2, box_at_m + half_box_m) - from, 0);
}

// Spreads the stack's volume evenly over a square.
static void stamp_by_volume(const pillar_site *site, const pillar_plan *plan, const canvas *on) {
    float half_m = plan->talus ? 0.66F * plan->reach_m : 0.9F * sqrtf(plan->long_m * plan->short_m);
    float per_m4 = 1 / (4 * half_m * half_m * on->cell_m * on->cell_m);
    for (int j = 0; j < on->height; j++) {
        float y_m = on->y_m + (float)j * on->cell_m;
        float down_m = overlap_m(y_m, on->cell_m, plan->centre.y, half_m);
        float gap_y_m = pillar_max(fabsf(y_m) - on->cell_m / 2, 0);
        for (int i = 0; i < on->width; i++) {
            float x_m = on->x_m + (float)i * on->cell_m;
            float gap_x_m = pillar_max(fabsf(x_m) - on->cell_m / 2, 0);
            bool touched = gap_x_m * gap_x_m + gap_y_m * gap_y_m < site->radius_m * site->radius_m;
            float per_m2 = overlap_m(x_m, on->cell_m, plan->centre.x, half_m) * down_m * per_m4;
            if (!touched || per_m2 <= 0) continue;
            ptrdiff_t at = j * on->stride + i;
            float raised_m = pillar_min(on->height_m[at] + plan->volume_m3 * per_m2, site->top_m);
            on->height_m[at] = pillar_max(on->height_m[at], raised_m);
            on->cover[at] = pillar_min(on->cover[at] + plan->area_m2 * per_m2, 1);
        }
    }
}

static void start_spokes(const pillar_plan *plan, float cell_m, spokes *fan) {
    int detail = 0;
    float tall_m = plan->top_m - plan->base_m;
    float gap_m = plan->talus ? cell_m : 8 * cell_m;
    while ((plan->rings >> detail) > 4 && (float)(plan->rings >> detail) * gap_m > 2 * tall_m)
        detail++;
    trn_pillar_stack(plan, detail, &fan->stack);
    float radius_m = plan->talus ? plan->reach_m : plan->long_m;
    int count = (int)(PILLAR_TAU * radius_m / pillar_max(cell_m, MIN_SPOKE_GAP_M));
    int most = SPOKE_FLOATS / fan->stack.rings - 2;
    if (most > MAX_SPOKES) most = MAX_SPOKES;
    fan->count = count < MIN_SPOKES ? MIN_SPOKES : count > most ? most : count;
    fan->cell_m = cell_m;
    memset(fan->has_row, 0, (size_t)fan->count + 2);
    memset(fan->has_sector, 0, (size_t)fan->count);
}

static const float *spoke(spokes *fan, int row) {
    float *radii_m = fan->radii_m + (ptrdiff_t)row * fan->stack.rings;
    if (fan->has_row[row]) return radii_m;
    int index = (row + fan->count - 1) % fan->count;
    trn_pillar_radii(&fan->stack, ((float)index + 0.5F) / (float)fan->count, radii_m);
    for (int k = 1; k < fan->stack.rings; k++) radii_m[k] = pillar_max(radii_m[k], radii_m[k - 1]);
    fan->has_row[row] = true;
    return radii_m;
}

// Where a wall runs away from the centre, a cell spans more of the radius.
static float edge_between_m(const spokes *fan, const float *before_m, const float *after_m) {
    int rings = fan->stack.rings;
    float change_m = 0;
    for (int k = 0; k < rings; k++)
        change_m = pillar_max(change_m, fabsf(after_m[k] - before_m[k]));
    float lean = change_m * (float)fan->count / (PILLAR_TAU * before_m[rings / 2]);
    return EDGE_CELLS * fan->cell_m * pillar_min(1 + 0.4F * lean * lean, 1 + 0.6F * lean);
}

static void make_sector(spokes *fan, int index) {
    const float *a = spoke(fan, index);
    const float *b = spoke(fan, index + 1);
    const float *c = spoke(fan, index + 2);
    int last = fan->stack.rings - 1;
    sector *wedge = &fan->sectors[index];
    wedge->edge_m[0] = edge_between_m(fan, a, b);
    wedge->edge_m[1] = edge_between_m(fan, b, c);
    float margin_m = pillar_max(wedge->edge_m[0], wedge->edge_m[1]) / 2;
    wedge->inside_m = pillar_min(pillar_min(a[0], b[0]), c[0]) - margin_m;
    wedge->outside_m = pillar_max(pillar_max(a[last], b[last]), c[last]) + margin_m;
    fan->has_sector[index] = true;
}

// Three neighbouring spokes, blended as a quadratic B-spline so that no facet shows between them.
typedef struct ray {
    const float *radii_m;
    ptrdiff_t rings;
    float weight[3];
} ray;

static inline float ray_radius_m(const ray *along, int ring) {
    const float *at = along->radii_m + ring;
    return at[0] * along->weight[0] + at[along->rings] * along->weight[1] +
           at[2 * along->rings] * along->weight[2];
}

typedef struct rock {
    float depth_m, share;
} rock;

// The rock above `ground_m` in a cell that spans `near_m` to `near_m + edge_m` of a ray. `ring` is
// where to start looking, and where the search ended; it cannot change the result.
static inline rock wall_rock(const pillar_stack *stack, const ray *along, float near_m,
                             float edge_m, float top_m, float ground_m, int *ring) {
    int last = stack->rings - 1;
    int k = *ring;
    float inner_m = ray_radius_m(along, k);
    while (k > 0 && inner_m > near_m) inner_m = ray_radius_m(along, --k);
    float outer_m = ray_radius_m(along, k + 1);
    while (outer_m <= near_m) {
        if (k + 1 == last) return (rock){0, 0};
        inner_m = outer_m;
        outer_m = ray_radius_m(along, ++k + 1);
    }
    *ring = k;

    float far_m = near_m + edge_m;
    float upper_m = k > 0 ? stack->level_m[k] : top_m;
    rock found = {0, 0};
    while (upper_m > ground_m) {
        if (inner_m >= far_m) return (rock){found.depth_m + upper_m - ground_m, 1};
        float lower_m = stack->level_m[++k];
        if (lower_m < ground_m) {
            outer_m = pillar_mix(inner_m, outer_m, (upper_m - ground_m) / (upper_m - lower_m));
            lower_m = ground_m;
        }
        float beyond_m = 0.5F * (inner_m + outer_m - near_m - far_m);
        found.depth_m += (upper_m - lower_m) *
                         pillar_unit(0.5F + beyond_m / pillar_max(outer_m - inner_m, edge_m));
        inner_m = outer_m;
        upper_m = lower_m;
        if (k == last) break;
        if (inner_m < far_m) outer_m = ray_radius_m(along, k + 1);
    }
    found.share = found.depth_m > 0 ? pillar_unit((inner_m - near_m) / edge_m) : 0;
    return found;
}

static inline rock cell_rock(spokes *fan, float turn, float distance_m, float top_m, float ground_m,
                             int *ring) {
    float at = turn * (float)fan->count;
    int index = (int)at < fan->count ? (int)at : fan->count - 1;
    if (!fan->has_sector[index]) make_sector(fan, index);
    const sector *wedge = &fan->sectors[index];
    if (distance_m >= wedge->outside_m || ground_m >= top_m) return (rock){0, 0};
    if (distance_m <= wedge->inside_m) return (rock){top_m - ground_m, 1};
    float t = at - (float)index;
    ptrdiff_t rings = fan->stack.rings;
    ray along = {fan->radii_m + index * rings,
                 rings,
                 {0.5F * (1 - t) * (1 - t), 0.5F + t * (1 - t), 0.5F * t * t}};
    float edge_m = pillar_mix(wedge->edge_m[0], wedge->edge_m[1], t);
    return wall_rock(&fan->stack, &along, distance_m - edge_m / 2, edge_m, top_m, ground_m, ring);
}

static void stamp_span(const pillar_site *site, spokes *fan, const canvas *on, int row, int first,
                       int count) {
    const pillar_plan *plan = &fan->stack.plan;
    float x_m = on->x_m + (float)first * on->cell_m;
    float y_m = on->y_m + (float)row * on->cell_m;
    float raggedness = pillar_raggedness(plan);
    float meander = pillar_meander(plan);
    float relief_m[SPAN_CELLS];
    float swell_m[SPAN_CELLS];
    float top_m[SPAN_CELLS];
    float turn[SPAN_CELLS];
    float distance_m[SPAN_CELLS];
    trn_pillar_relief(site->hash, x_m, y_m, on->cell_m, count, relief_m, swell_m);
    float south_m = y_m - plan->centre.y;
    for (int i = 0; i < count; i++) {
        float east_m = x_m + (float)i * on->cell_m - plan->centre.x;
        float away_m = sqrtf(east_m * east_m + south_m * south_m);
        float swing = meander * swell_m[i] / (away_m + 1);
        turn[i] = pillar_turn(east_m - south_m * swing, south_m + east_m * swing);
        distance_m[i] = away_m - raggedness * relief_m[i];
        top_m[i] = pillar_top_m(&fan->stack, (pillar_xy){east_m, south_m}, relief_m[i]);
    }
    float *height_m = on->height_m + row * on->stride + first;
    float *cover = on->cover + row * on->stride + first;
    float cover_per_m = plan->talus ? 1 / TALUS_COVER_DEPTH_M : 1 / CLIFF_COVER_DEPTH_M;
    int ring = 0;
    for (int i = 0; i < count; i++) {
        rock found = cell_rock(fan, turn[i], distance_m[i], top_m[i], height_m[i], &ring);
        if (found.depth_m <= 0) continue;
        height_m[i] = pillar_min(height_m[i] + found.depth_m, top_m[i]);
        cover[i] = pillar_min(cover[i] + pillar_min(found.share, found.depth_m * cover_per_m), 1);
    }
}

// Narrows a row's cells [*first, *end) to those whose centres lie in a disc.
static void clip_to_disc(const canvas *on, float y_m, pillar_xy centre, float radius_m, int *first,
                         int *end) {
    float south_m = y_m - centre.y;
    float half_m = sqrtf(pillar_max(radius_m * radius_m - south_m * south_m, 0));
    // In double precision these differences are exact, so the ends do not depend on the window.
    double from = ceil(((double)(centre.x - half_m) - on->x_m) / on->cell_m);
    double to = ceil(((double)(centre.x + half_m) - on->x_m) / on->cell_m);
    if (from > *first) *first = (int)from;
    if (to < *end) *end = (int)to;
}

static void stamp_by_rings(const pillar_site *site, const pillar_plan *plan, const canvas *on) {
    spokes fan;
    fan.count = 0;
    float bound_m = plan->widest_m + 2 * PILLAR_MAX_RELIEF_M + on->cell_m;
    for (int row = 0; row < on->height; row++) {
        float y_m = on->y_m + (float)row * on->cell_m;
        int first = 0;
        int end = on->width;
        clip_to_disc(on, y_m, plan->centre, bound_m, &first, &end);
        if (first >= end) continue;
        clip_to_disc(on, y_m, (pillar_xy){0, 0}, site->radius_m + 0.49F * on->cell_m, &first, &end);
        if (first < end && fan.count == 0) start_spokes(plan, on->cell_m, &fan);
        for (; first < end; first += SPAN_CELLS)
            stamp_span(site, &fan, on, row, first,
                       end - first < SPAN_CELLS ? end - first : SPAN_CELLS);
    }
}

void trn_stamp_pillar(const pillar_site *site, int zoom, int64_t x, int64_t y, int width,
                      int height, ptrdiff_t stride, float *height_m, float *cover) {
    canvas on = {.width = width, .height = height, .stride = stride};
    int column = clip_axis(site->x_m, site->radius_m, zoom, x, &on.width, &on.x_m);
    int row = clip_axis(site->y_m, site->radius_m, zoom, y, &on.height, &on.y_m);
    if (on.width == 0 || on.height == 0 || site->radius_m < 1 || site->top_m <= site->ground_m)
        return;
    on.height_m = height_m + row * stride + column;
    on.cover = cover + row * stride + column;
    on.cell_m = (float)((UNITS_PER_M << 17) >> zoom) / UNITS_PER_M;

    pillar_plan plans[PILLAR_MAX_STACKS];
    int count = trn_pillar_plans(site, plans);
    for (int i = 0; i < count; i++) {
        if (site->radius_m < MIN_RESOLVED_RADIUS_CELLS * on.cell_m)
            stamp_by_volume(site, &plans[i], &on);
        else
            stamp_by_rings(site, &plans[i], &on);
    }
}
