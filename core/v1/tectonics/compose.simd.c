// Turns the tectonic noise and belts into what the drainage needs: a floor for the valleys, a
// steepness for the slopes above them, and a depth for the sea.
//
// A river keeps the height that it was born with, so a coarse level takes its floor from the low
// side of what finer maps may hold. Otherwise rivers would end up on embankments.
#include "v1/tectonics/maps.h"

static const float SHELF_M = 140, ICE_EDGE_C = -10;

// What the belts and margins mean at one place, each from 0 to about 1.
typedef struct setting {
    vf range, foothills, rift, swell, arc, trench, active;
    vf continent; // with the land that uplift adds
    vf variety, hills, wet, warmth_c;
} setting;

// Stays near x up to 1, and never reaches `most`.
INLINE vf saturate(vf x, float most) { return x / vsqrt(1.0f + x * x * (1 / (most * most))); }

INLINE setting read_setting(const terrain *t, const level *l, int i) {
    const params *p = &t->p;
    vf core = vload(l->plane[PLANE_CORE] + i), broad = vload(l->plane[PLANE_BROAD] + i);
    vf arc = vload(l->plane[PLANE_ARC] + i), margin = vload(l->plane[PLANE_MARGIN] + i);
    vf continent = vload(l->plane[PLANE_CONTINENT] + i), active = vload(l->plane[PLANE_ACTIVE] + i);
    setting s = {.variety = vload(l->plane[PLANE_VARIETY] + i),
                 .hills = vload(l->plane[PLANE_HILLS] + i),
                 .wet = vload(l->plane[PLANE_WET] + i),
                 .warmth_c = vload(l->plane[PLANE_WARMTH] + i)};
    // Under the ocean a collision makes a trench, not a range.
    vf crust = vstep(continent, -1.0f, -0.35f), collision = vat_least(core, 0);
    // Cells too wide for the coastal range hold it spread out and lower.
    float cell = 0.524f * power_of_two(t->shrink - l->index), narrow = 0.13f / max_f(0.13f, cell);
    vf width = 0.17f - 0.04f * vclamp(s.variety, -2, 1.5f);
    vf coastal = active * narrow * vbump((margin - 0.8f * width) * narrow / width) *
                 vat_least(0.8f + 0.24f * s.hills - 0.15f * s.variety, 0);
    vf behind = active * vbump((margin - 0.42f) * (1 / 0.55f)) * vstep(s.variety, 1.6f, -1.2f);
    s.range = saturate(collision * crust + coastal, 1.7f);
    s.foothills = saturate((vat_least(broad, 0) * crust + behind) * p->ranges_foothills, 1.6f);
    s.rift = vat_most(vat_least(-core, 0), 1.2f);
    s.swell = saturate(vat_least(-broad, 0), 1.5f);
    s.arc = vat_most(vat_least(arc, 0), 1.3f);
    s.trench = vat_least(-arc, 0) +
               0.6f * vstep(collision, 0.55f, 1.3f) * vstep(continent, -0.9f, -1.4f) +
               active * narrow * vbump((margin + 0.2f) * (narrow / 0.1f));
    s.active = active * vbump(margin * 1.2f);
    s.continent = continent + 0.5f * s.foothills * crust * (1.0f - s.active) + 0.4f * s.range -
                  0.35f * s.rift - 0.3f * s.trench * s.active;
    return s;
}

// Mountains, 0 to about 1.5: the ranges cut into ridges, and lesser ridges rising from their
// basins.
INLINE vf mountains(const params *p, const setting *s, vf ridges, float doubt) {
    vf lesser = vstep(ridges + 0.3f * s->hills, 0.1f - 1.3f * doubt, 1.6f + 0.9f * doubt);
    vf greater = s->range * vat_least(0.8f + 0.4f * ridges, 0.05f);
    vf sum = greater + 0.7f * lesser * (s->foothills + 0.3f * s->swell) *
                           vat_least(1.0f - 0.7f * s->range, 0);
    return vpow(sum + 0.25f * s->arc, p->ridges_sharpness);
}

// 0 to 1 in two escarpments, which are as sharp as the cells allow.
INLINE vf escarpments(vf plateau, float doubt) {
    float edge = 0.012f + 1.6f * doubt;
    return 0.6f * vstep(plateau, -edge, edge) + 0.4f * vstep(plateau, 0.45f - edge, 0.45f + edge);
}

INLINE vf valley_floor_m(const params *p, const setting *s, vf continent, vf mountain, vf table) {
    vf inland = vat_least(continent, 0);
    vf lowland = p->continents_height_m * inland * (0.7f + 0.5f * vat_most(inland, 1.5f)) *
                 (1.0f + 0.45f * vclamp(s->hills, -1.5f, 2));
    vf raised = p->ranges_height_m * (0.6f * mountain + 1.3f * s->foothills * s->foothills) +
                p->rifts_depth_m * 0.75f * s->swell * s->swell;
    vf floor = lowland + raised * vstep(continent, 0, 0.45f) +
               p->plateaus_height_m * table * vramp(continent, 0.02f, 0.3f);
    return vat_least(floor - p->rifts_depth_m * vease(vat_most(s->rift, 1)), 0) * p->world_relief;
}

// Negative on land, where it measures the way to the coast.
INLINE vf sea_depth_m(const params *p, const setting *s, vf ridges) {
    float shelf_m = min_f(SHELF_M, 0.25f * p->sea_depth_m), abyss_m = p->sea_depth_m - shelf_m;
    vf shelf = 0.035f + 0.075f * p->sea_shelf * vexp2(s->hills * -0.5f) * (1.0f - 0.9f * s->active);
    vf out = -s->continent, beyond = out - shelf;
    vf slope = vramp(beyond, 0, 0.3f), rise = vat_least(beyond, 0);
    vf deep = 0.55f * vease(slope) + 0.68f * rise / (rise + 0.55f);
    vf spreading = p->sea_ridges * ((0.2f + 0.24f * s->swell) * s->swell * (1.0f + 0.22f * ridges) +
                                    0.1f * s->rift * (1.0f - 1.7f * s->rift));
    vf plateaus = 0.3f * vstep(s->hills - s->variety, 1.6f, 3.4f);
    deep *= vat_least(1.0f - spreading - plateaus - 0.012f * ridges - 0.035f * s->hills, 0.1f);
    deep *= 1.0f - vat_most(s->arc * (1.08f + 0.12f * ridges + 0.12f * s->variety), 1.06f);
    deep += 0.62f * p->sea_trenches * vat_most(s->trench, 1.2f) * slope;
    vf shelves = vclamp(vmin(out / shelf, 1.0f + beyond), -6, 1.2f);
    return shelves * vselect(vabove(shelves, 0), vset(shelf_m), vset(SHELF_M)) + abyss_m * deep;
}

// What the ground is like before the sea has its way.
typedef struct relief {
    vf mountain, table;
    vf mean_m, floor_m; // of the valleys: on average, and on the low side
    vf steep_m, wall_m;
} relief;

INLINE relief raise_land(const params *p, const setting *s, doubt finer, vf ridges, vf plateau) {
    vf calm = vramp(s->range + s->rift, 0.6f, 0.1f);
    relief r = {.mountain = mountains(p, s, ridges, finer.ridges),
                .table = escarpments(plateau, finer.plateau) * calm};
    r.mean_m = valley_floor_m(p, s, s->continent, r.mountain, r.table);
    setting low = *s;
    low.hills -= finer.ridges * 0.5f;
    low.rift *= 1 + finer.rift;
    r.floor_m =
        valley_floor_m(p, &low, s->continent - 1.2f * finer.continent,
                       mountains(p, s, ridges - 1.3f * finer.ridges, 0),
                       escarpments(plateau - 1.3f * finer.plateau, 0.2f * finer.plateau) * calm);

    vf hills = vstep(s->hills + 0.45f * ridges + 0.8f * s->foothills, -0.9f - finer.ridges * 0.4f,
                     2.1f + finer.ridges * 0.3f);
    vf upland_m = p->hills_steepness * (hills * hills * (1.0f - 0.6f * r.table) + 0.2f * r.table) +
                  p->ranges_steepness * r.mountain;
    vf brink = (vbump(plateau * 9.0f) + 0.7f * vbump((plateau - 0.45f) * 9.0f)) * calm *
               vramp(s->continent, 0.02f, 0.3f);
    vf scarps = vbump((s->rift - 0.45f) * 2.8f) * vat_least(0.6f + 0.25f * ridges, 0);
    r.steep_m =
        p->plains_steepness * vexp2(0.45f * s->hills + 0.8f * s->foothills + s->range + r.table) +
        upland_m * (1.0f - 0.94f * vstep(s->rift, 0.5f, 0.9f)) + 0.1f * p->rifts_depth_m * scarps +
        brink * (0.05f * p->plateaus_height_m * p->world_relief / (1 + 12 * finer.plateau));
    r.wall_m = 8.0f + 110.0f * vramp(r.table, 0, 0.15f) + 120.0f * s->rift;
    return r;
}

// Coasts are beaches, cliffs or drowned hills by turns, and fjords where mountains are cold.
// Deepens `sea_m`, and returns the share of surf.
INLINE vf shape_coast(const params *p, const setting *s, relief *r, vf *sea_m) {
    vf steep_m = r->steep_m;
    // The ground is sunk by a smooth amount, or rivers would run uphill where it lessened.
    vf rugged =
           vramp(s->range + 0.4f * s->foothills + 0.45f * s->active + 0.2f * s->hills, 0.1f, 0.5f),
       coastal = vstep(s->continent, 0.3f, 0.05f);
    vf fjords = vramp(s->warmth_c, 9, 2) * vramp(s->warmth_c, -18, -11) * rugged *
                min_f(p->coast_fjords_m / 100, 1);
    steep_m =
        vmax(steep_m, 0.45f * p->coast_fjords_m * fjords * coastal); // ice has cut the valleys deep
    vf rias = vramp(s->variety + 0.6f * s->active + 0.3f * s->hills, 0, 0.6f) *
              min_f(p->coast_drowning_m / 10, 1);
    vf drowned = vmax(rias, fjords),
       islands = vramp(*sea_m, 0.15f * p->sea_depth_m, 0) * vramp(s->arc, 0.3f, 0.8f);
    vf cliffs_m =
        vramp(s->variety + s->active, -0.8f, -0.4f) * vat_most(steep_m, 60) * p->coast_cliffs;
    vf cut_m = vmax(steep_m * vstep(s->continent, 0, 0.12f),
                    vmin(cliffs_m, steep_m) * vramp(s->continent, -0.012f, -0.002f));
    *sea_m +=
        (p->coast_fjords_m * fjords + p->coast_drowning_m * drowned * (0.4f + 0.6f * rugged)) *
            coastal +
        2.5f * steep_m * drowned * vstep(s->continent, 0.02f, -0.1f) *
            vramp(s->continent, -0.4f, -0.1f);
    r->steep_m = vmax(vmix(cut_m, steep_m * vstep(s->continent, -0.16f, -0.03f), drowned),
                      steep_m * islands) +
                 0.3f;
    return vramp(drowned + islands, 0.12f, 0) *
           vramp(*sea_m, 400, 150); // a lone island keeps its own shape
}

// An ice cap is a smooth dome that buries all but the highest ranges. `coarse` is 1 on the levels
// that must climb it in a few steps.
INLINE void cap_with_ice(const params *p, const setting *s, doubt finer, float coarse, relief *r) {
    vf frost_c =
        polar_c(s->warmth_c, p->ranges_height_m * p->world_relief * s->foothills) + s->variety;
    if (!vany(vbelow(frost_c, ICE_EDGE_C))) return;
    vf inland = vramp(s->continent, 0.02f, 0.9f);
    vf ice_m = p->ice_cap_m * vstep(frost_c, ICE_EDGE_C, -23) * inland * (2.0f - inland);
    vf buried = vramp(ice_m, 0, 450) * vramp(s->range, 1.1f, 0.6f);
    vf base_m = (p->continents_height_m * vat_least(s->continent, 0) +
                 0.5f * p->ranges_height_m * s->foothills * inland) *
                p->world_relief;
    r->mean_m = vmix(r->mean_m, base_m, buried) + ice_m;
    r->floor_m = vmix(r->floor_m, base_m, buried) + ice_m * (1 - min_f(finer.continent, 0.5f));
    r->steep_m = vmix(r->steep_m, vat_most(r->steep_m, 7), buried);
    r->wall_m = vmix(r->wall_m, vset(12 + 400 * coarse), buried);
}

// Sand seas lie on warm, dry, flat land, in patches.
INLINE vf sand_share(const params *p, const setting *s, vf steep_m, vf ridges) {
    float least = 1.3f - 1.6f * p->dunes_share;
    return vramp(s->wet, 0.2f, 0.1f) * vramp(s->warmth_c, 3, 10) * vramp(steep_m, 18, 8) *
           vramp(s->continent, 0.02f, 0.08f) *
           vramp(0.5f - 0.22f * (s->variety + 0.5f * ridges), least, least + 0.12f) *
           min_f(20 * p->dunes_share, 1);
}

void V(compose_maps)(const terrain *t, doubt finer, level *l) {
    const params *p = &t->p;
    float coarse = ramp_f(level_cell_m(l->index - t->shrink), 20000, 130000);
    for (int i = 0; i < grid_cells(l->grid); i += LANES) {
        setting s = read_setting(t, l, i);
        vf ridges = vload(l->plane[PLANE_RIDGES] + i), sea_m = sea_depth_m(p, &s, ridges);
        relief r = raise_land(p, &s, finer, ridges, vload(l->plane[PLANE_PLATEAU] + i));
        vstore(l->plane[PLANE_SURF] + i, shape_coast(p, &s, &r, &sea_m));
        cap_with_ice(p, &s, finer, coarse, &r);
        vstore(l->plane[PLANE_SAND] + i, sand_share(p, &s, r.steep_m, ridges));
        vstore(l->plane[PLANE_FLOOR] + i, r.floor_m);
        vstore(l->plane[PLANE_RISE] + i, r.mean_m - r.floor_m);
        vstore(l->plane[PLANE_WALL] + i, r.wall_m);
        vstore(l->plane[PLANE_STEEP] + i, r.steep_m);
        vstore(l->plane[PLANE_SEA] + i, sea_m);
        vf land = vstep(s.continent, -0.4f, 0);
        vf up =
            0.6f * r.mountain + 0.3f * s.foothills + 0.35f * s.arc + 0.4f * s.swell * (1.0f - land);
        vstore(l->plane[PLANE_UPLIFT] + i,
               vclamp(up - 0.8f * s.rift * land - 0.8f * s.trench * (1.0f - land), -1, 1));
    }
}
