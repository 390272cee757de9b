// The climate at the ground, what grows or lies there, and the biome that this makes.
#include "surface/biomes.h"
#include "v2/draw/strip.h"
#include "v2/world/latitude.h"

static const struct {
    float snow_line_c,
        per_wet_c;   // snow lasts under this temperature, and a warmer one where much falls
    float shade_c;   // on a slope that faces the pole
    float glacier_c; // on a valley's floor in the mountains
    float ragged_c, edge_c;
    float shed_slopes[2], shed_c; // it slides off these
    float sheet_steep_m[2];
    float warmest_c; // no ice lasts in warmer air than this, whatever the rest
} ICE = {.snow_line_c = -11.5f,
         .per_wet_c = 6.5f,
         .shade_c = 2.2f,
         .glacier_c = 3,
         .ragged_c = 0.22f,
         .edge_c = 0.4f,
         .shed_slopes = {0.55f, 1.3f},
         .shed_c = 9,
         .sheet_steep_m = {60, 10},
         .warmest_c = 5};

static const struct {
    float bare_slopes[2], bare_c[2], dry_slope; // where soil ends, and how much sooner in a desert
    float tree_line_c[2], forest_wet[2];
    float thirst_per_c, thirst_from_c; // trees need more rain where it is hot
    float riverside_wet;
    float beach_m[2], beach_slopes[2], beach_cell_m[2];
    float flat_slopes[2], marsh_wet[2], marsh_steep_m[2];
    float salt_m[2];
} COVER = {.bare_slopes = {0.8f, 1.2f},
           .bare_c = {-3, -9},
           .dry_slope = 0.45f,
           .tree_line_c = {-4.5f, -0.5f},
           .forest_wet = {0.3f, 0.66f},
           .thirst_per_c = 0.004f,
           .thirst_from_c = 8,
           .riverside_wet = 0.13f,
           .beach_m = {2.2f, 1.5f},
           .beach_slopes = {0.3f, 0.15f},
           .beach_cell_m = {300, 60},
           .flat_slopes = {0.05f, 0.015f},
           .marsh_wet = {0.78f, 0.86f},
           .marsh_steep_m = {12, 6},
           .salt_m = {6, 3}};

// The planes that the rest read.
typedef struct site_planes {
    const strip *strip;
    const float *wet, *warmth_c, *steep_m, *mottle;
    float lapse_per_m, slope_gain;
} site_planes;

// One vector of cells.
typedef struct spot {
    vf moisture, air_c, slope, shade, mottle;
    vf ice, sheet, beach, salt, marsh, soil, forest, trees;
} spot;

INLINE spot climate_at(const site_planes *p, int i) {
    const strip *s = p->strip;
    return (spot){.moisture = vclamp(vload(p->wet + i), 0, 1),
                  .air_c = vload(p->warmth_c + i) -
                           vmax(vload(s->height_m + i), vload(s->level_m + i)) * p->lapse_per_m};
}

// `poleward` is 1 north of an equator and -1 south of it.
INLINE void add_ice(const site_planes *p, int i, float poleward, spot *at) {
    const strip *s = p->strip;
    incline n = incline_at(s->height_m + i, s->grid.width, s->cell_m);
    at->slope = slope_of(n) * p->slope_gain;
    at->shade = vclamp(n.south * (poleward * p->slope_gain), -0.6f, 0.6f);
    at->mottle = vclamp(vload(p->mottle + i), -4, 4);
    vf steep_m = vload(p->steep_m + i), alpine = vramp(steep_m, 40, 150);
    vf frost_c =
        ICE.snow_line_c + ICE.per_wet_c * at->moisture * (0.55f + 0.45f * alpine) +
        ICE.shade_c * at->shade +
        ICE.glacier_c * s->world->p.ice_glaciers * vload(s->valley + i) * alpine * at->moisture +
        ICE.ragged_c * at->mottle -
        ICE.shed_c * vramp(at->slope, ICE.shed_slopes[0], ICE.shed_slopes[1]);
    at->ice = vramp(frost_c - at->air_c, -ICE.edge_c, ICE.edge_c);
    at->sheet = at->ice * vramp(steep_m, ICE.sheet_steep_m[0], ICE.sheet_steep_m[1]);
}

INLINE void add_cover(const site_planes *p, int i, spot *at) {
    const strip *s = p->strip;
    vf valley = vload(s->valley + i), level_m = vload(s->level_m + i),
       above_m = vload(s->height_m + i) - level_m;
    vf steep_m = vload(p->steep_m + i),
       felt_c = at->air_c - ICE.shade_c * at->shade + ICE.ragged_c * at->mottle;
    vf exposure = at->slope + COVER.dry_slope * (0.6f - at->moisture) + 0.03f * at->mottle;
    at->soil = vstep(exposure, COVER.bare_slopes[1], COVER.bare_slopes[0]) *
               (1.0f - vstep(felt_c - 6.0f * at->slope, COVER.bare_c[0], COVER.bare_c[1]) *
                           vramp(steep_m, 20, 120));
    at->soil *= 1.0f - vstep(share_at(s->stone, i), 0.2f, 0.7f);
    if (s->pillar)
        at->soil = vmax(at->soil, vload(s->pillar + i) * vramp(at->slope, 3, 1) *
                                      vramp(at->moisture, 0.4f, 0.6f));
    vf flat = vramp(at->slope, COVER.flat_slopes[0], COVER.flat_slopes[1]);
    // A plain that is as low as a beach has no slope towards the sea.
    at->beach = vramp(above_m + 0.1f * at->mottle, COVER.beach_m[0], COVER.beach_m[1]) *
                vramp(vabs(level_m), 0.01f, 0) *
                vramp(at->slope, COVER.beach_slopes[0], COVER.beach_slopes[1]) *
                vramp(at->slope, 0.004f, 0.012f) * vramp(at->air_c, -2, 4) * (1.0f - valley) *
                ramp_f(s->cell_m, COVER.beach_cell_m[0], COVER.beach_cell_m[1]);
    at->salt = vset(0);
    if (s->lake_m)
        at->salt = vselect(vabove(vload(s->shore_m + i), 0),
                           vramp(above_m, COVER.salt_m[0], COVER.salt_m[1]), vset(0)) *
                   vramp(at->moisture, 0.3f, 0.2f) * flat;
    at->marsh = valley * flat *
                vramp(at->moisture + 0.07f * at->mottle, COVER.marsh_wet[0], COVER.marsh_wet[1]) *
                vramp(steep_m, COVER.marsh_steep_m[0], COVER.marsh_steep_m[1]);
    vf water = at->moisture + COVER.riverside_wet * valley + 0.12f * at->shade -
               COVER.thirst_per_c * vat_least(at->air_c - COVER.thirst_from_c, 0);
    at->forest = vramp(water, COVER.forest_wet[0], COVER.forest_wet[1]) *
                 vramp(felt_c, COVER.tree_line_c[0], COVER.tree_line_c[1]);
    float edge = clamp_f(0.25f * sqrt_f(sqrt_f(s->cell_m)) + 0.2f, 0.35f, 2);
    at->trees =
        vstep(4.6f * at->forest - 2.5f + at->mottle + vat_most(at->slope, 0.5f), -edge, edge) *
        vramp(at->forest, 0, 0.1f);
}

// Whittaker's chart.
static const struct {
    float hot_c, warm_c, cold_c, tundra_c;
    float desert, steppe, drenched, closed_forest;
} BIOMES = {.hot_c = 19,
            .warm_c = 13,
            .cold_c = 4,
            .tundra_c = -2.5f,
            .desert = 0.17f,
            .steppe = 0.3f,
            .drenched = 0.8f,
            .closed_forest = 0.62f};

INLINE vf where(vm is_so, biome_id id, vf otherwise) {
    return vselect(is_so, vset((float)id), otherwise);
}

// Later rules override earlier ones.
INLINE vf biome_at(const strip *s, int i, const spot *at) {
    vf air_c = at->air_c + 0.4f * at->mottle, moisture = at->moisture + 0.012f * at->mottle;
    vm is_hot = vabove(air_c, BIOMES.hot_c), is_drenched = vabove(moisture, BIOMES.drenched);
    vf open = where(is_hot, BIOME_SAVANNA, vset(BIOME_GRASSLAND));
    open = vselect(vbelow(moisture, BIOMES.steppe),
                   where(vabove(air_c, BIOMES.warm_c), BIOME_SHRUBLAND, vset(BIOME_STEPPE)), open);
    open = where(vbelow(air_c, BIOMES.tundra_c), BIOME_TUNDRA,
                 where(vbelow(moisture, BIOMES.desert), BIOME_DESERT, open));
    vf woods =
        vselect(is_hot, where(is_drenched, BIOME_RAINFOREST, vset(BIOME_SEASONAL_FOREST)),
                where(is_drenched, BIOME_TEMPERATE_RAINFOREST, vset(BIOME_TEMPERATE_FOREST)));
    woods = where(vbelow(air_c, BIOMES.cold_c), BIOME_TAIGA,
                  where(vbelow(at->forest, BIOMES.closed_forest), BIOME_WOODLAND, woods));
    vf id = vselect(vabove(at->trees, 0.5f), woods, open);
    id = where(vabove(at->marsh, 0.5f) & vabove(air_c, BIOMES.tundra_c), BIOME_WETLAND, id);
    id = where(vbelow(at->soil, 0.45f), BIOME_ROCK, id);
    id = where(vabove(share_at(s->sand, i), 0.4f), BIOME_DUNES, id);
    id = where(vabove(at->salt, 0.5f), BIOME_SALT_FLAT, id);
    id = where(vabove(at->beach, 0.5f), BIOME_BEACH, id);
    id = where(vabove(at->ice, 0.5f), BIOME_ICE, id);
    // A river too thin to fill a cell has a depth there, but leaves the biome as it is.
    vf level_m = vload(s->level_m + i), river = share_at(s->river, i);
    vm is_flooded = vless(vload(s->height_m + i), level_m), is_flowing = vabove(river, 0);
    id = where(is_flooded & vnot(is_flowing), BIOME_LAKE, id);
    id = where(is_flooded & vabove(river, 0.45f), BIOME_RIVER, id);
    return where(is_flooded & vnot(vabove(vabs(level_m), 0)), BIOME_SEA, id);
}

static float *plane_if(const strip *s, bool is_wanted) {
    return is_wanted ? arena_plane(s->memory, s->grid) : NULL;
}

static bool may_freeze(const strip *s, const float *air_c) {
    unsigned any = 0;
    EACH_INNER_VECTOR (s->grid, i) any |= vmask_bits(vbelow(vload(air_c + i), ICE.warmest_c));
    return any;
}

void V2(draw_cover)(strip *s, unsigned wants, landscape *out) {
    if (!(wants & (WANT_CLIMATE | WANT_ICE | WANT_COVER | WANT_BIOME))) return;
    grid g = s->grid;
    // Coarse cells average slopes away.
    site_planes p = {
        s,    V2(strip_field)(s, FIELD_WET),    V2(strip_field)(s, FIELD_WARMTH),        NULL,
        NULL, s->world->p.climate_lapse / 1000, max_f(sqrt_f(sqrt_f(s->cell_m / 32)), 1)};
    float *moisture = arena_plane(s->memory, g), *air_c = arena_plane(s->memory, g);
    EACH_VECTOR_OF (g, i) {
        spot at = climate_at(&p, i);
        vstore(moisture + i, at.moisture);
        vstore(air_c + i, at.air_c);
    }
    out->moisture = moisture, out->temperature_c = air_c;
    bool has_cover = wants & WANT_COVER, is_covered = wants & (WANT_COVER | WANT_BIOME);
    if (!is_covered && !(wants & WANT_ICE && may_freeze(s, air_c))) {
        if (wants & WANT_ICE) out->ice = out->ice_sheet = filled_plane(s->memory, g, 0);
        return;
    }
    p.steep_m = V2(strip_field)(s, FIELD_STEEP), out->mottle = p.mottle = V2(strip_mottle)(s);
    const float **planes[] = {&out->ice,   &out->ice_sheet, &out->beach,  &out->salt,
                              &out->marsh, &out->soil,      &out->forest, &out->trees};
    float *to[COUNT_OF(planes)], *biome = plane_if(s, wants & WANT_BIOME);
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = to[k] = plane_if(s, k < 2 || has_cover);
    out->biome = biome;
    for (int y = 1; y < g.height - 1; y++)
        for (int i = y * g.width; i < (y + 1) * g.width; i += LANES) {
            spot at = {.moisture = vload(moisture + i), .air_c = vload(air_c + i)};
            add_ice(&p, i, poleward_of(s->world, s->zoom, g.y + y), &at);
            vstore(to[0] + i, at.ice);
            vstore(to[1] + i, at.sheet);
            if (!is_covered) continue;
            add_cover(&p, i, &at);
            const vf values[] = {at.beach, at.salt, at.marsh, at.soil, at.forest, at.trees};
            for (int k = 0; has_cover && k < COUNT_OF(values); k++)
                vstore(to[2 + k] + i, values[k]);
            if (biome) vstore(biome + i, biome_at(s, i, &at));
        }
}
