// The one table of functions through which the library reads an edition of the terrain.
#ifndef TRN_EDITION_H
#define TRN_EDITION_H

#include "base/parameters.h"
#include "shapes/pillar_site.h"
#include "surface/candidates.h"
#include "surface/landscape.h"

struct edition;

// One thread's way to one edition. The edition's own state starts with this.
typedef struct source {
    const struct edition *edition;
    trn_allocator allocator;
    trn_cache *cache;
    trn_simd simd;
    arena *memory;
} source;

enum { MAX_DRAWN_SIDE = TRN_TILE_CELLS + 1 };

// Cells to draw, at most MAX_DRAWN_SIDE a side, and who reads them.
typedef struct drawing {
    int zoom;
    span cells;
    unsigned wants;
    // Called for each strip, whose `cells` together make up the drawing's.
    void (*read)(const void *reader, const landscape *strip, span cells);
    const void *reader;
} drawing;

// How the search for one kind of place goes outwards.
typedef struct search_plan {
    double region_m; // the side of the squares that are read one at a time
    int rings;       // of regions around the first, at most
} search_plan;

typedef struct edition {
    int number;
    param_table params;
    const named_recipe *recipes; // the default one first
    int recipe_count, biome_count, place_kind_count;

    bool takes_maps; // guides and sketches

    // Sets up the `state_bytes` that start at `s`, whose own members are set already.
    size_t state_bytes;
    void (*open)(source *s);
    // Makes a checked terrain the one that the rest work on.
    void (*enter)(source *s, const trn_terrain *terrain);

    trn_error (*draw)(source *s, const drawing *d);

    // Every site whose radius touches the area, in an order that does not depend on it. The area
    // is at most 40 km a side, and `list` holds PILLAR_MAX_SITES.
    trn_error (*find_pillars)(source *s, span area_m, pillar_site *list, int *count);

    // As trn_trace_river, with checked arguments.
    trn_error (*trace_river)(source *s, int zoom, double x_m, double y_m, trn_river_point *points,
                             int capacity, int *count, trn_river_end *end);

    // Of the land at a point whose ground is that high. Null in an edition without provinces.
    trn_error (*name_province)(source *s, double x_m, double y_m, float ground_m,
                               const char **name);

    search_plan (*plan_search)(source *s, trn_place_kind kind);
    // Offers the likely places of one region. `was_read` stays false if a glance ruled it out.
    trn_error (*offer_places)(source *s, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read);
    // Looks more closely at an offered place, before it is drawn. It may move it, or set its size
    // to 0.
    trn_error (*review_place)(source *s, trn_place *place);
    // Where a visitor should start looking, in metres. Null means all of tile 0/0/0.
    span (*home)(source *s);
} edition;

#endif
