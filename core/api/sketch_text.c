// Reads a sketch from the text that a URL holds.
#include <stdio.h>
#include <string.h>

#include "surface/sketch.h"

enum { MAX_DIGITS = 15 }; // so that all the steps of a sketch add up within 64 bits

typedef struct reader {
    const char *at, *end;
    const char *fault;
    trn_error error;
} reader;

const char *trn_stroke_kind_name(trn_stroke_kind kind) {
    static const char *const NAMES[] = {"land", "sea", "range", "plateau", "lake", "volcano"};
    return (unsigned)kind < TRN_STROKE_KIND_COUNT ? NAMES[kind] : NULL;
}

static bool fail(reader *r, trn_error error, const char *fault) {
    r->error = error;
    r->fault = fault;
    return false;
}

static bool take(reader *r, const char *text) {
    size_t bytes = strlen(text);
    if (bytes > (size_t)(r->end - r->at) || memcmp(r->at, text, bytes) != 0) return false;
    r->at += bytes;
    return true;
}

static bool is_at_digit(const reader *r) {
    return r->at < r->end && *r->at >= '0' && *r->at <= '9';
}

static bool read_number(reader *r, int64_t *number) {
    int64_t sign = take(r, "-") ? -1 : 1;
    if (!is_at_digit(r)) return fail(r, TRN_ERROR_ARGUMENT, "expected a whole number of metres");
    *number = 0;
    for (int digits = 1; is_at_digit(r); digits++, r->at++) {
        if (digits > MAX_DIGITS) return fail(r, TRN_ERROR_RANGE, "a number has over 15 digits");
        *number = *number * 10 + sign * (*r->at - '0');
    }
    return true;
}

static bool read_field(reader *r, const char *if_missing, int64_t *number) {
    return take(r, "_") ? read_number(r, number) : fail(r, TRN_ERROR_ARGUMENT, if_missing);
}

// What does not fit stays outside every limit.
static int narrowed(int64_t number) { return number < 0 || number > INT32_MAX ? -1 : (int)number; }

static bool read_stroke(reader *r, trn_sketch *sketch) {
    if (sketch->stroke_count == TRN_MAX_STROKES)
        return fail(r, TRN_ERROR_RANGE, "a sketch has at most 64 strokes");
    trn_stroke s = {0};
    while (s.kind < TRN_STROKE_KIND_COUNT && !take(r, trn_stroke_kind_name(s.kind))) s.kind++;
    if (s.kind == TRN_STROKE_KIND_COUNT)
        return fail(r, TRN_ERROR_NAME, "expected land, sea, range, plateau, lake or volcano");
    int64_t height_m = 0, radius_m, x = 0, y = 0;
    if (is_at_digit(r) && !read_number(r, &height_m)) return false;
    if (!read_field(r, "expected _ and a radius", &radius_m)) return false;
    s.height_m = narrowed(height_m);
    s.radius_m = narrowed(radius_m);
    int first = trn_sketch_point_count(sketch);
    do {
        int64_t east, south;
        if (!read_field(r, "expected _ and an x", &east) ||
            !read_field(r, "expected _ and a y", &south))
            return false;
        if (first + s.point_count == TRN_MAX_SKETCH_POINTS)
            return fail(r, TRN_ERROR_RANGE, "a sketch has at most 512 points");
        int64_t *point = sketch->points_m[first + s.point_count++];
        point[0] = x += east;
        point[1] = y += south;
    } while (r->at < r->end && *r->at == '_');
    sketch->strokes[sketch->stroke_count++] = s;
    return true;
}

trn_error trn_sketch_from_text(const char *text, size_t bytes, trn_sketch *sketch,
                               char problem[TRN_PROBLEM_BYTES]) {
    if (problem) problem[0] = 0;
    if (!text || !sketch) return TRN_ERROR_ARGUMENT;
    memset(sketch, 0, sizeof *sketch);
    reader r = {.at = text, .end = text + bytes};
    const char *fault = bytes > TRN_MAX_SKETCH_BYTES ? "a sketch is at most 4096 bytes" : NULL;
    if (!fault && bytes) {
        while (read_stroke(&r, sketch) && r.at < r.end)
            if (!take(&r, "~") && !fail(&r, TRN_ERROR_ARGUMENT, "expected _ or ~")) break;
        if (!r.error) fault = trn_sketch_fault(sketch);
    }
    if (!fault && !r.error) return TRN_OK;
    sketch->stroke_count = 0;
    if (problem && fault) snprintf(problem, TRN_PROBLEM_BYTES, "%s", fault);
    if (problem && !fault)
        snprintf(problem, TRN_PROBLEM_BYTES, "%s at character %d", r.fault, (int)(r.at - text) + 1);
    return fault ? TRN_ERROR_RANGE : r.error;
}
