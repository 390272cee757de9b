// A river or a glacier trims the spurs that stand in its way, so a valley's floor is a smooth
// ribbon between bluffs. This cuts that ribbon along the parent's rivers, wherever it is a few
// cells wide; a wider floor gets a terrace of that width.
#include "v2/pyramid/floors.h"
#include "v2/pyramid/glaciers.h"

static const struct {
    float widest_cell_m;
    float cells[3];    // the half-widths at which the cutting sets in and is whole, and the most
    float least_cells; // no floor that is sure to be narrower is tried
    float most_floodplain;                 // that any province has
    float swell;                           // of that width, for a deviation of the patches
    float slope, foot_cells, trough_cells; // over the province's steepest; and the bend at its foot
    float fading_cells[2];                 // from the floor's edge
    float gentler;                         // than a floor needs, its stream must be
    float icefall, relevelling_m; // ice over this grade moves what a level inherited no further
    float levelling;              // the share of a floor's hollows that is filled
} BLUFFS = {.widest_cell_m = 1100,
            .cells = {0.7f, 1.1f, 3.2f},
            .least_cells = 0.7f,
            .most_floodplain = 3.5f,
            .swell = 0.07f,
            .slope = 1.25f,
            .foot_cells = 0.15f,
            .trough_cells = 1.6f,
            .fading_cells = {2.4f, 1.1f},
            .gentler = 1.6f,
            .icefall = 0.08f,
            .relevelling_m = 4,
            .levelling = 0.7f};

enum { BLUFF_MARGIN = 4 }; // of the parent's cells, from which one may reach the level

// From the middle of a node's main donor's link to the middle of its own.
typedef struct stretch {
    int column, row; // of the grid, from which the ends are measured
    float x[2], y[2], water_m[2];
    float area, open_m, river_m, grade; // the first is in doublings
    float most_cells;                   // of its floor's half-width, in any province
} stretch;

// For each cell, of the stretches that reach it.
typedef struct trimming {
    float *lowest_m, *outside; // the second is from the nearest floor, in cells
    float *surface_m, *ice_m;  // of a glacier
} trimming;

INLINE vf most_floor_cells(const draft *d, vf open_m, vf river_m) {
    return (widened_m(open_m, vset(BLUFFS.most_floodplain)) + FLOORS.least_widths * river_m) *
           (1 / d->cell_m);
}

static int main_donor(const level *p, int i) {
    int best = WAY_SINK;
    float most_m2 = 0;
    for (int way = 0; way < 8; way++) {
        int other = i + offset_of(way, p->grid.width);
        if (node_in(p->word[other]).way == (way ^ 4) && p->area_m2[other] > most_m2)
            best = way, most_m2 = p->area_m2[other];
    }
    return best;
}

static stretch stretch_at(const draft *d, const level *p, int i, int column, int row) {
    stream_node here = node_in(p->word[i]);
    const int ways[2] = {main_donor(p, i), here.way};
    stretch s = {.column = column,
                 .row = row,
                 .area = vfirst(vlog2(vset(p->area_m2[i]))),
                 .river_m = vfirst(river_width_m(d->world, vset(p->area_m2[i] * p->runoff_m[i])))};
    s.open_m = vfirst(open_floor_m(d->world, vset(s.area)));
    s.most_cells = vfirst(most_floor_cells(d, vset(s.open_m), vset(s.river_m)));
    for (int end = 0; end < 2; end++) {
        int other = i + offset_of(ways[end], p->grid.width);
        stream_node there = node_in(p->word[other]);
        s.x[end] = here.x + there.x + (float)STEP_X[ways[end]],
        s.y[end] = here.y + there.y + (float)STEP_Y[ways[end]];
        s.water_m[end] = (p->water_m[i] + p->water_m[other]) / 2;
    }
    s.grade = (s.water_m[0] - s.water_m[1]) / (2 * d->cell_m);
    return s;
}

INLINE void trim(const draft *d, const stretch *s, const trimming *t, int i, vf away, vf ahead) {
    // Upstream of the stretch its floor goes on rising, or it would undercut the next.
    float fall_m = s->water_m[0] - s->water_m[1];
    vf water_m = s->water_m[0] - vat_most(ahead, 1) * fall_m;
    vf river_m = vset(s->river_m), frozen = vroot(frozen_share(d, i, s->area, water_m));
    vf whole =
        vat_most(floor_at_m(d, i, vset(s->open_m), river_m) * (1 / d->cell_m), s->most_cells) *
        vmax(floor_kept(d, i, vset(s->grade * BLUFFS.gentler)), frozen);
    vf cells = vat_most(whole, BLUFFS.cells[2]),
       outside = away - cells * (1.0f - BLUFFS.swell * vabs(vload(d->erosion.patches + i)));
    vf share = vramp(outside, BLUFFS.fading_cells[0], BLUFFS.fading_cells[1]) *
               vramp(cells, BLUFFS.cells[0], BLUFFS.cells[1]);
    vm is_near = vabove(share, 0);
    if (!vany(is_near)) return;
    vf across = away * vper(whole + 1e-3f),
       thick_m = GLACIERS.thickness_m * sqrt_f(d->world->p.ice_glaciers) * frozen;
    vf floor_m = water_m + bank_height_m(river_m, water_m) +
                 terrace_height_m(d, i, cells * d->cell_m, river_m, water_m) * (1.0f - frozen) +
                 thick_m * (1.0f - GLACIERS.camber * vat_most(across * across, 1));
    vf bend = BLUFFS.foot_cells +
              BLUFFS.trough_cells * law_at(&d->erosion, LAW_TROUGH, i) * (1.0f - frozen);
    vf past = vat_least(outside, 0), bent = vmin(past, bend);
    vf cut_m = floor_m + (past - bent * (1.0f - 0.5f * bent * vper(bend))) *
                             (BLUFFS.slope * d->cell_m) * law_at(&d->erosion, LAW_STEEPEST, i);
    vf lowest_m = vload(t->lowest_m + i), nearest = vload(t->outside + i);
    vm is_whole = is_near & vabove(cells, BLUFFS.cells[1]);
    vstore(t->lowest_m + i,
           vselect(is_near, vmin(lowest_m, vmix(vload(d->target_m + i), cut_m, share)), lowest_m));
    vstore(t->outside + i, vselect(is_whole, vmin(nearest, outside), nearest));
    vm is_ice = is_whole & vabove(frozen, 0) & vbelow(whole, BLUFFS.cells[2]);
    if (!vany(is_ice)) return;
    vf surface_m = vload(t->surface_m + i), ice_m = vload(t->ice_m + i);
    vf own_m = thick_m * (1.0f - across * across);
    // A steep side glacier may not run on over the one that it joins.
    vf room_m = vselect(vabove(vload(d->level->ice_m + i), GLACIERS.thickness_m / 2),
                        vset(s->grade > BLUFFS.icefall ? BLUFFS.relevelling_m : UNREACHED),
                        vset(UNREACHED));
    vf target_m = vload(d->target_m + i), top_m = cut_m - vat_least(ahead - 1.0f, 0) * fall_m;
    // A cell takes the surface of the stretch that it is most nearly in the middle of.
    vm is_seen = is_ice & vless(vat_least(ice_m, 0), own_m);
    vstore(t->surface_m + i,
           vselect(is_seen, vmin(vmax(top_m, target_m - room_m), target_m + room_m), surface_m));
    vstore(t->ice_m + i, vselect(is_ice, vmax(ice_m, own_m), ice_m));
}

static void trim_along(const draft *d, const stretch *s, const trimming *t) {
    grid g = d->level->grid;
    float run_x = s->x[1] - s->x[0], run_y = s->y[1] - s->y[0],
          per_length2 = 1 / (run_x * run_x + run_y * run_y + 1e-4f);
    float reach = min_f(s->most_cells, BLUFFS.cells[2]) + BLUFFS.fading_cells[0];
    int x0 = max_i(s->column + floor_i(min_f(s->x[0], s->x[1]) - reach), 0),
        x1 = min_i(s->column + floor_i(max_f(s->x[0], s->x[1]) + reach) + 1, g.width);
    int y0 = max_i(s->row + floor_i(min_f(s->y[0], s->y[1]) - reach), 0),
        y1 = min_i(s->row + floor_i(max_f(s->y[0], s->y[1]) + reach) + 1, g.height);
    for (int y = y0; y < y1; y++)
        for (int first = x0; first < x1; first += LANES) {
            int x = min_i(first, g.width - LANES); // trimming a cell twice does no harm
            int i = y * g.width + x;
            vf dx = (vlanes() + (float)(x - s->column)) + (0.5f - s->x[0]),
               dy = vset((float)(y - s->row) + (0.5f - s->y[0]));
            vf ahead = (dx * run_x + dy * run_y) * per_length2, along = vclamp(ahead, 0, 1);
            dx -= along * run_x, dy -= along * run_y;
            vf away = vroot(dx * dx + dy * dy);
            if (!vany(vbelow(away, reach))) continue;
            trim(d, s, t, i, away, ahead);
        }
}

static void apply(const draft *d, const trimming *t) {
    EACH_VECTOR_OF (d->level->grid, i) {
        vf lowest_m = vload(t->lowest_m + i), target_m = vload(d->target_m + i),
           outside = vload(t->outside + i);
        vf ice_m = vmax(vload(d->level->ice_m + i), vload(t->ice_m + i));
        vm is_cut = vbelow(lowest_m, UNREACHED) & vabove(target_m, 0) & vnot(vabove(ice_m, 0));
        vf filled_m =
            vmin(lowest_m, vmix(target_m, lowest_m, BLUFFS.levelling * vramp(outside, 0, -1)));
        target_m = vselect(is_cut, filled_m, target_m);
        vstore(d->target_m + i,
               vselect(vabove(vload(t->ice_m + i), 0), vload(t->surface_m + i), target_m));
        vstore(d->level->ice_m + i, ice_m);
        vstore(d->floor_m + i,
               vmin(vload(d->floor_m + i), vat_least(outside, -SHORE_CELLS) * d->cell_m));
    }
}

void V2(cut_bluffs)(const draft *shared, const level *p) {
    const draft local = *shared, *d = &local;
    if (d->cell_m > BLUFFS.widest_cell_m) return;
    size_t mark = d->memory->used;
    grid g = d->level->grid;
    trimming t = {0};
    span nodes = span_grown(p->inner, BLUFF_MARGIN - PARENT_MARGIN);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int x = 0; x < p->grid.width; x += LANES) {
            int first = grid_index(p->grid, p->grid.x + x, y);
            vf open_m = open_floor_m(d->world, vlog2(vat_least(vload(p->area_m2 + first), 1)));
            vm cuts = vabove(most_floor_cells(d, open_m, vset(0)), BLUFFS.least_cells) &
                      vbelow(vload(p->floor_m + first), d->cell_m) &
                      vabove(vload(p->water_m + first), 0) &
                      vbelow(vload(p->lake_m + first), NO_WATER / 2) &
                      word_has(vload_bits(p->word + first), WORD_CHANNEL);
            for (unsigned lanes = vmask_bits(cuts); lanes; lanes &= lanes - 1) {
                int lane = __builtin_ctz(lanes);
                int64_t column = p->grid.x + x + lane;
                if (column < nodes.x0 || column >= nodes.x1) continue;
                stretch s =
                    stretch_at(d, p, first + lane, (int)(2 * column - g.x), (int)(2 * y - g.y));
                if (s.water_m[1] <= 0) continue;
                if (!t.lowest_m)
                    t = (trimming){filled_plane(d->memory, g, UNREACHED),
                                   filled_plane(d->memory, g, SHORE_CELLS),
                                   filled_plane(d->memory, g, -UNREACHED),
                                   filled_plane(d->memory, g, -UNREACHED)};
                trim_along(d, &s, &t);
            }
        }
    if (t.lowest_m) apply(d, &t);
    d->memory->used = mark;
}
