// A validated export: everything that decides what is written.
#ifndef SERVER_EXPORT_PLAN_H
#define SERVER_EXPORT_PLAN_H

#include "base/text.h"
#include "cli/command.h"
#include "export/presets.h"
#include "tile/request.h"

typedef enum export_kind {
    EXPORT_IMAGE, // one png, jpg, r16 or f32
    EXPORT_MODEL, // one glb
    EXPORT_FOLDER,
    EXPORT_MBTILES,
} export_kind;

enum { MAX_KEY_BYTES = 128 };

// Where to export, as the flags and a viewer's URL gave it.
typedef struct place {
    int zoom;
    bool has_centre, has_bounds;
    double x_m, y_m;
    double bounds_m[4]; // west, north, east, south
    int width, height;  // in samples; 0 if not given
} place;

typedef struct export_plan {
    const char *path;
    export_kind kind;
    const preset *preset; // or NULL
    bool names_edition;   // so that its user knows of the others
    char seed[TRN_MAX_SEED_BYTES + 1];
    tile_request request;            // an end of the range that is still to be fitted is NaN
    trn_window window;               // of the whole region; an archive's tiles cover it
    int min_zoom;                    // of an archive
    bool south_first;                // the order of an image's rows
    char foreign_key[MAX_KEY_BYTES]; // one of the URL's that was ignored, or empty
} export_plan;

bool plan_export(const arguments *given, const world_registry *worlds, trn_simd simd,
                 export_plan *plan, problem *why);

static inline bool plan_is_archive(const export_plan *plan) {
    return plan->kind == EXPORT_FOLDER || plan->kind == EXPORT_MBTILES;
}

static inline bool plan_has_range(const export_plan *plan) {
    return plan->request.output->options & TAKES_RANGE;
}

// Whether the output is a preset's heightmap, and not a texture or mask for one.
static inline bool plan_has_importer(const export_plan *plan) {
    return plan->preset && text_is(plan->request.layer->name, "height");
}

static inline heightmap plan_heightmap(const export_plan *plan) {
    const tile_options *options = &plan->request.options;
    return (heightmap){plan->window.width, trn_cell_m(plan->window.zoom), plan_has_range(plan),
                       options->min_m, options->max_m};
}

#endif
