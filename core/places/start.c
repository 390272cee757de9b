// Finds where a visitor should start: in the commonest kind of land, on gentle, dry ground with
// relief and water in view. It looks at the whole of the world's home, and then ever more closely.
#include "places/glance.h"
#include "places/places.h"

enum { ZOOMS_PER_LOOK = 2, LAST_ZOOM = 13, VIEW_CELLS = 3, ZOOMS_BACK = 2, ROOT_TILE_M = 1 << 25 };

static const struct {
    float stranger;      // the worth of land that is of another kind
    float water, height; // of having water in view, and of relief for its height above the sea
    float steepest;      // slope to stand on, at the last look
    float centred;       // how much is lost at the edge of a look, which the next could not mend
} WORTH = {
    .stranger = 0.3f, .water = 0.6f, .height = 1 / 2500.0f, .steepest = 0.25f, .centred = 0.5f};

static bool is_land(int biome) {
    return biome != BIOME_SEA && biome != BIOME_LAKE && biome != BIOME_RIVER;
}

static bool is_at_home(const glance *g, int cell, span home_m) {
    trn_place place;
    trn_move_place(&place, g, cell);
    int64_t x = floor_i64(place.x_m), y = floor_i64(place.y_m);
    return span_holds(home_m, (span){x, y, x + 1, y + 1});
}

static int commonest_land(const glance *g, span home_m) {
    int counts[BIOME_COUNT] = {0}, commonest = BIOME_ICE;
    for (int cell = 0; cell < GLANCE_CELLS; cell++)
        if (is_land(g->biome[cell]) && g->biome[cell] != BIOME_ICE && is_at_home(g, cell, home_m))
            counts[g->biome[cell]]++;
    for (int biome = 0; biome < BIOME_COUNT; biome++)
        if (counts[biome] > counts[commonest]) commonest = biome;
    return commonest;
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
                  (1 + WORTH.water * water) * min_f(1.5f * land / cells, 1) *
                  (WORTH.stranger + min_f(2 * alike / cells, 1)) *
                  (g->biome[cell] == typical ? 1 : WORTH.stranger);
    return is_last ? worth * (0.01f + ramp_f(g->slope[cell], WORTH.steepest, 0.3f * WORTH.steepest))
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

// A glance is too small for a whole planet, so its squares are looked at in turn.
static trn_error look_over_home(source *from, span home_m, int zoom, int *typical,
                                trn_place *start) {
    const double step_m = (double)(GLANCE_SIDE - 2 * VIEW_CELLS) * zoom_cell_m(zoom);
    int most_land = 0;
    glance g, best;
    for (int row = 0; (double)home_m.y0 + row * step_m < (double)home_m.y1; row++)
        for (int column = 0; (double)home_m.x0 + column * step_m < (double)home_m.x1; column++) {
            trn_place middle = {.x_m = (double)home_m.x0 + (column + 0.5) * step_m,
                                .y_m = (double)home_m.y0 + (row + 0.5) * step_m};
            trn_error error = trn_glance_at(from, &middle, zoom_cell_m(zoom), &g);
            if (error) return error;
            int land = 0;
            for (int cell = 0; cell < GLANCE_CELLS; cell++)
                if (is_land(g.biome[cell]) && is_at_home(&g, cell, home_m))
                    land += g.biome[cell] == BIOME_ICE                                      ? 1
                            : g.biome[cell] == BIOME_TUNDRA || g.biome[cell] == BIOME_TAIGA ? 4
                                                                                            : 8;
            if (land > most_land) most_land = land, best = g;
        }
    if (most_land)
        move_to_best(&best, home_m, *typical = commonest_land(&best, home_m), true, start);
    return TRN_OK;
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
    start->zoom = clamp_i(first + ZOOMS_BACK, 9, LAST_ZOOM + 1);
    start->size_m = SCREEN_CELLS * zoom_cell_m(start->zoom);
    trn_name_place(start, hash_cell(0, floor_i64(start->x_m), floor_i64(start->y_m)));
    return error;
}
