// The atlas picture: tints by height and climate, lit from the north-west.
#include "paint/colors.h"

static const float TOP_M = 6500, BOTTOM_M = 9000, TIDAL_M = 0.6f;

// Gradients are spaced by the square root, which gives lowland and shelf most of the colours.
static float land_height(trn_legend legend, int i) {
    (void)legend;
    return TOP_M * (float)(i * i) / 225 + 0.001f;
}

static float sea_height(trn_legend legend, int i) {
    (void)legend;
    return -1 - BOTTOM_M * (float)(i * i) / 225;
}

// Slopes flatten as cells grow, so coarse zooms exaggerate them.
static float exaggeration(float cell_m) {
    return 0.85f * vfirst(vpow(vset(1 + cell_m / 70), 0.6f)) + 0.25f * ramp_f(cell_m, 16, 2);
}

void V(paint_relief)(const landscape *l, const trn_light *settings, uint32_t *pixels) {
    (void)settings;
    const landscape local = *l, *s = &local;
    const gradient humid = gradient_of(trn_picture_legend(TRN_PICTURE_RELIEF), land_height);
    const gradient arid = gradient_of(trn_arid_legend(), land_height);
    const gradient sea = gradient_of(trn_picture_legend(TRN_PICTURE_RELIEF), sea_height);
    // Thin rivers need a darker blue than wide ones.
    const color river =
        blend(rgb(92, 152, 204), rgb(120, 174, 218), vset(ramp_f(s->cell_m, 64, 4)));
    float steepen = exaggeration(s->cell_m);
    EACH_INNER_VECTOR (s->grid, i) {
        incline n = incline_of(s, s->height_m, i);
        vf slope = slope_of(n), height = vload(s->height_m + i);
        // Gentle slopes are steepened most, so that plains show their valleys too.
        vf boost = steepen * (1.0f + 0.22f / (slope * steepen + 0.07f)), tilt = slope * boost;
        vf light =
            (0.707f + 0.5f * (n.east + n.south) * boost) / vsqrt(1.0f + tilt * tilt) - 0.707f;
        vf flooded = flooded_share(s, i, slope);
        color land = rgb(0, 0, 0);
        if (vany(vbelow(flooded, 1))) {
            vf moisture = vload(s->moisture + i), temperature_c = vload(s->temperature_c + i);
            vf at = vsqrt(vat_least(height, 0) * (225 / TOP_M));
            land =
                blend(gradient_at(&arid, at), gradient_at(&humid, at), vstep(moisture, 0.1f, 0.6f));
            land = blend(land, rgb(190, 194, 182), 0.7f * vramp(temperature_c, 2, -8));
            if (s->sand) land = blend(land, rgb(242, 216, 156), 0.8f * vload(s->sand + i));
            land = blend(land, rgb(236, 230, 214),
                         0.8f * vramp(height, 0, -40) * vramp(vload(s->level_m + i), -1, -2) *
                             vload(s->valley + i));
            vf ice = vload(s->ice + i);
            land = blend(land, rgb(238, 244, 250), ice);
            light *= 1.0f - 0.6f * vload(s->ice_sheet + i);
            // Light is warm and shadow cool.
            vf lit = vat_least(light, 0), shaded = vat_most(light, 0);
            shaded = shaded / (1.0f - 0.55f * shaded);
            land.r *= 1.0f + 0.52f * lit + 0.86f * shaded;
            land.g *= 1.0f + 0.48f * lit + 0.85f * shaded;
            land.b *= 1.0f + 0.40f * lit + 0.76f * shaded;
            if (s->ink) {
                // A river pales towards the sea that it is about to meet.
                color tidal = blend(gradient_at(&sea, vset(0.5f)), river,
                                    vramp(vmax(vabs(vload(s->level_m + i)), height), 0, TIDAL_M));
                land = blend(land, tidal, vload(s->ink + i) * (1.0f - 0.8f * ice));
            }
        }
        if (vany(vabove(flooded, 0))) {
            vf depth_m = depth_at(s, i);
            color water = gradient_at(&sea, vsqrt(depth_m * (225 / BOTTOM_M)));
            water = blend(water, rgb(132, 184, 222), vramp(vload(s->level_m + i), 0, 1) * 0.75f);
            water = scaled(water, 1.0f + light * (0.04f + 0.36f * vramp(depth_m, 0, 1500)));
            color mixed = blend(land, water, flooded);
            vm open = vnot(vbelow(flooded, 1));
            land = (color){vselect(open, water.r, mixed.r), vselect(open, water.g, mixed.g),
                           vselect(open, water.b, mixed.b)};
        }
        store_color(pixels + i, land);
    }
}
