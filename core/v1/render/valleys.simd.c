// Draws a level at twice its resolution. Every link is the bottom of a V, and a sample takes the
// lowest of the Vs around it, so ridges are sharp wherever two slopes meet.
#include "v1/landforms/radial.h"
#include "v1/render/surface.h"
#include "v1/tectonics/maps.h"

// For each node, its link to its receiver. Lengths are in cells.
typedef struct links {
    float *x, *y, *run_x, *run_y, *per_length2;
    float *bed_m, *bed_drop_m, *floor_m, *floor_drop_m;
    float *rise_m, *creep_m; // over one cell: of the V's sides, and of the floor that fills it
} links;

// The level's heights are those of its streams. The ground between them, which finer levels will
// raise, is added here, so that every zoom has the same mean.
static void add_relief_to_come(const terrain *t, level *l, const float *rise_m, float *slope) {
    float cell_m = level_cell_m(l->index);
    cell_scale scale = scale_of(t, cell_m / 2);
    float *heights = l->plane[PLANE_HEIGHT], *beds = l->plane[PLANE_BED];
    for (int i = 0; i < grid_cells(l->grid); i += LANES) {
        vf rock = vload(l->plane[PLANE_ROCK] + i);
        vf steepness = local_steepness(vload(l->plane[PLANE_STEEP] + i), rock);
        vf hillslope = hillslope_m(&t->p, steepness, rock);
        vf come_m = relief_to_come(t, steepness, hillslope,
                                   vset(cell_m / 2 - zoom_cell_m(LAST_DRAWN_ZOOM)));
        vf lifted_m = rise_m ? 0.72f * vload(rise_m + i) : vset(0);
        vf ashore = vramp(vload(l->plane[PLANE_BASIN] + i), 0.6f, 0.2f);
        vstore(beds + i, vload(beds + i) + come_m * (0.75f + 0.25f * ashore) + lifted_m * ashore);
        vstore(heights + i, vload(heights + i) + lifted_m * ashore);
        vstore(slope + i, stream_slope(scale, steepness, vset(1), hillslope));
    }
}

static links find_links(const surface *s, level *l, const float *rise_m) {
    grid g = l->grid;
    links k = {.bed_m = l->plane[PLANE_BED], .floor_m = l->plane[PLANE_HEIGHT]};
    float **planes[] = {&k.x,           &k.y,          &k.run_x,        &k.run_y,
                        &k.per_length2, &k.bed_drop_m, &k.floor_drop_m, &k.rise_m,
                        &k.creep_m};
    for (size_t i = 0; i < sizeof planes / sizeof *planes; i++)
        *planes[i] = arena_plane(s->memory, g);
    add_relief_to_come(s->terrain, l, rise_m, k.rise_m);
    float cell_m = level_cell_m(l->index);
    for (int i = g.width; i < grid_cells(g) - g.width; i += LANES) {
        vu word = vload_bits(l->plane[PLANE_NODE] + i), direction = node_direction(word);
        vu below = vbits(at_receiver(l->plane[PLANE_NODE] + i, g.width, direction));
        vf run_x = node_x(below) + step_x(direction) - node_x(word);
        vf run_y = node_y(below) + step_y(direction) - node_y(word);
        vstore(k.x + i, node_x(word));
        vstore(k.y + i, node_y(word));
        vstore(k.run_x + i, run_x);
        vstore(k.run_y + i, run_y);
        vstore(k.per_length2 + i, 1.0f / (run_x * run_x + run_y * run_y + 1e-4f));
        vstore(k.bed_drop_m + i, at_receiver(k.bed_m + i, g.width, direction) - vload(k.bed_m + i));
        vstore(k.floor_drop_m + i,
               at_receiver(k.floor_m + i, g.width, direction) - vload(k.floor_m + i));
        // The sides are at least steep enough to reach every node around.
        vf steepest = vset(0), bed = vload(k.bed_m + i);
        EACH_DIRECTION (d) {
            int other = i + neighbour(d, g.width);
            vu beside = vload_bits(l->plane[PLANE_NODE] + other);
            vf dx = node_x(beside) - node_x(word) + (float)STEP_X[d],
               dy = node_y(beside) - node_y(word) + (float)STEP_Y[d];
            vf climb = vat_least(vload(k.bed_m + other) - bed, 0);
            steepest = vmax(steepest, climb * climb / (dx * dx + dy * dy + 0.15f));
        }
        vf grade_m = -vload(k.floor_drop_m + i) / vsqrt(run_x * run_x + run_y * run_y + 0.3f);
        vf rise = vmax(vselect(vequal(direction, SINK), vset(0), vload(k.rise_m + i) * cell_m),
                       vsqrt(steepest));
        vf ashore = vramp(vload(l->plane[PLANE_BASIN] + i), 0.6f, 0.2f);
        vstore(k.rise_m + i, rise);
        vstore(k.creep_m + i, ashore * (0.025f * rise + vclamp(1.3f * grade_m, 0, 0.13f * cell_m)));
    }
    return k;
}

// `bluntness` rounds the bottom of each V over that share of a cell, as averaging finer cells
// would.
static void draw_links(const links *shared, float bluntness, grid from, grid to, float *surface_m,
                       float *bed_m) {
    const links k = *shared;
    int first = grid_index(from, to.x / 2, to.y / 2);
    for (int y = 0; y < to.height / 2; y++)
        for (int x = (to.width / 2 - 1) & -LANES; x >= 0; x -= LANES) {
            vf top[4], bed[4];
            for (int q = 0; q < 4; q++) top[q] = bed[q] = vset(UNREACHED);
            for (int n = 0; n < 9; n++) {
                int i = first + y * from.width + x + neighbour(n, from.width);
                vf west = (0.25f - (float)STEP_X[n]) - vload(k.x + i),
                   north = (0.25f - (float)STEP_Y[n]) - vload(k.y + i);
                vf run_x = vload(k.run_x + i), run_y = vload(k.run_y + i),
                   per_length2 = vload(k.per_length2 + i);
#pragma GCC unroll 4
                for (int q = 0; q < 4; q++) {
                    vf dx = q & 1 ? west + 0.5f : west, dy = q & 2 ? north + 0.5f : north;
                    vf along = vclamp((dx * run_x + dy * run_y) * per_length2, 0, 1);
                    dx -= along * run_x;
                    dy -= along * run_y;
                    vf away =
                        vsqrt(dx * dx + (dy * dy + bluntness * bluntness)) - 0.55f * bluntness;
                    vf rock = vload(k.bed_m + i) + along * vload(k.bed_drop_m + i) +
                              away * vload(k.rise_m + i);
                    vf floor = vload(k.floor_m + i) + along * vload(k.floor_drop_m + i) +
                               away * vload(k.creep_m + i);
                    top[q] = vmin(top[q], vmax(rock, floor));
                    bed[q] = vmin(bed[q], rock);
                }
            }
            // The last vector of a row may hold more samples than the row has room for.
            for (int row = 0; row < 2; row++) {
                float zipped[2][2 * LANES];
                int at = (2 * y + row) * to.width + 2 * x;
                vstore_zipped(zipped[0], top[2 * row], top[2 * row + 1]);
                vstore_zipped(zipped[1], bed[2 * row], bed[2 * row + 1]);
                for (int half = 0; half < 2 && 2 * x + half * LANES < to.width; half++) {
                    vstore(surface_m + at + half * LANES, vload(zipped[0] + half * LANES));
                    vstore(bed_m + at + half * LANES, vload(zipped[1] + half * LANES));
                }
            }
        }
}

// While the maps are still being refined, draws the ridges that the next level will have.
static void add_next_ridges(const surface *s, const level *l, const float *rise_m, grid g,
                            const valleys *v) {
    const terrain *t = s->terrain;
    if (l->index + 1 - t->shrink < FIRST_RIDGE_TIER) return;
    float *coarse = arena_plane(s->memory, l->grid), *gain_m = arena_plane(s->memory, g),
          *ridges = arena_plane(s->memory, g);
    float *grain[2];
    for (int k = 0; k < 2; k++) {
        grain[k] = arena_plane(s->memory, g);
        V(upsample_smooth)
        (V(read_plane)(s->memory, &s->scene->level, PLANE_GRAIN_COS + k, l->grid), l->grid,
         grain[k], g);
    }
    for (int i = 0; i < grid_cells(l->grid); i += LANES) {
        vf steep = vload(l->plane[PLANE_STEEP] + i);
        vf gain = 1.5f * steep / (1.0f + steep * (1 / 500.0f)) * vramp(steep, 5, 60) +
                  vclamp(vload(rise_m + i) - 2.0f, 0, 500) * 0.3f;
        vstore(coarse + i, gain * vramp(vload(l->plane[PLANE_BASIN] + i), 0.5f, 0.1f));
    }
    V(upsample_smooth)(coarse, l->grid, gain_m, g);
    V(fill_plane)(ridges, g, 0);
    V(fold_ridges)(t, l->index + 1, g, grain[0], grain[1], NULL, gain_m, ridges);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        vf height = vload(v->ground + i),
           change = vmax(vload(ridges + i), vat_most(-0.6f * height, 0));
        vstore(v->ground + i, height + change);
        vstore(v->valley + i, vload(v->valley + i) + change);
    }
}

valleys V(draw_valleys)(const surface *s) {
    const scene *sc = s->scene;
    arena *memory = s->memory;
    grid g = grid_of(s->spans[sc->level.level + 1]);
    valleys v;
    float **planes[] = {&v.ground, &v.level, &v.rock, &v.valley, &v.steep};
    for (size_t i = 0; i < sizeof planes / sizeof *planes; i++) *planes[i] = arena_plane(memory, g);
    size_t mark = memory->used;

    level l = {.index = sc->level.level, .grid = grid_of(s->spans[sc->level.level])};
    static const plane_id NEEDED[] = {PLANE_NODE,  PLANE_HEIGHT, PLANE_BED, PLANE_LAKE,
                                      PLANE_BASIN, PLANE_STEEP,  PLANE_SEA, PLANE_ROCK,
                                      PLANE_FLOOR, PLANE_WALL};
    for (size_t i = 0; i < sizeof NEEDED / sizeof *NEEDED - (sc->sites.count ? 0 : 2); i++)
        l.plane[NEEDED[i]] = V(read_plane)(memory, &sc->level, NEEDED[i], l.grid);
    shaping maps = {l.plane[PLANE_FLOOR], l.plane[PLANE_WALL], l.plane[PLANE_STEEP],
                    l.plane[PLANE_SEA]};
    V(shape_maps)(sc->generator, &sc->sites, &l, &maps);
    bool has_rise = l.index < s->terrain->last_map_level;
    const float *rise_m = has_rise ? V(read_plane)(memory, &sc->level, PLANE_RISE, l.grid) : NULL;
    links k = find_links(s, &l, rise_m);
    draw_links(&k, mix_f(0.08f, 0.22f, ramp_f(level_cell_m(l.index), 32, 256)), l.grid, g, v.ground,
               v.valley);

    float *sea = arena_plane(memory, g);
    V(upsample_smooth)(maps.sea, l.grid, sea, g);
    V(upsample_smooth)(maps.steep, l.grid, v.steep, g);
    V(upsample_smooth)(l.plane[PLANE_ROCK], l.grid, v.rock, g);
    V(add_fine_octave)(s->terrain, l.index + 1, g, v.steep, sea, v.rock);
    if (rise_m) add_next_ridges(s, &l, rise_m, g, &v);
    V(flood_valleys)(s, &l, sea, &v);
    V(draw_hollows)
    (sc->generator, &sc->sites, sc->drawn_zoom, s->spans[l.index + 1], v.ground, v.level);
    memory->used = mark;
    return v;
}
