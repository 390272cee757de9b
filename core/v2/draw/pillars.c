// Stands pillars and mesas in their fields, clear of streams, lakes and the sea.
#include "shapes/pillar_field.h"
#include "v2/draw/reaches.h"
#include "v2/maps/guide.h"

// The level that they stand on, and how far it is read.
enum { FOOTING_ZOOM = 11, FOOTING_NODES = 3 };

static const struct {
    float stream_flow, stream_gap_m; // they keep this far from streams of that flow
    float floor_nodes;               // and stand no further than this inside a valley's floor
    float buried_m, dry_m, highest_m;
} FOOTING = {.stream_flow = 2e5f,
             .stream_gap_m = 85,
             .floor_nodes = 1.5f,
             .buried_m = 14,
             .dry_m = 3,
             .highest_m = 7500};

// Sets the ground and the foot. False in water or beside a stream.
static bool stand(const pins *p, pillar_site *s) {
    int shift = METRE_ZOOM - (FOOTING_ZOOM - 1), reach = 1 + (int)s->radius_m / (1 << shift);
    float cell_m = node_cell_m(FOOTING_ZOOM), lowest_m = TRN_MAX_HEIGHT_M;
    for (int64_t y = (s->y_m >> shift) - reach; y <= (s->y_m >> shift) + reach; y++)
        for (int64_t x = (s->x_m >> shift) - reach; x <= (s->x_m >> shift) + reach; x++) {
            page_cell cell = cell_in(p, x, y);
            stream_node n = node_in(word_at(cell));
            float east_m = (float)(scale_i64(x, shift) - s->x_m) + n.x * cell_m,
                  south_m = (float)(scale_i64(y, shift) - s->y_m) + n.y * cell_m;
            bool is_near =
                sqrt_f(east_m * east_m + south_m * south_m) < s->radius_m + FOOTING.stream_gap_m;
            // A wide river lies over nodes that are not its own, but only far within its floor.
            if ((is_near && flow_at(cell) > FOOTING.stream_flow) ||
                value_at(cell, PAGE_FLOOR) < -FOOTING.floor_nodes * cell_m ||
                value_at(cell, PAGE_LAKE) > NO_WATER || value_at(cell, PAGE_WATER) < FOOTING.dry_m)
                return false;
            lowest_m =
                min_f(lowest_m, min_f(value_at(cell, PAGE_WATER), *ground_in(p, 2 * x, 2 * y)));
        }
    s->ground_m = *ground_in(p, s->x_m >> (shift - 1), s->y_m >> (shift - 1));
    s->foot_m = min_f(lowest_m, s->ground_m) - FOOTING.buried_m;
    s->top_m += s->ground_m;
    return s->top_m < FOOTING.highest_m;
}

static trn_error scatter(engine *e, const landmark *m, span area_m, pillar_site *list, int *count) {
    pillar_field field = {m->hash, m->radius_m, e->world.p.pillars_height_m,
                          m->kind == LANDMARK_MESAS};
    int square_m = pillar_square_m(&field), squares = (int)m->radius_m / square_m;
    int64_t middle_x = floor_i64(m->x_m), middle_y = floor_i64(m->y_m);
    span whole =
        span_grown((span){middle_x, middle_y, middle_x, middle_y}, (squares + 1) * square_m);
    span axes = span_within(span_grown(area_m, PILLAR_MAX_RADIUS_M), whole);
    if (span_is_empty(axes)) return TRN_OK;
    pins p;
    trn_error error = trn_v2_pin(e, FOOTING_ZOOM,
                                 span_grown(cells_over(axes, FOOTING_ZOOM - 1), FOOTING_NODES), &p);
    int first_x = max_i((int)(axes.x0 - middle_x) / square_m - 1, -squares),
        last_x = min_i((int)(axes.x1 - middle_x) / square_m + 1, squares);
    int first_y = max_i((int)(axes.y0 - middle_y) / square_m - 1, -squares),
        last_y = min_i((int)(axes.y1 - middle_y) / square_m + 1, squares);
    for (int y = first_y; !error && y <= last_y; y++)
        for (int x = first_x; x <= last_x && *count < PILLAR_MAX_SITES; x++) {
            pillar_site s;
            if (!trn_propose_pillar(&field, x, y, &s)) continue;
            s.x_m += middle_x, s.y_m += middle_y;
            if (span_holds(span_grown(area_m, (int)s.radius_m),
                           (span){s.x_m, s.y_m, s.x_m + 1, s.y_m + 1}) &&
                stand(&p, &s))
                list[(*count)++] = s;
        }
    trn_v2_unpin(e, &p);
    return error;
}

trn_error trn_v2_find_pillars(engine *e, span area_m, pillar_site *list, int *count) {
    size_t mark = e->source.memory->used;
    landmarks fields;
    *count = 0;
    trn_error error = trn_v2_find_landmarks(e, LAST_LEVEL_ZOOM,
                                            span_grown(area_m, PILLAR_MAX_RADIUS_M + MESA_SQUARE_M),
                                            LANDMARKS_OF_STACKS, &fields);
    for (int i = 0; !error && i < fields.count; i++)
        error = scatter(e, &fields.list[i], area_m, list, count);
    e->source.memory->used = mark;
    return error;
}
