// Finders for peaks, volcanoes, craters, pillar fields, rifts and dune fields.
#include "climate/biomes.h"
#include "landforms/pillar_sites.h"
#include "places/finders.h"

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

// Climbs to the highest cell of ever finer glances.
static trn_error confirm_peak(trn_generator *generator, const trn_world *world, trn_place *place) {
    (void)world;
    float cell_m = place->size_m / 64;
    for (int look = 0; look < 6; look++) {
        glance g;
        trn_error error = trn_glance_at(generator, place, cell_m, &g);
        if (error) return error;
        int top = 0;
        for (int i = 0; i < GLANCE_CELLS; i++)
            if (g.height_m[i] > g.height_m[top]) top = i;
        trn_move_place(place, &g, top);
        int off_centre = max_i(abs(top % GLANCE_SIDE - GLANCE_SIDE / 2),
                               abs(top / GLANCE_SIDE - GLANCE_SIDE / 2));
        if (off_centre > GLANCE_SIDE / 2 - 4) continue;
        if (cell_m <= 32) return TRN_OK;
        cell_m = max_f(cell_m / 4, 32);
    }
    place->size_m = 0;
    return TRN_OK;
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

static trn_error read_height(trn_generator *generator, const trn_world *world, trn_place *place) {
    trn_point point;
    trn_error error = trn_sample(generator, world, 10, place->x_m, place->y_m, &point);
    if (!error) place->height_m = point.height_m + point.water_m;
    return error;
}

// Moves to the pillar with the most company, if there are enough to make a field.
static trn_error confirm_pillars(trn_generator *generator, const trn_world *world,
                                 trn_place *place) {
    (void)world;
    enum { FEWEST = 4, MOST_COMPARED = 400 };
    size_t mark = generator->memory.used;
    pillar_site *list = arena_take(&generator->memory, PILLAR_MAX_SITES * sizeof *list);
    int64_t x = floor_i64(place->x_m), y = floor_i64(place->y_m);
    int count = 0;
    trn_error error = trn_find_pillars(
        generator, span_grown((span){x, y, x, y}, (int)(0.35f * place->size_m)), list, &count);
    float most = 0;
    for (int i = 0; i < count; i += 1 + count / MOST_COMPARED) {
        float company = 0;
        for (int k = 0; k < count; k++) {
            float dx = (float)(list[k].x_m - list[i].x_m), dy = (float)(list[k].y_m - list[i].y_m);
            company += (list[k].top_m - list[k].ground_m) / (dx * dx + dy * dy + 2e5f);
        }
        if (company <= most) continue;
        most = company;
        place->x_m = (double)list[i].x_m;
        place->y_m = (double)list[i].y_m;
        place->height_m = list[i].top_m;
    }
    if (count < FEWEST) place->size_m = 0;
    generator->memory.used = mark;
    return error;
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

static trn_error confirm_dunes(trn_generator *generator, const trn_world *world, trn_place *place) {
    (void)world;
    return trn_confirm_biome(generator, place, place->size_m / 128, BIOME_DUNES);
}

const finder trn_peak_finder = {"peak", 7, is_near_land, list_peaks, confirm_peak};
const finder trn_volcano_finder = {"volcano", 4, is_anywhere, list_volcanoes, read_height};
const finder trn_crater_finder = {"crater", 7, is_near_land, list_craters, read_height};
const finder trn_pillars_finder = {"pillars", 6, is_near_land, list_pillars, confirm_pillars};
const finder trn_rift_finder = {"rift", 4, is_anywhere, list_rifts, read_height};
const finder trn_dunes_finder = {"dunes", 5, is_dry, list_dunes, confirm_dunes};
