// Puts pillars into a window of heights: ring by ring where the cells are small enough to show
// them, and spread by volume where a pillar is only a few cells wide.
#include "shapes/pillar_outline.h"

enum {
    UNITS_PER_M = PILLAR_UNITS_PER_M,
    SPAN_CELLS = 256,
    TRIM_CELLS = 24,
};

static const float MIN_RESOLVED_RADIUS_CELLS = 3;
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

static bool is_clear(spokes *fan, const canvas *on, float y_m, int first) {
    pillar_xy centre = fan->stack.plan.centre;
    float half_m = TRIM_CELLS * on->cell_m / 2;
    pillar_xy middle = {on->x_m + ((float)first - 0.5F) * on->cell_m + half_m - centre.x,
                        y_m - centre.y};
    return trn_is_clear_of_stack(fan, middle, half_m);
}

// Up close the disc is far larger than the stack. Skipping cells changes no result.
static void trim_row(spokes *fan, const canvas *on, float y_m, int *first, int *end) {
    if (on->cell_m > 1) return;
    while (*first < *end && is_clear(fan, on, y_m, *first)) *first += TRIM_CELLS;
    while (*first < *end && is_clear(fan, on, y_m, *end - TRIM_CELLS)) *end -= TRIM_CELLS;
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
        if (first < end && fan.count == 0) trn_start_spokes(plan, on->cell_m, &fan);
        trim_row(&fan, on, y_m, &first, &end);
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
