// Builds the shore that coasts.simd.c plans: beaches, spits and barriers of sand, and cliffs with a
// platform and stacks. It only ever raises the ground, and rivers are cut afterwards, so no lake
// spills and no stream climbs.
#include "v2/draw/strip.h"

typedef struct sand_body {
    float width_m;                  // with a full supply
    float berm_m, face;             // the height that waves reach, and the slope up to it
    float shoreface, back;          // its slopes under the sea, and towards the lagoon
    float bare_m;                   // plants grow from this far inland
    float ridge_m, ridge_spacing_m; // old beaches and foredunes
    float hook_m;                   // how far its tips curl inland
    float ragged_m;                 // of the lagoon's shore
} sand_body;

static const sand_body BARRIER = {.width_m = 620,
                                  .berm_m = 1.7f,
                                  .face = 0.04f,
                                  .shoreface = 0.03f,
                                  .back = 0.012f,
                                  .bare_m = 130,
                                  .ridge_m = 1.5f,
                                  .ridge_spacing_m = 42,
                                  .hook_m = 520,
                                  .ragged_m = 60},
                       BEACH = {.width_m = 130,
                                .berm_m = 1.4f,
                                .face = 0.075f,
                                .shoreface = 0.05f,
                                .back = 0.05f,
                                .bare_m = 44,
                                .ridge_m = 0.8f,
                                .ridge_spacing_m = 17,
                                .hook_m = 55,
                                .ragged_m = 9};

static const struct {
    float supplies[2], depths_m[2]; // over which it thins out to nothing
    float narrowing;                // it is under water before its supply runs out
    float trough;                   // behind the berm, over its height
    float cusp_m, dune_noise;
    float plant_edge, most_noise;
    float ridge_cells[2];
} SAND = {.supplies = {0, 0.4f},
          .depths_m = {-9, -0.5f},
          .narrowing = 0.5f,
          .trough = 0.2f,
          .cusp_m = 0.9f,
          .dune_noise = 0.35f,
          .plant_edge = 0.25f,
          .most_noise = 2.5f,
          .ridge_cells = {0.5f, 1.5f}};

static const struct {
    float foot, face, top; // the heights of these in the ground as it lay, over the cliff's
    float buttress;        // how far noise moves the face, in the same measure
    float least_m[2];      // a lower cliff has no platform or stacks
    float platform_m, platform_rough_m, platform_depths[2];
    float stack_noise[2], stack_depth, stack_height;
} CLIFFS = {.foot = 0.015f,
            .face = 0.06f,
            .top = 2.4f,
            .buttress = 0.04f,
            .least_m = {2, 7},
            .platform_m = -0.25f,
            .platform_rough_m = 0.22f,
            .platform_depths = {0.26f, 0.1f},
            .stack_noise = {1.3f, 1.6f},
            .stack_depth = 0.3f,
            .stack_height = 0.8f};

// The zooms of the noises: lobes of sand, and crags.
static const fractal LOBES = {.first_zoom = 10, .last_zoom = 14, .gain = 0.45f},
                     CRAGS = {.first_zoom = 13, .last_zoom = 18, .gain = 0.42f};

static const float *shore_noise(const strip *s, fractal f) {
    f.salt = salt_of(s->world, RANDOM_COASTS, -f.first_zoom);
    return s->zoom >= f.first_zoom ? fractal_plane(s->memory, f, s->zoom, s->cells) : NULL;
}

static const float *carry(const strip *s, const coarse_plane *p) {
    return p->values ? V2(carry_coarse)(s->memory, p, s->zoom, s->cells) : NULL;
}

static void lay_sand(const strip *s, const strand *plan, const sand_body *b) {
    if (!plan->supply.values) return;
    size_t mark = s->memory->used;
    const float *supplies = carry(s, &plan->supply), *line_m = carry(s, &plan->inland_m),
                *mouths = carry(s, &s->set->coast.mouths), *lobes = shore_noise(s, LOBES);
    uint32_t salt = (uint32_t)salt_of(s->world, RANDOM_COASTS, plan->supply.zoom);
    float berm_at_m = b->berm_m / b->face,
          ridges = ramp_f(b->ridge_spacing_m / s->cell_m, SAND.ridge_cells[0], SAND.ridge_cells[1]);
    EACH_VECTOR_OF (s->grid, i) {
        vf supply = vload(supplies + i) * (1.0f - share_at(mouths, i)),
           was_m = vload(s->ground_m + i);
        vm is_supplied = vabove(supply, 0) & vbelow(was_m, b->berm_m + 2 * b->ridge_m);
        if (!vany(is_supplied)) continue;
        vf noise = vclamp(share_at(lobes, i), -SAND.most_noise, SAND.most_noise),
           lack = 1.0f - supply;
        vf inland_m = vload(line_m + i) - b->hook_m * lack * lack + SAND.cusp_m * noise;
        vf ridge = (0.5f + 0.5f *
                               noise_along(salt, (inland_m + 0.25f * b->ragged_m * noise) *
                                                     (1 / b->ridge_spacing_m)) *
                               ridges) *
                   vat_most(1.0f + SAND.dune_noise * noise, 2);
        vf top_m = b->berm_m * (1.0f - SAND.trough * vramp(inland_m, berm_at_m, 2 * berm_at_m)) +
                   b->ridge_m * ridge * vstep(inland_m, 0.5f * b->bare_m, b->bare_m + berm_at_m);
        vf front_m = inland_m * vselect(vabove(inland_m, 0), vset(b->face), vset(b->shoreface));
        vf behind_m =
            b->width_m * (supply - SAND.narrowing * lack) + b->ragged_m * noise - inland_m;
        vf sand_m = vmin(vmin(front_m, top_m), b->back * behind_m);
        vf share = vstep(supply, SAND.supplies[0], SAND.supplies[1]) *
                   vstep(sand_m, SAND.depths_m[0], SAND.depths_m[1]);
        vm is_laid = is_supplied & vless(was_m, sand_m);
        vstore(s->ground_m + i, vselect(is_laid, vmix(was_m, sand_m, share), was_m));
        vf bare = vclamp(
            0.5f + (b->bare_m * (1.0f + 2.0f * SAND.plant_edge * (noise * 0.5f - ridge + lack)) -
                    inland_m) /
                       (SAND.plant_edge * b->bare_m + s->cell_m),
            0, 1);
        vstore(s->beach + i,
               vselect(is_laid, bare * share * vramp(sand_m, -1, 0), vload(s->beach + i)));
        if (s->stone) vstore(s->stone + i, vselect(is_laid, vset(0), vload(s->stone + i)));
    }
    s->memory->used = mark;
}

static void raise_cliffs(const strip *s) {
    const float tiny_m = 1e-3f;
    size_t mark = s->memory->used;
    const float *heights_m = carry(s, &s->set->coast.cliff_m), *crags = shore_noise(s, CRAGS);
    EACH_VECTOR_OF (s->grid, i) {
        vf cliff_m = vload(heights_m + i), was_m = vload(s->ground_m + i);
        vm is_rocky = vabove(cliff_m, 0);
        if (!vany(is_rocky)) continue;
        vf up = was_m / (cliff_m + tiny_m), crag = share_at(crags, i),
           bold = vramp(cliff_m, CLIFFS.least_m[0], CLIFFS.least_m[1]);
        vf face = vramp(up - CLIFFS.buttress * vabs(crag), CLIFFS.foot, CLIFFS.foot + CLIFFS.face);
        vf ground_m = was_m + cliff_m * face * vramp(up, CLIFFS.top, 0);
        vf planed = bold * vstep(-up, CLIFFS.platform_depths[0], CLIFFS.platform_depths[1]);
        ground_m +=
            planed * vat_least(CLIFFS.platform_m + CLIFFS.platform_rough_m * crag - ground_m, 0);
        vf stack = bold *
                   vstep(crag + up * (1 / CLIFFS.stack_depth), CLIFFS.stack_noise[0],
                         CLIFFS.stack_noise[1]) *
                   vramp(up, CLIFFS.foot, 0);
        vstore(s->ground_m + i,
               vselect(is_rocky, ground_m + stack * CLIFFS.stack_height * cliff_m, was_m));
        vstore(s->stone + i,
               vselect(is_rocky, vmax(vload(s->stone + i), bold * vramp(face, 1, 0.5f)),
                       vload(s->stone + i)));
    }
    s->memory->used = mark;
}

void V2(draw_shores)(strip *s) {
    const coast *c = &s->set->coast;
    s->surf = carry(s, &c->surf);
    if (c->cliff_m.values) V2(need_share)(s, &s->stone), raise_cliffs(s);
    if (c->beach.supply.values || c->barrier.supply.values) V2(need_share)(s, &s->beach);
    lay_sand(s, &c->beach, &BEACH);
    lay_sand(s, &c->barrier, &BARRIER);
}
