// Tiles as z/x/y.ext files, which any web server can serve.
#include <inttypes.h>

#include "export/pyramid.h"
#include "export/writers.h"

enum { MAX_TILE_NAME_BYTES = 64 };

typedef struct folder {
    const export_plan *plan;
    const draft *out;
} folder;

static bool write_tile(void *context, int64_t index, hand *by, problem *why) {
    const folder *self = context;
    const tile_address tile = pyramid_tile(self->plan, index);
    char name[MAX_TILE_NAME_BYTES];
    (void)snprintf(name, sizeof name, "%d/%" PRId64 "/%" PRId64 ".%s", tile.z, tile.x, tile.y,
                   self->plan->request.output->format->extension);
    return pyramid_render(self->plan, index, by, why) &&
           draft_add_file(self->out, name, by->output.bytes, by->output.size, why);
}

bool write_folder(const export_plan *plan, crew *workers, draft *out, export_totals *totals,
                  problem *why) {
    totals->tiles = pyramid_count(plan);
    crew_begin_stage(workers, "Writing", totals->tiles);
    return crew_run(workers, &(jobs){totals->tiles, write_tile, NULL, &(folder){plan, out}, true},
                    why);
}
