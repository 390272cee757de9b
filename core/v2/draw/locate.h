// Which province a point lies in.
#ifndef TRN_V2_LOCATE_H
#define TRN_V2_LOCATE_H

#include "v2/pyramid/kernels.h"

// See edition.name_province.
trn_error V2(locate)(engine *e, double x_m, double y_m, float ground_m, const char **name);

#endif
