// The light of the sun and the sky, and the clouds between them and the ground.
#ifndef TRN_SKY_H
#define TRN_SKY_H

#include "base/resample.h"
#include "paint/colors.h"
#include "paint/light.h"

// The eye adapts: as the sun sinks it reddens and the shadows deepen, but the land stays in sight.
static const struct {
    tint sun[2], sky[3];                 // low and high; at night, at dusk and by day
    float high_sun, sunrise[2], dawn[2]; // heights of the sun
    float adaptation; // level ground has half its sunlight with the sun this high
    float on_walls;   // the share of the sky's light that reaches a wall
} DAYLIGHT = {.sun = {{1.1f, 0.72f, 0.34f}, {1.07f, 1, 0.85f}},
              .sky = {{0.1f, 0.12f, 0.2f}, {0.44f, 0.44f, 0.56f}, {0.42f, 0.46f, 0.55f}},
              .high_sun = 0.6f,
              .sunrise = {-0.08f, 0.03f},
              .dawn = {-0.35f, 0.05f},
              .adaptation = 0.45f,
              .on_walls = 0.75f};

static const struct {
    int last_zoom;
    float gain, per_noise, per_cover; // their density
    float opaque;                     // at this density
    float shades[3]; // of their white: at the edge, at half density and at the most
} CLOUDS = {.last_zoom = 14,
            .gain = 0.8f,
            .per_noise = 0.3f,
            .per_cover = 2.2f,
            .opaque = 0.45f,
            .shades = {0.74f, 0.86f, 0.66f}};

typedef struct sky {
    bearing sun;
    tint sunlight, skylight;
} sky;

static inline tint mix_tints(tint a, tint b, float t) {
    return (tint){mix_f(a.r, b.r, t), mix_f(a.g, b.g, t), mix_f(a.b, b.b, t)};
}

static inline sky sky_of(const trn_light *settings) {
    float up = (float)settings->values[LIGHT_SUN_HEIGHT], level = sqrt_f(1 - up * up);
    float turns = (float)settings->values[LIGHT_SUN_AZIMUTH] / 360,
          high = ramp_f(up, 0, DAYLIGHT.high_sun);
    float strength =
        ramp_f(up, DAYLIGHT.sunrise[0], DAYLIGHT.sunrise[1]) / (DAYLIGHT.adaptation + max_f(up, 0));
    tint by_day = mix_tints(DAYLIGHT.sky[1], DAYLIGHT.sky[2], high);
    return (sky){
        {level * sin_turns(turns), -level * cos_turns(turns), up},
        mix_tints((tint){0, 0, 0}, mix_tints(DAYLIGHT.sun[0], DAYLIGHT.sun[1], high), strength),
        mix_tints(DAYLIGHT.sky[0], by_day, step_f(up, DAYLIGHT.dawn[0], DAYLIGHT.dawn[1]))};
}

INLINE color lit(color c, const sky *k, shading shade) {
    vf sun = vat_least(shade.facing, 0),
       open = DAYLIGHT.on_walls + (1 - DAYLIGHT.on_walls) * shade.open;
    return (color){c.r * (sun * k->sunlight.r + open * k->skylight.r),
                   c.g * (sun * k->sunlight.g + open * k->skylight.g),
                   c.b * (sun * k->sunlight.b + open * k->skylight.b)};
}

INLINE shading level_shading(const sky *k) { return (shading){vset(k->sun.up), vset(1)}; }

// Cloud density from 0 to 1, or null under a clear sky.
static inline float *make_clouds(const landscape *s, const trn_light *settings) {
    float cover = (float)settings->values[LIGHT_CLOUD_COVER],
          power = (float)settings->values[LIGHT_CLOUD_POWER];
    if (cover == 0) return NULL;
    float *density = arena_plane(s->memory, s->grid);
    fractal noise = {s->sky_salt, 0, CLOUDS.last_zoom, CLOUDS.gain};
    V(fill_fractal)(s->memory, &noise, s->zoom, span_of(s->grid), density);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf thickness =
            vclamp(vload(density + i) * CLOUDS.per_noise + CLOUDS.per_cover * cover - 1.0f, 0, 1);
        vstore(density + i,
               vselect(vabove(thickness, 0), vat_most(vpow(thickness, power), 1), vset(0)));
    }
    return density;
}

INLINE color under_cloud(color ground, const sky *k, vf density) {
    vf shade = vmix(vmix(vset(CLOUDS.shades[0]), vset(CLOUDS.shades[1]), vramp(density, 0, 0.5f)),
                    vset(CLOUDS.shades[2]), vramp(density, 0.5f, 1));
    color cloud = scaled(lit(rgb((tint){255, 255, 255}), k, level_shading(k)), shade);
    return blend(ground, cloud, vstep(density, 0, CLOUDS.opaque));
}

#endif
