// Star dunes: a peak on a broad plinth, with winding arms whose flanks lie near the angle of
// repose.
#include "v2/draw/dunes.h"
#include "v2/draw/patterns.h"

static const struct {
    float spacing_m, turns, jitter;
    float radius[2], height; // the mean and spread, in spacings; over dunes.height_m, at that mean
    float plinth, steepest;  // the shares of the height and of the angle of repose
    float flank_m;           // a spine this high has flanks of slope 1
    float blend;             // of an arm into the plinth
    float calm_inward[2], calm_m; // lesser dunes keep off a high star's middle
    float arms[2], long_arms;
    int winding_zooms[2];
    float winding_gain, winding, straight_inward;
    float supply[2];
    float mean, lost_cells, clear_cells; // as for ridges
} STARS = {.spacing_m = 2100,
           .turns = 0.09f,
           .jitter = 0.33f,
           .radius = {0.5f, 0.14f},
           .height = 2.1f,
           .plinth = 0.42f,
           .steepest = 0.9f,
           .flank_m = 260,
           .blend = 0.5f,
           .calm_inward = {0, 0.55f},
           .calm_m = 60,
           .arms = {3, 6},
           .long_arms = 0.3f,
           .winding_zooms = {9, 11},
           .winding_gain = 0.28f,
           .winding = 0.11f,
           .straight_inward = 0.6f,
           .supply = {0.3f, 1},
           .mean = 0.08f,
           .lost_cells = 2.5f,
           .clear_cells = 6};

typedef struct star_point {
    vf height_m, calm;
} star_point;

// (u, v) is from the star's middle, in spacings.
INLINE star_point star_at(vu bits, vf u, vf v, vf winding, vf full_m) {
    const float turn = 6.2831853f;
    vf radius = STARS.radius[0] + STARS.radius[1] * signed_of(bits << 18),
       away = vsqrt(u * u + v * v);
    vf inward = vat_least(1.0f - away / radius, 0),
       peak_m = full_m * radius * (1 / STARS.radius[0]);
    vf arms = vfloor(STARS.arms[0] + (STARS.arms[1] - STARS.arms[0]) * vabs(signed_of(bits << 22)));
    vf round = phase_of((phasor){u, v}) + signed_of(bits);
    // Arms are unevenly spaced.
    vf among = arms * round + STARS.long_arms * sine_of((vu)vtrunc(round * 65536.0f) << 16);
    among += STARS.winding * winding * vramp(inward, 1, STARS.straight_inward);
    vf aside_m = vabs(among - vfloor(among + 0.5f)) * away * (turn * STARS.spacing_m) / arms;
    vf plinth_m = STARS.plinth * peak_m * inward * inward * (2.0f - inward);
    // An arm flattens out towards its tip.
    vf flank = vat_most(peak_m * inward * (1 / STARS.flank_m), STARS.steepest * REPOSE);
    vf arm_m = peak_m * inward * (0.5f + 0.5f * inward) - flank * aside_m;
    return (star_point){vsmooth_max(plinth_m, arm_m, STARS.blend * plinth_m),
                        vstep(inward, STARS.calm_inward[0], STARS.calm_inward[1]) *
                            vramp(peak_m, 0, STARS.calm_m)};
}

void V2(heap_stars)(const sand_sea *sea) {
    const strip *s = sea->strip;
    unsigned any = 0;
    EACH_VECTOR_OF (s->grid, i) any |= vmask_bits(vabove(vload(sea->regime + i), REGIME.stars[0]));
    if (!any) return;
    float clarity = ramp_f(STARS.spacing_m / s->cell_m, STARS.lost_cells, STARS.clear_cells);
    lattice l = lattice_of(salt_of(s->world, RANDOM_DUNES, SALT_STARS), s->zoom, STARS.spacing_m, 1,
                           STARS.turns);
    fractal f = {salt_of(s->world, RANDOM_DUNES, SALT_ARMS), STARS.winding_zooms[0],
                 STARS.winding_zooms[1], STARS.winding_gain};
    const float *winding = fractal_plane(s->memory, f, s->zoom, s->cells);
    EACH_VECTOR_AT (s->grid, i, x, y) {
        vf full_m = STARS.height * s->world->p.dunes_height_m * star_share(vload(sea->regime + i)) *
                    vstep(vload(sea->supply + i), STARS.supply[0], STARS.supply[1]);
        vm is_starry = vabove(full_m, 0);
        if (!vany(is_starry)) continue;
        vf height_m = vset(0), calm = vset(0);
        for (int corner = 0; corner < 4 && clarity > 0; corner++) {
            lattice_point p = lattice_at(&l, s->grid.x + x, s->grid.y + y, vset(0), vset(0));
            vu bits = vscramble(vscramble(corner_key(p, corner)));
            vf u = (corner & 1 ? p.u - 1.0f : p.u) + STARS.jitter * signed_of(bits << 6),
               v = (corner & 2 ? p.v - 1.0f : p.v) + STARS.jitter * signed_of(bits << 12);
            float reach = STARS.radius[0] + STARS.radius[1];
            vm is_near = is_starry & vbelow(u * u + v * v, reach * reach);
            if (!vany(is_near)) continue;
            star_point star = star_at(bits, u, v, vload(winding + i), full_m);
            height_m = vselect(is_near, vmax(height_m, star.height_m), height_m);
            calm = vselect(is_near, vmax(calm, star.calm), calm);
        }
        vstore(sea->depth_m + i,
               vload(sea->depth_m + i) + vmix(STARS.mean * full_m, height_m, vset(clarity)));
        vstore(sea->calm + i, vmax(vload(sea->calm + i), clarity * calm));
    }
}
