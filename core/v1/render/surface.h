// The ground and its water at one zoom, drawn from the pyramid a strip of rows at a time.
#ifndef TRN_SURFACE_H
#define TRN_SURFACE_H

#include "v1/drainage/kernels.h"
#include "v1/landforms/pillar_sites.h"
#include "v1/water/curves.h"

// What the strips of a piece share.
typedef struct scene {
    trn_generator *generator;
    int zoom, drawn_zoom; // finer zooms interpolate the drawn one
    pinned level;
    pinned maps; // the same level, or the last that holds every map
    sites sites;
    curves rivers;
    const pillar_site *pillars;
    int pillar_count;
} scene;

enum {
    SURFACE_MARGIN = 3
}; // one each for the fall line of rills, for shading and for corner samples
enum { FIRST_GULLY_ZOOM = 14, GULLY_REACH_CELLS = 3 };
enum { LATTICE_MARGIN = 4, SURFACE_LEVELS = TRN_MAX_ZOOM + 3 };

typedef struct surface {
    const scene *scene;
    const terrain *terrain;
    arena *memory;
    int zoom;
    float cell_m;
    grid grid;
    // The wanted cells of each level from the scene's maps to the surface's own, which is zoom + 2.
    span spans[SURFACE_LEVELS];

    float *ground;
    float *height; // with the pillars
    float *level;  // of the sea, a lake or a river; water stands where it is above the height
    float *rock;   // noise, with a standard deviation of about 1
    float *valley; // 1 on a valley's floor
    // Null where there is none in the strip:
    float *knolls; // smooth noise from 30 m across down, of deviation 1; from zoom 14 on
    float *stone;  // the share of the cell that is outcrop or boulder
    float *sand;   // 1 among dunes
    float *pillar; // the share of the cell
    float *river;  // the share of the cell
    float *ink;    // the same for maps, on which even a thin river shows

    float *maps[MAP_PLANE_COUNT]; // see surface_map
} surface;

trn_error V(render_piece)(trn_generator *generator, const drawing *d);

// Fills the spans from level `coarsest` on with the cells that `cells` of `zoom` are drawn from.
void V(chain_spans)(int zoom, span cells, int coarsest, span spans[SURFACE_LEVELS]);

// Takes its planes from the generator's stack.
void V(draw_surface)(const scene *sc, span cells, surface *s);

// One of the level's maps on the surface's grid, made when first asked for.
const float *V(surface_map)(surface *s, plane_id plane);

// Carries a plane from the grid of spans[index] to that of spans[last].
float *V(refine_plane)(const surface *s, const float *plane, int index, int last,
                       void (*upsample)(const float *, grid, float *, grid));

// What the valleys give at the drawn zoom, on the grid of its span.
typedef struct valleys {
    float *ground, *level, *rock, *valley, *steep;
} valleys;

valleys V(draw_valleys)(const surface *s);

// Sinks the beds of the lakes and the sea, and turns `valley` from the height of the bed into the
// share of valley floor. `l` is the level that was drawn, and `sea` its map on the valleys' grid.
void V(flood_valleys)(const surface *s, const level *l, const float *sea, const valleys *v);

// Carries the valleys to the surface's zoom, adding an octave of detail at each step.
void V(add_detail)(surface *s, valleys v);
void V(add_dunes)(surface *s);
void V(cut_gullies)(surface *s);
void V(draw_rivers)(surface *s);

INLINE vf slope_east(const surface *s, const float *at) {
    return (vload(at + 1) - vload(at - 1)) * (0.5f / s->cell_m);
}

INLINE vf slope_south(const surface *s, const float *at) {
    return (vload(at + s->grid.width) - vload(at - s->grid.width)) * (0.5f / s->cell_m);
}

INLINE vf water_depth(const surface *s, int i) {
    return vat_least(vload(s->level + i) - vload(s->height + i), 0);
}
INLINE vf load_or_zero(const float *plane, int i) { return plane ? vload(plane + i) : vset(0); }

#endif
