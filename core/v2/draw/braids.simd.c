// Parts a reach into threads. Each follows the same nodes, pushed aside by a smooth noise of its
// own, so they part and meet again around bars and islands, and none can end or climb. The first
// thread stays on the line of the nodes, which is the river's course.
#include "v2/draw/gauges.h"

typedef struct thread {
    float width;       // as a share of the whole
    float stray_cells; // from the line of the nodes
    int period_shift;  // of its wandering; see drift_at
} thread;

static const thread RIVER_THREADS[] = {
    {0.5f, 0, 0}, {0.36f, 1.7f, 1}, {0.2f, 1.7f, 1}, {0.13f, 0.7f, 0}, {0.08f, 1.6f, 1}};
static const thread WASH_THREADS[] = {{0.16f, 0.3f, 0}, {0.11f, 1.1f, 1}, {0.08f, 0.9f, 0},
                                      {0.06f, 1.3f, 1}, {0.04f, 1, 0},    {0.04f, 1.3f, 2}};

static const struct {
    float room_cells[2]; // of valley floor to each side, that threads need
    float range_cells;   // they close up this near the ends of a level's range of widths
    float dry_runoff_m[2], dry_gain; // a dry land's river is laden, and braids on a gentler slope
    float patchiness;
    int patch_shift;
    float island_noise[2], island_width; // the share of its width that the first thread keeps
    float tidal_m[2];
    float bars_widths, swell;
    float full_bend; // the sine of its turn over two links, for each cell of its width
} BRAIDS = {.room_cells = {0.7f, 1.5f},
            .range_cells = 0.1f,
            .dry_runoff_m = {0.15f, 0.04f},
            .dry_gain = 5,
            .patchiness = 0.6f,
            .patch_shift = 3,
            .island_noise = {0.3f, 0.5f},
            .island_width = 0.75f,
            .tidal_m = {0.2f, 1.5f},
            .bars_widths = 0.3f,
            .swell = 0.5f,
            .full_bend = 0.65f};

static const struct {
    float bars_widths;
    float tight_stray; // the share of that straying which the last level has room for
} WASH = {.bars_widths = 0.17f, .tight_stray = 0.45f};

// From 0 to 1, at one node. Every reach through the node finds the same.
typedef struct habit {
    float room, braided, parted;
} habit;

static habit habit_at(const search *s, const gauge *g, const gauge *below) {
    float width_m = gauged_width_m(s->world, g), cells = width_m / s->node_m,
          level_m = gauged_level_m(g);
    float room = ramp_f(-value_at(g->cell, PAGE_FLOOR) / s->node_m, BRAIDS.room_cells[0],
                        BRAIDS.room_cells[1]);
    float is_free =
        room * ramp_f(min_f(cells - DRAWN_CELLS[0], DRAWN_CELLS[1] - cells), 0, BRAIDS.range_cells);
    if (is_free == 0 || value_at(g->cell, PAGE_LAKE) > NO_WATER) return (habit){room, 0, 0};
    drift patch = drift_at(s->salt, g->x, g->y, (offset){g->node.x, g->node.y}, BRAIDS.patch_shift);
    float dry =
        ramp_f(value_at(g->cell, PAGE_RUNOFF), BRAIDS.dry_runoff_m[0], BRAIDS.dry_runoff_m[1]);
    float fall_m = (level_m - gauged_level_m(below)) * cells * (1 + BRAIDS.dry_gain * dry) *
                   (1 + BRAIDS.patchiness * patch.x);
    float braided = is_free * ramp_f(fall_m, BRAIDING_FALL_M[0], BRAIDING_FALL_M[1]) *
                    ramp_f(level_m, BRAIDS.tidal_m[0], BRAIDS.tidal_m[1]);
    return (habit){
        room, braided,
        max_f(braided, is_free * ramp_f(patch.y, BRAIDS.island_noise[0], BRAIDS.island_noise[1]))};
}

static drift stray_at(const search *s, const gauge *g, const thread *t, int index) {
    return drift_at(hash_with(s->salt, index), g->x, g->y, (offset){g->node.x, g->node.y},
                    t->period_shift);
}

trn_error V2(shape_river)(const search *s, const gauge around[5], const reach *whole) {
    const gauge *g = around + 1;
    reach first = *whole;
    offset heading[4];
    habit habits[3];
    for (int k = 0; k < 4; k++) heading[k] = heading_from(&around[k], &around[k + 1]);
    for (int k = 0; k < 3; k++) {
        habit h = habits[k] = habit_at(s, &g[k], &g[k + 1]);
        float width_m = whole->trait[TRAIT_WIDTH][k],
              turn = heading[k].x * heading[k + 1].y - heading[k].y * heading[k + 1].x;
        first.trait[TRAIT_BEND][k] =
            clamp_f(2 * turn * width_m / (s->node_m * BRAIDS.full_bend), -1, 1) * (1 - h.braided) *
            (0.5f + 0.5f * h.room);
        first.trait[TRAIT_BARS][k] = BRAIDS.bars_widths * h.braided * width_m;
        first.trait[TRAIT_WIDTH][k] *=
            mix_f(mix_f(1, BRAIDS.island_width, h.parted), RIVER_THREADS[0].width, h.braided);
    }
    trn_error error = TRN_OK;
    for (int index = 1; index < COUNT_OF(RIVER_THREADS) && !error; index++) {
        const thread *t = &RIVER_THREADS[index];
        reach r = first;
        float most = 0;
        for (int k = 0; k < 3; k++) {
            float strength = index == 1 ? habits[k].parted : habits[k].braided;
            drift stray = strength > 0 ? stray_at(s, &g[k], t, index) : (drift){0};
            // Only sideways, so that threads meet at one level.
            float aside = strength * t->stray_cells * stray.x * (2 - abs_f(stray.x));
            r.x[k] -= aside * 0.5f * (heading[k].y + heading[k + 1].y),
                r.y[k] += aside * 0.5f * (heading[k].x + heading[k + 1].x);
            r.trait[TRAIT_WIDTH][k] =
                whole->trait[TRAIT_WIDTH][k] * t->width * (1 + BRAIDS.swell * stray.size);
            most = max_f(most, strength);
        }
        if (most > 0) error = V2(keep_reach)(s, &r);
    }
    return error ? error : V2(keep_reach)(s, &first);
}

trn_error V2(shape_wash)(const search *s, const gauge g[3], const reach *whole) {
    trn_error error = TRN_OK;
    for (int index = 0; index < COUNT_OF(WASH_THREADS) && !error; index++) {
        const thread *t = &WASH_THREADS[index];
        reach r = *whole;
        for (int k = 0; k < 3; k++) {
            float width_m = whole->trait[TRAIT_WIDTH][k];
            float cells = t->stray_cells * min_f(width_m / s->node_m, 1) *
                          (s->is_roomy ? 1 : WASH.tight_stray);
            drift stray = stray_at(s, &g[k], t, index);
            r.x[k] += cells * stray.x, r.y[k] += cells * stray.y;
            r.trait[TRAIT_WIDTH][k] = width_m * t->width * (1 + BRAIDS.swell * stray.size);
            // Alike for nearly all of a level, or the ground would step where two washes meet.
            r.trait[TRAIT_BARS][k] = WASH.bars_widths * min_f(2 * width_m, s->node_m);
        }
        if (!s->is_roomy) r.class.most_m = 0.5f * r.class.most_m;
        error = V2(keep_reach)(s, &r);
    }
    return error;
}
