// The table of provinces, and the blending of their laws.
#include "v2/provinces/province.h"

extern const province V2(plains), V2(hills), V2(mountains), V2(badlands), V2(plateau), V2(karst),
    V2(scoured), V2(glacial), V2(fells), V2(volcanic), V2(sand_sea);

// Each lies over those before it, as far as it claims the place.
static const province *const PROVINCES[] = {
    &V2(plains),  &V2(hills),   &V2(mountains), &V2(badlands), &V2(plateau),  &V2(karst),
    &V2(scoured), &V2(glacial), &V2(fells),     &V2(volcanic), &V2(sand_sea),
};

vf V2(blend_provinces)(const recipe_values *p, const conditions *at, const plot *on,
                       vf law[LAW_COUNT]) {
    vf sums[LAW_COUNT] = {0}, rise_m = vset(0), unclaimed = vset(1);
    for (int k = COUNT_OF(PROVINCES) - 1; k >= 0 && vany(vabove(unclaimed, 0)); k--) {
        const province *kind = PROVINCES[k];
        vf share = unclaimed * kind->claim(p, at);
        if (!vany(vabove(share, 0))) continue;
        unclaimed -= share;
#pragma GCC unroll 32
        for (int id = 0; id < LAW_COUNT; id++) sums[id] += share * kind->law[id];
        if (kind->rise_m) rise_m += share * kind->rise_m(on);
    }
    memcpy(law, sums, sizeof sums);
    return rise_m;
}

const char *V2(province_name_at)(const world *w, const conditions *at) {
    const char *name = NULL;
    float unclaimed = 1, greatest = 0;
    for (int k = COUNT_OF(PROVINCES) - 1; k >= 0; k--) {
        float share = unclaimed * vfirst(PROVINCES[k]->claim(&w->p, at));
        if (share > greatest) greatest = share, name = PROVINCES[k]->name;
        unclaimed -= share;
    }
    return name;
}
