// The entry points of one instruction set's kernels.
#include "v2/draw/locate.h"
#include "v2/draw/strip.h"

static float width_of(const world *w, float flow) { return vfirst(river_width_m(w, vset(flow))); }

static trn_error count_arms(engine *e, int zoom, span cells, int *count) {
    size_t mark = e->source.memory->used;
    reaches all = {0};
    trn_error error = V2(find_reaches)(e, zoom, cells, &all);
    *count = 0;
    for (int i = 0; !error && i < all.count; i++) *count += all.list[i].class.kind == REACH_ARM;
    e->source.memory->used = mark;
    return error;
}

const kernel_table V2(kernels) = {
    .survey = V2(survey_territory),
    .start_charted = V2(start_charted),
    .finish_charted = V2(finish_charted),
    .refine = V2(refine_level),
    .write_block = V2(write_block),
    .draw = V2(draw),
    .locate = V2(locate),
    .count_arms = count_arms,
    .river_width_m = width_of,
};
