// Each picture's painter, and what it reads.
#include "paint/colors.h"

const painter V(painters)[TRN_PICTURE_COUNT] = {
    [TRN_PICTURE_RELIEF] = {WANT_PILLARS | WANT_ICE, V(paint_relief)},
    [TRN_PICTURE_NATURAL] = {WANT_PILLARS | WANT_COVER, V(paint_natural)},
    [TRN_PICTURE_SURFACE] = {WANT_COVER, V(paint_surface)},
    [TRN_PICTURE_NORMAL] = {WANT_PILLARS, V(paint_normal)},
    [TRN_PICTURE_WATER] = {WANT_PILLARS, V(paint_water)},
    [TRN_PICTURE_UPLIFT] = {WANT_UPLIFT, V(paint_uplift)},
    [TRN_PICTURE_MOISTURE] = {WANT_CLIMATE, V(paint_moisture)},
    [TRN_PICTURE_TEMPERATURE] = {WANT_PILLARS | WANT_CLIMATE, V(paint_temperature)},
};
