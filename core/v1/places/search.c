// Reads one region of a search.
#include "v1/places/finders.h"

enum { MAX_RINGS = 20, PREVIEW_LEVELS = 3 };

static const finder *const FINDERS[TRN_PLACE_KIND_COUNT] = {
    [TRN_PLACE_PEAK] = &trn_peak_finder,     [TRN_PLACE_VOLCANO] = &trn_volcano_finder,
    [TRN_PLACE_CRATER] = &trn_crater_finder, [TRN_PLACE_PILLARS] = &trn_pillars_finder,
    [TRN_PLACE_LAKE] = &trn_lake_finder,     [TRN_PLACE_RIVER_MOUTH] = &trn_river_mouth_finder,
    [TRN_PLACE_RIFT] = &trn_rift_finder,     [TRN_PLACE_DUNES] = &trn_dunes_finder,
    [TRN_PLACE_SCENIC] = &trn_scenic_finder,
};

trn_error trn_offer_best_nodes(trn_generator *generator, int index, span region, int side,
                               node_score *score, float size_cells, candidates *all) {
    const terrain *t = &generator->terrain;
    pinned p;
    trn_error error = trn_pin_level(generator, index, span_grown(region, REGION_MARGIN), &p);
    if (error) return error;
    double cell_m = level_cell_m(index);
    for (int64_t top = region.y0; top < region.y1; top += side)
        for (int64_t left = region.x0; left < region.x1; left += side) {
            float best = 0;
            int best_cell = 0;
            for (int i = 0; i < side * side; i++) {
                float value = score(t, &p, left + i % side, top + i / side);
                if (value > best) best = value, best_cell = i;
            }
            if (best == 0) continue;
            int64_t x = left + best_cell % side, y = top + best_cell / side;
            node n = unpack_node(pinned_at(&p, PLANE_NODE, x, y));
            trn_keep_if_near(
                all, (candidate){.place = {.x_m = ((double)x + n.x) * cell_m,
                                           .y_m = ((double)y + n.y) * cell_m,
                                           .size_m = size_cells * (float)cell_m},
                                 .hash = hash_cell(terrain_salt(t, STREAM_PLACES, index), x, y),
                                 .square_m = side * cell_m});
        }
    trn_unpin_level(generator, &p);
    return TRN_OK;
}

static trn_error preview(trn_generator *generator, const finder *f, int index, span region,
                         bool *promising) {
    span nodes = span_above(region, PREVIEW_LEVELS);
    pinned p;
    trn_error error = trn_pin_level(generator, index - PREVIEW_LEVELS, nodes, &p);
    *promising = false;
    for (int64_t y = nodes.y0; !error && !*promising && y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            node_maps m = maps_at(&generator->terrain, &p, x, y);
            *promising |= f->is_promising(&m);
        }
    trn_unpin_level(generator, &p);
    return error;
}

static int searched_level(const terrain *t, const finder *f) {
    return min_i(f->tier + t->shrink - t->shrink / 3, LAST_LEVEL - 2);
}

search_plan trn_plan_search(const trn_generator *generator, trn_place_kind kind) {
    int index = searched_level(&generator->terrain, FINDERS[kind]);
    // Coarse levels have few regions in reach that are worth their cost.
    return (search_plan){(double)level_cell_m(index) * REGION_CELLS,
                         clamp_i(1 << max_i(index - 3, 0), 3, MAX_RINGS)};
}

trn_error trn_offer_region(trn_generator *generator, trn_place_kind kind, int64_t region_x,
                           int64_t region_y, candidates *all, bool *promising) {
    const finder *f = FINDERS[kind];
    int index = searched_level(&generator->terrain, f);
    int64_t x = region_x * REGION_CELLS, y = region_y * REGION_CELLS;
    span region = {x, y, x + REGION_CELLS, y + REGION_CELLS};
    trn_error error = preview(generator, f, index, region, promising);
    return error || !*promising ? error : f->list(generator, index, region, all);
}
