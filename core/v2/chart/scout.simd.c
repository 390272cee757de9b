// Takes a coarse look at a realm, so that its survey can pass over the open ocean.
#include "v2/chart/survey.h"

enum { STRIP_ROWS = 46 };

static const struct {
    float slack_km; // a cell this far outside the realm may still hold some of its nodes
    float open_sea; // of sea.depth_m: where it is deeper all around there is no land
} SCOUTING = {.slack_km = 350, .open_sea = 0.42f};

float *V2(find_own_cells)(const survey *s, const canvas *c, arena *memory, float slack_km) {
    grid g = c->grid;
    float *is_own = filled_plane(memory, g, 1), *warp_km[2];
    size_t mark = memory->used;
    const int64_t whole_km = (int64_t)c->cell_km, half_km = whole_km / 2;
    realm home = trn_v2_realm_at(s->world, s->of.column, s->of.row);
    for (int way = 0; way < 8; way++) {
        realm other = trn_v2_realm_at(s->world, home.column + STEP_X[way], home.row + STEP_Y[way]);
        if (trn_v2_lies_beyond(other, home, km_of(c->cells, c->tier), MAX_WARP_KM)) continue;
        if (memory->used == mark) V2(bend_realms)(c, memory, warp_km);
        // Both realms make the same sum with opposite signs, so just one of them takes each node.
        int64_t middle_x = (home.x_km + other.x_km) >> 1, middle_y = (home.y_km + other.y_km) >> 1;
        float dx = (float)(other.x_km - home.x_km), dy = (float)(other.y_km - home.y_km);
        float limit = slack_km * sqrt_f(dx * dx + dy * dy);
        EACH_VECTOR_AT (g, i, x, y) {
            vf east = vlanes() * c->cell_km + (float)((g.x + x) * whole_km + half_km - middle_x);
            float south = (float)((g.y + y) * whole_km + half_km - middle_y);
            vf beyond = (east + vload(warp_km[0] + i)) * dx + (south + vload(warp_km[1] + i)) * dy;
            vm is_ours = way < 4 ? vbelow(beyond, limit) : vnot(vabove(beyond, limit));
            vstore(is_own + i, vselect(is_ours, vload(is_own + i), vset(0)));
        }
    }
    memory->used = mark;
    return is_own;
}

// Draws the heights around the marked cells, a strip at a time. The rest counts as open sea.
static float *draw_heights(const survey *s, arena *memory, const scouting *look, span wide,
                           int fetch) {
    const world *w = s->world;
    float *height_m = filled_plane(memory, grid_of(wide), -TRN_MAX_HEIGHT_M);
    size_t mark = memory->used;
    for (int64_t top = wide.y0; top < wide.y1; top += STRIP_ROWS, memory->used = mark) {
        span strip = span_within((span){wide.x0, top, wide.x1, top + STRIP_ROWS}, wide);
        span own = wanted_within(look, span_grown(strip, 1));
        if (span_is_empty(own)) continue;
        strip = span_within(strip, (span){own.x0 - fetch, own.y0 - 1, own.x1 + fetch, own.y1 + 1});
        map m = V2(new_map)(memory, SCOUTED_TIER + w->shrink, strip);
        V2(draw_land)(w, memory, true, &m);
        copy_cells(m.field[FIELD_HEIGHT], m.grid, height_m, grid_of(wide), strip);
    }
    return height_m;
}

scouting V2(scout_realm)(const survey *s, arena *memory, bool with_weather) {
    const world *w = s->world;
    span cells = span_above(s->of.nodes, SCOUTED_LEVELS);
    // The moisture is resampled twice.
    canvas c =
        canvas_of(w, SCOUTED_TIER, span_grown(cells, with_weather ? 2 * RESAMPLE_MARGIN : 0));
    scouting look = {cells, c.grid, V2(find_own_cells)(s, &c, memory, SCOUTING.slack_km), NULL};
    if (with_weather) look.wet = arena_plane(memory, c.grid);
    size_t mark = memory->used;
    span wide = span_upwind(c.cells);
    grid around = grid_of(wide);
    const float *height_m = draw_heights(s, memory, &look, wide, with_weather ? FETCH_CELLS : 1);
    if (with_weather) V2(moisten)(w, memory, zoom_of(&c), c.cells, height_m, look.wet);
    // A stroke may be too small to show.
    for (int y = 0, i = 0; y < c.grid.height && !w->sketch; y++)
        for (int x = 0; x < c.grid.width; x += LANES, i += LANES) {
            const float *at = height_m + grid_index(around, c.grid.x + x, c.grid.y + y);
            vf highest_m = vload(at);
            EACH_WAY (k) highest_m = vmax(highest_m, vload(at + offset_of(k, around.width)));
            vstore(look.is_wanted + i,
                   vselect(vabove(highest_m, -SCOUTING.open_sea * w->p.sea_depth_m),
                           vload(look.is_wanted + i), vset(0)));
        }
    memory->used = mark;
    return look;
}
