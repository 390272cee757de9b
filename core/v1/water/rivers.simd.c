// Carves rivers into a surface: a level water surface in a rounded bed, between smooth banks.
#include "v1/render/surface.h"

// What the curves leave on each cell. Sums are weighted by nearness, so they are smooth where
// rivers meet or wind back on themselves. Lengths are in cells.
typedef struct banks {
    float *shore; // the distance to the nearest water's edge; negative in the water
    float *weight, *level_m, *half_width;
    float *ink;
    uint8_t *touched; // for each GRID_ALIGN cells: whether the planes above are set there
} banks;

// A river narrower than this is drawn this wide and shallower, with the same cross-section.
static const float LEAST_HALF_WIDTH = 0.7f, LEAST_REACH = 1.6f;

// A point of a curve.
typedef struct station {
    float x, y, level_m, half_width, ink_width, ink_strength;
} station;

static station station_at(const curve *c, float t, float cell_m, float per_least_flow) {
    float a = (1 - t) * (1 - t), b = 2 * t * (1 - t), d = t * t;
    station s = {a * c->x[0] + b * c->x[1] + d * c->x[2],
                 a * c->y[0] + b * c->y[1] + d * c->y[2],
                 a * c->level_m[0] + b * c->level_m[1] + d * c->level_m[2],
                 mix_f(c->half_width_m[0], c->half_width_m[1], t) / cell_m,
                 0,
                 0};
    float size =
        sqrt_f(sqrt_f(mix_f(c->flow[0], c->flow[1], t) * per_least_flow)); // 1 at the least
    s.ink_width = max_f(s.half_width, min_f(0.3f + 0.075f * size, 0.85f));
    s.ink_strength = max_f(ramp_f(size, 0.95f, 2.3f), min_f(1.5f * s.half_width, 1));
    return s;
}

INLINE void touch(const banks *b, int i) {
    if (b->touched[i / GRID_ALIGN]) return;
    b->touched[i / GRID_ALIGN] = 1;
    for (int k = i & -GRID_ALIGN, end = k + GRID_ALIGN; k < end; k += LANES) {
        vstore(b->shore + k, vset(UNREACHED));
        vstore(b->weight + k, vset(0));
        vstore(b->level_m + k, vset(0));
        vstore(b->half_width + k, vset(0));
    }
}

static void draw_reach(const banks *shared, grid g, int first_x, int first_y, float cell_m,
                       station from, station to) {
    const banks b = *shared;
    float reach =
        max_f(river_reach_m(max_f(from.half_width, to.half_width) * cell_m) / cell_m, LEAST_REACH);
    int x0 = max_i(floor_i(min_f(from.x, to.x) - reach) + 1 - first_x, 0) & -LANES;
    int x1 = min_i(floor_i(max_f(from.x, to.x) + reach) + 1 - first_x, g.width);
    int y0 = max_i(floor_i(min_f(from.y, to.y) - reach) + 1 - first_y, 0);
    int y1 = min_i(floor_i(max_f(from.y, to.y) + reach) + 1 - first_y, g.height);
    float run_x = to.x - from.x, run_y = to.y - from.y,
          length2 = run_x * run_x + run_y * run_y + 1e-4f;
    float per_length2 = 1 / length2, per_reach = 1.001f / reach;
    for (int x = x0; x < x1; x += LANES) {
        vf east = vlanes() + (float)(x + first_x) - from.x;
        for (int y = y0, i = y0 * g.width + x; y < y1; y++, i += g.width) {
            float south = (float)(y + first_y) - from.y;
            vf along = vclamp((east * run_x + south * run_y) * per_length2, 0, 1);
            vf dx = east - along * run_x, dy = south - along * run_y,
               away = vsqrt(dx * dx + dy * dy);
            vf weight = vbump(away * per_reach);
            vm near = vabove(weight, 0);
            if (!vany(near)) continue;
            touch(&b, i);
            vf half_width = from.half_width + along * (to.half_width - from.half_width);
            weight = weight * weight * half_width;
            vf shore = away - vat_least(half_width, LEAST_HALF_WIDTH);
            vf ink = vclamp(from.ink_width + 0.5f + along * (to.ink_width - from.ink_width) - away,
                            0, 1) *
                     from.ink_strength;
            vstore(b.shore + i, vmin(vload(b.shore + i), vselect(near, shore, vset(UNREACHED))));
            vstore(b.weight + i, vload(b.weight + i) + weight);
            vstore(b.level_m + i,
                   vload(b.level_m + i) +
                       weight * (from.level_m + along * (to.level_m - from.level_m)));
            vstore(b.half_width + i, vload(b.half_width + i) + weight * half_width);
            vstore(b.ink + i, vmax(vload(b.ink + i), vselect(near, ink, vset(0))));
        }
    }
}

static void draw_curve(const surface *s, const banks *b, const curve *c) {
    grid g = s->grid;
    int first_x = (int)(g.x - c->origin_x), first_y = (int)(g.y - c->origin_y);
    float reach =
        river_reach_m(max_f(c->half_width_m[0], c->half_width_m[1])) / s->cell_m + LEAST_REACH;
    if (max_f(max_f(c->y[0], c->y[1]), c->y[2]) + reach < (float)first_y ||
        min_f(min_f(c->y[0], c->y[1]), c->y[2]) - reach > (float)(first_y + g.height))
        return;
    // Enough straight reaches to keep within a third of a cell of the curve.
    float bow = abs_f(c->x[0] - 2 * c->x[1] + c->x[2]) + abs_f(c->y[0] - 2 * c->y[1] + c->y[2]);
    int reaches = min_i((int)sqrt_f(0.75f * bow) + 1, 8);
    float width = s->terrain->p.rivers_width,
          per_least_flow = width * width / least_flow_shown(s->cell_m);
    station from = station_at(c, 0, s->cell_m, per_least_flow);
    for (int i = 1; i <= reaches; i++) {
        station to = station_at(c, (float)i / (float)reaches, s->cell_m, per_least_flow);
        draw_reach(b, g, first_x, first_y, s->cell_m, from, to);
        from = to;
    }
}

static void carve(const surface *s, const banks *b, int i) {
    vf weight = vload(b->weight + i);
    vm near = vabove(weight, 1e-12f);
    vf per_weight = 1.0f / vat_least(weight, 1e-12f), shore = vat_most(vload(b->shore + i), 1e6f);
    vf half_width = vload(b->half_width + i) * per_weight, half_width_m = half_width * s->cell_m;
    vf drawn_width = vat_least(half_width, LEAST_HALF_WIDTH), resolved = vramp(half_width, 0.2f, 1);
    vf depth_m = 0.45f * vsqrt(half_width_m), ground = vload(s->ground + i),
       standing = vload(s->level + i);
    // The water lies a little under its floodplain, or on the ground where cells are too wide to
    // tell.
    vf plain = vload(b->level_m + i) * per_weight;
    vf level = vmax(plain - (0.15f + 0.3f * depth_m), vmin(plain, 0.2f * plain));
    level = vmix(ground, level, resolved);
    vf across = vat_most(shore, 0) / drawn_width;
    vf bed = level + depth_m * (half_width / drawn_width) * across * (2.0f + across);
    vf bank = vat_least((0.65f * half_width_m + 5.5f) * (1 / s->cell_m),
                        LEAST_REACH - LEAST_HALF_WIDTH - 0.05f);
    vf out = vclamp(shore / bank, 0, 1), rise = out * (2.0f - out);
    // Just behind the water's edge the bank stands above it, whatever the ground does beyond.
    vf carved = vmix(bed, ground, rise) +
                vat_least(level + 0.3f - ground, 0) * rise * (1.0f - vease(out)) * resolved;
    carved = vselect(vless(ground, standing), vmin(carved, ground), carved);
    vm wet = near & vbelow(shore, 0) & vnot(vless(ground, standing));
    vf cover = vclamp(0.5f - shore, 0, 1) * (half_width / drawn_width);
    vstore(s->ground + i, vselect(near, carved, ground));
    vstore(s->level + i, vselect(wet, vmax(standing, level), standing));
    vstore(s->river + i, vselect(near & vnot(vless(ground, standing)), cover, vset(0)));
}

void V(draw_rivers)(surface *s) {
    const curves *rivers = &s->scene->rivers;
    if (!rivers->count) return;
    grid g = s->grid;
    s->river = arena_plane(s->memory, g);
    s->ink = arena_plane(s->memory, g);
    V(fill_plane)(s->river, g, 0);
    V(fill_plane)(s->ink, g, 0);
    size_t mark = s->memory->used, runs = (size_t)grid_cells(g) / GRID_ALIGN;
    banks b = {.ink = s->ink, .touched = memset(arena_take(s->memory, runs), 0, runs)};
    float **planes[] = {&b.shore, &b.weight, &b.level_m, &b.half_width};
    for (size_t i = 0; i < sizeof planes / sizeof *planes; i++)
        *planes[i] = arena_plane(s->memory, g);
    for (int i = 0; i < rivers->count; i++) draw_curve(s, &b, &rivers->list[i]);
    for (int i = 0; i < grid_cells(g); i += LANES)
        if (b.touched[i / GRID_ALIGN]) carve(s, &b, i);
    s->memory->used = mark;
}
