#include "shapes/pillar_outline.h"

#include <string.h>

enum { MIN_SPOKES = 12 };

static const float MIN_SPOKE_GAP_M = 0.6F;
static const float EDGE_CELLS = 1.2F; // the width over which a sheer edge is blended

void trn_start_spokes(const pillar_plan *plan, float cell_m, spokes *fan) {
    int detail = 0;
    float tall_m = plan->top_m - plan->base_m;
    float gap_m = plan->talus ? cell_m : 8 * cell_m;
    while ((plan->rings >> detail) > 4 && (float)(plan->rings >> detail) * gap_m > 2 * tall_m)
        detail++;
    trn_pillar_stack(plan, detail, &fan->stack);
    float radius_m = plan->talus ? plan->reach_m : plan->long_m;
    int count = (int)(PILLAR_TAU * radius_m / pillar_max(cell_m, MIN_SPOKE_GAP_M));
    int most = SPOKE_FLOATS / fan->stack.rings - 2;
    if (most > MAX_SPOKES) most = MAX_SPOKES;
    fan->count = count < MIN_SPOKES ? MIN_SPOKES : count > most ? most : count;
    fan->cell_m = cell_m;
    memset(fan->has_row, 0, (size_t)fan->count + 2);
    memset(fan->has_sector, 0, (size_t)fan->count);
}

static const float *spoke(spokes *fan, int row) {
    float *radii_m = fan->radii_m + (ptrdiff_t)row * fan->stack.rings;
    if (fan->has_row[row]) return radii_m;
    int index = (row + fan->count - 1) % fan->count;
    trn_pillar_radii(&fan->stack, ((float)index + 0.5F) / (float)fan->count, radii_m);
    for (int k = 1; k < fan->stack.rings; k++) radii_m[k] = pillar_max(radii_m[k], radii_m[k - 1]);
    fan->has_row[row] = true;
    return radii_m;
}

// Where a wall runs away from the centre, a cell spans more of the radius.
static float edge_between_m(const spokes *fan, const float *before_m, const float *after_m) {
    int rings = fan->stack.rings;
    float change_m = 0;
    for (int k = 0; k < rings; k++)
        change_m = pillar_max(change_m, fabsf(after_m[k] - before_m[k]));
    float lean = change_m * (float)fan->count / (PILLAR_TAU * before_m[rings / 2]);
    return EDGE_CELLS * fan->cell_m * pillar_min(1 + 0.4F * lean * lean, 1 + 0.6F * lean);
}

void trn_make_sector(spokes *fan, int index) {
    const float *a = spoke(fan, index);
    const float *b = spoke(fan, index + 1);
    const float *c = spoke(fan, index + 2);
    int last = fan->stack.rings - 1;
    sector *wedge = &fan->sectors[index];
    wedge->edge_m[0] = edge_between_m(fan, a, b);
    wedge->edge_m[1] = edge_between_m(fan, b, c);
    float margin_m = pillar_max(wedge->edge_m[0], wedge->edge_m[1]) / 2;
    wedge->inside_m = pillar_min(pillar_min(a[0], b[0]), c[0]) - margin_m;
    wedge->outside_m = pillar_max(pillar_max(a[last], b[last]), c[last]) + margin_m;
    fan->has_sector[index] = true;
}

bool trn_is_clear_of_stack(spokes *fan, pillar_xy at, float radius_m) {
    const pillar_plan *plan = &fan->stack.plan;
    float away_m = sqrtf(at.x * at.x + at.y * at.y);
    float nearest_m = away_m - radius_m - pillar_raggedness(plan) * PILLAR_MAX_RELIEF_M;
    float aside_m = radius_m + pillar_meander(plan) * PILLAR_MAX_SWELL_M;
    if (nearest_m <= aside_m) return false;
    int middle = (int)(pillar_turn(at.x, at.y) * (float)fan->count);
    int reach = 1 + (int)(aside_m / nearest_m / PILLAR_TAU * (float)fan->count + 0.1F);
    for (int i = middle - reach; i <= middle + reach; i++) {
        int index = (i + fan->count) % fan->count;
        if (!fan->has_sector[index]) trn_make_sector(fan, index);
        if (fan->sectors[index].outside_m >= nearest_m) return false;
    }
    return true;
}
