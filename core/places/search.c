// Searches outwards, ring by ring, for the nearest places of one kind.
#include "places/finders.h"
#include "render/piece.h"

// The bounds of one search: regions glanced at, regions read, and candidates drawn.
enum {
    MAX_RINGS = 20,
    MAX_REGIONS = 49,
    MAX_CANDIDATES = TRN_MAX_PLACES * 3 / 2 + 4,
    PREVIEW_LEVELS = 3
};

static const finder *const FINDERS[TRN_PLACE_KIND_COUNT] = {
    [TRN_PLACE_PEAK] = &trn_peak_finder,     [TRN_PLACE_VOLCANO] = &trn_volcano_finder,
    [TRN_PLACE_CRATER] = &trn_crater_finder, [TRN_PLACE_PILLARS] = &trn_pillars_finder,
    [TRN_PLACE_LAKE] = &trn_lake_finder,     [TRN_PLACE_RIVER_MOUTH] = &trn_river_mouth_finder,
    [TRN_PLACE_RIFT] = &trn_rift_finder,     [TRN_PLACE_DUNES] = &trn_dunes_finder,
    [TRN_PLACE_SCENIC] = &trn_scenic_finder,
};

const char *trn_place_kind_name(trn_place_kind kind) {
    return (unsigned)kind < TRN_PLACE_KIND_COUNT ? FINDERS[kind]->name : NULL;
}

static void insert(candidates *all, candidate c) {
    double dx = c.place.x_m - all->x_m, dy = c.place.y_m - all->y_m;
    c.distance_m = __builtin_sqrt(dx * dx + dy * dy);
    int at = all->count;
    if (all->count < all->capacity) all->count++;
    for (; at > 0 && all->list[at - 1].distance_m > c.distance_m; at--)
        if (at < all->capacity) all->list[at] = all->list[at - 1];
    if (at < all->capacity) all->list[at] = c;
}

void trn_offer_place(candidates *all, double x_m, double y_m, float size_m, uint64_t hash) {
    if (trn_is_in_world(x_m, y_m))
        insert(all, (candidate){.place = {.x_m = x_m, .y_m = y_m, .size_m = size_m}, .hash = hash});
}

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
            trn_offer_place(all, ((double)x + n.x) * cell_m, ((double)y + n.y) * cell_m,
                            size_cells * (float)cell_m,
                            hash_cell(terrain_salt(t, STREAM_PLACES, index), x, y));
        }
    trn_unpin_level(generator, &p);
    return TRN_OK;
}

// The zoom whose cells are nearest to `cell_m`.
static int zoom_for(float cell_m) {
    int zoom = 0;
    while (zoom < TRN_MAX_TILE_ZOOM && zoom_cell_m(zoom) > 1.41f * cell_m) zoom++;
    return zoom;
}

trn_error trn_glance_at(trn_generator *generator, const trn_place *place, float cell_m, glance *g) {
    int zoom = zoom_for(cell_m);
    g->window = (trn_window){zoom,
                             floor_i64(place->x_m / zoom_cell_m(zoom)) - GLANCE_SIDE / 2,
                             floor_i64(place->y_m / zoom_cell_m(zoom)) - GLANCE_SIDE / 2,
                             GLANCE_SIDE,
                             GLANCE_SIDE,
                             TRN_GRID_CENTER};
    return trn_render(generator, &(piece){.window = g->window,
                                          .planes = {.height_m = g->height_m, .biome = g->biome},
                                          .slope = g->slope,
                                          .level_m = g->level_m});
}

void trn_move_place(trn_place *place, const glance *g, int cell) {
    int column = cell % GLANCE_SIDE, row = cell / GLANCE_SIDE;
    place->x_m = ((double)(g->window.x + column) + 0.5) * zoom_cell_m(g->window.zoom);
    place->y_m = ((double)(g->window.y + row) + 0.5) * zoom_cell_m(g->window.zoom);
    place->height_m = max_f(g->height_m[cell], g->level_m[cell]);
}

trn_error trn_confirm_biome(trn_generator *generator, trn_place *place, float cell_m, int biome) {
    glance g;
    trn_error error = trn_glance_at(generator, place, cell_m, &g);
    int best = 0, least = GLANCE_CELLS;
    for (int y = 1; !error && y < GLANCE_SIDE - 1; y++)
        for (int x = 1; x < GLANCE_SIDE - 1; x++) {
            int dx = x - GLANCE_SIDE / 2, dy = y - GLANCE_SIDE / 2, alike = 0;
            if (dx * dx + dy * dy >= least) continue;
            for (int k = 0; k < 9; k++)
                alike += g.biome[(y + STEP_Y[k]) * GLANCE_SIDE + x + STEP_X[k]] == biome;
            if (alike == 9) least = dx * dx + dy * dy, best = y * GLANCE_SIDE + x;
        }
    if (best)
        trn_move_place(place, &g, best);
    else
        place->size_m = 0;
    return error;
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

static trn_error gather(trn_generator *generator, const finder *f, candidates *all) {
    int shrink = generator->terrain.shrink,
        index = min_i(f->tier + shrink - shrink / 3, LAST_LEVEL - 2), read = 0;
    double region_m = (double)level_cell_m(index) * REGION_CELLS;
    int64_t home_x = floor_i64(all->x_m / region_m), home_y = floor_i64(all->y_m / region_m);
    // Coarse levels have few regions in reach that are worth their cost.
    int rings = clamp_i(1 << max_i(index - 3, 0), 3, MAX_RINGS);
    for (int ring = 0; ring <= rings; ring++) {
        if (all->count == all->capacity &&
            all->list[all->count - 1].distance_m <= (ring - 1) * region_m)
            break;
        for (int dy = -ring; dy <= ring; dy++)
            for (int dx = -ring; dx <= ring; dx += abs(dy) == ring ? 1 : 2 * ring) {
                int64_t x = (home_x + dx) * REGION_CELLS, y = (home_y + dy) * REGION_CELLS;
                span region = {x, y, x + REGION_CELLS, y + REGION_CELLS};
                bool promising;
                trn_error error = preview(generator, f, index, region, &promising);
                if (!error && promising) error = f->list(generator, index, region, all);
                read += promising;
                if (error || read == MAX_REGIONS) return error;
            }
    }
    return TRN_OK;
}

static bool is_repeat(const candidates *all, const trn_place *place) {
    for (int i = 0; i < all->count; i++)
        if (all->list[i].place.x_m == place->x_m && all->list[i].place.y_m == place->y_m)
            return true;
    return false;
}

trn_error trn_find_places(trn_generator *generator, const trn_world *world, trn_place_kind kind,
                          double x_m, double y_m, trn_place *places, int capacity, int *count) {
    const float screen_cells = 350;
    trn_error error = places && count ? trn_enter_world(generator, world) : TRN_ERROR_ARGUMENT;
    if (error) return error;
    if ((unsigned)kind >= TRN_PLACE_KIND_COUNT || !trn_is_in_world(x_m, y_m) || capacity < 1 ||
        capacity > TRN_MAX_PLACES)
        return TRN_ERROR_RANGE;
    candidate unconfirmed[MAX_CANDIDATES], confirmed[TRN_MAX_PLACES];
    candidates likely = {unconfirmed, 0, capacity * 3 / 2 + 4, x_m, y_m};
    candidates found = {confirmed, 0, capacity, x_m, y_m};
    error = gather(generator, FINDERS[kind], &likely);
    for (int i = 0; !error && i < likely.count; i++) {
        candidate c = likely.list[i];
        // Confirming moves a place by less than its size.
        if (found.count == capacity &&
            c.distance_m - c.place.size_m > confirmed[capacity - 1].distance_m)
            break;
        c.place.kind = kind;
        error = FINDERS[kind]->confirm(generator, world, &c.place);
        if (error || c.place.size_m == 0 || is_repeat(&found, &c.place) ||
            !trn_is_in_world(c.place.x_m, c.place.y_m))
            continue;
        c.place.zoom = zoom_for(c.place.size_m / screen_cells);
        trn_name_place(&c.place, c.hash);
        insert(&found, c);
    }
    for (int i = 0; i < found.count; i++) places[i] = confirmed[i].place;
    *count = found.count;
    return error;
}
