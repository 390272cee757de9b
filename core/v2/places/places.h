// Following water, and offering places to a search. See surface/edition.h.
#ifndef TRN_V2_PLACES_H
#define TRN_V2_PLACES_H

#include "v2/pyramid/kernels.h"

trn_error trn_v2_trace_river(engine *e, int zoom, double x_m, double y_m, trn_river_point *points,
                             int capacity, int *count, trn_river_end *end);

search_plan trn_v2_plan_search(const engine *e, trn_place_kind kind);
trn_error trn_v2_offer_places(engine *e, trn_place_kind kind, int64_t region_x, int64_t region_y,
                              candidates *all, bool *was_read);
trn_error trn_v2_review_place(engine *e, trn_place *place);

#endif
