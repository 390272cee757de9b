// Edition 1, as the commit named in the file `commit` released it.
#include "../edition.h"

static const row ROWS[] = {
#include "rows.inc"
};

static const seal SEALS[] = {
#include "seals.inc"
    {0}};

static const witness WITNESSES[] = {
#include "witnesses.inc"
    {0}};

// "varied" moves the parameters that the built-in recipes leave alone, or move to no effect. It is
// small and crowded, because windows that lie close together share the work of their coarse levels.
//
// To record a recipe that was built in after the release, spell it out here under its own name.
static const setting SETTINGS[] = {
    {"varied", "world.shrink", 4},
    {"varied", "world.relief", 0.7},
    {"varied", "continents.land_share", 0.62},
    {"varied", "continents.height_m", 270},
    {"varied", "coast.fjords_m", 560},
    {"varied", "coast.deltas", 1.7},
    {"varied", "sea.ridges", 1.3},
    {"varied", "sea.trenches", 0.7},
    {"varied", "ranges.length_km", 4300},
    {"varied", "ranges.height_m", 2300},
    {"varied", "ridges.crest", 2.7},
    {"varied", "ridges.valley", 1.6},
    {"varied", "ridges.sharpness", 1.55},
    {"varied", "plateaus.height_m", 1100},
    {"varied", "rifts.depth_m", 1450},
    {"varied", "depressions.share", 0.9},
    {"varied", "depressions.depth_m", 230},
    {"varied", "volcanoes.lone", 0.4},
    {"varied", "volcanoes.height_m", 900},
    {"varied", "volcanoes.calderas", 0.55},
    {"varied", "mountains.lone", 0.45},
    {"varied", "mountains.height_m", 340},
    {"varied", "craters.share", 0.7},
    {"varied", "craters.depth", 1.4},
    {"varied", "ice.cap_m", 1500},
    {"varied", "pillars.share", 0.8},
    {"varied", "pillars.field_km", 4.2},
    {"varied", "pillars.height_m", 310},
    {"varied", "pillars.mesas", 0.7},
    {"varied", "rivers.width", 3.3},
    {"varied", "rivers.meander", 1.35},
    {"varied", "lakes.share", 0.2},
    {"varied", "lakes.size", 1.45},
    {"varied", "climate.shadow", 1.8},
    {0},
};

static const landform LANDFORMS[] = {
    {"range", "ranges.count", 2, 10, 1000},
    {"coastal range", "ranges.coastal", 2, 10, 500},
    {"foothills", "ranges.foothills", 2, 10, 300},
    {"ridges", "ridges.strength", 4, 10, 200},
    {"hills", "hills.steepness", 7, 13, 50},
    {"plateau", "plateaus.height_m", 4, 11, 300},
    {"rift", "rifts.depth_m", 3, 10, -200},
    {"ocean ridge", "sea.ridges", 0, 8, 500},
    {"trench", "sea.trenches", 0, 8, -1000},
    {"shelf", "sea.shelf", 2, 10, 200},
    {"volcanic arc", "volcanoes.arcs", 3, 10, 1000},
    {"lone volcano", "volcanoes.lone", 7, 12, 300},
    {"caldera", "volcanoes.calderas", 8, 12, -300},
    {"lone mountain", "mountains.lone", 7, 12, 200},
    {"crater", "craters.share", 8, 14, -30},
    {"depression", "depressions.share", 5, 11, -100},
    {"ice cap", "ice.cap_m", 0, 10, 1000},
    {"fjord", "coast.fjords_m", 7, 12, -150},
    {"drowned valley", "coast.drowning_m", 8, 13, -15},
    {"sea cliff", "coast.cliffs", 11, 16, 10},
    {"delta", "coast.deltas", 8, 13, 2},
    {"meander", "rivers.meander", 10, 15, -2},
    {"floodplain", "rivers.floodplain", 10, 15, 2},
    {"lake basin", "lakes.share", 9, 14, -10},
    {"dunes", "dunes.share", 10, 15, 10},
    {"pillars", "pillars.share", 13, 17, 50},
    {"mesas", "pillars.mesas", 13, 17, 50},
    {"crags", "detail.roughness", 15, 21, 0.3f},
    {"ledges", "detail.ledges", 15, 21, 0.3f},
    {0},
};

static const row HOMES[] = {
    {.recipe = "earth", .seed = 1, .x_m = -(1 << 20), .y_m = 9 << 20},
    {.recipe = "varied", .seed = 21, .x_m = 3LL << 46, .y_m = -(3LL << 46) + (9 << 20)},
    {0},
};

const edition EDITION = {
    .param_count = 64,
    .biome_count = 21,
    .place_kind_count = 9,
    .rows = ROWS,
    .row_count = COUNT(ROWS),
    .seals = SEALS,
    .witnesses = WITNESSES,
    .settings = SETTINGS,
    .landforms = LANDFORMS,
    .homes = HOMES,
};
