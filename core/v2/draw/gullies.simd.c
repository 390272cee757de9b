// What running water cuts where there is no stream. Gullies follow the last level's own links, so
// they branch, lie in the hollows and lead to the rivers.
//
// They are traced on that level's samples, as the square of the distance to the nearest. That is
// smooth across a gully, so it survives interpolation, and its root has a sharp bottom again.
#include "v2/draw/closeup.h"

enum { GULLY_REACH = 2 }; // in nodes; none is traced further from the one that it bends round

static const struct {
    float head_m2[2];           // area times slope at which one starts, and has its full depth
    float slopes[2];            // what is added to that slope, and the most that counts
    float descents[2], level_m; // none runs across a slope, unless that falls as little as this
    float depth_m, most_depth_m, doubling_m2;
    float swale_m;                            // the half-width of the hollow that it lies in
    float bank_slope, bank_cells, half_width; // of its trench; the last over its depth
    float ragged_m;
    float sharpness; // under 1, or bends would have flat bottoms
} GULLIES = {.head_m2 = {50, 380},
             .slopes = {0.025f, 0.15f},
             .descents = {0, 0.8f},
             .level_m = 0.5f,
             .depth_m = 0.9f,
             .most_depth_m = 2.1f,
             .doubling_m2 = 3000,
             .swale_m = 11,
             .bank_slope = 1.1f,
             .bank_cells = 1.1f,
             .half_width = 1.7f,
             .ragged_m = 0.45f,
             .sharpness = 0.93f};

// In metres from the corner of the node that the gully bends round.
typedef struct station {
    float x, y, depth_m;
} station;

// On the setting's grid, for the nearest gully.
typedef struct tracing {
    const closeup *closeup;
    span bends;         // the nodes whose gullies may reach the setting
    float *nearness_m2; // the square of the swale's half-width, less that of the distance
    float *depth_m;
} tracing;

static station halfway(station a, station b) {
    return (station){0.5f * (a.x + b.x), 0.5f * (a.y + b.y), 0.5f * (a.depth_m + b.depth_m)};
}

typedef struct chord {
    station from, run;
    float per_length2;
} chord;

static chord chord_of(station a, station b) {
    station run = {b.x - a.x, b.y - a.y, b.depth_m - a.depth_m};
    return (chord){a, run, 1 / (run.x * run.x + run.y * run.y + 1e-6f)};
}

// The samples that a bend may reach.
static span samples_near(int64_t node_x, int64_t node_y, station from, station middle, station to) {
    const float per_m = 1 / zoom_cell_m(LAST_LEVEL_ZOOM);
    span near = samples_of(span_grown((span){node_x, node_y, node_x + 1, node_y + 1}, GULLY_REACH));
    float north_m = min_f(min_f(from.y, middle.y), to.y) - GULLIES.swale_m,
          south_m = max_f(max_f(from.y, middle.y), to.y) + GULLIES.swale_m;
    return span_within(near, (span){near.x0, 2 * node_y + floor_i(north_m * per_m + 0.5f), near.x1,
                                    2 * node_y + floor_i(south_m * per_m + 0.5f)});
}

static void trace_bend(const tracing *t, int64_t node_x, int64_t node_y, station from,
                       station middle, station to) {
    const setting *at = &t->closeup->setting;
    const float sample_m = zoom_cell_m(LAST_LEVEL_ZOOM);
    const chord chords[2] = {chord_of(from, middle), chord_of(middle, to)};
    span box = span_within(samples_near(node_x, node_y, from, middle, to), at->cells);
    float *nearest = t->nearness_m2, *depths = t->depth_m;
    const grid g = at->grid;
    for (int64_t x = box.x0; x < box.x1; x += LANES) {
        vf east_m = (vlanes() + ((float)(x - 2 * node_x) + 0.5f)) * sample_m;
        vm is_inside = vbelow(vlanes(), (float)(box.x1 - x));
        for (int64_t y = box.y0; y < box.y1; y++) {
            int i = grid_index(g, x, y);
            float south_m = ((float)(y - 2 * node_y) + 0.5f) * sample_m;
            vf nearest_m2 = vload(nearest + i), depth_m = vload(depths + i);
#pragma GCC unroll 2
            for (int k = 0; k < 2; k++) {
                const chord *c = &chords[k];
                vf dx = east_m - c->from.x, dy = vset(south_m - c->from.y);
                vf along = vclamp((dx * c->run.x + dy * c->run.y) * c->per_length2, 0, 1);
                dx -= along * c->run.x, dy -= along * c->run.y;
                vf nearness_m2 = GULLIES.swale_m * GULLIES.swale_m - (dx * dx + dy * dy);
                vm is_nearer = is_inside & vless(nearest_m2, nearness_m2);
                nearest_m2 = vselect(is_nearer, nearness_m2, nearest_m2);
                depth_m = vselect(is_nearer, c->from.depth_m + along * c->run.depth_m, depth_m);
            }
            vstore(nearest + i, nearest_m2);
            vstore(depths + i, depth_m);
        }
    }
}

// The cosine between a link and the fall of the ground at its node.
static float descent_of(const pins *p, int64_t x, int64_t y, int way) {
    const float *north = ground_in(p, 2 * x, 2 * y), *south = ground_in(p, 2 * x, 2 * y + 1);
    float east_m = north[0] - north[1] + (south[0] - south[1]),
          south_m = north[0] - south[0] + (north[1] - south[1]);
    float step_x = (float)STEP_X[way], step_y = (float)STEP_Y[way];
    return (east_m * step_x + south_m * step_y + GULLIES.level_m) /
           (sqrt_f((east_m * east_m + south_m * south_m) * (step_x * step_x + step_y * step_y)) +
            GULLIES.level_m);
}

// Of the gully along the link out of (x, y). Streams have channels of their own.
static float depth_along(const strip *s, int64_t x, int64_t y, int way) {
    const pins *p = &s->set->level;
    page_cell from = cell_in(p, x, y), to = cell_in(p, x + STEP_X[way], y + STEP_Y[way]);
    float slope =
        (value_at(from, PAGE_WATER) - value_at(to, PAGE_WATER)) / node_cell_m(LAST_LEVEL_ZOOM);
    float power_m2 =
        value_at(from, PAGE_AREA) * (min_f(slope, GULLIES.slopes[1]) + GULLIES.slopes[0]);
    if (power_m2 <= GULLIES.head_m2[0] || flow_at(to) > least_flow_of(s->world)) return 0;
    return ramp_f(power_m2, GULLIES.head_m2[0], GULLIES.head_m2[1]) *
           ramp_f(descent_of(p, x, y, way), GULLIES.descents[0], GULLIES.descents[1]) *
           min_f(GULLIES.depth_m * (1 + sqrt_f(power_m2 / GULLIES.doubling_m2)),
                 GULLIES.most_depth_m);
}

static station station_of(stream_node n, int east, int south) {
    const float cell_m = node_cell_m(LAST_LEVEL_ZOOM);
    return (station){(n.x + (float)east) * cell_m, (n.y + (float)south) * cell_m, 0};
}

// A quadratic from the middle of the link out of (x, y), by its receiver, to the middle of the
// next.
static void trace_gully(const tracing *t, int64_t x, int64_t y) {
    const strip *s = t->closeup->strip;
    const pins *p = &s->set->level;
    stream_node a = node_in(word_at(cell_in(p, x, y)));
    if (a.way >= WAY_SINK) return;
    int64_t bend_x = x + STEP_X[a.way], bend_y = y + STEP_Y[a.way];
    if (!span_holds(t->bends, (span){bend_x, bend_y, bend_x + 1, bend_y + 1})) return;
    float depth_m = depth_along(s, x, y, a.way);
    stream_node b = node_in(word_at(cell_in(p, bend_x, bend_y)));
    if (depth_m == 0 || b.way >= WAY_SINK) return;
    stream_node c = node_in(word_at(cell_in(p, bend_x + STEP_X[b.way], bend_y + STEP_Y[b.way])));
    station bend = station_of(b, 0, 0);
    station from = halfway(bend, station_of(a, -STEP_X[a.way], -STEP_Y[a.way])),
            to = halfway(bend, station_of(c, STEP_X[b.way], STEP_Y[b.way]));
    station middle = halfway(halfway(from, to), bend);
    from.depth_m = depth_m, to.depth_m = depth_along(s, bend_x, bend_y, b.way);
    middle.depth_m = halfway(from, to).depth_m;
    trace_bend(t, bend_x, bend_y, from, middle, to);
}

static tracing trace_gullies(const closeup *c) {
    const strip *s = c->strip;
    const setting *at = &c->setting;
    tracing t = {c, span_grown(span_above(at->cells, 1), GULLY_REACH), NULL, NULL};
    t.nearness_m2 = filled_plane(s->memory, at->grid, 0);
    t.depth_m = filled_plane(s->memory, at->grid, 0);
    span nodes = span_grown(t.bends, 1);
    grid g = grid_of(nodes);
    const float *area_m2 = V2(read_page)(s->memory, &s->set->level, PAGE_AREA, g);
    float least_m2 = GULLIES.head_m2[0] / (GULLIES.slopes[0] + GULLIES.slopes[1]);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++)
            if (area_m2[grid_index(g, x, y)] > least_m2) trace_gully(&t, x, y);
    EACH_SETTING_VECTOR(at, i) vstore(t.depth_m + i, vload(t.depth_m + i) * vload(at->washed + i));
    return t;
}

void V2(cut_gullies)(const closeup *c) {
    const strip *s = c->strip;
    tracing t = trace_gullies(c);
    if (!V2(setting_has)(&c->setting, t.depth_m)) return;
    const float *nearness_m2 = V2(carry_setting)(c, t.nearness_m2),
                *depths_m = V2(carry_setting)(c, t.depth_m);
    const float *trenched = V2(setting_has)(&c->setting, c->setting.trenched)
                                ? V2(carry_setting)(c, c->setting.trenched)
                                : NULL;
    float on_axis_m2 =
        GULLIES.swale_m * GULLIES.swale_m - GULLIES.sharpness * spline_variance_m2(s->cell_m);
    float per_swale = 1 / sqrt_f(on_axis_m2);
    EACH_CLOSE_VECTOR(c, i, x, y) {
        vf depth_m = vload(depths_m + i);
        if (!vany(vabove(depth_m, 0))) continue;
        vf away_m = vsqrt(vat_least(on_axis_m2 - vload(nearness_m2 + i), 0));
        vf inward = vat_least(1.0f - away_m * per_swale, 0), cut_m = depth_m * inward * inward;
        vf trench_m = trenched ? depth_m * vload(trenched + i) : vset(0);
        if (vany(vabove(trench_m, 0))) {
            vf half_m = GULLIES.half_width * trench_m;
            vf inside_m = half_m - away_m + GULLIES.ragged_m * vload(c->ragged[0] + i);
            vf bank_m =
                vat_least(trench_m * (1 / GULLIES.bank_slope), GULLIES.bank_cells * s->cell_m);
            cut_m += trench_m * vclamp(0.5f + inside_m / bank_m, 0, 1);
        }
        vstore(c->rise_m + i, vload(c->rise_m + i) - s->world->p.detail_roughness * cut_m);
    }
}
