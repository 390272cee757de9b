// Finds where a coast has sand and where cliffs. Waves straighten a shore as blurring does (the
// one-line model of Pelnard-Considere, 1956), so sand lies along a contour of the blurred land: it
// touches the capes, and leaves lagoons in the bays. A broad blur gives barrier islands and their
// spits, and a fine one gives beaches.
#include "v2/draw/coasts.h"

#include <float.h>

#include "v2/draw/gauges.h"
#include "v2/maps/guide.h"

typedef struct scale {
    int zoom, blurs;
    float shore_m;      // ground within this of sea level counts as part land and part sea
    float highest_m;    // and the mean height takes none as further from it than this
    float line_samples; // the distance over which the blurred land rises by 1, at a straight shore
} scale;

static const scale
    OFFING = {.zoom = 5, .blurs = 3, .shore_m = 8, .highest_m = 1},
    BROAD = {.zoom = 7, .blurs = 6, .shore_m = 4, .highest_m = 150, .line_samples = 4.5f},
    FINE = {.zoom = 10, .blurs = 3, .shore_m = 1.5f, .highest_m = 120, .line_samples = 3.2f};

static const struct {
    int finest_zoom;             // a world whose charts are finer than this has no room for them
    float line, straying;        // the share of land at which one lies, and how far that varies
    float land_m[2], depth_m[2]; // the mean heights and depths over which a coast ceases to be low
    float province_samples, inlet_samples; // the spacing of the noises that break it up
    float provinces[2], inlets[2];
    float river_m; // it keeps clear of rivers this wide
} BARRIERS = {.finest_zoom = 9,
              .line = 0.3f,
              .straying = 0.06f,
              .land_m = {45, 25},
              .depth_m = {34, 18},
              .province_samples = 130,
              .inlet_samples = 7,
              .provinces = {-0.5f, 0},
              .inlets = {-1.5f, -0.4f},
              .river_m = 15};

static const struct {
    float open_land[2], bay_land[2],
        strand_land[2];     // shares of land, at each scale, that shelter a shore
    float line, depth_m[2]; // as for barriers
    float patch_samples, patches[2];
    float cliff_land_m[2], cliff_share, patchiness; // of the mean height of the land behind
    float highest_m;
    float cliff_inland[2]; // the shares of land over which that falls away
    float drowned_m;       // a stream under this has reached the sea
    float stream_flow, stream_gain, mouth_gain;
} SHORES = {.open_land = {0.74f, 0.58f},
            .bay_land = {0.82f, 0.64f},
            .strand_land = {0.68f, 0.52f},
            .drowned_m = -1,
            .line = 0.42f,
            .depth_m = {22, 10},
            .patch_samples = 14,
            .patches = {-1.1f, -0.2f},
            .cliff_land_m = {5, 9},
            .cliff_share = 1.3f,
            .highest_m = 70,
            .patchiness = 0.3f,
            .cliff_inland = {1, 0.7f},
            .stream_flow = 0.6f,
            .stream_gain = 2.2f,
            .mouth_gain = 7};

static const float EDGE_SHARE = 0.04f; // nothing is built where there is less land or sea than this

// Each pass spoils one more sample around the edge.
static void blur(arena *memory, grid g, int passes, float *plane) {
    size_t mark = memory->used;
    float *rows = arena_plane(memory, g);
    for (int pass = 0; pass < passes; pass++) {
        EACH_VECTOR_OF (g, i)
            vstore(rows + i,
                   0.5f * vload(plane + i) + 0.25f * (vload(plane + i - 1) + vload(plane + i + 1)));
        EACH_INNER_VECTOR (g, i)
            vstore(plane + i, 0.5f * vload(rows + i) +
                                  0.25f * (vload(rows + i - g.width) + vload(rows + i + g.width)));
    }
    memory->used = mark;
}

// The blurred shore on the samples of one level.
typedef struct outline {
    int zoom;
    span cells;
    grid grid;
    float *land;             // its share; null if there is no shore
    float *land_m, *depth_m; // the means of each
    float *streams, *mouths; // 1 at the nodes of these, not yet blurred
    float *free;             // 0 on a user's map, whose heights are kept
} outline;

static bool has_shore(const pins *p, span samples, float shore_m) {
    unsigned land = 0, sea = 0;
    for (int64_t y = samples.y0; y < samples.y1; y++)
        for (int64_t x = 2 * p->x + ((samples.x0 - 2 * p->x) & -LANES); x < samples.x1;
             x += LANES) {
            vf ground_m = vload(ground_in(p, x, y));
            land |= vmask_bits(vabove(ground_m, -shore_m)),
                sea |= vmask_bits(vbelow(ground_m, shore_m));
        }
    return land && sea;
}

// A lake's basin counts as land, however low.
static void mark_nodes(const world *w, const pins *p, float least_flow, const outline *o) {
    span nodes = span_above(o->cells, 1);
    bool has_map = w->guide && w->guide->kind != TRN_GUIDE_OUTLINE;
    span zone = has_map ? span_grown(cells_over(w->guide->zone_m, o->zoom - 1), RESAMPLE_MARGIN)
                        : (span){0};
    for (int64_t y = nodes.y0; y < nodes.y1; y++)
        for (int64_t x = nodes.x0; x < nodes.x1; x++) {
            page_cell cell = cell_in(p, x, y);
            int first = grid_index(o->grid, 2 * x, 2 * y);
            const int samples[4] = {first, first + 1, first + o->grid.width,
                                    first + o->grid.width + 1};
            bool is_basin = value_at(cell, PAGE_LAKE) > NO_WATER,
                 is_given = span_holds(zone, (span){x, y, x + 1, y + 1});
            for (int k = 0; k < 4 && (is_basin || is_given); k++) {
                o->free[samples[k]] = 0;
                if (is_basin) o->land[samples[k]] = 1;
            }
            if (flow_at(cell) < least_flow || !(word_at(cell) & WORD_CHANNEL)) continue;
            stream_node n = node_in(word_at(cell));
            for (int k = 0; k < 4; k++) o->streams[samples[k]] = 1;
            if (n.way == WAY_SINK || value_at(cell, PAGE_WATER) < SHORES.drowned_m)
                o->mouths[samples[(n.x >= 0.5f) + 2 * (n.y >= 0.5f)]] = 1;
        }
}

static trn_error trace_outline(engine *e, const scale *by, float least_flow, outline *o) {
    enum { PLANES = 24 };
    arena *memory = e->source.memory;
    o->cells = span_grown(o->cells, by->blurs);
    grid g = o->grid = grid_of(o->cells);
    if (!arena_has_room(memory, PLANES * plane_bytes(g))) return TRN_ERROR_MEMORY;
    pins p;
    trn_error error = trn_v2_pin(e, o->zoom, span_above(o->cells, 1), &p);
    if (!error && (by == &OFFING || has_shore(&p, o->cells, by->shore_m))) {
        const float *ground_m = V2(read_ground)(memory, &p, g);
        o->land = arena_plane(memory, g), o->land_m = arena_plane(memory, g),
        o->depth_m = arena_plane(memory, g);
        o->streams = filled_plane(memory, g, 0), o->mouths = filled_plane(memory, g, 0),
        o->free = filled_plane(memory, g, 1);
        EACH_VECTOR_OF (g, i) {
            vf at_m = vload(ground_m + i);
            vstore(o->land + i, vramp(at_m, -by->shore_m, by->shore_m));
            vstore(o->land_m + i, vclamp(at_m, 0, by->highest_m));
            vstore(o->depth_m + i, vclamp(-at_m, 0, by->highest_m));
        }
        mark_nodes(&e->world, &p, least_flow, o);
        float *blurred[] = {o->land, o->land_m, o->depth_m};
        for (int k = 0; k < COUNT_OF(blurred); k++) blur(memory, g, by->blurs, blurred[k]);
        blur(memory, g, 1, o->streams), blur(memory, g, 1, o->mouths), blur(memory, g, 1, o->free);
        EACH_VECTOR_OF (g, i) {
            vf land = vload(o->land + i);
            vstore(o->land_m + i, vload(o->land_m + i) / (land + EDGE_SHARE));
            vstore(o->depth_m + i, vload(o->depth_m + i) / (1.0f - land + EDGE_SHARE));
            vstore(o->free + i, vramp(vload(o->free + i), 0.5f, 1) *
                                    vramp(vmin(land, 1.0f - land), EDGE_SHARE, 2 * EDGE_SHARE));
        }
    }
    trn_v2_unpin(e, &p);
    return error;
}

static coarse_plane new_plane(arena *memory, const outline *o) {
    return (coarse_plane){o->zoom, o->grid, arena_plane(memory, o->grid)};
}

static void drop_if_empty(coarse_plane *p) {
    unsigned any = 0;
    EACH_VECTOR_OF (p->grid, i) any |= vmask_bits(vabove(vload(p->values + i), 0));
    if (!any) p->values = NULL;
}

// 1 where the open sea reaches the shore.
static coarse_plane plan_exposure(arena *memory, const outline *offing, const outline *o) {
    coarse_plane exposure = new_plane(memory, o);
    const float *around = V2(carry_coarse)(
        memory, &(coarse_plane){offing->zoom, offing->grid, offing->land}, o->zoom, o->cells);
    EACH_VECTOR_OF (o->grid, i)
        vstore(exposure.values + i,
               vload(o->free + i) *
                   vramp(vload(around + i), SHORES.open_land[0], SHORES.open_land[1]));
    return exposure;
}

// Takes from the exposure what the barrier and the bays shelter.
static strand plan_barrier(const world *w, arena *memory, const outline *o, float *exposure) {
    strand b = {new_plane(memory, o), new_plane(memory, o)};
    octave provinces = octave_of(salt_of(w, RANDOM_COASTS, 0), BARRIERS.province_samples),
           inlets = octave_of(salt_of(w, RANDOM_COASTS, 1), BARRIERS.inlet_samples);
    EACH_VECTOR_AT (o->grid, i, x, y) {
        vf province = noise_at(&provinces, o->grid.x + x, o->grid.y + y);
        vf line = BARRIERS.line - BARRIERS.straying * vclamp(province, -2, 2);
        vstore(b.inland_m.values + i,
               (vload(o->land + i) - line) * (BROAD.line_samples * zoom_cell_m(o->zoom)));
        vf supply = vload(exposure + i) * (o->zoom <= BARRIERS.finest_zoom ? 1.0f : 0) *
                    vramp(vload(o->land_m + i), BARRIERS.land_m[0], BARRIERS.land_m[1]) *
                    vramp(vload(o->depth_m + i), BARRIERS.depth_m[0], BARRIERS.depth_m[1]) *
                    vramp(province, BARRIERS.provinces[0], BARRIERS.provinces[1]) *
                    (1.0f - vload(o->streams + i)) *
                    vramp(noise_at(&inlets, o->grid.x + x, o->grid.y + y), BARRIERS.inlets[0],
                          BARRIERS.inlets[1]);
        vstore(b.supply.values + i, supply);
        vstore(exposure + i, vload(exposure + i) * (1.0f - supply) * (1.0f - supply) *
                                 vramp(vload(o->land + i), SHORES.bay_land[0], SHORES.bay_land[1]));
    }
    drop_if_empty(&b.supply);
    return b;
}

static void plan_shore(const world *w, arena *memory, const outline *o,
                       const coarse_plane *exposure, coast *c) {
    c->beach = (strand){new_plane(memory, o), new_plane(memory, o)};
    c->surf = new_plane(memory, o), c->cliff_m = new_plane(memory, o);
    c->mouths = (coarse_plane){o->zoom, o->grid, o->mouths};

    const float *exposed = V2(carry_coarse)(memory, exposure, o->zoom, o->cells);
    octave patches = octave_of(salt_of(w, RANDOM_COASTS, 2), SHORES.patch_samples);
    EACH_VECTOR_AT (o->grid, i, x, y) {
        vf land = vload(o->land + i), land_m = vload(o->land_m + i),
           patch = noise_at(&patches, o->grid.x + x, o->grid.y + y);
        vf surf = vat_most(2.0f * vload(exposed + i), 1) * vload(o->free + i);
        vf rocky = vstep(land_m * (1.0f - SHORES.patchiness * patch), SHORES.cliff_land_m[0],
                         SHORES.cliff_land_m[1]) *
                   vat_least(1.0f - SHORES.stream_gain * vload(o->streams + i), 0) *
                   min_f(w->p.coast_cliffs, 1);
        vstore(c->cliff_m.values + i,
               vat_most(2.0f * surf, 1) * rocky *
                   vat_most(SHORES.cliff_share * land_m, SHORES.highest_m) *
                   max_f(w->p.coast_cliffs, 1) *
                   vstep(land, SHORES.cliff_inland[0], SHORES.cliff_inland[1]));
        vstore(c->surf.values + i,
               surf * (1.0f - rocky) * vramp(land, SHORES.strand_land[0], SHORES.strand_land[1]));
        vstore(c->beach.inland_m.values + i,
               (land - SHORES.line) * (FINE.line_samples * zoom_cell_m(o->zoom)));
        vstore(c->beach.supply.values + i,
               surf * (1.0f - rocky) *
                   vramp(vload(o->depth_m + i), SHORES.depth_m[0], SHORES.depth_m[1]) *
                   vramp(patch, SHORES.patches[0], SHORES.patches[1]));
        vstore(o->mouths + i,
               vat_most(SHORES.mouth_gain * vload(o->mouths + i), 1) * vload(o->free + i));
    }
    drop_if_empty(&c->beach.supply), drop_if_empty(&c->cliff_m), drop_if_empty(&c->surf);
}

trn_error V2(survey_coast)(engine *e, int zoom, span cells, coast *out) {
    const world *w = &e->world;
    arena *memory = e->source.memory;
    *out = (coast){0};
    outline offing = {.zoom = max_i(OFFING.zoom, w->chart_zoom)},
            broad = {.zoom = max_i(BROAD.zoom, offing.zoom + 1)},
            fine = {.zoom = max_i(FINE.zoom, broad.zoom + 1)};
    if (zoom <= broad.zoom) return TRN_OK;
    fine.cells = span_at(cells, zoom, fine.zoom);
    broad.cells = zoom > fine.zoom
                      ? span_at(span_grown(fine.cells, FINE.blurs), fine.zoom, broad.zoom)
                      : span_at(cells, zoom, broad.zoom);
    trn_error error = trace_outline(e, &BROAD, flow_to_fill(w, BARRIERS.river_m), &broad);
    if (error || !broad.land) return error;
    offing.cells = span_at(broad.cells, broad.zoom, offing.zoom);
    error = trace_outline(e, &OFFING, FLT_MAX, &offing);
    if (error) return error;
    coarse_plane exposure = plan_exposure(memory, &offing, &broad);
    out->barrier = plan_barrier(w, memory, &broad, exposure.values);
    if (zoom <= fine.zoom) return TRN_OK;
    error = trace_outline(e, &FINE, SHORES.stream_flow * least_flow_of(w), &fine);
    if (!error && fine.land) plan_shore(w, memory, &fine, &exposure, out);
    return error;
}
