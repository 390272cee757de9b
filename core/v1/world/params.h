// The one table of recipe parameters: group, name, unit, least, most, default and summary.
//
// A released world never changes. Add rows at the end, with a default that keeps the old result.
#ifndef TRN_PARAMS_H
#define TRN_PARAMS_H

// clang-format off
#define RECIPE_PARAMS(P) \
    P(world, shrink, "halvings", 0, 8, 0, "Halves the size of continents, ranges and climate bands this many times (rounded)") \
    P(world, relief, "", 0.05, 1.5, 1, "Scales the heights of ranges, plateaus and continents") \
    P(continents, size_km, "km", 300, 9000, 7000, "Typical width of a continent") \
    P(continents, land_share, "", 0.02, 0.95, 0.28, "Roughly the share of the world that is land") \
    P(continents, height_m, "m", 0, 2000, 400, "Height of a continent's interior") \
    P(coast, roughness, "", 0, 2, 1, "Bays, capes and offshore islands") \
    P(coast, drowning_m, "m", 0, 300, 45, "How deep the sea has flooded valleys, on coasts where it has") \
    P(coast, fjords_m, "m", 0, 1000, 420, "How deep the sea has flooded cold mountains") \
    P(coast, cliffs, "", 0, 3, 1, "Height of sea cliffs on hilly coasts") \
    P(coast, deltas, "", 0, 2, 1, "How far big rivers build low coasts outwards") \
    P(sea, depth_m, "m", 20, 7000, 4700, "Depth of the abyssal plains") \
    P(sea, shelf, "", 0, 3, 1, "Width of the continental shelf") \
    P(sea, ridges, "", 0, 1.5, 1, "Height of the ridges where the sea floor spreads") \
    P(sea, trenches, "", 0, 1.5, 1, "Depth of the trenches where plates collide") \
    P(ranges, count, "", 0, 3, 1.5, "Mountain ranges to each square of 4,200 km") \
    P(ranges, length_km, "km", 500, 7000, 5500, "Greatest length of a range") \
    P(ranges, width_km, "km", 80, 500, 290, "Typical width of a range") \
    P(ranges, height_m, "m", 0, 4000, 1900, "Height of the valley floors in a young range") \
    P(ranges, steepness, "m", 0, 700, 340, "Relief that each halving of scale adds in a young range") \
    P(ranges, foothills, "", 0, 2, 1, "Uplift and lesser ridges around a range") \
    P(ranges, coastal, "", 0, 1, 0.35, "Share of coasts that are lined by a range and a trench") \
    P(ridges, strength, "", 0, 2, 1, "How far ranges and hills are folded into parallel ridges") \
    P(ridges, crest, "", 1, 4, 2, "p in the ridge curve (1 - |n|^p)^q: higher rounds the crests") \
    P(ridges, valley, "", 1, 4, 2, "q in the ridge curve: higher flattens the valleys") \
    P(ridges, sharpness, "", 0.5, 2.5, 1.25, "Exponent on a range's height: higher sharpens its peaks") \
    P(hills, share, "", 0, 1, 0.45, "Share of the lowland that is hilly") \
    P(hills, steepness, "m", 0, 250, 75, "Relief that each halving of scale adds in hills") \
    P(plains, steepness, "m", 1, 60, 8, "Relief that each halving of scale adds on plains") \
    P(plateaus, share, "", 0, 1, 0.16, "Share of the land that is plateau") \
    P(plateaus, height_m, "m", 0, 2500, 750, "Height of a plateau's escarpments") \
    P(rifts, count, "", 0, 2, 0.8, "Rifts and ocean ridges to each square of 4,200 km") \
    P(rifts, depth_m, "m", 0, 2500, 1100, "How far a rift drops, before rivers fill it with sediment") \
    P(depressions, share, "", 0, 1, 0.025, "Share of dry lowland that has closed basins") \
    P(depressions, depth_m, "m", 10, 500, 160, "Greatest depth of a dry basin below sea level") \
    P(volcanoes, arcs, "", 0, 3, 0.5, "Volcanic arcs to each square of 4,200 km") \
    P(volcanoes, lone, "", 0, 1, 0.03, "How often a volcano stands alone") \
    P(volcanoes, height_m, "m", 100, 5000, 2700, "Height of a large volcano above its surroundings") \
    P(volcanoes, calderas, "", 0, 1, 0.18, "Share of volcanoes that have a caldera") \
    P(mountains, lone, "", 0, 1, 0.04, "How often a mountain stands alone") \
    P(mountains, height_m, "m", 100, 4000, 1300, "Height of a large lone mountain") \
    P(craters, share, "", 0, 1, 0.02, "How often lowland has an impact crater") \
    P(craters, depth, "", 0.2, 2, 1, "Depth of craters") \
    P(ice, cap_m, "m", 0, 4000, 2300, "Thickness of the polar ice caps") \
    P(ice, glaciers, "", 0, 2, 1, "How far glaciers fill cold valleys") \
    P(dunes, share, "", 0, 1, 0.45, "Share of flat desert that has dunes") \
    P(dunes, height_m, "m", 1, 200, 70, "Height of the great dunes") \
    P(pillars, share, "", 0, 1, 0.01, "How often wet hills have a field of rock pillars") \
    P(pillars, field_km, "km", 1, 5, 3.4, "Radius of the largest fields of pillars and mesas") \
    P(pillars, height_m, "m", 30, 400, 220, "Height of the tallest pillars") \
    P(pillars, mesas, "", 0, 1, 0.005, "How often dry land has a field of mesas") \
    P(rivers, width, "", 0, 8, 1, "Width of rivers for their discharge") \
    P(rivers, meander, "", 0, 1.5, 1, "How far rivers wind on plains") \
    P(rivers, floodplain, "", 0, 3, 1, "Width of valley floors") \
    P(lakes, share, "", 0, 1, 0.05, "How often a river passes through a lake") \
    P(lakes, size, "", 0.2, 2, 1, "How far a lake floods its valley") \
    P(erosion, max_slope, "", 0.2, 2, 1, "Steepest hillside that average rock holds, as rise over run") \
    P(erosion, hillslope_m, "m", 20, 1000, 130, "Length of the smooth slope above the first gully") \
    P(detail, roughness, "", 0, 3, 1, "Hummocks and crags under 30 m across") \
    P(detail, ledges, "", 0, 1.5, 1, "Rock strata on steep ground") \
    P(climate, equator_c, "°C", -20, 45, 28, "Mean temperature at sea level on the equator") \
    P(climate, pole_c, "°C", -50, 35, -26, "Mean temperature at sea level at the poles") \
    P(climate, lapse, "°C/km", 0, 30, 5.8, "Cooling with height") \
    P(climate, rain, "", -1, 1, 0, "Added to the moisture everywhere") \
    P(climate, shadow, "", 0, 3, 1, "How far mountains dry the land in their lee")
// clang-format on

typedef struct params {
#define P(group, name, ...) float group##_##name;
    RECIPE_PARAMS(P)
#undef P
} params;

#endif
