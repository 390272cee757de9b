// The writers of each kind of export. Each fills a draft, and leaves publishing it to the caller.
#ifndef SERVER_EXPORT_WRITERS_H
#define SERVER_EXPORT_WRITERS_H

#include "export/crew.h"
#include "export/draft.h"
#include "export/plan.h"

typedef struct export_totals {
    int64_t tiles, triangles;
    clamping clamped;
} export_totals;

// Sets the ends of the range that are NaN to the whole metres just beyond the region's heights.
bool fit_range(export_plan *plan, crew *workers, problem *why);

typedef bool export_writer(const export_plan *plan, crew *workers, draft *out,
                           export_totals *totals, problem *why);

export_writer write_image, write_model, write_folder, write_mbtiles;

#endif
