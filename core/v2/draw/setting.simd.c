// Reads the last level for what lies on it: where rock crops out, where its debris comes to rest,
// and how far water cuts the soil.
#include "v2/draw/closeup.h"

// In samples. The level is pinned this far beyond the setting's cells.
enum { FALL_REACH = 3, SURVEY_MARGIN = FALL_REACH + 1 };

static const struct {
    float slopes[2];  // rock first shows, and is all bare
    float per_mantle; // these count as slope
    float per_convexity, when_dry, when_flat_bedded, per_patch;
    float least_slopes[2];
    float crispness[2]; // of the spline, on soil and on rock
} EXPOSURE = {.slopes = {0.5f, 1.3f},
              .per_mantle = -0.13f,
              .per_convexity = 0.9f,
              .when_dry = 0.14f,
              .when_flat_bedded = 0.3f,
              .per_patch = 0.07f,
              .least_slopes = {0.04f, 0.22f},
              .crispness = {0.1f, 0.17f}};

static const struct {
    int zooms[2];
    float gain, height_m; // of the folds
    float flat_strata[2], flat_share;
    float massive[2]; // the folds' own noise picks the rock that has no beds
    float least_bedded;
} BEDDING = {.zooms = {7, 10},
             .gain = 0.3f,
             .height_m = 280,
             .flat_strata = {0.2f, 0.6f},
             .flat_share = 0.02f,
             .massive = {-0.3f, -1.2f},
             .least_bedded = 0.05f};

static const struct {
    float cliff_slopes[2]; // that shed blocks
    float least_fall;      // the slope down which they roll
    float rest_slopes[2];  // on which they stop
    float from_outcrops, patches[2];
    float strays, stray_patches[2];
} RUBBLE = {.cliff_slopes = {0.7f, 1.15f},
            .least_fall = 0.25f,
            .rest_slopes = {1.0f, 0.7f},
            .from_outcrops = 0.9f,
            .patches = {-1.5f, 1.2f},
            .strays = 0.1f,
            .stray_patches = {0.6f, 2}};

static const struct {
    float dry_wet[2];
    float washed_mantle[2], under_mantle, washed_flats, washed_slope;
    float trench_dry, trench_patches[2];
    float rill_slopes[2], rill_patches[2];
    float on_flats, uneven_slope, calm_patches[2], when_calm;
    float dune_sand[2], glacier_m; // these bury it all
    int patch_zooms[2];
    float patch_gain;
} SOIL = {.dry_wet = {0.5f, 0.2f},

          .washed_mantle = {1.5f, -0.3f},
          .under_mantle = 0.4f,
          .washed_flats = 0.1f,
          .washed_slope = 0.3f,
          .trench_dry = 1.7f,
          .trench_patches = {0.8f, 2.3f},
          .rill_slopes = {0.12f, 0.45f},
          .rill_patches = {0.2f, -0.8f},
          .on_flats = 0.1f,
          .uneven_slope = 0.35f,
          .calm_patches = {-0.2f, 1.2f},
          .when_calm = 0.3f,
          .dune_sand = {0.45f, 0.2f},
          .glacier_m = 3,
          .patch_zooms = {11, 13},
          .patch_gain = 0.7f};

// The planes that the survey reads.
typedef struct evidence {
    const float *ground_m, *mantle, *wet, *strata, *sand, *folds, *patches;
    const float *ice_m; // null where there is no glacier
    float *slope;
} evidence;

static evidence gather_evidence(const strip *s, span cells_of_setting) {
    const span cells = span_grown(cells_of_setting, SURVEY_MARGIN);
    const int zoom = LAST_LEVEL_ZOOM;
    const pins *level = &s->set->level, *fields = &s->set->fields;
    grid g = grid_of(cells);
    fractal folds = {salt_of(s->world, RANDOM_DETAIL, SALT_FOLDS), BEDDING.zooms[0],
                     BEDDING.zooms[1], BEDDING.gain};
    fractal patches = {salt_of(s->world, RANDOM_DETAIL, SALT_PATCHES), SOIL.patch_zooms[0],
                       SOIL.patch_zooms[1], SOIL.patch_gain};
    evidence e = {.slope = arena_plane(s->memory, g)};
    e.ground_m = V2(read_ground)(s->memory, level, g);
    e.mantle = V2(carry_page)(s->memory, level, PAGE_MANTLE, zoom, cells);
    e.wet = V2(carry_page)(s->memory, fields, PAGE_FIELDS + FIELD_WET, zoom, cells);
    e.strata = V2(carry_page)(s->memory, fields, PAGE_FIELDS + FIELD_STRATA, zoom, cells);
    e.sand = V2(carry_page)(s->memory, fields, PAGE_FIELDS + FIELD_SAND, zoom, cells);
    if (V2(page_exceeds)(level, PAGE_ICE, zoom, cells_of_setting, 0))
        e.ice_m = V2(carry_page)(s->memory, level, PAGE_ICE, zoom, cells);
    e.folds = fractal_plane(s->memory, folds, zoom, cells);
    e.patches = fractal_plane(s->memory, patches, zoom, cells);
    EACH_INNER_VECTOR (g, i)
        vstore(e.slope + i, slope_of(incline_at(e.ground_m + i, g.width, zoom_cell_m(zoom))));
    return e;
}

// Minus the Laplacian, by the stencil that favours no direction.
INLINE vf bulge_at(const float *at, int width) {
    vf here = vload(at), sum = vset(0);
    EACH_WAY (k) sum += (here - vload(at + offset_of(k, width))) * (k & 1 ? 1 / 6.0f : 4 / 6.0f);
    return sum;
}

// How much of a cliff stands over each sample.
INLINE vf cliff_above(const evidence *e, int width, int i) {
    vf here_m = vload(e->ground_m + i), steepest = vset(0);
    EACH_WAY (k) {
        int reach = k & 1 ? FALL_REACH - 1 : FALL_REACH, other = i + reach * offset_of(k, width);
        vf fall = (vload(e->ground_m + other) - here_m) *
                  (1 / (FALL_REACH * zoom_cell_m(LAST_LEVEL_ZOOM)));
        steepest = vmax(steepest, vload(e->slope + other) * vramp(fall, 0, RUBBLE.least_fall));
    }
    return vramp(steepest, RUBBLE.cliff_slopes[0], RUBBLE.cliff_slopes[1]);
}

INLINE void survey_vector(const evidence *e, const setting *out, int i) {
    int width = out->grid.width;
    vf slope = vload(e->slope + i), mantle = vclamp(vload(e->mantle + i), -2, 2),
       patch = vload(e->patches + i), bulge_m = bulge_at(e->ground_m + i, width);
    vf dry = vramp(vload(e->wet + i), SOIL.dry_wet[0], SOIL.dry_wet[1]);
    vf flat = vstep(vload(e->strata + i), BEDDING.flat_strata[0], BEDDING.flat_strata[1]);
    vf open = vramp(vload(e->sand + i), SOIL.dune_sand[0], SOIL.dune_sand[1]) *
              vramp(share_at(e->ice_m, i), SOIL.glacier_m, 0);

    vf stress = slope + EXPOSURE.per_mantle * mantle + EXPOSURE.when_dry * dry +
                EXPOSURE.per_convexity / zoom_cell_m(LAST_LEVEL_ZOOM) * bulge_m +
                EXPOSURE.when_flat_bedded * flat + EXPOSURE.per_patch * patch;
    vf exposure = vramp(stress, EXPOSURE.slopes[0], EXPOSURE.slopes[1]) * open *
                  vramp(slope, EXPOSURE.least_slopes[0], EXPOSURE.least_slopes[1]);
    vstore(out->exposure + i, exposure);
    vstore(out->base_m + i,
           vload(e->ground_m + i) +
               bulge_m * vmix(vset(EXPOSURE.crispness[0]), vset(EXPOSURE.crispness[1]), exposure));

    vf folds = vload(e->folds + i);
    vstore(out->fold_m + i, BEDDING.height_m * folds * (1.0f - (1 - BEDDING.flat_share) * flat));
    vstore(out->bedded + i, vmax(vat_least(flat, BEDDING.least_bedded),
                                 vramp(folds, BEDDING.massive[0], BEDDING.massive[1])));

    vf strays = RUBBLE.strays *
                vramp(patch - mantle, RUBBLE.stray_patches[0], RUBBLE.stray_patches[1]) *
                vramp(slope, EXPOSURE.least_slopes[0], EXPOSURE.least_slopes[1]);
    vf fallen = vmax(cliff_above(e, width, i), RUBBLE.from_outcrops * exposure * (1.0f - exposure));
    vstore(out->rubble + i,
           vmax(fallen * vramp(patch, RUBBLE.patches[0], RUBBLE.patches[1]), strays) * open *
               vramp(slope, RUBBLE.rest_slopes[0], RUBBLE.rest_slopes[1]));

    vf thin = vramp(mantle, SOIL.washed_mantle[0], SOIL.washed_mantle[1]);
    vstore(out->washed + i,
           vmix(vset(SOIL.under_mantle), vset(1), thin) * open *
               vmix(vset(SOIL.washed_flats), vset(1), vramp(slope, 0, SOIL.washed_slope)));
    vstore(out->trenched + i,
           vstep(SOIL.trench_dry * dry - patch, SOIL.trench_patches[0], SOIL.trench_patches[1]));
    vstore(out->rilled + i, dry * thin * open * (1.0f - exposure) *
                                vramp(slope, SOIL.rill_slopes[0], SOIL.rill_slopes[1]) *
                                vramp(patch, SOIL.rill_patches[0], SOIL.rill_patches[1]));
    vstore(out->uneven + i, vmix(vset(SOIL.on_flats), vset(1), vramp(slope, 0, SOIL.uneven_slope)) *
                                open *
                                vmix(vset(SOIL.when_calm), vset(1),
                                     vstep(patch, SOIL.calm_patches[0], SOIL.calm_patches[1])));
}

// The spline reads one coarse cell beyond those over the fine ones.
static span span_to_spline(span fine) { return span_grown(span_above(fine, 1), 1); }

setting V2(survey_setting)(const strip *s) {
    setting out = {.cells = span_grown(s->cells, 1)};
    for (int zoom = s->zoom; zoom > LAST_LEVEL_ZOOM; zoom--) out.cells = span_to_spline(out.cells);
    out.grid = grid_of(span_grown(out.cells, SURVEY_MARGIN));
    float **planes[] = {&out.base_m, &out.fold_m,   &out.bedded, &out.exposure, &out.rubble,
                        &out.washed, &out.trenched, &out.rilled, &out.uneven};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(s->memory, out.grid);
    size_t mark = s->memory->used;
    evidence e = gather_evidence(s, out.cells);
    EACH_SETTING_VECTOR(&out, i)
    survey_vector(&e, &out, i);
    s->memory->used = mark;
    return out;
}

bool V2(setting_has)(const setting *at, const float *plane) {
    unsigned any = 0;
    for (int64_t y = at->cells.y0; y < at->cells.y1; y++)
        for (int64_t x = at->cells.x0; x < at->cells.x1; x += LANES)
            any |= vmask_bits(vabove(vload(plane + grid_index(at->grid, x, y)), 0) &
                              vbelow(vlanes(), (float)(at->cells.x1 - x)));
    return any;
}

// Summed as differences from `near`, which keeps level ground exactly level.
INLINE vf quartic(vf behind, vf near, vf ahead) {
    return near + ((ahead - near) * (5 / 16.0f) + (behind - near) * (1 / 16.0f));
}

// Repeated, this tends to a quartic B-spline, which is round enough to hide the grid.
static void subdivide(const float *coarse, grid from, float *fine, grid to) {
    const float *first = coarse + grid_index(from, to.x / 2, to.y / 2) - 1;
    float row[MAX_DRAWN_SIDE] = {0};
    for (int y = 0; y < to.height; y++, fine += to.width) {
        const float *near = first + (y >> 1) * from.width;
        int ahead = y & 1 ? from.width : -from.width;
        for (int x = 0; x < to.width / 2 + 2; x += LANES)
            vstore(row + x,
                   quartic(vload(near + x - ahead), vload(near + x), vload(near + x + ahead)));
        for (int x = 0; 2 * x < to.width; x += LANES) {
            vf west = vload(row + x), middle = vload(row + x + 1), east = vload(row + x + 2);
            vstore_zipped(fine + 2 * x, quartic(east, middle, west), quartic(west, middle, east));
        }
    }
}

static float *carry(const closeup *c, const float *plane, int zoom, span cells) {
    arena *memory = c->strip->memory;
    float *fine = arena_plane(memory, grid_of(cells));
    size_t mark = memory->used;
    span above = span_to_spline(cells);
    if (zoom == LAST_LEVEL_ZOOM + 1)
        subdivide(plane, c->setting.grid, fine, grid_of(cells));
    else
        subdivide(carry(c, plane, zoom - 1, above), grid_of(above), fine, grid_of(cells));
    memory->used = mark;
    return fine;
}

float *V2(carry_setting)(const closeup *c, const float *plane) {
    return carry(c, plane, c->strip->zoom, span_grown(c->strip->cells, 1));
}
