// Where volcanoes, lone mountains, craters, dry depressions and pillar fields are.
//
// Each belongs to a node of one level of the pyramid, between that level's rivers, and is no wider
// than the gap. So it dams no river, and the finer levels drain it like any other ground.
#ifndef TRN_SITES_H
#define TRN_SITES_H

#include "v1/drainage/level.h"

typedef enum site_kind {
    SITE_DEPRESSION,
    SITE_VOLCANO,
    SITE_MOUNTAIN,
    SITE_CRATER,
    SITE_PILLARS,
    SITE_MESAS,
} site_kind;

// Sets of kinds.
enum {
    SITES_SHAPING =
        1 << SITE_DEPRESSION | 1 << SITE_VOLCANO | 1 << SITE_MOUNTAIN | 1 << SITE_CRATER,
    SITES_OF_STACKS = 1 << SITE_PILLARS | 1 << SITE_MESAS,
};

typedef struct site {
    site_kind kind;
    profile_id profile;
    int level;
    int64_t cell_x, cell_y;
    float x, y; // from that cell's corner, in cells
    float radius_m;
    float base_m;   // the ground that it stands on; for a depression, its floor
    float height_m; // of the rim above the base
    float lake_m;   // the level of the lake in its hollow, or NO_LAKE
    float wear;     // 0 when fresh, 1 when deeply gullied
    uint64_t hash;
} site;

typedef struct sites {
    const site *list;
    int count;
} sites;

// The outline strays from the radius by at most this factor.
#define SITE_REACH 1.3f

// The sites of the given kinds that touch `cells` of level `index` and belong to coarser levels,
// in an order that does not depend on `cells`. The list is on the generator's stack.
trn_error trn_find_sites(trn_generator *generator, int index, span cells, unsigned kinds,
                         sites *out);

// The finest level that holds sites of these kinds.
int trn_finest_site_level(const terrain *t, unsigned kinds);

static inline double site_x_m(const site *s) {
    return ((double)s->cell_x + s->x) * level_cell_m(s->level);
}
static inline double site_y_m(const site *s) {
    return ((double)s->cell_y + s->y) * level_cell_m(s->level);
}

#endif
