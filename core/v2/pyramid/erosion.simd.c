// Works out how each node erodes, from the map, the rock and the provinces that claim it.
#include "v2/pyramid/stages.h"

// Hard and soft rock, in patches from a few kilometres across down.
static const struct {
    int first_zoom, last_zoom;
    float gain, patch_cells;
    float steepness, hillslope, steepest; // doublings for each deviation
    float ragged_wet, ragged_c, ragged_share;
} ROCK = {.first_zoom = 5,
          .last_zoom = 11,
          .gain = 0.8f,
          .patch_cells = 3,
          .steepness = 0.3f,
          .hillslope = -0.25f,
          .steepest = 0.07f,
          .ragged_wet = 0.015f,
          .ragged_c = 0.4f,
          .ragged_share = 0.08f};

static const struct {
    float fading[2];     // cells over hillslope lengths, as valleys cease
    float floor_steep;   // the steepness that is left on a valley's floor
    float shore_share;   // of its height, the most that lowland stands over its streams
    float drowned_share; // and more, of the depth to which its valleys are drowned
} DISSECTION = {
    .fading = {0.2f, 0.8f}, .floor_steep = 0.04f, .shore_share = 0.6f, .drowned_share = 0.8f};

// Debris gathers in hollows of every size, and is shed from crests. Ground that it buries stays
// calm beside ground that is rough.
static const struct {
    float widest_cell_m; // of the levels that add to it
    float memory, per_curvature, noise;
    float edge;       // of the mantle, over which it buries the rock
    float hillslopes; // doublings of the hillslope's length where it has
    float smoothing;  // the share of the roughness that it hides
    float crags;      // the roughness of bare rock, over that of the rest
} MANTLE = {.widest_cell_m = 2100,
            .memory = 0.8f,
            .per_curvature = 0.75f,
            .noise = 0.3f,
            .edge = 0.55f,
            .hillslopes = 1.9f,
            .smoothing = 0.72f,
            .crags = 1.5f};

void V2(gather_mantle)(const draft *d, const level *parent) {
    const level *l = d->level;
    V(upsample_smooth)(parent->mantle, parent->grid, l->mantle, l->grid);
    if (d->cell_m > MANTLE.widest_cell_m) return;
    octave o = octave_of(salt_of(d->world, RANDOM_PROVINCES, -l->zoom), 4);
    int width = l->grid.width;
    // Fine levels add less, so that its edges stay clean.
    float share = 0.35f + 0.65f * ramp_f(d->cell_m, 16, 256),
          memory = 1 - share * (1 - MANTLE.memory);
    EACH_VECTOR_AT (l->grid, i, x, y) {
        const float *at = d->target_m + i;
        vf here_m = vload(at), curvature = vset(0), rise = vset(1e-4f * d->cell_m);
        EACH_WAY (k) {
            vf step_m = vload(at + offset_of(k, width) * (k & 1 ? 1 : 2)) - here_m;
            curvature += step_m, rise += vabs(step_m);
        }
        vstore(l->mantle + i,
               memory * vload(l->mantle + i) +
                   share * (2 * MANTLE.per_curvature * curvature / rise +
                            MANTLE.noise * noise_at(&o, l->grid.x + x, l->grid.y + y)));
    }
}

INLINE conditions conditions_at(const draft *d, vf rock, int i) {
    float *const *field = d->level->field;
    conditions at = {.steep_m = vload(field[FIELD_STEEP] + i) * vexp2(ROCK.steepness * rock),
                     .strata = vload(field[FIELD_STRATA] + i) * (1.0f + ROCK.ragged_share * rock),
                     .lava = vload(field[FIELD_LAVA] + i),
                     .sand = vload(field[FIELD_SAND] + i),
                     .variety = vload(field[FIELD_VARIETY] + i) + ROCK.ragged_share * rock,
                     .wet = vload(field[FIELD_WET] + i) + ROCK.ragged_wet * rock,
                     .warmth_c = vload(field[FIELD_WARMTH] + i) + ROCK.ragged_c * rock};
    at.air_c =
        at.warmth_c - vat_least(vload(d->target_m + i), 0) * (d->world->p.climate_lapse / 1000);
    return at;
}

erosion V2(survey_erosion)(const draft *d) {
    const recipe_values *p = &d->world->p;
    grid g = d->level->grid;
    erosion out;
    float **planes[] = {&out.steep_m, &out.crest_m, &out.dissection, &out.patches,
                        &out.buried,  &out.cut_m,   &out.relief_m};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, g);
    for (int id = 0; id < LAW_COUNT; id++) out.law[id] = arena_plane(d->memory, g);
    octave patches =
        octave_of(salt_of(d->world, RANDOM_PROVINCES, d->level->zoom), ROCK.patch_cells);
    V(fill_plane)(out.patches, g, 0);
    V(add_octave)(out.patches, g, &patches, 1);
    size_t mark = d->memory->used;
    int finer = d->world->shrink / 2;
    fractal f = {salt_of(d->world, RANDOM_ROCK, 0), ROCK.first_zoom + finer, ROCK.last_zoom + finer,
                 ROCK.gain};
    const float *rocks = fractal_plane(d->memory, f, d->level->zoom - 1, span_of(g));

    float wall_scale = power_of_two(-d->world->shrink / 3);
    EACH_VECTOR_OF (g, i) {
        vf rock = vload(rocks + i), law[LAW_COUNT];
        conditions at = conditions_at(d, rock, i);
        V2(blend_laws)(p, &at, law);
        law[LAW_STEEPEST] *= p->erosion_max_slope * (1.0f + ROCK.steepest * vclamp(rock, -4, 4));
        law[LAW_HILLSLOPE] *= p->erosion_hillslope_m * vexp2(ROCK.hillslope * rock);
        vf mantle = vload(d->level->mantle + i) + law[LAW_MANTLE],
           buried = vstep(mantle, -MANTLE.edge, MANTLE.edge);
        law[LAW_ROUGHNESS] *=
            (1.0f - MANTLE.smoothing * buried) *
            (1.0f + (MANTLE.crags - 1) * vramp(mantle, -MANTLE.edge, -3 * MANTLE.edge));
        vf steep_m = at.steep_m * law[LAW_STEEPNESS] *
                     (1.0f - (1 - DISSECTION.floor_steep) * floor_share(d, i));
        vf crest_m = vmax(steep_m / law[LAW_STEEPEST],
                          vmax(law[LAW_HILLSLOPE], law[LAW_WALL_M] * wall_scale));
        law[LAW_HILLSLOPE] *= vexp2(MANTLE.hillslopes * buried);
        vf least_m = 0.5f * (DISSECTION.fading[0] + DISSECTION.fading[1]) * law[LAW_HILLSLOPE];
        vf dissection =
            vstep(d->cell_m / law[LAW_HILLSLOPE], DISSECTION.fading[0], DISSECTION.fading[1]);
        vf coarse_m =
            relief_over_streams(steep_m, crest_m, eroding_m(d->world, d->cell_m, steep_m));
        vf fine_m =
            relief_over_streams(steep_m, crest_m, eroding_m(d->world, d->cell_m / 2, steep_m));
        vf relief_m = vat_least(fine_m - relief_over_streams(steep_m, crest_m, least_m), 0);
        vf room_m = DISSECTION.shore_share * vabs(vload(d->target_m + i)) +
                    DISSECTION.drowned_share * vload(d->level->field[FIELD_DROWNED] + i);
        vf kept = room_m / vsqrt(room_m * room_m + coarse_m * coarse_m);
        vstore(out.steep_m + i, steep_m);
        vstore(out.crest_m + i, crest_m);
        vstore(out.buried + i, buried);
        vstore(out.dissection + i, dissection);
        vstore(out.cut_m + i, vat_least(coarse_m - fine_m, 0) * dissection * kept);
        vstore(out.relief_m + i, relief_m * kept);
        for (int id = 0; id < LAW_COUNT; id++) vstore(out.law[id] + i, law[id]);
    }
    d->memory->used = mark;
    return out;
}
