// Runs the map reader for the Python tests.
//
//     driver samples SETTINGS [RECIPE]    a line of JSON, then the floats that the library is given
//     driver load SETTINGS [RECIPE]       what guide_describe says after guide_load
//
// A problem goes to standard error, and the exit status is then 2 if the input is to blame.
#include "base/text.h"
#include "guide/guide.h"
#include "guide/map.h"

static void print_json(json_t *root) {
    json_dumpf(root, stdout, JSON_REAL_PRECISION(17));
    putchar('\n');
    json_decref(root);
}

static bool print_samples(const json_t *settings, const char *recipe_path, problem *why) {
    guide_options options;
    if (!options_read(settings, recipe_path, &options, why)) return false;
    guide_log log;
    guide_map map;
    log_open(&log, stderr, options.path);
    const bool read = map_read_file(&options, &log, &map, why);
    log_close(&log, read);
    if (!read) return false;
    const trn_guide_def *def = &map.def;
    print_json(json_pack("{sb si si sf sf sf sf}", "is_outline", def->kind == TRN_GUIDE_OUTLINE,
                         "width", def->width, "height", def->height, "cell_m", def->cell_m,
                         "west_m", def->west_m, "north_m", def->north_m, "step_m",
                         (double)def->step_m));
    (void)fwrite(def->samples, sizeof(float), (size_t)def->width * def->height, stdout);
    map_free(&map);
    return true;
}

static bool print_loaded(const json_t *settings, const char *recipe_path, problem *why) {
    guide_file *file = NULL;
    if (!guide_load(settings, recipe_path, &file, why)) return false;
    print_json(json_pack("{so sI}", "described", guide_describe(file), "bytes",
                         (json_int_t)trn_guide_bytes(guide_of(file))));
    guide_free(file);
    return true;
}

int main(int count, char **words) {
    json_t *settings = count >= 3 ? json_loads(words[2], JSON_DECODE_ANY, NULL) : NULL;
    if (!settings) return 1;
    problem why;
    const bool done =
        (text_is(words[1], "load") ? print_loaded : print_samples)(settings, words[3], &why);
    json_decref(settings);
    if (done) return 0;
    (void)fprintf(stderr, "%s\n", why.message);
    return why.kind == PROBLEM_BAD_VALUE ? 2 : 1;
}
