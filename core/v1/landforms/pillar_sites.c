// Scatters pillars and mesas over their fields, in clusters, clear of the streams.
#include "v1/landforms/pillar_sites.h"

#include "shapes/pillar_field.h"
#include "v1/landforms/sites.h"

// Each square of a field's grid may hold one. They stand on the nodes of GROUND_LEVEL.
enum { GROUND_LEVEL = 12, GROUND_CELL_M = 128 };
static const float STREAM_FLOW = 4e5f;

// Sets the ground and foot from the nodes around. False in water or beside a stream.
static bool stand(const pinned *p, pillar_site *s) {
    int64_t cell_x = s->x_m >> 7, cell_y = s->y_m >> 7;
    int reach = s->radius_m > 90 ? 2 : 1;
    float lowest_m = 1e9f, sum_m = 0, weights = 0;
    for (int dy = -reach; dy <= reach; dy++)
        for (int dx = -reach; dx <= reach; dx++) {
            cell_ref at = pinned_cell(p, cell_x + dx, cell_y + dy);
            node n = node_of(at);
            float east_m =
                ((float)dx + n.x) * GROUND_CELL_M - (float)(s->x_m & (GROUND_CELL_M - 1));
            float south_m =
                ((float)dy + n.y) * GROUND_CELL_M - (float)(s->y_m & (GROUND_CELL_M - 1));
            float away_m = sqrt_f(east_m * east_m + south_m * south_m),
                  flow = value_of(at, PLANE_FLOW);
            float height_m = value_of(at, PLANE_HEIGHT);
            bool is_wet =
                lake_over(p, cell_x + dx, cell_y + dy) > NO_LAKE || value_of(at, PLANE_SEA) > -2;
            if (is_wet || (flow > STREAM_FLOW && away_m < s->radius_m + 75)) return false;
            // A wide river may lie over nodes that are not its own, but only on its floodplain.
            if (!dx && !dy && height_m - value_of(at, PLANE_BED) > 12) return false;
            float weight = 1 / (away_m * away_m + 400);
            lowest_m = min_f(lowest_m, height_m);
            sum_m += weight * height_m;
            weights += weight;
        }
    s->ground_m = sum_m / weights;
    s->foot_m = lowest_m - 12;
    s->top_m += s->ground_m;
    return s->top_m < TRN_MAX_HEIGHT_M - 2500;
}

static trn_error scatter(trn_generator *generator, const site *field, span area_m,
                         pillar_site *list, int *count) {
    int square_m = field->kind == SITE_MESAS ? MESA_SQUARE_M : TOWER_SQUARE_M,
        squares = (int)field->radius_m / square_m;
    int64_t middle_x = floor_i64(site_x_m(field)), middle_y = floor_i64(site_y_m(field));
    int reach_m = (int)field->radius_m + square_m;
    // The part of the field in which an axis may lie, from the field's middle.
    span near = span_grown(area_m, PILLAR_MAX_RADIUS_M);
    int x0 = max_i((int)(near.x0 - middle_x), -reach_m),
        x1 = min_i((int)(near.x1 - middle_x), reach_m);
    int y0 = max_i((int)(near.y0 - middle_y), -reach_m),
        y1 = min_i((int)(near.y1 - middle_y), reach_m);
    if (x0 >= x1 || y0 >= y1) return TRN_OK;
    pillar_field plan = {field->hash, field->radius_m, generator->terrain.p.pillars_height_m,
                         field->kind == SITE_MESAS};
    pinned p;
    span axes = {middle_x + x0, middle_y + y0, middle_x + x1, middle_y + y1};
    trn_error error =
        trn_pin_level(generator, GROUND_LEVEL, span_grown(span_above(axes, 7), 2), &p);
    if (error) return error;
    for (int y = max_i(y0 / square_m - 1, -squares); y <= min_i(y1 / square_m + 1, squares); y++)
        for (int x = max_i(x0 / square_m - 1, -squares); x <= min_i(x1 / square_m + 1, squares);
             x++) {
            pillar_site s;
            if (!trn_propose_pillar(&plan, x, y, &s)) continue;
            s.x_m += middle_x;
            s.y_m += middle_y;
            span touched = span_grown(area_m, (int)s.radius_m);
            if (s.x_m < touched.x0 || s.x_m >= touched.x1 || s.y_m < touched.y0 ||
                s.y_m >= touched.y1)
                continue;
            if (*count < PILLAR_MAX_SITES && stand(&p, &s)) list[(*count)++] = s;
        }
    trn_unpin_level(generator, &p);
    return TRN_OK;
}

trn_error trn_find_pillars(trn_generator *generator, span area_m, pillar_site *list, int *count) {
    size_t mark = generator->memory.used;
    int index = trn_finest_site_level(&generator->terrain, SITES_OF_STACKS) + 1;
    sites fields;
    *count = 0;
    trn_error error =
        trn_find_sites(generator, index, span_above(area_m, 19 - index), SITES_OF_STACKS, &fields);
    for (int i = 0; !error && i < fields.count; i++)
        error = scatter(generator, &fields.list[i], area_m, list, count);
    generator->memory.used = mark;
    return error;
}
