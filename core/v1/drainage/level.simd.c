// Makes one level: maps, then nodes, then the channels it inherits, then the slopes between them.
#include "v1/drainage/kernels.h"
#include "v1/landforms/radial.h"
#include "v1/tectonics/maps.h"
#include "v1/water/lakes.h"

// `count` is even. The last copy may overlap the one before.
INLINE void copy_row(const float *from, float *to, int count) {
    if (count >= LANES) {
        for (int i = 0; i + LANES < count; i += LANES) vstore(to + i, vload(from + i));
        vstore(to + count - LANES, vload(from + count - LANES));
    } else {
        for (int i = 0; i < GRID_ALIGN; i += 2)
            if (i < count) memcpy(to + i, from + i, 2 * sizeof(float));
    }
}

float *V(read_plane)(arena *memory, const pinned *p, plane_id plane, grid g) {
    float *out = arena_plane(memory, g);
    int first_x = (int)(g.x - p->x), end_x = min_i(first_x + g.width, p->columns * BLOCK_SIDE);
    int first_y = (int)(g.y - p->y), end_y = min_i(first_y + g.height, p->rows * BLOCK_SIDE);
    for (int y = first_y, next_y; y < end_y; y = next_y) {
        next_y = min_i((y | (BLOCK_SIDE - 1)) + 1, end_y);
        for (int x = first_x, next_x; x < end_x; x = next_x) {
            next_x = min_i((x | (BLOCK_SIDE - 1)) + 1, end_x);
            const float *from = pinned_at(p, plane, p->x + x, p->y + y);
            float *to = out + (y - first_y) * g.width + x - first_x;
            int count = next_x - x;
            for (int row = y; row < next_y; row++, from += BLOCK_SIDE, to += g.width)
                copy_row(from, to, count);
        }
    }
    return out;
}

void V(copy_block)(const level *l, block *to) {
    int width = l->grid.width, first = grid_index(l->grid, to->key.x, to->key.y);
    for (int plane = 0; plane < to->planes; plane++) {
        const float *from = l->plane[plane] + first;
        float *samples = to->plane[plane];
        for (int y = 0; y < BLOCK_SIDE; y++, samples += BLOCK_SIDE, from += width)
            for (int x = 0; x < BLOCK_SIDE; x += LANES) vstore(samples + x, vload(from + x));
    }
}

// Scatters a free node in each cell, or a sink in the deep sea. Returns whether any is free.
static bool scatter_nodes(const terrain *t, level *l, network *n) {
    grid g = l->grid;
    int tier = l->index - t->shrink;
    uint64_t salt = terrain_salt(t, STREAM_NODES, l->index);

    float offing = 0.15f + 0.33f * power_of_two(-max_i(tier, 0)); // in thousands of km
    unsigned any_free = 0;
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vu bits = white_bits(salt, g.x + x, g.y + y);
            vstore(n->x + i, 0.5f + 0.36f * white_signed(bits, 0));
            vstore(n->y + i, 0.5f + 0.36f * white_signed(bits, 1));
            vm is_free =
                vless(vload(n->sea + i),
                      tier < 0 ? vset(-UNREACHED) : open_sea_m(t, tier, vload(n->steep + i)));
            if (tier >= 0 && tier <= 2)
                is_free |= vabove(vload(l->plane[PLANE_MARGIN] + i), -offing);
            vf height = vselect(is_free, vset(UNREACHED), vload(n->floor + i));
            vstore(l->plane[PLANE_HEIGHT] + i, height);
            vstore(l->plane[PLANE_BED] + i, height);
            vstore(l->plane[PLANE_FLOW] + i, vset(0));
            vstore_bits(n->direction + i, vselect_bits(is_free, vset_bits(FREE), vset_bits(SINK)));
            vstore_bits(n->flags + i, vset_bits(0));
            any_free |= vmask_bits(is_free);
        }
    return any_free;
}

static void pack_nodes(level *l, const network *n) {
    for (int i = 0; i < grid_cells(l->grid); i += LANES) {
        vu x = (vu)vtrunc((vload(n->x + i) + 0.5f) * (float)NODE_STEPS_PER_CELL);
        vu y = (vu)vtrunc((vload(n->y + i) + 0.5f) * (float)NODE_STEPS_PER_CELL);
        vstore_bits(l->plane[PLANE_NODE] + i,
                    x | y << NODE_Y_SHIFT | vload_bits(n->direction + i) << NODE_DIRECTION_SHIFT |
                        vload_bits(n->flags + i));
    }
}

static void inherit_tilt(arena *memory, const level *parent, const level *l, network *n) {
    size_t mark = memory->used;
    float *coarse = arena_plane(memory, parent->grid), per_cell = 1 / level_cell_m(parent->index);
    for (int i = 0; i < grid_cells(parent->grid); i += LANES)
        vstore(coarse + i, tilt_at(parent->plane[PLANE_HEIGHT] + i, parent->grid.width) * per_cell);
    V(upsample_smooth)(coarse, parent->grid, n->tilt, l->grid);
    memory->used = mark;
}

void V(make_level)(trn_generator *generator, const pinned *above, const sites *found, level *l) {
    const terrain *t = &generator->terrain;
    arena *memory = &generator->memory;
    grid g = l->grid;
    int tier = l->index - t->shrink;
    for (int id = 0; id < level_plane_count(t, l->index); id++)
        l->plane[id] = arena_plane(memory, g);
    network n = {.x = arena_plane(memory, g),
                 .y = arena_plane(memory, g),
                 .direction = arena_plane(memory, g),
                 .flags = arena_plane(memory, g),
                 .tilt = arena_plane(memory, g),
                 .grade = arena_plane(memory, g)};
    shaping maps = V(room_for_shaping)(memory, found, l);
    size_t mark = memory->used;

    level parent = {.index = l->index - 1, .grid = grid_of(parent_span(g))};
    for (int id = 0; tier > 0 && id < level_plane_count(t, parent.index); id++)
        parent.plane[id] = V(read_plane)(memory, above, id, parent.grid);
    V(make_maps)(generator, &parent, l);
    V(shape_maps)(generator, found, l, &maps);
    n.floor = maps.floor, n.wall = maps.wall, n.steep = maps.steep, n.sea = maps.sea;

    bool has_land = scatter_nodes(t, l, &n);
    if (tier > 0) {
        const float *lakes_born = V(inherit_lakes)(generator, &parent, l);
        if (has_land) {
            inherit_tilt(memory, &parent, l, &n);
            V(inherit_channels)(generator, &parent, lakes_born, l, &n);
            V(sink_depressions)(found, l, &n);
        }
    } else {
        V(fill_plane)(n.tilt, g, 0);
        V(fill_plane)(n.grade, g, 0);
        V(fill_plane)(l->plane[PLANE_LAKE], g, NO_LAKE);
        V(fill_plane)(l->plane[PLANE_BASIN], g, 0);
        if (has_land) V(seed_basins)(generator, l, &n);
    }
    memory->used = mark;
    if (has_land) V(drain)(generator, l, &n);
    pack_nodes(l, &n);
}
