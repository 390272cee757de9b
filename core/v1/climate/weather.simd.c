#include "v1/climate/weather.h"

enum { LAST_WEATHER_TIER = 6 };

// Rain by latitude, in steps of 6 degrees: wet tropics, deserts, the westerlies, dry poles.
static const float RAIN_BANDS[17] = {0.95f, 0.9f,  0.68f, 0.38f, 0.2f, 0.27f, 0.48f, 0.62f, 0.68f,
                                     0.7f,  0.68f, 0.62f, 0.55f, 0.5f, 0.45f, 0.4f,  0.4f};

// How much of the air over a cell comes from the sea 1 to 4 cells upwind.
static const float FETCH[] = {0.34f, 0.28f, 0.22f, 0.16f};

INLINE vf is_ocean(const float *continent) { return vramp(vload(continent), 0.25f, -0.25f); }

void V(start_weather)(const terrain *t, level *l) {
    const params *p = &t->p;
    grid g = l->grid;
    float spacing = 3.5f * power_of_two(l->index - t->shrink);
    octave damp = octave_of(terrain_salt(t, STREAM_MOISTURE, 0), spacing);
    octave mild = octave_of(terrain_salt(t, STREAM_WARMTH, 0), 2 * spacing);
    for (int y = 0, i = 0; y < g.height; y++) {
        float latitude = latitude_of(g.y + y, l->index),
              westerly = 0.5f + 0.42f * wind_at(latitude);
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            const float *at = l->plane[PLANE_CONTINENT] + i;
            vf maritime = vset(0);
            for (int k = 0; k < 4; k++)
                maritime +=
                    FETCH[k] * vmix(is_ocean(at + k + 1), is_ocean(at - k - 1), vset(westerly));
            vf interior = vramp(vload(at), 0, 1.6f), drift = noise_at(&mild, g.x + x, g.y + y);
            vf shifted = vclamp(latitude + 0.028f * drift, 0, 1);
            vf rain = vinterpolate(RAIN_BANDS, shifted * 15.0f);
            vf wet = rain * (0.9f - 0.2f * interior) + 0.34f * maritime - 0.03f + p->climate_rain;
            vstore(l->plane[PLANE_WET] + i, wet + 0.085f * noise_at(&damp, g.x + x, g.y + y));
            vf polar = shifted * shifted * (1.25f - 0.25f * shifted) +
                       interior * (0.12f * latitude - 0.04f);
            vstore(l->plane[PLANE_WARMTH] + i,
                   vmix(vset(p->climate_equator_c), vset(p->climate_pole_c), polar));
        }
    }
}

INLINE vf barrier_m(const level *l, int i) {
    return vload(l->plane[PLANE_FLOOR] + i) + 3.0f * vload(l->plane[PLANE_STEEP] + i);
}

// Air drops its rain as it climbs, and is dry for a few cells behind higher ground. Each tier adds
// the shadows of its own size.
static void cast_shadows(const terrain *t, const level *l, float *wet) {
    grid g = l->grid;
    float per_m = t->p.climate_shadow / (t->p.world_relief * 1000);
    for (int y = 0, i = 0; y < g.height; y++) {
        float wind = wind_at(latitude_of(g.y + y, l->index));
        int upwind = wind > 0 ? -1 : 1;
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf here = barrier_m(l, i), near = barrier_m(l, i + upwind);
            vf highest =
                vmax(near, vmax(barrier_m(l, i + 2 * upwind), barrier_m(l, i + 3 * upwind) * 0.8f));
            vf climb = vclamp((barrier_m(l, i - upwind) - highest) * per_m, 0, 1.5f);
            vf lee = vclamp((highest - here) * per_m, 0, 1.5f);
            vstore(wet + i,
                   vload(l->plane[PLANE_WET] + i) + (0.055f * climb - 0.075f * lee) * abs_f(wind));
        }
    }
}

void V(refine_weather)(trn_generator *generator, const level *parent, level *l) {
    const terrain *t = &generator->terrain;
    int tier = l->index - t->shrink;
    size_t mark = generator->memory.used;
    const float *wet = parent->plane[PLANE_WET];
    if (tier <= LAST_WEATHER_TIER) {
        float *shadowed = arena_plane(&generator->memory, parent->grid);
        cast_shadows(t, parent, shadowed);
        wet = shadowed;
    }
    V(upsample_smooth)(wet, parent->grid, l->plane[PLANE_WET], l->grid);
    V(upsample_smooth)(parent->plane[PLANE_WARMTH], parent->grid, l->plane[PLANE_WARMTH], l->grid);
    generator->memory.used = mark;
    if (tier > LAST_WEATHER_TIER) return;

    grid g = l->grid;
    octave o = octave_of(terrain_salt(t, STREAM_MOISTURE, tier), 2.3f);
    float amplitude = 0.1f / (1 + (float)tier);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf damp = noise_at(&o, g.x + x, g.y + y) * amplitude;
            vstore(l->plane[PLANE_WET] + i, vload(l->plane[PLANE_WET] + i) + damp);
            vstore(l->plane[PLANE_WARMTH] + i, vload(l->plane[PLANE_WARMTH] + i) - 8.0f * damp);
        }
}
