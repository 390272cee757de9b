#include "v1/tectonics/belts.h"

static const float ARC_LENGTH_KM = 4200, ARC_STEP_KM = 60, TRENCH_OFFSET_KM = 170;
static const float RIFT_LENGTH_KM = 7000, RIFT_RADIUS_KM = 62, SWELL_RADIUS_KM = 620;
static const float FOOTHILL_RADII = 3.6f, MAX_CURVE = 0.3f, MAX_SWAY = 0.035f;
static const float WIDEST_REACH_KM = 3500; // from its line, of the widest range's foothills

// No point of a belt's line is further than this share of its length from its middle.
static const float LINE_REACH = 0.57f;

int trn_belt_reach_squares(const params *p) {
    return (int)((LINE_REACH * max_f(p->ranges_length_km, RIFT_LENGTH_KM) + WIDEST_REACH_KM) /
                 BELT_SQUARE_KM) +
           1;
}

static bool is_near(area_km area, float x_km, float y_km, float reach_km) {
    float dx = max_f(max_f(area.x0 - x_km, x_km - area.x1), 0),
          dy = max_f(max_f(area.y0 - y_km, y_km - area.y1), 0);
    return dx * dx + dy * dy < reach_km * reach_km;
}

static belt make_belt(const params *p, belt_kind kind, uint64_t hash) {
    uint64_t random = hash;
    belt b = {.kind = kind, .hash = hash, .strength = 1};
    b.x_km = random_between(&random, 0, BELT_SQUARE_KM);
    b.y_km = random_between(&random, 0, BELT_SQUARE_KM);
    b.heading = random_unit(&random);
    b.east = cos_turns(b.heading);
    b.south = sin_turns(b.heading);
    b.curve = random_between(&random, -MAX_CURVE, MAX_CURVE);
    float size = random_unit(&random), age = random_unit(&random);
    b.hinterland = random_unit(&random);
    if (kind == BELT_RANGE) {
        b.length_km = p->ranges_length_km * (0.25f + 0.75f * size);
        b.radius_km =
            p->ranges_width_km * 0.5f * (0.7f + 0.5f * size) * random_between(&random, 0.8f, 1.25f);
        b.strength = mix_f(1.05f, 0.3f, step_f(age, 0.4f, 0.75f));
    } else if (kind == BELT_RIFT) {
        b.length_km = RIFT_LENGTH_KM * (0.45f + 0.55f * size);
        b.radius_km = RIFT_RADIUS_KM;
        b.curve *= 0.5f;
    } else {
        b.length_km = ARC_LENGTH_KM * (0.35f + 0.65f * size);
        b.radius_km = ARC_STEP_KM;
    }

    return b;
}

int trn_belts_in_square(const terrain *t, int64_t x, int64_t y, belt belts[MAX_BELTS_PER_SQUARE]) {
    const float wanted[] = {t->p.ranges_count, t->p.rifts_count, t->p.volcanoes_arcs};
    static const stream streams[] = {STREAM_RANGES, STREAM_RIFTS, STREAM_ARCS};
    int count = 0;
    for (belt_kind kind = BELT_RANGE; kind <= BELT_ARC; kind++) {
        uint64_t square = hash_cell(terrain_salt(t, streams[kind], 0), x, y), random = square;
        float chance = random_unit(&random);
        for (int i = 0; (float)i + chance < wanted[kind]; i++)
            belts[count++] = make_belt(&t->p, kind, hash_with(~square, i));
    }
    return count;
}

// A point of the belt's arc, and its direction there.
typedef struct place {
    float x_km, y_km, east, south;
} place;

// `along` runs from -1 to 1.
static place walk_arc(const belt *b, float along) {
    float phase = (float)(b->hash >> 8 & 255) / 256,
          waves = 0.6f + (float)(b->hash >> 16 & 255) * (1 / 300.0f);
    float ahead = 0.5f * along, turns = phase + waves * along;
    float aside = b->curve * (along * along - 0.3f) + MAX_SWAY * sin_turns(turns);
    float veer = 4 * b->curve * along + 2 * MAX_SWAY * 6.283f * waves * cos_turns(turns);
    float c = b->east, s = b->south, unit = 1 / sqrt_f(1 + veer * veer);
    return (place){b->x_km + (ahead * c - aside * s) * b->length_km,
                   b->y_km + (ahead * s + aside * c) * b->length_km, (c - veer * s) * unit,
                   (s + veer * c) * unit};
}

// Rises from the ends, and swells and narrows on the way.
static float envelope(const belt *b, float along) {
    float turns = along * b->length_km * (1 / 3000.0f) + (float)(b->hash >> 24 & 255) / 256;
    float taper = min_f((1.05f - abs_f(along)) * (1 / 0.45f), 1);
    float swell = 0.88f + 0.2f * sin_turns(turns) + 0.13f * sin_turns(2.7f * turns);
    return taper * taper * (3 - 2 * taper) * swell;
}

// One pass along a range or rift.
typedef struct pass {
    belt_map map;
    float radius_km, height;
    float aside_km, scatter; // scatter is in radii
} pass;

static int drop_cones(const belt *b, pass p, area_km area, float least_radius_km, cone *cones) {
    enum { MAX_STEPS = MAX_BELT_CONES / 2 - 1 };
    int steps = min_i((int)(b->length_km / (0.55f * p.radius_km)) + 1, MAX_STEPS), stride = 1;
    float radius_km = max_f(p.radius_km, least_radius_km), step_km = b->length_km / (float)steps;
    while ((float)(2 * stride) * step_km <= radius_km) stride *= 2;
    float height = p.height * ((float)stride * step_km / radius_km) * (p.radius_km / radius_km);
    float per_step = 2 / (float)steps, chance = p.scatter / (float)stride;
    float grain_share = p.map == BELT_MAP_BROAD ? 3 * (float)stride * step_km / radius_km : 0;
    float reach_km = 1.02f * (radius_km + abs_f(p.aside_km) + p.scatter * p.radius_km);
    if (!is_near(area, b->x_km, b->y_km, LINE_REACH * b->length_km + reach_km)) return 0;
    int count = 0;
    for (int step = stride / 2; step < steps; step += stride) {
        float along = ((float)step + 0.5f) * per_step - 1;
        place at = walk_arc(b, along);
        if (!is_near(area, at.x_km, at.y_km, reach_km)) {
            // Along its curve a step is at most twice as long.
            enum { LEAP = 8 };
            if (!is_near(area, at.x_km, at.y_km, reach_km + (float)(2 * LEAP * stride) * step_km))
                step += (LEAP - 1) * stride;
            continue;
        }
        uint64_t hash = hash_with(b->hash + p.map, step);
        float aside_km =
            p.aside_km + p.radius_km * chance * ((float)(hash & 255) * (1 / 127.5f) - 1);
        float share = envelope(b, along) *
                      (1 + 0.6f * chance * ((float)(hash >> 8 & 255) * (1 / 127.5f) - 1));
        float grain = grain_share * share;
        cones[count++] = (cone){p.map,
                                at.x_km - at.south * aside_km,
                                at.y_km + at.east * aside_km,
                                radius_km,
                                height * share,
                                grain * (at.east * at.east - at.south * at.south),
                                grain * 2 * at.east * at.south};
    }
    return count;
}

// Turns and moves at random, bearing to one side, with a trench along the outside of the bend.
static int walk_volcanic_arc(const belt *b, float least_radius_km, cone *cones) {
    const float wiggle_turns = 0.035f, trench_radius_km = 75;
    uint64_t random = ~b->hash;
    int steps = (int)(b->length_km / ARC_STEP_KM), each_way = steps / 2, count = 0;
    float side = b->curve < 0 ? -1 : 1,
          bearing = side * (0.14f + 0.5f * abs_f(b->curve)) / (float)steps;
    float radius_km = max_f(b->radius_km * 1.1f, least_radius_km);
    float wide_km = max_f(trench_radius_km, least_radius_km);
    int stride = max_i((int)(0.7f * radius_km / ARC_STEP_KM), 1);
    // Half the steps go each way from the middle, which keeps the walk within its reach.
    for (int way = -1; way <= 1; way += 2) {
        float x_km = b->x_km, y_km = b->y_km, course = b->heading, heading = course;
        for (int step = 0; step < each_way; step++) {
            course += (float)way * bearing;
            heading =
                mix_f(heading, course, 0.4f) + wiggle_turns * (random_triangular(&random) - 1);
            float step_km =
                1.2f * ARC_STEP_KM * random_triangular(&random) / 2 + 0.4f * ARC_STEP_KM;
            float height = random_between(&random, 0.6f, 1.4f);
            float move_km = (float)way * step_km * (step ? 1 : 0.5f);
            x_km += move_km * cos_turns(heading);
            y_km += move_km * sin_turns(heading);
            if (step % stride != stride / 2) continue;
            float mass = (float)stride * ARC_STEP_KM * step_f((float)(each_way - step), 0, 5);
            cones[count++] = (cone){BELT_MAP_ARC,
                                    x_km,
                                    y_km,
                                    radius_km,
                                    height * mass * b->radius_km / (radius_km * radius_km),
                                    0,
                                    0};
            cones[count++] = (cone){BELT_MAP_ARC,
                                    x_km + side * TRENCH_OFFSET_KM * sin_turns(course),
                                    y_km - side * TRENCH_OFFSET_KM * cos_turns(course),
                                    wide_km,
                                    -mass * trench_radius_km / (wide_km * wide_km),
                                    0,
                                    0};
        }
    }
    return count;
}

int trn_belt_cones(const belt *b, area_km area, float least_radius_km, cone cones[MAX_BELT_CONES]) {
    if (b->kind == BELT_ARC) {
        float reach_km = 0.8f * b->length_km + TRENCH_OFFSET_KM + least_radius_km + 100;
        return is_near(area, b->x_km, b->y_km, reach_km)
                   ? walk_volcanic_arc(b, least_radius_km, cones)
                   : 0;
    }
    pass narrow = {BELT_MAP_CORE, b->radius_km, -1, 0, 0.3f};
    pass wide = {BELT_MAP_BROAD, SWELL_RADIUS_KM, -1, 0, 0.1f};
    if (b->kind == BELT_RANGE) {
        // The foothills lie mostly inside the bend, as a high hinterland or a mere fringe.
        float spread = mix_f(0.6f, 1.25f, b->hinterland) * FOOTHILL_RADII * b->radius_km;
        narrow = (pass){BELT_MAP_CORE, b->radius_km, b->strength, 0, 0.55f};
        wide = (pass){BELT_MAP_BROAD, spread, b->strength * mix_f(0.4f, 1.1f, b->hinterland),
                      (b->curve < 0 ? -0.45f : 0.45f) * b->hinterland * spread, 0.25f};
    }
    int count = drop_cones(b, narrow, area, least_radius_km, cones);
    return count + drop_cones(b, wide, area, least_radius_km, cones + count);
}
