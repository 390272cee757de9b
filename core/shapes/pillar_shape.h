// What a rock pillar looks like. A site is a few stacks of level rings: a cliff, or the two halves
// of a cracked one, perhaps a lower companion, and for a mesa a skirt of talus. Meshes join the
// rings with triangles; heights take the same rings' outline from above.
//
// Positions are metres from the site's axis, x east and y south. Heights are absolute.
#ifndef TRN_PILLAR_SHAPE_H
#define TRN_PILLAR_SHAPE_H

#include "shapes/pillar_noise.h"
#include "shapes/pillar_site.h"

enum { PILLAR_MAX_STACKS = 4, PILLAR_MAX_RINGS = 65 };

// A stack's place and size, which is all that a distant view needs.
typedef struct pillar_plan {
    uint32_t hash;
    bool talus;
    float mesa;
    pillar_xy centre;
    pillar_xy along;             // the unit vector of the long axis
    float long_m, short_m;       // half the axes of the ellipse
    float reach_m;               // no ring passes this distance from the site's axis
    float widest_m;              // nor this one from the centre
    float crack_m;               // from the centre along the long axis to a crack; 0 if none
    uint32_t crack_hash;         // shared by both halves, so that their walls match
    float top_m, base_m, foot_m; // the rings are spread from top to base; the last is at the foot
    float crown_m;               // the most that the top falls from its summit
    int rings;                   // at full detail; one more than a power of two
    float area_m2, volume_m3;    // estimates of what it adds to the ground
} pillar_plan;

// Fills `plans`, talus first, and returns how many there are.
int trn_pillar_plans(const pillar_site *site, pillar_plan plans[PILLAR_MAX_STACKS]);

// The rings, from the top down. Each is the stack's outline, changed by its entry in each array.
typedef struct pillar_stack {
    pillar_plan plan;
    int rings;
    int flutes;                      // vertical grooves around the wall
    pillar_xy summit;                // along and across the top, in half axes
    float level_m[PILLAR_MAX_RINGS]; // for the first ring, the least that it can be
    float scale[PILLAR_MAX_RINGS];
    float grow_m[PILLAR_MAX_RINGS];
    float turn[PILLAR_MAX_RINGS]; // radians
    float shift_x_m[PILLAR_MAX_RINGS], shift_y_m[PILLAR_MAX_RINGS];
    float flute_m[2][PILLAR_MAX_RINGS], rough_m[2][PILLAR_MAX_RINGS];
    float crack_m[PILLAR_MAX_RINGS];
} pillar_stack;

// Each step of `detail` above 0 drops every other inner ring, down to the top and the foot alone.
void trn_pillar_stack(const pillar_plan *plan, int detail, pillar_stack *stack);

// The distance from the stack's centre to each of its rings, in one direction (see pillar_turn).
void trn_pillar_radii(const pillar_stack *stack, float turn, float *radii_m);

// The height of the top at `at`, from the stack's centre. The first ring takes its height from
// here.
static inline float pillar_top_m(const pillar_stack *stack, pillar_xy at, float relief_m) {
    const pillar_plan *plan = &stack->plan;
    float u = (at.x * plan->along.x + at.y * plan->along.y) / plan->long_m - stack->summit.x;
    float v = (at.y * plan->along.x - at.x * plan->along.y) / plan->short_m - stack->summit.y;
    float away = u * u + v * v;
    float dome_m = plan->top_m - plan->crown_m * away / (away + 0.7F);
    return pillar_max(dome_m + relief_m - PILLAR_MAX_RELIEF_M, stack->level_m[0]);
}

// How far a metre of relief pushes a stack's surface outwards, and a metre of swell along its
// rings.
static inline float pillar_raggedness(const pillar_plan *plan) { return plan->talus ? 1.7F : 0.5F; }
static inline float pillar_meander(const pillar_plan *plan) { return plan->talus ? 3.0F : 0.8F; }

// Puts a site into a window of cell centres whose first cell is (x, y). Raises `height_m` where
// rock stands above it, and `cover` (0..1) by the share of the cell that is rock. It changes only
// cells that the site's radius touches, and a cell's result does not depend on the window.
void trn_stamp_pillar(const pillar_site *site, int zoom, int64_t x, int64_t y, int width,
                      int height, ptrdiff_t stride, float *height_m, float *cover);

#endif
