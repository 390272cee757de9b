// Searches outwards, ring by ring, for the nearest places of one kind.
#include <stdlib.h>

#include "base/coordinates.h"
#include "places/landforms.h"

// The bounds of one search: regions read, and candidates drawn.
enum { MAX_REGIONS = 49, MAX_CANDIDATES = TRN_MAX_PLACES * 3 / 2 + 4 };

static const struct {
    const char *name;
    confirmer *confirm;
    bool travels; // so far that two candidates may arrive at one spot
} KINDS[TRN_ALL_PLACE_KIND_COUNT] = {
    [TRN_PLACE_PEAK] = {"peak", trn_confirm_peak, true},
    [TRN_PLACE_VOLCANO] = {"volcano", trn_confirm_height, false},
    [TRN_PLACE_CRATER] = {"crater", trn_confirm_height, false},
    [TRN_PLACE_PILLARS] = {"pillars", trn_confirm_pillars, false},
    [TRN_PLACE_LAKE] = {"lake", trn_confirm_lake, false},
    [TRN_PLACE_RIVER_MOUTH] = {"river_mouth", trn_confirm_river_mouth, true},
    [TRN_PLACE_RIFT] = {"rift", trn_confirm_height, false},
    [TRN_PLACE_DUNES] = {"dunes", trn_confirm_dunes, false},
    [TRN_PLACE_SCENIC] = {"scenic", trn_confirm_spot, false},
    [TRN_PLACE_CANYON] = {"canyon", trn_confirm_canyon, true},
    [TRN_PLACE_GLACIER] = {"glacier", trn_confirm_glacier, true},
    [TRN_PLACE_DELTA] = {"delta", trn_confirm_delta, false},
    [TRN_PLACE_WATERFALL] = {"waterfall", trn_confirm_waterfall, true},
};

const char *trn_any_place_kind_name(trn_place_kind kind) { return KINDS[kind].name; }

const char *trn_place_kind_name(trn_place_kind kind) {
    return (unsigned)kind < TRN_PLACE_KIND_COUNT ? KINDS[kind].name : NULL;
}

static trn_error gather(source *from, trn_place_kind kind, candidates *all) {
    search_plan plan = from->edition->plan_search(from, kind);
    int64_t home_x = floor_i64(all->x_m / plan.region_m),
            home_y = floor_i64(all->y_m / plan.region_m);
    for (int ring = 0, read = 0; ring <= plan.rings; ring++) {
        if (all->count == all->capacity &&
            all->list[all->count - 1].distance_m <= (ring - 1) * plan.region_m)
            break;
        for (int dy = -ring; dy <= ring; dy++)
            for (int dx = -ring; dx <= ring; dx += abs(dy) == ring ? 1 : 2 * ring) {
                bool was_read = false;
                trn_error error = from->edition->offer_places(from, kind, home_x + dx, home_y + dy,
                                                              all, &was_read);
                read += was_read;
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

static bool has_left_square(const candidate *offered, const trn_place *now) {
    double side_m = offered->square_m;
    return side_m > 0 && (floor_i64(offered->place.x_m / side_m) != floor_i64(now->x_m / side_m) ||
                          floor_i64(offered->place.y_m / side_m) != floor_i64(now->y_m / side_m));
}

trn_error trn_search_places(source *from, trn_place_kind kind, double x_m, double y_m,
                            trn_place *places, int capacity, int *count) {
    candidate unconfirmed[MAX_CANDIDATES] = {0}, confirmed[TRN_MAX_PLACES] = {0};
    candidates likely = {unconfirmed, 0, capacity * 3 / 2 + 4, x_m, y_m};
    candidates found = {confirmed, 0, capacity, x_m, y_m};
    trn_error error = gather(from, kind, &likely);
    for (int i = 0; !error && i < likely.count; i++) {
        candidate c = likely.list[i];
        if (found.count == capacity &&
            c.distance_m - c.place.size_m > confirmed[capacity - 1].distance_m)
            break;
        c.place.kind = kind;
        error = from->edition->review_place(from, &c.place);
        if (!error && c.place.size_m > 0) error = KINDS[kind].confirm(from, &c.place);
        if (error || c.place.size_m == 0 || is_repeat(&found, &c.place) ||
            (KINDS[kind].travels && has_left_square(&likely.list[i], &c.place)))
            continue;
        c.place.zoom = zoom_for(c.place.size_m / SCREEN_CELLS);
        trn_name_place(&c.place, c.hash);
        trn_keep_if_near(&found, c);
    }
    for (int i = 0; i < found.count; i++) places[i] = confirmed[i].place;
    *count = found.count;
    return error;
}
