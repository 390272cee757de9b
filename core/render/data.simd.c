// Pictures of numbers: normals, and the maps that have a legend.
#include "render/colors.h"

void V(paint_normal)(surface *s, const piece *p, float *pixels) {
    (void)p;
    for (int i = s->grid.width; i < grid_cells(s->grid) - s->grid.width; i += LANES) {
        vf east = slope_east(s, s->height + i), south = slope_south(s, s->height + i);
        vf up = 127.5f / vsqrt(1.0f + east * east + south * south);
        store_color(pixels + i, (color){127.5f - east * up, 127.5f + south * up, 127.5f + up});
    }
}

static float evenly(trn_legend legend, int i) {
    return mix_f(legend.stops[0].value, legend.stops[legend.count - 1].value, (float)i / 15);
}

// Step 0 is dry land; from step 1 on, depths grow by a factor of 2^1.2.
static const float SHALLOWEST_M = 0.1f, DOUBLINGS_PER_STEP = 1.2f;

static float by_ratio(trn_legend legend, int i) {
    (void)legend;
    return i ? SHALLOWEST_M * vfirst(vexp2(vset(DOUBLINGS_PER_STEP * (float)(i - 1)))) : 0;
}

void V(paint_map)(surface *s, const piece *p, float *pixels) {
    trn_legend legend = trn_picture_legend(p->picture);
    const gradient scale = gradient_of(legend, p->picture == TRN_PICTURE_WATER ? by_ratio : evenly);
    const climate c = climate_of(s);
    const float *uplift = p->picture == TRN_PICTURE_UPLIFT ? V(surface_map)(s, PLANE_UPLIFT) : NULL;
    float least = legend.stops[0].value,
          steps_per_unit = 15 / (legend.stops[legend.count - 1].value - least);
    for (int i = s->grid.width; i < grid_cells(s->grid) - s->grid.width; i += LANES) {
        vf at;
        if (p->picture == TRN_PICTURE_WATER) {
            vf units = water_depth(s, i) * (1 / SHALLOWEST_M);
            at = vselect(vabove(units, 1), 1.0f + vlog2(units) * (1 / DOUBLINGS_PER_STEP), units);
        } else {
            vf value = uplift                               ? vload(uplift + i)
                       : p->picture == TRN_PICTURE_MOISTURE ? moisture_at(&c, i)
                                                            : temperature_at(&c, i);
            at = (value - least) * steps_per_unit;
        }
        store_color(pixels + i, gradient_at(&scale, at));
    }
}
