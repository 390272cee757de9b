// Lists the old loops near a drawing. Each link of the level above a river's meanders has a few, on
// either side of its valley's line.
#include "v2/draw/gauges.h"

static const struct {
    float link_widths; // they are taken from the level whose cells are this many wide, or twice
    int per_link, near_nodes, finest_zoom;
    float radii[2];               // in widths
    float belt_cells;             // how far from the valley's line they lie
    float floor_cells;            // and how far outside its floor
    float brook_odds, brook_m[2]; // a brook leaves fewer
    float askew;                  // how far they grow along the valley, for each step across it
    float grades[2], lowest_m;
    float young_odds, pond_grade, least_runoff_m;
    float lasting_m;       // a narrower river in a desert runs too seldom to meander
    float young_widths[2]; // an oxbow's distance from that line
} LOOPS = {.link_widths = 3.6f,
           .per_link = 6,
           .near_nodes = 8,
           .finest_zoom = LAST_LEVEL_ZOOM - 1,
           .radii = {1.7f, 4},
           .belt_cells = 2.6f,
           .floor_cells = 0.6f,
           .brook_odds = 0.4f,
           .brook_m = {4, 25},
           .askew = 1.1f,
           .grades = {0.016f, 0.003f},
           .lowest_m = 0.3f,
           .young_odds = 0.45f,
           .pond_grade = 0.003f,

           .least_runoff_m = 0.06f,
           .lasting_m = 25,
           .young_widths = {4, 8}};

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
    if (level_m < LOOPS.lowest_m || value_at(g->cell, PAGE_ICE) > 0 ||
        (value_at(g->cell, PAGE_RUNOFF) < LOOPS.least_runoff_m && width_m < LOOPS.lasting_m))
        return TRN_OK;
    float odds = ramp_f(grade, LOOPS.grades[0], LOOPS.grades[1]) *
                 min_f(s->world->p.rivers_meander, 1) *
                 mix_f(LOOPS.brook_odds, 1, ramp_f(width_m, LOOPS.brook_m[0], LOOPS.brook_m[1]));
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
              age = random_between(&random, MARSH_AGE, 1);
        if (k == 0 && may_pond && random_unit(&random) < LOOPS.young_odds) {
            age = MARSH_AGE * random_unit(&random);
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

static trn_error find_streams(const search *s, old_loops *all) {
    enum { ZOOM = 11, PLANES = 3 };
    const float least_flows = 0.6f; // a finer level may find a stream where this one has none yet
    bool is_needed = false;
    for (int k = 0; k < all->count; k++)
        is_needed |= all->list[k].age < POND_AGE && all->list[k].width_m > PLUGGED_WIDTH_M;
    if (!is_needed || s->zoom < ZOOM) return TRN_OK;
    arena *memory = s->engine->source.memory;
    span nodes = span_at(s->cells, s->zoom, ZOOM - 1);
    grid g = grid_of(nodes);
    if (!arena_has_room(memory, PLANES * plane_bytes(g))) return TRN_ERROR_MEMORY;
    pins p;
    trn_error error = trn_v2_pin(s->engine, ZOOM, nodes, &p);
    if (error) return error;
    const float *area_m2 = V2(read_page)(memory, &p, PAGE_AREA, g),
                *runoff_m = V2(read_page)(memory, &p, PAGE_RUNOFF, g);
    all->streams = (coarse_plane){ZOOM - 1, g, arena_plane(memory, g)};
    EACH_VECTOR_OF (g, i)
        vstore(all->streams.values + i, vselect(vabove(vload(area_m2 + i) * vload(runoff_m + i),
                                                       least_flows * least_flow_of(s->world)),
                                                vset(1), vset(0)));
    trn_v2_unpin(s->engine, &p);
    return TRN_OK;
}

trn_error V2(find_old_loops)(engine *e, int zoom, span cells, old_loops *out) {
    const world *w = &e->world;
    search s = {e, w, zoom, cells, e->source.memory->used, .found = out, .is_roomy = true};
    *out = (old_loops){.list = arena_take(e->source.memory, 0)};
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
    return error ? error : find_streams(&s, out);
}
