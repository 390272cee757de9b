// The old courses on a floodplain. Each is a loop that grew outwards from the river, leaving a
// crescent of scroll bars, until it was cut off. Younger loops cut across older ones, as on Fisk's
// maps of the Mississippi (1944). The youngest hold oxbow lakes, and the next are marsh.
#include "v2/draw/strip.h"

static const struct {
    float warp, warp_lattice; // of its outline, in radii, and the steps of that noise in one
    float stretch[2], lean;   // how short it may be for its breadth, and how far it curls over
    float silt_lattice, silt_warp,
        silting;             // the same of a finer noise, and how far it fills the channel
    float neck[2];           // its channel fades between these, in radii along its growth
    float channel_widths[2]; // when young and when old
    float scroll_widths, scroll_cells[2]; // from ridge to ridge; and the samples that this needs
    float focus; // the ridges close in on a point this far behind its middle
    float scroll_depths, swale_depths, deepest_m, pond_depths; // over the river's depth
    float top_m[2], top_depths; // it leaves alone what stands this high over the river
    float scar;       // the share of its channel's depth by which the ground inside it lies lower
    float pond_bank;  // the inverse of the share of its trough that is bank
    float pond_cover; // it is not dug where the floodplain is less sure than this
    float plug[2];    // nor this near a stream
    float rim_m;      // and no pond is dug in ground less than this over it
    float damp, scroll_damp;
} RELIEF = {.warp = 0.15f,
            .warp_lattice = 0.5f,
            .stretch = {0.62f, 1.05f},
            .lean = 0.16f,
            .silt_lattice = 1.9f,
            .silt_warp = 0.018f,
            .silting = 0.2f,
            .neck = {-0.95f, 0.2f},
            .channel_widths = {0.85f, 0.4f},
            .scroll_widths = 0.3f,
            .scroll_cells = {0.6f, 1.6f},
            .focus = 1.9f,
            .scroll_depths = 0.16f,
            .swale_depths = 0.4f,
            .deepest_m = 1.6f,
            .pond_depths = 0.4f,
            .top_m = {5, 2},
            .top_depths = 2,
            .scar = 0.7f,
            .pond_bank = 2.2f,
            .pond_cover = 0.4f,
            .plug = {0.3f, 0},
            .rim_m = 0.3f,
            .damp = 0.7f,
            .scroll_damp = 0.35f};

// What a loop's samples share. Lengths are in its radii.
typedef struct loop_shape {
    float per_radius, stretch, lean;
    float half, rim; // half its channel's width, and that of the ground around it which it levels
    float shown;     // the share of a sample that its channel fills
    float ridges, scroll_share;
    float fresh, depth_m, swale_m, scroll_m;
    const float *streams; // null if none silts it up
} loop_shape;

static loop_shape shape_of(const strip *s, const old_loop *l, const float *streams) {
    uint64_t random = l->salt;
    float widths = l->radius * s->cell_m / l->width_m;
    loop_shape o = {
        .per_radius = 1 / l->radius,
        .half = 0.5f * mix_f(RELIEF.channel_widths[0], RELIEF.channel_widths[1], l->age) / widths,
        .ridges = widths / RELIEF.scroll_widths,
        .fresh = 1 - 0.5f * l->age,
        .depth_m = vfirst(river_depth_m(vset(l->width_m)))};
    o.streams = l->width_m > PLUGGED_WIDTH_M ? streams : NULL;
    o.stretch = random_between(&random, RELIEF.stretch[0], RELIEF.stretch[1]);
    o.lean = random_between(&random, -RELIEF.lean, RELIEF.lean);
    o.rim = max_f(0.5f * o.half, o.per_radius);
    o.shown = min_f(2 * o.half * l->radius, 1);
    o.scroll_share = ramp_f(l->radius / o.ridges, RELIEF.scroll_cells[0], RELIEF.scroll_cells[1]);
    float relief_m = o.fresh * o.depth_m / (1 + RELIEF.swale_depths * o.depth_m / RELIEF.deepest_m);
    o.swale_m = RELIEF.swale_depths * relief_m * o.shown,
    o.scroll_m = RELIEF.scroll_depths * relief_m;
    return o;
}

// 1 where the ground is the floodplain of a river at this level.
INLINE vf plain_share(const strip *s, int i, const old_loop *l, float depth_m) {
    vf ground_m = vload(s->ground_m + i), valley = vload(s->valley + i);
    return valley * valley * may_scour(s, i) *
           vramp(ground_m - l->level_m - RELIEF.top_depths * depth_m, RELIEF.top_m[0],
                 RELIEF.top_m[1]);
}

INLINE void overlay(float *at, vm is_touched, vf value, vf cover) {
    vstore(at, vselect(is_touched, vmix(vload(at), value, cover), vload(at)));
}

// Only the pond's own bed lies under its level, so the ground around it holds its water.
INLINE void dig_pond(const strip *s, int i, const old_loop *l, const loop_shape *o, vm is_touched,
                     vf trough, vf cover, float *relief_m) {
    vf ground_m = vload(s->ground_m + i), over_m = ground_m - l->level_m,
       pond_m = vload(s->pond_m + i), was_m = vload(relief_m + i);
    vf dug = trough * o->shown * vstep(share_at(o->streams, i), RELIEF.plug[0], RELIEF.plug[1]) *
             vstep(over_m, 0, RELIEF.rim_m) * vramp(cover, RELIEF.pond_cover, 1);
    vf held_m = vmax(was_m, vat_most(vat_least(pond_m, l->level_m) - ground_m, 0));
    vf rim_m = vmix(was_m, held_m, vramp(cover, 0, 0.5f * RELIEF.pond_cover));
    vf bed_m = vmix(rim_m, -over_m, vease(vat_most(RELIEF.pond_bank * dug, 1))) -
               RELIEF.pond_depths * o->depth_m * dug;
    vstore(relief_m + i, vselect(is_touched, bed_m, was_m));
    vstore(s->pond_m + i, vselect(is_touched & vabove(dug, 0), vset(l->level_m), pond_m));
}

// (dx, dy) is from the loop's middle.
INLINE void lay_vector(const strip *s, int i, const old_loop *l, const loop_shape *o, vf dx, vf dy,
                       float *relief_m) {
    const float most2 = OLD_LOOP_RADII * OLD_LOOP_RADII,
                outmost = 1 + o->half + 2 * (o->rim + RELIEF.warp + RELIEF.silt_warp);
    vf out = (dx * l->out_x + dy * l->out_y) * o->stretch,
       across = dx * l->out_y - dy * l->out_x + o->lean * out * out;
    vf away2 = out * out + across * across;
    vm is_touched = vbelow(away2, outmost * outmost);
    if (!vany(is_touched)) return;
    vf cover = vramp(dx * dx + dy * dy, most2, most2 - 1) * plain_share(s, i, l, o->depth_m) *
               vramp(out, RELIEF.neck[0] - 2 * o->half - o->rim, RELIEF.neck[0]);
    if (!vany(is_touched & vabove(cover, 0))) return;
    vf warp = RELIEF.warp * vclamp(noise_at_point(l->salt, RELIEF.warp_lattice * out + 0.5f,
                                                  RELIEF.warp_lattice * across + 0.5f),
                                   -2, 2);
    vf silt = vclamp(
        noise_at_point(~l->salt, RELIEF.silt_lattice * out, RELIEF.silt_lattice * across), -2, 2);
    vf past = vsqrt(away2) + warp + RELIEF.silt_warp * silt - 1.0f,
       open = vstep(out + warp, RELIEF.neck[0], RELIEF.neck[1]);
    cover *= vramp(past, o->half + 2 * o->rim, o->half + o->rim);
    is_touched &= vabove(cover, 0);
    if (!vany(is_touched)) return;
    vf aside = past * (1 / max_f(o->half, 0.5f * o->per_radius));
    vf trough = vclamp(open * (1.0f - RELIEF.silting * (silt + 1.0f) * (0.5f + l->age)) *
                               (1 + RELIEF.silting) -
                           aside * aside,
                       0, 1);
    // The diameter of the circle through here that touches the focus.
    vf behind = vat_least(out + RELIEF.focus, o->half),
       grown = vat_most(behind + across * across / behind + 2.0f * warp, 2 * OLD_LOOP_RADII);
    vf ridge = noise_along(l->salt, o->ridges * (0.5f * grown + RELIEF.silt_warp * silt)) *
               o->scroll_share * open * (1.0f + 2 * RELIEF.silting * silt) *
               vramp(past, 0, -2 * o->half);
    vf scar = RELIEF.scar * open * vramp(past, o->half, 0) * vramp(past, -1, 0);
    overlay(relief_m + i, is_touched, o->scroll_m * ridge - o->swale_m * vmax(trough, scar), cover);
    overlay(s->marsh + i, is_touched,
            l->age < MARSH_AGE ? o->shown * vat_most(2.0f * trough, 1) : vset(0), cover);
    overlay(s->damp + i, is_touched,
            vmax(RELIEF.damp * open - RELIEF.scroll_damp * ridge, trough * o->shown) * o->fresh,
            cover);
    if (l->age < POND_AGE) dig_pond(s, i, l, o, is_touched, trough, cover, relief_m);
}

static void lay_loop(const strip *shared, const old_loop *loop, const float *streams,
                     float *relief_m) {
    grid g = shared->grid;
    const old_loop l = *loop;
    float left = (float)(g.x - l.origin_x), top = (float)(g.y - l.origin_y),
          reach = OLD_LOOP_RADII * l.radius + 1;
    int x0 = max_i(floor_i(l.x - reach - left), 0) & -LANES,
        x1 = min_i(floor_i(l.x + reach - left) + 1, g.width);
    int y0 = max_i(floor_i(l.y - reach - top), 0),
        y1 = min_i(floor_i(l.y + reach - top) + 1, g.height);
    if (y0 >= y1) return;
    const strip s = *shared;
    const loop_shape o = shape_of(&s, &l, streams);
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES)
            lay_vector(&s, y * g.width + x, &l, &o,
                       ((vlanes() + (left + (float)x)) + (0.5f - l.x)) * o.per_radius,
                       vset(((top + (float)y) + (0.5f - l.y)) * o.per_radius), relief_m);
}

void V2(draw_floodplains)(strip *s) {
    const old_loops *all = &s->set->loops;
    if (!all->count) return;
    V2(need_share)(s, &s->marsh), V2(need_share)(s, &s->damp);
    s->pond_m = filled_plane(s->memory, s->grid, NO_WATER);
    size_t mark = s->memory->used;
    float *relief_m = filled_plane(s->memory, s->grid, 0);
    const float *streams =
        all->streams.values ? V2(carry_coarse)(s->memory, &all->streams, s->zoom, s->cells) : NULL;
    for (int is_young = 0; is_young < 2; is_young++)
        for (const old_loop *l = all->list; l < all->list + all->count; l++)
            if ((l->age < POND_AGE) == is_young) lay_loop(s, l, streams, relief_m);
    EACH_VECTOR_OF (s->grid, i) {
        vf was_m = vload(s->ground_m + i), ground_m = was_m + vload(relief_m + i),
           pond_m = vload(s->pond_m + i);
        vstore(s->ground_m + i, vselect(vabove(vabs(vload(relief_m + i)), 0), ground_m, was_m));
        vstore(s->pond_m + i, vselect(vless(ground_m, pond_m), pond_m, vset(NO_WATER)));
    }
    s->memory->used = mark;
}

void V2(fill_oxbows)(const strip *s) {
    if (!s->pond_m) return;
    EACH_VECTOR_OF (s->grid, i) {
        vf pond_m = vload(s->pond_m + i);
        vstore(s->level_m + i,
               vselect(vless(vload(s->ground_m + i), pond_m), pond_m, vload(s->level_m + i)));
    }
}
