#include "shapes/pillar_field.h"

#include "base/exact.h"

// Smooth noise in 0..1 with features `squares` apart.
static float patchiness(uint64_t salt, int x, int y, int squares) {
    enum { POSITIVE = 1 << 10 };
    int u = x + POSITIVE * squares, v = y + POSITIVE * squares;
    float corners[4];
    for (int k = 0; k < 4; k++) {
        uint64_t random = hash_cell(salt, u / squares + (k & 1), v / squares + (k >> 1));
        corners[k] = random_unit(&random);
    }
    float east = step_f((float)(u % squares), 0, (float)squares),
          south = step_f((float)(v % squares), 0, (float)squares);
    return mix_f(mix_f(corners[0], corners[1], east), mix_f(corners[2], corners[3], east), south);
}

bool trn_propose_pillar(const pillar_field *field, int x, int y, pillar_site *s) {
    int square_m = pillar_square_m(field);
    uint64_t random = hash_cell(field->hash, x, y);
    float inward = 1 - (float)((x * x + y * y) * square_m) * (float)square_m /
                           (field->radius_m * field->radius_m);
    float luck = random_unit(&random);
    if (luck > 1.5f * inward) return false;
    bool is_mesa = field->is_mesas;
    float crowd =
        step_f(patchiness(field->hash, x, y, is_mesa ? 2 : 5) + 0.25f * inward, 0.4f, 0.8f);
    if (luck > crowd * (is_mesa ? 0.75f : 0.9f)) return false;
    float size = random_unit(&random), tall = random_between(&random, 0.6f, 1);
    *s = (pillar_site){.hash = (uint32_t)(random >> 20)};
    if (is_mesa) {
        s->mesa = size < 0.3f ? 0.45f : 1;
        s->radius_m = size < 0.3f ? mix_f(70, 190, size) : mix_f(100, PILLAR_MAX_RADIUS_M, size);
        s->top_m = field->height_m * (size < 0.3f ? 0.8f : s->radius_m / 280) * tall;
    } else {
        s->top_m = field->height_m * tall * (0.4f + 0.6f * crowd) * (0.55f + 0.45f * size);
        s->radius_m = clamp_f(mix_f(20, 54, size), s->top_m / 7, 60);
    }
    float room_m = (float)square_m - 1.4f * s->radius_m;
    s->x_m = (int64_t)x * square_m + floor_i(room_m * (random_unit(&random) - 0.5f));
    s->y_m = (int64_t)y * square_m + floor_i(room_m * (random_unit(&random) - 0.5f));
    return true;
}
