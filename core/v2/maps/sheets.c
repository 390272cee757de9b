// Turns a user's samples into a guide's sheets.
#include <string.h>

#include "base/cache.h"
#include "v2/maps/guide.h"
#include "v2/maps/skirt.h"

enum {
    MAX_SHEET_SAMPLES =
        36 << 20, // before the skirt; a map that would have more takes coarser cells
    SMALL_SHEET_SAMPLES = 1 << 20,
    SKIRT_SAMPLES = 1 << 20,   // the most, unless it is as narrow as it may be
    MIN_CHART_NODES = 1 << 16, // no chart of a guide is limited to fewer
};

static const struct {
    int least_cells, most_cells;
    float least_share, grade; // of the map's longer side; and the steepest that it may fall
    float outline_share;      // of that side, around an outline
    int open_nodes;           // of the coarsest chart, that are open sea all round
    float sea_grade, least_depth_m, most_depth_m;
} SKIRT = {.least_cells = 40,
           .most_cells = 400,
           .least_share = 0.04f,
           .grade = 0.07f,
           .sea_grade = 0.05f,
           .least_depth_m = 30,
           .most_depth_m = 4400,
           .outline_share = 0.12f,
           .open_nodes = 3};

// An outline is shrunk until it is at least this wide, like a small continent.
static const float CONTINENT_M = 4.667e6f;

static trn_error prepare(const trn_guide_def *def, trn_guide *guide, raster r) {
    const int32_t shape[] = {def->width, def->height, (int32_t)def->kind};
    const double place[] = {def->cell_m, def->west_m + 0.0, def->north_m + 0.0, def->step_m + 0.0};
    size_t count = (size_t)r.width * (size_t)r.height;
    for (size_t i = 0; i < count; i++) {
        float sample = def->samples[i];
        r.samples[i] = sample == sample
                           ? clamp_f(sample, -TRN_MAX_HEIGHT_M, TRN_MAX_HEIGHT_M) + 0.0f
                       : def->kind == TRN_GUIDE_OUTLINE ? -1.0f
                                                        : 0.0f;
    }
    trn_start_identity(guide->identity, 0);
    trn_add_to_identity(guide->identity, shape, sizeof shape);
    trn_add_to_identity(guide->identity, place, sizeof place);
    trn_add_to_identity(guide->identity, r.samples, sizeof(float) * count);
    report_progress(def, PROGRESS.copied);
    if (def->kind == TRN_GUIDE_OUTLINE)
        return trn_v2_measure_outline(&def->allocator, r, (float)def->cell_m);
    trn_error error = trn_v2_deepen_flat_sea(&def->allocator, r, (float)def->cell_m, def->step_m);
    report_progress(def, PROGRESS.deepened);
    return error || def->step_m == 0 ? error : trn_v2_smooth_steps(&def->allocator, r, def->step_m);
}

static double samples_at(const trn_guide_def *def, int zoom) {
    double ratio = def->cell_m / zoom_cell_m(zoom);
    return ratio * ratio * def->width * def->height;
}

// The nearest, or one finer for a small map whose cells are not the world's.
static int choose_zoom(const trn_guide_def *def) {
    int zoom = zoom_for((float)def->cell_m);
    if (zoom_cell_m(zoom) > def->cell_m && samples_at(def, zoom + 1) <= SMALL_SHEET_SAMPLES) zoom++;
    if (samples_at(def, zoom) > MAX_SHEET_SAMPLES && zoom_cell_m(zoom) < def->cell_m) zoom--;
    return zoom;
}

static int64_t nodes_over(span area_m, int zoom) {
    span nodes = cells_over(area_m, zoom - 1);
    return (nodes.x1 - nodes.x0) * (nodes.y1 - nodes.y0);
}

int trn_v2_guide_chart_zoom(const trn_guide *guide, int64_t most_nodes) {
    int zoom = guide->zoom;
    while (nodes_over(guide->zone_m, zoom) > most_nodes) zoom--;
    return zoom;
}

static void plan_zone(const trn_guide_def *def, skirt *around, trn_guide *guide) {
    double sea_sum = 0;
    float highest = 0, cell_m = zoom_cell_m(guide->zoom);
    int sea_count = 0;
    for (int i = 0; i < around->edges.width; i++) {
        float value = around->edges.samples[i];
        sea_sum += min_f(value, 0), sea_count += value < 0;
        highest = max_f(highest, value);
    }
    float side_m = (float)def->cell_m * (float)max_i(def->width, def->height),
          mean = (float)(sea_sum / max_i(sea_count, 1));
    float fall_m =
        def->kind == TRN_GUIDE_OUTLINE ? SKIRT.outline_share * side_m : highest / SKIRT.grade;
    int most_cells =
        clamp_i(SKIRT_SAMPLES / around->edges.width, SKIRT.least_cells, SKIRT.most_cells);
    float skirt_m = clamp_f(max_f(fall_m, SKIRT.least_share * side_m),
                            (float)SKIRT.least_cells * cell_m, (float)most_cells * cell_m);
    guide->outside = def->kind == TRN_GUIDE_OUTLINE
                         ? -skirt_m
                         : min_f(mean, -clamp_f(SKIRT.sea_grade * skirt_m, SKIRT.least_depth_m,
                                                SKIRT.most_depth_m));
    while (side_m * power_of_two(guide->shrink) < CONTINENT_M) guide->shrink++;
    guide->map_m = (span){floor_i64(def->west_m), floor_i64(def->north_m),
                          -floor_i64(-(def->west_m + def->cell_m * def->width)),
                          -floor_i64(-(def->north_m + def->cell_m * def->height))};
    guide->zone_m = span_grown(guide->map_m, (int)skirt_m);

    int zoom = trn_v2_guide_chart_zoom(guide, MIN_CHART_NODES) - 1, shift = METRE_ZOOM - zoom;
    span nodes = span_grown(cells_over(guide->zone_m, zoom), SKIRT.open_nodes);
    guide->zone_m = (span){scale_i64(nodes.x0, shift), scale_i64(nodes.y0, shift),
                           scale_i64(nodes.x1, shift), scale_i64(nodes.y1, shift)};
    around->cells = skirt_m / (float)def->cell_m;
    around->fall = def->kind == TRN_GUIDE_OUTLINE ? (float)def->cell_m : 0;
    around->outside = guide->outside;
}

typedef struct taps {
    int index[4];
    float weight[4];
    float at; // in the user's samples
    bool is_outside;
} taps;

// Catmull-Rom, which gives a sample back unchanged where the cells coincide.
static taps taps_at(double at, int count) {
    double inside = at < 0 ? 0 : at > count - 1 ? count - 1 : at;
    float t = (float)(inside - (int)inside), u = 1 - t;
    taps out = {.weight = {-0.5f * t * u * u, u + t * u * (1 - 1.5f * t),
                           t + t * u * (1 - 1.5f * u), -0.5f * t * t * u},
                .at = (float)at,
                .is_outside = at < -0.5 || at > count - 0.5};
    for (int k = 0; k < 4; k++) out.index[k] = clamp_i((int)inside + k - 1, 0, count - 1);
    return out;
}

static void resample(const trn_guide_def *def, raster r, const skirt *around, taps *columns,
                     float *row, const trn_guide *guide) {
    const sheet *s = &guide->sheets[0];
    int width = (int)(s->cells.x1 - s->cells.x0);
    double cell_m = zoom_cell_m(guide->zoom);
    for (int x = 0; x < width; x++)
        columns[x] =
            taps_at((((double)(s->cells.x0 + x) + 0.5) * cell_m - def->west_m) / def->cell_m - 0.5,
                    r.width);
    float *out = s->samples;
    for (int64_t y = s->cells.y0; y < s->cells.y1; y++, out += width) {
        taps down =
            taps_at((((double)y + 0.5) * cell_m - def->north_m) / def->cell_m - 0.5, r.height);
        const float *rows[4], *w = down.weight;
        for (int k = 0; k < 4; k++) rows[k] = raster_row(r, down.index[k]);
        for (int x = 0; x < r.width && !down.is_outside; x++)
            row[x] =
                (w[0] * rows[0][x] + w[1] * rows[1][x]) + (w[2] * rows[2][x] + w[3] * rows[3][x]);
        for (int x = 0; x < width; x++) {
            const taps *c = &columns[x];
            out[x] = c->is_outside || down.is_outside
                         ? trn_v2_skirt_at(around, c->at, down.at)
                         : (c->weight[0] * row[c->index[0]] + c->weight[1] * row[c->index[1]]) +
                               (c->weight[2] * row[c->index[2]] + c->weight[3] * row[c->index[3]]);
        }
    }
}

static bool add_sheet(trn_guide *guide) {
    sheet *s = &guide->sheets[guide->sheet_count];
    s->cells = cells_over(guide->zone_m, guide->zoom - guide->sheet_count);
    size_t bytes =
        sizeof(float) * (size_t)((s->cells.x1 - s->cells.x0) * (s->cells.y1 - s->cells.y0));
    s->samples = trn_allocate(&guide->allocator, bytes);
    guide->sheet_count += s->samples != NULL;
    guide->bytes += bytes;
    return s->samples;
}

// Null beyond the sheet.
static const float *row_of(const sheet *s, int64_t y) {
    if (y < s->cells.y0 || y >= s->cells.y1) return NULL;
    return s->samples + (y - s->cells.y0) * (s->cells.x1 - s->cells.x0);
}

static inline float pair_at(const float *row, int x, int width, float outside) {
    return (row && x >= 0 ? row[x] : outside) + (row && x + 1 < width ? row[x + 1] : outside);
}

static trn_error add_coarser_sheets(trn_guide *guide) {
    while (guide->sheet_count < MAX_SHEETS) {
        if (!add_sheet(guide)) return TRN_ERROR_MEMORY;
        const sheet *s = &guide->sheets[guide->sheet_count - 1], *finer = s - 1;
        float *out = s->samples;
        for (int64_t y = 2 * s->cells.y0; y < 2 * s->cells.y1; y += 2) {
            const float *north = row_of(finer, y), *south = row_of(finer, y + 1);
            int width = (int)(finer->cells.x1 - finer->cells.x0);
            for (int x = (int)(2 * s->cells.x0 - finer->cells.x0); x < width; x += 2)
                *out++ = 0.25f * (pair_at(north, x, width, guide->outside) +
                                  pair_at(south, x, width, guide->outside));
        }
    }
    return TRN_OK;
}

trn_error trn_v2_lay_sheets(const trn_guide_def *def, trn_guide *guide) {
    const trn_allocator *allocator = &def->allocator;
    raster r = new_raster(allocator, def->width, def->height);
    trn_error error = r.samples ? prepare(def, guide, r) : TRN_ERROR_MEMORY;
    report_progress(def, PROGRESS.smoothed);
    skirt around = error ? (skirt){0} : trn_v2_start_skirt(allocator, r);
    if (!around.edges.samples) error = TRN_ERROR_MEMORY;
    if (!error) {
        guide->kind = def->kind;
        guide->zoom = choose_zoom(def);
        plan_zone(def, &around, guide);
        span cells = cells_over(guide->zone_m, guide->zoom);
        taps *columns = trn_allocate(allocator, sizeof(taps) * (size_t)(cells.x1 - cells.x0));
        raster row = new_raster(allocator, def->width, 1);
        if (columns && row.samples && add_sheet(guide))
            resample(def, r, &around, columns, row.samples, guide);
        else
            error = TRN_ERROR_MEMORY;
        trn_release(allocator, columns);
        trn_release(allocator, row.samples);
    }
    trn_release(allocator, around.edges.samples);
    trn_release(allocator, r.samples);
    report_progress(def, PROGRESS.resampled);
    return error ? error : add_coarser_sheets(guide);
}
