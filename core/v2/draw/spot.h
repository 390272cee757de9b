// One vector of cells, as cover.simd.c fills it in, and the biome that this makes.
#ifndef TRN_V2_SPOT_H
#define TRN_V2_SPOT_H

#include "surface/biomes.h"
#include "v2/draw/strip.h"

typedef struct spot {
    vf moisture, air_c, slope, mottle, steep_m;
    vf shade; // positive on a slope that faces the pole
    vf ice, sheet, beach, salt, marsh, soil, forest, trees;
    vf bar; // sediment that a river has laid; in a desert it leaves the biome as it is
} spot;

// Whittaker's chart.
static const struct {
    float hot_c, warm_c, cold_c, tundra_c;
    float desert, steppe, drenched, closed_forest;
    float ragged_c, ragged_wet;
    float least_soil, least_sand, least_river; // the shares of a cell that decide it
} BIOMES = {.hot_c = 19,
            .warm_c = 13,
            .cold_c = 4,
            .tundra_c = -2.5f,
            .desert = 0.17f,
            .steppe = 0.3f,
            .drenched = 0.8f,
            .closed_forest = 0.62f,
            .ragged_c = 0.4f,
            .ragged_wet = 0.012f,
            .least_soil = 0.45f,
            .least_sand = 0.4f,
            .least_river = 0.45f};

INLINE vf where(vm is_so, biome_id id, vf otherwise) {
    return vselect(is_so, vset((float)id), otherwise);
}

// Later rules override earlier ones.
INLINE vf biome_at(const strip *s, int i, const spot *at) {
    vf air_c = at->air_c + BIOMES.ragged_c * at->mottle,
       moisture = at->moisture + BIOMES.ragged_wet * at->mottle;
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
    id = where(vbelow(at->soil, BIOMES.least_soil), BIOME_ROCK, id);
    id = where(vabove(share_at(s->sand, i), BIOMES.least_sand), BIOME_DUNES, id);
    id = where(vabove(at->salt, 0.5f), BIOME_SALT_FLAT, id);
    id = where(vabove(at->beach, 0.5f) &
                   (vless(at->bar, at->beach) | vabove(moisture, BIOMES.desert)),
               BIOME_BEACH, id);
    id = where(vabove(at->ice, 0.5f), BIOME_ICE, id);
    // A river too thin to fill a cell has a depth there, but leaves the biome as it is.
    vf level_m = vload(s->level_m + i), river = share_at(s->river, i);
    vm is_flooded = vless(vload(s->height_m + i), level_m), is_flowing = vabove(river, 0);
    id = where(is_flooded & vnot(is_flowing), BIOME_LAKE, id);
    id = where(is_flooded & vabove(river, BIOMES.least_river), BIOME_RIVER, id);
    return where(is_flooded & vnot(vabove(vabs(level_m), 0)), BIOME_SEA, id);
}

#endif
