// Draws rivers into a strip, the greatest first. Each sample finds the reach of a class whose edge
// is nearest, and that class is cut into the ground before the next is looked for. So a tributary
// cuts through the banks and bars of the river that it joins.
#include "v2/draw/channel.h"
#include "v2/draw/gauges.h"

enum { MOST_CHORDS = 8 };

// A brook is narrower than the finest cells, and winds within them.
static const struct {
    int period_shift;  // see drift_at
    float widths_m[2]; // over which it ceases to
    float swell;

} WRIGGLE = {.period_shift = -1, .widths_m = {9, 2}, .swell = 0.55f};

// A steep stream drops most of a reach's fall at once, into a pool (Montgomery and Buffington
// 1997).
static const struct {
    float grades[2], odds;
    float least_cells; // a lesser fall does not show
    float lowest_m;    // none is at the sea
} STEPS = {.grades = {0.012f, 0.05f}, .odds = 0.55f, .least_cells = 0.04f, .lowest_m = 2};

// The zooms of the noise that moves banks.
static const struct {
    int bays[2], nicks[2];
    float gain;
} RAGGED = {.bays = {10, 14}, .nicks = {15, 19}, .gain = 0.52f};

// A point of a reach. Its place is in samples.
typedef struct station {
    float x, y, trait[TRAIT_COUNT];
} station;

static float along_curve(const float p[3], float t) {
    return mix_f(mix_f(p[0], p[1], t), mix_f(p[1], p[2], t), t);
}

INLINE void store_if(vm is_so, float *at, vf value) {
    vstore(at, vselect(is_so, value, vload(at)));
}

// A bend's traits run on past the ends of a chord, or its bar would show where chords meet. `side`
// is the sine of the way to the sample, from the chord's own.
INLINE void shape_bend(const station *a, const station *b, vf ahead, vf side,
                       vf trait[TRAIT_COUNT]) {
    vf along = vclamp(ahead, -1, 2);
    trait[TRAIT_BEND] =
        vclamp(vmix(vset(a->trait[TRAIT_BEND]), vset(b->trait[TRAIT_BEND]), along), -1, 1) *
        vclamp(2.0f * side, -1, 1);
    trait[TRAIT_WIDTH] = vmax(vmix(vset(a->trait[TRAIT_WIDTH]), vset(b->trait[TRAIT_WIDTH]), along),
                              0.5f * trait[TRAIT_WIDTH]);
}

// `corner` is that of the strip, from the reach's origin. A pool has the grade of its reach.
static void draw_chord(const strip *s, const nearest *shared, offset corner, float least_grade,
                       station a, station b) {
    const float tiny = 1e-6f, rounding_cells = 1.5f;
    const nearest local = *shared, *n = &local;
    grid g = s->grid;
    float cell_m = s->cell_m, least_m = LEAST_CHANNEL_CELLS * cell_m;
    float widest_m = max_f(max_f(a.trait[TRAIT_WIDTH], b.trait[TRAIT_WIDTH]), least_m);
    float spread_m =
        (0.5f + n->class.bank_widths) * max_f(a.trait[TRAIT_WIDTH], b.trait[TRAIT_WIDTH]) +
        max_f(a.trait[TRAIT_BARS], b.trait[TRAIT_BARS]) + LEAST_BANK_M;
    float margin = min_f(spread_m, n->class.most_m) / cell_m + rounding_cells +
                   0.5f * (LEAST_CHANNEL_CELLS - 1);
    int x0 = max_i(floor_i(min_f(a.x, b.x) - margin - corner.x), 0) & -LANES,
        x1 = min_i(floor_i(max_f(a.x, b.x) + margin - corner.x) + 1, g.width);
    int y0 = max_i(floor_i(min_f(a.y, b.y) - margin - corner.y), 0),
        y1 = min_i(floor_i(max_f(a.y, b.y) + margin - corner.y) + 1, g.height);
    float run_x = b.x - a.x, run_y = b.y - a.y,
          per_length2 = 1 / (run_x * run_x + run_y * run_y + tiny),
          per_length = sqrt_f(per_length2);
    float grade =
        max_f((a.trait[TRAIT_LEVEL] - b.trait[TRAIT_LEVEL]) * per_length / cell_m, least_grade);
    bool is_bent = a.trait[TRAIT_BEND] != 0 || b.trait[TRAIT_BEND] != 0;
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES) {
            int i = y * g.width + x;
            vf dx = (vlanes() + (corner.x + (float)x)) + (0.5f - a.x),
               dy = vset((corner.y + (float)y) + (0.5f - a.y));
            vf ahead = (dx * run_x + dy * run_y) * per_length2, along = vclamp(ahead, 0, 1);
            dx -= along * run_x, dy -= along * run_y;
            vf away2 = dx * dx + dy * dy, best_m = vload(n->outside_m + i),
               bound = vat_most((best_m + 0.5f * widest_m) * (1 / cell_m), margin);
            vm is_nearer = vless(away2, bound * bound);
            if (!vany(is_nearer)) continue;
            vf trait[TRAIT_COUNT], away = vsqrt(away2);
#pragma GCC unroll 4
            for (int id = 0; id < TRAIT_COUNT; id++)
                trait[id] = a.trait[id] + along * (b.trait[id] - a.trait[id]);
            vf outside_m = away * cell_m - 0.5f * vat_least(trait[TRAIT_WIDTH], least_m);
            if (is_bent)
                shape_bend(&a, &b, ahead, (dy * run_x - dx * run_y) * per_length / (away + tiny),
                           trait);
            is_nearer &= vless(outside_m, vmin(best_m, bank_zone_m(&n->class, trait[TRAIT_WIDTH],
                                                                   trait[TRAIT_BARS], cell_m)));
            if (!vany(is_nearer)) continue;
            store_if(is_nearer, n->outside_m + i, outside_m);
            store_if(is_nearer, n->grade + i, vset(grade));
#pragma GCC unroll 4
            for (int id = 0; id < TRAIT_COUNT; id++)
                store_if(is_nearer, n->trait[id] + i, trait[id]);
        }
}

static void wriggle(const strip *s, const reach *r, station *at) {
    float share = ramp_f(at->trait[TRAIT_WIDTH], WRIGGLE.widths_m[0], WRIGGLE.widths_m[1]);
    drift stray = drift_at(salt_of(s->world, RANDOM_BANKS, 0), r->origin_x, r->origin_y,
                           (offset){at->x, at->y}, WRIGGLE.period_shift);
    float cells = share * WRIGGLE_M / node_cell_m(r->class.zoom);
    at->x += cells * stray.x, at->y += cells * stray.y;
    at->trait[TRAIT_WIDTH] *= 1 + WRIGGLE.swell * share * stray.size;
}

// How much of the reach's fall is in one step, and the chord that this is on.
static float find_step(const strip *s, const reach *r, int *chord) {
    const float *level_m = r->trait[TRAIT_LEVEL];
    float fall_m = level_m[0] - level_m[2];
    if (r->class.kind != REACH_RIVER || r->class.zoom >= s->zoom ||
        fall_m < STEPS.least_cells * s->cell_m || level_m[2] < STEPS.lowest_m)
        return 0;
    uint64_t random =
        hash_cell(salt_of(s->world, RANDOM_BANKS, -r->class.zoom), r->origin_x, r->origin_y);
    *chord = (int)(random % 2);
    return random_unit(&random) < STEPS.odds
               ? ramp_f(fall_m / node_cell_m(r->class.zoom), STEPS.grades[0], STEPS.grades[1])
               : 0;
}

static void draw_reach(const strip *s, const nearest *n, const reach *r) {
    int shift = s->zoom + 1 - r->class.zoom, step_chord = 0;
    float scale = power_of_two(shift), step = find_step(s, r, &step_chord);
    bool wriggles = r->class.kind == REACH_RIVER && r->class.zoom == LAST_LEVEL_ZOOM &&
                    s->zoom > LAST_LEVEL_ZOOM;
    float bend =
        scale * (abs_f(r->x[0] - 2 * r->x[1] + r->x[2]) + abs_f(r->y[0] - 2 * r->y[1] + r->y[2]));
    int chords = step > 0 || wriggles ? MOST_CHORDS : min_i(1 + (int)sqrt_f(bend), MOST_CHORDS);
    offset corner = {(float)(s->grid.x - scale_i64(r->origin_x, shift)),
                     (float)(s->grid.y - scale_i64(r->origin_y, shift))};
    float grade =
        (r->trait[TRAIT_LEVEL][0] - r->trait[TRAIT_LEVEL][2]) / node_cell_m(r->class.zoom);
    station from = {0};
    for (int k = 0; k <= chords; k++) {
        float t = (float)k / (float)chords;
        station to = {along_curve(r->x, t), along_curve(r->y, t), {0}};
        for (int id = 0; id < TRAIT_COUNT; id++) to.trait[id] = along_curve(r->trait[id], t);
        to.trait[TRAIT_LEVEL] =
            mix_f(to.trait[TRAIT_LEVEL], r->trait[TRAIT_LEVEL][k > step_chord ? 2 : 0], step);
        if (wriggles) wriggle(s, r, &to);
        to.x *= scale, to.y *= scale;
        if (k) draw_chord(s, n, corner, grade, from, to);
        from = to;
    }
}

static const float *bank_noise(const strip *s, const int zooms[2]) {
    fractal f = {salt_of(s->world, RANDOM_BANKS, -1), zooms[0], zooms[1], RAGGED.gain};
    return s->zoom >= f.first_zoom ? fractal_plane(s->memory, f, s->zoom, s->cells) : NULL;
}

static bool touches(const strip *s, const reach *r) {
    return r->bottom > s->cells.y0 && r->top < s->cells.y1;
}

static nearest new_nearest(const strip *s) {
    grid g = s->grid;
    nearest n = {.outside_m = filled_plane(s->memory, g, FAR_M),
                 .ceiling_m = filled_plane(s->memory, g, FAR_M),
                 .taken = filled_plane(s->memory, g, 0),
                 .grade = arena_plane(s->memory, g)};
    for (int id = 0; id < TRAIT_COUNT; id++) n.trait[id] = arena_plane(s->memory, g);
    n.bays = bank_noise(s, RAGGED.bays), n.nicks = bank_noise(s, RAGGED.nicks);
    return n;
}

static void draw_classes(const strip *s, const reach *r, const reach *end) {
    size_t mark = s->memory->used;
    nearest n = new_nearest(s);
    while (r < end) {
        bool is_drawn = false;
        for (n.class = r->class;
             r < end && r->class.zoom == n.class.zoom && r->class.kind == n.class.kind; r++)
            if (touches(s, r)) draw_reach(s, &n, r), is_drawn = true;
        if (is_drawn) (n.class.kind == REACH_WASH ? V2(scour_washes) : V2(cut_channels))(s, &n);
    }
    s->memory->used = mark;
}

static const reach *first_touching(const strip *s, const reach *r, const reach *end) {
    while (r < end && !touches(s, r)) r++;
    return r;
}

void V2(draw_washes)(strip *s) {
    const reaches *all = &s->set->rivers;
    const reach *end = all->list + all->washes, *first = first_touching(s, all->list, end);
    if (first == end) return;
    V2(need_share)(s, &s->bar);
    draw_classes(s, first, end);
}

void V2(draw_rivers)(strip *s) {
    const reaches *all = &s->set->rivers;
    const reach *end = all->list + all->count,
                *first = first_touching(s, all->list + all->washes, end);
    if (first == end) return;
    float **shares[] = {&s->river, &s->ink, &s->foam, &s->bar, &s->damp};
    for (int k = 0; k < COUNT_OF(shares); k++) V2(need_share)(s, shares[k]);
    draw_classes(s, first, end);
}
