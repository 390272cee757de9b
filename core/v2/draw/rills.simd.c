// Rills: creases between round ribs, which run straight down bare slopes and join as they go.
#include "v2/draw/closeup.h"
#include "v2/draw/patterns.h"

enum { RILL_SIZES = 2 };

static const struct {
    float spacing_m[RILL_SIZES], turns[RILL_SIZES];
    float length, depth[RILL_SIZES]; // over the spacing
    float wander_m;                  // for each deviation of the noise
    float level_slope;               // on which they have no direction
} RILLS = {.spacing_m = {5, 1.3f},
           .turns = {0.07f, 0.19f},
           .length = 1.8f,
           .depth = {0.1f, 0.06f},
           .wander_m = 0.25f,
           .level_slope = 0.01f};

void V2(cut_rills)(const closeup *c) {
    const strip *s = c->strip;
    const float mean_rib = 0.6f;
    if (!V2(setting_has)(&c->setting, c->setting.rilled)) return;
    const float *rilled = V2(carry_setting)(c, c->setting.rilled);
    lattice lattices[RILL_SIZES];
    float depth_m[RILL_SIZES];
    for (int k = 0; k < RILL_SIZES; k++) {
        lattices[k] = lattice_of(salt_of(s->world, RANDOM_DETAIL, SALT_RILLS + k), s->zoom,
                                 RILLS.length * RILLS.spacing_m[k], 1, RILLS.turns[k]);
        depth_m[k] = RILLS.depth[k] * RILLS.spacing_m[k] * s->world->p.detail_roughness *
                     clarity_of(RILLS.spacing_m[k], s->cell_m);
    }
    EACH_CLOSE_VECTOR(c, i, x, y) {
        vf share = vload(rilled + i), rise_m = vset(0);
        if (!vany(vabove(share, 0))) continue;
        incline n = incline_at(c->base_m + i, c->grid.width, s->cell_m);
        vf per_slope = 1.0f / (slope_of(n) + RILLS.level_slope);
        for (int k = 0; k < RILL_SIZES && depth_m[k] > 0; k++) {
            float wander = RILLS.wander_m / lattices[k].spacing_m;
            lattice_point p = lattice_at(&lattices[k], x, y, wander * vload(c->ragged[0] + i),
                                         wander * vload(c->ragged[1] + i));
            // A wave crosses zero twice.
            vf waves = per_slope * (0.5f / RILLS.spacing_m[k]);
            vf rib =
                vabs(waves_at(&lattices[k], p, -n.south * waves, n.east * waves, vset(0)).sine);
            rise_m += depth_m[k] * (rib * (2.0f - rib) - mean_rib);
        }
        vstore(c->rise_m + i, vload(c->rise_m + i) + share * rise_m);
    }
}
