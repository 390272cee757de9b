// Lakes. One is born on a link of a level: the link is made level, and the bed beneath it and its
// donors is sunk. Finer levels build the valley's sides up from that bed, and what stays under the
// level is water. The donors' cells, smoothed, are the lake's basin; water shows only inside it,
// which keeps it out of the next valley and gives it a shore on a plain.
#ifndef TRN_LAKES_H
#define TRN_LAKES_H

#include "v1/drainage/kernels.h"

// Starts lakes on `parent`, which is changed, and carries all its lakes down to `l`. Returns a
// plane that is 1 at the parent's nodes where a lake was born, or null if there are none.
const float *V(inherit_lakes)(trn_generator *generator, level *parent, level *l);

bool V(has_lakes)(const level *l);

// Carries the lake and basin planes of `from` to a grid of level `from->index + 1`.
void V(refine_lakes)(trn_generator *generator, const level *from, grid to, float *lake,
                     float *basin);

#endif
