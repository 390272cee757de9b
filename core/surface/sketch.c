#include "surface/sketch.h"

#include "base/coordinates.h"

int trn_sketch_point_count(const trn_sketch *sketch) {
    int count = 0;
    for (int i = 0; i < sketch->stroke_count; i++) count += sketch->strokes[i].point_count;
    return count;
}

static const char *stroke_fault(const trn_stroke *s) {
    if ((unsigned)s->kind >= TRN_STROKE_KIND_COUNT) return "a stroke is of no known kind";
    if (s->radius_m < TRN_MIN_STROKE_RADIUS_M || s->radius_m > TRN_MAX_STROKE_RADIUS_M)
        return "a stroke's radius must be 16 to 4194304 m";
    if (s->height_m < 0 || s->height_m > TRN_MAX_HEIGHT_M)
        return "a stroke's height must be at most 10000 m";
    if (s->point_count < 1 || s->point_count > TRN_MAX_SKETCH_POINTS)
        return "a stroke must have 1 to 512 points";
    return NULL;
}

const char *trn_sketch_fault(const trn_sketch *sketch) {
    if (sketch->stroke_count < 0 || sketch->stroke_count > TRN_MAX_STROKES)
        return "a sketch has at most 64 strokes";
    for (int i = 0; i < sketch->stroke_count; i++) {
        const char *fault = stroke_fault(&sketch->strokes[i]);
        if (fault) return fault;
    }
    int count = trn_sketch_point_count(sketch);
    if (count > TRN_MAX_SKETCH_POINTS) return "a sketch has at most 512 points";
    int64_t least[2] = {INT64_MAX, INT64_MAX}, most[2] = {INT64_MIN, INT64_MIN};
    for (int i = 0; i < count; i++) {
        const int64_t *point = sketch->points_m[i];
        if (!trn_is_in_world((double)point[0], (double)point[1]))
            return "a point lies outside the world, which reaches 2^48 m each way";
        for (int axis = 0; axis < 2; axis++) {
            if (point[axis] < least[axis]) least[axis] = point[axis];
            if (point[axis] > most[axis]) most[axis] = point[axis];
            if (most[axis] - least[axis] > TRN_MAX_SKETCH_SIDE_M)
                return "a sketch's points must lie within 67108864 m of each other";
        }
    }
    return NULL;
}
