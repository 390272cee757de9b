// Builds landmarks into the target, a level at a time: each level adds what it resolves of the
// profile, less what the level above did.
#include "v2/pyramid/stamp.h"

static const struct {
    float finest_radii,
        finest_lava_radii; // cells smaller than this share of the radius add nothing
    float cinder_radii[2]; // and a cinder cone shows on none larger than these
    float hollow_cells;    // a hollow is dug once its rim's radius is this many cells
    float lobes, ribs;     // how far the outline strays, and the rim's height
    float lobe_lattice, rib_lattice, most_inward;
    float shield_bulge, fresh_wear;
    float smoothed_radii[2],
        worn_smoothing; // a volcano buries the land on cells larger than these: fresh, and worn
    float marked_radii[2], steep_radii[2]; // over which it takes over the map
    float blend_rims;                      // a hollow is blended with the ground this far out
    float steep[2];                        // over its height, when fresh and when worn
    float mountain_steep;
    float head_rims; // a stream that drains less than this many squares of the rim's radius began
                     // within it
} SHAPING = {.finest_radii = 1 / 160.0f,
             .finest_lava_radii = 1 / 520.0f,
             .cinder_radii = {0.7f, 0.35f},
             .hollow_cells = 1.6f,
             .lobes = 0.06f,
             .ribs = 0.02f,
             .lobe_lattice = 1.1f,
             .rib_lattice = 3.7f,
             .most_inward = 0.2f,
             .smoothed_radii = {1 / 520.0f, 1 / 70.0f},
             .worn_smoothing = 0.6f,
             .fresh_wear = 0.4f,
             .shield_bulge = 1.5f,
             .marked_radii = {0.95f, 0.6f},
             .steep_radii = {1.3f, 0.2f},
             .blend_rims = 1.6f,
             .steep = {0.006f, 0.06f},
             .mountain_steep = 0.16f,
             .head_rims = 8};

static const struct {
    int levels;
    float plain_m, front_radii;
    float lobes, lobe_lattice; // bays cut this far into its front
    float hollows_m, hollow_lattice;
    float steep_m, lowland_m[2]; // it is this flat, where the map is this low
} DELTA = {.levels = 8,
           .plain_m = 3,
           .front_radii = 0.22f,
           .lobes = 0.09f,
           .lobe_lattice = 2.3f,
           .hollows_m = 0.28f,
           .hollow_lattice = 5.5f,
           .steep_m = 1,
           .lowland_m = {25, 3}};

static stamp stamp_of(const draft *d, const landmark *m, grid g, float cell_m) {
    int64_t x = floor_i64(m->x_m / cell_m), y = floor_i64(m->y_m / cell_m);
    int reach = (int)(LANDMARK_REACH * m->radius_m / cell_m) + 2;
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

// The distance from its middle in radii, which noise makes ragged.
INLINE vf radii_at(const stamp *s, int x, int y) {
    bearing b = bearing_at(s, x, y);
    vf lobes = noise_around(s, 0, &b, SHAPING.lobe_lattice),
       ribs = noise_around(s, 1, &b, SHAPING.rib_lattice);
    return b.away * (1.0f + vclamp(SHAPING.lobes * lobes + SHAPING.ribs * ribs,
                                   1 / LANDMARK_REACH - 1, SHAPING.most_inward));
}

static bool has_hollow(const stamp *s) {
    return s->profile->rim > SHAPING.hollow_cells * s->radii_per_cell;
}

INLINE vf rise_at(const stamp *s, vf radii) {
    if (!has_hollow(s)) radii = vat_least(radii, s->profile->rim);
    const landmark *m = s->landmark;
    vf rise = vinterpolate(s->profile->height, vclamp(radii, 0, 1) * (float)PROFILE_STEPS);
    if (m->is_shield) {
        vf down = vramp(radii, s->profile->rim, 1);
        rise = vselect(vabove(down, 0),
                       (1.0f - down) * (1.0f - down) * (1.0f + SHAPING.shield_bulge * down), rise);
    }
    return m->height_m * rise;
}

static void add_rise(const stamp *s, float *plane) {
    landmark_kind kind = s->landmark->kind;
    float shown = kind == LANDMARK_CINDER_CONE
                      ? ramp_f(s->radii_per_cell, SHAPING.cinder_radii[0], SHAPING.cinder_radii[1])
                      : 1;
    if (kind == LANDMARK_VOLCANO) V2(add_lava)(s, plane);
    EACH_STAMPED (*s, x, y) {
        float *at = plane + y * s->grid.width + x;
        vstore(at, vload(at) + shown * rise_at(s, radii_at(s, x, y)));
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
        vf radii = radii_at(s, x, y),
           share = vstep(radii, SHAPING.marked_radii[0], SHAPING.marked_radii[1]);
        vstore(field[FIELD_STEEP] + i,
               vmix(vload(field[FIELD_STEEP] + i),
                    steep_m * vramp(radii, SHAPING.steep_radii[0], SHAPING.steep_radii[1]), share));
        vstore(field[FIELD_STRATA] + i, vload(field[FIELD_STRATA] + i) * (1.0f - share));
        vstore(field[FIELD_SAND] + i, vload(field[FIELD_SAND] + i) * (1.0f - share));
        if (m->kind != LANDMARK_MOUNTAIN)
            vstore(field[FIELD_LAVA] + i, vmax(vload(field[FIELD_LAVA] + i), share));
        if (m->kind == LANDMARK_VOLCANO)
            vstore(field[FIELD_VOLCANIC] + i, vmax(vload(field[FIELD_VOLCANIC] + i), share));
    }
}

static void build_delta(const draft *d, const stamp *s) {
    EACH_STAMPED (*s, x, y) {
        int i = y * s->grid.width + x;
        bearing b = bearing_at(s, x, y);
        vf radii = radii_at(s, x, y), target_m = vload(d->target_m + i),
           share = vstep(radii, 1, 1 - DELTA.front_radii);
        vf inland = 1.0f - DELTA.front_radii - radii -
                    DELTA.lobes * vabs(noise_around(s, 2, &b, DELTA.lobe_lattice)) * radii;
        vf plain_m =
            DELTA.plain_m * inland + DELTA.hollows_m * noise_over(s, 3, &b, DELTA.hollow_lattice);
        vstore(d->target_m + i, vmix(target_m, vmax(target_m, plain_m), share));
        if (d->level->zoom > d->world->last_map_zoom) continue;
        float *steep_m = d->level->field[FIELD_STEEP] + i;
        vstore(steep_m, vmix(vload(steep_m), vat_most(vload(steep_m), DELTA.steep_m),
                             share * vramp(target_m, DELTA.lowland_m[0], DELTA.lowland_m[1])));
    }
}

enum { SMOOTHING_CELLS = 2 };

// What blurring would add at one vector of a plane.
INLINE vf blurring_at(const float *at, int width) {
    static const float WEIGHTS[] = {1 / 9.0f, 2 / 9.0f, 3 / 9.0f, 2 / 9.0f, 1 / 9.0f};
    vf sum = vset(0);
    for (int dy = -SMOOTHING_CELLS; dy <= SMOOTHING_CELLS; dy++)
        for (int dx = -SMOOTHING_CELLS; dx <= SMOOTHING_CELLS; dx++)
            sum += WEIGHTS[dy + SMOOTHING_CELLS] * WEIGHTS[dx + SMOOTHING_CELLS] *
                   vload(at + dy * width + dx);
    return sum - vload(at);
}

// Blurs what the level above left of the ground, less the landmarks that it held. Its coarse cells
// would otherwise show on the smooth flanks.
static void bury_ground(const draft *d, const stamp *s, const heritage *held) {
    if (s->landmark->kind != LANDMARK_VOLCANO ||
        s->radii_per_cell < mix_f(SHAPING.smoothed_radii[0], SHAPING.smoothed_radii[1],
                                  step_f(s->landmark->wear, SHAPING.fresh_wear, 1)))
        return;
    float strength = mix_f(1, SHAPING.worn_smoothing, s->landmark->wear);
    EACH_STAMPED (*s, x, y) {
        float *at = d->target_m + y * s->grid.width + x;
        vf share = strength * vstep(radii_at(s, x, y), 1, SHAPING.marked_radii[1]);
        vf change_m =
            blurring_at(d->heritage.ground_m + y * d->heritage.width + x, d->heritage.width) -
            blurring_at(held->ground_m + y * held->width + x, held->width);
        vstore(at, vselect(vabove(share, 0), vload(at) + share * change_m, vload(at)));
    }
}

// Adds the landmarks as these cells resolve them, and takes away those that the level above did.
static void renew_rises(const draft *d, const landmarks *found, const float *rise_m,
                        const float *before_m, grid above, grid wide) {
    grid g = d->level->grid;
    float *carried_m = arena_plane(d->memory, wide);
    V(upsample_sharp)(before_m, above, carried_m, wide);
    heritage held = {carried_m + grid_index(wide, g.x, g.y), wide.width};
    for (const landmark *m = found->list; m < found->list + found->count; m++) {
        stamp s = stamp_of(d, m, g, d->cell_m);
        if (d->level->zoom > m->zoom + 1) bury_ground(d, &s, &held);
    }
    EACH_VECTOR_AT (g, i, x, y) {
        // A sharper foot digs no moat in lowland.
        vf was_m = vload(d->target_m + i),
           target_m = was_m + (vload(rise_m + i) - vload(held.ground_m + y * held.width + x));
        vstore(d->target_m + i, vselect(vabove(was_m, 0), vmax(target_m, 0.5f * was_m), target_m));
    }
}

void V2(add_landmarks)(const draft *d, const landmarks *found) {
    const level *l = d->level;
    size_t mark = d->memory->used;
    span around = span_grown(span_of(l->grid), SMOOTHING_CELLS);
    grid above = grid_of(span_to_resample(around));
    float *before_m = NULL, *rise_m = NULL;
    for (const landmark *m = found->list; m < found->list + found->count; m++) {
        stamp s = stamp_of(d, m, l->grid, d->cell_m);
        if (m->kind == LANDMARK_DELTA) {
            if (l->zoom <= m->zoom + DELTA.levels) build_delta(d, &s);
            continue;
        }
        if (l->zoom <= d->world->last_map_zoom) mark_map(d, &s);
        if (s.radii_per_cell <
            (m->kind == LANDMARK_VOLCANO ? SHAPING.finest_lava_radii : SHAPING.finest_radii))
            continue;
        if (!rise_m)
            rise_m = filled_plane(d->memory, l->grid, 0),
            before_m = filled_plane(d->memory, above, 0);
        add_rise(&s, rise_m);
        if (l->zoom == m->zoom + 1) continue;

        s = stamp_of(d, m, above, 2 * d->cell_m);
        add_rise(&s, before_m);
    }
    if (before_m) renew_rises(d, found, rise_m, before_m, above, grid_of(around));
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
                                     vstep(radii, SHAPING.blend_rims * rim, rim)));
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
        stamp s = stamp_of(d, m, d->level->grid, d->cell_m), before = s;
        before.radii_per_cell *= 2;
        if (has_hollow(&s) && (!has_hollow(&before) || d->level->zoom == m->zoom + 1))
            sink_hollow(d, parent, &s);
    }
}
