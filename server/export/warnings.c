#include "export/warnings.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>

#include "base/text.h"

enum { MAX_WARNING_BYTES = 1024 };

__attribute__((format(printf, 1, 2))) static void warn(const char *pattern, ...) {
    char line[MAX_WARNING_BYTES];
    va_list values;
    va_start(values, pattern);
    (void)vsnprintf(line, sizeof line, pattern, values);
    va_end(values);
    text_make_printable(line);
    (void)fflush(stdout); // so that it follows the summary in a log of both
    (void)fprintf(stderr, "terrane: warning: %s\n", line);
}

static void check_seed(const char *seed) {
    const char *end = text_blank_end(seed);
    if (end) warn("the seed '%s' %s with white space, which makes it another world", seed, end);
}

static void check_clamping(const export_plan *plan, const clamping *found) {
    if (found->below + found->above == 0) return;
    const tile_options *options = &plan->request.options;
    const bool flat = found->below == found->samples || found->above == found->samples;
    warn("%" PRId64 " of %" PRId64 " samples were clamped%s: %" PRId64 " lie below min (%.15g m) "
         "and %" PRId64 " above max (%.15g m); --set min=%d --set max=%d would hold them all",
         found->below + found->above, found->samples, flat ? ", so the output is flat" : "",
         found->below, options->min_m, found->above, options->max_m, (int)floorf(found->least_m),
         (int)fmaxf(ceilf(found->most_m), floorf(found->least_m) + 1));
}

static void check_limits(const engine_limits *limits, const heightmap *map) {
    const double width_m = (map->side - 1) * map->cell_m;
    const double span_m = map->max_m - map->min_m;
    if (limits->most_width_m > 0 && width_m > limits->most_width_m)
        warn("%s takes a terrain at most %.15g m wide, and this is %.15g m; raise --zoom or lower "
             "--size",
             limits->engine, limits->most_width_m, width_m);
    if (limits->most_span_m > 0 && span_m > limits->most_span_m)
        warn("%s takes a terrain at most %.15g m high, and min to max is %.15g m; narrow them with "
             "--set",
             limits->engine, limits->most_span_m, span_m);
    if (limits->most_cell_m > 0 &&
        (map->cell_m < limits->least_cell_m || map->cell_m > limits->most_cell_m))
        warn("%s takes a vertex spacing of %.15g to %.15g m, and this is %.15g m; %s --zoom",
             limits->engine, limits->least_cell_m, limits->most_cell_m, map->cell_m,
             map->cell_m < limits->least_cell_m ? "lower" : "raise");
    if (limits->region_side > 0 && map->side % limits->region_side != 0)
        warn("%s pads %d samples to whole regions of %d, which leaves a cliff on two sides; use "
             "--preset terrain3d",
             limits->engine, map->side, limits->region_side);
}

static void check_engine(const export_plan *plan) {
    const heightmap map = plan_heightmap(plan);
    const engine_limits *limits = plan->preset->limits;
    if (!map.has_range) return; // floats are for the user's own code
    check_limits(limits, &map);
    if (limits->raw_needs_json && text_ends_in_any_case(plan->path, ".raw"))
        warn("%s reads a .raw file only with a JSON file of its own beside it; name it .r16",
             limits->engine);
}

void warnings_print(const export_plan *plan, const export_totals *totals) {
    if (*plan->foreign_key)
        warn("the URL's '%s' is not a key of the viewer, and was ignored", plan->foreign_key);
    check_seed(plan->seed);
    check_clamping(plan, &totals->clamped);
    if (plan_has_importer(plan)) check_engine(plan);
    if (plan->kind == EXPORT_MBTILES && plan_has_range(plan))
        warn("GDAL reads 16-bit heights in MBTiles as white; use --layer terrarium, or export one "
             ".png file");
}
