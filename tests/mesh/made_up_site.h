// Seeded pillar sites over flat ground at height 0, from towers to mesas.
#ifndef MADE_UP_SITE_H
#define MADE_UP_SITE_H

#include "shapes/pillar_shape.h"

static inline pillar_site made_up_site(uint32_t index) {
    uint32_t hash = pillar_hash(2024, index);
    float mesa = (float)(index % 3) / 2;
    float radius_m =
        pillar_mix(pillar_random(hash, 100, 15, 60), pillar_random(hash, 100, 90, 240), mesa);
    return (pillar_site){.x_m = (int64_t)(hash % 256) - 128,
                         .y_m = (int64_t)(hash / 256 % 256) - 128,
                         .foot_m = -pillar_random(hash, 101, 2, 40),
                         .top_m = pillar_random(hash, 102, 40, 300),
                         .radius_m = radius_m,
                         .mesa = mesa,
                         .hash = hash};
}

#endif
