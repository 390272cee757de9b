// The deep sea floor: its ridges and plains, plateaus and chains of seamounts, and from the outer
// rise across a trench, its forearc and its arc, to the basin behind. Depths are over sea.depth_m.
#include "v2/maps/relief.h"

static const struct {
    float abyss, ridge, swell;
    float rise_km, rise; // the apron of sediment at the foot of a continent
    float hills, calm, ridge_hills,
        rough_hills;                // and their share: everywhere, on ridges, in patches
    float apron_hills, broad_hills; // the share of them that the apron leaves; and greater ones
    float ridge_uplift;
    float plateau[2], plateau_depth, plateau_fray; // where a noise passes these
    float steep;
} FLOOR = {.abyss = 1.12f,
           .ridge = 0.55f,
           .swell = 0.03f,
           .rise_km = 800,
           .rise = 0.52f,
           .hills = 0.02f,
           .calm = 0.45f,
           .ridge_hills = 1.3f,
           .rough_hills = 0.6f,
           .plateau = {1.3f, 2.7f},
           .plateau_depth = 0.5f,
           .plateau_fray = 0.06f,
           .steep = 0.002f,
           .apron_hills = 0.45f,
           .broad_hills = 1.1f,
           .ridge_uplift = 0.3f};

// A hot spot leaves a chain of them along a contour, and others are scattered in fields.
static const struct {
    float spacing_km;
    float chain_km, swell_km, swell; // half the width of a chain, and of the swell under it
    float chain[2];                  // of the noise, where there is one
    float field[2], field_rise;      // the same for a field
    float least, chain_rise;         // in deviations: they rise where their noise is over this
    float height;                    // over the depth, for each deviation more
    float knolls, foot; // the share of those in their noise, and the width of their rounded foot
} SEAMOUNTS = {.spacing_km = 115,
               .chain_km = 95,
               .swell_km = 420,
               .swell = 0.1f,
               .chain = {0.0f, 0.7f},
               .field = {0.5f, 1.9f},
               .field_rise = 1.9f,
               .least = 3.1f,
               .chain_rise = 3.3f,
               .height = 0.33f,
               .knolls = 0.5f,
               .foot = 0.5f};

// Distances are from the trench, across the plate that rides over.
static const struct {
    float outer_at_km, outer_km, outer_rise;
    float walls_km[2], depth, depth_swell;    // the trench's outer and inner walls
    float forearc_km[2], forearc;             // where it rises, and its depth
    float basin_km[2], basin;                 // the same for the back-arc basin
    float arc_km[2];                          // its two flanks
    float remnant_at_km, remnant_km, remnant; // a dead arc behind the living one
    float spacing_km;                         // of its islands
    float crest, island_rise, crest_swell;    // the depth of its crest, and what raises that
    float island_m, steep_m, steep_depth[2];  // the most that they stand above the sea
    float knolls, trench_hills; // their share in the islands, and their height in the trench
    float remnant_noise[2], uplift;
} ARC = {.outer_at_km = -290,
         .outer_km = 260,
         .outer_rise = 0.07f,
         .walls_km = {210, 100},
         .depth = 0.48f,
         .depth_swell = 0.13f,
         .forearc_km = {10, 150},
         .forearc = 0.52f,
         .basin_km = {1500, 500},
         .basin = 0.66f,
         .arc_km = {150, 300},
         .remnant_at_km = 640,
         .remnant_km = 110,
         .remnant = 0.2f,
         .spacing_km = 105,
         .crest = 0.075f,
         .island_rise = 0.13f,
         .crest_swell = 0.045f,
         .island_m = 650,
         .steep_m = 170,
         .steep_depth = {0.2f, 0},
         .knolls = 0.5f,
         .trench_hills = 0.04f,
         .remnant_noise = {-1, 2},
         .uplift = 0.5f};

void V2(plan_sea_floor)(scene *s) {
    const canvas *c = s->canvas;
    s->seamounts = octave_on(c, salt_of(c->world, RANDOM_RELIEF, -1), SEAMOUNTS.spacing_km);
    s->islands = octave_on(c, salt_of(c->world, RANDOM_RELIEF, -2), ARC.spacing_km);
}

INLINE vf add_seamounts(const scene *s, const place *at, vf depth, vf open) {
    const canvas *c = s->canvas;
    vf hot = open * belt_clarity(c) *
             vstep(at->plate[PLATE_TALL], SEAMOUNTS.chain[0], SEAMOUNTS.chain[1]),
       across_km = at->plate[PLATE_RIFT_KM];
    depth -= SEAMOUNTS.swell * hot * vbump(across_km * (1 / SEAMOUNTS.swell_km));
    float shown = resolved(c, SEAMOUNTS.spacing_km);
    if (shown == 0) return depth;
    vf favour = vmax(SEAMOUNTS.chain_rise * hot * vbump(across_km * (1 / SEAMOUNTS.chain_km)),
                     SEAMOUNTS.field_rise *
                         vramp(at->noise[NOISE_VARIETY], SEAMOUNTS.field[0], SEAMOUNTS.field[1]));
    vf excess = noise_at(&s->seamounts, at->x, at->y) + SEAMOUNTS.knolls * at->noise[NOISE_KNOLLS] +
                favour - SEAMOUNTS.least;
    return depth * (1.0f - shown * SEAMOUNTS.height * open *
                               vsmooth_max(excess, vset(0), vset(SEAMOUNTS.foot)));
}

INLINE vf add_arc(const scene *s, const place *at, vf depth, land *l) {
    const canvas *c = s->canvas;
    vf x_km = at->plate[PLATE_TRENCH_KM], strength = at->plate[PLATE_SUBDUCTING];
    vf knolls = at->noise[NOISE_KNOLLS], swells = at->noise[NOISE_SWELLS];
    vf over = vstep(x_km, ARC.forearc_km[0], ARC.forearc_km[1]) *
              vstep(x_km, ARC.basin_km[0], ARC.basin_km[1]);
    vf level =
        vmix(vset(ARC.forearc), vset(ARC.basin), vstep(x_km, ARC_KM, ARC_KM + ARC.arc_km[1])) -
        FLOOR.swell * swells - FLOOR.hills * knolls -
        ARC.remnant * vbump((x_km - ARC.remnant_at_km) * (1 / ARC.remnant_km)) *
            vramp(at->noise[NOISE_COASTS] - at->plate[PLATE_WIDE], ARC.remnant_noise[0],
                  ARC.remnant_noise[1]);
    depth = vmix(depth, vmin(depth, level), strength * over) -
            ARC.outer_rise * strength * vbump((x_km - ARC.outer_at_km) * (1 / ARC.outer_km));
    vf aside_km = x_km - ARC_KM;
    vf arc =
        strength *
        vease(vramp(vmax(aside_km * (-1 / ARC.arc_km[0]), aside_km * (1 / ARC.arc_km[1])), 1, 0));
    vf islands =
        noise_at(&s->islands, at->x, at->y) * resolved(c, ARC.spacing_km) + ARC.knolls * knolls;
    depth = vmix(
        depth, vmin(depth, ARC.crest - ARC.island_rise * islands - ARC.crest_swell * swells), arc);
    // A trench narrower than the cells is drawn wider and shallower.
    float blur = max_f(1, c->cell_km / ARC.walls_km[1]);
    vf wall = vramp(vmax(x_km * (-1 / ARC.walls_km[0]), x_km * (1 / ARC.walls_km[1])), blur, 0);
    vf trench = strength * wall * wall * (1 / blur);
    l->uplift += ARC.uplift * arc - trench;
    return depth +
           trench * s->p->sea_trenches *
               (ARC.depth + ARC.depth_swell * at->plate[PLATE_TALL] + ARC.trench_hills * knolls);
}

land V2(shape_sea_floor)(const scene *s, const place *at, vf offshore_km) {
    const recipe_values *p = s->p;
    const vf *noise = at->noise;
    // A trench swallows the sediment that would make an apron.
    vf apron = vramp(offshore_km, FLOOR.rise_km, 0) * (1.0f - at->active), open = 1.0f - apron;
    vf ridge = at->ridge * p->sea_ridges * open;
    vf rough = vmix(vset(FLOOR.apron_hills), vset(1), open) *
               (FLOOR.calm + FLOOR.ridge_hills * ridge +
                FLOOR.rough_hills * vclamp(noise[NOISE_HILLINESS], 0, USUAL_NOISE));
    vf depth = (FLOOR.abyss - FLOOR.ridge * ridge) * (1.0f - FLOOR.rise * apron * apron);
    vf plateau = vstep(noise[NOISE_TABLES] + FLOOR.plateau_fray * noise[NOISE_KNOLLS],
                       FLOOR.plateau[0], FLOOR.plateau[1]);
    depth = vmix(depth, vmin(depth, vset(FLOOR.plateau_depth)), plateau) -
            FLOOR.swell * noise[NOISE_SWELLS] -
            FLOOR.hills * rough *
                (noise[NOISE_KNOLLS] + FLOOR.broad_hills * ridged(noise[NOISE_COASTS]));

    land l = {.uplift = FLOOR.ridge_uplift * ridge};
    if (p->continents_land_share > 0) depth = add_seamounts(s, at, depth, open);
    vm is_near = vabove(at->plate[PLATE_SUBDUCTING], 0) &
                 vbelow(at->plate[PLATE_TRENCH_KM], ARC.basin_km[0]) &
                 vabove(at->plate[PLATE_TRENCH_KM], ARC.outer_at_km - ARC.outer_km);
    if (vany(is_near)) {
        land arc = l;
        depth = vselect(is_near, add_arc(s, at, depth, &arc), depth);
        l.uplift = vselect(is_near, arc.uplift, l.uplift);
    }
    float island_m = ARC.island_m * p->world_relief;
    l.height_m = -p->sea_depth_m * depth;
    l.height_m =
        vselect(vabove(l.height_m, 0), island_m * vsquash(l.height_m * (1 / island_m)), l.height_m);
    l.steep_m =
        p->sea_depth_m * FLOOR.steep * rough +
        ARC.steep_m * p->world_relief * vstep(depth, ARC.steep_depth[0], ARC.steep_depth[1]);
    return l;
}
