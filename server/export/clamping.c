#include "export/clamping.h"

#include <math.h>

void clamping_note(clamping *self, const renderer *by, const tile_request *request, int count) {
    if (!(request->output->options & TAKES_RANGE)) return;
    // The metres from which the 16 bits were packed are still there, so none is made twice.
    const float *height_m = (const float *)by->heights.bytes;
    clamping found = {.samples = count, .least_m = INFINITY, .most_m = -INFINITY};
    for (int i = 0; i < count; i++) {
        found.below += height_m[i] < request->options.min_m;
        found.above += height_m[i] > request->options.max_m;
        found.least_m = height_m[i] < found.least_m ? height_m[i] : found.least_m;
        found.most_m = height_m[i] > found.most_m ? height_m[i] : found.most_m;
    }
    clamping_add(self, &found);
}

void clamping_add(clamping *self, const clamping *more) {
    if (more->samples == 0) return;
    self->least_m = self->samples ? fminf(self->least_m, more->least_m) : more->least_m;
    self->most_m = self->samples ? fmaxf(self->most_m, more->most_m) : more->most_m;
    self->samples += more->samples;
    self->below += more->below;
    self->above += more->above;
}
