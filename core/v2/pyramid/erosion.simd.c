// Works out how each node erodes, from the map, the rock and the provinces that claim it.
#include "v2/pyramid/skin.h"

static const struct {
    float most_steep_m;
    float usual_hillslope_m; // the erosion.hillslope_m for which the provinces' walls are given
    float per_wet, usual_wet, wettest; // bare ground has valleys closer together, in doublings
    float concave_crests[2];           // LAW_CONCAVITY sets in between cells of these sizes
    float hanging_cells[2];            // and this far from a floor, over which side valleys hang
    float massif_doublings, massif_cell_m[2]; // LAW_MASSIFS peaks on cells this much over a wall
    float sag, sag_mantles[2]; // a trough's slopes, for a deviation of the mantle within these
    float fading[2];           // cells over hillslope lengths, as valleys cease
    float floor_steep;         // the steepness that is left on a valley's floor
    float shore_share;         // of its height, the most that lowland stands over its streams
    float drowned_share;       // and more, of the depth to which its valleys are drowned
} VALLEYS = {.most_steep_m = 1500,
             .usual_hillslope_m = 130,
             .per_wet = 2,
             .usual_wet = 0.6f,
             .wettest = 0.7f,
             .concave_crests = {0.5f, 1.6f},
             .hanging_cells = {1, 1.9f},
             .massif_doublings = 3.5f,
             .massif_cell_m = {12000, 3000},
             .sag = 0.28f,
             .sag_mantles = {-1.2f, 0.4f},
             .fading = {0.2f, 0.8f},
             .floor_steep = 0.04f,
             .shore_share = 0.6f,
             .drowned_share = 0.8f};

// Cells that are small for a valley's wall only furrow it, in any province alike. A wall that is
// steeper than its province's, such as a gorge's, keeps its slope, and so does a flat upland.
static const struct {
    float least_crest_m, crests[2];
    float least_slope, most_slope, headroom; // as the laws of those names
    float swell;                             // doublings of that headroom
    float bedded;                            // the share of that which flat beds resist
    float own_slope, own_share, steep[2];
    float apron, apron_slopes[2]; // the share of its furrows that a gravel plain lacks
    float upland_cell_m[2], upland_slopes[2], upland_cells;
} FURROWS = {.least_crest_m = 450,
             .crests = {0.7f, 0.2f},
             .least_slope = 0.68f,
             .most_slope = 1.55f,
             .headroom = 1.3f,
             .swell = 0.6f,
             .bedded = 0.7f,
             .own_slope = 0.9f,
             .own_share = 0.8f,
             .steep = {0.1f, 0.25f},
             .apron = 0.85f,
             .apron_slopes = {0.9f, 1.6f},
             .upland_cell_m = {1500, 400},
             .upland_slopes = {0.75f, 0.4f},
             .upland_cells = 2};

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

enum { SPARED_LEVELS = 3 }; // past a guide's own

// A guide has its own great valleys and cliffs, and no others are dug at sizes that it shows.
INLINE void spare_guide(const draft *d, outcrop *o) {
    static const law_id DIGGING[] = {LAW_CONCAVITY, LAW_TROUGH, LAW_FLOODPLAIN, LAW_MASSIFS,
                                     LAW_GRAIN};
    vm is_kept = is_given(d->world, d->level->zoom - 1, o->plot.x, o->plot.y);
    for (int k = 0; k < COUNT_OF(DIGGING); k++)
        o->law[DIGGING[k]] = vselect(is_kept, vset(0), o->law[DIGGING[k]]);
    o->law[LAW_STEEPEST] =
        vselect(is_kept, vmax(o->law[LAW_STEEPEST], o->slope), o->law[LAW_STEEPEST]);
}

INLINE void size_valleys(const draft *d, int i, outcrop *o) {
    const recipe_values *p = &d->world->p;
    vf *law = o->law, rock = o->plot.rock,
       steep = o->at.steep_m * law[LAW_STEEPNESS] * (1 / VALLEYS.most_steep_m);
    // Ice steepens headwalls, and debris eases the slopes under them.
    vf sag = 1.0f - VALLEYS.sag * law[LAW_TROUGH] *
                        vclamp(o->mantle, VALLEYS.sag_mantles[0], VALLEYS.sag_mantles[1]);
    law[LAW_STEEPEST] *= p->erosion_max_slope * (1.0f + ROCK.steepest * rock) * sag;
    o->steep_m = sag * VALLEYS.most_steep_m * steep * vper_root(1.0f + steep * steep) *
                 (1.0f - (1 - VALLEYS.floor_steep) * o->floor);
    vf spacing =
        vexp2(ROCK.spacing * rock +
              VALLEYS.per_wet * (vclamp(o->at.wet, 0, VALLEYS.wettest) - VALLEYS.usual_wet));
    float scale =
        p->erosion_hillslope_m / VALLEYS.usual_hillslope_m * power_of_two(-d->world->shrink / 3);
    o->crest_m = vmax(o->steep_m * vper(law[LAW_STEEPEST]), law[LAW_WALL_M] * spacing * scale);
    law[LAW_FLOODPLAIN] *= vexp2(ROCK.floodplain * rock);
    o->crests = d->cell_m * vper(o->crest_m);
    o->steep_m *= 1.0f + law[LAW_MASSIFS] *
                             vbump(vlog2(o->crests) * (1 / VALLEYS.massif_doublings) - 1.0f) *
                             ramp_f(d->cell_m, VALLEYS.massif_cell_m[0], VALLEYS.massif_cell_m[1]);
    o->hillslope_m = law[LAW_HILLSLOPE] * o->crest_m * vexp2(law[LAW_BURIAL] * o->buried);
    o->dissection = vstep(d->cell_m * vper(o->hillslope_m), VALLEYS.fading[0], VALLEYS.fading[1]);
    law[LAW_CONCAVITY] *= vramp(o->crests, VALLEYS.concave_crests[0], VALLEYS.concave_crests[1]) *
                          vramp(vload(d->floor_m + i) * (1 / d->cell_m), VALLEYS.hanging_cells[0],
                                VALLEYS.hanging_cells[1]);
}

INLINE void furrow_walls(const draft *d, outcrop *o) {
    vf *law = o->law;
    vf share = vramp(vat_most(o->crests, d->cell_m / FURROWS.least_crest_m), FURROWS.crests[0],
                     FURROWS.crests[1]) *
               (1.0f - o->floor) * (1.0f - FURROWS.bedded * law[LAW_LEDGES]);
    vf slope = vmin(FURROWS.own_slope * o->slope, law[LAW_STEEPEST]);
    o->steep_m += vat_least(slope * o->crest_m - o->steep_m, 0) * share * FURROWS.own_share *
                  vramp(slope, FURROWS.steep[0], FURROWS.steep[1]);
    float span_m = FURROWS.upland_cells * d->cell_m;
    vf steepness = o->slope * vroot(o->crest_m * o->crest_m + span_m * span_m) * vper(o->steep_m);
    o->steep_m *= 1.0f - law[LAW_UPLAND] *
                             ramp_f(d->cell_m, FURROWS.upland_cell_m[0], FURROWS.upland_cell_m[1]) *
                             vramp(steepness, FURROWS.upland_slopes[0], FURROWS.upland_slopes[1]);
    // A gentle slope that is still too steep for its province is a plain of gravel under a range.
    vf apron = vramp(steepness, FURROWS.apron_slopes[0], FURROWS.apron_slopes[1]) *
               vramp(slope, FURROWS.steep[1], FURROWS.steep[0]) *
               ramp_f(d->cell_m, FURROWS.upland_cell_m[0], FURROWS.upland_cell_m[1]);
    o->dissection *= 1.0f - FURROWS.apron * apron;
    law[LAW_LEAST_SLOPE] = vmix(law[LAW_LEAST_SLOPE], vset(FURROWS.least_slope), share);
    law[LAW_MOST_SLOPE] = vmix(law[LAW_MOST_SLOPE], vset(FURROWS.most_slope), share);
    law[LAW_HEADROOM] =
        vmix(law[LAW_HEADROOM], FURROWS.headroom * vexp2(FURROWS.swell * o->swell), share);
    law[LAW_GORGES] *= 1.0f - share;
}

INLINE void share_relief(const draft *d, const erosion *out, int i, outcrop *o) {
    vf steep_m = o->steep_m, crest_m = o->crest_m,
       length_m = eroding_m(d->world, d->cell_m, steep_m);
    vf half_m = eroding_m(d->world, d->cell_m / 2, steep_m), cut_m = vset(0), relief_m = cut_m;
    o->rise_m = steep_m * length_m * vper_root(length_m * length_m + crest_m * crest_m);
    vm is_dissected = vabove(o->dissection, 0);
    if (vany(is_dissected)) {
        vf least_m = 0.5f * (VALLEYS.fading[0] + VALLEYS.fading[1]) * o->hillslope_m;
        vf coarse_m = relief_over_streams(steep_m, crest_m, length_m),
           fine_m = relief_over_streams(steep_m, crest_m, half_m);
        vf room_m = VALLEYS.shore_share * vabs(vload(d->target_m + i)) +
                    VALLEYS.drowned_share * vload(d->level->field[FIELD_DROWNED] + i);
        vf kept = vselect(is_dissected, room_m * vper_root(room_m * room_m + coarse_m * coarse_m),
                          vset(0));
        cut_m = vat_least(coarse_m - fine_m, 0) * o->dissection * kept;
        relief_m = vat_least(fine_m - relief_over_streams(steep_m, crest_m, least_m), 0) * kept;
    }
    vstore(out->steep_m + i, steep_m);
    vstore(out->crest_m + i, crest_m);
    vstore(out->wall_m + i,
           2.0f * steep_m * half_m * vper_root(d->cell_m * d->cell_m / 4 + crest_m * crest_m));
    vstore(out->dissection + i, o->dissection);
    vstore(out->cut_m + i, cut_m);
    vstore(out->relief_m + i, relief_m);
}

erosion V2(survey_erosion)(const draft *shared) {
    const draft local = *shared, *d = &local;
    grid g = d->level->grid;
    erosion out;
    float **planes[] = {&out.steep_m, &out.crest_m, &out.wall_m,   &out.dissection, &out.patches,
                        &out.buried,  &out.cut_m,   &out.relief_m, &out.rill_m,     &out.texture,
                        &out.head,    &out.rough_m, &out.hardness, &out.rise_m};
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(d->memory, g);
    for (int k = 0; k < COUNT_OF(out.laws); k++)
        out.laws[k] = (uint32_t *)arena_plane(d->memory, g);
    size_t mark = d->memory->used;
    const bedrock rocks = V2(survey_rock)(d);
    uint64_t salt = salt_of(d->world, RANDOM_PROVINCES, d->level->zoom);
    const octave patches = octave_of(salt, ROCK.patch_cells),
                 knobs = octave_of(hash_with(salt, 3), ROCK.patch_cells),
                 swells = octave_of(hash_with(salt, 4), ROCK.swell_cells);
    EACH_VECTOR_AT (g, i, x, y) {
        vf rock = vload(rocks.hardness + i);
        outcrop o;
        o.at = conditions_at(d, rock, i), o.floor = floor_share(d, i),
        o.slope = share_at(d->slope, i);
        o.swell = noise_at(&swells, g.x + x, g.y + y);
        o.plot = (plot){d->cell_m,
                        &knobs,
                        &swells,
                        g.x + x,
                        g.y + y,
                        o.at.steep_m,
                        rock,
                        noise_at(&patches, g.x + x, g.y + y),
                        share_at(rocks.strike_m, i)};
        vf landforms_m = V2(blend_provinces)(&d->world->p, &o.at, &o.plot, o.law);
        if (d->world->guide && d->level->zoom <= d->world->guide->zoom + SPARED_LEVELS)
            spare_guide(d, &o);
        o.mantle = vload(d->level->mantle + i) + o.law[LAW_MANTLE];
        o.buried = vstep(o.mantle, -SKIN.edge, SKIN.edge);
        size_valleys(d, i, &o);
        if (d->slope)
            furrow_walls(d, &o);
        else
            o.law[LAW_HEADROOM] = vset(0); // a charted level's ridges are the map's own
        share_relief(d, &out, i, &o);
        vf grain = rocks.strike_m ? grain_at(d, i, &o) : vset(0);
        find_skin(d, &out, i, &o, grain);
        vstore(out.rise_m + i, landforms_m * (1.0f - o.floor) + grain * o.rise_m);
        set_laws(&out, i, o.law);
    }
    d->memory->used = mark;
    return out;
}
