// How large a landmark is, and of what shape.
#ifndef TRN_V2_SIZES_H
#define TRN_V2_SIZES_H

#include "v2/pyramid/sites.h"

enum { REACH_CELLS = 2 }; // no landmark reaches further from its node

static const float M_PER_KM = 1000;

// What the level says at a node.
typedef struct setting {
    float ground_m, steep_m, wet, air_c, volcanic, lava;
} setting;

// Its radius starts as the room that it has.
void trn_v2_size_landmark(const engine *e, const setting *s, landmark *m);

#endif
