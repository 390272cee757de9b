// Reads the map at each node of a territory, a part at a time, passing over open ocean.
#include "v2/chart/chart.h"
#include "v2/maps/belts.h"
#include "v2/maps/guide.h"
#include "v2/world/laws.h"

enum { PART_SIDE = 64 };

static const struct {
    float open_sea;           // of sea.depth_m: a part that is all deeper than this has no land
    float deep_m, deep_share; // no sea that is deeper than either needs nodes
    float roughness,
        tilting;         // noise that makes rivers gather: over steep_m, and over a cell's fall
    float crest;         // of that noise, how far a node that drains only itself lies over the rest
    float lowland_share; // of its height, the most that a valley lies under the ground
} SURVEYING = {.open_sea = 0.28f,
               .deep_m = -550,
               .deep_share = 0.5f,
               .roughness = 0.5f,
               .tilting = 0.3f,
               .crest = 0.45f,
               .lowland_share = 0.7f};

// 1 where a node is nearer to the realm's plate than to any other. Returns whether any is.
static bool find_own_nodes(const survey *s, arena *memory, span nodes, float *is_own) {
    const world *w = s->world;
    grid g = grid_of(nodes);
    float *warp_km[2], cell_km = power_of_two(KM_TIER - (CHART_TIER - 1));
    V2(bend_lattices)(w, memory, s->of.zoom - 1, nodes, warp_km);
    V(fill_plane)(is_own, g, 1);
    const int64_t whole_km = (int64_t)cell_km, half_km = whole_km / 2;
    plate home = trn_v2_plate_at(w, LATTICE_REALMS, s->of.column, s->of.row);
    unsigned any = 0;
    for (int way = 0; way < 8; way++) {
        plate other =
            trn_v2_plate_at(w, LATTICE_REALMS, home.column + STEP_X[way], home.row + STEP_Y[way]);
        // Both realms make the same sum with opposite signs, so just one of them takes each node.
        int64_t middle_x = (home.x_km + other.x_km) >> 1, middle_y = (home.y_km + other.y_km) >> 1;
        float dx = (float)(other.x_km - home.x_km), dy = (float)(other.y_km - home.y_km);
        any = 0;
        EACH_VECTOR_AT (g, i, x, y) {
            vf east = vlanes() * cell_km + (float)((g.x + x) * whole_km + half_km - middle_x);
            float south = (float)((g.y + y) * whole_km + half_km - middle_y);
            vf beyond = (east + vload(warp_km[0] + i)) * dx + (south + vload(warp_km[1] + i)) * dy;
            vm is_ours = (way < 4 ? vbelow(beyond, 0) : vnot(vabove(beyond, 0))) &
                         vabove(vload(is_own + i), 0);
            vstore(is_own + i, vselect(is_ours, vset(1), vset(0)));
            any |= vmask_bits(is_ours);
        }
    }
    return any;
}

// The planes of one part, on the grid of its nodes.
typedef struct part {
    map map;
    float *is_own, *valley_m, *runoff_m;
    uint32_t *word;
} part;

static void scatter_nodes(const survey *s, const part *p) {
    const world *w = s->world;
    grid g = p->map.grid;
    uint64_t salt = salt_of(w, RANDOM_CHART, 0);
    octave swells = octave_of(salt_of(w, RANDOM_CHART, 1), 2.7f);
    EACH_VECTOR_AT (g, i, x, y) {
        vu bits = white_bits(salt, g.x + x, g.y + y);
        vstore_bits(p->word + i,
                    words_of(0.5f + JITTER_CELLS * white_signed(bits, 0),
                             0.5f + JITTER_CELLS * white_signed(bits, 1), vset_bits(0)));
        const float *at = p->map.field[FIELD_HEIGHT] + i;
        vf ground_m = vload(at), steep_m = vload(p->map.field[FIELD_STEEP] + i);
        vf fall_m = 0.5f * vmax(vabs(vload(at + 1) - vload(at - 1)),
                                vabs(vload(at + g.width) - vload(at - g.width)));
        vf length_m = eroding_m(w, node_cell_m(s->of.zoom), steep_m);
        vf noise = 0.6f * noise_at(&swells, g.x + x, g.y + y) + white_signed(bits, 2);
        vf rough_m = SURVEYING.roughness * vmin(steep_m, 0.05f * length_m) +
                     SURVEYING.tilting * vmin(fall_m, 4.0f * steep_m);
        vf under_m = relief_over_streams(steep_m,
                                         steep_m * (1.4f / w->p.erosion_max_slope) +
                                             w->p.erosion_hillslope_m,
                                         length_m) +
                     (s->keeps_heights ? 0.1f : 1) * rough_m * (0.6f * noise - SURVEYING.crest);
        vf room_m = SURVEYING.lowland_share * vat_least(ground_m, 0) + 0.01f;
        vstore(p->valley_m + i, ground_m - room_m * vsquash(under_m / room_m));
        vstore(p->runoff_m + i, runoff_of(vload(p->map.field[FIELD_WET] + i),
                                          vload(p->map.field[FIELD_WARMTH] + i)));
    }
}

// The flood needs only the sea that is beside land, or shallow enough to be a dry basin instead.
static void leave_out_open_sea(const survey *s, const part *p) {
    grid g = p->map.grid;
    const float *height_m = p->map.field[FIELD_HEIGHT];
    float deep_m = max_f(SURVEYING.deep_m, -SURVEYING.deep_share * s->world->p.sea_depth_m);
    EACH_VECTOR_OF (g, i) {
        vf highest_m = vload(height_m + i);
        vm is_kept = vabove(highest_m, s->keeps_heights ? SURVEYING.deep_m : deep_m) |
                     vabove(vload(p->map.field[FIELD_PONDING] + i), 0);
        EACH_WAY (k) highest_m = vmax(highest_m, vload(height_m + i + offset_of(k, g.width)));
        vstore(p->is_own + i,
               vselect(is_kept | vabove(highest_m, 0), vload(p->is_own + i), vset(0)));
    }
}

// On a user's map a node goes to the lowest of its four samples.
static void find_valleys(const survey *s, arena *memory, span nodes, const part *p) {
    const float pull = 0.22f, jitter = 0.4f;
    size_t mark = memory->used;
    map fine = V2(new_map)(memory, s->of.zoom,
                           (span){2 * nodes.x0, 2 * nodes.y0, 2 * nodes.x1, 2 * nodes.y1});
    (s->world->sketch ? V2(draw_map) : V2(draw_guide))(s->world, memory, &fine);
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            const float *at = fine.field[FIELD_HEIGHT] + grid_index(fine.grid, 2 * x, 2 * y);
            const float four[] = {at[0], at[1], at[fine.grid.width], at[fine.grid.width + 1]};
            int i = grid_index(p->map.grid, x, y), lowest = 0;
            for (int k = 1; k < 4; k++) lowest = four[k] < four[lowest] ? k : lowest;
            stream_node n = node_in(p->word[i]);
            p->word[i] = word_of(0.5f + (lowest & 1 ? pull : -pull) + jitter * (n.x - 0.5f),
                                 0.5f + (lowest & 2 ? pull : -pull) + jitter * (n.y - 0.5f), 0);
            float ground_m = p->map.field[FIELD_HEIGHT][i];
            p->valley_m[i] = min_f(mix_f(p->valley_m[i], four[lowest], 0.6f), four[lowest]);
            if (ground_m > 0) p->valley_m[i] = max_f(p->valley_m[i], 0.1f * ground_m);
        }
    memory->used = mark;
}

static void add_nodes(survey *s, span nodes, const part *p) {
    const float mm10_per_m = 1e4f;
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1 && s->count < s->capacity; x++) {
            int i = grid_index(p->map.grid, x, y);
            if (p->is_own[i] == 0) continue;
            int32_t cell = (int32_t)((y - s->of.nodes.y0 + 1) * s->width + x - s->of.nodes.x0 + 1);
            s->index[cell] = s->count;
            s->nodes[s->count++] = (chart_node){
                .cell = cell,
                .word = p->word[i],
                .ground_m = p->map.field[FIELD_HEIGHT][i],
                .valley_m = p->valley_m[i],
                .steep_m = p->map.field[FIELD_STEEP][i],
                .drowned_m = p->map.field[FIELD_DROWNED][i],
                .runoff_mm10 = (uint16_t)(p->runoff_m[i] * mm10_per_m + 0.5f),
                .ponding = (int8_t)(100 * clamp_f(p->map.field[FIELD_PONDING][i], -1, 1))};
        }
}

static void survey_part(survey *s, arena *memory, span nodes) {
    const world *w = s->world;
    part p = {.map = V2(new_map)(memory, s->of.zoom - 1, span_grown(nodes, 1))};
    grid g = p.map.grid;
    p.is_own = filled_plane(memory, g, 1);
    p.valley_m = arena_plane(memory, g), p.runoff_m = arena_plane(memory, g);
    p.word = (uint32_t *)arena_plane(memory, g);
    if (!s->of.is_guide && !find_own_nodes(s, memory, p.map.cells, p.is_own)) return;
    float highest_m = V2(draw_weather)(w, memory, p.map.zoom, p.map.cells, p.map.field[FIELD_WET]);
    if (s->of.is_guide)
        V2(draw_map)(w, memory, &p.map);
    else if (highest_m > -SURVEYING.open_sea * w->p.sea_depth_m || w->sketch)
        V2(draw_map_around_guide)(w, memory, &p.map);
    else
        return;
    leave_out_open_sea(s, &p);
    scatter_nodes(s, &p);
    if (s->keeps_heights) find_valleys(s, memory, nodes, &p);
    add_nodes(s, nodes, &p);
}

void V2(survey_territory)(survey *s, arena *memory, const trn_guide_def *progress) {
    // With its margin and its even corner, a part is then a whole number of vectors wide.
    enum { STEP = PART_SIDE - 4 };
    const double shares[2] = {0.52, 0.72};
    span all = s->of.nodes;
    size_t mark = memory->used;
    for (int64_t y = all.y0; y < all.y1; y += STEP) {
        for (int64_t x = all.x0; x < all.x1; x += STEP, memory->used = mark)
            survey_part(s, memory, span_within((span){x, y, x + STEP, y + STEP}, all));
        report_progress(progress, shares[0] + (shares[1] - shares[0]) * (double)(y - all.y0) /
                                                  (double)(all.y1 - all.y0));
    }
}
