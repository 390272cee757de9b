// Offers places to a search. Candidates are read from one level, a region at a time.
#include "v2/maps/guide.h"
#include "v2/places/finder.h"

enum { REGION_NODES = 64, MAX_RINGS = 12 };

static const finder *const FINDERS[TRN_ALL_PLACE_KIND_COUNT] = {
    [TRN_PLACE_PEAK] = &trn_v2_peaks,           [TRN_PLACE_VOLCANO] = &trn_v2_volcanoes,
    [TRN_PLACE_CRATER] = &trn_v2_craters,       [TRN_PLACE_PILLARS] = &trn_v2_pillar_fields,
    [TRN_PLACE_LAKE] = &trn_v2_lakes,           [TRN_PLACE_RIVER_MOUTH] = &trn_v2_river_mouths,
    [TRN_PLACE_RIFT] = &trn_v2_rifts,           [TRN_PLACE_DUNES] = &trn_v2_dune_fields,
    [TRN_PLACE_SCENIC] = &trn_v2_scenic_spots,  [TRN_PLACE_CANYON] = &trn_v2_canyons,
    [TRN_PLACE_GLACIER] = &trn_v2_glaciers,     [TRN_PLACE_DELTA] = &trn_v2_deltas,
    [TRN_PLACE_WATERFALL] = &trn_v2_waterfalls,
};

// Places shrink less than continents do.
static int searched_zoom(const world *w, const finder *f) {
    if (f->landmarks == LANDMARKS_OF_STACKS) return trn_v2_landmark_zoom(w, f->landmarks);
    if (f->is_unshrunk) return max_i(f->tier, w->chart_zoom);
    return max_i(f->tier + w->shrink - (f->landmarks ? 0 : w->shrink / 3), w->chart_zoom);
}

// Coarse levels have few regions in reach that are worth their cost.
search_plan trn_v2_plan_search(const engine *e, trn_place_kind kind) {
    int zoom = searched_zoom(&e->world, FINDERS[kind]);
    return (search_plan){(double)node_cell_m(zoom) * REGION_NODES,
                         clamp_i(2 << (zoom - e->world.chart_zoom), 2, MAX_RINGS)};
}

static trn_error preview(engine *e, const finder *f, int zoom, span region, bool *is_promising) {
    span nodes = span_above(region, zoom - e->world.chart_zoom);
    pins p;
    trn_error error = trn_v2_pin(e, e->world.chart_zoom, nodes, &p);
    for (int64_t y = nodes.y0; !error && !*is_promising && y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            page_cell cell = cell_in(&p, x, y);
            *is_promising |= (summit_m(&p, x, y) > 0 || f->is_offshore) &&
                             (!f->suits || f->suits(&e->world, cell));
        }
    trn_v2_unpin(e, &p);
    return error;
}

static candidate candidate_at(const world *w, const pins *p, int64_t x, int64_t y,
                              float size_nodes) {
    double cell_m = node_cell_m(p->zoom);
    stream_node n = node_in(word_at(cell_in(p, x, y)));
    return (candidate){.place = {.x_m = ((double)x + n.x) * cell_m,
                                 .y_m = ((double)y + n.y) * cell_m,
                                 .size_m = size_nodes * (float)cell_m},
                       .hash = hash_cell(salt_of(w, RANDOM_PLACES, p->zoom), x, y)};
}

static trn_error offer_best_nodes(engine *e, const finder *f, int zoom, span region,
                                  candidates *all) {
    pins p;
    int side = f->square_nodes;
    trn_error error = trn_v2_pin(e, zoom, span_grown(region, SCORED_MARGIN), &p);
    for (int64_t top = region.y0; !error && top < region.y1; top += side)
        for (int64_t left = region.x0; left < region.x1; left += side) {
            float best = 0;
            int chosen = 0;
            for (int i = 0; i < side * side; i++) {
                float score = f->score(&e->world, &p, left + i % side, top + i / side);
                if (score > best) best = score, chosen = i;
            }
            if (best == 0) continue;
            candidate c = candidate_at(&e->world, &p, left + chosen % side, top + chosen / side,
                                       f->size_nodes);
            c.square_m = (double)side * node_cell_m(zoom);
            trn_keep_if_near(all, c);
        }
    trn_v2_unpin(e, &p);
    return error;
}

// Those of the charts, and those born down to the searched level.
static trn_error offer_lakes(engine *e, int zoom, span region, candidates *all) {
    const float size_nodes = 7;
    trn_error error = TRN_OK;
    for (int level = zoom; !error && level >= e->world.chart_zoom; level--) {
        span nodes = span_above(region, zoom - level);
        pins p;
        error = trn_v2_pin(e, level, nodes, &p);
        for (int64_t y = nodes.y0; !error && y < nodes.y1; y++)
            for (int64_t x = nodes.x0; x < nodes.x1; x++)
                if (word_at(cell_in(&p, x, y)) & WORD_NEW_LAKE)
                    trn_keep_if_near(all, candidate_at(&e->world, &p, x, y, size_nodes));
        trn_v2_unpin(e, &p);
    }
    return error;
}

static trn_error offer_landmarks(engine *e, unsigned kinds, span area_m, candidates *all) {
    const float showing = 0.8f; // of a volcano's height, which must clear the sea
    size_t mark = e->source.memory->used;
    landmarks found;
    trn_error error = trn_v2_find_landmarks(e, LAST_LEVEL_ZOOM + 1, area_m, kinds, &found);
    for (const landmark *m = found.list; !error && m < found.list + found.count; m++) {
        int64_t x = floor_i64(m->x_m), y = floor_i64(m->y_m);
        if (span_holds(area_m, (span){x, y, x + 2, y + 2}) &&
            (m->kind == LANDMARK_DELTA || m->base_m + showing * m->height_m > 0))
            trn_offer_place(all, m->x_m, m->y_m, 2 * m->radius_m, m->hash);
    }
    e->source.memory->used = mark;
    return error;
}

trn_error trn_v2_offer_places(engine *e, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read) {
    const finder *f = FINDERS[kind];
    int zoom = searched_zoom(&e->world, f);
    span region = {region_x * REGION_NODES, region_y * REGION_NODES, (region_x + 1) * REGION_NODES,
                   (region_y + 1) * REGION_NODES};
    trn_error error = preview(e, f, zoom, region, was_read);
    if (error || !*was_read) return error;
    if (f->score) return offer_best_nodes(e, f, zoom, region, all);
    return f->landmarks ? offer_landmarks(e, f->landmarks, metres_of(region, zoom - 1), all)
                        : offer_lakes(e, zoom, region, all);
}

trn_error trn_v2_review_place(engine *e, trn_place *place) {
    reviewer *review = FINDERS[place->kind]->review;
    return review ? review(e, place) : TRN_OK;
}
