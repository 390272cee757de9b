// The skirt carries the map's edge outwards while wearing it down: a moving minimum, then a blur
// that is no wider. That never raises the ground, so each valley that meets the edge widens to the
// sea and none is dammed, and each ridge tapers to a spur.
#include "v2/maps/skirt.h"

#include <string.h>

#include "v2/maps/swells.h"

enum { WORN_EDGES = 11, OCTAVES = 6 };

static const struct {
    float wear;             // how far it spreads along the edge, for each sample outwards
    float coast, shelf;     // of its width: where land has fallen to 0, and the sea floor starts to
    float shallow;          // of the depth outside: a sea floor this deep starts to fall at once
    float shoulder;         // 1 falls as a parabola, and 3 levels off at the coast
    float wander, swerve;   // the share of its width that it may lack; and of its spurs, sideways
    float wavelength, gain; // of that noise, over its width; and from one octave to the next
} SKIRT = {.wear = 0.4f,
           .coast = 0.64f,
           .shelf = 0.6f,
           .shallow = 0.05f,
           .shoulder = 2.7f,
           .wander = 0.62f,
           .swerve = 0.5f,
           .wavelength = 1.5f,
           .gain = 0.58f};

static int wrapped(int i, int count) { return (i % count + count) % count; }

static void wear_edge(const float *from, float *lowest, float *to, int count, int reach) {
    for (int i = 0; i < count; i++) {
        lowest[i] = from[i];
        for (int k = -reach; k <= reach; k += max_i(reach / 4, 1))
            lowest[i] = min_f(lowest[i], from[wrapped(i + k, count)]);
    }
    for (int i = 0; i < count; i++) {
        float sum = 0;
        int taps = 0;
        for (int k = -reach; k <= reach; k += max_i(reach / 4, 1), taps++)
            sum += lowest[wrapped(i + k, count)];
        to[i] = sum / (float)taps;
    }
}

skirt trn_v2_start_skirt(const trn_allocator *allocator, raster r) {
    int east = r.width - 1, south = r.height - 1;
    // The last row is working space.
    skirt s = {.edges = new_raster(allocator, 2 * (east + south), WORN_EDGES + 1),
               .width = r.width,
               .height = r.height};
    if (!s.edges.samples) return s;
    float *edge =
        memset(s.edges.samples, 0, sizeof(float) * (size_t)s.edges.width * (size_t)s.edges.height);
    for (int x = 0; x < east; x++) *edge++ = raster_row(r, 0)[x];
    for (int y = 0; y < south; y++) *edge++ = raster_row(r, y)[east];
    for (int x = east; x > 0; x--) *edge++ = raster_row(r, south)[x];
    for (int y = south; y > 0; y--) *edge++ = raster_row(r, y)[0];
    for (int k = 1; k < WORN_EDGES; k++)
        wear_edge(raster_row(s.edges, k - 1), raster_row(s.edges, WORN_EDGES),
                  raster_row(s.edges, k), s.edges.width, 1 << max_i(k - 2, 0));
    return s;
}

// Two smooth noises in -1..1.
static void noises_at(float x, float y, float noise[2]) {
    float weight = 1;
    noise[0] = noise[1] = 0;
    for (int octave = 0; octave < OCTAVES; octave++) {
        add_swells(mix64((uint64_t)octave), x, y, weight, noise);
        x *= 2, y *= 2, weight *= SKIRT.gain;
    }
    for (int k = 0; k < 2; k++) noise[k] /= sqrt_f(1 + noise[k] * noise[k]);
}

static float worn_edge_at(const skirt *s, float along, float reach) {
    int count = s->edges.width, before = wrapped(floor_i(along), count),
        after = before + 1 < count ? before + 1 : 0, row = 0;
    // Row k has spread 2^(k - 1) samples.
    while (row + 2 < WORN_EDGES && power_of_two(row) < reach) row++;
    float worn = ramp_f(reach, row ? power_of_two(row - 1) : 0, power_of_two(row));
    const float *less = raster_row(s->edges, row), *more = raster_row(s->edges, row + 1);
    return mix_f(mix_f(less[before], more[before], worn), mix_f(less[after], more[after], worn),
                 along - (float)floor_i(along));
}

float trn_v2_skirt_at(const skirt *s, float x, float y) {
    float east = (float)(s->width - 1), south = (float)(s->height - 1);
    float edge_x = clamp_f(x, 0, east), edge_y = clamp_f(y, 0, south), noise[2];
    float away = sqrt_f((x - edge_x) * (x - edge_x) + (y - edge_y) * (y - edge_y));
    if (away >= s->cells) return s->outside;
    float per_cell = 1 / (SKIRT.wavelength * s->cells);
    noises_at(x * per_cell, y * per_cell, noise);
    float fallen = away / (s->cells * (1 - SKIRT.wander * (0.5f + 0.5f * noise[0])));
    if (fallen >= 1) return s->outside;
    float along = y < 0 || x > east ? edge_x + edge_y : 2 * (east + south) - edge_x - edge_y;
    float value = worn_edge_at(s, along + SKIRT.swerve * away * noise[1], SKIRT.wear * away);
    value = max_f(value - s->fall * away, min_f(value, s->outside));
    float shelf = SKIRT.shelf * ramp_f(value, SKIRT.shallow * s->outside, 0);
    // Land leaves the map level, and still slopes where it meets the sea.
    float ashore = min_f(fallen / SKIRT.coast, 1);
    return max_f(value, 0) *
               (1 - ashore * ashore * (SKIRT.shoulder - (SKIRT.shoulder - 1) * ashore)) +
           mix_f(min_f(value, 0), s->outside, step_f(fallen, shelf, 1));
}
