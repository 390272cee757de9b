#include "shapes/profiles.h"

#include "base/exact.h"

static const float SLUMP = 0.3f; // the heap slides outwards, as if thrown from a wider vent

// How thickly ejecta land at distance `r`, where 1 is the longest throw. Speeds are uniform from
// `slowest` to 1, the launch angle from the vertical is triangular up to 60 degrees, and a stone
// lands at v^2 sin(2 angle). The sum over speeds has a closed form; that over angles is numeric.
static void heap_ejecta(float slowest, float *height) {
    enum { ANGLES = 40 };
    const float steepest_turns = 0.022f, flattest_turns = 1 / 6.0f;
    for (int i = 0; i <= PROFILE_STEPS + 1; i++) height[i] = 0;
    for (int k = 0; k < ANGLES; k++) {
        float share = ((float)k + 0.5f) / ANGLES, likelihood = 1 - abs_f(2 * share - 1);
        float longest = sin_turns(2 * mix_f(steepest_turns, flattest_turns, share));
        float shortest = slowest * slowest * longest;
        for (int i = 1; i < PROFILE_STEPS; i++) {
            float r = (float)i / PROFILE_STEPS;
            float lands = step_f(r, 0.85f * shortest, 1.15f * shortest) *
                          step_f(r, 1.1f * longest, 0.8f * longest);
            height[i] += likelihood * lands / ((r + SLUMP) * sqrt_f((r + SLUMP) * longest));
        }
    }
}

// Lava floors the vent.
static void make_volcano(profile *p, float slowest, float floor) {
    heap_ejecta(slowest, p->height);
    int rim = 0;
    for (int i = 0; i < PROFILE_STEPS; i++) {
        float r = (float)i / PROFILE_STEPS;
        p->height[i] = p->height[i] * (1 - r * r);
        if (p->height[i] > p->height[rim]) rim = i;
    }
    float top = p->height[rim];
    for (int i = 0; i < PROFILE_STEPS; i++) p->height[i] /= top;
    // The vent falls in behind the rim.
    for (int i = 0; i < rim; i++) {
        float inner = ramp_f((float)i, 0.5f * (float)rim, (float)rim);
        p->height[i] = mix_f(floor, p->height[i], inner * inner * (1.6f - 0.6f * inner));
        p->height[i] = max_f(p->height[i], floor);
    }
    p->rim = (float)rim / PROFILE_STEPS;
    p->floor = floor;
}

static void make_mountain(profile *p) {
    *p = (profile){.floor = 1};
    for (int i = 0; i < PROFILE_STEPS; i++) {
        float inward = 1 - (float)i / PROFILE_STEPS;
        p->height[i] = inward * inward * (2 - inward);
    }
}

// A bowl with a flat floor, inside a blanket that thins with the cube of the distance.
static void make_crater(profile *p) {
    *p = (profile){.rim = 0.42f, .floor = -1.6f};
    for (int i = 0; i < PROFILE_STEPS; i++) {
        float r = (float)i / PROFILE_STEPS, rims = r / p->rim, wall = ramp_f(rims, 0.45f, 1);
        p->height[i] =
            rims < 1 ? mix_f(p->floor, 1, wall * wall) : step_f(r, 1, 0.55f) / (rims * rims * rims);
    }
}

void trn_make_profiles(profiles *all) {
    make_volcano(&all->of[PROFILE_CONE], 0.15f, 0.94f);
    make_volcano(&all->of[PROFILE_BROAD_CONE], 0.23f, 0.87f);
    make_volcano(&all->of[PROFILE_CALDERA], 0.46f, 0.5f);
    make_mountain(&all->of[PROFILE_MOUNTAIN]);
    make_crater(&all->of[PROFILE_CRATER]);
}
