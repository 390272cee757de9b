// Makes a level that is no finer than its charts. Its ground is the map itself.
#include "v2/maps/guide.h"
#include "v2/pyramid/stages.h"

level V2(start_charted)(const engine *e, int zoom, span inner) {
    const world *w = &e->world;
    level l = V2(new_level)(w, e->source.memory, zoom, inner, CHARTED_HALO);
    uint64_t salt = salt_of(w, RANDOM_NODES, zoom);
    float cell_m = node_cell_m(zoom);
    EACH_VECTOR_AT (l.grid, i, x, y) {
        vu bits = white_bits(salt, l.grid.x + x, l.grid.y + y);
        vstore_bits(l.word + i,
                    words_of(0.5f + JITTER_CELLS * white_signed(bits, 0),
                             0.5f + JITTER_CELLS * white_signed(bits, 1), vset_bits(WAY_SINK)));
        vstore(l.water_m + i, vset(-1));
        vstore(l.area_m2 + i, vset(0));
        vstore(l.runoff_m + i, vset(0));
        vstore(l.mantle + i, vset(0));
        vstore(l.lake_m + i, vset(NO_WATER));
        vstore(l.shore_m + i, vset(-SHORE_CELLS * cell_m));
        vstore(l.floor_m + i, vset(SHORE_CELLS * cell_m));
    }
    return l;
}

static void average_samples(const float *samples, grid of_samples, float *nodes, grid g,
                            span cells) {
    for (int64_t y = cells.y0; y < cells.y1; y++) {
        const float *north = samples + grid_index(of_samples, 2 * cells.x0, 2 * y),
                    *south = north + of_samples.width;
        float *out = nodes + grid_index(g, cells.x0, y);
        for (int x = 0; x < cells.x1 - cells.x0; x++)
            out[x] =
                0.25f * ((north[2 * x] + north[2 * x + 1]) + (south[2 * x] + south[2 * x + 1]));
    }
}

static const struct {
    float per_steep, most_m, most_share; // what valleys take from the mean height
    float least_share;                   // of the map's height, that is left in any valley
} VALLEYS = {.per_steep = 0.6f, .most_m = 24, .most_share = 0.3f, .least_share = 0.25f};

// Lowers the land by about as much as its valleys will, so that zooms agree.
static void allow_for_valleys(const world *w, const map *m) {
    EACH_VECTOR_AT (m->grid, i, x, y) {
        vf height_m = vload(m->field[FIELD_HEIGHT] + i), land_m = vat_least(height_m, 0);
        vf loss_m =
            vmin(vat_most(VALLEYS.per_steep * vload(m->field[FIELD_STEEP] + i), VALLEYS.most_m),
                 VALLEYS.most_share * land_m);
        vstore(m->field[FIELD_HEIGHT] + i,
               vselect(is_given(w, m->zoom, m->grid.x + x, m->grid.y + y), height_m,
                       height_m - loss_m));
    }
}

// Cuts the chart's valleys into the map, and keeps the detail that the map has between its nodes.
static void carve_valleys(const engine *e, level *l, const float *mean_m) {
    const world *w = &e->world;
    arena *memory = e->source.memory;
    grid g = l->grid, samples = grid_of(samples_of(l->inner));
    draft d = {
        e, w, memory, l, node_cell_m(l->zoom), .target_m = (float *)mean_m, .floor_m = l->floor_m};
    d.erosion = V2(survey_erosion)(&d);
    d.network = (network){arena_plane(memory, g), arena_plane(memory, g),
                          (uint32_t *)arena_plane(memory, g), NULL};
    EACH_VECTOR_OF (g, i) {
        vu word = vload_bits(l->word + i);
        vstore(d.network.x + i, word_x(word));
        vstore(d.network.y + i, word_y(word));
        vstore_bits(d.network.way + i, word_way(word));
    }
    float *map_m = l->ground_m, *smooth_m = arena_plane(memory, samples);
    l->ground_m = arena_plane(memory, samples);
    V2(carve_ground)(&d);
    V(upsample_sharp)(mean_m, g, smooth_m, samples);
    EACH_VECTOR_AT (samples, i, x, y) {
        vf was_m = vload(map_m + i),
           carved_m = was_m + (vload(l->ground_m + i) - vload(smooth_m + i));
        // The coast is the map's.
        vm keeps = vbelow(was_m, 0) | is_given(w, l->zoom, samples.x + x, samples.y + y);
        vstore(map_m + i, vselect(keeps, was_m, vmax(carved_m, VALLEYS.least_share * was_m)));
    }
    l->ground_m = map_m;
}

void V2(finish_charted)(const engine *e, level *l) {
    const world *w = &e->world;
    arena *memory = e->source.memory;
    size_t mark = memory->used;
    span nodes = span_grown(l->inner, CHARTED_HALO);
    float *mean_m = l->field[FIELD_HEIGHT];
    V2(draw_weather)(w, memory, l->zoom - 1, nodes, l->field[FIELD_WET]);
    map m = V2(new_map)(memory, l->zoom, samples_of(nodes));
    V2(draw_map)(w, memory, &m);
    if (l->zoom < w->chart_zoom) allow_for_valleys(w, &m);
    for (int id = 0; id < MAP_FIELD_COUNT; id++)
        average_samples(m.field[id], m.grid, l->field[id], l->grid, nodes);
    copy_cells(m.field[FIELD_HEIGHT], m.grid, l->ground_m, grid_of(samples_of(l->inner)),
               samples_of(l->inner));
    memory->used = mark;
    V2(find_sand)(w, l);
    if (l->zoom == w->chart_zoom) carve_valleys(e, l, mean_m);
    V(fill_plane)(l->field[FIELD_HEIGHT], l->grid, MAP_IS_SPENT);
    memory->used = mark;
}
