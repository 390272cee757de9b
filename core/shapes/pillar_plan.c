// Divides a site into stacks: whole or cracked, alone or with a companion, bare or on talus.
#include "shapes/pillar_shape.h"

enum { KEY_AXIS, KEY_ASPECT, KEY_TALUS, KEY_COMPANION, KEY_CRACKED, KEY_CUT, KEY_DROP, KEY_STACK };

static const float CRACKED_SHARE = 0.36F;
static const float COMPANION_SHARE = 0.55F;
static const float MIN_MESA_FOR_TALUS = 0.15F;
static const float TALUS_RISE_PER_M = 0.62F; // 32 degrees, at which rubble rests
static const float MAX_TALUS_SHARE_OF_HEIGHT = 0.5F;
static const float MAX_TALUS_SHARE_OF_RADIUS = 0.46F;
static const float OUTLINE_SHARE_OF_REACH = 0.8F; // the rest is for corners, noise and ledges
static const float WIDEST_RING = 1.35F;           // in half axes
static const float CLIFF_MARGIN_M = 1;            // what relief may add to a ring in the heights
static const float TALUS_MARGIN_M = 3.5F;
static const float METRES_PER_RING = 4.5F;

// Mean areas over the product of the half axes, measured on the stamped stacks.
static const float TOWER_AREA = 3.25F;
static const float MESA_AREA = 3.0F;
static const float HALF_AREA = 0.9F;
static const float TALUS_FULLNESS = 0.56F;

static void plan_talus(const pillar_site *site, pillar_plan *talus, float rise_m) {
    talus->talus = true;
    talus->reach_m = pillar_max(site->radius_m - TALUS_MARGIN_M, site->radius_m * 0.5F);
    talus->widest_m = talus->reach_m;
    talus->top_m = site->ground_m + rise_m * 1.2F; // its top is hidden inside the cliff
    talus->base_m =
        pillar_mix(site->ground_m, pillar_max(site->foot_m, site->ground_m - rise_m * 0.2F), 0.9F);
    talus->crown_m = 0;
    talus->rings = 17;
    talus->area_m2 = 1.9F * talus->reach_m * talus->reach_m;
    talus->volume_m3 = talus->area_m2 * rise_m * TALUS_FULLNESS;
}

// Moves a stack along its long axis and resizes it there.
static void place(pillar_plan *plan, float move_m, float long_m, float short_m) {
    plan->centre.x += plan->along.x * move_m;
    plan->centre.y += plan->along.y * move_m;
    plan->long_m = long_m;
    plan->short_m = short_m;
}

// Beside a tower it is a broad shoulder; beside a mesa, a thin spire that stands clear.
static void add_companion(pillar_plan *main, pillar_plan *companion, uint32_t hash) {
    float long_m = main->long_m;
    float size_m = long_m * pillar_mix(pillar_random(hash, 0, 0.36F, 0.5F),
                                       pillar_random(hash, 0, 0.11F, 0.17F), main->mesa);
    float tallness = pillar_random(hash, 1, pillar_mix(0.42F, 0.7F, main->mesa), 0.9F);
    *companion = *main;
    place(companion, long_m * pillar_mix(1.15F, 1.08F, main->mesa) - size_m, size_m,
          size_m * pillar_random(hash, 2, 0.75F, 1.1F));
    companion->top_m = pillar_mix(main->base_m, main->top_m, tallness);
    companion->mesa = main->mesa * 0.3F;
    place(main, -0.26F * long_m, 0.76F * long_m, 0.9F * main->short_m);
}

// Each half is drawn longer than its share, so that the crack cuts a flat wall from it.
static void split(pillar_plan *tall, pillar_plan *low, uint32_t hash) {
    float long_m = tall->long_m;
    float cut_m = long_m * pillar_random(hash, KEY_CUT, -0.15F, 0.35F);
    float tall_m = long_m + cut_m;
    float low_m = long_m - cut_m;
    *low = *tall;
    place(tall, cut_m - 0.38F * tall_m, 0.62F * tall_m, tall->short_m);
    place(low, cut_m + 0.38F * low_m, 0.62F * low_m, low->short_m * 0.88F);
    tall->crack_m = 0.38F * tall_m;
    low->crack_m = -0.38F * low_m;
    float drop = pillar_random(hash, KEY_DROP, 0, 1);
    low->top_m -= (low->top_m - low->base_m) * drop * drop * pillar_mix(0.3F, 0.1F, low->mesa);
}

static void finish_cliff(const pillar_site *site, pillar_plan *plan, float floor_m) {
    float tall_m = plan->top_m - plan->base_m;
    plan->reach_m = pillar_max(site->radius_m - CLIFF_MARGIN_M, site->radius_m * 0.9F);
    plan->widest_m = WIDEST_RING * pillar_max(plan->long_m, plan->short_m);
    plan->crown_m = pillar_min(plan->short_m * pillar_mix(0.8F, 0.08F, plan->mesa), tall_m * 0.1F);
    plan->rings = tall_m < 16 * METRES_PER_RING ? 17 : tall_m < 32 * METRES_PER_RING ? 33 : 65;
    if (plan->long_m > 60 && plan->rings > 33) plan->rings = 33;
    float area_m2 = pillar_mix(TOWER_AREA, MESA_AREA, plan->mesa) * plan->long_m * plan->short_m;
    if (plan->crack_m != 0) area_m2 *= HALF_AREA;
    plan->area_m2 = floor_m > site->ground_m ? 0 : area_m2 * 1.2F; // talus has counted it
    plan->volume_m3 = area_m2 * pillar_max(plan->top_m - 0.5F * plan->crown_m - floor_m, 0);
}

int trn_pillar_plans(const pillar_site *site, pillar_plan plans[PILLAR_MAX_STACKS]) {
    uint32_t hash = site->hash;
    float tall_m = site->top_m - site->ground_m;
    float rise_m = 0;
    if (site->mesa >= MIN_MESA_FOR_TALUS)
        rise_m = pillar_min(tall_m * MAX_TALUS_SHARE_OF_HEIGHT,
                            site->radius_m * MAX_TALUS_SHARE_OF_RADIUS * TALUS_RISE_PER_M) *
                 pillar_min(0.4F + site->mesa, 1) * pillar_random(hash, KEY_TALUS, 0.85F, 1);
    float long_m = (site->radius_m - rise_m / TALUS_RISE_PER_M) * OUTLINE_SHARE_OF_REACH;
    float lowest_m = rise_m > 0 ? site->ground_m + rise_m * 0.45F : site->ground_m - long_m * 0.6F;
    pillar_plan whole = {
        .mesa = site->mesa,
        .along = pillar_direction(pillar_random(hash, KEY_AXIS, 0, 1)),
        .long_m = long_m,
        .short_m = long_m * pillar_random(hash, KEY_ASPECT, 0.58F, 0.92F),
        .crack_hash = hash,
        .top_m = site->top_m,
        .base_m = pillar_max(lowest_m, pillar_mix(site->foot_m, site->ground_m, 0.1F)),
        .foot_m = site->foot_m,
    };

    int count = 0;
    if (rise_m > 0) {
        plans[count] = whole;
        plan_talus(site, &plans[count++], rise_m);
    }
    int first_cliff = count;
    plans[count++] = whole;
    if (pillar_random(hash, KEY_COMPANION, 0, 1) < COMPANION_SHARE)
        add_companion(&plans[first_cliff], &plans[count++], pillar_hash(hash, KEY_COMPANION));
    if (pillar_random(hash, KEY_CRACKED, 0, 1) < CRACKED_SHARE)
        split(&plans[first_cliff], &plans[count++], hash);
    for (int i = 0; i < count; i++) {
        // Talus shares the main cliff's hash, and so follows its outline.
        plans[i].hash = pillar_hash(hash, KEY_STACK + (uint32_t)(i > first_cliff ? i : 0));
        if (i >= first_cliff) finish_cliff(site, &plans[i], site->ground_m + rise_m);
    }
    return count;
}
