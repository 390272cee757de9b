// Interpolation blurs every break of slope, and this undoes it. Where the slopes on both sides of
// a cell, carried on, pass over or under it, the cell moves towards the nearer of them (the
// essentially non-oscillatory idea of Harten and others, 1987). So crests, bluffs and the edges of
// floors stay a cell or two wide at every level, and smooth ground stays as it is.
#include "v2/pyramid/glaciers.h"

static const struct {
    float far, near; // the share of the way that a cell moves, for each line through it
    float calm[2];   // and of that, where this smooths: on bare rock, and under the mantle
    float lengthwise, lengthwise_crests[2]; // more down a wall, so that its furrows grow long
    float over_steepest[2]; // no crest is sharpened past this, over its province's steepest slope
    float talus, talus_steepest[2]; // of the curvature, which is lost there
    float creep, creep_cell_m[2];   // and which rounding takes off a crest
    float shore_share;              // of its height, the most by which low ground moves
    float mapped, sea_m; // the map brings its own breaks of slope, and the sea floor has no others
    float river_m2;      // a stream this large keeps its bed
} CREASES = {.far = 0.27f,
             .near = 0.5f,
             .calm = {0.12f, 0.9f},
             .lengthwise = 1.5f,
             .lengthwise_crests = {0.2f, 0.6f},
             .over_steepest = {1.7f, 0.9f},
             .talus = 0.12f,
             .talus_steepest = {1.1f, 1.8f},
             .creep = 0.2f,
             .creep_cell_m = {600, 150},
             .shore_share = 0.5f,
             .mapped = 0.35f,
             .sea_m = 60,
             .river_m2 = 2e5f};

// A step in the ground narrows to a bluff, by a shock filter (Osher and Rudin 1990).
static const struct {
    float share, per_curvature;
    float slopes[2], over_steepest[2];  // on which that sets in, and ceases
    float iced;                         // how much of them a trough loses
    float bluff_cells, bluff_cell_m[2]; // how far from a floor, and on which levels
    float on_floors;                    // terraces have bluffs in any province
} SCARPS = {.share = 0.16f,
            .per_curvature = 0.7f,
            .slopes = {0.04f, 0.2f},
            .over_steepest = {1.5f, 0.8f},
            .iced = 1.5f,
            .bluff_cells = 1.9f,
            .bluff_cell_m = {300, 60},
            .on_floors = 0.9f};

// Ice wears a slope back as the square of its steepness, which turns a V into a parabola and leaves
// sharp ridges between the troughs (the lower envelope of parabolas; Harbor 1992).
static const struct {
    float cell_m[4]; // of the levels on which it sets in and ceases
    float radius_cells, most_slope;
} TROUGHS = {.cell_m = {32, 200, 2500, 600}, .radius_cells = 1.1f, .most_slope = 0.8f};

// The one that is nearer to 0, or 0 if they differ in sign.
INLINE vf minmod(vf a, vf b) { return vmax(vmin(a, b), vat_most(vmax(a, b), 0)); }

// How far a cell lies under the slopes on either side, along a line.
INLINE vf crease_along(const float *at, int step) {
    vf here_m = vload(at);
    return minmod(2.0f * (vload(at + step) - here_m) - (vload(at + 2 * step) - here_m),
                  2.0f * (vload(at - step) - here_m) - (vload(at - 2 * step) - here_m));
}

// One vector of cells, as the level above left them.
typedef struct shape {
    vf crease_m;    // up to the slopes on either side
    vf curvature_m; // positive in a hollow
    vf scarp_m;     // towards the top or the foot of a step
    vf fall_m2;     // the square of the fall over one cell
} shape;

// A change that would deepen a bend is made in full, and one that would ease it only in part.
INLINE shape shape_at(const float *at, int width, vf calm, vf per_rise2) {
    // A knight's moves favour neither the grid's axes nor its diagonals.
    const int moves[4] = {width + 2, 2 * width + 1, 2 * width - 1, width - 2};
    shape s = {0};
    vf here_m = vload(at);
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        int step = offset_of(k, width);
        float weight = k & 1 ? 0.25f : 0.5f;
        vf ahead_m = vload(at + step) - here_m, behind_m = vload(at - step) - here_m;
        vf fall_m = vat_most(vmin(ahead_m, behind_m), 0), crease_m = crease_along(at, step);
        s.curvature_m += weight * (ahead_m + behind_m), s.fall_m2 += weight * fall_m * fall_m;
        s.crease_m += vselect(vbelow(crease_m * (ahead_m + behind_m), 0),
                              CREASES.near * weight * crease_m, vset(0));

        ahead_m = vload(at + moves[k]) - here_m, behind_m = vload(at - moves[k]) - here_m;
        crease_m = CREASES.far * crease_along(at, moves[k]);
        vf bend_m = ahead_m + behind_m, room_m = vabs(minmod(ahead_m, -behind_m));
        vf lengthwise = vat_most((ahead_m - behind_m) * (ahead_m - behind_m) * per_rise2, 1);
        s.crease_m += vselect(vbelow(crease_m * bend_m, 0), crease_m,
                              crease_m * (calm + CREASES.lengthwise * lengthwise * lengthwise));
        s.scarp_m += vmax(vmin(-SCARPS.per_curvature * bend_m, room_m), -room_m);
    }
    return s;
}

// Nothing may be worn down under the parent's rivers, which would then run on dykes.
static float *find_beds(const draft *d, const level *p) {
    float *bed_m = arena_plane(d->memory, d->level->grid),
          *coarse_m = arena_plane(d->memory, p->grid);
    EACH_VECTOR_OF (p->grid, i)
        vstore(coarse_m + i, vselect(vabove(vload(p->area_m2 + i), CREASES.river_m2) &
                                         word_has(vload_bits(p->word + i), WORD_CHANNEL),
                                     vload(p->water_m + i), vset(-UNREACHED)));
    V(upsample_nearest)(coarse_m, p->grid, bed_m, d->level->grid);
    return bed_m;
}

void V2(reshape_target)(const draft *shared, const level *parent) {
    const draft local = *shared, *d = &local;
    const erosion *e = &d->erosion;
    size_t mark = d->memory->used;
    const float *bed_m = find_beds(d, parent), *band = TROUGHS.cell_m;
    const float span2 = 20; // of two knight's moves, in cells
    float cell_m = d->cell_m, shrunk_m = cell_m * power_of_two(d->world->shrink / 3);
    float trough = TROUGHS.radius_cells / (2 * cell_m) * ramp_f(shrunk_m, band[0], band[1]) *
                   ramp_f(shrunk_m, band[2], band[3]);
    float sharpening = d->level->zoom <= d->world->last_map_zoom ? CREASES.mapped : 1;
    float bluffs = ramp_f(cell_m, SCARPS.bluff_cell_m[0], SCARPS.bluff_cell_m[1]);
    float most_m2 = TROUGHS.most_slope * cell_m * TROUGHS.most_slope * cell_m,
          creeps = ramp_f(cell_m, CREASES.creep_cell_m[0], CREASES.creep_cell_m[1]);
    EACH_VECTOR_AT (d->level->grid, i, x, y) {
        vf slope = vload(d->slope + i), dissection = vload(e->dissection + i),
           floor = floor_share(d, i);
        vf is_wall =
            1.0f - dissection * vramp(cell_m * vper(vload(e->crest_m + i)),
                                      CREASES.lengthwise_crests[0], CREASES.lengthwise_crests[1]);
        shape s = shape_at(d->heritage.ground_m + y * d->heritage.width + x, d->heritage.width,
                           vmix(vset(CREASES.calm[0]), vset(CREASES.calm[1]),
                                vload(e->buried + i) * (1.0f - dissection)),
                           is_wall * vper(span2 * cell_m * cell_m * slope * slope + 1e-9f));
        vf steepness = slope * vper(law_at(e, LAW_STEEPEST, i)),
           rounding = creeps * law_at(e, LAW_ROUNDING, i) * (1.0f - floor);
        vf scarps =
            vmax(law_at(e, LAW_SCARPS, i) * vramp(slope, SCARPS.slopes[0], SCARPS.slopes[1]),
                 SCARPS.on_floors * vramp(vload(d->floor_m + i), SCARPS.bluff_cells * cell_m, 0) *
                     bluffs * vramp(vload(d->level->ice_m + i), 0, -1) *
                     (1.0f - law_at(e, LAW_TROUGH, i) * SCARPS.iced)) *
            vramp(steepness, SCARPS.over_steepest[0], SCARPS.over_steepest[1]);
        vf crease_m = s.crease_m * sharpening *
                      vramp(vload(d->target_m + i) + vload(d->level->field[FIELD_DROWNED] + i),
                            -CREASES.sea_m, 0) *
                      vramp(steepness, CREASES.over_steepest[0], CREASES.over_steepest[1]);
        vf change_m =
            crease_m +
            rounding * (CREASES.creep * vat_most(s.curvature_m, 0) - vat_least(crease_m, 0)) +
            CREASES.talus * vramp(steepness, CREASES.talus_steepest[0], CREASES.talus_steepest[1]) *
                s.curvature_m +
            SCARPS.share * scarps * s.scarp_m + vload(e->rise_m + i) -
            law_at(e, LAW_TROUGH, i) * trough * vat_most(s.fall_m2, most_m2);
        vf target_m = vload(d->target_m + i), room_m = CREASES.shore_share * vabs(target_m);
        change_m *= vramp(vload(d->level->ice_m + i), GLACIERS.thickness_m / 2, 0);
        change_m =
            vmax(change_m, vat_most(vload(bed_m + i) + vload(e->relief_m + i) - target_m, 0));
        vstore(d->target_m + i, target_m + vmax(vmin(change_m, room_m), -room_m));
    }
    d->memory->used = mark;
}
