// Finds a picture's two main tones, and whether it is a drawing in just those.
#ifndef SERVER_GUIDE_TONES_H
#define SERVER_GUIDE_TONES_H

#include "guide/raster.h"

typedef struct tone {
    int rgb[3];
} tone;

typedef enum picture_kind {
    PICTURE_SHADED,
    PICTURE_TWO_TONES, // perhaps with transparent parts
    PICTURE_CUT_OUT,   // one tone on a transparent ground
} picture_kind;

typedef struct tones {
    const raster *map;
    picture_kind kind;
    bool is_colourful, has_blanks;
    float grey_gain;    // greys are stretched to 0..255, as a mask may hold only 0 and 1
    tone first, second; // the commonest, and the commonest that is unlike it
    int contrast;       // their squared distance; 0 if there is no second
} tones;

tones find_tones(const raster *map); // of greys that end at WHITE

// The pixel must have a value.
static inline tone tone_at(const tones *self, size_t at) {
    const raster *map = self->map;
    if (self->is_colourful) {
        const uint8_t *rgb = map->colours[at].rgb;
        return (tone){{rgb[0], rgb[1], rgb[2]}};
    }
    const int grey = (int)((map->values[at] - map->lowest) * self->grey_gain + 0.5f);
    return (tone){{grey, grey, grey}};
}

// 0 for the first tone, and 1 for the second, which must exist.
static inline float mixture_at(const tones *self, size_t at) {
    const tone here = tone_at(self, at);
    int along = 0;
    for (int i = 0; i < 3; i++)
        along += (here.rgb[i] - self->first.rgb[i]) * (self->second.rgb[i] - self->first.rgb[i]);
    return (float)along / (float)self->contrast;
}

#endif
