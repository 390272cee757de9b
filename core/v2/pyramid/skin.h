// The skin of a slope: its gullies, its roughness and the grain of its beds.
#ifndef TRN_V2_SKIN_H
#define TRN_V2_SKIN_H

#include "v2/pyramid/stages.h"

static const struct {
    float patch_cells, swell_cells;
    float steepness, spacing, steepest, floodplain, patches; // doublings for each deviation
    float ragged_wet, ragged_c, ragged_share;                // of the provinces' borders
} ROCK = {.patch_cells = 3,
          .swell_cells = 13,
          .steepness = 0.6f,
          .spacing = 0.6f,
          .steepest = 0.1f,
          .floodplain = -0.65f,
          .patches = -0.21f,
          .ragged_wet = 0.02f,
          .ragged_c = 0.5f,
          .ragged_share = 0.1f};

// One vector of nodes, as far as it is known.
typedef struct outcrop {
    conditions at;
    plot plot;
    vf law[LAW_COUNT];
    vf mantle, buried, floor, swell, slope;
    vf steep_m, crest_m, hillslope_m, dissection;
    vf crests; // a cell's width, over crest_m
    vf rise_m; // of the province's slopes, across a cell
} outcrop;

// What is finer than the valleys. It comes in patches, so that calm ground lies beside rough.
static const struct {
    float edge;             // of the mantle, over which it buries the rock
    float rills, roughness; // the share of these that it leaves
    float texture[2], textured_crests[2], texture_swell; // bare, and buried
    float crags, crag_mantle;      // the roughness of bare rock, over that of the rest
    float patchiness;              // in doublings
    float head, head_swell;        // a gully starts at this many doublings of a hillslope's square
    float least_slope, most_slope; // by which rills and roughness are measured
    float floor_slope, floor_cell_m;
    float shore_share;
} SKIN = {.edge = 0.55f,
          .rills = 0.25f,
          .roughness = 0.3f,
          .texture = {0.6f, 0.12f},
          .textured_crests = {0.15f, 1},
          .texture_swell = 0.7f,
          .crags = 1.7f,
          .crag_mantle = -1.8f,
          .patchiness = 0.5f,
          .head = -2,
          .head_swell = -1.3f,
          .least_slope = 0.5f,
          .most_slope = 0.9f,
          .floor_slope = 0.03f,
          .floor_cell_m = 64,
          .shore_share = 0.1f};

static const float MOST_MOVED_STEPS = 30000; // that noise_moved can count

// Tilted beds crop out in bands.
static const struct {
    float per_height; // a band bends where it crosses a valley
    float band_cells, stagger;
    float varieties[2]; // of the regions that have none, and that have them in full
    float fine_share, fine_crests[2];
    float crags, crag_cell_m[2], crag_slopes[2], crag_swell; // they show on any bare cliff
    float hardness;
} GRAIN = {.per_height = 0.8f,
           .band_cells = 3.4f,
           .stagger = 0.2f,
           .varieties = {0.7f, -0.9f},
           .fine_share = 0.3f,
           .fine_crests = {0.1f, 0.7f},
           .crags = 0.24f,
           .crag_cell_m = {150, 40},
           .crag_slopes = {0.5f, 0.9f},
           .crag_swell = 0.7f,
           .hardness = 0.9f};

// In deviations; 0 where the beds lie flat.
INLINE vf grain_at(const draft *d, int i, const outcrop *o) {
    vf share = o->law[LAW_GRAIN] * vramp(o->at.variety, GRAIN.varieties[0], GRAIN.varieties[1]) *
               (1.0f - o->floor) *
               vmix(GRAIN.fine_share * (1.0f - o->buried), vset(1),
                    vramp(o->crests, GRAIN.fine_crests[0], GRAIN.fine_crests[1]));
    share += GRAIN.crags * ramp_f(d->cell_m, GRAIN.crag_cell_m[0], GRAIN.crag_cell_m[1]) *
             vramp(o->slope, GRAIN.crag_slopes[0], GRAIN.crag_slopes[1]) *
             vramp(o->mantle + GRAIN.crag_swell * o->swell, 0, SKIN.crag_mantle);
    if (!vany(vabove(share, 0))) return vset(0);
    vf bands = (o->plot.strike_m + GRAIN.per_height * vload(d->target_m + i)) *
               (1 / (GRAIN.band_cells * d->cell_m));
    bands = vclamp(bands, -MOST_MOVED_STEPS, MOST_MOVED_STEPS);
    return share * noise_moved(o->plot.swells, o->plot.x, o->plot.y, bands,
                               GRAIN.stagger * o->plot.patches);
}

INLINE void find_skin(const draft *d, const erosion *out, int i, const outcrop *o, vf grain) {
    vf fall_m = vmax(vat_most(o->slope, SKIN.most_slope) * d->cell_m, SKIN.least_slope * o->rise_m);
    vstore(out->rill_m + i,
           vmin(o->law[LAW_RILLS] * fall_m * vmix(vset(1), vset(SKIN.rills), o->buried),
                SKIN.shore_share * vabs(vload(d->target_m + i))));
    vstore(out->head + i, 2.0f * vlog2(o->hillslope_m) + SKIN.head + SKIN.head_swell * o->swell);
    vf crags = 1.0f + (SKIN.crags - 1) * vramp(o->mantle, -SKIN.edge, SKIN.crag_mantle);
    vf rise_m = vmix(vat_least(fall_m, SKIN.floor_slope * min_f(d->cell_m, SKIN.floor_cell_m)),
                     o->rise_m, o->dissection);
    vstore(out->rough_m + i, 0.5f * rise_m * o->law[LAW_ROUGHNESS] * crags *
                                 vexp2(SKIN.patchiness * o->swell * o->plot.rock) *
                                 vmix(vset(1), vset(SKIN.roughness), o->buried));
    vf texture = vmix(vmix(vset(SKIN.texture[0]), vset(SKIN.texture[1]), o->buried) *
                          vexp2(SKIN.texture_swell * o->swell),
                      vset(1), vramp(o->crests, SKIN.textured_crests[0], SKIN.textured_crests[1]));
    vstore(out->texture + i, texture);
    vstore(out->hardness + i, ROCK.patches * texture * o->plot.patches +
                                  GRAIN.hardness * grain *
                                      vramp(o->crests, GRAIN.fine_crests[0], GRAIN.fine_crests[1]));
    vstore(out->patches + i, o->plot.patches);
    vstore(out->buried + i, o->buried);
}

#endif
