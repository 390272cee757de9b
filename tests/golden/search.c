// Scans ever wider country around the rows that a world already has, and closes in on the patch
// that best shows the goal. A row near an old one shares its coarse levels, and is cheap to check.
#include "search.h"

#include <stdlib.h>
#include <string.h>

#include "evidence.h"
#include "row.h"

enum { SCAN_SIDE = 160, PATCH_REACH = 16, PATCH_STEP = 4 }; // in cells
enum { ZOOM_STEP = 2, USUAL_ZOOM = 11, PLACES_VISITED = 12 };

static float score_patch(const float *scores, int dx, int dy) {
    const float *middle = scores + (SCAN_SIDE / 2 + dy) * SCAN_SIDE + SCAN_SIDE / 2 + dx;
    float sum = 0;
    for (int y = -PATCH_REACH; y < PATCH_REACH; y++)
        for (int x = -PATCH_REACH; x < PATCH_REACH; x++) sum += middle[y * SCAN_SIDE + x];
    return sum;
}

// Moves to the patch with the best score, the nearest of equals. False if none has any.
static bool move_to_best(trn_generator *generator, const goal *g, row *r) {
    const int reach = SCAN_SIDE / 2 - PATCH_REACH;
    float *scores = score_cells(generator, g, r, SCAN_SIDE), best = 0;
    int best_dx = 0, best_dy = 0;
    for (int dy = -reach; dy <= reach; dy += PATCH_STEP)
        for (int dx = -reach; dx <= reach; dx += PATCH_STEP) {
            float score = score_patch(scores, dx, dy);
            bool is_nearer = dx * dx + dy * dy < best_dx * best_dx + best_dy * best_dy;
            if (score > best || (score == best && is_nearer))
                best = score, best_dx = dx, best_dy = dy;
        }
    free(scores);
    r->x_m += (int64_t)(best_dx * trn_cell_m(r->zoom));
    r->y_m += (int64_t)(best_dy * trn_cell_m(r->zoom));
    return best > 0;
}

static bool close_in(trn_generator *generator, const goal *g, row *r) {
    while (move_to_best(generator, g, r)) {
        if (row_meets(generator, g, r)) return true;
        if (r->zoom >= g->max_zoom) break;
        r->zoom += r->zoom + ZOOM_STEP <= g->min_zoom ? ZOOM_STEP : 1;
    }
    return false;
}

static bool is_in_scan(const row *scan, const row *r) {
    double reach_m = trn_cell_m(scan->zoom) * SCAN_SIDE / 4;
    return (double)llabs(r->x_m - scan->x_m) <= reach_m &&
           (double)llabs(r->y_m - scan->y_m) <= reach_m;
}

// Scans at home's zoom around each row of its world, the newest first, and then around home itself.
static bool scan_world(trn_generator *generator, const goal *g, const row *home, const row *rows,
                       int count, row *found) {
    row last = {0};
    for (int i = count - 1; i >= -1; i--) {
        const row *near = i >= 0 ? &rows[i] : home;
        if (near->seed != home->seed || strcmp(near->recipe, home->recipe) != 0) continue;
        if (last.recipe && is_in_scan(&last, near)) continue;
        *found = last =
            (row){home->recipe, g->subject, home->seed, home->zoom, near->x_m, near->y_m, {0}};
        if (close_in(generator, g, found)) return true;
    }
    return false;
}

// For what is too small to show in a wide scan, such as a field of pillars.
static bool visit_places(trn_generator *generator, const goal *g, const row *home,
                         trn_place_kind kind, row *found) {
    trn_world world = world_of(home);
    trn_place places[PLACES_VISITED];
    int count;
    require(trn_find_places(generator, &world, kind, (double)home->x_m, (double)home->y_m, places,
                            PLACES_VISITED, &count));
    for (const trn_place *p = places; p < places + count; p++) {
        *found = *home;
        found->zoom = p->zoom;
        found->x_m = (int64_t)p->x_m;
        found->y_m = (int64_t)p->y_m;
        if (g->kind == GOAL_PLACE || close_in(generator, g, found)) return true;
    }
    return false;
}

static row home_for(const goal *g, row home) {
    home.subject = g->subject;
    if (g->kind == GOAL_RECIPE) home.recipe = g->subject;
    return home;
}

// The zoom of the first, narrowest scan.
static int first_zoom(const goal *g) {
    return g->min_zoom > 0 ? g->min_zoom : g->max_zoom < USUAL_ZOOM ? g->max_zoom : USUAL_ZOOM;
}

static bool find_by_scans(trn_generator *generator, const goal *g, const row *rows, int count,
                          row *found) {
    for (int zoom = first_zoom(g); zoom > -ZOOM_STEP; zoom -= ZOOM_STEP)
        for (const row *h = EDITION.homes; h->recipe; h++) {
            row home = home_for(g, *h);
            home.zoom = zoom > 0 ? zoom : 0;
            if (world_suits(g, &home) && scan_world(generator, g, &home, rows, count, found))
                return true;
        }
    return false;
}

static bool find_by_places(trn_generator *generator, const goal *g, row *found) {
    for (const row *h = EDITION.homes; h->recipe; h++) {
        row home = home_for(g, *h);
        for (int kind = 0; kind < EDITION.place_kind_count; kind++)
            if ((g->kind != GOAL_PLACE || kind == g->id) && world_suits(g, &home) &&
                visit_places(generator, g, &home, kind, found))
                return true;
    }
    return false;
}

bool find_window(trn_generator *generator, const goal *g, const row *rows, int count, row *found) {
    return (g->kind != GOAL_PLACE && find_by_scans(generator, g, rows, count, found)) ||
           find_by_places(generator, g, found);
}
