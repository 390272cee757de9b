// Cuts the last level's channels into the finer zooms as crisp notches, wet or dry. Interpolation
// alone would leave them as blurred hollows.
#include "v1/render/surface.h"

static const float LEAST_AREA_M2 = 7e3f, WIDEST_M = 12, WANDER_M = 1.3f;

// A node of the last level, in samples from a cell's corner.
typedef struct spot {
    float x, y, size; // size runs from 0 at a gully's head to 1
} spot;

static spot read_spot(const pinned *p, int64_t x, int64_t y, int east, int south, float scale,
                      int *direction) {
    cell_ref at = pinned_cell(p, x + east, y + south);
    node n = node_of(at);
    vf runoff = runoff_m(vset(value_of(at, PLANE_WET)), vset(value_of(at, PLANE_WARMTH)),
                         vset(value_of(at, PLANE_FLOOR)));
    float flow = value_of(at, PLANE_FLOW), area_m2 = flow / vfirst(runoff);
    // Gullies fade on valley floors, where streams wander, and give way to rivers.
    float fill_m = value_of(at, PLANE_HEIGHT) - value_of(at, PLANE_BED);
    float size = sqrt_f(ramp_f(area_m2, LEAST_AREA_M2, 25 * LEAST_AREA_M2)) *
                 ramp_f(flow, 3 * LEAST_STREAM_FLOW, LEAST_STREAM_FLOW);
    size *= (0.25f + 0.75f * ramp_f(value_of(at, PLANE_STEEP), 0, 70)) *
            (1 - 0.7f * ramp_f(fill_m, 4, 14));
    *direction = n.direction;
    return (spot){((float)east + n.x) * scale - 0.5f, ((float)south + n.y) * scale - 0.5f, size};
}

static spot between(spot a, spot b, float t) {
    return (spot){mix_f(a.x, b.x, t), mix_f(a.y, b.y, t), mix_f(a.size, b.size, t)};
}

static void cut_reach(const surface *s, float *depth, int first_x, int first_y, spot from,
                      spot to) {
    grid g = s->grid;
    float width = WIDEST_M * (0.35f + 0.65f * max_f(from.size, to.size)) / s->cell_m;
    float reach = width + 2 * WANDER_M / s->cell_m;
    int x0 = max_i(floor_i(min_f(from.x, to.x) - reach) + 1 - first_x, 0) & -LANES;
    int x1 = min_i(floor_i(max_f(from.x, to.x) + reach) + 1 - first_x, g.width);
    int y0 = max_i(floor_i(min_f(from.y, to.y) - reach) + 1 - first_y, 0);
    int y1 = min_i(floor_i(max_f(from.y, to.y) + reach) + 1 - first_y, g.height);
    float run_x = to.x - from.x, run_y = to.y - from.y,
          per_length2 = 1 / (run_x * run_x + run_y * run_y + 1e-4f);
    float per_width = 1.001f / width, wander = WANDER_M / s->cell_m * sqrt_f(per_length2);
    for (int x = x0; x < x1; x += LANES) {
        vf east = vlanes() + (float)(x + first_x) - from.x;
        for (int y = y0, i = y0 * g.width + x; y < y1; y++, i += g.width) {
            // The gully wanders sideways with the lie of the ground.
            vf aside = vclamp(vload(s->knolls + i), -2, 2) * wander;
            vf x_off = east - aside * run_y, y_off = (float)(y + first_y) - from.y + aside * run_x;
            vf along = vclamp((x_off * run_x + y_off * run_y) * per_length2, 0, 1);
            vf dx = x_off - along * run_x, dy = y_off - along * run_y;
            vf inside =
                vat_least(1.0f - vsqrt((dx * dx + dy * dy) * (per_width * per_width) + 0.006f), 0);
            vstore(depth + i, vmax(vload(depth + i),
                                   inside * inside * (from.size + along * (to.size - from.size))));
        }
    }
}

static void cut_link(const surface *s, float *depth, int64_t x, int64_t y) {
    const pinned *p = &s->scene->level;
    int finer = s->zoom + 2 - p->level, first, second, third, reaches = min_i(finer - 1, 6);
    float scale = power_of_two(finer);
    spot a = read_spot(p, x, y, 0, 0, scale, &first);
    if (a.size == 0) return;
    spot b = read_spot(p, x, y, STEP_X[first], STEP_Y[first], scale, &second);
    spot c = read_spot(p, x, y, STEP_X[first] + STEP_X[second], STEP_Y[first] + STEP_Y[second],
                       scale, &third);
    // The same curve as a river's: from the middle of one link to the middle of the next.
    spot start = between(a, b, 0.5f), end = between(b, c, 0.5f), from = start;
    from.size = start.size = a.size;
    end.size = b.size;
    for (int i = 1; i <= reaches; i++) {
        float t = (float)i / (float)reaches;
        spot to = between(between(start, b, t), between(b, end, t), t);
        cut_reach(s, depth, (int)(s->grid.x - scale_i64(x, finer)),
                  (int)(s->grid.y - scale_i64(y, finer)), from, to);
        from = to;
    }
}

void V(cut_gullies)(surface *s) {
    const float deepest_m = 2.6f;
    const pinned *p = &s->scene->level;
    if (s->zoom < FIRST_GULLY_ZOOM) return;
    size_t mark = s->memory->used;
    float *depth = arena_plane(s->memory, s->grid);
    V(fill_plane)(depth, s->grid, 0);
    span nodes =
        span_grown(span_above(s->spans[s->zoom + 2], s->zoom + 2 - p->level), GULLY_REACH_CELLS);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++)
            if (unpack_node(pinned_at(p, PLANE_NODE, x, y)).flags & NODE_CHANNEL)
                cut_link(s, depth, x, y);
    float depth_m = deepest_m * min_f(s->terrain->p.detail_roughness, 1.5f);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf cut = vload(depth + i) * depth_m * (1.0f - load_or_zero(s->sand, i));
        // A gully stops short of the sea, which would flood it.
        vf ground = vload(s->ground + i);
        vstore(s->ground + i,
               ground - vmin(cut, 0.5f * vat_least(ground - vload(s->level + i), 0)));
    }
    s->memory->used = mark;
}
