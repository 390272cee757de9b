#include "export/report.h"
#include "export/warnings.h"

static export_writer *const writers[] = {
    [EXPORT_IMAGE] = write_image,
    [EXPORT_MODEL] = write_model,
    [EXPORT_FOLDER] = write_folder,
    [EXPORT_MBTILES] = write_mbtiles,
};

typedef struct outputs {
    draft main, report;
    bool has_report; // as a file beside the main one
} outputs;

// Both are opened before any work, so that a path that cannot be written is told at once.
static bool open_outputs(const export_plan *plan, outputs *files, problem *why) {
    if (plan->kind == EXPORT_FOLDER) return draft_open_folder(&files->main, plan->path, why);
    if (!draft_open_file(&files->main, plan->path, why)) return false;
    files->has_report = report_goes_beside(plan);
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s.json", plan->path);
    return !files->has_report || draft_open_file(&files->report, path, why);
}

static bool write_report(const export_plan *plan, outputs *files, problem *why) {
    if (!files->has_report && plan->kind != EXPORT_FOLDER) return true;
    buffer json = {0};
    const bool written =
        report_append_json(plan, &json, why) &&
        (files->has_report
             ? draft_write(&files->report, json.bytes, json.size, why)
             : draft_add_file(&files->main, "export.json", json.bytes, json.size, why));
    buffer_free(&json);
    return written;
}

// Neither file takes its name until both are on the disk.
static bool publish(outputs *files, problem *why) {
    return draft_flush(&files->main, why) &&
           (!files->has_report || draft_flush(&files->report, why)) && not_interrupted(why) &&
           draft_publish(&files->main, why) &&
           (!files->has_report || draft_publish(&files->report, why));
}

static bool carry_out(export_plan *plan, const settings *values, problem *why) {
    outputs files = {0};
    crew workers = {0};
    export_totals totals = {0};
    interrupts_catch();
    const bool done = open_outputs(plan, &files, why) &&
                      crew_open(&workers, values->threads, values->simd, why) &&
                      fit_range(plan, &workers, why) &&
                      writers[plan->kind](plan, &workers, &files.main, &totals, why) &&
                      write_report(plan, &files, why) && publish(&files, why);
    for (int i = 0; i < workers.count; i++)
        clamping_add(&totals.clamped, &workers.hands[i].clamped);
    crew_close(&workers);
    draft_close(&files.main);
    draft_close(&files.report);
    if (!done) {
        interrupts_deliver();
        return false;
    }
    report_print(plan, &totals, files.has_report ? files.report.name : NULL);
    warnings_print(plan, &totals);
    return true;
}

static bool run(const arguments *given, problem *why) {
    settings values;
    world_registry worlds = {0};
    export_plan plan;
    const bool done =
        arguments_settings(given, &values, why) && settings_open_worlds(&values, &worlds, why) &&
        plan_export(given, &worlds, values.simd, &plan, why) && carry_out(&plan, &values, why);
    worlds_close(&worlds);
    settings_free(&values);
    return done;
}

static const flag flags[] = {
    {"output", "PATH", "A .png, .jpg, .r16, .raw, .f32, .glb or .mbtiles file, or a folder/", 'o'},
    {"preset", "ENGINE", "unity, unreal, godot or terrain3d: a heightmap that it imports", 0},
    {EDITION_FLAG},
    {"world", "NAME", "The recipe (default: earth)", 0},
    {"seed", "SEED", "A number or any text (default: 1)", 0},
    {"layer", "NAME", "Any layer of the tiles (default: follows the output)", 0},
    {"x", "METRES", "The centre, east of the origin (default: the world's start)", 0},
    {"y", "METRES", "The centre, south of the origin", 0},
    {"size", "N[xM]", "Samples across and down (default: about 1024)", 0},
    {"bounds", "W,N,E,S", "The region in metres, in place of a centre and size", 0},
    {"zoom", "Z", "0 to 20; samples are 2^(17-Z) m apart (default: 14, which is 8 m)", 0},
    {"set", "KEY=VALUE", "A tile's query option, a parameter or the sketch; may be repeated", 0},
    {"min-zoom", "Z", "The coarsest zoom of a folder or .mbtiles (default: 0)", 0},
    {"format", "EXT", "The tiles of a folder or .mbtiles (default: the layer's first)", 0},
    {NULL, NULL, NULL, 0},
};

const command export_command = {
    .name = "export",
    .summary = "Write a region as one heightmap, picture, mesh or tile archive",
    .operands = "[VIEWER_URL]",
    .max_operands = 1,
    .details =
        "A URL from the viewer gives the edition, world, seed, layer, parameters, sketch, centre\n"
        "and zoom, and flags change them. 16-bit heights are fitted to the region unless --set\n"
        "gives min and max. An output takes its name only once it is whole.\n\n"
        "  terrane export --edition 2 --preset unity --size 2049 -o terrain.raw\n"
        "  terrane export 'http://127.0.0.1:8080/#v=2&seed=7&z=12&x=9100000&y=14200000' -o a.glb\n"
        "  terrane export --edition 2 --layer natural --set sun.height=0.3 -o view.jpg\n"
        "  terrane export --edition 2 --bounds 0,0,33554432,33554432 --zoom 5 -o planet.mbtiles",
    .flags = flags,
    .settings = (const char *const[]){"threads", "recipes", "guide", "simd", NULL},
    .run = run,
};
