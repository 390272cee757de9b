// A painted heightmap has long smooth slopes, down which rivers would run side by side. There, and
// not where the map has valleys of its own, the flood is shown swells that make them gather.
#include "v2/chart/survey.h"
#include "v2/maps/swells.h"

static const struct {
    float smooth[2];  // curvature over slope, at which the swells set in and are whole
    float lengths[2]; // in nodes
    float tilt;       // their slope, over the map's
} SWAY = {.smooth = {0.9f, 0.35f}, .lengths = {2.7f, 6.4f}, .tilt = 0.42f};

static float measure_smooth_fall_m(const survey *s, const chart_node *n) {
    float fall_m = 0, bend_m = 0;
    for (int way = 0; way < 4; way += 2) {
        int32_t ahead = neighbour_of(s, n, way), behind = neighbour_of(s, n, way + 4);
        if (ahead == NO_NODE || behind == NO_NODE) return 0;
        float ahead_m = s->nodes[ahead].ground_m, behind_m = s->nodes[behind].ground_m;
        fall_m = max_f(fall_m, 0.5f * abs_f(ahead_m - behind_m));
        bend_m += abs_f(ahead_m + behind_m - 2 * n->ground_m);
    }
    return fall_m > 0 ? fall_m * ramp_f(bend_m / fall_m, SWAY.smooth[0], SWAY.smooth[1]) : 0;
}

void trn_v2_sway_slopes(const survey *s, arena *memory, flood_node *flooded) {
    size_t mark = memory->used;
    float *smooth_fall_m = node_list(s, memory, sizeof *smooth_fall_m);
    for (int32_t i = 0; i < s->count; i++)
        smooth_fall_m[i] = s->nodes[i].is_sea ? 0 : measure_smooth_fall_m(s, &s->nodes[i]);
    for (int32_t i = 0; i < s->count; i++) {
        const chart_node *n = &s->nodes[i];
        float fall_m = smooth_fall_m[i], swells[2] = {0, 0};
        for (int way = 0; way < 8 && fall_m > 0; way++) {
            int32_t other = neighbour_of(s, n, way);
            fall_m = other == NO_NODE ? 0 : min_f(fall_m, smooth_fall_m[other]);
        }
        if (fall_m == 0) continue;
        int column = n->cell % s->width, row = n->cell / s->width;
        for (int k = 0; k < 2; k++)
            add_swells(salt_of(s->world, RANDOM_CHART, 2 + k), (float)column / SWAY.lengths[k],
                       (float)row / SWAY.lengths[k], SWAY.lengths[k], swells);
        flooded[i].height_m += SWAY.tilt * fall_m * swells[0];
    }
    memory->used = mark;
}
