// Each node is smoothed along its river, wiggled, and on plains swung into a meander. Its river
// also decides how deep the sediment under it lies.
#include "v1/drainage/moves.h"

static const float MAX_MOVE = 1.2f; // beyond the cell

// Where cells are wider than any valley floor, all the ground near a channel takes its grade. That
// keeps a river in a valley of its own when the maps tilt the land across its course.
static bool is_coarse(const terrain *t, const level *p) {
    return level_cell_m(p->index) > 0.1f * widest_valley_m(t);
}

// Over one cell, towards the neighbour that lies most steeply below.
INLINE vf steepest_fall_m(const float *at, int width) {
    vf fall_m = vset(0);
    EACH_DIRECTION (k)
        fall_m =
            vmax(fall_m, (vload(at) - vload(at + neighbour(k, width))) * (k & 1 ? 0.7071f : 1));
    return fall_m;
}

// From a node to its receiver, and to the donor with the most flow. In cells.
typedef struct reach {
    vf down_x, down_y, up_x, up_y;
} reach;

INLINE reach find_reach(const level *p, int i, vu word) {
    const float *words = p->plane[PLANE_NODE], *flows = p->plane[PLANE_FLOW];
    vu direction = node_direction(word),
       below = vbits(at_receiver(words + i, p->grid.width, direction));
    vu above = word, from = vset_bits(SINK);
    vf most = vset(-1);
    EACH_DIRECTION (k) {
        int offset = i + neighbour(k, p->grid.width);
        vu other = vload_bits(words + offset);
        vm is_main =
            vequal(node_direction(other), (uint32_t)k ^ 4) & vless(most, vload(flows + offset));
        most = vselect(is_main, vload(flows + offset), most);
        above = vselect_bits(is_main, other, above);
        from = vselect_bits(is_main, vset_bits((uint32_t)k), from);
    }
    return (reach){node_x(below) + step_x(direction) - node_x(word),
                   node_y(below) + step_y(direction) - node_y(word),
                   node_x(above) + step_x(from) - node_x(word),
                   node_y(above) + step_y(from) - node_y(word)};
}

// A node's river and the country that it is in.
typedef struct stream_bed {
    vu word;
    vf height_m, flow, half_width_m, fall_m;
    vf rock, steepness_m, hillslope_m;
    vf flat; // 1 on a plain and 0 in mountains
} stream_bed;

INLINE stream_bed read_stream(const params *recipe, const level *p, int i) {
    stream_bed s = {.word = vload_bits(p->plane[PLANE_NODE] + i),
                    .height_m = vload(p->plane[PLANE_HEIGHT] + i),
                    .flow = vload(p->plane[PLANE_FLOW] + i),
                    .rock = vload(p->plane[PLANE_ROCK] + i),
                    .fall_m = steepest_fall_m(p->plane[PLANE_HEIGHT] + i, p->grid.width)};
    s.steepness_m = local_steepness(vload(p->plane[PLANE_STEEP] + i), s.rock);
    s.hillslope_m = hillslope_m(recipe, s.steepness_m, s.rock);
    s.half_width_m = vat_least(river_half_width_m(recipe, s.flow), 0.01f);
    s.flat = vramp(s.steepness_m, 110, 15);
    return s;
}

typedef struct bend_noise {
    vf east, south, swing, white;
} bend_noise;

INLINE void bend_river(const params *recipe, const level *p, int i, const stream_bed *s,
                       bend_noise noise, const moved *m) {
    float cell_m = level_cell_m(p->index);
    reach r = find_reach(p, i, s->word);
    vf octaves_wide = vlog2((cell_m / 2) / s->half_width_m); // widths to a cell, as a power of 2
    // Rills run straight down a hillside, and a river has no bends finer than a few widths.
    vf wiggle = vramp(octaves_wide, 1.5f, 3.5f) * cell_m /
                vsqrt(cell_m * cell_m + 0.1f * s->hillslope_m * s->hillslope_m * (1.0f - s->flat));
    // The level with about five widths to a cell swings a river from side to side.
    vf swinging = vbump((octaves_wide - 2.2f) * 0.95f) * (0.15f + 0.85f * s->flat) *
                  vramp(s->half_width_m, 1.5f, 4);
    vf chord_x = r.down_x - r.up_x, chord_y = r.down_y - r.up_y;
    vf aside = vclamp(noise.swing, -0.8f, 0.8f) * swinging * (1.25f * recipe->rivers_meander) /
               vsqrt(chord_x * chord_x + chord_y * chord_y + 0.05f);
    vu direction = node_direction(s->word);
    vf straighten = vselect(vequal(direction, SINK), vset(0), 0.17f - 0.13f * wiggle);
    vf smooth_x = (r.up_x + r.down_x) * straighten, smooth_y = (r.up_y + r.down_y) * straighten;
    vf move_x = noise.east * wiggle * 0.2f - chord_y * aside,
       move_y = noise.south * wiggle * 0.2f + chord_x * aside;
    // Only a river that has its floodplain to itself may leave its cell. Others would run into
    // their neighbours, and the lower would capture the higher.
    vf drop_m = s->height_m - at_receiver(p->plane[PLANE_HEIGHT] + i, p->grid.width, direction);
    vf slack = vramp(octaves_wide, 3.4f, 2.8f) * vramp(s->half_width_m, 1.5f, 2) *
               vramp(s->fall_m / (drop_m + 0.1f), 2.6f, 1.8f) * MAX_MOVE;
    vstore(m->x + i, vmin(vmax(node_x(s->word) + move_x + smooth_x, 0.02f - slack), 0.98f + slack));
    vstore(m->y + i, vmin(vmax(node_y(s->word) + move_y + smooth_y, 0.02f - slack), 0.98f + slack));
    // The level after the swing fills the bends out to loops.
    vf bulge =
        1.0f + vbump((octaves_wide - 1.2f) * 0.8f) * s->flat * (0.9f * recipe->rivers_meander);
    vstore(m->smooth_x + i, smooth_x * bulge);
    vstore(m->smooth_y + i, smooth_y * bulge);
    vstore(m->bend + i, noise.white * wiggle * 0.16f);
}

// A valley's floor is the sediment over its V, which is deep enough to reach the floodplain's edge.
INLINE void fill_valley(const terrain *t, level *p, int i, const stream_bed *s, const moved *m) {
    const float widest_floodplain_m = 9000, steepest_floor = 0.12f;
    float cell_m = level_cell_m(p->index);
    vf warmth_c = vload(p->plane[PLANE_WARMTH] + i), floor_m = vload(p->plane[PLANE_FLOOR] + i),
       bed_m = vload(p->plane[PLANE_BED] + i);
    vf glacial = vramp(warmth_c - s->height_m * (t->p.climate_lapse / 1000), 6, -2) *
                 (1.0f - s->flat) * t->p.ice_glaciers;
    vf area_m2 = s->flow / (vat_least(rain_runoff_m(vload(p->plane[PLANE_WET] + i)), 0.02f) *
                            vat_least(thawed_share(warmth_c, floor_m), 0.01f));
    vf floodplain_m =
        vsqrt(area_m2) * (0.008f + 0.007f * s->flat + 0.01f * glacial) * vexp2(s->rock * -0.6f);
    vf reach_m = s->half_width_m * 1.2f +
                 vat_most(floodplain_m, widest_floodplain_m) * t->p.rivers_floodplain;
    vf sides_m = s->steepness_m +
                 0.5f * vload(p->plane[PLANE_WALL] + i) * vramp(floor_m - s->height_m, 0, 100);
    vf fill_m = relief_to_come(t, sides_m, s->hillslope_m, reach_m * 2.5f);
    vf own_floor = is_coarse(t, p) ? vset(1) : vramp(reach_m * (1 / cell_m), 0.03f, 0.1f);
    vf has_floor = vmax(vselect(node_has(s->word, NODE_CHANNEL), own_floor, vset(0)),
                        vramp((s->height_m - bed_m) / (s->fall_m + 0.1f), 0.3f, 1));
    vstore(m->grade + i, vat_most(s->fall_m * (1.1f / cell_m), steepest_floor) * has_floor);
    vstore(m->fill_m + i, fill_m);
    vstore(p->plane[PLANE_BED] + i, vmin(bed_m, s->height_m - fill_m));
}

static void plan_moves(const terrain *t, level *p, const moved *m) {
    grid g = p->grid;
    uint64_t salt = terrain_salt(t, STREAM_BENDS, p->index);
    octave east = octave_of(hash_with(salt, 0), 2.2f), south = octave_of(hash_with(salt, 1), 2.2f);
    octave swing = octave_of(hash_with(salt, 2), 1.2f);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            bend_noise noise = {noise_at(&east, g.x + x, g.y + y),
                                noise_at(&south, g.x + x, g.y + y),
                                noise_at(&swing, g.x + x, g.y + y),
                                white_signed(white_bits(salt, g.x + x, g.y + y), 0)};
            stream_bed s = read_stream(&t->p, p, i);
            bend_river(&t->p, p, i, &s, noise, m);
            fill_valley(t, p, i, &s, m);
        }
}

moved V(move_nodes)(trn_generator *generator, level *p) {
    arena *memory = &generator->memory;
    grid g = p->grid;
    moved m = {arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g)};

    plan_moves(&generator->terrain, p, &m);
    if (is_coarse(&generator->terrain, p)) {
        float *steepest = arena_plane(memory, g);
        for (int i = 0; i < grid_cells(g); i += LANES)
            vstore(steepest + i, 0.7f * highest_around(m.grade + i, g.width));
        m.grade = steepest;
    }
    return m;
}
