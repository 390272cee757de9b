#include "export/report.h"

#include <inttypes.h>

#include "base/text.h"

enum { JSON_DIGITS = 17, SHORT_DIGITS = 15, FIELD_COLUMNS = 20 };

typedef struct region {
    double cell_m, west_m, north_m, east_m, south_m;
} region;

static region region_of(const trn_window *window) {
    const double cell_m = trn_cell_m(window->zoom);
    const int extra = window->grid == TRN_GRID_CORNER;
    return (region){cell_m, (double)window->x * cell_m, (double)window->y * cell_m,
                    (double)(window->x + window->width - extra) * cell_m,
                    (double)(window->y + window->height - extra) * cell_m};
}

bool report_goes_beside(const export_plan *plan) {
    const pixel_format pixels = plan->request.output->pixels;
    return plan->kind == EXPORT_IMAGE && (pixels == PIXEL_GREY16 || pixels == PIXEL_FLOAT32);
}

static json_t *importer_fields(const export_plan *plan) {
    const heightmap map = plan_heightmap(plan);
    return plan->preset->importer(&map);
}

// The parameters that differ from the named world's.
static json_t *overrides(const world_choice *world) {
    json_t *changed = json_object();
    const trn_param *param = NULL;
    for (int i = 0; (param = recipe_param(world->named->edition, i)); i++) {
        const double value = world->terrain.recipe.values[i];
        if (value == world->named->terrain.recipe.values[i]) continue;
        if (json_object_set_new(changed, param->name, json_real(value)) == 0) continue;
        json_decref(changed);
        return NULL;
    }
    return changed;
}

static bool merge(json_t *into, json_t *more) {
    const bool merged = json_object_update(into, more) == 0;
    json_decref(more);
    return merged;
}

bool report_append_json(const export_plan *plan, buffer *out, problem *why) {
    const tile_request *request = &plan->request;
    const world_choice *world = &request->world;
    const tile_options *options = &request->options;
    const region area = region_of(&plan->window);
    json_t *root =
        json_pack("{si ss ss so ss ss si sf s{sf sf sf sf} ss}", "edition", world->terrain.edition,
                  "world", world->named->name, "seed", plan->seed, "overrides", overrides(world),
                  "layer", request->layer->name, "format", request->output->format->extension,
                  "zoom", plan->window.zoom, "cell_m", area.cell_m, "bounds_m", "west", area.west_m,
                  "north", area.north_m, "east", area.east_m, "south", area.south_m, "grid",
                  options->grid == TRN_GRID_CORNER ? "corner" : "center");
    const bool made =
        merge(root, plan_is_archive(plan) ? json_pack("{si si}", "min_zoom", plan->min_zoom,
                                                      "tile_size", options->size)
                                          : json_pack("{si si ss}", "width", plan->window.width,
                                                      "height", plan->window.height, "first_row",
                                                      plan->south_first ? "south" : "north")) &&
        (!*world->sketch || merge(root, json_pack("{ss}", SKETCH_KEY, world->sketch))) &&
        (!plan_has_range(plan) ||
         merge(root, json_pack("{sf sf}", "min_m", options->min_m, "max_m", options->max_m))) &&
        (!plan_has_importer(plan) || merge(root, json_pack("{ss so}", "preset", plan->preset->name,
                                                           "importer", importer_fields(plan))));
    char *text = made ? json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(JSON_DIGITS)) : NULL;
    const bool appended = text && buffer_printf(out, "%s\n", text);
    free(text);
    json_decref(root);
    return appended || fail_memory(why);
}

static void print_importer(const export_plan *plan) {
    json_t *fields = importer_fields(plan);
    const char *name = NULL;
    json_t *value = NULL;
    printf("Import settings for %s:\n", plan->preset->name);
    json_object_foreach(fields, name, value) {
        printf("  %-*s", FIELD_COLUMNS, name);
        if (json_is_number(value))
            printf("%.*g\n", SHORT_DIGITS, json_number_value(value));
        else
            puts(json_is_string(value) ? json_string_value(value)
                 : json_is_true(value) ? "on"
                                       : "off");
    }
    json_decref(fields);
}

static void print_text(const char *before, const char *text, const char *after) {
    char printable[PATH_MAX];
    (void)snprintf(printable, sizeof printable, "%s", text);
    text_make_printable(printable);
    printf("%s%s%s", before, printable, after);
}

static void print_world(const export_plan *plan) {
    const world_choice *world = &plan->request.world;
    const edition *which = world->named->edition;
    printf("World %s, ", world->named->name);
    print_text("seed '", plan->seed, "'");
    const double *values = world->terrain.recipe.values;
    const trn_param *param = NULL;
    for (int i = 0; (param = recipe_param(which, i)); i++)
        if (values[i] != world->named->terrain.recipe.values[i])
            printf(", %s=%.15g", param->name, values[i]);
    if (*world->sketch) printf(", " SKETCH_KEY "=%s", world->sketch);
    printf("\nEdition %d of the terrain", which->number);
    if (which != edition_latest() && !plan->names_edition)
        printf("; there is a newer one, which --edition %d chooses", edition_latest()->number);
    printf("\n");
}

void report_print(const export_plan *plan, const export_totals *totals, const char *saved_as) {
    const trn_window *window = &plan->window;
    const tile_options *options = &plan->request.options;
    const region area = region_of(window);
    print_text("Wrote ", plan->path, ": ");
    printf("%s, ", plan->request.layer->name);
    if (plan_is_archive(plan))
        printf("%" PRId64 " tiles of zooms %d to %d\n", totals->tiles, plan->min_zoom,
               window->zoom);
    else if (plan->kind == EXPORT_MODEL)
        printf("%" PRId64 " triangles, at zoom %d\n", totals->triangles, window->zoom);
    else
        printf("%d x %d samples, %g m apart (zoom %d)\n", window->width, window->height,
               area.cell_m, window->zoom);
    print_world(plan);
    printf("Bounds in metres (west,north,east,south): %.17g,%.17g,%.17g,%.17g\n", area.west_m,
           area.north_m, area.east_m, area.south_m);
    if (plan_has_range(plan))
        printf("0 is %.15g m and 65535 is %.15g m\n", options->min_m, options->max_m);
    if (plan_has_importer(plan)) print_importer(plan);
    if (saved_as) print_text("These numbers are saved in ", saved_as, "\n");
}
