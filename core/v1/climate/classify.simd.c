// Names the biome of each cell. Later rules override earlier ones.
#include "surface/biomes.h"
#include "v1/climate/cover.h"

INLINE vf pick(vm where, biome_id id, vf otherwise) {
    return vselect(where, vset((float)id), otherwise);
}

INLINE vf vegetation(const cover *v, vf rock) {
    vf warmth_c = v->temperature_c + 0.5f * rock;
    vm hot = vabove(warmth_c, 19), cold = vbelow(warmth_c, 4), wooded = vabove(v->trees, 0.5f);
    vf open = pick(hot, BIOME_SAVANNA, vset(BIOME_GRASSLAND));
    open = pick(vbelow(v->moisture, 0.3f), BIOME_STEPPE, open);
    open = pick(vbelow(v->moisture, 0.3f) & vabove(warmth_c, 13), BIOME_SHRUBLAND, open);
    open = pick(vbelow(v->moisture, 0.17f), BIOME_DESERT, open);
    open = pick(vbelow(warmth_c, -2.5f), BIOME_TUNDRA, open);
    vm drenched = vabove(v->moisture, 0.8f);
    vf woods = pick(drenched, BIOME_TEMPERATE_RAINFOREST, vset(BIOME_TEMPERATE_FOREST));
    woods = vselect(hot, pick(drenched, BIOME_RAINFOREST, vset(BIOME_SEASONAL_FOREST)), woods);
    woods = pick(vbelow(v->forest, 0.62f), BIOME_WOODLAND, woods);
    return vselect(wooded, pick(cold, BIOME_TAIGA, woods), open);
}

void V(classify_biomes)(surface *s, float *biome) {
    climate c = climate_for_cover(s);
    for (int i = s->grid.width; i < grid_cells(s->grid) - s->grid.width; i += LANES) {
        cover v = cover_at(&c, i);
        vf id = vegetation(&v, vload(s->rock + i)), level = vload(s->level + i);
        id = pick(vabove(v.marsh, 0.5f) & vabove(v.temperature_c, -4), BIOME_WETLAND, id);
        id = pick(vbelow(v.soil, 0.4f), BIOME_ROCK, id);
        id = pick(vabove(load_or_zero(s->sand, i), 0.4f), BIOME_DUNES, id);
        id = pick(vabove(v.salt, 0.5f), BIOME_SALT_FLAT, id);
        id = pick(vabove(v.beach, 0.5f), BIOME_BEACH, id);
        id = pick(vabove(v.ice, 0.5f), BIOME_ICE, id);
        // A river too thin to fill a cell has a depth there, but leaves the biome as it is.
        vf river = load_or_zero(s->river, i);
        vm flooded = vless(vload(s->height + i), level), flowing = vabove(river, 0);
        id = pick(flooded & vnot(flowing), BIOME_LAKE, id);
        id = pick(flooded & vabove(river, 0.45f), BIOME_RIVER, id);
        vstore(biome + i, pick(flooded & vequal(vbits(level), 0), BIOME_SEA, id));
    }
}
