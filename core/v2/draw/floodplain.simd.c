// The old courses on a floodplain. Each is a loop that grew outwards from the river, leaving a
// crescent of scroll bars, until it was cut off. Younger loops cut across older ones, as on Fisk's
// maps of the Mississippi (1944). The youngest hold oxbow lakes, and the next are marsh.
#include "v2/draw/gauges.h"
#include "v2/draw/strip.h"

static const struct {
    float link_widths; // they are taken from the level whose cells are this many wide, or twice
    int per_link, near_nodes, finest_zoom;
    float radii[2];    // in widths
    float belt_cells;  // how far from the valley's line they lie
    float floor_cells; // and how far outside its floor
    float askew;       // how far they grow along the valley, for each step across it
    float grades[2], lowest_m;
    float young_odds, pond_grade, pond_age, marsh_age, least_runoff_m;
    float lasting_m;       // a narrower river in a desert runs too seldom to meander
    float young_widths[2]; // an oxbow's distance from that line
} LOOPS = {.link_widths = 3.6f,
           .per_link = 6,
           .near_nodes = 8,
           .finest_zoom = LAST_LEVEL_ZOOM - 1,
           .radii = {1.7f, 4},
           .belt_cells = 2.6f,
           .floor_cells = 0.6f,
           .askew = 1.1f,
           .grades = {0.016f, 0.003f},
           .lowest_m = 0.3f,
           .young_odds = 0.45f,
           .pond_grade = 0.003f,
           .pond_age = 0.2f,
           .marsh_age = 0.45f,
           .least_runoff_m = 0.06f,
           .lasting_m = 25,
           .young_widths = {4, 8}};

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
    float pond_bank;            // the inverse of the share of its trough that is bank
    float rim_m;                // and no pond is dug in ground less than this over it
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
            .pond_bank = 3,
            .rim_m = 0.3f,
            .damp = 0.7f,
            .scroll_damp = 0.35f};

static trn_error keep_loop(const search *s, const old_loop *l) {
    int reach = (int)(OLD_LOOP_RADII * l->radius) + 2;
    int64_t x = l->origin_x + floor_i(l->x), y = l->origin_y + floor_i(l->y);
    if (span_is_empty(span_within(span_grown((span){x, y, x, y}, reach), s->cells))) return TRN_OK;
    old_loops *all = s->found;
    if (!arena_append(s->engine->source.memory, s->start, (size_t)all->count, sizeof *l))
        return TRN_ERROR_MEMORY;
    all->list[all->count++] = *l;
    return TRN_OK;
}

static trn_error try_link(const search *s, const gauge *g) {
    float width_m = gauged_width_m(s->world, g), width = width_m / s->node_m;
    if (width * LOOPS.link_widths > 1 || 2 * width * LOOPS.link_widths <= 1) return TRN_OK;
    gauge below = gauge_below(&s->level, g);
    float level_m = gauged_level_m(&below), grade = (gauged_level_m(g) - level_m) / s->node_m;
    if (level_m < LOOPS.lowest_m ||
        (value_at(g->cell, PAGE_RUNOFF) < LOOPS.least_runoff_m && width_m < LOOPS.lasting_m))
        return TRN_OK;
    float odds =
        ramp_f(grade, LOOPS.grades[0], LOOPS.grades[1]) * min_f(s->world->p.rivers_meander, 1);
    bool may_pond = grade < LOOPS.pond_grade && grade * width_m < BRAIDING_FALL_M[1];
    offset ahead = heading_from(g, &below), end = place_from(g, &below);
    int shift = s->zoom + 1 - s->level.zoom;
    float scale = power_of_two(shift);
    trn_error error = TRN_OK;
    for (int k = 0; k < LOOPS.per_link && !error; k++) {
        uint64_t random = hash_with(hash_cell(s->salt, g->x, g->y), k);
        if (random_unit(&random) >= odds) continue;
        float side = random & 1 ? 1 : -1, along = random_unit(&random),
              askew = random_between(&random, -LOOPS.askew, LOOPS.askew);
        float aside = side * LOOPS.belt_cells * random_unit(&random),
              age = random_between(&random, LOOPS.marsh_age, 1);
        if (k == 0 && may_pond && random_unit(&random) < LOOPS.young_odds) {
            age = LOOPS.marsh_age * random_unit(&random);
            aside = side * width *
                    random_between(&random, LOOPS.young_widths[0], LOOPS.young_widths[1]);
        }
        offset at = {mix_f(g->node.x, end.x, along) - aside * ahead.y,
                     mix_f(g->node.y, end.y, along) + aside * ahead.x};
        float per_out = 1 / sqrt_f(1 + askew * askew);
        old_loop l = {scale_i64(g->x, shift),
                      scale_i64(g->y, shift),
                      at.x * scale,
                      at.y * scale,
                      scale * width * random_between(&random, LOOPS.radii[0], LOOPS.radii[1]),
                      (askew * ahead.x - side * ahead.y) * per_out,
                      (askew * ahead.y + side * ahead.x) * per_out,
                      width_m,
                      level_m,
                      age,
                      (uint32_t)mix64(random)};
        int64_t x = g->x + floor_i(at.x), y = g->y + floor_i(at.y);
        if (span_holds(s->nodes, (span){x, y, x + 1, y + 1}) &&
            value_at(cell_in(&s->level, x, y), PAGE_FLOOR) < LOOPS.floor_cells * s->node_m)
            error = keep_loop(s, &l);
    }
    return error;
}

trn_error V2(find_old_loops)(engine *e, int zoom, span cells, old_loops *out) {
    const world *w = &e->world;
    search s = {e, w, zoom, cells, e->source.memory->used, .found = out, .is_roomy = true};
    *out = (old_loops){arena_take(e->source.memory, 0), 0};
    if (w->p.rivers_width <= 0 || w->p.rivers_meander <= 0) return TRN_OK;
    trn_error error = TRN_OK;
    for (int level = w->chart_zoom + 1; level <= min_i(zoom - 1, LOOPS.finest_zoom) && !error;
         level++) {
        float least_m = node_cell_m(level) / (2 * LOOPS.link_widths);
        if (least_m > RIVERS.widest_m) continue;
        s.salt = salt_of(w, RANDOM_FLOODPLAINS, -level);
        error =
            visit_nodes(&s,
                        (sieve){level, LOOPS.near_nodes,
                                .least_flow = max_f(flow_to_fill(w, least_m), least_flow_of(w))},
                        try_link);
    }
    return error;
}

// 1 where the ground is the floodplain of a river at this level.
INLINE vf plain_share(const strip *s, int i, const old_loop *l, float depth_m) {
    vf ground_m = vload(s->ground_m + i), valley = vload(s->valley + i);
    vf share = valley * valley *
               vramp(ground_m - l->level_m - RELIEF.top_depths * depth_m, RELIEF.top_m[0],
                     RELIEF.top_m[1]) *
               vramp(ground_m, 0, 2 * RELIEF.deepest_m) *
               (1.0f - vat_most(2.0f * share_at(s->sand, i), 1));
    if (!s->lake_m) return share;
    float node_m = node_cell_m(s->set->level.zoom);
    return vselect(vabove(vload(s->lake_m + i), NO_WATER),
                   share * vramp(vload(s->shore_m + i), -node_m, -SHORE_CELLS * node_m), share);
}

INLINE void overlay(float *at, vm is_touched, vf value, vf cover) {
    vstore(at, vselect(is_touched, vmix(vload(at), value, cover), vload(at)));
}

static void lay_loop(const strip *shared, const old_loop *loop, float *relief_m) {
    const strip local = *shared, *s = &local;
    const old_loop l = *loop;
    grid g = s->grid;
    float left = (float)(g.x - l.origin_x), top = (float)(g.y - l.origin_y),
          reach = OLD_LOOP_RADII * l.radius + 1;
    int x0 = max_i(floor_i(l.x - reach - left), 0) & -LANES,
        x1 = min_i(floor_i(l.x + reach - left) + 1, g.width);
    int y0 = max_i(floor_i(l.y - reach - top), 0),
        y1 = min_i(floor_i(l.y + reach - top) + 1, g.height);
    if (y0 >= y1) return;
    float per_radius = 1 / l.radius, widths = l.radius * s->cell_m / l.width_m,
          depth_m = vfirst(river_depth_m(vset(l.width_m)));
    float half = 0.5f * mix_f(RELIEF.channel_widths[0], RELIEF.channel_widths[1], l.age) / widths,
          rim = max_f(0.5f * half, per_radius);
    float shown = min_f(2 * half * l.radius, 1), ridges = widths / RELIEF.scroll_widths;
    float scrolls = ramp_f(l.radius / ridges, RELIEF.scroll_cells[0], RELIEF.scroll_cells[1]);
    float limit = 1 / (1 + RELIEF.swale_depths * depth_m / RELIEF.deepest_m),
          fresh = 1 - 0.5f * l.age;
    float swale_m = RELIEF.swale_depths * depth_m * limit * fresh * shown,
          scroll_m = RELIEF.scroll_depths * depth_m * limit * fresh;
    float outmost = 1 + half + 2 * rim + 2 * (RELIEF.warp + RELIEF.silt_warp);
    uint64_t random = l.salt;
    float stretch = random_between(&random, RELIEF.stretch[0], RELIEF.stretch[1]),
          lean = random_between(&random, -RELIEF.lean, RELIEF.lean);
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES) {
            int i = y * g.width + x;
            vf dx = ((vlanes() + (left + (float)x)) + (0.5f - l.x)) * per_radius,
               dy = vset(((top + (float)y) + (0.5f - l.y)) * per_radius);
            vf out = (dx * l.out_x + dy * l.out_y) * stretch,
               across = dx * l.out_y - dy * l.out_x + lean * out * out;
            vf away2 = out * out + across * across;
            vm is_touched = vbelow(away2, outmost * outmost) &
                            vbelow(dx * dx + dy * dy, OLD_LOOP_RADII * OLD_LOOP_RADII) &
                            vabove(vload(s->valley + i), 0);
            if (!vany(is_touched)) continue;
            vf warp = RELIEF.warp * vclamp(noise_at_point(l.salt, RELIEF.warp_lattice * out + 0.5f,
                                                          RELIEF.warp_lattice * across + 0.5f),
                                           -2, 2);
            vf silt = vclamp(
                noise_at_point(~l.salt, RELIEF.silt_lattice * out, RELIEF.silt_lattice * across),
                -2, 2);
            vf past = vsqrt(away2) + warp + RELIEF.silt_warp * silt - 1.0f,
               open = vstep(out + warp, RELIEF.neck[0], RELIEF.neck[1]);
            vf cover = vramp(past, half + 2 * rim, half + rim) *
                       vramp(out, RELIEF.neck[0] - 2 * half - rim, RELIEF.neck[0]) *
                       plain_share(s, i, &l, depth_m) *
                       vramp(dx * dx + dy * dy, OLD_LOOP_RADII * OLD_LOOP_RADII,
                             OLD_LOOP_RADII * (OLD_LOOP_RADII - 0.25f));
            is_touched &= vabove(cover, 0);
            if (!vany(is_touched)) continue;
            vf aside = past * (1 / max_f(half, 0.5f * per_radius)),
               trough = vclamp(open * (1.0f - RELIEF.silting * (silt + 1.0f) * (0.5f + l.age)) *
                                       (1 + RELIEF.silting) -
                                   aside * aside,
                               0, 1);
            // The diameter of the circle through here that touches the focus.
            vf behind = vat_least(out + RELIEF.focus, half),
               grown = (behind * behind + across * across) / behind + 2.0f * warp;
            vf ridge =
                noise_along(l.salt, 0.5f * ridges *
                                        (vat_most(grown, 2 * OLD_LOOP_RADII) +
                                         2 * RELIEF.silt_warp * silt)) *
                (scrolls * open * (1.0f + 2 * RELIEF.silting * silt) * vramp(past, 0, -2 * half));
            vf lowered_m = scroll_m * ridge - swale_m * trough, marsh = vset(0);
            if (l.age < LOOPS.marsh_age) marsh = shown * vat_most(2.0f * trough, 1);
            if (l.age < LOOPS.pond_age) {
                vf over_m = vload(s->ground_m + i) - l.level_m;
                lowered_m = scroll_m * ridge - (over_m * vat_most(RELIEF.pond_bank * trough, 1) +
                                                RELIEF.pond_depths * depth_m * trough) *
                                                   shown * vstep(over_m, 0, RELIEF.rim_m);
                vm is_dug = is_touched & vabove(trough, 0) & vabove(over_m, 0);
                vstore(s->pond_m + i, vselect(is_dug, vset(l.level_m), vload(s->pond_m + i)));
            }
            overlay(relief_m + i, is_touched, lowered_m, cover);
            overlay(s->marsh + i, is_touched, marsh, cover);
            overlay(s->damp + i, is_touched,
                    vmax(RELIEF.damp * open - RELIEF.scroll_damp * ridge, trough * shown) * fresh,
                    cover);
        }
}

void V2(draw_floodplains)(strip *s) {
    const old_loops *all = &s->set->loops;
    if (!all->count) return;
    V2(need_share)(s, &s->marsh), V2(need_share)(s, &s->damp);
    s->pond_m = filled_plane(s->memory, s->grid, NO_WATER);
    size_t mark = s->memory->used;
    float *relief_m = filled_plane(s->memory, s->grid, 0);
    for (int is_young = 0; is_young < 2; is_young++)
        for (const old_loop *l = all->list; l < all->list + all->count; l++)
            if ((l->age < LOOPS.pond_age) == is_young) lay_loop(s, l, relief_m);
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
