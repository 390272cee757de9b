// Makes a level from the one above. This is the pipeline.
#include "v2/pyramid/stages.h"

level V2(new_level)(const world *w, arena *memory, int zoom, span inner, int halo) {
    level l = {.zoom = zoom, .grid = grid_of(span_grown(inner, halo)), .inner = inner};
    float **planes[] = {&l.water_m, &l.area_m2, &l.runoff_m, &l.lake_m,
                        &l.shore_m, &l.floor_m, &l.mantle};
    l.word = (uint32_t *)arena_plane(memory, l.grid);
    for (int k = 0; k < COUNT_OF(planes); k++) *planes[k] = arena_plane(memory, l.grid);
    for (int id = 0; id < FIELD_COUNT && zoom <= w->last_map_zoom; id++)
        l.field[id] = arena_plane(memory, l.grid);
    l.ice_m = filled_plane(memory, l.grid, NO_ICE_SLOPE * node_cell_m(zoom));
    l.ground_m = arena_plane(memory, grid_of(samples_of(inner)));
    return l;
}

static level read_parent(arena *memory, const pins *p, span inner) {
    level l = {.zoom = p->zoom, .inner = parent_nodes(inner), .grid = grid_of(parent_nodes(inner))};
    l.word = (uint32_t *)V2(read_page)(memory, p, PAGE_WORD, l.grid);
    float **planes[] = {
        [PAGE_WATER] = &l.water_m, [PAGE_AREA] = &l.area_m2,  [PAGE_RUNOFF] = &l.runoff_m,
        [PAGE_LAKE] = &l.lake_m,   [PAGE_SHORE] = &l.shore_m, [PAGE_FLOOR] = &l.floor_m,
        [PAGE_MANTLE] = &l.mantle, [PAGE_ICE] = &l.ice_m};
    for (int page = PAGE_WATER; page < PAGE_GROUND; page++)
        *planes[page] = V2(read_page)(memory, p, page, l.grid);
    return l;
}

static const struct {
    float most_steeps; // the most that a ridge stands over the map, for its steepness
    float sand_spread; // no level has more sand than this much of its parent's
} DETAIL = {.most_steeps = 4, .sand_spread = 1.2f};

// The target gains what the map has at this level and lacked at the one above.
static void add_map_detail(const draft *d, const pins *parent) {
    level *l = d->level;
    size_t mark = d->memory->used;
    map m = {l->zoom - 1, span_of(l->grid), l->grid, {0}};
    memcpy(m.field, l->field, sizeof m.field);
    V2(draw_map)(d->world, d->memory, &m);
    // The ground came down by the sharp filter, and any other would leave rings round each scarp.
    grid above = grid_of(span_to_resample(m.cells));
    float *before_m = arena_plane(d->memory, l->grid);
    V(upsample_sharp)
    (V2(read_page)(d->memory, parent, PAGE_FIELDS + FIELD_HEIGHT, above), above, before_m, l->grid);
    const float *wet = V2(carry_page)(d->memory, parent, PAGE_FIELDS + FIELD_WET, m.zoom, m.cells);
    const float *sand =
        V2(carry_page)(d->memory, parent, PAGE_FIELDS + FIELD_SAND, m.zoom, m.cells);
    memcpy(l->field[FIELD_WET], wet, sizeof(float) * (size_t)grid_cells(l->grid));
    V2(find_sand)(d->world, l);
    EACH_VECTOR_OF (l->grid, i) {
        vf map_m = vload(l->field[FIELD_HEIGHT] + i), coarse_m = vload(before_m + i),
           was_m = vload(d->target_m + i);
        // A valley grows shallower where the ground that it was cut into turns out nearer sea
        // level.
        vf kept = vclamp(map_m * coarse_m / (coarse_m * coarse_m + 1e-6f), 0, 1);
        vf detail_m = map_m - coarse_m + vat_least(coarse_m - was_m, 0) * (1.0f - kept);
        // Nor does ground that was filled to hold a stream stay far over the map.
        detail_m -=
            vat_least(was_m - coarse_m - DETAIL.most_steeps * vload(l->field[FIELD_STEEP] + i), 0);
        vf target_m =
            vselect(vbelow(vabs(coarse_m), 2 * TRN_MAX_HEIGHT_M), was_m + detail_m, was_m);
        // What the map has as sea, no sum of details may lift out of it.
        vm is_sea = vbelow(was_m, 0) & vbelow(map_m, 0);
        vstore(d->target_m + i,
               vselect(is_sea, vmin(target_m, 0.5f * vmax(was_m, map_m)), target_m));
        vstore(l->field[FIELD_SAND] + i,
               vmin(vload(l->field[FIELD_SAND] + i), DETAIL.sand_spread * vload(sand + i)));
    }
    d->memory->used = mark;
}

static void carry_fields(const draft *d, const pins *from) {
    static const field_id NEEDED[] = {FIELD_STEEP,   FIELD_STRATA,  FIELD_LAVA,
                                      FIELD_VARIETY, FIELD_DROWNED, FIELD_WARMTH,
                                      FIELD_WET,     FIELD_SAND,    FIELD_UPLIFT};
    level *l = d->level;
    for (int k = 0; k < COUNT_OF(NEEDED); k++)
        l->field[NEEDED[k]] = V2(carry_page)(d->memory, from, PAGE_FIELDS + (int)NEEDED[k],
                                             l->zoom - 1, span_of(l->grid));
}

static heritage read_heritage(arena *memory, const pins *parent, grid g) {
    grid wide = grid_of(span_grown(span_of(g), HERITAGE_MARGIN));
    return (heritage){V2(read_ground)(memory, parent, wide) + grid_index(wide, g.x, g.y),
                      wide.width};
}

static void pack_words(const draft *d) {
    const network *n = &d->network;
    EACH_VECTOR_OF (d->level->grid, i)
        vstore_bits(d->level->word + i,
                    words_of(vload(n->x + i), vload(n->y + i), vload_bits(n->way + i)) |
                        vload_bits(n->flags + i));
}

level V2(refine_level)(const engine *e, const ancestors *from, int zoom, span inner) {
    const world *w = &e->world;
    arena *memory = e->source.memory;
    level l = V2(new_level)(w, memory, zoom, inner, HALO);
    size_t mark = memory->used;
    bool reads_map = zoom <= w->last_map_zoom;
    draft d = {e,
               w,
               memory,
               &l,
               node_cell_m(zoom),
               .target_m = V2(read_ground)(memory, &from->parent, l.grid),
               .floor_m = arena_plane(memory, l.grid),
               .heritage = read_heritage(memory, &from->parent, l.grid),
               .slope = arena_plane(memory, l.grid)};
    if (reads_map)
        add_map_detail(&d, &from->parent);
    else
        carry_fields(&d, &from->fields);
    V2(add_landmarks)(&d, &from->landmarks);

    level parent = read_parent(memory, &from->parent, inner);
    V2(gather_mantle)(&d, &parent);
    V2(carry_floors)(&d, &parent);
    V2(carry_ice)(&d, &parent);
    d.erosion = V2(survey_erosion)(&d);
    V2(reshape_target)(&d, &parent);
    V2(step_beds)(&d);
    V2(slip_slopes)(&d);
    V2(cut_bluffs)(&d, &parent);
    V2(spread_fans)(&d, &parent);
    V2(inherit_lakes)(&d, &parent);
    d.network = V2(scatter_nodes)(&d);
    V2(inherit_channels)(&d, &parent);
    V2(sink_hollows)(&d, &from->parent, &from->landmarks);
    V2(drain_free_nodes)(&d);
    V2(drain_leaking_lakes)(&d);
    V2(choose_lakes)(&d);
    pack_words(&d);

    V2(carve_ground)(&d);
    V2(weather_ground)(&d);
    if (reads_map) V2(keep_sand_from_rivers)(&d);
    memory->used = mark;
    return l;
}
