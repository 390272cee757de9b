// Where rock pillars and mesas stand. What they look like is in pillar_shape.h.
#ifndef TRN_PILLAR_SITES_H
#define TRN_PILLAR_SITES_H

#include "shapes/pillar_site.h"
#include "v1/world/generator.h"

// See edition.find_pillars.
trn_error trn_find_pillars(trn_generator *generator, span area_m, pillar_site *list, int *count);

#endif
