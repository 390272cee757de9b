// The land as seen from above: stone, vegetation, sand, snow and water, under a sun and clouds.
#include "paint/cover_color.h"
#include "paint/sky.h"

static const exaggeration STEEPENING = {
    .gain = 1.1f, .doubling_m = 110, .power = 0.6f, .of_plains = 4, .plain_slope = 0.05f};

// The finest mottle stands in for the crowns of trees.
static const struct {
    float height; // over a cell's width
    float cell_m[2], finest_cell_m[2], on_finest;
} CANOPY = {.height = 0.55f, .cell_m = {48, 4}, .finest_cell_m = {0.1f, 1}, .on_finest = 0.3f};

static const struct {
    tint shallows[2], shelf, abyss, ice; // the first are cold or fresh, and warm
    float warm_c[2], frozen_c[2], ragged_c;
    float shelf_m, abyss_m; // at these depths it is half way to their colours
    float sea_level_m[2];
} WATER = {.shallows = {{56, 96, 104}, {60, 150, 152}},
           .shelf = {26, 72, 116},
           .abyss = {14, 40, 84},
           .ice = {222, 232, 242},
           .warm_c = {10, 26},
           .frozen_c = {-15, -17},
           .ragged_c = 0.4f,
           .shelf_m = 22,
           .abyss_m = 900,
           .sea_level_m = {0.5f, 0}};

INLINE color water_color(const landscape *s, int i) {
    vf depth_m = depth_at(s, i),
       temperature_c = vload(s->temperature_c + i) + WATER.ragged_c * vload(s->mottle + i);
    color c = tint_between(WATER.shallows, ramp_over(temperature_c, WATER.warm_c) *
                                               ramp_over(vload(s->level_m + i), WATER.sea_level_m));
    c = tinted(c, WATER.shelf, depth_m / (depth_m + WATER.shelf_m));
    c = tinted(c, WATER.abyss, depth_m / (depth_m + WATER.abyss_m));
    return tinted(c, WATER.ice, ramp_over(temperature_c, WATER.frozen_c));
}

static float canopy_height_m(float cell_m) {
    return cell_m * CANOPY.height * ramp_f(cell_m, CANOPY.cell_m[0], CANOPY.cell_m[1]) *
           mix_f(CANOPY.on_finest, 1,
                 ramp_f(cell_m, CANOPY.finest_cell_m[0], CANOPY.finest_cell_m[1]));
}

void V(paint_surface)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    (void)settings;
    const landscape local = *l, *s = &local;
    float gain = gain_of(&STEEPENING, s->cell_m);
    EACH_INNER_VECTOR (s->grid, i)
        store_color(pixels + i, cover_color(s, i, gain * slope_of(incline_of(s, s->ground_m, i))));
}

void V(paint_natural)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    const landscape local = *l, *s = &local;
    const sky k = sky_of(settings);
    const float *clouds = make_clouds(s, settings);
    float canopy_m = canopy_height_m(s->cell_m), gain = gain_of(&STEEPENING, s->cell_m);
    EACH_INNER_VECTOR (s->grid, i) {
        incline n = incline_of(s, s->height_m, i);
        vf slope = slope_of(n), flooded = vmax(flooded_share(s, i, slope), share_at(s->river, i));
        color out = cover_color(s, i, gain * slope);
        vf crowns =
            vload(s->trees + i) * vload(s->soil + i) * (1.0f - vload(s->ice + i)) * canopy_m;
        if (vany(vabove(crowns, 0))) {
            incline leaves = incline_of(s, s->mottle, i);
            n = (incline){n.east + crowns * leaves.east, n.south + crowns * leaves.south};
            slope = slope_of(n);
        }
        out = lit(out, &k, shading_of(&STEEPENING, gain, k.sun, n, slope));
        if (vany(vabove(flooded, 0)))
            out =
                blend(out, lit(with_foam(s, i, water_color(s, i)), &k, level_shading(&k)), flooded);
        if (clouds) out = under_cloud(out, &k, vload(clouds + i));
        store_color(pixels + i, out);
    }
}
