// A stack becomes a vertex at the middle of its top, a few rings across the top, the rings of its
// wall and a vertex under its foot. All rings take their vertices from one fan of spokes, so that
// grooves run straight down; a narrower ring uses every second or fourth spoke.
#include "mesh/pillar_mesh.h"

#include "base/allocator.h"
#include "mesh/mesh_part.h"
#include "mesh/pillar_color.h"

enum { MIN_SIDES = 5, MAX_SIDES = 384, MAX_TOP_RINGS = 10 };

static const float FINEST_ERROR_M = 0.5F;
static const float FINEST_SIDE_M = 2.2F;
static const float TALUS_SIDE_SHARE = 2;  // rubble is smoother than a cliff
static const float TOP_RING_SIDES = 2.5F; // between the rings of a top

typedef struct level_of_detail {
    int detail; // for trn_pillar_stack
    int rings, top_rings;
    int sides; // of the widest ring; 0 if the stack is left out
    float side_m;
} level_of_detail;

typedef struct spoke {
    pillar_xy direction;
    float radii_m[PILLAR_MAX_RINGS];
    float relief_m, swell_m, stain;
} spoke;

typedef struct ring {
    uint32_t first;
    int stride; // in spokes
} ring;

typedef struct builder {
    const placed_pillar *pillar;
    trn_mesh_part *part;
    spoke *spokes;
    level_of_detail level;
    rock_palette palette;
    pillar_stack stack;
} builder;

static level_of_detail choose_level(const pillar_plan *plan, float error_m) {
    float radius_m = plan->talus ? plan->reach_m : (plan->long_m + plan->short_m) / 2;
    if (2 * radius_m < error_m) return (level_of_detail){0};
    level_of_detail level = {.rings = plan->rings, .side_m = FINEST_SIDE_M};
    if (plan->talus) level.side_m *= TALUS_SIDE_SHARE;
    level.side_m = pillar_max(level.side_m, PILLAR_TAU * radius_m / MAX_SIDES);
    for (int coarser = 2; FINEST_ERROR_M * (float)coarser <= error_m; coarser *= 2) {
        level.side_m *= 2;
        if (level.rings <= 3) continue;
        level.rings = level.rings / 2 + 1;
        level.detail++;
    }
    int sides = (int)(PILLAR_TAU * radius_m / level.side_m);
    int multiple = sides >= 64 ? 16 : sides >= 16 ? 4 : 1; // so that it can be halved
    sides = (sides + multiple / 2) / multiple * multiple;
    level.sides = sides < MIN_SIDES ? MIN_SIDES : sides;
    int top_rings = plan->talus ? 0 : (int)(plan->short_m / (TOP_RING_SIDES * level.side_m));
    level.top_rings = top_rings < MAX_TOP_RINGS ? top_rings : MAX_TOP_RINGS;
    return level;
}

static size_t most_vertices(const placed_pillar *pillars, int count, float error_m) {
    size_t vertices = 0;
    for (int i = 0; i < count; i++) {
        pillar_plan plans[PILLAR_MAX_STACKS];
        int stacks = trn_pillar_plans(&pillars[i].site, plans);
        for (int k = 0; k < stacks; k++) {
            level_of_detail level = choose_level(&plans[k], error_m);
            if (level.sides)
                vertices += (size_t)level.sides * (size_t)(level.rings + level.top_rings) + 2;
        }
    }
    return vertices;
}

// `share` is the ring's circumference over the widest ring's.
static ring start_ring(const builder *self, float share) {
    int stride = 1;
    while (share * (float)stride < 0.62F && self->level.sides % (2 * stride) == 0 &&
           self->level.sides / (2 * stride) >= MIN_SIDES)
        stride *= 2;
    return (ring){self->part->vertex_count, stride};
}

// `at` is from the stack's centre.
static void find_relief(const builder *self, pillar_xy at, float *relief_m, float *swell_m) {
    pillar_xy centre = self->stack.plan.centre;
    trn_pillar_relief(self->pillar->site.hash, centre.x + at.x, centre.y + at.y,
                      self->level.side_m / 3, 1, relief_m, swell_m);
}

static trn_vertex *add_vertex(builder *self, pillar_xy at, float height_m) {
    pillar_xy centre = self->stack.plan.centre;
    trn_vertex *vertex = &self->part->vertices[self->part->vertex_count++];
    *vertex = (trn_vertex){.position_m = {self->pillar->axis.x + (centre.x + at.x), height_m,
                                          self->pillar->axis.y + (centre.y + at.y)}};
    return vertex;
}

static void add_top_vertex(builder *self, pillar_xy at, float growth) {
    float relief_m = 0;
    float swell_m = 0;
    find_relief(self, at, &relief_m, &swell_m);
    trn_vertex *vertex = add_vertex(self, at, pillar_top_m(&self->stack, at, relief_m));
    pillar_color(&self->palette, 0, growth, 1 + 0.15F * (relief_m - swell_m), vertex->color);
}

// A face adds to its corners' normals in proportion to its area, which keeps walls upright
// beside their narrow ledges.
static void add_face(trn_mesh_part *part, uint32_t a, uint32_t b, uint32_t c) {
    mesh_add_triangle(part, a, b, c);
    trn_vertex *corners[3] = {&part->vertices[a], &part->vertices[b], &part->vertices[c]};
    float u[3];
    float v[3];
    for (int i = 0; i < 3; i++) {
        u[i] = corners[1]->position_m[i] - corners[0]->position_m[i];
        v[i] = corners[2]->position_m[i] - corners[0]->position_m[i];
    }
    float normal[3] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2],
                       u[0] * v[1] - u[1] * v[0]};
    for (int corner = 0; corner < 3; corner++)
        for (int i = 0; i < 3; i++) corners[corner]->normal[i] += normal[i];
}

// Zips two rings together. One whose stride is all the sides is a single vertex.
static void join_rings(const builder *self, ring upper, ring lower) {
    int sides = self->level.sides;
    int upper_at = upper.stride == sides ? sides : 0;
    int lower_at = 0;
    uint32_t above = upper.first;
    uint32_t below = lower.first;
    while (upper_at < sides || lower_at < sides) {
        if (2 * upper_at + upper.stride < 2 * lower_at + lower.stride) {
            upper_at += upper.stride;
            uint32_t next = upper_at < sides ? above + 1 : upper.first;
            add_face(self->part, above, next, below);
            above = next;
        } else {
            lower_at += lower.stride;
            uint32_t next = lower_at < sides ? below + 1 : lower.first;
            add_face(self->part, above, next, below);
            below = next;
        }
    }
}

static pillar_xy scaled(pillar_xy direction, float length_m) {
    return (pillar_xy){direction.x * length_m, direction.y * length_m};
}

static void make_spokes(builder *self) {
    for (int i = 0; i < self->level.sides; i++) {
        spoke *line = &self->spokes[i];
        float turn = (float)i / (float)self->level.sides;
        line->direction = pillar_direction(turn);
        trn_pillar_radii(&self->stack, turn, line->radii_m);
        find_relief(self, scaled(line->direction, line->radii_m[self->stack.rings / 4]),
                    &line->relief_m, &line->swell_m);
        line->stain = pillar_random(self->stack.plan.hash, (uint32_t)i, 0, 1);
    }
}

// A point of a ring, moved as the heights move it by the relief.
static pillar_xy displaced(const pillar_plan *plan, const spoke *line, int k, float relief_m,
                           float swell_m) {
    float radius_m = line->radii_m[k];
    float swing = pillar_meander(plan) * swell_m / (radius_m + 1);
    float out_m = pillar_max(radius_m + pillar_raggedness(plan) * relief_m, 0.75F * radius_m);
    pillar_xy turned = {line->direction.x + line->direction.y * swing,
                        line->direction.y - line->direction.x * swing};
    return scaled(turned, out_m / (1 + 0.5F * swing * swing));
}

// The relief that counts is that of where the point ends up, so talus homes in on it. A cliff
// moves little and is so steep that one relief serves a whole spoke.
static pillar_xy wall_point(const builder *self, const spoke *line, int k) {
    const pillar_plan *plan = &self->stack.plan;
    if (!plan->talus) return displaced(plan, line, k, line->relief_m, line->swell_m);
    pillar_xy at = scaled(line->direction, line->radii_m[k]);
    for (int round = 0; round < 2; round++) {
        float relief_m = 0;
        float swell_m = 0;
        find_relief(self, at, &relief_m, &swell_m);
        at = displaced(plan, line, k, relief_m, swell_m);
    }
    return at;
}

// Stays inside the rim's deepest groove nearby, so that no triangle of the top folds over.
static ring add_top_ring(builder *self, float share) {
    int sides = self->level.sides;
    ring made = start_ring(self, share * 0.6F);
    for (int i = 0; i < sides; i += made.stride) {
        float rim_m = INFINITY;
        for (int near = i - made.stride; near <= i + made.stride; near++)
            rim_m = pillar_min(rim_m, self->spokes[(near + sides) % sides].radii_m[0]);
        add_top_vertex(self, scaled(self->spokes[i].direction, share * rim_m), 1);
    }
    return made;
}

static ring add_wall_ring(builder *self, int k, float share) {
    const pillar_stack *stack = &self->stack;
    int sides = self->level.sides;
    int above = k > 0 ? k - 1 : 0;
    int below = k + 1 < stack->rings ? k + 1 : k;
    wall_spot spot = {.mesa = stack->plan.mesa,
                      .tone = pillar_bed_tone(stack->level_m[k]),
                      .depth = (float)k / (float)(stack->rings - 1),
                      .per_rise_m = 1 / (stack->level_m[above] - stack->level_m[k] + 1),
                      .drop_m = stack->level_m[k] - stack->level_m[below]};
    float per_side_m = 1 / self->level.side_m;
    ring made = start_ring(self, share);
    for (int i = 0; i < sides; i += made.stride) {
        const spoke *line = &self->spokes[i];
        pillar_xy at = wall_point(self, line, k);
        if (k == 0) {
            add_top_vertex(self, at, pillar_rim_growth(spot.mesa, spot.drop_m));
            continue;
        }
        float beside_m = self->spokes[i > 0 ? i - 1 : sides - 1].radii_m[k] +
                         self->spokes[i + 1 < sides ? i + 1 : 0].radii_m[k];
        spot.hollow = (beside_m - 2 * line->radii_m[k]) * per_side_m;
        spot.ledge_m = line->radii_m[k] - line->radii_m[above];
        spot.stain = line->stain;
        spot.luck = pillar_random(stack->plan.hash, (uint32_t)((k + 1) * MAX_SIDES + i), 0, 1);
        uint8_t *color = add_vertex(self, at, stack->level_m[k])->color;
        if (stack->plan.talus)
            pillar_talus_color(&self->palette, &spot, color);
        else
            pillar_cliff_color(&self->palette, &spot, color);
    }
    return made;
}

// The underside is never seen, so it is kept out of the wall's normals.
static void close_foot(builder *self, ring foot) {
    uint32_t middle = self->part->vertex_count;
    trn_vertex *vertex = add_vertex(self, (pillar_xy){0, 0}, self->stack.plan.foot_m);
    vertex->normal[1] = -1;
    pillar_color(&self->palette, 0, 0, 1, vertex->color);
    for (uint32_t i = foot.first; i < middle; i++)
        mesh_add_triangle(self->part, i, i + 1 < middle ? i + 1 : foot.first, middle);
}

static void add_stack(builder *self, const pillar_plan *plan) {
    trn_pillar_stack(plan, self->level.detail, &self->stack);
    make_spokes(self);
    float girth_m[PILLAR_MAX_RINGS] = {0};
    float widest_m = 0;
    for (int i = 0; i < self->level.sides; i++)
        for (int k = 0; k < self->stack.rings; k++) girth_m[k] += self->spokes[i].radii_m[k];
    for (int k = 0; k < self->stack.rings; k++) widest_m = pillar_max(widest_m, girth_m[k]);

    uint32_t first = self->part->vertex_count;
    ring upper = {first, self->level.sides};
    add_top_vertex(self, (pillar_xy){0, 0}, 1);
    for (int k = -self->level.top_rings; k < self->stack.rings; k++) {
        ring lower = k < 0
                         ? add_top_ring(self, 1 + (float)k / ((float)self->level.top_rings + 0.8F))
                         : add_wall_ring(self, k, girth_m[k] / widest_m);
        join_rings(self, upper, lower);
        upper = lower;
    }
    close_foot(self, upper);
    for (uint32_t i = first; i < self->part->vertex_count; i++) {
        trn_vertex *vertex = &self->part->vertices[i];
        mesh_set_normal(vertex, vertex->normal[0], vertex->normal[1], vertex->normal[2]);
    }
}

trn_error trn_mesh_pillars(const placed_pillar *pillars, int count, float error_m,
                           size_t max_vertices, const trn_allocator *allocator,
                           trn_mesh_part *part) {
    error_m = pillar_max(error_m, FINEST_ERROR_M);
    size_t vertices = most_vertices(pillars, count, error_m);
    while (vertices > max_vertices) {
        error_m *= 2;
        vertices = most_vertices(pillars, count, error_m);
    }
    if (vertices == 0) return TRN_OK;
    builder self = {.part = part, .spokes = trn_allocate(allocator, MAX_SIDES * sizeof(spoke))};
    if (!self.spokes) return TRN_ERROR_MEMORY;
    trn_error error = trn_mesh_part_reserve(part, allocator, vertices, 2 * vertices);
    for (int i = 0; i < count && error == TRN_OK; i++) {
        pillar_plan plans[PILLAR_MAX_STACKS];
        int stacks = trn_pillar_plans(&pillars[i].site, plans);
        self.pillar = &pillars[i];
        self.palette = pillar_palette(&pillars[i]);
        for (int k = 0; k < stacks; k++) {
            self.level = choose_level(&plans[k], error_m);
            if (self.level.sides) add_stack(&self, &plans[k]);
        }
    }
    trn_release(allocator, self.spokes);
    return error;
}
