// Moisture: bands of latitude, the sea upwind, and the shadows of mountains. They are read
// from one coarse zoom of the map, and finer zooms interpolate.
#include "v2/maps/canvas.h"
#include "v2/world/latitude.h"

enum { WEATHER_TIER = 0, SHADOW_CELLS = 7, BANDS = 10 };

static const struct {
    float by_latitude[BANDS + 2]; // from the equator to a pole, which is there twice
    float wander;                 // of the bands, in latitude for each unit of noise
    float inland;                 // lost deep in a continent
    float lee_coast;              // the share of that which a sea downwind makes up
    float shore_m;                // either side of sea level, over which a cell counts as sea
    float monsoon, monsoon_sea;   // gained in the subtropics, with more sea than this to the east
    float subtropics, subtropics_width;
    spectrum noise;
    float per_noise;
    float shadow_per_km, shadow_fall_m, most_shadow, windward_per_km;
    float thin_air_m[2], thin_air;
} MOISTURE = {
    .by_latitude = {1.08f, 0.92f, 0.42f, 0.2f, 0.48f, 0.76f, 0.8f, 0.72f, 0.6f, 0.48f, 0.4f, 0.4f},
    .wander = 0.032f,
    .inland = 0.36f,
    .lee_coast = 0.55f,
    .shore_m = 50,
    .monsoon = 0.5f,
    .monsoon_sea = 0.45f,
    .subtropics = 0.3f,
    .subtropics_width = 0.2f,
    .noise = {WEATHER_TIER - 2, WEATHER_TIER, 0.6f},
    .per_noise = 0.085f,
    .shadow_per_km = 0.2f,
    .shadow_fall_m = 250,
    .most_shadow = 0.4f,
    .windward_per_km = 0.14f,
    .thin_air_m = {1800, 4500},
    .thin_air = 0.16f};

static const spectrum WANDERING = {WEATHER_TIER - 3, WEATHER_TIER - 2, 0.5f};

// The share of sea in a wedge that opens towards `way`, 1 or -1.
INLINE vf sea_towards(const float *height_m, int width, int way) {
    static const int ASIDE[FETCH_CELLS + 1] = {0, 0, 0, -1, 0, 1, -1, 0, 2, -2, 0, 2, -2, 0, 2};
    vf sea = vset(0);
    float total = 0;
#pragma GCC unroll 16
    for (int step = 0; step <= FETCH_CELLS; step++) {
        float weight = 1 - (float)step / (FETCH_CELLS + 2);
        sea += weight * vramp(vload(height_m + way * step + ASIDE[step] * width), MOISTURE.shore_m,
                              -MOISTURE.shore_m);
        total += weight;
    }
    return sea * (1 / total);
}

// How far the land that the wind from `way` has crossed stands over this cell; negative on a slope
// that faces the wind.
INLINE vf shelter_m(const float *height_m, int way) {
    vf here = vat_least(vload(height_m), 0), highest = here;
    for (int step = 1; step <= SHADOW_CELLS; step++)
        highest =
            vmax(highest, vload(height_m + way * step) - MOISTURE.shadow_fall_m * (float)step);
    vf climb = vat_least(vload(height_m - way) - vat_least(vload(height_m + way), 0), 0);
    return highest - here - climb * (MOISTURE.windward_per_km / MOISTURE.shadow_per_km);
}

// `height_m` points into a plane of `width`.
INLINE vf moisture_from_land(const world *w, vf latitude, const float *height_m, int width) {
    vf west = sea_towards(height_m, width, -1), east = sea_towards(height_m, width, 1);
    vf westerly = westerly_share(latitude);
    vf open = vmax(vmix(east, west, westerly), MOISTURE.lee_coast * vmix(west, east, westerly));
    vf subtropics = vbump((latitude - MOISTURE.subtropics) * (1 / MOISTURE.subtropics_width));
    float per_m = MOISTURE.shadow_per_km * w->p.climate_shadow / (M_PER_KM * w->p.world_relief);
    vf drying = vmix(shelter_m(height_m, 1), shelter_m(height_m, -1), westerly) * per_m;
    return MOISTURE.monsoon * subtropics * (vsqrt(east) - MOISTURE.monsoon_sea) -
           MOISTURE.inland * (1.0f - vsqrt(open)) -
           MOISTURE.most_shadow * vsquash(drying * (1 / MOISTURE.most_shadow)) -
           MOISTURE.thin_air *
               vramp(vload(height_m), MOISTURE.thin_air_m[0], MOISTURE.thin_air_m[1]);
}

void V2(moisten)(const world *w, arena *memory, int zoom, span cells, const float *height_m,
                 float *wet) {
    canvas c = canvas_of(w, zoom - w->shrink, cells);
    grid g = c.grid, around = grid_of(span_upwind(cells));
    const float *noise = noise_plane(&c, memory, salt_of(w, RANDOM_WEATHER, 0), MOISTURE.noise),
                *wander = noise_plane(&c, memory, salt_of(w, RANDOM_WEATHER, 2), WANDERING),
                *latitudes = V2(draw_latitudes)(w, memory, zoom, cells);
    EACH_VECTOR_AT (g, i, x, y) {
        const float *at = height_m + grid_index(around, g.x + x, g.y + y);
        vf latitude = vclamp(vload(latitudes + i) + MOISTURE.wander * vload(wander + i), 0, 1);
        vstore(wet + i, vinterpolate(MOISTURE.by_latitude, latitude * (float)BANDS) +
                            w->p.climate_rain + moisture_from_land(w, latitude, at, around.width) +
                            MOISTURE.per_noise * vload(noise + i));
    }
}

void V2(draw_weather)(const world *w, arena *memory, int zoom, span cells, float *wet) {
    size_t mark = memory->used;
    if (zoom - w->shrink <= WEATHER_TIER) {
        map around = V2(new_map)(memory, zoom, span_upwind(cells));
        V2(draw_land)(w, memory, true, &around);
        V2(moisten)(w, memory, zoom, cells, around.field[FIELD_HEIGHT], wet);
    } else {
        span above = span_to_resample(cells);
        float *coarse = arena_plane(memory, grid_of(above));
        V2(draw_weather)(w, memory, zoom - 1, above, coarse);
        V(upsample_smooth)(coarse, grid_of(above), wet, grid_of(cells));
    }
    memory->used = mark;
}
