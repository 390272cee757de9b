// The rings of a stack. The outline is a noisy ellipse, squared off as jointed sandstone is. Every
// ring copies it, scaled by a curve over height, and turned, shifted and roughened by amounts that
// drift from one ring to the next. Ribs of the wall end at differing heights, as buttresses.
#include "shapes/pillar_shape.h"

enum {
    KEY_LOBES,
    KEY_RIBS,
    KEY_FLUTES,
    KEY_GROOVES,
    KEY_DRIFT,
    KEY_WAVER,
    KEY_STRATA,
    KEY_BLOCKS,
    KEY_TAPER,
    KEY_CRACK,
    NO_PERIOD = 1 << 20,
    LOBES = 7,
};

static const float TOWER_FLUTE_SPACING_M = 12;
static const float MESA_FLUTE_SPACING_M = 19;
static const float GULLY_SPACING_M = 24; // at the top of the talus

static const float RIB_SHOULDER_M = 3; // the height over which a buttress ends
static const float MIN_RADIUS_SHARE = 0.2F;

static uint32_t key(const pillar_plan *plan, uint32_t name) {
    return plan->hash + name * 0x632BE5ABU;
}

// The share of the way from top to base. Rings come in pairs, one on each side of a ledge.
static float ring_depth(const pillar_plan *plan, int ring) {
    if (ring == 0) return 0;
    int beds = plan->rings / 2 - 1;
    int joint = ring / 2;
    if (joint >= beds) return joint > beds || ring % 2 ? 1 : 1 - 0.3F / (float)beds;
    float jitter = pillar_random(key(plan, KEY_STRATA), (uint32_t)joint, -0.36F, 0.36F);
    float at = joint == 0 ? 0.2F : (float)joint + jitter + (ring % 2 ? 0.14F : 0);
    float depth = at / (float)beds;
    // A mesa's beds are thin in the caprock, and its wall is one thick one.
    return pillar_mix(depth, depth * (0.45F + 0.55F * depth), plan->mesa);
}

static float cliff_scale(const pillar_plan *plan, int ring, float depth) {
    float at_top = pillar_random(key(plan, KEY_TAPER), 0, 0.8F, 1.08F);
    float flare = pillar_unit(depth * 4 - 3);
    float tower = pillar_mix(at_top, 1, depth) + 0.1F * flare * flare;
    float cap = pillar_max(pillar_random(key(plan, KEY_TAPER), 1, -0.08F, 0.3F), 0.02F);
    float setback = ring <= 2 ? 1 : ring <= 4 ? 0.3F : 0; // thin beds of caprock step back
    float mesa = 0.99F + 0.05F * depth - cap * setback;
    float rim = ring == 0 ? pillar_mix(0.93F, 0.99F, plan->mesa) : 1;
    return pillar_mix(tower, mesa, plan->mesa) * rim;
}

static void cliff_ring(pillar_stack *stack, int slot, int ring) {
    const pillar_plan *plan = &stack->plan;
    float depth = ring_depth(plan, ring);
    float rim_m = pillar_max(plan->top_m - plan->crown_m - PILLAR_MAX_RELIEF_M,
                             pillar_mix(plan->top_m, plan->base_m, 0.25F));
    float level_m = pillar_mix(rim_m, plan->base_m, depth);
    float down_m = plan->top_m - level_m;
    float size_m = pillar_min(plan->short_m, 30);
    float slender = 1 - 0.8F * plan->mesa;
    float drift[4];
    float waver[4];
    pillar_waves(key(plan, KEY_DRIFT), down_m / 55, NO_PERIOD, drift);
    pillar_waves(key(plan, KEY_WAVER), down_m / 24, NO_PERIOD, waver);
    uint32_t bed = pillar_hash(key(plan, KEY_STRATA), (uint32_t)(NO_PERIOD + (ring + 1) / 2));
    float hardness = pillar_random(bed, 0, -1, 1);
    // Joints break the wall into blocks a few beds tall.
    uint32_t block = pillar_hash(key(plan, KEY_BLOCKS), (uint32_t)(ring + 1) / 6);

    stack->level_m[slot] = level_m;
    stack->scale[slot] =
        cliff_scale(plan, ring, depth) + slender * (0.06F * drift[0] + 0.02F * waver[0]);
    stack->grow_m[slot] = size_m * 0.055F * hardness * hardness * hardness;
    stack->turn[slot] = 0.2F * slender * drift[1];
    stack->shift_x_m[slot] = size_m * 0.08F * slender * drift[2];
    stack->shift_y_m[slot] = size_m * 0.08F * slender * drift[3];
    float flute_m = size_m * pillar_mix(0.13F, 0.2F, plan->mesa);
    stack->flute_m[0][slot] = flute_m * (0.7F + 0.4F * waver[1] * slender);
    stack->flute_m[1][slot] = flute_m * (0.3F + 0.3F * waver[2]);
    stack->rough_m[0][slot] = size_m * 0.13F * pillar_random(block, 1, -1, 1) * slender;
    stack->rough_m[1][slot] = size_m * 0.04F * pillar_random(bed, 2, -1, 1) * slender;
    stack->crack_m[slot] = 0;
    if (plan->crack_m == 0) return;

    // The crack wanders with absolute height, the same for both halves, and closes downwards.
    float wander[4];
    pillar_waves(plan->crack_hash + KEY_CRACK, (level_m + 2 * TRN_MAX_HEIGHT_M) / 37, NO_PERIOD,
                 wander);
    float half_m = fabsf(plan->crack_m);
    float gap_m = pillar_min(half_m * 0.42F, 7) * (1 - 1.15F * depth);
    float wander_m = pillar_min(half_m * 0.14F, 2) * wander[0];
    stack->crack_m[slot] = half_m - gap_m + (plan->crack_m > 0 ? wander_m : -wander_m);
}

// A concave slope of rubble, broken by a few hard beds, that grows rounder as it spreads.
static void talus_ring(pillar_stack *stack, int slot, int ring) {
    const pillar_plan *plan = &stack->plan;
    int last = plan->rings - 2;
    float depth = pillar_unit((float)ring / (float)last);
    float spread = depth;
    uint32_t bed = pillar_hash(key(plan, KEY_STRATA), (uint32_t)(ring / 4));
    if (ring % 4 == 3 && ring < last) spread -= pillar_random(bed, 0, 0, 0.8F) / (float)last;
    spread *= 0.6F + 0.4F * spread;
    float scale = pillar_mix(0.68F, 0.5F, spread);
    float run_m = plan->reach_m - plan->long_m;

    stack->level_m[slot] = pillar_mix(plan->top_m, plan->base_m, depth);
    stack->scale[slot] = scale;
    stack->grow_m[slot] = spread * (plan->reach_m * 0.93F - 0.56F * plan->long_m);
    stack->turn[slot] = stack->shift_x_m[slot] = stack->shift_y_m[slot] = 0;
    stack->flute_m[0][slot] = run_m * 0.07F * pillar_unit(depth * 1.6F) * (1.3F - depth);
    stack->flute_m[1][slot] = run_m * 0.035F * pillar_unit(1 - 1.3F * depth);
    stack->rough_m[0][slot] =
        run_m * 0.03F * pillar_random(bed, 1, -1, 1) * (ring % 4 == 3 ? 0.3F : 1);
    stack->rough_m[1][slot] = run_m * 0.008F * pillar_random(bed, 2, -1, 1);
    stack->crack_m[slot] = 0;
}

void trn_pillar_stack(const pillar_plan *plan, int detail, pillar_stack *stack) {
    int gaps = plan->rings - 1;
    int step = 1;
    for (int i = 0; i < detail && step < gaps; i++) step *= 2;
    float spacing_m = plan->talus
                          ? GULLY_SPACING_M
                          : pillar_mix(TOWER_FLUTE_SPACING_M, MESA_FLUTE_SPACING_M, plan->mesa);
    stack->plan = *plan;
    stack->summit = (pillar_xy){pillar_random(key(plan, KEY_TAPER), 2, -0.5F, 0.5F),
                                pillar_random(key(plan, KEY_TAPER), 3, -0.4F, 0.4F)};
    stack->rings = gaps / step + 1;
    stack->flutes = 6 + (int)(0.5F * PILLAR_TAU * (plan->long_m + plan->short_m) / spacing_m);
    for (int slot = 0; slot < stack->rings; slot++) {
        if (plan->talus)
            talus_ring(stack, slot, slot * step);
        else
            cliff_ring(stack, slot, slot * step);
    }
    stack->level_m[stack->rings - 1] = plan->foot_m;
}

// Between an ellipse and a rounded rectangle; (u, v) is a unit vector in the stack's own axes.
static float outline_m(const pillar_plan *plan, float u, float v) {
    float p = u * u / (plan->long_m * plan->long_m);
    float q = v * v / (plan->short_m * plan->short_m);
    return 1 / sqrtf(sqrtf(p * p + q * q + 0.3F * p * q));
}

// Rounded ribs with sharp grooves between them, about 0 on average.
static float flute(float wave) {
    float away = 1 - fabsf(wave);
    return 0.33F - away * away * away * 1.2F;
}

void trn_pillar_radii(const pillar_stack *stack, float turn, float *restrict radii_m) {
    const pillar_plan *plan = &stack->plan;
    pillar_xy direction = pillar_direction(turn);
    float u = direction.x * plan->along.x + direction.y * plan->along.y;
    float v = direction.y * plan->along.x - direction.x * plan->along.y;
    int rib_count = 5 + stack->flutes / 3;
    int groove_count = stack->flutes * 2 + 1;
    float lobes[4];
    float ribs[4];
    float flutes[4];
    float grooves[4];
    pillar_waves(key(plan, KEY_LOBES), turn * LOBES, LOBES, lobes);
    pillar_waves(key(plan, KEY_RIBS), turn * (float)rib_count, rib_count, ribs);
    pillar_waves(key(plan, KEY_FLUTES), turn * (float)stack->flutes, stack->flutes, flutes);
    pillar_waves(key(plan, KEY_GROOVES), turn * (float)groove_count, groove_count, grooves);

    float outline = outline_m(plan, u, v) * (1 + 0.14F * lobes[0] + 0.07F * ribs[0]);
    float turned_m = 2 * u * v * (plan->long_m - plan->short_m); // the ellipse's change per radian
    float wide_flute = flute(flutes[0]) * (1 + 0.7F * ribs[2]);
    float narrow_flute = flute(grooves[0]) * (1 + 0.9F * ribs[3]);
    float tall_m = plan->top_m - plan->base_m;
    float wide_end_m = plan->top_m - tall_m * (0.22F + 0.42F * lobes[1] + 0.16F * ribs[1]);
    float narrow_end_m = plan->top_m - tall_m * (0.35F + 0.45F * ribs[2] + 0.2F * flutes[1]);
    float step_m = plan->talus ? 0 : pillar_min(plan->short_m * 0.22F, 7);
    float toward_crack = plan->crack_m > 0 ? u : plan->crack_m < 0 ? -u : 0;
    bool cut = toward_crack > 0.05F;
    float per_crack = cut ? 1 / toward_crack : 0;
    float crack_rough_m = cut ? 0.06F * pillar_min(fabsf(plan->crack_m), 20) * flutes[3] * per_crack
                              : 2 * plan->reach_m;
    float blocks = pillar_unit(0.5F + flutes[2] * (plan->talus ? 0.5F : 2)) * 2 - 1;
    // Near the site's edge rings are squeezed, not cut, so that they keep their grooves.
    float outward_m = plan->centre.x * direction.x + plan->centre.y * direction.y;
    float aside_m = plan->centre.x * direction.y - plan->centre.y * direction.x;
    float most_m = sqrtf(plan->reach_m * plan->reach_m - aside_m * aside_m) - outward_m;
    most_m = pillar_min(most_m, plan->widest_m);
    float squeeze_m = most_m * (plan->talus ? 0.06F : 0.16F);
    float spread = plan->talus ? 1 + 0.1F * lobes[2] + 0.06F * ribs[1] : 1;
    float least_m = MIN_RADIUS_SHARE * pillar_min(plan->long_m, plan->short_m);

    for (int k = 0; k < stack->rings; k++) {
        float radius =
            outline * stack->scale[k] + spread * stack->grow_m[k] + turned_m * stack->turn[k];
        radius += direction.x * stack->shift_x_m[k] + direction.y * stack->shift_y_m[k];
        radius += wide_flute * stack->flute_m[0][k] + narrow_flute * stack->flute_m[1][k];
        radius += blocks * stack->rough_m[0][k] + grooves[1] * stack->rough_m[1][k];
        float above_wide = pillar_unit((stack->level_m[k] - wide_end_m) * (1 / RIB_SHOULDER_M));
        float above_narrow = pillar_unit((stack->level_m[k] - narrow_end_m) * (1 / RIB_SHOULDER_M));
        radius -= step_m * (above_wide + 0.7F * above_narrow - 0.35F);
        radius = pillar_min(radius, stack->crack_m[k] * per_crack + crack_rough_m);
        float excess_m = pillar_max(radius - (most_m - squeeze_m), 0);
        radii_m[k] = pillar_max(radius, least_m) - excess_m * excess_m / (excess_m + squeeze_m);
    }
}
