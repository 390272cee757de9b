// The latitude that a place's climate has. A shrunken world's bands would show as stripes from far
// off, so beyond its first planet they give way to regions of every size.
#include "v2/maps/canvas.h"
#include "v2/world/latitude.h"

static const struct {
    int least_shrink;
    int first_zoom, last_tier;
    float gain;
    float mean, reach, deviation; // of the regions' latitude
    float home_planets[2];        // from the first planet's middle
    float wander;                 // of its own bands, as a share of the regions'
    float clear_tiers[2];         // over which those come into view
} REGIONS = {.least_shrink = 2,
             .first_zoom = -5,
             .last_tier = -3,
             .gain = 0.7f,
             .mean = 0.42f,
             .reach = 0.5f,
             .deviation = 0.7f,
             .home_planets = {0.3f, 0.8f},
             .wander = 0.15f,
             .clear_tiers = {-4, -1}};

float *V2(draw_latitudes)(const world *w, arena *memory, int zoom, span cells) {
    canvas c = canvas_of(w, zoom - w->shrink, cells);
    if (w->shrink < REGIONS.least_shrink) {
        float *plane = arena_plane(memory, c.grid);
        for (int y = 0; y < c.grid.height; y++) V(fill_plane)
        (plane + y * c.grid.width, (grid){.width = c.grid.width, .height = 1},
         band_of(w, zoom, c.grid.y + y).latitude);
        return plane;
    }
    spectrum s = {REGIONS.first_zoom - w->shrink, REGIONS.last_tier, REGIONS.gain};
    float *plane = noise_plane(&c, memory, salt_of(w, RANDOM_WEATHER, 1), s);
    float planets_per_cell = power_of_two(-c.tier) / TRN_TILE_CELLS,
          scale = unit_scale(s) * REGIONS.deviation,
          clarity = ramp_f((float)c.tier, REGIONS.clear_tiers[0], REGIONS.clear_tiers[1]);
    EACH_VECTOR_AT (c.grid, i, x, y) {
        vf home = vstep(cells_from_home(&c, x, y) * planets_per_cell, REGIONS.home_planets[1],
                        REGIONS.home_planets[0]);
        vf region = REGIONS.reach * vsquash(vload(plane + i) * scale);
        vf banded = band_of(w, zoom, c.grid.y + y).latitude + REGIONS.wander * region;
        vstore(plane + i, vclamp(vmix(REGIONS.mean + region, banded, home * clarity), 0, 1));
    }
    return plane;
}
