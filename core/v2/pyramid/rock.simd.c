// The rock under a level: how hard it is, and which way its beds run.
#include "v2/pyramid/stages.h"

// Hard and soft rock lie in patches, from a few kilometres across down, with sharp contacts.
static const struct {
    int first_zoom, last_zoom;
    float gain, deviation, most, contact;
} HARDNESS = {
    .first_zoom = 5, .last_zoom = 11, .gain = 0.74f, .deviation = 0.6f, .most = 3, .contact = 4};

// Tilted beds run along a range, and wander elsewhere.
static const struct {
    int first_zoom, last_zoom;
    float gain, swing_m, per_uplift_m;
} STRIKE = {
    .first_zoom = 3, .last_zoom = 8, .gain = 0.33f, .swing_m = 26000, .per_uplift_m = 50000};

bedrock V2(survey_rock)(const draft *d) {
    const level *l = d->level;
    const world *w = d->world;
    int finer = w->shrink / 2;
    fractal patches = {salt_of(w, RANDOM_ROCK, 0), HARDNESS.first_zoom + finer,
                       HARDNESS.last_zoom + finer, HARDNESS.gain};
    fractal folds = {salt_of(w, RANDOM_ROCK, 2), STRIKE.first_zoom + finer,
                     STRIKE.last_zoom + finer, STRIKE.gain};
    bedrock out = {fractal_plane(d->memory, patches, l->zoom - 1, span_of(l->grid)), NULL};
    EACH_VECTOR_OF (l->grid, i) {
        vf noise =
               vclamp(vload(out.hardness + i) * HARDNESS.deviation, -HARDNESS.most, HARDNESS.most),
           step = HARDNESS.contact * noise;
        vstore(out.hardness + i,
               HARDNESS.deviation * (noise + step * vper_root(1.0f + step * step)));
    }
    if (d->cell_m < GRAINED_CELL_M[0] || d->cell_m > GRAINED_CELL_M[1]) return out;
    out.strike_m = fractal_plane(d->memory, folds, l->zoom - 1, span_of(l->grid));
    float swing_m = STRIKE.swing_m * power_of_two(-finer),
          per_uplift_m = STRIKE.per_uplift_m * power_of_two(-w->shrink);
    EACH_VECTOR_OF (l->grid, i)
        vstore(out.strike_m + i, swing_m * vload(out.strike_m + i) +
                                     per_uplift_m * vload(l->field[FIELD_UPLIFT] + i));
    return out;
}
