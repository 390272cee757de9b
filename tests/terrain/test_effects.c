// Every parameter changes the terrain somewhere.
#include "measures.h"

// Each changed recipe is a new world, so the probe that is likeliest to show it is tried first.
typedef struct probe {
    const char *likely; // starts of parameters' names, each after a space
    view seen;
} probe;

enum { MAX_PROBES = 32 };
static probe probes[MAX_PROBES];
static int probe_count;
static trn_terrain busy;

static void add_probe(const char *likely, spot at, int zoom, int side) {
    assert_true(probe_count < MAX_PROBES);
    probes[probe_count++] = (probe){likely, view_of(&busy, window_at(at, zoom, side))};
}

static spot add_place(const char *likely, trn_place_kind kind) {
    trn_place place = find_place(&busy, kind);
    add_probe(likely, spot_of(&place), zoom_to_fit(place.size_m, 48), 48);
    return spot_of(&place);
}

// Pillars and mesas are one kind of place, so each is sought in a world without the other.
static void add_stacks(const char *likely, const char *other) {
    trn_terrain alone = with(busy, other, 0);
    trn_place field = find_place(&alone, TRN_PLACE_PILLARS);
    add_probe(likely, spot_of(&field), 14, 96);
}

// The highest land that has the sea beside it, and is too warm for fjords.
static spot find_high_shore(spot at) {
    enum { SIDE = 96 };
    for (int zoom = 2; zoom <= 14; zoom += 3) {
        view v = view_of(&busy, window_at(at, zoom, SIDE));
        float highest_m = 0;
        for (int i = SIDE; i < v.count; i++) {
            if (!is_land(&v, i) || is_land(&v, i - SIDE) || v.at.temperature_c[i - SIDE] < 10 ||
                v.at.height_m[i] <= highest_m)
                continue;
            highest_m = v.at.height_m[i];
            at = spot_in(&v.window, i);
        }
        free_view(&v);
    }
    return at;
}

static int lay_probes(void **state) {
    if (start_shared(state)) return 1;
    const char *const common[] = {"mountains.lone", "craters.share", "depressions.share",
                                  "karst.share",    "lakes.share",   "pillars.share",
                                  "pillars.mesas",  "volcanoes.lone"};
    busy = world_of("earth", 1);
    for (int i = 0; i < COUNT(common); i++) busy = with(busy, common[i], 0.6);
    // Cliffs need a hilly coast that is not drowned.
    busy = with(with(busy, "coast.drowning_m", 0), "hills.share", 0.9);
    spot inland = find_inland(&busy, TROPICS);
    add_probe("", inland, 0, 64);
    add_probe("", (spot){EQUATOR_M, EQUATOR_M}, 0, TRN_TILE_CELLS);
    add_probe(" lakes.", add_place("", TRN_PLACE_SCENIC), 8, 128);
    add_probe(" mountains. erosion. plains. hills.steepness", inland, 7, 128);
    add_probe(" depressions. coast.drowning_m ranges.ruggedness ridges.", inland, 4, 256);
    add_place(" volcanoes.", TRN_PLACE_VOLCANO);
    add_place(" craters.", TRN_PLACE_CRATER);
    add_probe(" dunes.", add_place("", TRN_PLACE_DUNES), 12, 48);
    add_stacks(" pillars. karst.", "pillars.mesas");
    add_stacks(" pillars.mesas", "pillars.share");
    add_probe(" ice.glaciers", add_place("", TRN_PLACE_GLACIER), 12, 48);
    add_probe(" detail. erosion.hillslope_m", add_place("", TRN_PLACE_PEAK), 16, 64);
    add_probe(" rivers.", find_big_river(&busy, inland), 11, 96);
    add_place(" coast.deltas", TRN_PLACE_RIVER_MOUTH);
    add_probe(" coast.cliffs", find_high_shore(inland), 14, 128);
    for (int i = 0; i < 4; i++)
        add_probe(" coast.fjords_m", (spot){(i + 0.5) * EQUATOR_M / 2, EQUATOR_M / 4}, 3, 256);
    return 0;
}

static int free_probes(void **state) {
    for (int i = 0; i < probe_count; i++) free_view(&probes[i].seen);
    return stop_shared(state);
}

static bool is_likely(const probe *p, const char *name) {
    for (const char *word = strchr(p->likely, ' '); word; word = strchr(word + 1, ' '))
        if (strncmp(word + 1, name, strcspn(word + 1, " ")) == 0) return true;
    return false;
}

static bool shows_somewhere(const trn_terrain *changed, const char *name) {
    for (int pass = 0; pass < 2; pass++)
        for (const probe *p = probes; p < probes + probe_count; p++) {
            if (is_likely(p, name) != (pass == 0)) continue;
            view v = view_of(changed, p->seen.window);
            bool differs = differing_plane(&v, &p->seen) != NULL;
            free_view(&v);
            if (differs) return true;
        }
    return false;
}

static void every_parameter_changes_the_terrain(void **state) {
    (void)state;
    int idle = 0;
    const int step = THINNING > 5 ? THINNING : 1;
    for (int i = 0; i < param_count(); i += step) {
        const trn_param *p = param_at(i);
        double now = busy.recipe.values[i];
        trn_terrain changed = with(busy, p->name, now - p->min > p->max - now ? p->min : p->max);
        if (shows_somewhere(&changed, p->name)) continue;
        print_error("%s changes nothing\n", p->name);
        idle++;
    }
    assert_int_equal(idle, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_parameter_changes_the_terrain)};
    return cmocka_run_group_tests(tests, lay_probes, free_probes);
}
