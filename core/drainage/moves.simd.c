// Each node is smoothed along its river, wiggled, and on plains swung into a meander. Its river
// also decides how deep the sediment under it lies.
#include "drainage/moves.h"

static const float MAX_MOVE = 1.2f; // beyond the cell

// Where cells are wider than any valley floor, all the ground near a channel takes its grade. That
// keeps a river in a valley of its own when the maps tilt the land across its course.
static bool is_coarse(const terrain *t, const level *p) {
    return level_cell_m(p->index) > 0.1f * widest_valley_m(t);
}

// Over one cell, towards the neighbour that lies most steeply below.
INLINE vf steepest_fall_m(const float *at, int width) {
    vf fall_m = vset(0);
    EACH_DIRECTION(k)
    fall_m = vmax(fall_m, (vload(at) - vload(at + neighbour(k, width))) * (k & 1 ? 0.7071f : 1));
    return fall_m;
}

static void plan_moves(trn_generator *generator, level *p, moved *m) {
    const terrain *t = &generator->terrain;
    grid g = p->grid;
    float cell_m = level_cell_m(p->index);
    const float *words = p->plane[PLANE_NODE], *flows = p->plane[PLANE_FLOW];
    uint64_t salt = terrain_salt(t, STREAM_BENDS, p->index);
    octave east = octave_of(hash_with(salt, 0), 2.2f), south = octave_of(hash_with(salt, 1), 2.2f);
    octave swing = octave_of(hash_with(salt, 2), 1.2f);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vu word = vload_bits(words + i), direction = node_direction(word);
            vf here_x = node_x(word), here_y = node_y(word), flow = vload(flows + i);
            vu below = vbits(at_receiver(words + i, g.width, direction));
            vf down_x = node_x(below) + step_x(direction) - here_x;
            vf down_y = node_y(below) + step_y(direction) - here_y;
            vu above = word, from = vset_bits(SINK);
            vf most = vset(-1);
            EACH_DIRECTION(k) {
                int offset = i + neighbour(k, g.width);
                vu other = vload_bits(words + offset);
                vm is_main = vequal(node_direction(other), (uint32_t)k ^ 4) &
                             vless(most, vload(flows + offset));
                most = vselect(is_main, vload(flows + offset), most);
                above = vselect_bits(is_main, other, above);
                from = vselect_bits(is_main, vset_bits((uint32_t)k), from);
            }
            vf up_x = node_x(above) + step_x(from) - here_x;
            vf up_y = node_y(above) + step_y(from) - here_y;

            vf rock = vload(p->plane[PLANE_ROCK] + i), height = vload(p->plane[PLANE_HEIGHT] + i);
            vf steepness = local_steepness(vload(p->plane[PLANE_STEEP] + i), rock);
            vf hillslope = hillslope_m(&t->p, steepness, rock);
            vf half_width_m = vat_least(river_half_width_m(&t->p, flow), 0.01f);
            vf octaves_wide =
                vlog2((cell_m / 2) / half_width_m); // cells to a width, as a power of 2
            vf flat = vramp(steepness, 110, 15);
            // Rills run straight down a hillside, and a river has no bends finer than a few widths.
            vf wiggle = vramp(octaves_wide, 1.5f, 3.5f) * cell_m /
                        vsqrt(cell_m * cell_m + 0.1f * hillslope * hillslope * (1.0f - flat));
            // The level with about five widths to a cell swings a river from side to side.
            vf swinging = vbump((octaves_wide - 2.2f) * 0.95f) * (0.15f + 0.85f * flat) *
                          vramp(half_width_m, 1.5f, 4);
            vf chord_x = down_x - up_x, chord_y = down_y - up_y;
            vf aside = vclamp(noise_at(&swing, g.x + x, g.y + y), -0.8f, 0.8f) * swinging *
                       (1.25f * t->p.rivers_meander) /
                       vsqrt(chord_x * chord_x + chord_y * chord_y + 0.05f);
            vf straighten = vselect(vequal(direction, SINK), vset(0), 0.17f - 0.13f * wiggle);
            vf smooth_x = (up_x + down_x) * straighten, smooth_y = (up_y + down_y) * straighten;
            vf move_x = noise_at(&east, g.x + x, g.y + y) * wiggle * 0.2f - chord_y * aside;
            vf move_y = noise_at(&south, g.x + x, g.y + y) * wiggle * 0.2f + chord_x * aside;
            vf fall_m = steepest_fall_m(p->plane[PLANE_HEIGHT] + i, g.width);
            vf drop_m = height - at_receiver(p->plane[PLANE_HEIGHT] + i, g.width, direction);
            // Only a river that has its floodplain to itself may leave its cell. Others would
            // run into their neighbours, and the lower would capture the higher.
            vf slack = vramp(octaves_wide, 3.4f, 2.8f) * vramp(half_width_m, 1.5f, 2) *
                       vramp(fall_m / (drop_m + 0.1f), 2.6f, 1.8f) * MAX_MOVE;
            vstore(m->x + i, vmin(vmax(here_x + move_x + smooth_x, 0.02f - slack), 0.98f + slack));
            vstore(m->y + i, vmin(vmax(here_y + move_y + smooth_y, 0.02f - slack), 0.98f + slack));
            // The level after that fills the bends out to loops.
            vf bulge =
                1.0f + vbump((octaves_wide - 1.2f) * 0.8f) * flat * (0.9f * t->p.rivers_meander);
            vstore(m->smooth_x + i, smooth_x * bulge);
            vstore(m->smooth_y + i, smooth_y * bulge);
            vstore(m->bend + i,
                   white_signed(white_bits(salt, g.x + x, g.y + y), 0) * wiggle * 0.16f);

            // A valley's floor is the sediment over its V: deep enough to reach this far out.
            vf warmth_c = vload(p->plane[PLANE_WARMTH] + i),
               floor_m = vload(p->plane[PLANE_FLOOR] + i);
            vf thawed = thawed_share(warmth_c, floor_m);
            vf glacial = vramp(warmth_c - height * (t->p.climate_lapse / 1000), 6, -2) *
                         (1.0f - flat) * t->p.ice_glaciers;
            vf area_m2 = flow / (vat_least(rain_runoff_m(vload(p->plane[PLANE_WET] + i)), 0.02f) *
                                 vat_least(thawed, 0.01f));
            vf floodplain_m =
                vsqrt(area_m2) * (0.008f + 0.007f * flat + 0.01f * glacial) * vexp2(rock * -0.6f);
            vf reach_m =
                half_width_m * 1.2f + vat_most(floodplain_m, 9000) * t->p.rivers_floodplain;
            vf sides_m = steepness +
                         0.5f * vload(p->plane[PLANE_WALL] + i) * vramp(floor_m - height, 0, 100);
            vf fill_m = relief_to_come(t, sides_m, hillslope, reach_m * 2.5f);
            vf has_floor = vselect(
                node_has(word, NODE_CHANNEL),
                is_coarse(t, p) ? vset(1) : vramp(reach_m * (1 / cell_m), 0.03f, 0.1f), vset(0));
            has_floor =
                vmax(has_floor,
                     vramp((height - vload(p->plane[PLANE_BED] + i)) / (fall_m + 0.1f), 0.3f, 1));
            vstore(m->grade + i, vat_most(fall_m * (1.1f / cell_m), 0.12f) * has_floor);
            vstore(m->fill_m + i, fill_m);
            vstore(p->plane[PLANE_BED] + i, vmin(vload(p->plane[PLANE_BED] + i), height - fill_m));
        }
}

moved V(move_nodes)(trn_generator *generator, level *p) {
    arena *memory = &generator->memory;
    grid g = p->grid;
    moved m = {arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g),
               arena_plane(memory, g)};

    plan_moves(generator, p, &m);
    if (is_coarse(&generator->terrain, p)) {
        float *steepest = arena_plane(memory, g);
        for (int i = 0; i < grid_cells(g); i += LANES)
            vstore(steepest + i, 0.7f * highest_around(m.grade + i, g.width));
        m.grade = steepest;
    }
    return m;
}
