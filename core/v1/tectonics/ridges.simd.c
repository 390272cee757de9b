// Long ridges along the grain: stretched noise, put through the ridge curve (1 - |n|^p)^q.
//
// Noise cannot be turned from place to place without tearing, so it is made in six fixed
// directions, and each cell blends the two nearest to its grain.
#include "v1/tectonics/maps.h"

enum { DIRECTIONS = 6, LAST_FRACTURE_TIER = 4, FIRST_ROLLING_TIER = 8 };
static const float SHARE[LAST_MAP_TIER + 1] = {0, 0, 0.2f, 0.36f, 0.52f, 0.6f, 0.5f, 0.3f, 0.14f};
static const float RIDGE_CELLS = 3.8f, ROLLING_CELLS = 2.4f, STRETCH = 4.5f, NOISE_TO_CURVE = 0.8f;

// Folds are no finer in a shrunken world than in Earth; there, streams alone cut the ranges.
static float share_of(const terrain *t, int tier) {
    return SHARE[tier] * t->p.ridges_strength * min_f(level_cell_m(tier + t->shrink) / 2048, 1);
}

float V(ridges_to_come)(const terrain *t, int index) {
    float variance = 0;
    for (int tier = max_i(index - t->shrink + 1, 0); tier <= t->last_map_level - t->shrink; tier++)
        variance += share_of(t, tier) * share_of(t, tier);
    return sqrt_f(variance);
}

INLINE vf ridge_curve(const params *p, vf noise) {
    vf n = vat_most(vabs(noise) * NOISE_TO_CURVE, 1);
    vf flipped = vat_least(1.0f - (p->ridges_crest == 2 ? n * n : vpow(n, p->ridges_crest)), 0);
    return p->ridges_valley == 2 ? flipped * flipped : vpow(flipped, p->ridges_valley);
}

// The curve's mean over normal noise, from the middles of eight equally likely bands.
static float mean_of_curve(const params *p) {
    static const float middles[] = {0.08f, 0.24f, 0.4f, 0.58f, 0.78f, 1.01f, 1.32f, 1.86f};
    vf sum = vset(0);
    for (int i = 0; i < 8; i++) sum += ridge_curve(p, vset(middles[i]));
    return vfirst(sum) / 8;
}

void V(fold_ridges)(const terrain *t, int index, grid g, const float *grain_cos,
                    const float *grain_sin, const float *continent, const float *gain,
                    float *ridges) {
    int tier = index - t->shrink;
    if (tier < FIRST_RIDGE_TIER) return;
    bool rolling = tier >= FIRST_ROLLING_TIER;
    float amplitude = share_of(t, tier), mean = mean_of_curve(&t->p);
    octave octaves[DIRECTIONS];
    float cosines[DIRECTIONS], sines[DIRECTIONS];
    for (int k = 0; k < DIRECTIONS; k++) {
        float turns = ((float)k + 0.25f) / (2 * DIRECTIONS);
        octaves[k] = octave_stretched(terrain_salt(t, STREAM_RIDGES, tier * DIRECTIONS + k),
                                      rolling ? ROLLING_CELLS : RIDGE_CELLS, STRETCH, turns);
        cosines[k] = cos_turns(2 * turns);
        sines[k] = sin_turns(2 * turns);
    }
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf scale = gain ? vload(gain + i) * amplitude : vset(amplitude);
            if (!vany(vabove(scale, 0))) continue;
            vf c = vload(grain_cos + i), s = vload(grain_sin + i);
            vf unit = 1.0f / vsqrt(c * c + s * s + 1e-6f), sum = vset(0), squares = vset(1e-4f);
            if (continent && tier <= LAST_FRACTURE_TIER)
                unit = vselect(vbelow(vload(continent + i), -0.6f), -unit, unit);
            for (int k = 0; k < DIRECTIONS; k++) {
                vf weight = vat_least((c * cosines[k] + s * sines[k]) * unit - 0.5f, 0);
                if (!vany(vabove(weight, 0))) continue;
                sum += weight * noise_at(&octaves[k], g.x + x, g.y + y);
                squares += weight * weight;
            }
            vf noise = sum / vsqrt(squares);
            vf ridge = rolling ? noise : (ridge_curve(&t->p, noise) - mean) * 2.6f;
            vstore(ridges + i, vload(ridges + i) + ridge * scale);
        }
}
