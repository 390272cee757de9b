// How pillars and mesas cluster in a field. Each square of its grid may hold one.
#ifndef TRN_PILLAR_FIELD_H
#define TRN_PILLAR_FIELD_H

#include "shapes/pillar_site.h"

enum { TOWER_SQUARE_M = 128, MESA_SQUARE_M = 576 };

typedef struct pillar_field {
    uint64_t hash;
    float radius_m;
    float height_m; // of the tallest
    bool is_mesas;
} pillar_field;

static inline int pillar_square_m(const pillar_field *field) {
    return field->is_mesas ? MESA_SQUARE_M : TOWER_SQUARE_M;
}

// (x, y) counts squares from the field's middle, and so does the site's position in metres. Its top
// is left as a height above the ground. False if the square is empty.
bool trn_propose_pillar(const pillar_field *field, int x, int y, pillar_site *s);

#endif
