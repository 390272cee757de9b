// Draws rivers into a strip. Each sample finds the river whose edge is nearest; then the channel is
// cut under that river's level, and the banks are brought to meet it.
#include "v2/draw/strip.h"

static const struct {
    float least_cells;      // a thinner river is drawn this wide, and shallower
    float seated_cell_m[2]; // over cells this fine it lies at its own level, and not on the ground
    float bank_m, bank_depths, bank_widths;
    float ragged_widths, most_ragged_m, ragged_gain;
    int ragged_zooms[2];
    float faintest_ink;
    float afloat_m, ashore_m; // it is part of still water that it lies less than this over
    float below_lake_m;
} CHANNEL = {.least_cells = 1.15f,
             .seated_cell_m = {32, 8},
             .bank_m = 0.12f,
             .bank_depths = 0.4f,
             .bank_widths = 0.06f,
             .ragged_widths = 0.06f,
             .ragged_gain = 0.62f,
             .ragged_zooms = {12, 19},
             .most_ragged_m = 9,
             .faintest_ink = 0.12f,
             .below_lake_m = 1,
             .afloat_m = 0.3f,
             .ashore_m = 0.001f};

#define FAR_M 1e9f

// For each sample, of the river whose edge is nearest.
typedef struct nearest {
    float *outside_m; // negative in its channel
    float *level_m, *width_m, *boldness;
} nearest;

typedef struct station {
    float x, y, level_m, width_m;
} station;

static float along_curve(const float p[3], float t) {
    return mix_f(mix_f(p[0], p[1], t), mix_f(p[1], p[2], t), t);
}

static station station_at(const reach *r, float t) {
    return (station){along_curve(r->x, t), along_curve(r->y, t), along_curve(r->level_m, t),
                     along_curve(r->width_m, t)};
}

static void draw_chord(const strip *s, const nearest *n, const reach *r, station a, station b) {
    grid g = s->grid;
    float least_m = CHANNEL.least_cells * s->cell_m, widest_m = max_f(a.width_m, b.width_m);
    float margin = (0.5f * max_f(widest_m, least_m) + BANK_REACH_M(widest_m)) / s->cell_m + 1.5f;
    float left = (float)(g.x - r->origin_x), top = (float)(g.y - r->origin_y);
    int x0 = max_i(floor_i(min_f(a.x, b.x) - margin - left), 0) & -LANES,
        x1 = min_i(floor_i(max_f(a.x, b.x) + margin - left) + 1, g.width);
    int y0 = max_i(floor_i(min_f(a.y, b.y) - margin - top), 0),
        y1 = min_i(floor_i(max_f(a.y, b.y) + margin - top) + 1, g.height);
    float run_x = b.x - a.x, run_y = b.y - a.y,
          per_length2 = 1 / (run_x * run_x + run_y * run_y + 1e-6f);
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES) {
            vf dx = (vlanes() + (left + (float)x)) + (0.5f - a.x),
               dy = vset((top + (float)y) + (0.5f - a.y));
            vf along = vclamp((dx * run_x + dy * run_y) * per_length2, 0, 1);
            dx -= along * run_x, dy -= along * run_y;
            vf width_m = a.width_m + along * (b.width_m - a.width_m);
            vf outside_m =
                vsqrt(dx * dx + dy * dy) * s->cell_m - 0.5f * vat_least(width_m, least_m);
            int i = y * g.width + x;
            vm is_nearer =
                vless(outside_m, vmin(vload(n->outside_m + i), BANK_REACH_M(width_m) + s->cell_m));
            if (!vany(is_nearer)) continue;
            vstore(n->outside_m + i, vselect(is_nearer, outside_m, vload(n->outside_m + i)));
            vstore(n->level_m + i, vselect(is_nearer, a.level_m + along * (b.level_m - a.level_m),
                                           vload(n->level_m + i)));
            vstore(n->width_m + i, vselect(is_nearer, width_m, vload(n->width_m + i)));
            vstore(n->boldness + i, vselect(is_nearer, vset(r->boldness), vload(n->boldness + i)));
        }
}

static void draw_reach(const strip *s, const nearest *n, const reach *r) {
    enum { MOST_CHORDS = 12 };
    float bend = abs_f(r->x[0] - 2 * r->x[1] + r->x[2]) + abs_f(r->y[0] - 2 * r->y[1] + r->y[2]);
    int chords = min_i(1 + (int)sqrt_f(bend), MOST_CHORDS);
    station from = station_at(r, 0);
    for (int k = 1; k <= chords; k++) {
        station to = station_at(r, (float)k / (float)chords);
        draw_chord(s, n, r, from, to);
        from = to;
    }
}

INLINE void cut_channel(const strip *s, const nearest *n, const float *ragged, int i) {
    vf outside_m = vload(n->outside_m + i), width_m = vload(n->width_m + i),
       was_m = vload(s->ground_m + i);
    vm is_near = vbelow(outside_m, FAR_M);
    vf reach_m = BANK_REACH_M(width_m) + s->cell_m,
       drawn_m = vat_least(width_m, CHANNEL.least_cells * s->cell_m);
    vf fading = vstep_between(outside_m, reach_m, 0.25f * reach_m);
    if (ragged)
        outside_m += vclamp(vload(ragged + i), -3, 3) *
                     vat_most(CHANNEL.ragged_widths * width_m, CHANNEL.most_ragged_m);
    vf share = width_m / drawn_m, depth_m = river_depth_m(width_m), still_m = vload(s->level_m + i);
    vf seat = vmax(share * share,
                   vset(ramp_f(s->cell_m, CHANNEL.seated_cell_m[0], CHANNEL.seated_cell_m[1])));
    vf level_m = vmax(vmix(was_m, vload(n->level_m + i), seat), still_m);
    // Where the sea or a lake covers it, a river has a bed but no banks.
    vm is_drowned = vless(level_m, still_m + vselect(vless(was_m, still_m), vset(CHANNEL.afloat_m),
                                                     vset(CHANNEL.ashore_m)));
    level_m = vselect(is_drowned, still_m, level_m);
    vf inward = vclamp(-2.0f * outside_m / drawn_m, 0, 1);
    vf bed_m = level_m - depth_m * share * (0.02f + inward * (2.0f - inward));
    vf rise = vsquash(outside_m / (CHANNEL.bank_widths * width_m + 0.5f));
    vf bank_m =
        vmix(was_m, level_m + (CHANNEL.bank_m + CHANNEL.bank_depths * depth_m) * rise * share,
             fading * seat);
    vm is_wet = vbelow(outside_m, 0);
    vf ground_m = vselect(is_wet, bed_m, bank_m);
    ground_m = vselect(is_drowned, vmin(ground_m, was_m), ground_m);
    // A lake draws back from a river that passes below it, whose banks would cut its sill.
    vm is_above = vless(vload(n->level_m + i) + CHANNEL.below_lake_m, still_m) &
                  vabove(vabs(still_m), 0) & vabove(seat, 0.5f);
    ground_m = vselect(is_above, vmax(was_m, still_m + CHANNEL.afloat_m), ground_m);
    vf cover = vselect(is_near & vnot(is_drowned), vclamp(0.5f - outside_m * (1 / s->cell_m), 0, 1),
                       vset(0));
    vstore(s->ground_m + i, vselect(is_near, ground_m, was_m));
    vstore(s->level_m + i, vselect(is_near & is_wet & vnot(is_drowned), level_m, still_m));
    vstore(s->river + i, vselect(vabove(cover, 0), cover * share, vset(0)));
    vf ink = cover * vmax(share, CHANNEL.faintest_ink +
                                     (1 - CHANNEL.faintest_ink) * vload(n->boldness + i));
    vstore(s->ink + i, vselect(vabove(cover, 0), ink, vset(0)));
}

void V2(draw_rivers)(strip *s) {
    const reaches *all = &s->set->rivers;
    if (!all->count) return;
    grid g = s->grid;
    s->river = filled_plane(s->memory, g, 0), s->ink = filled_plane(s->memory, g, 0);
    size_t mark = s->memory->used;
    fractal banks = {salt_of(s->world, RANDOM_BANKS, -1), CHANNEL.ragged_zooms[0],
                     CHANNEL.ragged_zooms[1], CHANNEL.ragged_gain};
    const float *ragged =
        s->zoom >= banks.first_zoom ? fractal_plane(s->memory, banks, s->zoom, s->cells) : NULL;
    nearest n = {filled_plane(s->memory, g, FAR_M), arena_plane(s->memory, g),
                 arena_plane(s->memory, g), arena_plane(s->memory, g)};
    for (const reach *r = all->list; r < all->list + all->count; r++) draw_reach(s, &n, r);
    EACH_VECTOR_OF (g, i)
        if (vany(vbelow(vload(n.outside_m + i), FAR_M))) cut_channel(s, &n, ragged, i);
    s->memory->used = mark;
}
