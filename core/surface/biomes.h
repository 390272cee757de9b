// The biomes' ids, which are stored in tiles and so never change.
#ifndef TRN_BIOMES_H
#define TRN_BIOMES_H

#include "terrane.h"

typedef enum biome_id {
    BIOME_SEA,
    BIOME_LAKE,
    BIOME_RIVER,
    BIOME_ICE,
    BIOME_ROCK,
    BIOME_BEACH,
    BIOME_WETLAND,
    BIOME_TUNDRA,
    BIOME_TAIGA,
    BIOME_STEPPE,
    BIOME_GRASSLAND,
    BIOME_WOODLAND,
    BIOME_TEMPERATE_FOREST,
    BIOME_TEMPERATE_RAINFOREST,
    BIOME_SHRUBLAND,
    BIOME_DESERT,
    BIOME_DUNES,
    BIOME_SALT_FLAT,
    BIOME_SAVANNA,
    BIOME_SEASONAL_FOREST,
    BIOME_RAINFOREST,
    BIOME_COUNT,
} biome_id;

extern const trn_biome trn_biomes[BIOME_COUNT];

#endif
