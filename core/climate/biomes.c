#include "climate/biomes.h"

#include "terrane.h"

static const trn_biome BIOMES[BIOME_COUNT] = {
    [BIOME_SEA] = {"sea", {74, 128, 180}},
    [BIOME_LAKE] = {"lake", {104, 166, 212}},
    [BIOME_RIVER] = {"river", {90, 180, 226}},
    [BIOME_ICE] = {"ice", {244, 248, 252}},
    [BIOME_ROCK] = {"rock", {140, 134, 130}},
    [BIOME_BEACH] = {"beach", {244, 230, 184}},
    [BIOME_WETLAND] = {"wetland", {86, 156, 140}},
    [BIOME_TUNDRA] = {"tundra", {178, 186, 164}},
    [BIOME_TAIGA] = {"taiga", {70, 118, 98}},
    [BIOME_STEPPE] = {"steppe", {198, 196, 138}},
    [BIOME_GRASSLAND] = {"grassland", {170, 204, 116}},
    [BIOME_WOODLAND] = {"woodland", {126, 172, 92}},
    [BIOME_TEMPERATE_FOREST] = {"temperate_forest", {78, 146, 78}},
    [BIOME_TEMPERATE_RAINFOREST] = {"temperate_rainforest", {40, 116, 84}},
    [BIOME_SHRUBLAND] = {"shrubland", {196, 170, 112}},
    [BIOME_DESERT] = {"desert", {226, 196, 146}},
    [BIOME_DUNES] = {"dunes", {244, 206, 120}},
    [BIOME_SALT_FLAT] = {"salt_flat", {236, 226, 220}},
    [BIOME_SAVANNA] = {"savanna", {198, 196, 86}},
    [BIOME_SEASONAL_FOREST] = {"seasonal_forest", {112, 158, 52}},
    [BIOME_RAINFOREST] = {"rainforest", {24, 112, 44}},
};

int trn_biome_count(void) { return BIOME_COUNT; }

const trn_biome *trn_biome_at(int id) { return id >= 0 && id < BIOME_COUNT ? &BIOMES[id] : NULL; }
