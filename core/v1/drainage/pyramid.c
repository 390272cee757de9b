// Finds a level's blocks in the cache, and makes the missing ones from the level above.
#include "v1/drainage/level.h"
#include "v1/landforms/sites.h"

// The most that making a level takes from the stack.
enum { MAKING_PLANES = 64, MAKING_SPARE_BYTES = 1 << 20 };

// Columns and rows of a pinned level's blocks: x0 <= column < x1, y0 <= row < y1.
typedef struct patch {
    int x0, y0, x1, y1;
} patch;

static block_key key_of(const terrain *t, const pinned *p, int column, int row) {
    return (block_key){{t->identity[0], t->identity[1]},
                       p->x + column * BLOCK_SIDE,
                       p->y + row * BLOCK_SIDE,
                       p->level};
}

static trn_error keep_blocks(trn_generator *generator, const level *made, patch area, pinned *p) {
    int planes = level_plane_count(&generator->terrain, p->level);
    for (int row = area.y0; row < area.y1; row++)
        for (int column = area.x0; column < area.x1; column++) {
            block **slot = &p->blocks[row * p->columns + column];
            if (*slot) continue;
            block_key key = key_of(&generator->terrain, p, column, row);
            block *b = trn_cache_new_block(generator->cache, &key, planes);
            if (!b) return TRN_ERROR_MEMORY;
            generator->kernels->copy_block(made, b);
            // Every jump across the world needs the top levels, though no one looks at them.
            b->lives = p->level - generator->terrain.shrink <= 2 ? 4 : 0;
            *slot = trn_cache_publish(generator->cache, b);
        }
    return TRN_OK;
}

static trn_error make_patch(trn_generator *generator, patch area, pinned *p) {
    int tier = p->level - generator->terrain.shrink;
    span cells = {p->x + area.x0 * BLOCK_SIDE, p->y + area.y0 * BLOCK_SIDE,
                  p->x + area.x1 * BLOCK_SIDE, p->y + area.y1 * BLOCK_SIDE};
    level made = {.index = p->level,
                  .grid = grid_of(span_grown(cells, tier == 0 ? TOP_LEVEL_HALO : LEVEL_HALO))};
    size_t mark = generator->memory.used;
    pinned parent = {0};
    sites found = {0};
    trn_error error = TRN_OK;
    if (tier > 0) error = trn_pin_level(generator, p->level - 1, parent_span(made.grid), &parent);
    if (!error)
        error = trn_find_sites(generator, p->level, span_of(made.grid), SITES_SHAPING, &found);
    size_t bytes = MAKING_PLANES * plane_bytes(made.grid) + MAKING_SPARE_BYTES;
    if (!error && !arena_has_room(&generator->memory, bytes)) error = TRN_ERROR_MEMORY;
    if (!error) {
        generator->kernels->make_level(generator, &parent, &found, &made);
        error = keep_blocks(generator, &made, area, p);
    }
    trn_unpin_level(generator, &parent);
    generator->memory.used = mark;
    return error;
}

static int halo_cost(patch area) { return (area.x1 - area.x0 + 1) * (area.y1 - area.y0 + 1); }

// The first rows that lack claimed blocks. Further rows join them while one halo around all is
// cheaper than a halo each. Empty when nothing is missing.
static patch next_patch(const pinned *p, const claim *mine) {
    patch area = {0, 0, 0, 0};
    for (int row = 0; row < p->rows; row++) {
        patch line = {p->columns, row, 0, row + 1};
        for (int column = 0; column < p->columns; column++) {
            int i = row * p->columns + column;
            if (p->blocks[i] || !(mine->bits >> i & 1)) continue;
            line.x0 = min_i(line.x0, column);
            line.x1 = column + 1;
        }
        if (!line.x1) continue;
        patch joined = {min_i(area.x0, line.x0), area.y0, max_i(area.x1, line.x1), line.y1};
        if (!area.x1)
            area = line;
        else if (halo_cost(joined) <= halo_cost(area) + halo_cost(line))
            area = joined;
        else
            break;
    }
    return area;
}

trn_error trn_pin_level(trn_generator *generator, int index, span cells, pinned *out) {
    *out = (pinned){.level = index, .x = cells.x0 & -BLOCK_SIDE, .y = cells.y0 & -BLOCK_SIDE};
    out->columns = (int)(cells.x1 - out->x + BLOCK_SIDE - 1) / BLOCK_SIDE;
    out->rows = (int)(cells.y1 - out->y + BLOCK_SIDE - 1) / BLOCK_SIDE;
    if (out->columns > MAX_PINNED_SIDE || out->rows > MAX_PINNED_SIDE) {
        out->columns = out->rows = 0;
        return TRN_ERROR_RANGE;
    }
    block_key keys[MAX_PINNED_SIDE * MAX_PINNED_SIDE];
    int count = out->columns * out->rows;
    for (int i = 0; i < count; i++)
        keys[i] = key_of(&generator->terrain, out, i % out->columns, i / out->columns);
    trn_error error = TRN_OK;
    claim mine = {.keys = keys, .count = count};
    while (!error && trn_cache_pin(generator->cache, &mine, out->blocks)) {
        for (patch area = next_patch(out, &mine); area.x1 && !error; area = next_patch(out, &mine))
            error = make_patch(generator, area, out);
        trn_cache_end_claim(generator->cache, &mine);
    }
    if (error) trn_unpin_level(generator, out);
    return error;
}

void trn_unpin_level(trn_generator *generator, pinned *p) {
    if (p->rows) trn_cache_unpin(generator->cache, p->blocks, p->columns * p->rows);
    p->columns = p->rows = 0;
}
