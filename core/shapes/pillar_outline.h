// A stack's outline from above. Seen that way it is nested rings, each at least as wide as those
// over it, and a cell's height is the ground plus each gap between rings times the share of the
// cell that it covers. That sum is the cell's mean height, so cliffs have no jagged edges and a
// tile agrees with its children.
#ifndef TRN_PILLAR_OUTLINE_H
#define TRN_PILLAR_OUTLINE_H

#include "shapes/pillar_shape.h"

enum { MAX_SPOKES = 512, SPOKE_FLOATS = (MAX_SPOKES + 2) * 33 };

// The wedge around one spoke, as far as half way to each neighbour.
typedef struct sector {
    float inside_m, outside_m; // nearer cells lie wholly on the top; further ones are untouched
    float edge_m[2];           // the blending width along the radius, at the wedge's two sides
} sector;

// A stack's rings from above, sampled in evenly spaced directions when first needed. Sector i
// reads rows i to i + 2 of `radii_m`, whose last rows repeat its first.
typedef struct spokes {
    pillar_stack stack;
    float cell_m;
    int count;
    bool has_row[MAX_SPOKES + 2], has_sector[MAX_SPOKES];
    sector sectors[MAX_SPOKES];
    float radii_m[SPOKE_FLOATS];
} spokes;

void trn_start_spokes(const pillar_plan *plan, float cell_m, spokes *fan);
void trn_make_sector(spokes *fan, int index);

// True only if the stack touches no cell within `radius_m` of `at`, which is from its centre.
bool trn_is_clear_of_stack(spokes *fan, pillar_xy at, float radius_m);

// Three neighbouring spokes, blended as a quadratic B-spline so that no facet shows between them.
typedef struct ray {
    const float *radii_m;
    ptrdiff_t rings;
    float weight[3];
} ray;

static inline float ray_radius_m(const ray *along, int ring) {
    const float *at = along->radii_m + ring;
    return at[0] * along->weight[0] + at[along->rings] * along->weight[1] +
           at[2 * along->rings] * along->weight[2];
}

typedef struct rock {
    float depth_m, share;
} rock;

// The rock above `ground_m` in a cell that spans `near_m` to `near_m + edge_m` of a ray. `ring` is
// where to start looking, and where the search ended; it cannot change the result.
static inline rock wall_rock(const pillar_stack *stack, const ray *along, float near_m,
                             float edge_m, float top_m, float ground_m, int *ring) {
    int last = stack->rings - 1;
    int k = *ring;
    float inner_m = ray_radius_m(along, k);
    while (k > 0 && inner_m > near_m) inner_m = ray_radius_m(along, --k);
    float outer_m = ray_radius_m(along, k + 1);
    while (outer_m <= near_m) {
        if (k + 1 == last) return (rock){0, 0};
        inner_m = outer_m;
        outer_m = ray_radius_m(along, ++k + 1);
    }
    *ring = k;

    float far_m = near_m + edge_m;
    float upper_m = k > 0 ? stack->level_m[k] : top_m;
    rock found = {0, 0};
    while (upper_m > ground_m) {
        if (inner_m >= far_m) return (rock){found.depth_m + upper_m - ground_m, 1};
        float lower_m = stack->level_m[++k];
        if (lower_m < ground_m) {
            outer_m = pillar_mix(inner_m, outer_m, (upper_m - ground_m) / (upper_m - lower_m));
            lower_m = ground_m;
        }
        float beyond_m = 0.5F * (inner_m + outer_m - near_m - far_m);
        found.depth_m += (upper_m - lower_m) *
                         pillar_unit(0.5F + beyond_m / pillar_max(outer_m - inner_m, edge_m));
        inner_m = outer_m;
        upper_m = lower_m;
        if (k == last) break;
        if (inner_m < far_m) outer_m = ray_radius_m(along, k + 1);
    }
    found.share = found.depth_m > 0 ? pillar_unit((inner_m - near_m) / edge_m) : 0;
    return found;
}

static inline rock cell_rock(spokes *fan, float turn, float distance_m, float top_m, float ground_m,
                             int *ring) {
    float at = turn * (float)fan->count;
    int index = (int)at < fan->count ? (int)at : fan->count - 1;
    if (!fan->has_sector[index]) trn_make_sector(fan, index);
    const sector *wedge = &fan->sectors[index];
    if (distance_m >= wedge->outside_m || ground_m >= top_m) return (rock){0, 0};
    if (distance_m <= wedge->inside_m) return (rock){top_m - ground_m, 1};
    float t = at - (float)index;
    ptrdiff_t rings = fan->stack.rings;
    ray along = {fan->radii_m + index * rings,
                 rings,
                 {0.5F * (1 - t) * (1 - t), 0.5F + t * (1 - t), 0.5F * t * t}};
    float edge_m = pillar_mix(wedge->edge_m[0], wedge->edge_m[1], t);
    return wall_rock(&fan->stack, &along, distance_m - edge_m / 2, edge_m, top_m, ground_m, ring);
}

#endif
