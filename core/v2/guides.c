// Makes a guide: its sheets, and for given heights their drainage too, which no seed changes.
#include <string.h>

#include "base/allocator.h"
#include "base/simd.h"
#include "v2/chart/survey.h"
#include "v2/edition.h"
#include "v2/maps/guide.h"
#include "v2/pyramid/kernels.h"

SIMD_DECLARE(const kernel_table, v2_kernels);

// The chart, its list of pages and the pages are one allocation.
static trn_error keep_chart(const survey *s, trn_guide *guide) {
    size_t pages = (size_t)s->page_count,
           bytes = sizeof(chart) + pages * (sizeof(float *) + BLOCK_CELLS * sizeof(float));
    chart *c = trn_allocate(&guide->allocator, bytes);
    if (!c) return TRN_ERROR_MEMORY;
    *c = (chart){s->of, (float **)(c + 1)};
    for (size_t page = 0; page < pages; page++)
        c->pages[page] = (float *)(c->pages + pages) + page * BLOCK_CELLS;
    trn_v2_write_chart(s, c);
    guide->chart = c;
    guide->bytes += bytes;
    return TRN_OK;
}

static trn_error solve_drainage(const trn_guide_def *def, trn_guide *guide) {
    world alone = {.guide = guide,
                   .chart_zoom = CHART_TIER,
                   .guide_chart_zoom = trn_v2_guide_chart_zoom(guide, MAX_GUIDE_CHART_NODES)};
#define P(group, name, unit, least, most, value, summary) alone.p.group##_##name = (float)(value);
    EDITION2_PARAMS(P)
#undef P
    alone.p.continents_land_share = 0;
    territory t = trn_v2_guide_territory(&alone);
    size_t bytes = trn_v2_solving_bytes(&t);
    char *stack = trn_allocate(&guide->allocator, bytes + 2 * (size_t)ARENA_GUARD_BYTES);
    if (!stack) return TRN_ERROR_MEMORY;
    arena memory = {stack + ARENA_GUARD_BYTES - (uintptr_t)stack % ARENA_ALIGN, 0, bytes};
    trn_simd simd = trn_simd_best();
    survey s = trn_v2_solve(&alone, &t, SIMD_PICK(simd, v2_kernels)->survey, &memory, def);
    trn_error error = keep_chart(&s, guide);
    trn_release(&guide->allocator, stack);
    return error;
}

trn_error trn_v2_make_guide(const trn_guide_def *def, trn_guide **guide) {
    trn_guide *made = *guide = trn_allocate(&def->allocator, sizeof *made);
    if (!made) return TRN_ERROR_MEMORY;
    *made = (trn_guide){.allocator = def->allocator, .bytes = sizeof *made};
    trn_error error = trn_v2_lay_sheets(def, made);
    if (!error && def->kind == TRN_GUIDE_HEIGHTS) error = solve_drainage(def, made);
    if (!error) report_progress(def, 1);
    return error;
}

void trn_v2_destroy_guide(trn_guide *guide) {
    trn_allocator allocator = guide->allocator;
    for (int k = 0; k < guide->sheet_count; k++) trn_release(&allocator, guide->sheets[k].samples);
    trn_release(&allocator, guide->chart);
    trn_release(&allocator, guide);
}

size_t trn_v2_guide_bytes(const trn_guide *guide) { return guide->bytes; }
