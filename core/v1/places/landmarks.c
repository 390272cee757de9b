// Finders for peaks, volcanoes, craters, pillar fields, rifts and dune fields.
#include "v1/places/finders.h"

static bool is_near_land(const node_maps *m) { return m->sea_m < 300; }

static bool is_anywhere(const node_maps *m) { return m != NULL; }

static float summit_m(const pinned *p, int64_t x, int64_t y) {
    return *pinned_at(p, PLANE_HEIGHT, x, y) + *pinned_at(p, PLANE_STEEP, x, y) -
           max_f(*pinned_at(p, PLANE_SEA, x, y), 0);
}

// The highest node for six cells around, and well above the lowest.
static float score_peak(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    float top_m = summit_m(p, x, y), lowest_m = top_m;
    for (int reach = 1; reach <= 6; reach += 5)
        for (int dy = -reach; dy <= reach; dy++)
            for (int dx = -reach; dx <= reach; dx++) {
                float other_m = summit_m(p, x + dx, y + dy);
                if (other_m > top_m) return 0;
                lowest_m = min_f(lowest_m, max_f(other_m, 0));
            }
    return top_m - lowest_m > 600 * t->p.world_relief ? top_m : 0;
}

static trn_error list_peaks(trn_generator *generator, int index, span region, candidates *all) {
    return trn_offer_best_nodes(generator, index, region, 16, score_peak, 4, all);
}

static trn_error list_sites(trn_generator *generator, int index, span region, unsigned kinds,
                            candidates *all) {
    size_t mark = generator->memory.used;
    int finer = trn_finest_site_level(&generator->terrain, kinds) + 1 - index;
    span cells = finer >= 0 ? (span){scale_i64(region.x0, finer), scale_i64(region.y0, finer),
                                     scale_i64(region.x1, finer), scale_i64(region.y1, finer)}
                            : span_above(region, -finer);
    sites found;
    trn_error error = trn_find_sites(generator, index + finer, cells, kinds, &found);
    for (const site *s = found.list; !error && s < found.list + found.count; s++) {
        int64_t x = floor_i64(site_x_m(s) / level_cell_m(index)),
                y = floor_i64(site_y_m(s) / level_cell_m(index));
        bool is_ours = x >= region.x0 && x < region.x1 && y >= region.y0 && y < region.y1;
        if (is_ours && s->base_m + 0.8f * s->height_m > 0)
            trn_offer_place(all, site_x_m(s), site_y_m(s), 2 * s->radius_m, s->hash);
    }
    generator->memory.used = mark;
    return error;
}

static trn_error list_volcanoes(trn_generator *generator, int index, span region, candidates *all) {
    return list_sites(generator, index, region, 1 << SITE_VOLCANO, all);
}

static trn_error list_craters(trn_generator *generator, int index, span region, candidates *all) {
    return list_sites(generator, index, region, 1 << SITE_CRATER, all);
}

static trn_error list_pillars(trn_generator *generator, int index, span region, candidates *all) {
    return list_sites(generator, index, region, SITES_OF_STACKS, all);
}

static float score_rift(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    node_maps m = maps_at(t, p, x, y);
    return m.sea_m < -150 && m.air_c > -8 && t->p.rifts_depth_m > 0
               ? -0.55f - *pinned_at(p, PLANE_UPLIFT, x, y)
               : 0;
}

static trn_error list_rifts(trn_generator *generator, int index, span region, candidates *all) {
    return trn_offer_best_nodes(generator, index, region, 32, score_rift, 14, all);
}

static bool is_dry(const node_maps *m) { return m->wet < 0.3f && m->sea_m < 100; }

static float score_dunes(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    (void)t;
    if (*pinned_at(p, PLANE_SAND, x, y) < 0.8f) return 0;
    float sand = 0;
    for (int k = 0; k < 9; k++) sand += *pinned_at(p, PLANE_SAND, x + STEP_X[k], y + STEP_Y[k]);
    return sand - 5;
}

static trn_error list_dunes(trn_generator *generator, int index, span region, candidates *all) {
    return trn_offer_best_nodes(generator, index, region, 16, score_dunes, 2, all);
}

const finder trn_peak_finder = {7, is_near_land, list_peaks};
const finder trn_volcano_finder = {4, is_anywhere, list_volcanoes};
const finder trn_crater_finder = {7, is_near_land, list_craters};
const finder trn_pillars_finder = {6, is_near_land, list_pillars};
const finder trn_rift_finder = {4, is_anywhere, list_rifts};
const finder trn_dunes_finder = {5, is_dry, list_dunes};
