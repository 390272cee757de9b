#include "v1/water/lakes.h"

enum { APART_CELLS = 3, BASIN_CELLS = 2, FIRST_LAKE_TIER = 2 };
static const float SMALLEST_CELL_M = 250, LARGEST_CELL_M = 70000;
static const float LAKE_DROP_M = 0.25f; // along each link of a lake, so that it still drains

// How deep a lake would be at each node that is to start one, and 0 elsewhere.
static bool propose_lakes(const terrain *t, const level *p, float *depth_m) {
    grid g = p->grid;
    float cell_m = level_cell_m(p->index);
    uint64_t salt = terrain_salt(t, STREAM_LAKES, p->index);
    // Small lakes are many, but not four times as many as those twice their size.
    float chance = t->p.lakes_share * 0.2f * min_f(vfirst(vpow(vset(cell_m / 30000), 0.6f)), 0.6f);
    unsigned any = 0;
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vu word = vload_bits(p->plane[PLANE_NODE] + i),
               bits = white_bits(salt, g.x + x, g.y + y);
            vf height = vload(p->plane[PLANE_HEIGHT] + i),
               warmth = vload(p->plane[PLANE_WARMTH] + i);
            vf air_c = warmth - height * (t->p.climate_lapse / 1000);
            vf rift = p->plane[PLANE_UPLIFT]
                          ? vramp(vload(p->plane[PLANE_UPLIFT] + i), -0.15f, -0.5f)
                          : vset(0);
            vf odds = (0.5f + 4.0f * vramp(air_c, 7, -1) + 12.0f * rift) * vramp(air_c, -11, -7) *
                      vramp(vload(p->plane[PLANE_WET] + i) + 0.2f * rift, 0.15f, 0.5f) * chance *
                      (0.35f + 0.65f * vramp(vload(p->plane[PLANE_STEEP] + i), 80, 20));
            vm starts =
                vless(vfloat((vi)(bits >> 16)) * (1.0f / 65536), odds) &
                node_has(word, NODE_CHANNEL) & vnot(vequal(node_direction(word), SINK)) &
                vbelow(vload(p->plane[PLANE_SEA] + i), -30) &
                vbelow(river_half_width_m(&t->p, vload(p->plane[PLANE_FLOW] + i)), cell_m / 40);
            vf depth = vset(0);
            if (vany(starts)) {
                vf rock = vload(p->plane[PLANE_ROCK] + i);
                vf steepness = local_steepness(vload(p->plane[PLANE_STEEP] + i), rock);
                vf reach_m = (1.0f + 0.5f * white_signed(bits, 0)) * (cell_m * t->p.lakes_size);
                depth = 1.3f *
                        relief_to_come(t, steepness, hillslope_m(&t->p, steepness, rock), reach_m);
                depth = depth / (1.0f + depth * (1 / 1200.0f)) + 3.0f;
            }
            vstore(depth_m + i, vselect(starts, depth, vset(0)));
            any |= vmask_bits(starts);
        }
    return any;
}

static bool has_room(const level *p, const float *depth_m, const float *old_lakes, int i,
                     float level_m) {
    int width = p->grid.width;
    for (int dy = -APART_CELLS; dy <= APART_CELLS; dy++)
        for (int k = i + dy * width - APART_CELLS; k <= i + dy * width + APART_CELLS; k++)
            if ((k != i && depth_m[k] > 0) || old_lakes[k] > NO_LAKE) return false;
    // Beside a much lower valley the lake would hang on a hillside.
    for (int k = 0; k < 8; k++)
        if (p->plane[PLANE_HEIGHT][i + neighbour(k, width)] < level_m - 0.15f * depth_m[i])
            return false;
    return level_m > 2;
}

static void dig_lake(level *p, int i, float level_m, float depth_m) {
    int width = p->grid.width;
    float *heights = p->plane[PLANE_HEIGHT], *beds = p->plane[PLANE_BED];
    for (int dy = -BASIN_CELLS; dy <= BASIN_CELLS; dy++)
        for (int k = i + dy * width - BASIN_CELLS; k <= i + dy * width + BASIN_CELLS; k++)
            p->plane[PLANE_LAKE][k] = max_f(p->plane[PLANE_LAKE][k], level_m);
    heights[i] = min_f(heights[i], level_m + LAKE_DROP_M);
    beds[i] = min_f(beds[i], level_m - depth_m);
    p->plane[PLANE_BASIN][i] = 1.3f;
    for (int k = 0; k < 8; k++) {
        int donor = i + neighbour(k, width);
        if (unpack_node(p->plane[PLANE_NODE] + donor).direction != (k ^ 4)) continue;
        p->plane[PLANE_BASIN][donor] = 1;
        float drowned_m = level_m + depth_m - heights[donor];
        if (drowned_m <= 0) continue;
        heights[donor] = min_f(heights[donor], level_m + 2 * LAKE_DROP_M);
        beds[donor] = min_f(beds[donor], level_m - drowned_m);
    }
}

// Lakes are chosen before any is dug, so that none depends on the order of digging.
static const float *start_lakes(trn_generator *generator, level *p) {
    grid g = p->grid;
    float cell_m = level_cell_m(p->index);
    if (cell_m < SMALLEST_CELL_M || cell_m > LARGEST_CELL_M ||
        p->index - generator->terrain.shrink < FIRST_LAKE_TIER)
        return NULL;
    float *depth_m = arena_plane(&generator->memory, g), *born = arena_plane(&generator->memory, g);
    if (!propose_lakes(&generator->terrain, p, depth_m)) return NULL;
    V(fill_plane)(born, g, 0);
    for (int pass = 0; pass < 2; pass++)
        for (int y = APART_CELLS; y < g.height - APART_CELLS; y++)
            for (int x = 0; x < g.width; x += LANES)
                for (unsigned lanes = vmask_bits(vabove(vload(depth_m + y * g.width + x), 0));
                     lanes; lanes &= lanes - 1) {
                    int column = x + __builtin_ctz(lanes), i = y * g.width + column;
                    if (column < APART_CELLS || column >= g.width - APART_CELLS) continue;
                    int outlet =
                        i + neighbour(unpack_node(p->plane[PLANE_NODE] + i).direction, g.width);
                    float level_m = p->plane[PLANE_HEIGHT][outlet];
                    if (pass == 0)
                        born[i] = has_room(p, depth_m, p->plane[PLANE_LAKE], i, level_m);
                    else if (born[i] != 0)
                        dig_lake(p, i, level_m, depth_m[i]);
                }
    return born;
}

bool V(has_lakes)(const level *l) {
    unsigned any = 0;
    for (int i = 0; i < grid_cells(l->grid); i += LANES)
        any |= vmask_bits(vabove(vload(l->plane[PLANE_LAKE] + i), NO_LAKE));
    return any;
}

void V(refine_lakes)(trn_generator *generator, const level *from, grid to, float *lake,
                     float *basin) {
    const float wander_cells = 0.3f;
    size_t mark = generator->memory.used;
    grid g = from->grid;
    float *moved = arena_plane(&generator->memory, g);
    octave o = octave_of(terrain_salt(&generator->terrain, STREAM_LAKES, 100 + from->index), 1.7f);
    // Noise in proportion to the basin's gradient moves its edge by a share of a cell.
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            const float *at = from->plane[PLANE_BASIN] + i;
            vf tilt = tilt_at(at, g.width), share = vload(at);
            if (vany(vabove(tilt, 0)))
                share = vat_least(share + tilt * noise_at(&o, g.x + x, g.y + y) * wander_cells, 0);
            vstore(moved + i, share);
        }
    V(upsample_smooth)(moved, g, basin, to);
    V(upsample_nearest)(from->plane[PLANE_LAKE], g, lake, to);
    for (int i = 0; i < grid_cells(to); i += LANES)
        vstore(basin + i, vselect(vabove(vload(lake + i), NO_LAKE), vload(basin + i), vset(0)));
    generator->memory.used = mark;
}

const float *V(inherit_lakes)(trn_generator *generator, level *parent, level *l) {
    const float *born = start_lakes(generator, parent);
    if (V(has_lakes)(parent)) {
        V(refine_lakes)(generator, parent, l->grid, l->plane[PLANE_LAKE], l->plane[PLANE_BASIN]);
    } else {
        V(fill_plane)(l->plane[PLANE_LAKE], l->grid, NO_LAKE);
        V(fill_plane)(l->plane[PLANE_BASIN], l->grid, 0);
    }
    return born;
}
