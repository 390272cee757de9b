// Pictures of numbers: normals, and the maps that have a legend.
#include "paint/colors.h"

void V(paint_normal)(const landscape *l, const trn_light *light, uint32_t *pixels) {
    (void)light;
    EACH_INNER_VECTOR (l->grid, i) {
        incline n = incline_of(l, l->height_m, i);
        const float half = 255 / 2.0f;
        vf up = half / vsqrt(1.0f + n.east * n.east + n.south * n.south);
        store_color(pixels + i, (color){half - n.east * up, half + n.south * up, half + up});
    }
}

static float evenly(trn_legend legend, int i) {
    return mix_f(legend.stops[0].value, legend.stops[legend.count - 1].value, (float)i / LAST_STOP);
}

// Step 0 is dry land; from step 1 on, depths grow by a factor of 2^1.2.
static const float SHALLOWEST_M = 0.1f, DOUBLINGS_PER_STEP = 1.2f;

static float by_ratio(trn_legend legend, int i) {
    (void)legend;
    return i ? SHALLOWEST_M * vfirst(vexp2(vset(DOUBLINGS_PER_STEP * (float)(i - 1)))) : 0;
}

void V(paint_water)(const landscape *l, const trn_light *light, uint32_t *pixels) {
    (void)light;
    const gradient scale = gradient_of(trn_picture_legend(TRN_PICTURE_WATER), by_ratio);
    EACH_INNER_VECTOR (l->grid, i) {
        vf units = depth_at(l, i) * (1 / SHALLOWEST_M);
        vf at = vselect(vabove(units, 1), 1.0f + vlog2(units) * (1 / DOUBLINGS_PER_STEP), units);
        store_color(pixels + i, gradient_at(&scale, at));
    }
}

static void paint_plane(grid g, const float *plane, trn_picture picture, uint32_t *pixels) {
    trn_legend legend = trn_picture_legend(picture);
    const gradient scale = gradient_of(legend, evenly);
    float least = legend.stops[0].value,
          steps_per_unit = LAST_STOP / (legend.stops[legend.count - 1].value - least);
    EACH_INNER_VECTOR (g, i)
        store_color(pixels + i, gradient_at(&scale, (vload(plane + i) - least) * steps_per_unit));
}

void V(paint_uplift)(const landscape *l, const trn_light *light, uint32_t *pixels) {
    (void)light;
    paint_plane(l->grid, l->uplift, TRN_PICTURE_UPLIFT, pixels);
}

void V(paint_moisture)(const landscape *l, const trn_light *light, uint32_t *pixels) {
    (void)light;
    paint_plane(l->grid, l->moisture, TRN_PICTURE_MOISTURE, pixels);
}

void V(paint_temperature)(const landscape *l, const trn_light *light, uint32_t *pixels) {
    (void)light;
    paint_plane(l->grid, l->temperature_c, TRN_PICTURE_TEMPERATURE, pixels);
}
