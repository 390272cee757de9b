// The land as seen from above: stone, vegetation, sand, snow and water, under a sun and clouds.
#include "base/resample.h"
#include "paint/colors.h"
#include "paint/light.h"

INLINE color ground_color(const landscape *s, int i) {
    vf moisture = vload(s->moisture + i), temperature_c = vload(s->temperature_c + i);
    vf rock = vload(s->mottle + i), hot = vramp(temperature_c, 8, 24),
       cold = vramp(temperature_c, 5, -5);
    vf green = vstep(moisture + 0.08f * vload(s->valley + i), 0.2f, 0.62f),
       dry = vramp(moisture, 0.26f, 0.1f);
    color earth = blend(rgb(180, 164, 132), rgb(202, 172, 126), hot);
    color grass =
        blend(blend(rgb(168, 156, 108), rgb(170, 150, 92), hot), rgb(116, 134, 76), green);
    grass = blend(blend(grass, earth, dry), rgb(134, 132, 104), 0.85f * cold);
    color leaves = blend(blend(rgb(66, 94, 50), rgb(56, 90, 42), hot), rgb(48, 74, 56), cold);
    // Stands differ, and the damp valley floors are the brightest.
    leaves = blend(leaves, rgb(86, 106, 54),
                   vramp(0.6f * vload(s->valley + i) - 0.3f * rock, -0.3f, 1.6f));
    color living =
        blend(grass, blend(rgb(92, 110, 62), leaves, vload(s->forest + i)), vload(s->trees + i));
    living = blend(living, rgb(84, 120, 84), 0.7f * vload(s->marsh + i));
    color stone = blend(rgb(132, 127, 118), rgb(176, 132, 100),
                        vramp(moisture, 0.45f, 0.15f) * (1.0f - cold));
    if (s->pillar)
        stone =
            blend(stone, blend(rgb(196, 120, 78), rgb(196, 180, 152), vramp(moisture, 0.35f, 0.5f)),
                  vload(s->pillar + i));
    color c = scaled(blend(stone, living, vload(s->soil + i)), 1.0f - 0.028f * rock);
    if (s->sand) c = blend(c, rgb(220, 186, 128), vload(s->sand + i));
    c = blend(c, rgb(222, 218, 208), vload(s->salt + i));
    c = blend(c, rgb(222, 208, 170), vload(s->beach + i));
    return blend(c, rgb(228, 232, 238), vload(s->ice + i));
}

INLINE color water_color(vf depth_m, vf temperature_c, vf is_sea) {
    color shallow =
        blend(rgb(56, 96, 104), rgb(60, 150, 152), vramp(temperature_c, 10, 26) * is_sea);
    color c = blend(shallow, rgb(26, 72, 116), depth_m / (depth_m + 22.0f));
    c = blend(c, rgb(14, 40, 84), depth_m / (depth_m + 900.0f));
    return blend(c, rgb(222, 232, 242), vramp(temperature_c, -15, -17));
}

typedef struct sky {
    float sun_east, sun_south, sun_up; // towards the sun
    float light[3], glow[3];           // the colours of sunlight and of the sky
} sky;

static sky sky_of(const trn_light *settings) {
    float h = (float)settings->values[LIGHT_SUN_HEIGHT], level = sqrt_f(1 - h * h);
    float turns = (float)settings->values[LIGHT_SUN_AZIMUTH] / 360;
    return (sky){level * sin_turns(turns),
                 -level * cos_turns(turns),
                 h,
                 {max_f(0.6f * h + 0.4f, 0), max_f(0.8f * h + 0.2f, 0), max_f(h, 0)},
                 {max_f(0.3f * h + 0.2f, 0), max_f(0.4f * h + 0.1f, 0),
                  max_f(0.8f * h, 0) + 0.1f * h + 0.15f}};
}

// Surface colour x light colour x brightness, plus what the sky adds, which keeps shadows legible.
INLINE color lit(color surface_color, const sky *k, vf brightness) {
    const float exposure = 1.22f, from_sky[3] = {0.34f, 0.46f, 0.27f}, starlight = 0.04f;
    vf sun = brightness * exposure;
    return (color){surface_color.r * (sun * k->light[0] + (from_sky[0] * k->glow[0] + starlight)),
                   surface_color.g * (sun * k->light[1] + (from_sky[1] * k->glow[1] + starlight)),
                   surface_color.b *
                       (sun * k->light[2] + (from_sky[2] * k->glow[2] + 2 * starlight))};
}

// Cloud density from 0 to 1, or null under a clear sky.
static float *make_clouds(const landscape *s, const trn_light *settings) {
    float cloudiness = (float)settings->values[LIGHT_CLOUD_COVER],
          power = (float)settings->values[LIGHT_CLOUD_POWER];
    if (cloudiness == 0) return NULL;
    float *density = arena_plane(s->memory, s->grid);
    fractal noise = {s->sky_salt, 0, 14, 0.8f};
    V(fill_fractal)(s->memory, &noise, s->zoom, span_of(s->grid), density);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf thickness = vclamp(vload(density + i) * 0.3f + 2.2f * cloudiness - 1.0f, 0, 1);
        vstore(density + i,
               vselect(vabove(thickness, 0), vat_most(vpow(thickness, power), 1), vset(0)));
    }
    return density;
}

// From the sky's colour at 0, through 90% of the light's at 0.5, to 40% of it at 1.
INLINE color under_cloud(color ground, const sky *k, vf density) {
    color light = rgb(255 * k->light[0], 255 * k->light[1], 255 * k->light[2]);
    color thin = blend(rgb(255 * k->glow[0], 255 * k->glow[1], 255 * k->glow[2]),
                       scaled(light, vset(0.9f)), vramp(density, 0, 0.5f));
    color cloud = blend(thin, scaled(light, vset(0.4f)), vramp(density, 0.5f, 1));
    // Seen from above a cloud is brighter than from below.
    cloud = blend(cloud, scaled(light, vset(1.15f)), vset(0.55f));
    return blend(ground, cloud, vstep(density, 0, 0.45f));
}

void V(paint_surface)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    (void)settings;
    const landscape local = *l, *s = &local;
    EACH_INNER_VECTOR (s->grid, i) store_color(pixels + i, ground_color(s, i));
}

void V(paint_natural)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    const landscape local = *l, *s = &local;
    const sky k = sky_of(settings);
    const float *clouds = make_clouds(s, settings);
    float canopy_m =
        s->cell_m * 1.1f * ramp_f(s->cell_m, 48, 4) * (0.3f + 0.7f * ramp_f(s->cell_m, 0.1f, 1));
    float steepen = vfirst(vpow(vset(1 + s->cell_m / 90), 0.6f));
    EACH_INNER_VECTOR (s->grid, i) {
        incline ground = incline_of(s, s->height_m, i), leaves = incline_of(s, s->mottle, i);
        vf flooded = vmax(flooded_share(s, i, slope_of(ground)), share_at(s->river, i));
        // The finest noise stands in for the crowns of trees.
        vf crowns = (0.12f + vload(s->trees + i) * vload(s->soil + i)) *
                    (1.0f - vload(s->ice + i)) * canopy_m;
        vf east = ground.east * steepen + crowns * leaves.east;
        vf south = ground.south * steepen + crowns * leaves.south;
        vf facing = (k.sun_up - east * k.sun_east - south * k.sun_south) /
                    vsqrt(1.0f + east * east + south * south);
        color out =
            lit(ground_color(s, i), &k, vat_least(facing, 0) * ramp_f(k.sun_up, -0.15f, 0.02f));
        if (vany(vabove(flooded, 0))) {
            color water = water_color(depth_at(s, i),
                                      vload(s->temperature_c + i) + 0.4f * vload(s->mottle + i),
                                      vramp(vload(s->level_m + i), 0.5f, 0));
            out = blend(out, lit(water, &k, vset(max_f(k.sun_up, 0))), flooded);
        }
        if (clouds) out = under_cloud(out, &k, vload(clouds + i));
        store_color(pixels + i, out);
    }
}
