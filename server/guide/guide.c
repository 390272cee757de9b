#include "guide/guide.h"

#include <stdlib.h>

#include "guide/map.h"

struct guide_file {
    trn_guide *guide;
    trn_guide_def def; // without its samples
};

static void show_creation(void *log, double share) { log_progress(log, STAGE_CREATE, share); }

static bool create(const guide_options *options, guide_log *log, guide_file *file, problem *why) {
    guide_map map;
    if (!map_read_file(options, log, &map, why)) return false;
    file->def = map.def;
    file->def.samples = NULL;
    map.def.progress = show_creation;
    map.def.progress_context = log;
    const bool created = core_ok(trn_guide_create(&map.def, &file->guide), why);
    map_free(&map);
    return created;
}

bool guide_load(const json_t *settings, const char *recipe_path, guide_file **out, problem *why) {
    *out = NULL;
    guide_options options;
    if (!options_read(settings, recipe_path, &options, why)) return false;
    guide_file *file = calloc(1, sizeof *file);
    if (!file) return fail_memory(why);

    guide_log log;
    log_open(&log, stderr, options.path);
    const bool loaded = create(&options, &log, file, why);
    log_close(&log, loaded);
    if (!loaded) {
        free(file);
        problem_prefix(why, options.path);
        return false;
    }
    *out = file;
    return true;
}

const trn_guide *guide_of(const guide_file *file) { return file->guide; }

json_t *guide_describe(const guide_file *file) {
    const trn_guide_def *def = &file->def;
    return json_pack("{ss si si sf sf sf}", "kind",
                     def->kind == TRN_GUIDE_OUTLINE ? "outline" : "heights", "width", def->width,
                     "height", def->height, "cell_m", def->cell_m, "west_m", def->west_m, "north_m",
                     def->north_m);
}

void guide_free(guide_file *file) {
    if (file) trn_guide_destroy(file->guide);
    free(file);
}
