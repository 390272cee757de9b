// The things that an edition's rows must hold between them.
#ifndef GOLDEN_GOALS_H
#define GOLDEN_GOALS_H

#include "edition.h"

typedef enum goal_kind {
    GOAL_RECIPE,   // dry land in a built-in recipe
    GOAL_PLACE,    // where the release's trn_find_places pointed
    GOAL_SHORE,    // one kind of water, and the land beside it
    GOAL_LANDFORM, // heights that lack it once it is switched off
    GOAL_PARAM,    // samples that change when it is put back to its default
    GOAL_BIOME,
    GOAL_KIND_COUNT,
} goal_kind;

typedef struct goal {
    char name[80];
    goal_kind kind;
    const char *subject; // the name of a recipe, a kind of place, a landform and so on
    int id;              // and its index; for a shore, that of the water's biome
    int min_zoom, max_zoom;
    bool is_far; // from the origin, where a position no longer fits 32 bits
} goal;

typedef struct goals {
    goal *list; // for the caller to free
    int count;
} goals;

goals list_goals(void);

#endif
