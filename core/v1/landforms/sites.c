#include "v1/landforms/sites.h"

// A level that holds sites, at most one to each square of 2 x 2 nodes.
typedef struct stage {
    int tier;
    unsigned kinds;
} stage;

static const stage STAGES[] = {
    {3, 1 << SITE_DEPRESSION},
    {4, 1 << SITE_VOLCANO | 1 << SITE_MOUNTAIN | 1 << SITE_CRATER},
    {6, SITES_OF_STACKS},
    {7, 1 << SITE_CRATER},
};
enum { STAGE_COUNT = sizeof STAGES / sizeof *STAGES, CLEARANCE_CELLS = 2, REACH_CELLS = 2 };

// Sites shrink less than continents do, and pillars not at all.
static int stage_level(const terrain *t, const stage *s) {
    if (s->kinds == SITES_OF_STACKS) return max_i(s->tier, t->shrink + 1);
    return s->tier + t->shrink - t->shrink / 3;
}

int trn_finest_site_level(const terrain *t, unsigned kinds) {
    int finest = 0;
    for (int i = 0; i < STAGE_COUNT; i++)
        if (STAGES[i].kinds & kinds) finest = max_i(finest, stage_level(t, &STAGES[i]));
    return finest;
}

// What the maps say at a node.
typedef struct ground {
    float height_m, sea_m, steep_m, wet, air_c, arc;
} ground;

static ground read_ground(const terrain *t, const pinned *p, int64_t x, int64_t y) {
    bool has_maps = p->level < t->last_map_level;
    ground g = {.height_m = *pinned_at(p, PLANE_HEIGHT, x, y),
                .sea_m = *pinned_at(p, PLANE_SEA, x, y),
                .steep_m = *pinned_at(p, PLANE_STEEP, x, y),
                .wet = *pinned_at(p, PLANE_WET, x, y)};
    g.air_c = *pinned_at(p, PLANE_WARMTH, x, y) - g.height_m * t->p.climate_lapse / 1000;
    if (!has_maps) return g;
    // A coastal range has its line of volcanoes too.
    float inland = (*pinned_at(p, PLANE_MARGIN, x, y) - 0.22f) / 0.06f;
    g.arc = *pinned_at(p, PLANE_ARC, x, y) + *pinned_at(p, PLANE_ACTIVE, x, y) *
                                                 max_f(0.4f - inland * inland, 0) *
                                                 min_f(t->p.volcanoes_arcs, 1);
    g.height_m += *pinned_at(p, PLANE_RISE, x, y);
    return g;
}

static float chance_of(const params *p, site_kind kind, int tier, const ground *g) {
    float ashore = g->sea_m < -40 && g->air_c > -12 ? 1 : 0, gentle = ramp_f(g->steep_m, 45, 15);
    switch (kind) {
    case SITE_DEPRESSION:
        return p->depressions_share * (g->sea_m < 3 * INLAND_SEA_M && g->air_c > 0) *
               ramp_f(g->wet, 0.26f, 0.14f) * ramp_f(g->height_m, 650, 350) * gentle;
    case SITE_VOLCANO:
        return 0.9f * ramp_f(g->arc, 0.2f, 0.6f) +
               0.2f * p->volcanoes_lone * ramp_f(g->steep_m, 200, 80);
    case SITE_MOUNTAIN: return 0.5f * p->mountains_lone * ashore * gentle;
    case SITE_CRATER:
        return p->craters_share * (tier < 7 ? 0.15f : 0.02f) * ashore * gentle *
               (g->height_m > 60 && g->wet > 0.16f);
    case SITE_PILLARS:
        return p->pillars_share * ashore * ramp_f(g->wet, 0.5f, 0.65f) * ramp_f(g->air_c, 4, 10) *
               ramp_f(g->steep_m, 8, 20) * ramp_f(g->steep_m, 130, 80);
    case SITE_MESAS:
        return p->pillars_mesas * ashore * ramp_f(g->wet, 0.35f, 0.2f) * ramp_f(g->air_c, 0, 8) *
               gentle;
    }
    return 0;
}

// The distance in cells from a node to the nearest link of a channel or lake.
static float clearance(const pinned *p, int64_t x, int64_t y, node here) {
    float least = CLEARANCE_CELLS * CLEARANCE_CELLS;
    for (int dy = -CLEARANCE_CELLS; dy <= CLEARANCE_CELLS; dy++)
        for (int dx = -CLEARANCE_CELLS; dx <= CLEARANCE_CELLS; dx++) {
            node from = unpack_node(pinned_at(p, PLANE_NODE, x + dx, y + dy));
            if (!(from.flags & NODE_CHANNEL) &&
                *pinned_at(p, PLANE_LAKE, x + dx, y + dy) == NO_LAKE)
                continue;
            int step_x = STEP_X[from.direction], step_y = STEP_Y[from.direction];
            node to = unpack_node(pinned_at(p, PLANE_NODE, x + dx + step_x, y + dy + step_y));
            float run_x = to.x + (float)step_x - from.x, run_y = to.y + (float)step_y - from.y;
            float gap_x = here.x - from.x - (float)dx, gap_y = here.y - from.y - (float)dy;
            float along = clamp_f(
                (gap_x * run_x + gap_y * run_y) / (run_x * run_x + run_y * run_y + 1e-4f), 0, 1);
            gap_x -= along * run_x;
            gap_y -= along * run_y;
            least = min_f(least, gap_x * gap_x + gap_y * gap_y);
        }
    return sqrt_f(least);
}

static void size_volcano(const params *p, const ground *g, uint64_t *random, site *s) {
    float shape = random_unit(random), size = random_between(random, 0.45f, 1);
    s->profile = shape < p->volcanoes_calderas ? PROFILE_CALDERA
                 : s->hash >> 60 < 6           ? PROFILE_BROAD_CONE
                                               : PROFILE_CONE;
    float steepest = s->profile == PROFILE_CONE ? 0.17f : 0.14f;
    // From the sea bed it builds higher, and some reach the air.
    s->height_m = p->volcanoes_height_m * size * (s->profile == PROFILE_CALDERA ? 0.7f : 1) +
                  0.5f * max_f(g->sea_m, 0);
    s->radius_m = min_f(s->radius_m, s->height_m / (0.7f * steepest));
    s->height_m = min_f(s->height_m, steepest * s->radius_m);
}

static void size_site(const trn_generator *generator, const ground *g, float room_m, site *s) {
    const params *p = &generator->terrain.p;
    uint64_t random = s->hash;
    float size = random_unit(&random);
    s->wear = random_unit(&random);
    s->radius_m = room_m;
    s->base_m = g->height_m + 0.8f * g->steep_m - max_f(g->sea_m, 0);
    if (s->kind == SITE_VOLCANO) {
        size_volcano(p, g, &random, s);
    } else if (s->kind == SITE_MOUNTAIN) {
        s->profile = PROFILE_MOUNTAIN;
        s->radius_m *= 0.3f + 0.4f * size;
        s->height_m = min_f(p->mountains_height_m * (0.4f + 0.6f * size), 0.2f * s->radius_m);
    } else if (s->kind == SITE_CRATER) {
        s->profile = PROFILE_CRATER;
        s->radius_m *= 0.45f + 0.4f * size;
        s->height_m = p->craters_depth * 0.05f * s->radius_m / (1 + s->radius_m / 8000);
        s->height_m = min_f(s->height_m, 0.6f * s->base_m); // its floor stays above the sea
    } else if (s->kind == SITE_DEPRESSION) {
        s->base_m = -p->depressions_depth_m * (0.3f + 0.7f * size);
    } else {
        s->radius_m = min_f(1000 * p->pillars_field_km, 0.7f * level_cell_m(s->level)) *
                      (0.55f + 0.45f * size);
    }
    const profile *shape = &generator->profiles.of[s->profile];
    bool holds_water =
        s->kind == SITE_CRATER || (s->kind == SITE_VOLCANO && s->profile != PROFILE_CONE);
    float lake_m = s->base_m + s->height_m * mix_f(shape->floor, 1, 0.12f + 0.25f * size);
    s->lake_m = holds_water && g->wet > 0.42f && lake_m > 1 ? lake_m : NO_LAKE;
}

// Tries the square whose first node is (x, y).
static bool place_site(const trn_generator *generator, const stage *on, const pinned *p, int64_t x,
                       int64_t y, uint64_t hash, site *s) {
    const terrain *t = &generator->terrain;
    float luck = (float)(hash >> 40) * (1.0f / (1 << 24));
    ground g = read_ground(t, p, x + (int64_t)(hash & 1), y + (int64_t)(hash >> 1 & 1));
    *s = (site){.kind = SITE_DEPRESSION, .level = p->level, .hash = mix64(hash)};
    for (; s->kind <= SITE_MESAS; s->kind++) {
        if (on->kinds >> s->kind & 1) luck -= chance_of(&t->p, s->kind, on->tier, &g);
        if (luck < 0) break;
    }
    if (luck >= 0) return false;
    float room = 0;
    for (unsigned corner = 0; corner < 4; corner++) {
        int64_t at_x = x + (int64_t)((corner ^ hash) & 1),
                at_y = y + (int64_t)((corner ^ hash) >> 1 & 1);
        node here = unpack_node(pinned_at(p, PLANE_NODE, at_x, at_y));
        float gap = min_f(clearance(p, at_x, at_y, here), 0.95f);
        if (gap <= room) continue;
        room = gap;
        s->cell_x = at_x, s->cell_y = at_y, s->x = here.x, s->y = here.y;
    }
    if (room < (s->kind == SITE_DEPRESSION ? 0.9f : 0.4f)) return false;
    g = read_ground(t, p, s->cell_x, s->cell_y);
    if ((s->kind != SITE_VOLCANO && g.sea_m > -30) || (s->kind == SITE_CRATER && g.height_m < 40))
        return false;
    size_site(generator, &g, room * level_cell_m(p->level), s);
    return true;
}

static bool touches(const site *s, int index, span cells) {
    int finer = index - s->level;
    float scale = power_of_two(finer), reach = SITE_REACH * s->radius_m / level_cell_m(index) + 2;
    float x = (float)(scale_i64(s->cell_x, finer) - cells.x0) + s->x * scale;
    float y = (float)(scale_i64(s->cell_y, finer) - cells.y0) + s->y * scale;
    return x > -reach && y > -reach && x < (float)(cells.x1 - cells.x0) + reach &&
           y < (float)(cells.y1 - cells.y0) + reach;
}

// No square on this stage has a better chance than this, which spares most a look at the maps.
static float best_chance(const params *p, const stage *on) {
    if (on->kinds == SITES_OF_STACKS) return p->pillars_share + p->pillars_mesas;
    if (on->kinds == 1 << SITE_CRATER) return 0.02f * p->craters_share;
    return on->kinds == 1 << SITE_DEPRESSION ? p->depressions_share : 1;
}

trn_error trn_find_sites(trn_generator *generator, int index, span cells, unsigned kinds,
                         sites *out) {
    const terrain *t = &generator->terrain;
    arena *memory = &generator->memory;
    // The list grows on top of the stack, where pinning a level leaves nothing behind.
    size_t start = memory->used;
    site *list = arena_take(memory, 0);
    *out = (sites){list, 0};
    for (const stage *on = STAGES; on < STAGES + STAGE_COUNT; on++) {
        int stage_index = stage_level(t, on);
        if (!(on->kinds & kinds) || stage_index >= index) continue;
        span squares =
            span_above(span_grown(span_above(cells, index - stage_index), REACH_CELLS), 1);
        span nodes = {2 * squares.x0, 2 * squares.y0, 2 * squares.x1, 2 * squares.y1};
        uint64_t salt = terrain_salt(t, STREAM_SITES, on->tier);
        float best = 1.001f * best_chance(&t->p, on) * (1 << 24);
        pinned p = {0};
        for (int64_t y = nodes.y0; y < nodes.y1; y += 2) {
            uint64_t row = hash_with(salt, y);
            for (int64_t x = nodes.x0; x < nodes.x1; x += 2) {
                uint64_t hash = hash_with(row, x);
                if ((float)(int32_t)(hash >> 40) >= best) continue;
                if (!p.rows) {
                    trn_error error = trn_pin_level(generator, stage_index,
                                                    span_grown(nodes, CLEARANCE_CELLS + 1), &p);
                    if (error) return error;
                }
                site s;
                if (!place_site(generator, on, &p, x, y, hash, &s)) continue;
                if (!(kinds >> s.kind & 1) || !touches(&s, index, cells)) continue;
                if (!arena_has_room(memory, sizeof s + ARENA_ALIGN)) {
                    trn_unpin_level(generator, &p);
                    return TRN_ERROR_MEMORY;
                }
                memory->used = start;
                arena_take(memory, (size_t)(out->count + 1) * sizeof s);
                list[out->count++] = s;
            }
        }
        trn_unpin_level(generator, &p);
    }
    return TRN_OK;
}
