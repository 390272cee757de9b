// Keeps charts in the cache, and lays their nodes over a level. A level that is coarser than a
// chart takes the greatest river in each of its cells.
#include "v2/chart/survey.h"
#include "v2/maps/guide.h"
#include "v2/maps/realms.h"
#include "v2/pyramid/kernels.h"

// In place of a level, in the keys of the cache.
enum { REALM_KEY = -100, GUIDE_KEY = -101, CHART_LIVES = 16 };

static trn_error solve_chart(engine *e, const territory *t, const block_key *key, block **held) {
    arena *memory = e->source.memory;

    size_t mark = memory->used;
    survey s = trn_v2_solve(&e->world, t, e->kernels->survey, memory, NULL);
    block *b = trn_cache_new_block(e->source.cache, key, s.page_count);
    if (b) {
        trn_v2_write_chart(&s, &(chart){*t, b->plane});
        b->lives = CHART_LIVES;
        *held = trn_cache_publish(e->source.cache, b);
    }
    memory->used = mark;
    return b ? TRN_OK : TRN_ERROR_MEMORY;
}

static void lay_node(const chart *c, int shift, int64_t x, int64_t y, float flow_scale, level *l) {
    int64_t side = (int64_t)1 << shift, best_x = 0, best_y = 0;
    span cells =
        span_within((span){x * side, y * side, (x + 1) * side, (y + 1) * side}, c->of.nodes);
    int i = grid_index(l->grid, x, y);
    page_cell best = {0};
    float most_m2 = l->area_m2[i];
    for (int64_t row = cells.y0; row < cells.y1; row++)
        for (int64_t column = cells.x0; column < cells.x1; column++) {
            page_cell cell = chart_cell(c, column, row);
            if (!cell.pages || value_at(cell, PAGE_AREA) <= most_m2) continue;
            best = cell, best_x = column, best_y = row, most_m2 = value_at(cell, PAGE_AREA);
        }
    if (!best.pages) return;
    stream_node n = node_in(word_at(best));
    l->word[i] = n.word;
    // Nothing else in the cell drains more, so it leaves the cell or is a sink.
    if (shift)
        l->word[i] = word_of(((float)(best_x - x * side) + n.x) / (float)side,
                             ((float)(best_y - y * side) + n.y) / (float)side,
                             way_of((int)(((best_x + STEP_X[n.way]) >> shift) - x),
                                    (int)(((best_y + STEP_Y[n.way]) >> shift) - y)));
    l->water_m[i] = value_at(best, PAGE_WATER);
    l->area_m2[i] = most_m2;
    l->runoff_m[i] = value_at(best, PAGE_RUNOFF) * flow_scale;
    l->lake_m[i] = value_at(best, PAGE_LAKE);
    l->shore_m[i] =
        l->lake_m[i] > NO_WATER ? value_at(best, PAGE_SHORE) * (float)side : l->shore_m[i];
}

static void lay_chart(const chart *c, float flow_scale, level *l) {
    int shift = c->of.zoom - l->zoom;
    span nodes = span_within(span_above(c->of.nodes, shift), span_grown(l->inner, CHARTED_HALO));
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) lay_node(c, shift, x, y, flow_scale, l);
}

// A realm is solved only when a level needs its nodes, and not for its open ocean.
static trn_error lay_territory(engine *e, const territory *t, level *l) {
    int shift = t->zoom - l->zoom;
    span wanted = span_grown(l->inner, CHARTED_HALO);
    span nodes = {scale_i64(wanted.x0, shift), scale_i64(wanted.y0, shift),
                  scale_i64(wanted.x1, shift), scale_i64(wanted.y1, shift)};
    if (span_is_empty(span_within(t->nodes, nodes))) return TRN_OK;
    const world *w = &e->world;
    block_key key = {
        {w->identity[0], w->identity[1]}, t->column, t->row, t->is_guide ? GUIDE_KEY : REALM_KEY};
    claim mine = {.keys = &key, .count = 1};
    block *held = NULL;
    trn_error error = TRN_OK;
    if (trn_cache_pin(e->source.cache, &mine, &held)) {
        if (!arena_has_room(e->source.memory, trn_v2_solving_bytes(t)))
            error = TRN_ERROR_MEMORY;
        else if (t->is_guide || trn_v2_may_chart(w, t, nodes, e->kernels->survey, e->source.memory))
            error = solve_chart(e, t, &key, &held);
        trn_cache_end_claim(e->source.cache, &mine);
    }
    if (held) lay_chart(&(chart){*t, held->plane}, 1, l);
    trn_cache_unpin(e->source.cache, &held, 1);
    return error;
}

// A guide's own chart was solved in the default climate.
static float rain_scale(const world *w) {
    const float usual_wet = 0.55f, driest = 0.05f;
    float ratio = max_f(1 + w->p.climate_rain / usual_wet, driest);
    return ratio * ratio;
}

static trn_error lay_guide(engine *e, level *l) {
    const world *w = &e->world;
    if (w->guide->chart && !w->sketch) {
        lay_chart(w->guide->chart, rain_scale(w), l);
        return TRN_OK;
    }
    territory t = trn_v2_guide_territory(w);
    return lay_territory(e, &t, l);
}

trn_error trn_v2_lay_charts(engine *e, level *l) {
    const world *w = &e->world;
    span nodes = span_grown(l->inner, CHARTED_HALO);
    trn_error error = w->guide && l->zoom <= w->guide_chart_zoom ? lay_guide(e, l) : TRN_OK;
    if (l->zoom > w->chart_zoom || l->zoom - w->shrink < FIRST_CHARTED_TIER ||
        (w->guide && span_holds(cells_over(w->guide->zone_m, l->zoom - 1), nodes)))
        return error;
    span area_km = km_of(nodes, l->zoom - 1 - w->shrink), realms = trn_v2_realms_near(w, area_km);
    for (int64_t row = realms.y0; row < realms.y1; row++)
        for (int64_t column = realms.x0; column < realms.x1 && !error; column++) {
            if (!trn_v2_realm_may_hold(w, column, row, area_km)) continue;
            territory t = trn_v2_realm_territory(w, column, row);
            error = lay_territory(e, &t, l);
        }
    return error;
}
