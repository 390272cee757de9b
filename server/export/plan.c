#include "export/plan.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "base/text.h"
#include "export/place.h"
#include "export/viewer_url.h"

enum {
    DEFAULT_CELLS = 1024,
    MAX_IMAGE_SIDE = 65537,
    MAX_JPEG_SIDE = 65500, // libjpeg's own limit
    MAX_MODEL_SIDE = 16385,
};

// What the end of the output's name asks for.
typedef struct file_type {
    const char *ending;
    export_kind kind;
    const char *extension; // as layers name it; NULL if --format says
    const char *default_layer;
    int max_side;
} file_type;

static const file_type file_types[] = {
    {".png", EXPORT_IMAGE, "png", "height", MAX_IMAGE_SIDE},
    {".jpg", EXPORT_IMAGE, "jpg", "relief", MAX_JPEG_SIDE},
    {".jpeg", EXPORT_IMAGE, "jpg", "relief", MAX_JPEG_SIDE},
    {".r16", EXPORT_IMAGE, "r16", "height", MAX_IMAGE_SIDE},
    {".raw", EXPORT_IMAGE, "r16", "height", MAX_IMAGE_SIDE},
    {".f32", EXPORT_IMAGE, "f32", "height", MAX_IMAGE_SIDE},
    {".glb", EXPORT_MODEL, "glb", "mesh", MAX_MODEL_SIDE},
    {".mbtiles", EXPORT_MBTILES, NULL, "relief", TRN_MAX_WINDOW_SIDE},
    {"/", EXPORT_FOLDER, NULL, "relief", TRN_MAX_WINDOW_SIDE},
};

static const file_type *find_file_type(const char *path, problem *why) {
    for (int i = 0; i < COUNT_OF(file_types); i++)
        if (text_ends_in_any_case(path, file_types[i].ending)) return &file_types[i];
    problem_set(why, PROBLEM_BAD_VALUE,
                "--output must end in .png, .jpg, .r16, .raw, .f32, .glb, .mbtiles, or / for a "
                "folder of tiles, not '%.200s'",
                path);
    return NULL;
}

// --format takes every spelling that the end of an output's name does.
static const char *format_extension(const char *text) {
    for (int i = 0; text && i < COUNT_OF(file_types); i++)
        if (file_types[i].extension &&
            strcasecmp(text + (*text == '.'), file_types[i].ending + 1) == 0)
            return file_types[i].extension;
    return text;
}

static const char *first_given(const char *a, const char *b, const char *otherwise) {
    return a ? a : b ? b : otherwise;
}

// The viewer's layer counts only if it can be written in the format asked for.
static const char *choose_layer(const arguments *given, const url *view, const export_plan *plan,
                                const file_type *type, const char *extension) {
    const char *named = arguments_value(given, "layer");
    if (named) return named;
    if (plan->preset) return "height";
    problem ignored;
    const char *viewed = url_value(view, "layer");
    const layer *shown = viewed ? layer_find(viewed, &ignored) : NULL;
    if (viewed && (!shown || !extension || layer_find_output(shown, extension, &ignored)))
        return viewed;
    if (type->extension || !extension || text_is(extension, "png")) return type->default_layer;
    for (int i = 0; i < COUNT_OF(file_types); i++)
        if (file_types[i].extension && text_is(file_types[i].extension, extension))
            return file_types[i].default_layer;
    return type->default_layer;
}

static bool apply_setting(const char *text, export_plan *plan, problem *why) {
    const char *equals = strchr(text, '=');
    if (!equals) return FAIL(why, PROBLEM_BAD_VALUE, "--set needs KEY=VALUE, not '%.64s'", text);
    char key[MAX_KEY_BYTES];
    (void)snprintf(key, sizeof key, "%.*s", (int)(equals - text), text);
    if (text_is(key, "size") && !plan_is_archive(plan))
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "--set size is the size of an archive's tiles; did you mean --size?");
    tile_request *request = &plan->request;
    if (!tile_request_set(request, key, equals + 1, why)) return false;
    if (tile_request_reads(request, key)) return true;
    if (text_is(key, SKETCH_KEY))
        return FAIL(why, PROBLEM_BAD_VALUE, "edition %d takes no sketch; add --edition %d",
                    request->world.terrain.edition, edition_latest()->number);
    name_hint hint = {.unknown = key};
    for (int i = 0; i < tile_option_count; i++)
        if (tile_request_reads(request, tile_option_table[i].name) &&
            (plan_is_archive(plan) || !text_is(tile_option_table[i].name, "size")))
            hint_offer(&hint, tile_option_table[i].name);
    return FAIL(why, PROBLEM_BAD_VALUE,
                "%s as %s takes no '%.64s'; --set takes %s and the recipe's parameters",
                request->layer->name, request->output->format->extension, key, hint.known);
}

// --edition beats the world of --world or --guide, which beats the URL, which beats other recipes.
static bool name_world(const arguments *given, const viewer_url *link, const world_registry *worlds,
                       world_name *name, problem *why) {
    const char *world = arguments_value(given, "world");
    if (!world && *worlds->guide_world && (arguments_value(given, "guide") || !link->edition))
        world = worlds->guide_world;
    name->world = first_given(world, url_value(&link->pairs, "world"), "earth");
    name->seed = first_given(arguments_value(given, "seed"), url_value(&link->pairs, "seed"), "1");
    if (!arguments_edition(given, worlds, &name->edition, why)) return false;
    if (arguments_value(given, "edition")) return true;
    const edition *of_world = world ? worlds_given_edition(worlds, world) : NULL;
    if (of_world || link->edition) name->edition = of_world ? of_world : link->edition;
    if (!name->edition) name->edition = edition_default();
    return true;
}

static bool read_request(const arguments *given, const viewer_url *link,
                         const world_registry *worlds, const file_type *type, export_plan *plan,
                         problem *why) {
    const url *view = &link->pairs;
    const char *extension =
        first_given(type->extension, format_extension(arguments_value(given, "format")), NULL);
    world_name name;
    tile_request *request = &plan->request;
    if (!name_world(given, link, worlds, &name, why) ||
        !tile_request_begin(worlds, &name, choose_layer(given, view, plan, type, extension),
                            extension, request, why))
        return false;
    (void)snprintf(plan->seed, sizeof plan->seed, "%s", name.seed);
    plan->names_edition = arguments_value(given, "edition") != NULL;
    const char *foreign = viewer_url_foreign_key(link, name.edition);
    if (foreign) (void)snprintf(plan->foreign_key, sizeof plan->foreign_key, "%s", foreign);

    if (plan->preset) request->options.grid = plan->preset->grid;
    if (plan->kind == EXPORT_MODEL) request->options.grid = TRN_GRID_CORNER;
    if (plan->kind == EXPORT_MODEL) request->options.skirts = false;
    if (plan->kind == EXPORT_IMAGE && plan_has_range(plan))
        request->options.min_m = request->options.max_m = NAN;
    for (int i = 0; i < view->pair_count; i++)
        if ((strchr(view->pairs[i].key, '.') || text_is(view->pairs[i].key, SKETCH_KEY)) &&
            !tile_request_set(request, view->pairs[i].key, view->pairs[i].value, why))
            return false;
    for (int i = 0; i < given->flag_count; i++)
        if (text_is(given->flags[i].name, "set") &&
            !apply_setting(given->flags[i].value, plan, why))
            return false;
    return isnan(request->options.min_m) || isnan(request->options.max_m) ||
           tile_request_finish(request, why);
}

// Other layers may take a preset too, which gives a texture or a mask of the heightmap's region.
static bool apply_preset(export_plan *plan, place *where, problem *why) {
    const preset *engine = plan->preset;
    const format *file = plan->request.output->format;
    const bool takes_file =
        text_is(file->extension, engine->extensions[0]) ||
        (engine->extensions[1] && text_is(file->extension, engine->extensions[1]));
    if (plan_has_importer(plan) && !takes_file)
        return FAIL(why, PROBLEM_BAD_VALUE, "%s imports heights from %s files, not .%s",
                    engine->name, engine->files, file->extension);
    plan->south_first = engine->south_first && (file == &format_r16 || file == &format_f32);
    const int wanted = where->width > where->height ? where->width : where->height;
    where->width = where->height = preset_side(engine, wanted);
    if (where->width < wanted)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "%s takes at most %d samples a side, not %d; lower --zoom to cover more ground",
                    engine->name, where->width, wanted);
    return true;
}

static bool check_mbtiles(const export_plan *plan, problem *why) {
    const trn_window *window = &plan->window;
    const format *file = plan->request.output->format;
    const int64_t planet = (int64_t)TRN_TILE_CELLS << window->zoom;
    if (file != &format_png && file != &format_jpg)
        return FAIL(why, PROBLEM_BAD_VALUE,
                    "MBTiles holds png or jpg tiles; export %s tiles to a folder/",
                    file->extension);
    return (window->x >= 0 && window->y >= 0 && window->x + window->width <= planet &&
            window->y + window->height <= planet) ||
           FAIL(why, PROBLEM_BAD_VALUE,
                "MBTiles can number only the tiles within 0 <= x, y <= %.0f m; export this region "
                "to a folder/",
                TRN_TILE_CELLS * trn_cell_m(0));
}

static bool check_flags(const arguments *given, const export_plan *plan, problem *why) {
    static const char *const of_archives[] = {"format", "min-zoom"};
    for (int i = 0; i < COUNT_OF(of_archives); i++)
        if (arguments_value(given, of_archives[i]) && !plan_is_archive(plan))
            return FAIL(why, PROBLEM_BAD_VALUE, "--%s is for .mbtiles and folders of tiles",
                        of_archives[i]);
    return !plan->preset || plan->kind == EXPORT_IMAGE ||
           FAIL(why, PROBLEM_BAD_VALUE, "--preset %s writes a heightmap: name a %s file",
                plan->preset->name, plan->preset->files);
}

static bool read_region(const arguments *given, const url *view, const file_type *type,
                        trn_simd simd, export_plan *plan, problem *why) {
    // An archive's region is cells, whatever the grid of its tiles.
    const trn_grid grid = plan_is_archive(plan) ? TRN_GRID_CENTER : plan->request.options.grid;
    const int default_side =
        plan->preset ? plan->preset->default_side : DEFAULT_CELLS + (grid == TRN_GRID_CORNER);
    place where;
    int64_t min_zoom = 0;
    if (!place_read(given, view, &where, why) ||
        !place_settle_size(&where, grid, default_side, why) ||
        (plan->preset && !apply_preset(plan, &where, why)) ||
        !arguments_integer(given, "min-zoom", 0, where.zoom, &min_zoom, why))
        return false;
    plan->min_zoom = (int)min_zoom;
    if (where.width > type->max_side || where.height > type->max_side)
        return FAIL(
            why, PROBLEM_BAD_VALUE,
            "a %s file has at most %d samples a side, not %d x %d; lower --zoom, or export tiles",
            type->ending, type->max_side, where.width, where.height);
    return (where.has_centre || where.has_bounds ||
            place_find_land(&plan->request.world, simd, &where, why)) &&
           place_window(&where, grid, &plan->window, why);
}

bool plan_export(const arguments *given, const world_registry *worlds, trn_simd simd,
                 export_plan *plan, problem *why) {
    *plan = (export_plan){.path = arguments_value(given, "output")};
    if (!plan->path)
        return FAIL(why, PROBLEM_BAD_VALUE, "--output is missing; see `terrane export --help`");
    const file_type *type = find_file_type(plan->path, why);
    if (!type) return false;
    plan->kind = type->kind;
    const char *engine = arguments_value(given, "preset");
    if (engine) plan->preset = preset_find(engine, why);
    viewer_url link;
    return (!engine || plan->preset) && check_flags(given, plan, why) &&
           viewer_url_parse(given->operand_count > 0 ? given->operands[0] : NULL, &link, why) &&
           read_request(given, &link, worlds, type, plan, why) &&
           read_region(given, &link.pairs, type, simd, plan, why) &&
           (plan->kind != EXPORT_MBTILES || check_mbtiles(plan, why));
}
