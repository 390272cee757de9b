// The ground, water and cover at one zoom, drawn from the pyramid a strip of rows at a time.
#ifndef TRN_V2_STRIP_H
#define TRN_V2_STRIP_H

#include "v2/draw/coasts.h"
#include "v2/draw/reaches.h"
#include "v2/world/laws.h"

// What the strips of a drawing share.
typedef struct stage_set {
    const world *world;
    arena *memory;
    int zoom;
    pins level;  // the one drawn; finer zooms interpolate the last
    pins fields; // the same, or the last with a map
    reaches rivers;
    old_loops loops;
    coast coast;
    const pillar_site *pillars;
    int pillar_count;
} stage_set;

typedef struct strip {
    const stage_set *set;
    const world *world;
    arena *memory;
    int zoom;
    float cell_m;
    span cells;
    grid grid;

    float *ground_m, *height_m, *level_m;
    float *valley;
    // Null where there is none in the strip:
    float *lake_m, *shore_m;
    float *stone; // the share of the cell that is outcrop or boulder
    float *sand, *pillar, *river, *ink, *foam;
    float *bar;        // the share that is bare sediment, left by a river
    float *marsh;      // and that is silted water
    float *damp;       // 1 where roots reach a river's water
    float *beach;      // the share that is bare sand, left by waves
    const float *surf; // 1 on a shore that is open to them, and has no cliff
    float *pond_m;     // the level of an oxbow lake, or NO_WATER
    float *glacier;    // the share that is a glacier's bare ice
    // Made when first asked for:
    float *field[FIELD_COUNT];
} strip;

enum { DETAIL_MARGIN = 1 }; // each zoom past the last level reads its own slope

// The cells of the coarser `to_zoom` that the ground at `cells` of `zoom` is made from.
static inline span detail_span(span cells, int zoom, int to_zoom) {
    for (; zoom > to_zoom; zoom--) cells = span_grown(span_to_resample(cells), DETAIL_MARGIN);
    return cells;
}

// 1 where rivers may have scoured the ground: clear of dunes, the sea, and the sills of lakes.
INLINE vf may_scour(const strip *s, int i) {
    const float lowest_m = 2.5f;
    vf share = vramp(vload(s->ground_m + i) - vload(s->level_m + i), 0, lowest_m) *
               (1.0f - vat_most(2.0f * share_at(s->sand, i), 1));
    if (!s->lake_m) return share;
    float node_m = node_cell_m(s->set->level.zoom);
    return vselect(vabove(vload(s->lake_m + i), NO_WATER),
                   share * vramp(vload(s->shore_m + i), -node_m, -SHORE_CELLS * node_m), share);
}

trn_error V2(draw)(engine *e, const drawing *d);

const float *V2(strip_field)(strip *s, field_id id);
// Takes its plane from the stack.
const float *V2(strip_mottle)(const strip *s);

// Takes one of the strip's planes of shares from the stack, unless it has that already.
void V2(need_share)(const strip *s, float **share);

void V2(draw_ground)(strip *s);

// Fills the ground and its stone at a zoom past the last level.
void V2(draw_detail)(strip *s);

// Fills the level of the sea and the lakes.
void V2(draw_still_water)(strip *s);

void V2(draw_dunes)(strip *s);
void V2(draw_shores)(strip *s);

void V2(draw_washes)(strip *s);

// The oxbows that the first digs are filled by the last, where the rivers have left them.
void V2(draw_floodplains)(strip *s);
void V2(draw_rivers)(strip *s);
void V2(fill_oxbows)(const strip *s);

// Both are null where a strip has none.
typedef struct glaciers {
    const float *ice_m, *surface_m;
} glaciers;

// The first goes before the rivers, and the second after them.
glaciers V2(find_glaciers)(const strip *s);
void V2(lay_glaciers)(strip *s, const glaciers *g);

// Adds what is wanted of the climate, the cover and the biomes.
void V2(draw_cover)(strip *s, unsigned wants, landscape *out);

#endif
