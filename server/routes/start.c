// The route that says where to begin in a world.
#include "base/json.h"
#include "routes/routes.h"

static bool produce_start(renderer *painter, const task *self, buffer *out, problem *why) {
    const trn_terrain *terrain = renderer_terrain(painter, &self->tile.world);
    trn_place start;
    return core_ok(trn_terrain_start(painter->generator, terrain, &start), why) &&
           json_write(json_pack("{sf sf sf si}", "x", start.x_m, "y", start.y_m, "height",
                                start.height_m, "zoom", start.zoom),
                      JSON_EXACT_DIGITS, out, why);
}

static bool answer_start(const call *self, problem *why) {
    return call_begin_task(self, TASK_START, produce_start, why);
}

static bool has_start(const edition *which) { return which->has_start; }

const route start_route = {
    .name = "start",
    .pattern = "/{world}/{seed}/start",
    .is_in = has_start,
    .summary = "A dry, handsome place that is typical of the world, within tile 0/0/0",
    .content_type = CONTENT_TYPE_JSON,
    .schema = "{'type':'object','additionalProperties':false,"
              "'required':['x','y','height','zoom'],'properties':{'x':{'type':'number'},"
              "'y':{'type':'number'},'height':{'type':'number'},'zoom':{'type':'integer'}}}",
    .answer = answer_start,
};
