#ifndef TRN_COURSE_H
#define TRN_COURSE_H

#include "v1/world/generator.h"

// See edition.trace_river.
trn_error trn_trace_course(trn_generator *generator, int zoom, double x_m, double y_m,
                           trn_river_point *points, int capacity, int *count, trn_river_end *end);

#endif
