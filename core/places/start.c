// Finds where a visitor should start: in the commonest kind of land, on gentle, dry ground with
// relief and water in view. It looks at the whole of the world's home, and then ever more closely.
#include "places/glance.h"
#include "places/places.h"

enum { ZOOMS_PER_LOOK = 2, LAST_ZOOM = 13, VIEW_CELLS = 3, ZOOMS_BACK = 2, ROOT_TILE_M = 1 << 25 };

enum { COARSEST_VIEW_ZOOM = 9 }; // at which a planet's valleys show

static const struct {
    float stranger;      // the worth of land that is of another kind
    float water, height; // of having water in view, and of relief for its height above the sea
    float enough_land, enough_alike; // shares of the view
    float slope[2], steep;           // too steep to stand on and gentle enough; the first's worth
    float centred;        // how much is lost at the edge of a look, which the next could not mend
    int icy, bleak, mild; // how much each kind of land counts towards being the commonest
} WORTH = {.stranger = 0.3f,
           .water = 0.6f,
           .height = 1 / 2500.0f,
           .enough_land = 2 / 3.0f,
           .enough_alike = 0.5f,
           .slope = {0.25f, 0.075f},
           .steep = 0.01f,
           .centred = 0.5f,
           .icy = 0,
           .bleak = 1,
           .mild = 3};

static bool is_land(int biome) {
    return biome != BIOME_SEA && biome != BIOME_LAKE && biome != BIOME_RIVER;
}

static bool is_at_home(const glance *g, int cell, span home_m) {
    trn_place place;
    trn_move_place(&place, g, cell);
    int64_t x = floor_i64(place.x_m), y = floor_i64(place.y_m);
    return span_holds(home_m, (span){x, y, x + 1, y + 1});
}

static int weight_of(int biome) {
    if (biome == BIOME_ICE) return WORTH.icy;
    return biome == BIOME_TUNDRA || biome == BIOME_TAIGA || biome == BIOME_DESERT ? WORTH.bleak
                                                                                  : WORTH.mild;
}

static float worth_of(const glance *g, int cell, int typical, bool is_last) {
    if (!is_land(g->biome[cell]) || g->level_m[cell] > NO_WATER) return 0;
    float here_m = g->height_m[cell], highest_m = here_m, alike = 0, water = 0, land = 0;
    for (int dy = -VIEW_CELLS; dy <= VIEW_CELLS; dy++)
        for (int i = cell + dy * GLANCE_SIDE - VIEW_CELLS;
             i <= cell + dy * GLANCE_SIDE + VIEW_CELLS; i++) {
            highest_m = max_f(highest_m, g->height_m[i]);
            alike += g->biome[i] == typical;
            land += is_land(g->biome[i]);
            water = max_f(water, g->level_m[i] > NO_WATER);
        }
    float cells = (2 * VIEW_CELLS + 1) * (2 * VIEW_CELLS + 1);
    float worth = (1 + sqrt_f(highest_m - here_m)) / (1 + WORTH.height * abs_f(here_m)) *
                  (1 + WORTH.water * water) * ramp_f(land / cells, 0, WORTH.enough_land) *
                  (WORTH.stranger + ramp_f(alike / cells, 0, WORTH.enough_alike)) *
                  (g->biome[cell] == typical ? 1 : WORTH.stranger);
    return is_last ? worth * (WORTH.steep + ramp_f(g->slope[cell], WORTH.slope[0], WORTH.slope[1]))
                   : worth;
}

// Returns false if there is no land.
static bool move_to_best(const glance *g, span home_m, int typical, bool is_first,
                         trn_place *start) {
    enum { HALF = GLANCE_SIDE / 2 };
    float best = 0;
    for (int y = VIEW_CELLS; y < GLANCE_SIDE - VIEW_CELLS; y++)
        for (int x = VIEW_CELLS; x < GLANCE_SIDE - VIEW_CELLS; x++) {
            int cell = y * GLANCE_SIDE + x;
            float off =
                (float)((x - HALF) * (x - HALF) + (y - HALF) * (y - HALF)) / (2 * HALF * HALF);
            float worth = worth_of(g, cell, typical, g->window.zoom >= LAST_ZOOM) *
                          (is_first ? 1 : 1 - WORTH.centred * off);
            if (worth <= best || !is_at_home(g, cell, home_m)) continue;
            best = worth;
            trn_move_place(start, g, cell);
        }
    return best > 0;
}

// For each kind of land: how much of it home has, and the glance that holds the most.
typedef struct census {
    int cells[BIOME_COUNT], most[BIOME_COUNT];
    double x_m[BIOME_COUNT], y_m[BIOME_COUNT];
} census;

static void count_land(const glance *g, const trn_place *middle, span home_m, census *c) {
    int cells[BIOME_COUNT] = {0};
    for (int cell = 0; cell < GLANCE_CELLS; cell++)
        if (is_land(g->biome[cell]) && is_at_home(g, cell, home_m)) cells[g->biome[cell]]++;
    for (int biome = 0; biome < BIOME_COUNT; biome++) {
        c->cells[biome] += cells[biome];
        if (cells[biome] <= c->most[biome]) continue;
        c->most[biome] = cells[biome];
        c->x_m[biome] = middle->x_m, c->y_m[biome] = middle->y_m;
    }
}

// A glance is too small for a whole planet, so its squares are looked at in turn.
static trn_error look_over_home(source *from, span home_m, int zoom, int *typical,
                                trn_place *start) {
    const double step_m = (double)(GLANCE_SIDE - 2 * VIEW_CELLS) * zoom_cell_m(zoom);
    census c = {0};
    glance g;
    for (int row = 0; (double)home_m.y0 + row * step_m < (double)home_m.y1; row++)
        for (int column = 0; (double)home_m.x0 + column * step_m < (double)home_m.x1; column++) {
            trn_place middle = {.x_m = (double)home_m.x0 + (column + 0.5) * step_m,
                                .y_m = (double)home_m.y0 + (row + 0.5) * step_m};
            trn_error error = trn_glance_at(from, &middle, zoom_cell_m(zoom), &g);
            if (error) return error;
            count_land(&g, &middle, home_m, &c);
        }
    for (int biome = 0; biome < BIOME_COUNT; biome++)
        if (c.cells[biome] * weight_of(biome) > c.cells[*typical] * weight_of(*typical))
            *typical = biome;
    if (!c.cells[*typical]) return TRN_OK;
    trn_place middle = {.x_m = c.x_m[*typical], .y_m = c.y_m[*typical]};
    trn_error error = trn_glance_at(from, &middle, zoom_cell_m(zoom), &g);
    if (!error) move_to_best(&g, home_m, *typical, true, start);
    return error;
}

trn_error trn_find_start(source *from, trn_place *start) {
    span root_m = {0, 0, ROOT_TILE_M, ROOT_TILE_M};
    span home_m = from->edition->home ? span_within(from->edition->home(from), root_m) : root_m;
    if (span_is_empty(home_m)) home_m = root_m;
    int64_t side_m = home_m.x1 - home_m.x0 > home_m.y1 - home_m.y0 ? home_m.x1 - home_m.x0
                                                                   : home_m.y1 - home_m.y0;
    int first = min_i(zoom_for((float)side_m / TRN_TILE_CELLS), LAST_ZOOM - 1), typical = BIOME_ICE;
    *start = (trn_place){.kind = TRN_PLACE_SCENIC,
                         .x_m = (double)(home_m.x0 + home_m.x1) / 2,
                         .y_m = (double)(home_m.y0 + home_m.y1) / 2};
    trn_error error = look_over_home(from, home_m, first, &typical, start);
    for (int zoom = first; !error && zoom < LAST_ZOOM;) {
        glance g;
        zoom = min_i(zoom + ZOOMS_PER_LOOK, LAST_ZOOM);
        error = trn_glance_at(from, start, zoom_cell_m(zoom), &g);
        if (!error && !move_to_best(&g, home_m, typical, false, start))
            trn_move_place(start, &g, GLANCE_CELLS / 2 + GLANCE_SIDE / 2);
    }
    // A small home fills the screen, and a planet is seen from where its valleys show.
    start->zoom = clamp_i(first + ZOOMS_BACK, COARSEST_VIEW_ZOOM, LAST_ZOOM + 1);
    start->size_m = SCREEN_CELLS * zoom_cell_m(start->zoom);
    trn_name_place(start, hash_cell(0, floor_i64(start->x_m), floor_i64(start->y_m)));
    return error;
}
