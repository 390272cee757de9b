// The kinds of place that came with edition 2.
#ifndef TRN_LANDFORMS_H
#define TRN_LANDFORMS_H

#include "places/places.h"

confirmer trn_confirm_canyon, trn_confirm_glacier, trn_confirm_delta, trn_confirm_waterfall;

// Of a kind under TRN_ALL_PLACE_KIND_COUNT.
const char *trn_any_place_kind_name(trn_place_kind kind);

#endif
