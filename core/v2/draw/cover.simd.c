// The climate at the ground, and what grows or lies there.
#include "v2/draw/spot.h"
#include "v2/world/latitude.h"

static const struct {
    float gentle_cell_m; // coarser cells average slopes away
    float most_shade, most_mottle;
    float shade_c; // how much colder it is on a slope that faces the pole
    float ragged_c;
} ASPECT = {
    .gentle_cell_m = 32, .most_shade = 0.6f, .most_mottle = 4, .shade_c = 3, .ragged_c = 0.22f};

static const struct {
    float snow_line_c,
        per_wet_c; // snow lasts under this temperature, and a warmer one where much falls
    float lowland_wet, alpine_steep_m[2]; // that counts for less outside the mountains
    float edge_c;
    float shed_slopes[2], shed_c; // it slides off these
    float sheet_steep_m[2];
    float warmest_c; // no ice lasts in warmer air than this, whatever the rest
} ICE = {.snow_line_c = -10.5f,
         .per_wet_c = 6.5f,
         .lowland_wet = 0.55f,
         .alpine_steep_m = {40, 150},
         .edge_c = 0.4f,
         .shed_slopes = {0.9f, 1.9f},
         .shed_c = 6,
         .sheet_steep_m = {60, 10},
         .warmest_c = 5};

static const struct {
    float bare_slopes[2], dry_slope, usual_wet; // where it ends, and how much sooner in a desert
    float ragged_slope;
    float bare_c[2], per_slope_c, frost_steep_m[2]; // and where frost strips it
    float stone[2];
    float pillar_slopes[2], pillar_wet[2];
    float gravel_steep_m[2]; // a river's bars are of stones in land this steep
} SOIL = {.bare_slopes = {1.2f, 0.8f},
          .dry_slope = 0.45f,
          .usual_wet = 0.6f,
          .ragged_slope = 0.03f,
          .bare_c = {-3, -9},
          .per_slope_c = 6,
          .frost_steep_m = {20, 120},
          .stone = {0.2f, 0.7f},
          .pillar_slopes = {3, 1},
          .pillar_wet = {0.4f, 0.6f},
          .gravel_steep_m = {15, 110}};

static const struct {
    float beach_m[2], ragged_m, beach_slopes[2], shelving_slopes[2], thawed_c[2];
    float surf[2];
    float bar_sand[2]; // how pale a bar is, of sand and of gravel
    float flat_slopes[2];
    float salt_m[2], salt_wet[2];
    float marsh_wet[2], marsh_ragged, marsh_steep_m[2];
    float tidal_m[2], tidal_ragged_m, tidal_wet[2], tidal_steep_m[2];
    float reed_wet[2]; // an oxbow in drier land than this is bare mud
} FLATS = {.beach_m = {1.5f, 1},
           .ragged_m = 0.1f,
           .beach_slopes = {0.3f, 0.15f},
           .shelving_slopes = {0.004f, 0.012f},
           .thawed_c = {-2, 4},
           .surf = {0.2f, 0.35f},
           .bar_sand = {0.75f, 0.45f},
           .flat_slopes = {0.05f, 0.015f},
           .salt_m = {6, 3},
           .salt_wet = {0.3f, 0.2f},
           .marsh_wet = {0.78f, 0.86f},
           .marsh_ragged = 0.07f,
           .marsh_steep_m = {12, 6},
           .tidal_m = {1.3f, 0.8f},
           .tidal_ragged_m = 0.2f,
           .tidal_wet = {0.05f, 0.25f},
           .tidal_steep_m = {90, 40},
           .reed_wet = {-0.3f, 0.3f}};

static const struct {
    float tree_line_c[2], wet[2];
    float thirst_per_c, thirst_from_c; // trees need more rain where it is hot
    float valley_wet, shade_wet;
    float riverside_wet, riverside_gain; // roots that reach a river have this much
    float per_forest, bias, most_slope;  // the odds of a stand, in deviations of the mottle
    float least_forest;
    float edge[2], edge_per_root; // over which a stand thins out; wider on coarse cells
} WOODS = {.tree_line_c = {-4.5f, -0.5f},
           .wet = {0.3f, 0.66f},
           .thirst_per_c = 0.004f,
           .thirst_from_c = 8,
           .valley_wet = 0.07f,
           .shade_wet = 0.2f,
           .riverside_wet = 0.74f,
           .riverside_gain = 1.25f,
           .per_forest = 4.6f,
           .bias = 2.5f,
           .most_slope = 0.5f,
           .least_forest = 0.1f,
           .edge = {0.2f, 2},
           .edge_per_root = 0.25f};

// The planes that the rest read.
typedef struct site_planes {
    const strip *strip;
    const float *moisture, *air_c, *steep_m, *mottle;
    float slope_gain, stand_edge;
} site_planes;

// `poleward` is 1 north of an equator and -1 south of it.
INLINE spot spot_at(const site_planes *p, int i, float poleward) {
    const strip *s = p->strip;
    incline n = incline_at(s->height_m + i, s->grid.width, s->cell_m);
    return (spot){.moisture = vload(p->moisture + i),
                  .air_c = vload(p->air_c + i),
                  .slope = slope_of(n) * p->slope_gain,
                  .mottle = vclamp(vload(p->mottle + i), -ASPECT.most_mottle, ASPECT.most_mottle),
                  .steep_m = vload(p->steep_m + i),
                  .shade = vclamp(n.south * (poleward * p->slope_gain), -ASPECT.most_shade,
                                  ASPECT.most_shade)};
}

// The temperature at the ground itself.
INLINE vf felt_c(const spot *at) {
    return at->air_c - ASPECT.shade_c * at->shade - ASPECT.ragged_c * at->mottle;
}

INLINE void add_ice(const strip *s, int i, spot *at) {
    vf alpine = vramp(at->steep_m, ICE.alpine_steep_m[0], ICE.alpine_steep_m[1]);
    vf frost_c = ICE.snow_line_c +
                 ICE.per_wet_c * at->moisture * vmix(vset(ICE.lowland_wet), vset(1), alpine) -
                 ICE.shed_c * vramp(at->slope, ICE.shed_slopes[0], ICE.shed_slopes[1]);
    at->ice = vmax(vramp(frost_c - felt_c(at), -ICE.edge_c, ICE.edge_c), share_at(s->glacier, i));
    at->sheet = at->ice * vramp(at->steep_m, ICE.sheet_steep_m[0], ICE.sheet_steep_m[1]);
}

INLINE void add_soil(const strip *s, int i, spot *at) {
    vf exposure = at->slope + SOIL.dry_slope * (SOIL.usual_wet - at->moisture) +
                  SOIL.ragged_slope * at->mottle;
    at->soil =
        vstep(exposure, SOIL.bare_slopes[0], SOIL.bare_slopes[1]) *
        (1.0f - vstep(felt_c(at) - SOIL.per_slope_c * at->slope, SOIL.bare_c[0], SOIL.bare_c[1]) *
                    vramp(at->steep_m, SOIL.frost_steep_m[0], SOIL.frost_steep_m[1])) *
        (1.0f - vstep(share_at(s->stone, i), SOIL.stone[0], SOIL.stone[1]));
    if (s->pillar)
        at->soil =
            vmax(at->soil, vload(s->pillar + i) *
                               vramp(at->slope, SOIL.pillar_slopes[0], SOIL.pillar_slopes[1]) *
                               vramp(at->moisture, SOIL.pillar_wet[0], SOIL.pillar_wet[1]));
}

// Beaches, bars, salt and marsh.
INLINE void add_flats(const strip *s, int i, spot *at) {
    vf level_m = vload(s->level_m + i), above_m = vload(s->height_m + i) - level_m,
       surf = vstep(share_at(s->surf, i), FLATS.surf[0], FLATS.surf[1]);
    vf flat = vramp(at->slope, FLATS.flat_slopes[0], FLATS.flat_slopes[1]),
       by_sea = vselect(vabove(vabs(level_m), 0), vset(0), vset(1));
    at->beach = share_at(s->beach, i);
    // A plain that is as low as a beach has no slope towards the sea.
    if (s->surf)
        at->beach = vmax(
            at->beach,
            surf * by_sea *
                vramp(above_m + FLATS.ragged_m * at->mottle, FLATS.beach_m[0], FLATS.beach_m[1]) *
                vramp(at->slope, FLATS.beach_slopes[0], FLATS.beach_slopes[1]) *
                vramp(at->slope, FLATS.shelving_slopes[0], FLATS.shelving_slopes[1]));
    at->beach *= vramp(at->air_c, FLATS.thawed_c[0], FLATS.thawed_c[1]);
    if (s->lake_m)
        at->salt = vselect(vabove(vload(s->shore_m + i), 0),
                           vramp(above_m, FLATS.salt_m[0], FLATS.salt_m[1]), vset(0)) *
                   vramp(at->moisture, FLATS.salt_wet[0], FLATS.salt_wet[1]) * flat;
    vf bog = vload(s->valley + i) *
             vramp(at->moisture + FLATS.marsh_ragged * at->mottle, FLATS.marsh_wet[0],
                   FLATS.marsh_wet[1]) *
             vramp(at->steep_m, FLATS.marsh_steep_m[0], FLATS.marsh_steep_m[1]) *
             (1.0f - share_at(s->damp, i));
    vf tidal =
        by_sea * (1.0f - surf) *
        vramp(above_m + FLATS.tidal_ragged_m * at->mottle, FLATS.tidal_m[0], FLATS.tidal_m[1]) *
        vramp(at->moisture, FLATS.tidal_wet[0], FLATS.tidal_wet[1]) *
        vramp(at->steep_m, FLATS.tidal_steep_m[0], FLATS.tidal_steep_m[1]);
    at->marsh =
        vmax(flat * vmax(bog, tidal),
             share_at(s->marsh, i) * vramp(at->moisture, FLATS.reed_wet[0], FLATS.reed_wet[1]));
    vf gravel = vramp(at->steep_m, SOIL.gravel_steep_m[0], SOIL.gravel_steep_m[1]);
    at->bar = share_at(s->bar, i);
    at->soil *= 1.0f - at->bar * gravel * vramp(at->moisture, BIOMES.desert, BIOMES.steppe);
    at->beach =
        vmax(at->beach, at->bar * vmix(vset(FLATS.bar_sand[0]), vset(FLATS.bar_sand[1]), gravel));
}

INLINE void add_woods(const site_planes *p, int i, spot *at) {
    const strip *s = p->strip;
    vf water = at->moisture + WOODS.valley_wet * vload(s->valley + i) + WOODS.shade_wet * at->shade;
    water += vat_least(WOODS.riverside_wet - water, 0) *
                 vat_most(WOODS.riverside_gain * share_at(s->damp, i), 1) -
             WOODS.thirst_per_c * vat_least(at->air_c - WOODS.thirst_from_c, 0);
    at->forest = vramp(water, WOODS.wet[0], WOODS.wet[1]) *
                 vramp(felt_c(at), WOODS.tree_line_c[0], WOODS.tree_line_c[1]);
    at->trees = vstep(WOODS.per_forest * at->forest - WOODS.bias + at->mottle +
                          vat_most(at->slope, WOODS.most_slope),
                      -p->stand_edge, p->stand_edge) *
                vramp(at->forest, 0, WOODS.least_forest) *
                (1.0f - vmax(vmax(at->bar, at->beach), at->marsh));
}

static void draw_climate(strip *s, landscape *out) {
    const float *wet = V2(strip_field)(s, FIELD_WET), *warmth_c = V2(strip_field)(s, FIELD_WARMTH);
    float *moisture = arena_plane(s->memory, s->grid), *air_c = arena_plane(s->memory, s->grid);
    const float m_per_km = 1000, lapse_per_m = s->world->p.climate_lapse / m_per_km;
    EACH_VECTOR_OF (s->grid, i) {
        vstore(moisture + i, vclamp(vload(wet + i), 0, 1));
        vstore(air_c + i, vload(warmth_c + i) -
                              vmax(vload(s->height_m + i), vload(s->level_m + i)) * lapse_per_m);
    }
    out->moisture = moisture, out->temperature_c = air_c;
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
    draw_climate(s, out);
    bool has_cover = wants & WANT_COVER, is_covered = wants & (WANT_COVER | WANT_BIOME);
    if (!is_covered && !(wants & WANT_ICE && (s->glacier || may_freeze(s, out->temperature_c)))) {
        if (wants & WANT_ICE) out->ice = out->ice_sheet = filled_plane(s->memory, g, 0);
        return;
    }
    site_planes p = {
        s, out->moisture, out->temperature_c,
        .slope_gain = max_f(sqrt_f(sqrt_f(s->cell_m / ASPECT.gentle_cell_m)), 1),
        .stand_edge =
            min_f(WOODS.edge_per_root * sqrt_f(sqrt_f(s->cell_m)) + WOODS.edge[0], WOODS.edge[1])};
    p.steep_m = V2(strip_field)(s, FIELD_STEEP), out->mottle = p.mottle = V2(strip_mottle)(s);
    const float **planes[] = {&out->beach, &out->salt,   &out->marsh,
                              &out->soil,  &out->forest, &out->trees};
    float *ice = plane_if(s, true), *sheet = plane_if(s, true),
          *biome = plane_if(s, wants & WANT_BIOME), *to[COUNT_OF(planes)];
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = to[k] = plane_if(s, has_cover);
    out->ice = ice, out->ice_sheet = sheet, out->biome = biome;
    for (int y = 1; y < g.height - 1; y++)
        for (int i = y * g.width; i < (y + 1) * g.width; i += LANES) {
            spot at = spot_at(&p, i, poleward_of(s->world, s->zoom, g.y + y));
            add_ice(s, i, &at);
            vstore(ice + i, at.ice);
            vstore(sheet + i, at.sheet);
            if (!is_covered) continue;
            add_soil(s, i, &at);
            add_flats(s, i, &at);
            add_woods(&p, i, &at);
            const vf values[] = {at.beach, at.salt, at.marsh, at.soil, at.forest, at.trees};
            for (int k = 0; has_cover && k < COUNT_OF(values); k++) vstore(to[k] + i, values[k]);
            if (biome) vstore(biome + i, biome_at(s, i, &at));
        }
}
