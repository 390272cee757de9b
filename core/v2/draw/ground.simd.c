// The ground of a strip. Past the last level each zoom interpolates the one before, and adds crags
// where the slope is too steep for soil, and faint hummocks elsewhere.
#include "v2/draw/strip.h"

static const struct {
    float spacing;             // of the noise, in samples
    float bare_slopes[2];      // soil gives way to rock between these
    float crag, hummock;       // the noise's height over a sample's width
    float on_flats, per_slope; // flats are smoother
    float shore_share;
} DETAIL = {.spacing = 2.6f,
            .bare_slopes = {0.62f, 1.0f},
            .crag = 0.12f,
            .hummock = 0.009f,
            .on_flats = 0.15f,
            .per_slope = 5,
            .shore_share = 0.3f};

static void add_detail(const strip *s, int zoom, span cells, float *ground_m, float *stone) {
    grid g = grid_of(cells);
    if (zoom == LAST_LEVEL_ZOOM) return;
    size_t mark = s->memory->used;
    span above = detail_span(cells, zoom, zoom - 1);
    grid from = grid_of(above);
    float *coarse_m = zoom - 1 == LAST_LEVEL_ZOOM ? V2(read_ground)(s->memory, &s->set->level, from)
                                                  : arena_plane(s->memory, from);
    float *bare = arena_plane(s->memory, from), cell_m = zoom_cell_m(zoom);
    float *uneven = arena_plane(s->memory, from), *hummocks = arena_plane(s->memory, g);
    add_detail(s, zoom - 1, above, coarse_m, bare);
    // Rock that a coarser zoom laid bare stays so, though its ledges are level.
    EACH_INNER_VECTOR (from, i) {
        vf slope = slope_of(incline_at(coarse_m + i, from.width, 2 * cell_m));
        vf steep = vstep(slope, DETAIL.bare_slopes[0], DETAIL.bare_slopes[1]);
        vstore(uneven + i,
               DETAIL.hummock * vat_most(DETAIL.on_flats + DETAIL.per_slope * slope, 1));
        vstore(bare + i,
               zoom - 1 == LAST_LEVEL_ZOOM ? steep : vmix(vload(bare + i), steep, vset(0.25f)));
    }
    V(upsample_sharp)(coarse_m, from, ground_m, g);
    V(upsample_smooth)(bare, from, stone, g);
    V(upsample_smooth)(uneven, from, hummocks, g);
    octave o = octave_of(salt_of(s->world, RANDOM_DETAIL, zoom), DETAIL.spacing);
    float scale_m = cell_m * s->world->p.detail_roughness;
    EACH_VECTOR_AT (g, i, x, y) {
        vf noise = noise_at(&o, g.x + x, g.y + y), rock = vload(stone + i),
           was_m = vload(ground_m + i);
        vf hummock_m = vmin(scale_m * vload(hummocks + i), DETAIL.shore_share * vabs(was_m));
        vstore(ground_m + i,
               was_m + hummock_m * noise + (DETAIL.crag * scale_m) * rock * ridged(noise));
    }
    s->memory->used = mark;
}

// Eases the highest summits under the limit, instead of cutting them off.
static void limit_heights(const strip *s) {
    const float knee_m = 8600, room_m = TRN_MAX_HEIGHT_M - 500 - knee_m; // pillars stand on top
    EACH_VECTOR_OF (s->grid, i) {
        vf ground_m = vload(s->ground_m + i);
        vm is_extreme = vabove(vabs(ground_m), knee_m);
        if (!vany(is_extreme)) continue;
        vf kept_m = vclamp(ground_m, -knee_m, knee_m);
        vstore(s->ground_m + i,
               vselect(is_extreme, kept_m + room_m * vsquash((ground_m - kept_m) * (1 / room_m)),
                       ground_m));
    }
}

void V2(draw_ground)(strip *s) {
    const pins *p = &s->set->level;
    if (s->zoom <= LAST_LEVEL_ZOOM) {
        s->ground_m = V2(read_ground)(s->memory, p, s->grid);
    } else {
        s->ground_m = arena_plane(s->memory, s->grid), s->stone = arena_plane(s->memory, s->grid);
        add_detail(s, s->zoom, s->cells, s->ground_m, s->stone);
    }
    limit_heights(s);
    s->valley = V2(carry_page)(s->memory, p, PAGE_FLOOR, s->zoom, s->cells);
    float edge_m = 0.4f * node_cell_m(p->zoom);
    EACH_VECTOR_OF (s->grid, i) vstore(s->valley + i, vramp(vload(s->valley + i), edge_m, -edge_m));
}

static bool has_lakes(const strip *s) {
    const pins *p = &s->set->level;
    span nodes = span_at(s->cells, s->zoom, p->zoom - 1);
    unsigned any = 0;
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = p->x + ((nodes.x0 - p->x) & -LANES); x < nodes.x1; x += LANES) {
            page_cell cell = cell_in(p, x, y);
            any |= vmask_bits(vabove(vload(cell.pages[PAGE_LAKE] + cell.index), NO_WATER));
        }
    return any;
}

static void carry_lakes(const strip *s, int zoom, span cells, float *planes[2]) {
    const pins *p = &s->set->level;
    for (int k = 0; k < 2; k++)
        planes[k] = zoom == p->zoom - 1 ? V2(read_page)(s->memory, p, PAGE_LAKE + k, grid_of(cells))
                                        : arena_plane(s->memory, grid_of(cells));
    if (zoom == p->zoom - 1) return;
    size_t mark = s->memory->used;
    span above = span_to_resample(cells);
    float *coarse[2];
    carry_lakes(s, zoom - 1, above, coarse);
    V2(carry_lakes)(coarse, grid_of(above), planes, grid_of(cells), zoom_cell_m(zoom));
    s->memory->used = mark;
}

void V2(draw_still_water)(strip *s) {
    s->level_m = filled_plane(s->memory, s->grid, 0);
    if (!has_lakes(s)) return;
    float *planes[2];
    carry_lakes(s, s->zoom, s->cells, planes);
    s->lake_m = planes[0], s->shore_m = planes[1];
    EACH_VECTOR_OF (s->grid, i) {
        vf lake_m = vload(s->lake_m + i), shore_m = vload(s->shore_m + i);
        vstore(s->level_m + i, vselect(vabove(shore_m, 0), lake_m, vset(0)));
        if (s->zoom > LAST_LEVEL_ZOOM)
            vstore(s->ground_m + i, with_sill(vload(s->ground_m + i), lake_m, shore_m,
                                              node_cell_m(LAST_LEVEL_ZOOM)));
    }
}
