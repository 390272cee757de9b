// Reads the map at each node of a territory, a part at a time, passing over open ocean.
#include <float.h>

#include "v2/chart/survey.h"
#include "v2/maps/guide.h"
#include "v2/world/laws.h"

// With its margin and its even corner, a part is a whole number of vectors wide.
enum { PART_COLUMNS = 188, PART_ROWS = 60 };
enum { LEAST_GAP_CELLS = 8 }; // a part ends at this many scouted cells of open ocean

static const struct {
    float deep_m, deep_share; // no sea that is deeper than either needs nodes
    float lowland_share;      // of its height, the most that a valley lies under the ground
    float least_room_m;
    float crest_run; // of a slope at its limit, over its rise
} SURVEYING = {.deep_m = -550,
               .deep_share = 0.5f,
               .lowland_share = 0.7f,
               .least_room_m = 0.01f,
               .crest_run = 1.4f};

// Noise that makes rivers gather.
static const struct {
    float roughness,
        roughest;            // over steep_m, of which no more counts than this over a cell's width
    float tilting, steepest; // over a cell's fall, of which no more counts than this over steep_m
    float swell_cells, swells, white; // its two octaves
    float crest;                      // how far a node that drains only itself lies over the rest
    float given;                      // the share of it that a user's heights take
} GATHERING = {.roughness = 0.5f,
               .roughest = 0.05f,
               .tilting = 0.3f,
               .steepest = 4,
               .swell_cells = 2.7f,
               .swells = 0.36f,
               .white = 0.6f,
               .crest = 0.45f,
               .given = 0.1f};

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
    octave swells = octave_of(salt_of(w, RANDOM_CHART, 1), GATHERING.swell_cells);
    EACH_VECTOR_AT (g, i, x, y) {
        if (!vany(vabove(vload(p->is_own + i), 0))) continue;
        vu bits = white_bits(salt, g.x + x, g.y + y);
        vstore_bits(p->word + i,
                    words_of(0.5f + JITTER_CELLS * white_signed(bits, 0),
                             0.5f + JITTER_CELLS * white_signed(bits, 1), vset_bits(0)));
        const float *at = p->map.field[FIELD_HEIGHT] + i;
        vf ground_m = vload(at), steep_m = vload(p->map.field[FIELD_STEEP] + i);
        vf fall_m = 0.5f * vmax(vabs(vload(at + 1) - vload(at - 1)),
                                vabs(vload(at + g.width) - vload(at - g.width)));
        vf length_m = eroding_m(w, node_cell_m(s->of.zoom), steep_m);
        vf noise = GATHERING.swells * noise_at(&swells, g.x + x, g.y + y) +
                   GATHERING.white * white_signed(bits, 2);
        vf rough_m = GATHERING.roughness * vmin(steep_m, GATHERING.roughest * length_m) +
                     GATHERING.tilting * vmin(fall_m, GATHERING.steepest * steep_m);
        vf crest_m =
            steep_m * (SURVEYING.crest_run / w->p.erosion_max_slope) + w->p.erosion_hillslope_m;
        vf under_m = relief_over_streams(steep_m, crest_m, length_m) +
                     (s->keeps_heights ? GATHERING.given : 1) * rough_m * (noise - GATHERING.crest);
        vf room_m = SURVEYING.lowland_share * vat_least(ground_m, 0) + SURVEYING.least_room_m;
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
        vf ponding = vload(p->map.field[FIELD_PONDING] + i);
        vm is_kept = (vabove(highest_m, s->keeps_heights ? SURVEYING.deep_m : deep_m) &
                      vabove(ponding, PONDING_OF_SEA / 2)) |
                     vabove(ponding, 0);
        EACH_WAY (k) highest_m = vmax(highest_m, vload(height_m + i + offset_of(k, g.width)));
        vstore(p->is_own + i,
               vselect(is_kept | vabove(highest_m, 0), vload(p->is_own + i), vset(0)));
    }
}

// On a user's map a node goes to the lowest of its four samples.
static const struct {
    float pull, jitter; // of a cell, and the share of its jitter that it keeps
    float trust;        // in that sample's height, over the one that the laws give
    float least_share;  // of the ground's height
} LOWEST = {.pull = 0.22f, .jitter = 0.4f, .trust = 0.6f, .least_share = 0.1f};

static void find_valleys(const survey *s, arena *memory, span nodes, const part *p) {
    const float pull = LOWEST.pull, jitter = LOWEST.jitter;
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
            if (p->is_own[i] == 0) continue;
            stream_node n = node_in(p->word[i]);
            p->word[i] = word_of(0.5f + (lowest & 1 ? pull : -pull) + jitter * (n.x - 0.5f),
                                 0.5f + (lowest & 2 ? pull : -pull) + jitter * (n.y - 0.5f), 0);
            float ground_m = p->map.field[FIELD_HEIGHT][i];
            p->valley_m[i] = min_f(mix_f(p->valley_m[i], four[lowest], LOWEST.trust), four[lowest]);
            if (ground_m > 0) p->valley_m[i] = max_f(p->valley_m[i], LOWEST.least_share * ground_m);
        }
    memory->used = mark;
}

// `look` is null on a guide.
// Rivers cut into flat beds as they would into mountains this steep.
static const float CANYON_STEEP_M = 600;

static void add_nodes(survey *s, const scouting *look, span nodes, const part *p) {
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1 && s->count < s->capacity; x++) {
            int i = grid_index(p->map.grid, x, y);
            if (p->is_own[i] == 0 ||
                (look && !is_wanted(look, x >> SCOUTED_LEVELS, y >> SCOUTED_LEVELS)))
                continue;
            int32_t cell = (int32_t)((y - s->of.nodes.y0 + 1) * s->width + x - s->of.nodes.x0 + 1);
            s->index[cell] = s->count;
            s->nodes[s->count++] =
                (chart_node){.cell = cell,
                             .word = p->word[i],
                             .ground_m = p->map.field[FIELD_HEIGHT][i],
                             .valley_m = p->valley_m[i],
                             .steep = height_steps(p->map.field[FIELD_STEEP][i] +
                                                   CANYON_STEEP_M * p->map.field[FIELD_STRATA][i]),
                             .drowned = height_steps(p->map.field[FIELD_DROWNED][i]),
                             .runoff = (uint16_t)(p->runoff_m[i] * RUNOFF_STEPS_PER_M + 0.5f),
                             .water_m = FLT_MAX,
                             .is_frozen = p->map.field[FIELD_WARMTH][i] < 0,
                             .ponding = (int8_t)(PONDING_STEPS *
                                                 clamp_f(p->map.field[FIELD_PONDING][i], -1, 1))};
        }
}

static void carry_moisture(const scouting *look, arena *memory, const map *m) {
    _Static_assert(SCOUTED_LEVELS == 2, "it is resampled twice");
    grid between = grid_of(span_to_resample(m->cells));
    float *wet = arena_plane(memory, between);
    V(upsample_smooth)(look->wet, look->grid, wet, between);
    V(upsample_smooth)(wet, between, m->field[FIELD_WET], m->grid);
}

static void survey_part(survey *s, const scouting *look, arena *memory, span nodes) {
    const world *w = s->world;
    size_t mark = memory->used;
    part p = {.map = V2(new_map)(memory, s->of.zoom - 1, span_grown(nodes, 1))};
    grid g = p.map.grid;
    V2(draw_land)(w, memory, s->of.is_guide, &p.map);
    if (look) {
        canvas c = canvas_of(w, CHART_TIER - 1, p.map.cells);
        p.is_own = V2(find_own_cells)(s, &c, memory, 0);
        carry_moisture(look, memory, &p.map);
    } else {
        p.is_own = filled_plane(memory, g, 1);
        V2(draw_weather)(w, memory, p.map.zoom, p.map.cells, p.map.field[FIELD_WET]);
    }
    p.valley_m = arena_plane(memory, g), p.runoff_m = arena_plane(memory, g);
    p.word = (uint32_t *)arena_plane(memory, g);
    leave_out_open_sea(s, &p);
    scatter_nodes(s, &p);
    if (s->keeps_heights) find_valleys(s, memory, nodes, &p);
    add_nodes(s, look, nodes, &p);
    memory->used = mark;
}

static void survey_guide(survey *s, arena *memory, const trn_guide_def *progress) {
    // Its valleys are found on cells half the size.
    enum { SIDE = PART_ROWS };
    span all = s->of.nodes;
    for (int64_t y = all.y0; y < all.y1; y += SIDE) {
        for (int64_t x = all.x0; x < all.x1; x += SIDE)
            survey_part(s, NULL, memory, span_within((span){x, y, x + SIDE, y + SIDE}, all));
        report_progress(progress, PROGRESS.stacked + (PROGRESS.surveyed - PROGRESS.stacked) *
                                                         (double)(y - all.y0) /
                                                         (double)(all.y1 - all.y0));
    }
}

// The wanted cells of a strip from its west end, as far as a gap or the width of a part.
static span next_part(const scouting *look, span strip) {
    span run = wanted_within(look, strip);
    int64_t end = run.x0;
    for (int64_t x = run.x0;
         x < run.x1 && x < end + LEAST_GAP_CELLS && x < run.x0 + (PART_COLUMNS >> SCOUTED_LEVELS);
         x++)
        if (!span_is_empty(wanted_within(look, (span){x, run.y0, x + 1, run.y1}))) end = x + 1;
    return wanted_within(look, (span){run.x0, run.y0, end, run.y1});
}

static void survey_realm(survey *s, const scouting *look, arena *memory) {
    enum { ROWS = PART_ROWS >> SCOUTED_LEVELS, SIDE = 1 << SCOUTED_LEVELS };
    span all = wanted_within(look, look->cells);
    for (int64_t top = all.y0; top < all.y1; top += ROWS)
        for (span strip = {all.x0, top, all.x1, top + ROWS}, cells;
             !span_is_empty(cells = next_part(look, strip)); strip.x0 = cells.x1) {
            span nodes = {SIDE * cells.x0, SIDE * cells.y0, SIDE * cells.x1, SIDE * cells.y1};
            survey_part(s, look, memory, span_within(nodes, s->of.nodes));
        }
}

void V2(survey_territory)(survey *s, arena *memory, const trn_guide_def *progress) {
    if (s->of.is_guide) {
        survey_guide(s, memory, progress);
        return;
    }
    size_t mark = memory->used;
    scouting look = V2(scout_realm)(s, memory, s->capacity > 0);
    if (s->capacity > 0)
        survey_realm(s, &look, memory);
    else
        s->count = !span_is_empty(wanted_within(&look, look.cells));
    memory->used = mark;
}
