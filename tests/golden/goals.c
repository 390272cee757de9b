#include "goals.h"

#include <stdio.h>
#include <string.h>

#include "row.h"

enum { MOST_GOALS = 1024, FIRST_SHORE_ZOOM = 10, FIRST_FINE_ZOOM = 17 };

static const char *const KIND_NAMES[GOAL_KIND_COUNT] = {
    [GOAL_RECIPE] = "recipe",     [GOAL_PLACE] = "place",     [GOAL_SHORE] = "shore",
    [GOAL_LANDFORM] = "landform", [GOAL_PARAM] = "parameter", [GOAL_BIOME] = "biome"};

// The tectonic maps, the valleys and the detail each have their own zooms.
static const struct { int min, max; } ZOOM_BANDS[] = {{0, 7}, {8, 13}, {14, TRN_MAX_ZOOM}};

static void add(goals *all, goal_kind kind, const char *subject, int id, int min_zoom, int max_zoom,
                bool is_far) {
    require(all->count < MOST_GOALS ? TRN_OK : TRN_ERROR_RANGE);
    goal *g = &all->list[all->count++];
    *g = (goal){"", kind, subject, id, min_zoom, max_zoom, is_far};
    snprintf(g->name, sizeof g->name, "%s %s%s, zoom %d-%d", KIND_NAMES[kind], subject,
             is_far ? ", far" : "", min_zoom, max_zoom);
}

static bool is_water(const char *biome) {
    return strcmp(biome, "sea") == 0 || strcmp(biome, "lake") == 0 || strcmp(biome, "river") == 0;
}

static void add_shores(goals *all, int biome) {
    const char *name = trn_biome_at(biome)->name;
    for (int zoom = FIRST_SHORE_ZOOM; zoom <= TRN_MAX_ZOOM; zoom++)
        add(all, GOAL_SHORE, name, biome, zoom, zoom, false);
    add(all, GOAL_SHORE, name, biome, FIRST_FINE_ZOOM, TRN_MAX_ZOOM, true);
}

// Goals that few windows meet come first, as the rows found for them meet many of the others.
goals list_goals(void) {
    if (EDITION.param_count > trn_param_count() || EDITION.biome_count > trn_biome_count() ||
        EDITION.place_kind_count > TRN_PLACE_KIND_COUNT)
        require(TRN_ERROR_RANGE);
    goals all = {allocate(MOST_GOALS, sizeof(goal)), 0};
    for (int i = 0; i < EDITION.place_kind_count; i++)
        add(&all, GOAL_PLACE, trn_place_kind_name(i), i, 0, TRN_MAX_ZOOM, false);
    for (int i = 0; i < EDITION.biome_count; i++)
        if (is_water(trn_biome_at(i)->name)) add_shores(&all, i);
    for (int i = 0; EDITION.landforms[i].name; i++) {
        const landform *l = &EDITION.landforms[i];
        add(&all, GOAL_LANDFORM, l->name, i, l->min_zoom, l->max_zoom, false);
    }
    for (int i = 0; i < EDITION.param_count; i++)
        add(&all, GOAL_PARAM, trn_param_at(i)->name, i, 0, TRN_MAX_ZOOM, false);
    for (int i = 0; i < EDITION.biome_count; i++)
        add(&all, GOAL_BIOME, trn_biome_at(i)->name, i, 0, TRN_MAX_ZOOM, false);
    for (int band = 0; band < COUNT(ZOOM_BANDS); band++) {
        int min = ZOOM_BANDS[band].min, max = ZOOM_BANDS[band].max;
        for (int i = 0; i < trn_builtin_recipe_count(); i++)
            add(&all, GOAL_RECIPE, trn_builtin_recipe_name(i), i, min, max, false);
        // Without this, the release could not record a recipe that it lacks.
        for (const setting *s = EDITION.settings; s->recipe; s++)
            if (s == EDITION.settings || strcmp(s->recipe, s[-1].recipe) != 0)
                add(&all, GOAL_RECIPE, s->recipe, 0, min, max, false);
    }
    return all;
}
