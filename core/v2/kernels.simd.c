// The entry points of one instruction set's kernels.
#include "v2/draw/locate.h"
#include "v2/draw/strip.h"

static float width_of(const world *w, float flow) { return vfirst(river_width_m(w, vset(flow))); }

const kernel_table V2(kernels) = {
    .survey = V2(survey_territory),
    .start_charted = V2(start_charted),
    .finish_charted = V2(finish_charted),
    .refine = V2(refine_level),
    .write_block = V2(write_block),
    .draw = V2(draw),
    .locate = V2(locate),
    .river_width_m = width_of,
};
