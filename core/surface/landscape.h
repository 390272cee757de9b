// The neutral surface: the ground, water and cover of a strip of cells, whichever edition drew it.
#ifndef TRN_LANDSCAPE_H
#define TRN_LANDSCAPE_H

#include "base/arena.h"

// What a reader wants beyond the ground and its water. An edition draws no more than it must.
enum {
    WANT_PILLARS = 1 << 0, // without this, height_m may be ground_m
    WANT_UPLIFT = 1 << 1,
    WANT_CLIMATE = 1 << 2,
    WANT_ICE = 1 << 3,   // includes the climate, but may leave both unset under deep water
    WANT_COVER = 1 << 4, // includes the climate and the ice
    WANT_BIOME = 1 << 5,
};

#define NO_WATER (-1e9f)

// The planes are right in the wanted cells and one cell around them, and the heights in two.
enum { LANDSCAPE_MARGIN = 2 };

typedef struct landscape {
    arena *memory; // for a reader's own planes, which last as long as these
    int zoom;
    float cell_m;
    grid grid;
    uint64_t sky_salt; // for clouds

    const float *ground_m;
    const float *height_m; // with the pillars
    const float *level_m;  // of the sea, a lake or a river; water stands where it is the higher
    const float *mottle;   // noise with a deviation of about 1, which varies rock and vegetation
    const float *valley;   // 1 on a valley's floor

    // Shares of the cell, each null where the strip has none:
    const float *sand, *pillar, *river;
    const float *ink;  // a river's share on a map, where even a thin one shows
    const float *foam; // the white water of rapids and falls

    const float *uplift;                   // WANT_UPLIFT
    const float *moisture, *temperature_c; // WANT_CLIMATE
    const float *ice, *ice_sheet;          // WANT_ICE; a sheet is ice that buries the relief

    // WANT_COVER:
    const float *beach, *salt, *marsh;
    const float *soil;   // 0 on bare stone
    const float *forest; // of the land around
    const float *trees;  // here

    const float *biome; // WANT_BIOME: a biome_id, as a whole number
} landscape;

#ifdef LANES
#include "base/vector.h"

// Every vector of a landscape's cells but those of its first and last row.
// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name
#define EACH_INNER_VECTOR(g, i)                                                                    \
    for (int i = (g).width, end_ = grid_cells(g) - (g).width; (i) < end_; (i) += LANES)
// NOLINTEND(bugprone-macro-parentheses)

// Rise over run, towards the east and the south.
typedef struct incline {
    vf east, south;
} incline;

INLINE incline incline_at(const float *at, int width, float cell_m) {
    return (incline){(vload(at + 1) - vload(at - 1)) * (0.5f / cell_m),
                     (vload(at + width) - vload(at - width)) * (0.5f / cell_m)};
}

INLINE incline incline_of(const landscape *l, const float *plane, int i) {
    return incline_at(plane + i, l->grid.width, l->cell_m);
}

INLINE vf slope_of(incline n) { return vsqrt(n.east * n.east + n.south * n.south); }

INLINE vf depth_at(const landscape *l, int i) {
    return vat_least(vload(l->level_m + i) - vload(l->height_m + i), 0);
}

INLINE vf share_at(const float *plane, int i) { return plane ? vload(plane + i) : vset(0); }
#endif

#endif
