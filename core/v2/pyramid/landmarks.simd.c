// Builds landmarks into the target, a level at a time: each level adds what it resolves of the
// profile, less what the level above did.
#include "v2/pyramid/stages.h"

static const struct {
    float finest_radii; // cells smaller than this share of the radius add nothing
    float hollow_cells; // a hollow is dug once its rim's radius is this many cells
    float lobes, ribs;  // how far the outline strays, and the rim's height
    float steep[2];     // over its height, when fresh and when worn
    float mountain_steep;
    float head_rims; // a stream that drains less than this many squares of the rim's radius began
                     // within it
} SHAPING = {.finest_radii = 1 / 160.0f,
             .hollow_cells = 1.6f,
             .lobes = 0.06f,
             .ribs = 0.02f,
             .steep = {0.015f, 0.07f},
             .mountain_steep = 0.16f,
             .head_rims = 8};

static const struct {
    int levels;
    float plain_m, front_radii;
} DELTA = {.levels = 3, .plain_m = 3.5f, .front_radii = 0.25f};

// A landmark on one grid.
typedef struct stamp {
    const landmark *landmark;
    const profile *profile;
    grid grid;
    span cells; // from the grid's corner; its columns are whole vectors
    float left, top, east, south, radii_per_cell;
} stamp;

static stamp stamp_of(const draft *d, const landmark *m, grid g, float cell_m, float reach_radii) {
    int64_t x = floor_i64(m->x_m / cell_m), y = floor_i64(m->y_m / cell_m);
    int reach = (int)(reach_radii * m->radius_m / cell_m) + 2;
    span cells = span_within(span_grown((span){x - g.x, y - g.y, x - g.x, y - g.y}, reach),
                             (span){0, 0, g.width, g.height});
    cells.x0 &= -LANES;
    return (stamp){m,
                   &d->engine->profiles.of[m->profile],
                   g,
                   cells,
                   (float)(g.x - x),
                   (float)(g.y - y),
                   (float)((double)x + 0.5 - m->x_m / cell_m),
                   (float)((double)y + 0.5 - m->y_m / cell_m),
                   cell_m / m->radius_m};
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares names
#define EACH_STAMPED(s, x, y)                                                                      \
    for (int y = (int)(s).cells.y0; (y) < (s).cells.y1; (y)++)                                     \
        for (int x = (int)(s).cells.x0; (x) < (s).cells.x1; (x) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// The distance from its middle in radii, which noise makes ragged.
INLINE vf radii_at(const stamp *s, int x, int y) {
    vf east = ((vlanes() + (s->left + (float)x)) + s->east) * s->radii_per_cell;
    vf south = vset(((s->top + (float)y) + s->south) * s->radii_per_cell);
    vf away = vsqrt(east * east + south * south), outward = 1.0f / (away + 0.05f);
    uint32_t salt = (uint32_t)s->landmark->hash;
    vf lobes = noise_at_point(salt, 1.1f * east * outward, 1.1f * south * outward);
    vf ribs = noise_at_point(salt + 1, 3.7f * east * outward, 3.7f * south * outward);
    return away * (1.0f + vclamp(SHAPING.lobes * lobes + SHAPING.ribs * ribs,
                                 1 / LANDMARK_REACH - 1, 0.2f));
}

static bool has_hollow(const stamp *s) {
    return s->profile->rim > SHAPING.hollow_cells * s->radii_per_cell;
}

INLINE vf rise_at(const stamp *s, vf radii) {
    if (!has_hollow(s)) radii = vat_least(radii, s->profile->rim);
    return s->landmark->height_m *
           vinterpolate(s->profile->height, vclamp(radii, 0, 1) * (float)PROFILE_STEPS);
}

static void add_rise(const stamp *s, float *plane) {
    EACH_STAMPED (*s, x, y) {
        float *at = plane + y * s->grid.width + x;
        vstore(at, vload(at) + rise_at(s, radii_at(s, x, y)));
    }
}

static void mark_map(const draft *d, const stamp *s) {
    const landmark *m = s->landmark;
    float steep_m = m->height_m * (m->kind == LANDMARK_MOUNTAIN
                                       ? SHAPING.mountain_steep
                                       : mix_f(SHAPING.steep[0], SHAPING.steep[1], m->wear));
    EACH_STAMPED (*s, x, y) {
        float *const *field = d->level->field;
        int i = y * s->grid.width + x;
        vf radii = radii_at(s, x, y), share = vstep(radii, 0.95f, 0.6f);
        vstore(field[FIELD_STEEP] + i,
               vmix(vload(field[FIELD_STEEP] + i), steep_m * vramp(radii, 1.3f, 0.2f), share));
        vstore(field[FIELD_STRATA] + i, vload(field[FIELD_STRATA] + i) * (1.0f - share));
        vstore(field[FIELD_SAND] + i, vload(field[FIELD_SAND] + i) * (1.0f - share));
        if (m->kind != LANDMARK_MOUNTAIN)
            vstore(field[FIELD_LAVA] + i, vmax(vload(field[FIELD_LAVA] + i), share));
    }
}

static void build_delta(const draft *d, const stamp *s) {
    EACH_STAMPED (*s, x, y) {
        float *at = d->target_m + y * s->grid.width + x;
        vf radii = radii_at(s, x, y), target_m = vload(at);
        vf raised_m = vmax(target_m, DELTA.plain_m * (1.0f - DELTA.front_radii - radii) * 2.0f);
        vstore(at, vmix(target_m, raised_m, vstep(radii, 1, 1 - DELTA.front_radii)));
    }
}

void V2(add_landmarks)(const draft *d, const landmarks *found) {
    const level *l = d->level;
    size_t mark = d->memory->used;
    grid above = grid_of(span_to_resample(span_of(l->grid)));
    float *before_m = NULL, *rise_m = NULL;
    for (const landmark *m = found->list; m < found->list + found->count; m++) {
        stamp s = stamp_of(d, m, l->grid, d->cell_m, LANDMARK_REACH);
        if (m->kind == LANDMARK_DELTA) {
            if (l->zoom <= m->zoom + DELTA.levels) build_delta(d, &s);
            continue;
        }
        if (l->zoom <= d->world->last_map_zoom) mark_map(d, &s);
        if (s.radii_per_cell < SHAPING.finest_radii) continue;
        if (!rise_m)
            rise_m = filled_plane(d->memory, l->grid, 0),
            before_m = filled_plane(d->memory, above, 0);
        add_rise(&s, rise_m);
        if (l->zoom == m->zoom + 1) continue;

        s = stamp_of(d, m, above, 2 * d->cell_m, LANDMARK_REACH);
        add_rise(&s, before_m);
    }
    if (before_m) {
        float *carried_m = arena_plane(d->memory, l->grid);
        V(upsample_sharp)(before_m, above, carried_m, l->grid);
        EACH_VECTOR_OF (l->grid, i) {
            // A sharper foot digs no moat in lowland.
            vf was_m = vload(d->target_m + i),
               target_m = was_m + (vload(rise_m + i) - vload(carried_m + i));
            vstore(d->target_m + i,
                   vselect(vabove(was_m, 0), vmax(target_m, 0.5f * was_m), target_m));
        }
    }
    d->memory->used = mark;
}

// The hollow is measured from the ground that the level above left over it, which is its rim's.
static void sink_hollow(const draft *d, const pins *parent, const stamp *s) {
    const level *l = d->level;
    const landmark *m = s->landmark;
    const float dry_under_m = 1, rim_share = 0.85f;
    int x = -(int)s->left, y = -(int)s->top;
    span middle = {l->grid.x + x, l->grid.y + y, l->grid.x + x + 1, l->grid.y + y + 1};
    if (!span_holds(samples_of(parent_nodes(l->inner)), middle)) return;
    float base_m =
        *ground_in(parent, middle.x0, middle.y0) - (l->zoom > m->zoom + 1 ? m->height_m : 0);
    float floor_m = base_m + m->height_m * s->profile->floor, rim = s->profile->rim;
    if (floor_m < 2 * dry_under_m) return;
    float heads_m2 = SHAPING.head_rims * rim * m->radius_m * rim * m->radius_m;
    EACH_STAMPED (*s, column, row) {
        int i = row * l->grid.width + column;
        vf radii = radii_at(s, column, row), inside_m = (rim_share * rim - radii) * m->radius_m;
        vstore(d->target_m + i, vmix(vload(d->target_m + i), base_m + rise_at(s, radii),
                                     vstep(radii, 1.6f * rim, rim)));
        // The streams that began on the filled hollow now drain into it.
        vm is_freed = vabove(inside_m, 0) & vbelow(vload(l->area_m2 + i), heads_m2) &
                      word_has(vload_bits(d->network.flags + i), WORD_CHANNEL);
        vstore_bits(d->network.way + i,
                    vselect_bits(is_freed, vset_bits(WAY_FREE), vload_bits(d->network.way + i)));
        vstore_bits(d->network.flags + i,
                    vselect_bits(is_freed, vset_bits(0), vload_bits(d->network.flags + i)));
        vstore(l->water_m + i, vselect(is_freed, vset(UNREACHED), vload(l->water_m + i)));
        vstore(l->area_m2 + i, vselect(is_freed, vset(0), vload(l->area_m2 + i)));
        vm is_near = vabove(inside_m, -SHORE_CELLS * d->cell_m);
        vstore(l->lake_m + i,
               vselect(is_near, vset(floor_m + (m->lake_m > 0 ? m->lake_m : -dry_under_m)),
                       vload(l->lake_m + i)));
        vstore(l->shore_m + i, vselect(is_near, vat_most(inside_m, SHORE_CELLS * d->cell_m),
                                       vload(l->shore_m + i)));
    }
    int i = y * l->grid.width + x;
    if (x < 0 || y < 0 || x >= l->grid.width || y >= l->grid.height ||
        d->network.way[i] != WAY_FREE)
        return;
    d->network.way[i] = WAY_SINK;
    d->network.flags[i] = WORD_CHANNEL;
    l->water_m[i] = floor_m + m->lake_m;
}

void V2(sink_hollows)(const draft *d, const pins *parent, const landmarks *found) {
    for (const landmark *m = found->list; m < found->list + found->count; m++) {
        if (m->kind == LANDMARK_DELTA) continue;
        stamp s = stamp_of(d, m, d->level->grid, d->cell_m, LANDMARK_REACH), before = s;
        before.radii_per_cell *= 2;
        if (has_hollow(&s) && (!has_hollow(&before) || d->level->zoom == m->zoom + 1))
            sink_hollow(d, parent, &s);
    }
}
