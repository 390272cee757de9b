// Moisture: bands of latitude, the sea upwind, and the shadows of mountains. They are read
// from one coarse zoom of the map, and finer zooms interpolate.
#include "v2/maps/map.h"
#include "v2/world/latitude.h"

enum { WEATHER_TIER = 0, FETCH_CELLS = 14, SHADOW_CELLS = 7 };

static const struct {
    float by_latitude[11]; // from the equator to a pole
    float mean;
    float inland,
        lee_coast; // lost deep in a continent, and the share of that which a sea downwind makes up
    float monsoon; // gained in the subtropics with a sea to the east
    float noise, noise_gain;
    float shadow_per_km, shadow_fall_m, most_shadow, windward_per_km;
    float thin_air_m, thin_air;
} MOISTURE = {
    .by_latitude = {1.08f, 0.92f, 0.42f, 0.2f, 0.48f, 0.76f, 0.8f, 0.72f, 0.6f, 0.48f, 0.4f},
    .mean = 0.58f,
    .inland = 0.36f,
    .lee_coast = 0.55f,
    .monsoon = 0.5f,
    .noise = 0.085f,
    .noise_gain = 0.6f,
    .shadow_per_km = 0.2f,
    .shadow_fall_m = 250,
    .most_shadow = 0.4f,
    .windward_per_km = 0.14f,
    .thin_air_m = 4500,
    .thin_air = 0.16f};

static float moisture_in(band b) {
    enum { LAST = COUNT_OF(MOISTURE.by_latitude) - 1 };
    int below = min_i((int)(b.latitude * LAST), LAST - 1);
    float wet = mix_f(MOISTURE.by_latitude[below], MOISTURE.by_latitude[below + 1],
                      b.latitude * LAST - (float)below);
    return mix_f(MOISTURE.mean, wet, b.clarity);
}

// The share of sea in a wedge that opens towards `way`, 1 or -1.
INLINE vf sea_towards(const float *height_m, int width, int way) {
    vf sea = vset(0);
    float total = 0;
    for (int step = 0; step <= FETCH_CELLS; step++) {
        float weight = 1 - (float)step / (FETCH_CELLS + 2);
        int aside = (step % 3 - 1) * (step < 3 ? 0 : step < 8 ? 1 : 2);
        sea += weight * vramp(vload(height_m + way * step + aside * width), 50, -50);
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
INLINE vf moisture_from_land(const world *w, band b, const float *height_m, int width) {
    vf west = sea_towards(height_m, width, -1), east = sea_towards(height_m, width, 1);
    vf westerly = vset(0.5f + 0.5f * westerly_at(b.latitude));
    vf open = vmax(vmix(east, west, westerly), MOISTURE.lee_coast * vmix(west, east, westerly));
    vf subtropics = vbump(vset((b.latitude - 0.3f) / 0.2f));
    float per_m = MOISTURE.shadow_per_km * w->p.climate_shadow / (1000 * w->p.world_relief);
    vf drying = vmix(shelter_m(height_m, 1), shelter_m(height_m, -1), westerly) * per_m;
    return MOISTURE.monsoon * subtropics * (vsqrt(east) - 0.45f) -
           MOISTURE.inland * (1.0f - vsqrt(open)) -
           MOISTURE.most_shadow * vsquash(drying * (1 / MOISTURE.most_shadow)) -
           MOISTURE.thin_air *
               vramp(vload(height_m), 0.4f * MOISTURE.thin_air_m, MOISTURE.thin_air_m);
}

// Returns the greatest height at or beside the cells.
static float start_moisture(const world *w, arena *memory, int zoom, span cells, float *wet) {
    grid g = grid_of(cells);
    int tier = zoom - w->shrink;
    span wide = {g.x - FETCH_CELLS, g.y - 2, g.x + g.width + FETCH_CELLS, g.y + g.height + 2};
    map around = V2(new_map)(memory, zoom, wide);
    V2(draw_map)(w, memory, &around);
    fractal f = {salt_of(w, RANDOM_WEATHER, 0), WEATHER_TIER - 2, WEATHER_TIER,
                 MOISTURE.noise_gain};
    V(fill_fractal)(memory, &f, tier, cells, wet);
    EACH_VECTOR_AT (g, i, x, y) {
        band b = band_of(w, zoom, g.y + y);
        const float *at = around.field[FIELD_HEIGHT] + grid_index(around.grid, g.x + x, g.y + y);
        vf local = tier == WEATHER_TIER ? moisture_from_land(w, b, at, around.grid.width)
                                        : vset(-0.5f * MOISTURE.inland);
        vstore(wet + i,
               (moisture_in(b) + w->p.climate_rain) + local + MOISTURE.noise * vload(wet + i));
    }
    float highest_m = -TRN_MAX_HEIGHT_M;
    for (int64_t y = cells.y0; y < cells.y1; y++)
        for (int64_t x = cells.x0; x < cells.x1; x++)
            highest_m = max_f(highest_m, around.field[FIELD_HEIGHT][grid_index(around.grid, x, y)]);
    return highest_m;
}

float V2(draw_weather)(const world *w, arena *memory, int zoom, span cells, float *wet) {
    size_t mark = memory->used;
    float highest_m;
    if (zoom - w->shrink <= WEATHER_TIER) {
        highest_m = start_moisture(w, memory, zoom, cells, wet);
    } else {
        span above = span_to_resample(cells);
        float *coarse = arena_plane(memory, grid_of(above));
        highest_m = V2(draw_weather)(w, memory, zoom - 1, above, coarse);
        V(upsample_smooth)(coarse, grid_of(above), wet, grid_of(cells));
    }
    memory->used = mark;
    return highest_m;
}
