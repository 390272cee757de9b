#include "v1/landforms/radial.h"

// A site on a grid of cells 2^(19 - index) m wide. Positions are from the corner of the site's own
// cell, so they round alike in every window.
typedef struct footprint {
    int x0, y0, x1, y1; // the grid's cells that it may touch
    int first_x, first_y;
    float centre_x, centre_y, per_radius;
    float lobes[4]; // of the outline: two that stretch it, and two that make it three-cornered
} footprint;

static footprint place(const site *s, int index, grid g, float reach) {
    int finer = index - s->level;
    float scale = power_of_two(finer), radius = s->radius_m / level_cell_m(index);
    footprint f = {.first_x = (int)(g.x - scale_i64(s->cell_x, finer)),
                   .first_y = (int)(g.y - scale_i64(s->cell_y, finer)),
                   .centre_x = s->x * scale - 0.5f,
                   .centre_y = s->y * scale - 0.5f,
                   .per_radius = 1 / radius};
    float cells = radius * min_f(reach, 1) * SITE_REACH;
    f.x0 = max_i(floor_i(f.centre_x - cells) - f.first_x, 0) & -LANES;
    f.y0 = max_i(floor_i(f.centre_y - cells) - f.first_y, 0);
    f.x1 = min_i(floor_i(f.centre_x + cells) + 2 - f.first_x, g.width);
    f.y1 = min_i(floor_i(f.centre_y + cells) + 2 - f.first_y, g.height);
    uint64_t random = ~s->hash;
    float most = s->kind == SITE_CRATER ? 0.015f : s->kind == SITE_DEPRESSION ? 0.3f : 0.06f;
    for (int i = 0; i < 4; i++)
        f.lobes[i] = random_between(&random, -most, most) * (i < 2 ? 1.2f : 0.6f);
    return f;
}

// The distance from the centre in radii, made uneven by the lobes and the rock.
INLINE vf radii_at(const footprint *f, int x, int y, vf rock, float ragged) {
    vf dx = (vlanes() + (float)(x + f->first_x) - f->centre_x) * f->per_radius;
    float dy = ((float)(y + f->first_y) - f->centre_y) * f->per_radius;
    vf r = vsqrt(dx * dx + (dy * dy + 1e-10f)), c = dx / r, s = dy / r;
    vf c2 = c * c - s * s, s2 = 2.0f * c * s;
    vf uneven = c2 * f->lobes[0] + s2 * f->lobes[1] + (c2 * c - s2 * s) * f->lobes[2] +
                (s2 * c + c2 * s) * f->lobes[3];
    return r * vat_least(1.0f + uneven + ragged * vclamp(rock, -2, 2), 1.001f / SITE_REACH);
}

INLINE vf profile_at(const profile *p, vf radii) {
    return vinterpolate(p->height, vclamp(radii, 0, 1) * (float)PROFILE_STEPS);
}

// The steepness of a site's own slopes.
static float steepness_of(const site *s) {
    if (s->kind == SITE_MOUNTAIN) return 0.2f * s->height_m;
    return s->kind == SITE_DEPRESSION ? 2 : s->height_m * (0.006f + 0.016f * s->wear);
}

static void shape_site(const trn_generator *generator, const site *s, const level *l,
                       shaping *maps) {
    footprint f = place(s, l->index, l->grid, 1);
    const profile *shape = &generator->profiles.of[s->profile];
    // Streams born on coarse levels are left lower, which makes them the gullies.
    float wall_m = s->kind == SITE_DEPRESSION ? 0 : 250 + 3000 * s->height_m / s->radius_m;
    float cut_m = level_cell_m(l->index) * (0.03f + 0.1f * s->wear);
    // The rock varies at every scale, so it may move an outline by a share of a cell at most.
    float ragged = min_f(0.25f * level_cell_m(l->index) / s->radius_m, 0.12f);
    float height_m = s->height_m * (s->kind == SITE_MOUNTAIN ? 0.6f : 1);
    for (int y = f.y0; y < f.y1; y++)
        for (int x = f.x0, i = y * l->grid.width + x; x < f.x1; x += LANES, i += LANES) {
            vf radii = radii_at(&f, x, y, vload(l->plane[PLANE_ROCK] + i), ragged);
            vm inside = vbelow(radii, 1);
            vf floor = vload(maps->floor + i), sea = vload(maps->sea + i),
               steep = vload(maps->steep + i);
            vf share =
                vstep(radii, 1, s->kind == SITE_DEPRESSION ? 0.45f : max_f(shape->rim, 0.25f));
            vf heap_m = profile_at(shape, vat_least(radii, shape->rim)) * height_m;
            vf depth = vat_least(sea, 0);
            vf lift = (s->base_m - floor + depth) * share + heap_m;
            // The sea is shoaled by the whole lift, so that an island has its size from the start.
            vf shoal = vmin(vat_least(lift, 0), depth);
            vf raised = floor + lift - shoal - vat_most(0.3f * heap_m, cut_m);
            if (s->kind != SITE_DEPRESSION) raised = vmax(raised, vat_most(floor, 0));
            vf own =
                steepness_of(s) * (s->kind == SITE_MOUNTAIN ? 0.3f + heap_m / height_m : vset(1));
            vstore(maps->floor + i, vselect(inside, raised, floor));
            vstore(
                maps->sea + i,
                vselect(inside, sea - shoal - vclamp(lift - shoal, 0, -0.5f * INLAND_SEA_M), sea));
            vstore(maps->steep + i, vselect(inside, vmix(steep, own, share), steep));
            vstore(maps->wall + i,
                   vselect(inside, vmax(vload(maps->wall + i), wall_m * (share * share + 0.05f)),
                           vload(maps->wall + i)));
        }
}

shaping V(room_for_shaping)(arena *memory, const sites *found, const level *l) {
    if (!found->count)
        return (shaping){l->plane[PLANE_FLOOR], l->plane[PLANE_WALL], l->plane[PLANE_STEEP],
                         l->plane[PLANE_SEA]};
    shaping maps;
    maps.floor = arena_plane(memory, l->grid);
    maps.wall = arena_plane(memory, l->grid);
    maps.steep = arena_plane(memory, l->grid);
    maps.sea = arena_plane(memory, l->grid);
    return maps;
}

void V(shape_maps)(trn_generator *generator, const sites *found, const level *l, shaping *maps) {
    if (!found->count) return;
    size_t bytes = sizeof(float) * (size_t)grid_cells(l->grid);
    if (maps->floor != l->plane[PLANE_FLOOR]) {
        memcpy(maps->floor, l->plane[PLANE_FLOOR], bytes);
        memcpy(maps->wall, l->plane[PLANE_WALL], bytes);
        memcpy(maps->steep, l->plane[PLANE_STEEP], bytes);
        memcpy(maps->sea, l->plane[PLANE_SEA], bytes);
    }
    for (int i = 0; i < found->count; i++) shape_site(generator, &found->list[i], l, maps);
}

void V(sink_depressions)(const sites *found, level *l, network *n) {
    for (const site *s = found->list; s < found->list + found->count; s++) {
        if (s->kind != SITE_DEPRESSION || s->level + 1 != l->index) continue;
        int cell_x = floor_i(2 * s->x), cell_y = floor_i(2 * s->y);
        int64_t x = 2 * s->cell_x + cell_x - l->grid.x, y = 2 * s->cell_y + cell_y - l->grid.y;
        if (x < 0 || y < 0 || x >= l->grid.width || y >= l->grid.height) continue;
        int i = (int)y * l->grid.width + (int)x;
        const float salt_pan_m = 25;
        l->plane[PLANE_HEIGHT][i] = min_f(l->plane[PLANE_HEIGHT][i], s->base_m);
        l->plane[PLANE_BED][i] = l->plane[PLANE_HEIGHT][i] - salt_pan_m;
        l->plane[PLANE_FLOW][i] = max_f(l->plane[PLANE_FLOW][i], 1);
        ((uint32_t *)n->direction)[i] = SINK;
        n->x[i] = 2 * s->x - (float)cell_x;
        n->y[i] = 2 * s->y - (float)cell_y;
    }
}

// Ribs and gullies that run down the wall: a sum of waves around the rim, about -1..1.
INLINE vf ribs_at(const footprint *f, int x, int y, uint64_t hash) {
    vf dx = vlanes() + (float)(x + f->first_x) - f->centre_x;
    float dy = (float)(y + f->first_y) - f->centre_y;
    vf r = vsqrt(dx * dx + (dy * dy + 1e-6f)), c = dx / r, s = dy / r;
    // The pairs (c, s) step through the Fibonacci multiples of the angle.
    vf last_c = c, last_s = s, sum = vset(0);
    for (int k = 0; k < 8; k++, hash >>= 8) {
        vf next_c = c * last_c - s * last_s, next_s = c * last_s + s * last_c;
        last_c = c, last_s = s, c = next_c, s = next_s;
        float weight = 0.7f / (1 + 0.45f * (float)k);
        sum += weight * ((float)(hash & 15) / 7.5f - 1) * c +
               weight * ((float)(hash >> 4 & 15) / 7.5f - 1) * s;
    }
    return sum;
}

static void draw_hollow(trn_generator *generator, const site *s, int zoom, span cells,
                        float *ground, float *water_level) {
    const profile *shape = &generator->profiles.of[s->profile];
    grid g = grid_of(cells);
    // While the level's cells are too wide to hold the summit, more of it is drawn here.
    float cell_radii = zoom_cell_m(zoom) / s->radius_m, inner = shape->rim;
    float outer = min_f(1.35f * inner + 3 * cell_radii + 0.01f, 1);
    float hollow = ramp_f(cell_radii, inner, 0.4f * inner),
          summit = ramp_f(cell_radii, 1.2f, 0.15f);
    footprint f = place(s, zoom + 2, g, 1.2f * outer);
    if (f.x0 >= f.x1 || f.y0 >= f.y1) return;

    size_t mark = generator->memory.used;
    int first_zoom = 0;
    while (zoom_cell_m(first_zoom) > 0.2f * inner * s->radius_m) first_zoom++;
    float *rough = zoom >= first_zoom ? arena_plane(&generator->memory, g) : NULL;
    if (rough) V(fill_fractal)
    (&generator->memory, &(fractal){s->hash, first_zoom, LAST_DRAWN_ZOOM, 0.55f}, zoom, cells,
     rough);
    float depth_m = s->height_m * (1 - shape->floor),
          ribbed = ramp_f(cell_radii, 0.2f * inner, 0.05f * inner);
    float ragged = s->kind == SITE_CRATER ? 0.02f : 0.04f;
    for (int y = f.y0; y < f.y1; y++)
        for (int x = f.x0, i = y * g.width + x; x < f.x1; x += LANES, i += LANES) {
            vf noise = rough ? vclamp(vload(rough + i), -2.5f, 2.5f) : vset(0),
               ribs = ribs_at(&f, x, y, s->hash) * ribbed;
            vf radii = radii_at(&f, x, y, 0.6f * noise + ribs, ragged);
            vf full = profile_at(shape, radii),
               filled = vselect(vbelow(radii, inner), vset(1), full);
            vf wall = vramp(full, shape->floor, 1);
            vf height = s->base_m + s->height_m * vmix(filled, full, vset(hollow)) +
                        depth_m * (0.025f * noise * (0.25f + wall) -
                                   0.06f * ribs * wall * vramp(radii, 1.3f * inner, 0.9f * inner));
            vf old = vload(ground + i),
               drawn = vmix(old, height, vstep(radii, outer, 0.9f * inner) * summit);
            vstore(ground + i, vselect(vbelow(radii, outer), drawn, old));
            vf level = vload(water_level + i);
            vstore(water_level + i, vselect(vbelow(radii, 0.97f * inner),
                                            vat_least(vat_most(level, 0), s->lake_m), level));
        }
    generator->memory.used = mark;
}

void V(draw_hollows)(trn_generator *generator, const sites *found, int zoom, span cells,
                     float *ground, float *water_level) {
    for (const site *s = found->list; s < found->list + found->count; s++)
        if (s->kind == SITE_VOLCANO || s->kind == SITE_CRATER)
            draw_hollow(generator, s, zoom, cells, ground, water_level);
}
