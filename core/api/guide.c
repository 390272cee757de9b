// Checks a user's map, and has it made into a guide.
#include "base/allocator.h"
#include "base/coordinates.h"
#include "v2/edition.h"

trn_guide_def trn_default_guide_def(void) {
    const double cell_m = 8192;
    return (trn_guide_def){.cell_m = cell_m};
}

static bool is_within_limits(const trn_guide_def *d) {
    return min_i(d->width, d->height) >= TRN_MIN_GUIDE_SIDE &&
           max_i(d->width, d->height) <= TRN_MAX_GUIDE_SIDE &&
           (int64_t)d->width * d->height <= TRN_MAX_GUIDE_SAMPLES &&
           (unsigned)d->kind <= TRN_GUIDE_OUTLINE && d->cell_m >= TRN_MIN_GUIDE_CELL_M &&
           d->cell_m <= TRN_MAX_GUIDE_CELL_M && d->step_m >= 0 && d->step_m <= TRN_MAX_HEIGHT_M &&
           trn_is_in_world(d->west_m, d->north_m) &&
           trn_is_in_world(d->west_m + d->width * d->cell_m - 1,
                           d->north_m + d->height * d->cell_m - 1);
}

trn_error trn_guide_create(const trn_guide_def *def, trn_guide **guide) {
    if (guide) *guide = NULL;
    if (!def || !guide || !def->samples || !trn_allocator_is_whole(&def->allocator))
        return TRN_ERROR_ARGUMENT;
    if (!is_within_limits(def)) return TRN_ERROR_RANGE;
    trn_error error = trn_v2_make_guide(def, guide);
    if (error) {
        trn_guide_destroy(*guide);
        *guide = NULL;
    }
    return error;
}

void trn_guide_destroy(trn_guide *guide) {
    if (guide) trn_v2_destroy_guide(guide);
}

size_t trn_guide_bytes(const trn_guide *guide) { return guide ? trn_v2_guide_bytes(guide) : 0; }
