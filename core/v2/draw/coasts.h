// What the sea makes of a shore, worked out on coarse samples for a whole drawing.
#ifndef TRN_V2_COASTS_H
#define TRN_V2_COASTS_H

#include "v2/draw/coarse.h"

// A smooth line of sand that waves have laid along a ragged shore.
typedef struct strand {
    coarse_plane inland_m; // the distance from its seaward edge
    coarse_plane supply;   // from 0, where there is no sand, to 1
} strand;

typedef struct coast {
    strand barrier, beach;
    coarse_plane surf;    // 1 on a shore that the open sea beats on
    coarse_plane cliff_m; // how much higher the shore stands for being cut back
    coarse_plane mouths;  // 1 where a stream ends, and no sand may lie
} coast;

#ifdef LANES
// Its planes are on the stack.
trn_error V2(survey_coast)(engine *e, int zoom, span cells, coast *out);
#endif

#endif
