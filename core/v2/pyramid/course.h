// Where a level's channels will run on the next one: the curve of each link, and its cells.
#ifndef TRN_V2_COURSE_H
#define TRN_V2_COURSE_H

#include <stdlib.h>

#include "v2/pyramid/stages.h"

enum { LINK_MARGIN = 3 }; // links from this far outside the level may reach it

// A river that is wide for its cell is left as it lies, up to this far outside its cells.
static const float CALM_SLACK_CELLS = 0.3f;

// A diagonal link cuts a corner once its curve is this far to one side.
static const float CORNER_CELLS = 0.55f;

// For each of the parent's nodes.
typedef struct course {
    float *x, *y;             // where it has moved to
    float *ahead_x, *ahead_y; // the way that its main stream flows through it
    float *main_m2;           // the area of its greatest donor
    float *slack, *bow;
    float *swing; // from -1 to 1: how far, and to which side, a meander turns that way
} course;

// Takes its planes from the stack.
course V2(plan_course)(const draft *d, const level *parent);

// A link, in the finer level's cells from the corner of its first parent cell.
typedef struct link {
    int origin_x, origin_y; // that corner, on the level's grid
    float x[4], y[4];       // a cubic Bezier curve
    float from_m, to_m;     // the water at its ends
    float area_m2, runoff_m;
    float slack;     // how far its nodes may lie outside their cells
    float fall_left; // below its first stop, as a share of an even fall
    bool is_meander;
    bool may_sag; // not once the river is drawn from a coarser level, whose heights it must keep
} link;

enum { MAX_STOPS = 20 };

typedef struct path {
    int count;
    int x[MAX_STOPS],
        y[MAX_STOPS];      // cells; the last is the receiver's, and is laid by its own link
    float done[MAX_STOPS]; // the place on the curve
} path;

INLINE float curve_at(const float *p, float t) {
    float u = 1 - t;
    return u * u * (u * p[0] + 3 * t * p[1]) + t * t * (3 * u * p[2] + t * p[3]);
}

INLINE void add_stop(path *a, int x, int y, float done) {
    a->x[a->count] = x, a->y[a->count] = y, a->done[a->count++] = done;
}

// From the main child of one cell, by the children that face each other, to that of the next. A
// diagonal link may cut the corner of a cell beside it that has no channel: `is_clear` says which.
INLINE void plan_path(const link *k, const int step[2], const int end[2], const bool is_clear[2],
                      path *a) {
    int start[2] = {a->x[0], a->y[0]}, stops[3][2], count = 0;
    if (abs(end[0] - start[0]) > 1 || abs(end[1] - start[1]) > 1) {
        float middle[2] = {curve_at(k->x, 0.5f), curve_at(k->y, 0.5f)};
        int out[2], in[2];
        for (int axis = 0; axis < 2; axis++) {
            out[axis] = step[axis] ? step[axis] > 0 : middle[axis] >= 1;
            in[axis] = out[axis] + step[axis];
        }
        // How much further it has come along x than along y, as it passes the corner.
        float lead = (middle[0] - 1) * (float)step[0] - (middle[1] - 1) * (float)step[1];
        int first = lead < 0;
        bool cuts = step[0] && step[1] && abs_f(lead) > CORNER_CELLS && is_clear[first];
        bool leaves_late = false, enters_early = false;
        for (int axis = 0; axis < 2; axis++) {
            leaves_late |= step[axis] && out[axis] != start[axis] && (!cuts || axis == first);
            enters_early |= step[axis] && in[axis] != end[axis] && (!cuts || axis != first);
        }
        int side[2] = {first ? out[0] : in[0], first ? in[1] : out[1]};
        if (cuts) out[!first] = start[!first], in[first] = end[first];
        if (leaves_late) memcpy(stops[count++], out, sizeof out);
        if (cuts) memcpy(stops[count++], side, sizeof side);
        if (enters_early) memcpy(stops[count++], in, sizeof in);
    }
    for (int stop = 0; stop < count; stop++)
        add_stop(a, stops[stop][0], stops[stop][1], (float)(stop + 1) / (float)(count + 1));
    add_stop(a, end[0], end[1], 1);
}

// Through whichever cells the curve passes, without the corners of its staircase.
static inline void trace_meander(const link *k, int end_x, int end_y, path *a) {
    enum { STEPS = 32 };
    for (int step = 1; step <= STEPS; step++) {
        float done = (float)step / STEPS;
        int x = step < STEPS ? clamp_i(floor_i(curve_at(k->x, done)), -2 * LINK_MARGIN + 2,
                                       2 * LINK_MARGIN - 1)
                             : end_x;
        int y = step < STEPS ? clamp_i(floor_i(curve_at(k->y, done)), -2 * LINK_MARGIN + 2,
                                       2 * LINK_MARGIN - 1)
                             : end_y;
        for (int last = a->count - 1; a->x[last] != x || a->y[last] != y; last = a->count - 1) {
            int next_x = clamp_i(x, a->x[last] - 1, a->x[last] + 1),
                next_y = clamp_i(y, a->y[last] - 1, a->y[last] + 1);
            int seen = 0;
            while (seen < last && (a->x[seen] != next_x || a->y[seen] != next_y)) seen++;
            if (seen < last) {
                a->count = seen + 1;
                continue;
            }
            if (last && abs(next_x - a->x[last - 1]) <= 1 && abs(next_y - a->y[last - 1]) <= 1)
                a->count--;
            if (a->count == MAX_STOPS) {
                a->count = 0;
                return;
            }
            add_stop(a, next_x, next_y, min_f(done + 1.0f / STEPS, 1));
        }
    }
}

#endif
