// Copies planes between blocks and grids.
#include "v2/pyramid/stages.h"

// `count` is even.
INLINE void copy_run(const float *from, float *to, int count) {
    if (count < LANES) {
        for (int i = 0; i < count; i++) memcpy(to + i, from + i, sizeof(float));
        return;
    }
    for (int i = 0; i + LANES < count; i += LANES) vstore(to + i, vload(from + i));
    vstore(to + count - LANES, vload(from + count - LANES));
}

// `scale` is 1 for a page of nodes, and 2 for the ground.
INLINE float *read_blocks(arena *memory, const pins *p, int page, int scale, grid g) {
    float *out = arena_plane(memory, g);
    int side = scale * BLOCK_SIDE, page_rows = BLOCK_CELLS / side;
    int left = (int)(g.x - scale * p->x), right = min_i(left + g.width, p->columns * side);
    int top = (int)(g.y - scale * p->y), bottom = min_i(top + g.height, p->rows * side);
    for (int y = max_i(top, 0), below; y < bottom; y = below) {
        below = min_i(y - y % page_rows + page_rows, bottom);
        for (int x = max_i(left, 0), next; x < right; x = next) {
            next = min_i(x - x % side + side, right);
            const block *b = p->blocks[y / side * p->columns + x / side];
            const float *from =
                b->plane[page + y % side / page_rows] + y % page_rows * side + x % side;
            float *to = out + (y - top) * g.width + x - left;
            for (int row = y; row < below; row++, from += side, to += g.width)
                copy_run(from, to, next - x);
        }
    }
    return out;
}

float *V2(read_page)(arena *memory, const pins *p, int page, grid g) {
    return read_blocks(memory, p, page, 1, g);
}

float *V2(read_ground)(arena *memory, const pins *p, grid samples) {
    return read_blocks(memory, p, PAGE_GROUND, 2, samples);
}

float *V2(carry_page)(arena *memory, const pins *p, int page, int zoom, span cells) {
    if (zoom == p->zoom - 1) return V2(read_page)(memory, p, page, grid_of(cells));
    float *plane = arena_plane(memory, grid_of(cells));
    size_t mark = memory->used;
    span above = span_to_resample(cells);
    V(upsample_smooth)
    (V2(carry_page)(memory, p, page, zoom - 1, above), grid_of(above), plane, grid_of(cells));
    memory->used = mark;
    return plane;
}

bool V2(page_exceeds)(const pins *p, int page, int zoom, span cells, float limit) {
    span nodes = span_at(cells, zoom, p->zoom - 1);
    unsigned any = 0;
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = p->x + ((nodes.x0 - p->x) & -LANES); x < nodes.x1; x += LANES) {
            page_cell cell = cell_in(p, x, y);
            any |= vmask_bits(vabove(vload(cell.pages[page] + cell.index), limit));
        }
    return any;
}

static void write_page(const void *plane, int first, int width, int side, float *page) {
    const float *from = (const float *)plane + first;
    for (float *row = page; row < page + BLOCK_CELLS; row += side, from += width)
        for (int x = 0; x < side; x += LANES) vstore(row + x, vload(from + x));
}

void V2(write_block)(const level *l, block *to) {
    const void *planes[] = {
        [PAGE_WORD] = l->word,       [PAGE_WATER] = l->water_m, [PAGE_AREA] = l->area_m2,
        [PAGE_RUNOFF] = l->runoff_m, [PAGE_LAKE] = l->lake_m,   [PAGE_SHORE] = l->shore_m,
        [PAGE_FLOOR] = l->floor_m,   [PAGE_MANTLE] = l->mantle, [PAGE_ICE] = l->ice_m};
    int first = grid_index(l->grid, to->key.x, to->key.y);
    for (int page = 0; page < PAGE_GROUND; page++)
        write_page(planes[page], first, l->grid.width, BLOCK_SIDE, to->plane[page]);
    for (int page = PAGE_FIELDS; page < to->planes; page++)
        write_page(l->field[page - PAGE_FIELDS], first, l->grid.width, BLOCK_SIDE, to->plane[page]);
    grid samples = grid_of(samples_of(l->inner));
    for (int k = 0; k < 4; k++)
        write_page(l->ground_m,
                   grid_index(samples, 2 * to->key.x, 2 * to->key.y + k * BLOCK_SIDE / 2),
                   samples.width, 2 * BLOCK_SIDE, to->plane[PAGE_GROUND + k]);
}
