// Finds a level's blocks in the cache, and makes the missing ones: from the charts while the level
// is no finer than they are, and from the level above after that.
#include <string.h>

#include "v2/maps/guide.h"
#include "v2/pyramid/kernels.h"

// The most blocks a side that are made together, and what that takes from the stack.
enum { MAX_REFINED_SIDE = 5, MAX_CHARTED_SIDE = 3, MAX_MIXED_SIDE = 2 };
enum { REFINING_PLANES = 112, CHARTING_PLANES = 4 * MAP_PLANES + 24, SPARE_BYTES = 1 << 20 };

// Jumps across the world need the coarse levels, though no one looks at them.
enum { LONG_LIVED_TIER = CHART_TIER + 1, EXTRA_LIVES = 4 };

static block_key key_at(const engine *e, const pins *p, int column, int row) {
    return (block_key){{e->world.identity[0], e->world.identity[1]},
                       p->x + column * BLOCK_SIDE,
                       p->y + row * BLOCK_SIDE,
                       p->zoom};
}

typedef struct making {
    bool is_refined, is_charted;
    span zone; // the guide's nodes
} making;

static making plan_making(const world *w, int zoom, span nodes) {
    making m = {zoom > w->chart_zoom, zoom <= w->chart_zoom, {0}};
    if (!w->guide || (zoom > w->guide_chart_zoom) == m.is_refined) return m;
    m.zone = cells_over(w->guide->zone_m, zoom - 1);
    if (span_holds(m.zone, nodes)) return (making){!m.is_refined, !m.is_charted, m.zone};
    if (!span_is_empty(span_within(m.zone, nodes))) m.is_refined = m.is_charted = true;
    return m;
}

static bool has_room(const engine *e, span inner, int halo, size_t planes) {
    return arena_has_room(e->source.memory,
                          planes * plane_bytes(grid_of(span_grown(inner, halo))) + SPARE_BYTES);
}

static trn_error make_charted(engine *e, int zoom, span inner, level *made) {
    if (!has_room(e, inner, CHARTED_HALO, CHARTING_PLANES)) return TRN_ERROR_MEMORY;
    *made = e->kernels->start_charted(e, zoom, inner);
    trn_error error = trn_v2_lay_charts(e, made);
    if (!error) e->kernels->finish_charted(e, made);
    return error;
}

static trn_error make_refined(engine *e, int zoom, span inner, level *made) {
    const world *w = &e->world;
    span nodes = span_grown(inner, HALO);
    ancestors from = {0};
    trn_error error = trn_v2_pin(e, zoom - 1, parent_nodes(inner), &from.parent);
    if (!error && zoom > w->last_map_zoom)
        error =
            trn_v2_pin(e, w->last_map_zoom, span_at(nodes, zoom, w->last_map_zoom), &from.fields);
    if (!error)
        error = trn_v2_find_landmarks(e, zoom,
                                      metres_of(span_grown(nodes, 2 * PARENT_MARGIN), zoom - 1),
                                      LANDMARKS_OF_GROUND, &from.landmarks);
    if (!error && !has_room(e, inner, HALO, REFINING_PLANES)) error = TRN_ERROR_MEMORY;
    if (!error) *made = e->kernels->refine(e, &from, zoom, inner);
    trn_v2_unpin(e, &from.parent);
    trn_v2_unpin(e, &from.fields);
    return error;
}

// Copies the nodes and samples within `zone` from one block to another at the same place.
static void copy_zone(const block *from, block *to, span zone) {
    span cells = {to->key.x, to->key.y, to->key.x + BLOCK_SIDE, to->key.y + BLOCK_SIDE};
    zone = span_within(zone, cells);
    for (int64_t y = zone.y0; y < zone.y1 && zone.x0 < zone.x1; y++)
        for (int page = 0; page < to->planes; page++) {
            bool is_ground = page >= PAGE_GROUND && page < PAGE_FIELDS;
            int row = (int)(y - cells.y0), rows = is_ground ? 2 : 1,
                per_page = BLOCK_SIDE / (rows * rows);
            if (is_ground && row / per_page != page - PAGE_GROUND) continue;
            for (int k = 0; k < rows; k++) {
                int first =
                    ((row % per_page * rows + k) * BLOCK_SIDE + (int)(zone.x0 - cells.x0)) * rows;
                memcpy(to->plane[page] + first, from->plane[page] + first,
                       sizeof(float) * (size_t)(rows * (zone.x1 - zone.x0)));
            }
        }
}

// `guided` is null, or gives the nodes within `zone`.
static trn_error keep_block(engine *e, const level *made, const level *guided, span zone,
                            block_key key, block **slot) {
    const world *w = &e->world;
    int pages = made->zoom <= w->last_map_zoom ? PAGE_COUNT : PAGE_FIELDS;
    block *b = trn_cache_new_block(e->source.cache, &key, pages);
    if (!b) return TRN_ERROR_MEMORY;
    e->kernels->write_block(made, b);
    if (guided) {
        size_t mark = e->source.memory->used;
        float *planes[PAGE_COUNT];
        for (int page = 0; page < pages; page++)
            planes[page] = arena_take(e->source.memory, BLOCK_CELLS * sizeof(float));
        block other = {.key = key, .planes = pages, .plane = planes};
        e->kernels->write_block(guided, &other);
        copy_zone(&other, b, zone);
        e->source.memory->used = mark;
    }
    b->lives = made->zoom - w->shrink <= LONG_LIVED_TIER ? EXTRA_LIVES : 0;
    *slot = trn_cache_publish(e->source.cache, b);
    return TRN_OK;
}

// `patch` counts the pins' blocks.
static span nodes_of(const pins *p, span patch) {
    return (span){p->x + patch.x0 * BLOCK_SIDE, p->y + patch.y0 * BLOCK_SIDE,
                  p->x + patch.x1 * BLOCK_SIDE, p->y + patch.y1 * BLOCK_SIDE};
}

static trn_error make_patch(engine *e, span patch, pins *p) {
    span inner = nodes_of(p, patch);
    making m = plan_making(&e->world, p->zoom, inner);
    size_t mark = e->source.memory->used;
    level refined, charted;
    trn_error error = m.is_charted ? make_charted(e, p->zoom, inner, &charted) : TRN_OK;
    if (!error && m.is_refined) error = make_refined(e, p->zoom, inner, &refined);
    const level *made = m.is_refined ? &refined : &charted, *guided = NULL;
    if (m.is_refined && m.is_charted) {
        bool is_guide_charted = p->zoom <= e->world.guide_chart_zoom;
        made = is_guide_charted ? &refined : &charted,
        guided = is_guide_charted ? &charted : &refined;
    }
    for (int row = (int)patch.y0; row < patch.y1; row++)
        for (int column = (int)patch.x0; column < patch.x1 && !error; column++) {
            block **slot = &p->blocks[row * p->columns + column];
            if (!*slot)
                error = keep_block(e, made, guided, m.zone, key_at(e, p, column, row), slot);
        }
    e->source.memory->used = mark;
    return error;
}

static bool is_wanted(const pins *p, const claim *mine, int column, int row) {
    int i = row * p->columns + column;
    return column < p->columns && row < p->rows && !p->blocks[i] && mine->bits >> i & 1;
}

// A rectangle of claimed blocks that are missing, which grows east and then south from the first.
// Empty when there are none.
static span next_patch(const engine *e, const pins *p, const claim *mine) {
    making m = plan_making(&e->world, p->zoom, pinned_span(p));
    int most = !m.is_charted ? MAX_REFINED_SIDE : m.is_refined ? MAX_MIXED_SIDE : MAX_CHARTED_SIDE;
    for (int i = 0; i < p->columns * p->rows; i++) {
        int left = i % p->columns, top = i / p->columns, right = left, bottom = top;
        while (right - left < most && is_wanted(p, mine, right, top)) right++;
        for (bool is_whole = right > left; is_whole; is_whole &= ++bottom - top < most)
            for (int column = left; column < right; column++)
                is_whole &= is_wanted(p, mine, column, bottom + 1);
        if (right > left) return (span){left, top, right, bottom};
    }
    return (span){0};
}

trn_error trn_v2_pin(engine *e, int zoom, span nodes, pins *out) {
    *out = (pins){.zoom = zoom,
                  .x = ((nodes.x0 + BLOCK_OFFSET) & -BLOCK_SIDE) - BLOCK_OFFSET,
                  .y = ((nodes.y0 + BLOCK_OFFSET) & -BLOCK_SIDE) - BLOCK_OFFSET};
    int64_t columns = (nodes.x1 - out->x + BLOCK_SIDE - 1) / BLOCK_SIDE,
            rows = (nodes.y1 - out->y + BLOCK_SIDE - 1) / BLOCK_SIDE;
    if (columns > MAX_PINNED_BLOCKS || rows > MAX_PINNED_BLOCKS) return TRN_ERROR_RANGE;
    out->columns = (int)columns, out->rows = (int)rows;
    block_key keys[MAX_PINNED_BLOCKS * MAX_PINNED_BLOCKS];
    claim mine = {.keys = keys, .count = out->columns * out->rows};
    for (int i = 0; i < mine.count; i++)
        keys[i] = key_at(e, out, i % out->columns, i / out->columns);
    trn_error error = TRN_OK;
    while (!error && trn_cache_pin(e->source.cache, &mine, out->blocks)) {
        for (span patch; !error && !span_is_empty(patch = next_patch(e, out, &mine));)
            error = make_patch(e, patch, out);
        trn_cache_end_claim(e->source.cache, &mine);
    }
    if (error) trn_v2_unpin(e, out);
    return error;
}

void trn_v2_unpin(engine *e, pins *p) {
    if (p->rows) trn_cache_unpin(e->source.cache, p->blocks, p->columns * p->rows);
    p->columns = p->rows = 0;
}
