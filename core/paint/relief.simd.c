// The atlas picture: tints by height and climate, lit from the north-west.
//
// Steep ground is darker whichever way it faces, and valley floors are greener. Both mark out whole
// ranges, plateaus and plains, which the light alone shows only slope by slope.
#include "paint/colors.h"

static const float TOP_M = 6500, BOTTOM_M = 9000;

static const exaggeration STEEPENING = {
    .gain = 0.95f, .doubling_m = 90, .power = 0.6f, .of_plains = 6, .plain_slope = 0.035f};

static const bearing LAMP = {-0.5f, -0.5f, 0.707f};

// Light is warm and shadow cool.
static const struct {
    tint lit, shaded; // what each channel gains and loses
    float from_sky;   // the share of the light that comes from overhead
    float softening;  // of deep shadows
    float on_ice_sheet;
} LIGHT = {.lit = {0.56f, 0.52f, 0.42f},
           .shaded = {0.86f, 0.83f, 0.7f},
           .from_sky = 0.1f,
           .softening = 0.33f,
           .on_ice_sheet = 0.4f};

static const struct {
    float humid[2]; // moisture
    tint tundra, sand, pan, ice;
    float tundra_c[2], tundra_share, sand_share;
    float pan_m[2], pan_level_m[2], pan_share; // the floor of a dry basin under sea level
    tint floor;
    float floor_share, floor_cell_m[2];
} LAND = {.humid = {0.1f, 0.6f},
          .tundra = {190, 194, 182},
          .sand = {242, 216, 156},
          .pan = {236, 230, 214},
          .ice = {238, 244, 250},
          .tundra_c = {2, -8},
          .tundra_share = 0.7f,
          .sand_share = 0.8f,
          .pan_m = {0, -40},
          .pan_level_m = {-1, -2},
          .pan_share = 0.8f,
          .floor = {128, 182, 146},
          .floor_share = 0.3f,
          .floor_cell_m = {4000, 500}};

static const struct {
    tint river[2]; // thin ones need a darker blue than wide ones
    float river_cell_m[2], under_ice;
    float tidal_m, tidal_stop; // a river pales towards the sea that it is about to meet
    tint lake;
    float lake_share;
    float light[2], light_depth_m; // the share of the shading that shows in shallows and in deeps
} WATER = {.river = {{84, 144, 202}, {120, 174, 218}},
           .river_cell_m = {64, 4},
           .under_ice = 0.2f,
           .tidal_m = 0.6f,
           .tidal_stop = 0.5f,
           .lake = {132, 184, 222},
           .lake_share = 0.75f,
           .light = {0.04f, 0.4f},
           .light_depth_m = 1500};

// Gradients are spaced by the square root, which gives lowland and shelf most of the colours.
static float land_height(trn_legend legend, int i) {
    (void)legend;
    return TOP_M * (float)(i * i) / (LAST_STOP * LAST_STOP) + 1e-3f;
}

static float sea_height(trn_legend legend, int i) {
    (void)legend;
    return -1 - BOTTOM_M * (float)(i * i) / (LAST_STOP * LAST_STOP);
}

typedef struct palette {
    gradient humid, arid, sea;
    color river, tidal;
    float floor_share;
} palette;

INLINE color land_color(const palette *p, const landscape *s, int i) {
    vf height_m = vload(s->height_m + i), valley = vload(s->valley + i);
    vf stop = vsqrt(vat_least(height_m, 0) * (LAST_STOP * LAST_STOP / TOP_M));
    vf humid = vease(ramp_over(vload(s->moisture + i), LAND.humid));
    color c = gradient_at(&p->humid, stop);
    if (vany(vbelow(humid, 1))) c = blend(c, gradient_at(&p->arid, stop), 1.0f - humid);
    if (vany(vabove(valley, 0))) {
        c = tinted(c, LAND.floor, p->floor_share * valley * (0.5f + 0.5f * humid));
        if (vany(vbelow(height_m, LAND.pan_m[0])))
            c = tinted(c, LAND.pan,
                       LAND.pan_share * ramp_over(height_m, LAND.pan_m) *
                           ramp_over(vload(s->level_m + i), LAND.pan_level_m) * valley);
    }
    vf cold = ramp_over(vload(s->temperature_c + i), LAND.tundra_c), ice = vload(s->ice + i);
    if (vany(vabove(cold, 0))) c = tinted(c, LAND.tundra, LAND.tundra_share * cold);
    if (s->sand) c = tinted(c, LAND.sand, LAND.sand_share * vload(s->sand + i));
    return vany(vabove(ice, 0)) ? tinted(c, LAND.ice, ice) : c;
}

// `light` is 0 on level ground.
INLINE color lit(color c, vf light) {
    vf bright = vat_least(light, 0), dark = vat_most(light, 0);
    dark += LIGHT.softening * dark * dark;
    return (color){c.r * (1.0f + LIGHT.lit.r * bright + LIGHT.shaded.r * dark),
                   c.g * (1.0f + LIGHT.lit.g * bright + LIGHT.shaded.g * dark),
                   c.b * (1.0f + LIGHT.lit.b * bright + LIGHT.shaded.b * dark)};
}

INLINE color with_rivers(const palette *p, const landscape *s, int i, color land) {
    vf ink = share_at(s->ink, i);
    if (!vany(vabove(ink, 0))) return land;
    vf above_m = vmax(vabs(vload(s->level_m + i)), vload(s->height_m + i));
    return blend(land, with_foam(s, i, blend(p->tidal, p->river, vramp(above_m, 0, WATER.tidal_m))),
                 ink * (1.0f - (1 - WATER.under_ice) * vload(s->ice + i)));
}

INLINE color with_still_water(const palette *p, const landscape *s, int i, color land, vf light,
                              vf flooded) {
    vf depth_m = depth_at(s, i);
    color water = gradient_at(&p->sea, vsqrt(depth_m * (LAST_STOP * LAST_STOP / BOTTOM_M)));
    water = tinted(water, WATER.lake, vramp(vload(s->level_m + i), 0, 1) * WATER.lake_share);
    water = scaled(water, 1.0f + light * vmix(vset(WATER.light[0]), vset(WATER.light[1]),
                                              vramp(depth_m, 0, WATER.light_depth_m)));
    color mixed = blend(land, water, flooded);
    // The land's planes may be unset under deep water.
    vm is_open = vnot(vbelow(flooded, 1));
    return (color){vselect(is_open, water.r, mixed.r), vselect(is_open, water.g, mixed.g),
                   vselect(is_open, water.b, mixed.b)};
}

void V(paint_relief)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    (void)settings;
    const landscape local = *l, *s = &local;
    palette p = {.humid = gradient_of(trn_picture_legend(TRN_PICTURE_RELIEF), land_height),
                 .arid = gradient_of(trn_arid_legend(), land_height),
                 .sea = gradient_of(trn_picture_legend(TRN_PICTURE_RELIEF), sea_height),
                 .river = tint_between(WATER.river, ramp_over(vset(s->cell_m), WATER.river_cell_m)),
                 .floor_share = LAND.floor_share *
                                ramp_f(s->cell_m, LAND.floor_cell_m[0], LAND.floor_cell_m[1])};
    p.tidal = gradient_at(&p.sea, vset(WATER.tidal_stop));
    float gain = gain_of(&STEEPENING, s->cell_m);
    EACH_INNER_VECTOR (s->grid, i) {
        incline n = incline_of(s, s->height_m, i);
        vf slope = slope_of(n), flooded = flooded_share(s, i, slope);
        shading shade = shading_of(&STEEPENING, gain, LAMP, n, slope);
        vf light = shade.facing - LAMP.up + LIGHT.from_sky * (shade.open - 1.0f);
        color c = rgb((tint){0, 0, 0});
        if (vany(vbelow(flooded, 1))) {
            vf share = 1.0f - (1 - LIGHT.on_ice_sheet) * vload(s->ice_sheet + i);
            c = with_rivers(&p, s, i, lit(land_color(&p, s, i), light * share));
        }
        if (vany(vabove(flooded, 0))) c = with_still_water(&p, s, i, c, light, flooded);
        store_color(pixels + i, c);
    }
}
