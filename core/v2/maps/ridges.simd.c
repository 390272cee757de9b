// The realms' borders: how far they are, and the ridges that rise where they spread.
#include "v2/maps/canvas.h"

static const struct {
    spectrum spectrum;
    float amplitude_km;
    float per_axis; // of MAX_WARP_KM, so that no sum of the two reaches it
} WARP = {.spectrum = {-4, 0, 0.42f}, .amplitude_km = 900, .per_axis = 0.7f};

void V2(bend_realms)(const canvas *c, arena *memory, float *warp_km[2]) {
    const float most_km = MAX_WARP_KM * WARP.per_axis;
    for (int axis = 0; axis < 2; axis++) {
        float *plane = warp_km[axis] =
            noise_plane(c, memory, salt_of(c->world, RANDOM_WARP, axis), WARP.spectrum);
        EACH_VECTOR_OF (c->grid, i)
            vstore(plane + i, most_km * vsquash(vload(plane + i) * (WARP.amplitude_km / most_km)));
    }
}

typedef struct borders {
    const canvas *canvas;
    float *warp_km[2];
    float *border_km, *spreading_km, *ridge;
} borders;

// Where a vector of cells lies, seen from a border.
typedef struct bearing {
    vf along_km, across_km;
    vf beyond_km; // past its nearer end; negative between them
} bearing;

// Calls `shape` for each vector that the border reaches. It must leave alone any lane that is
// further away than BORDER_REACH_KM.
INLINE void follow_border(const borders *s, const border *b,
                          void (*shape)(const borders *, const border *, bearing, int)) {
    grid g = s->canvas->grid;
    float cell_km = s->canvas->cell_km;
    int shift = KM_TIER - s->canvas->tier;
    // Whole cells are counted in integers, so that no sum depends on the window.
    int64_t cell_x = scale_i64(b->x_km, -shift), cell_y = scale_i64(b->y_km, -shift);
    float east_km = 0.5f * cell_km - (float)(b->x_km - scale_i64(cell_x, shift));
    float south_km = 0.5f * cell_km - (float)(b->y_km - scale_i64(cell_y, shift));
    float middle = (b->from_km + b->to_km) / 2, half = (b->to_km - b->from_km) / 2;
    float margin = BORDER_REACH_KM + MAX_WARP_KM, extent_x = abs_f(b->along_x) * half + margin,
          extent_y = abs_f(b->along_y) * half + margin;
    float left = (float)(g.x - cell_x), top = (float)(g.y - cell_y);
    float at_x = middle * b->along_x / cell_km - left, at_y = middle * b->along_y / cell_km - top;
    int x0 = (int)max_f(at_x - extent_x / cell_km - 1, 0) & -LANES,
        x1 = (int)min_f(at_x + extent_x / cell_km + 2, (float)g.width);
    int y0 = (int)max_f(at_y - extent_y / cell_km - 1, 0),
        y1 = (int)min_f(at_y + extent_y / cell_km + 2, (float)g.height);
    for (int y = y0; y < y1; y++)
        for (int x = x0; x < x1; x += LANES) {
            int i = y * g.width + x;
            vf dx = (vlanes() + (left + (float)x)) * cell_km + east_km + vload(s->warp_km[0] + i);
            vf dy = (top + (float)y) * cell_km + south_km + vload(s->warp_km[1] + i);
            bearing at = {.along_km = dx * b->along_x + dy * b->along_y - middle,
                          .across_km = dy * b->along_x - dx * b->along_y};
            at.beyond_km = vabs(at.along_km) - half;
            if (vany(vbelow(vmax(vabs(at.across_km), at.beyond_km), BORDER_REACH_KM)))
                shape(s, b, at, i);
        }
}

INLINE vf distance_km(vf across_km, vf beyond_km) {
    beyond_km = vat_least(beyond_km, 0);
    return vsqrt(across_km * across_km + beyond_km * beyond_km);
}

INLINE void mark_border(const borders *s, const border *b, bearing at, int i) {
    vf away_km = distance_km(at.across_km, at.beyond_km);
    vstore(s->border_km + i, vmin(vload(s->border_km + i), away_km));
    if (!b->is_welded) vstore(s->spreading_km + i, vmin(vload(s->spreading_km + i), away_km));
}

static const struct {
    float flank_km[2]; // from the crest to the abyssal plain, for a slow ridge and a fast one
    float crest_km[2]; // over which the crest is rounded
    float segment_km, uneven; // between transform faults, and how much that varies
    float offset_km;          // across them
    float fault_km, fault_depth, valley_km, valley_depth;
    float swell_km, swell; // the length over which its height changes, and by how much
} RIDGE = {.flank_km = {1300, 2700},
           .crest_km = {50, 330},
           .segment_km = 420,
           .uneven = 0.48f,
           .offset_km = 250,
           .fault_km = 40,
           .fault_depth = 0.3f,
           .valley_km = 18,
           .valley_depth = 0.2f,
           .swell_km = 2300,
           .swell = 0.16f};

INLINE void shape_ridge(const borders *s, const border *b, bearing at, int i) {
    enum { OFFSETS, LENGTHS, DEPTHS, SWELLS };
    const canvas *c = s->canvas;
    float flank_km = mix_f(RIDGE.flank_km[0], RIDGE.flank_km[1], b->vigor),
          crest_km = mix_f(RIDGE.crest_km[0], RIDGE.crest_km[1], b->vigor);
    if (!vany(vbelow(vabs(at.across_km), flank_km + RIDGE.offset_km))) return;
    vf segment = at.along_km * (1 / RIDGE.segment_km);
    segment += RIDGE.uneven * noise_along(b->salt + LENGTHS, segment);
    vf whole = vfloor(segment);
    vf past =
        vramp(segment - whole, 0, min_f(max_f(RIDGE.fault_km, c->cell_km) / RIDGE.segment_km, 1));
    vf offset = vmix(hash_signed(b->salt + OFFSETS, whole),
                     hash_signed(b->salt + OFFSETS, whole + 1.0f), vease(past));
    // The offsets die away at the ends, where three ridges meet.
    vf within = vramp(at.beyond_km, 0, -RIDGE.segment_km);
    vf away_km = distance_km(at.across_km - offset * RIDGE.offset_km * within, at.beyond_km);
    // The floor sinks with the square root of its age (Parsons and Sclater 1977).
    float root_crest = sqrt_f(crest_km), root_flank = sqrt_f(flank_km + crest_km);
    vf young = vramp(vsqrt(away_km + crest_km), root_flank, root_crest);
    vf valley = vbump(away_km * (1 / RIDGE.valley_km)) *
                (RIDGE.valley_depth * (1 - b->vigor) * resolved(c, 2 * RIDGE.valley_km));
    vf fault = vbump(2.0f * past - 1.0f) * within * vabs(hash_signed(b->salt + DEPTHS, whole)) *
               (RIDGE.fault_depth * resolved(c, 2 * RIDGE.fault_km));
    vf swell = RIDGE.swell * noise_along(b->salt + SWELLS, at.along_km * (1 / RIDGE.swell_km));
    vstore(s->ridge + i, vmax(vload(s->ridge + i), young * (1.0f + swell - valley - fault)));
}

static void visit_to_measure(const border *b, void *context) {
    follow_border(context, b, mark_border);
}

static void visit_to_raise(const border *b, void *context) {
    if (!b->is_welded) follow_border(context, b, shape_ridge);
}

static void visit_all(borders *s, arena *memory, void (*visit)(const border *, void *)) {
    const canvas *c = s->canvas;
    size_t mark = memory->used;
    V2(bend_realms)(c, memory, s->warp_km);
    trn_v2_visit_borders(c->world, km_of(c->cells, c->tier), visit, s);
    memory->used = mark;
}

void V2(measure_borders)(const canvas *c, arena *memory, float *border_km, float *spreading_km) {
    V(fill_plane)(border_km, c->grid, BORDER_REACH_KM);
    V(fill_plane)(spreading_km, c->grid, BORDER_REACH_KM);
    visit_all(&(borders){c, .border_km = border_km, .spreading_km = spreading_km}, memory,
              visit_to_measure);
}

float *V2(raise_ridges)(const canvas *c, arena *memory) {
    float *ridge = filled_plane(memory, c->grid, 0);
    visit_all(&(borders){c, .ridge = ridge}, memory, visit_to_raise);
    return ridge;
}
