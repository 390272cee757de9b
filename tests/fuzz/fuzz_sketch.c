// The text of a sketch. What is accepted must keep every limit, and mean the same when written out.
#include "fuzz.h"

#include <inttypes.h>

#include "base/buffer.h"

static void check_point(const trn_sketch *sketch, int index) {
    for (int axis = 0; axis < 2; axis++) {
        const int64_t at_m = sketch->points_m[index][axis];
        REQUIRE(at_m >= -(int64_t)TRN_WORLD_LIMIT_M && at_m < (int64_t)TRN_WORLD_LIMIT_M);
        for (int other = 0; other < index; other++)
            REQUIRE(llabs(at_m - sketch->points_m[other][axis]) <= TRN_MAX_SKETCH_SIDE_M);
    }
}

static void check_limits(const trn_sketch *sketch) {
    REQUIRE(sketch->stroke_count >= 0 && sketch->stroke_count <= TRN_MAX_STROKES);
    int points = 0;
    for (const trn_stroke *s = sketch->strokes; s < sketch->strokes + sketch->stroke_count; s++) {
        REQUIRE(trn_stroke_kind_name(s->kind));
        REQUIRE(s->radius_m >= TRN_MIN_STROKE_RADIUS_M && s->radius_m <= TRN_MAX_STROKE_RADIUS_M);
        REQUIRE(s->height_m >= 0 && s->height_m <= TRN_MAX_HEIGHT_M);
        REQUIRE(s->point_count >= 1 && s->point_count <= TRN_MAX_SKETCH_POINTS - points);
        points += s->point_count;
    }
    for (int i = 0; i < points; i++) check_point(sketch, i);
}

static void write_sketch(const trn_sketch *sketch, buffer *out) {
    const int64_t(*point)[2] = sketch->points_m;
    buffer_append_text(out, "");
    for (const trn_stroke *s = sketch->strokes; s < sketch->strokes + sketch->stroke_count; s++) {
        buffer_printf(out, "%s%s", out->size ? "~" : "", trn_stroke_kind_name(s->kind));
        if (s->height_m) buffer_printf(out, "%d", s->height_m);
        buffer_printf(out, "_%d", s->radius_m);
        for (int i = 0; i < s->point_count; i++, point++)
            for (int axis = 0; axis < 2; axis++)
                buffer_printf(out, "_%" PRId64, point[0][axis] - (i ? point[-1][axis] : 0));
    }
}

static void check_round_trip(const trn_sketch *sketch) {
    static trn_sketch again;
    buffer text = {0};
    write_sketch(sketch, &text);
    REQUIRE(!text.failed);
    REQUIRE(trn_sketch_from_text((const char *)text.bytes, text.size, &again, NULL) == TRN_OK);
    REQUIRE(again.stroke_count == sketch->stroke_count);
    REQUIRE(memcmp(again.strokes, sketch->strokes, sizeof again.strokes) == 0);
    REQUIRE(memcmp(again.points_m, sketch->points_m, sizeof again.points_m) == 0);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static trn_sketch sketch;
    problem why = {.kind = PROBLEM_BAD_VALUE};
    if (trn_sketch_from_text((const char *)bytes, size, &sketch, why.message) != TRN_OK) {
        require_clear(&why);
        REQUIRE(sketch.stroke_count == 0 && strlen(why.message) < TRN_PROBLEM_BYTES);
        return 0;
    }
    REQUIRE(size <= TRN_MAX_SKETCH_BYTES && !*why.message);
    REQUIRE((sketch.stroke_count == 0) == (size == 0));
    check_limits(&sketch);
    check_round_trip(&sketch);
    return 0;
}
