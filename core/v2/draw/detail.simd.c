// The ground past the last level: a spline through that level, and then, stage after stage, what is
// too small for it.
#include "v2/draw/closeup.h"

// No zoom has an octave as fine as its own cells, which would look like felt.
static const struct {
    int zooms[2][2];
    float gain;
} RAGGED = {.zooms = {{15, 18}, {15, 15}}, .gain = 0.44f};

// Each octave is gentler than the last, so soil is smooth underfoot.
static const float HUMMOCK_M = 0.15f;

// Of its height, the most by which detail moves the ground. So the coast stays where it is.
static const float SHORE_SHARE = 0.6f;

// Where turf has slipped it leaves a low bank, which curves along the slope and dies out.
static const struct {
    float apart_m, wander_m; // in height
    float height_m, face_m, face_cells, foot_m;
    float uneven[2], ragged[2];
} BANKS = {.apart_m = 7,
           .wander_m = 0.55f,
           .height_m = 0.5f,
           .face_m = 0.45f,
           .face_cells = 1.2f,
           .foot_m = 5,
           .uneven = {0.4f, 0.95f},
           .ragged = {-0.5f, 1.3f}};

static float *ragged_plane(const strip *s, int index) {
    fractal f = {salt_of(s->world, RANDOM_DETAIL, SALT_RAGGED + index), RAGGED.zooms[index][0],
                 min_i(RAGGED.zooms[index][1], s->zoom - 1), RAGGED.gain};
    return fractal_plane(s->memory, f, s->zoom, span_grown(s->cells, 1));
}

// The depth of the scar below a bank.
INLINE vf scar_at(const closeup *c, int64_t i) {
    float cell_m = c->strip->cell_m;
    vf slope = slope_of(incline_at(c->base_m + i, c->grid.width, cell_m)) + 1e-3f;
    vf banks =
        (vload(c->base_m + i) + BANKS.wander_m * vload(c->ragged[0] + i)) * (1 / BANKS.apart_m);
    vf fallen = vfloor(banks) + 1.0f - banks, below_m = fallen * BANKS.apart_m / slope;
    vf tail = vat_least(1.0f - vmax(below_m * (1 / BANKS.foot_m), fallen), 0);
    return BANKS.height_m * vramp(below_m, 0, max_f(BANKS.face_m, BANKS.face_cells * cell_m)) *
           tail * tail * vstep(vload(c->ragged[1] + i), BANKS.ragged[0], BANKS.ragged[1]);
}

static void shape_soil(const closeup *c) {
    const float *unevenness = V2(carry_setting)(c, c->setting.uneven);
    EACH_CLOSE_VECTOR(c, i, x, y) {
        vf uneven = vload(unevenness + i),
           slipped = vramp(uneven, BANKS.uneven[0], BANKS.uneven[1]);
        vf rise_m = HUMMOCK_M * uneven * vload(c->ragged[0] + i);
        if (vany(vabove(slipped, 0))) rise_m -= slipped * scar_at(c, i);
        vstore(c->rise_m + i, c->strip->world->p.detail_roughness * rise_m);
    }
}

static void hand_over(const closeup *c, strip *s) {
    for (int64_t y = s->grid.y; y < s->grid.y + s->grid.height; y++) {
        // The strip's grid may have a spare row at either end.
        int64_t row = y < s->cells.y0 ? s->cells.y0 : y < s->cells.y1 ? y : s->cells.y1 - 1;
        int from = grid_index(c->grid, s->grid.x, row), to = grid_index(s->grid, s->grid.x, y);
        for (int end = to + s->grid.width; to < end; from += LANES, to += LANES) {
            vf base_m = vload(c->base_m + from), room_m = SHORE_SHARE * vabs(base_m);
            vstore(s->ground_m + to, base_m + vmax(vmin(vload(c->rise_m + from), room_m), -room_m));
            vstore(s->stone + to, vload(c->stone + from));
        }
    }
}

void V2(draw_detail)(strip *s) {
    static void (*const STAGES[])(const closeup *) = {
        shape_soil, V2(cut_rills), V2(raise_outcrops), V2(cut_gullies), V2(strew_boulders),
    };
    s->ground_m = arena_plane(s->memory, s->grid);
    s->stone = arena_plane(s->memory, s->grid);
    size_t start = s->memory->used;
    closeup c = {s, grid_of(span_grown(s->cells, 1)), V2(survey_setting)(s), .base_m = NULL};
    c.base_m = V2(carry_setting)(&c, c.setting.base_m);
    for (int k = 0; k < 2; k++) c.ragged[k] = ragged_plane(s, k);
    c.rise_m = filled_plane(s->memory, c.grid, 0);
    c.stone = filled_plane(s->memory, c.grid, 0);
    size_t mark = s->memory->used;
    for (int k = 0; k < COUNT_OF(STAGES); k++) {
        STAGES[k](&c);
        s->memory->used = mark;
    }
    hand_over(&c, s);
    s->memory->used = start;
}
