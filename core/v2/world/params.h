// The one table of edition 2's parameters: group, name, unit, least, most, default and summary.
#ifndef TRN_V2_PARAMS_H
#define TRN_V2_PARAMS_H

// clang-format off
#define EDITION2_PARAMS(P) \
    P(world, shrink, "halvings", 0, 8, 0, "Halves the size of continents, ranges and climate bands this many times (rounded)") \
    P(world, relief, "", 0.05, 1.5, 1, "Scales the heights of ranges, plateaus and continents") \
    P(continents, size_km, "km", 300, 9000, 7000, "Typical width of a continent") \
    P(continents, land_share, "", 0, 0.95, 0.29, "Roughly the share of the world that is land; 0 is open ocean") \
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
    P(plates, colliding, "", 0, 1, 0.58, "Share of plate boundaries that raise a young range or an island arc") \
    P(plates, rifting, "", 0, 1, 0.55, "Share of the other boundaries that open a rift") \
    P(plates, sutures, "", 0, 1, 0.4, "Share of ancient boundaries that still show as a worn range") \
    P(ranges, width_km, "km", 80, 500, 290, "Typical width of a range") \
    P(ranges, crest_m, "m", 0, 6000, 3300, "Mean height of the ground along a great range's crest") \
    P(ranges, ruggedness, "", 0, 3, 1, "Depth of a range's valleys, for its height") \
    P(ranges, foothills, "", 0, 2, 1, "Uplift and lesser ridges around a range") \
    P(ridges, strength, "", 0, 2, 1, "How far ranges and hills are folded into parallel ridges") \
    P(hills, share, "", 0, 1, 0.45, "Share of the lowland that is hilly") \
    P(hills, steepness, "m", 0, 250, 75, "Relief that each halving of scale adds in hills") \
    P(plains, steepness, "m", 1, 60, 12, "Relief that each halving of scale adds on plains") \
    P(plateaus, share, "", 0, 1, 0.16, "Share of the land that is plateau") \
    P(plateaus, height_m, "m", 0, 2500, 750, "Height of a plateau's escarpments") \
    P(rifts, depth_m, "m", 0, 2500, 1100, "How far a rift's floor lies under the land around") \
    P(depressions, share, "", 0, 1, 0.025, "Share of dry lowland that has closed basins") \
    P(depressions, depth_m, "m", 10, 500, 160, "Greatest depth of a dry basin below sea level") \
    P(volcanoes, activity, "", 0, 2, 1, "How closely volcanoes stand along arcs and rifts") \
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
    P(karst, share, "", 0, 1, 0.06, "Share of warm, wet hills that are limestone") \
    P(pillars, share, "", 0, 1, 0.01, "How often wet hills have a field of rock pillars") \
    P(pillars, field_km, "km", 1, 5, 3.4, "Radius of the largest fields of pillars and mesas") \
    P(pillars, height_m, "m", 30, 400, 220, "Height of the tallest pillars") \
    P(pillars, mesas, "", 0, 1, 0.005, "How often dry land has a field of mesas") \
    P(rivers, width, "", 0, 8, 1, "Width of rivers for their discharge") \
    P(rivers, meander, "", 0, 1.5, 1, "How far rivers wind on plains") \
    P(rivers, floodplain, "", 0, 3, 1, "Width of valley floors") \
    P(lakes, share, "", 0, 1, 0.05, "How often a river passes through a lake") \
    P(lakes, size, "", 0.2, 2, 1, "How far a lake floods its valley") \
    P(erosion, max_slope, "", 0.2, 2, 1, "Scales the steepest hillside that each kind of land holds") \
    P(erosion, hillslope_m, "m", 20, 1000, 130, "Length of the smooth slope above the first gully") \
    P(detail, roughness, "", 0, 3, 1, "Hummocks and crags under 30 m across") \
    P(detail, ledges, "", 0, 1.5, 1, "Rock strata on steep ground") \
    P(climate, equator_c, "°C", -20, 45, 28, "Mean temperature at sea level on the equator") \
    P(climate, pole_c, "°C", -50, 35, -26, "Mean temperature at sea level at the poles") \
    P(climate, lapse, "°C/km", 0, 30, 5.8, "Cooling with height") \
    P(climate, rain, "", -1, 1, 0, "Added to the moisture everywhere") \
    P(climate, shadow, "", 0, 3, 1, "How far mountains dry the land in their lee")
// clang-format on

typedef struct recipe_values {
#define P(group, name, ...) float group##_##name;
    EDITION2_PARAMS(P)
#undef P
} recipe_values;

#endif
