// Lays out the plates' boundaries on coarse cells. Finer tiers interpolate them.
#include "v2/maps/plates.h"

#include "v2/maps/guide.h"

enum { LEAST_PLATES_TIER = 0 };

// Indexes of RANDOM_PLATES; and of the two noises of any contours.
enum {
    SALT_FRONTS,
    SALT_RIFTS = 2,
    SALT_MARGINS = 4,
    SALT_ARCS,
    SALT_WOBBLE,
    SALT_TALL,
    SALT_WIDE
};
enum { SALT_LINE, SALT_ACTIVITY };

static const spectrum ALONG_BELTS = {-3, -1, 0.5f};

// The boundaries that follow the zeros of a noise, wherever a second noise is high.
typedef struct contours {
    spectrum line, activity;
    float usual_km; // for each unit of the first
    float taper;    // in deviations of the second
} contours;

static const contours FRONTS = {{-4, -2, 0.36f}, {-4, -3, 0.35f}, .usual_km = 1700, .taper = 0.5f};
static const contours RIFTS = {{-4, -2, 0.25f}, {-3, -2, 0.4f}, .usual_km = 1700, .taper = 0.35f};
static const contours SUTURES = {{-3, -1, 0.33f}, {-3, -2, 0.6f}, .usual_km = 900, .taper = 0.5f};

INLINE vf strength_of(vf activity, float threshold, float taper) {
    return vstep(activity - threshold, -taper, taper);
}

static void trace_contours(const canvas *c, arena *memory, const contours *law, uint64_t salt,
                           float share, float *const out[2]) {
    size_t mark = memory->used;
    const float *line = noise_plane(c, memory, hash_with(salt, SALT_LINE), law->line),
                *activity = noise_plane(c, memory, hash_with(salt, SALT_ACTIVITY), law->activity);
    float threshold = threshold_for(share), scale = unit_scale(law->activity),
          clarity = belt_clarity(c);
    for (int i = c->grid.width; i < grid_cells(c->grid) - c->grid.width; i += LANES) {
        vstore(out[0] + i, vload(line + i) * km_per_unit(c, line + i, law->usual_km));
        vstore(out[1] + i,
               clarity * strength_of(vload(activity + i) * scale, threshold, law->taper));
    }
    memory->used = mark;
}

static const struct {
    spectrum activity;
    float share, taper; // of the coasts, over plates.colliding
    float trench_km;    // from the coast
    float far_km;       // no trench is felt further out to sea
    float young_km[2];  // from a ridge: young sea floor does not sink
    float capes;        // the share of them that a coast with a trench keeps
    float bays;         // and of the depth of bays, that the shelf cuts across
} MARGINS = {.activity = {-4, -3, 0.25f},
             .share = 0.55f,
             .taper = 0.3f,
             .trench_km = 150,
             .far_km = 800,
             .young_km = {50, 700},
             .capes = 0.2f,
             .bays = 0.65f};

// An arc is the seaward edge of a disc. One may start in each square of a lattice.
static const struct {
    int tier, square_cells; // of the cells that its centre is chosen among
    float odds;             // over plates.colliding
    float centre_km[2];     // inland
    float bulge_km[2];      // beyond the coast
    float radius_km[2];
    float least_activity; // from the threshold of the margins
    float facing[2];      // the cosine of the angle from seaward, over which its ends die away
    float joint_km;       // over which it takes the place of another trench
    spectrum wobble;
    float wobble_km;
} ARCS = {.tier = -2,
          .square_cells = 4,
          .odds = 0.75f,
          .centre_km = {-500, 1500},
          .bulge_km = {900, 1900},
          .radius_km = {1250, 2700},
          .least_activity = -0.7f,
          .facing = {-0.3f, 0.3f},
          .joint_km = 160,
          .wobble = {-2, -1, 0.4f},
          .wobble_km = 110};

typedef struct arc {
    int64_t x_km, y_km;
    float radius_km, seaward_x, seaward_y;
} arc;

// `shore` is 1 where the trench is the coast's own.
static void lay_arc(const canvas *c, const arc *a, const float *wobble, const plates *p,
                    float *shore) {
    float reach_km = a->radius_km + MARGINS.far_km, clarity = belt_clarity(c);
    int shift = KM_TIER - c->tier, margin_km = (int)reach_km + 1;
    span cells = span_within(
        span_above(span_grown((span){a->x_km, a->y_km, a->x_km, a->y_km}, margin_km), shift),
        span_of(c->grid));
    for (int64_t y = cells.y0; y < cells.y1; y++)
        for (int64_t x = c->grid.x + ((cells.x0 - c->grid.x) & -LANES); x < cells.x1; x += LANES) {
            int i = grid_index(c->grid, x, y);
            vf dx = (vlanes() + 0.5f) * c->cell_km + (float)(scale_i64(x, shift) - a->x_km);
            float dy = 0.5f * c->cell_km + (float)(scale_i64(y, shift) - a->y_km);
            vf away_km = vsqrt(dx * dx + dy * dy + 1.0f);
            vf near = vramp(away_km, reach_km - 1, reach_km - 2 * ARCS.joint_km);
            vf inside_km = a->radius_km - away_km + ARCS.wobble_km * near * vload(wobble + i);
            vf strength = clarity * vstep((dx * a->seaward_x + dy * a->seaward_y) / away_km,
                                          ARCS.facing[0], ARCS.facing[1]);
            float *trench_km = p->plane[PLATE_TRENCH_KM] + i,
                  *subducting = p->plane[PLATE_SUBDUCTING] + i;
            vf share = near * vstep(inside_km - vload(trench_km), -ARCS.joint_km, ARCS.joint_km);
            vstore(trench_km, vmax(vload(trench_km), inside_km));
            vstore(subducting, vmix(vload(subducting), strength, share));
            vstore(shore + i, vload(shore + i) * (1.0f - share));
        }
}

static float *draw_activity(const canvas *c, arena *memory) {
    const world *w = c->world;
    float *plane =
        noise_plane(c, memory, salt_of(w, RANDOM_PLATES, SALT_MARGINS), MARGINS.activity);
    float scale = unit_scale(MARGINS.activity),
          threshold = threshold_for(MARGINS.share * w->p.plates_colliding);
    EACH_VECTOR_OF (c->grid, i) vstore(plane + i, vload(plane + i) * scale - threshold);
    return plane;
}

// False if the square has none. `sites` are cells of ARCS.tier.
static bool find_arc(const canvas *sites, const float *margin_km, const float *activity,
                     int64_t column, int64_t row, arc *a) {
    const world *w = sites->world;
    uint64_t random = hash_cell(salt_of(w, RANDOM_PLATES, SALT_ARCS), column, row);
    if (random_unit(&random) >= ARCS.odds * w->p.plates_colliding) return false;
    int64_t x = column * ARCS.square_cells +
                (int)random_between(&random, 0, (float)ARCS.square_cells),
            y = row * ARCS.square_cells + (int)random_between(&random, 0, (float)ARCS.square_cells);
    if (!span_holds(span_grown(sites->cells, -2), (span){x, y, x + 1, y + 1})) return false;
    int i = grid_index(sites->grid, x, y), width = sites->grid.width, shift = KM_TIER - ARCS.tier;
    if (margin_km[i] < ARCS.centre_km[0] || margin_km[i] > ARCS.centre_km[1] ||
        activity[i] < ARCS.least_activity)
        return false;
    float east = margin_km[i - 1] - margin_km[i + 1],
          south = margin_km[i - width] - margin_km[i + width];
    float fall = sqrt_f(east * east + south * south + 1);
    float bulge_km = random_between(&random, ARCS.bulge_km[0], ARCS.bulge_km[1]);
    *a = (arc){scale_i64(2 * x + 1, shift - 1), scale_i64(2 * y + 1, shift - 1),
               clamp_f(margin_km[i] + bulge_km, ARCS.radius_km[0], ARCS.radius_km[1]), east / fall,
               south / fall};
    return true;
}

static int64_t square_of(int64_t cell) {
    return (cell - (cell % ARCS.square_cells + ARCS.square_cells) % ARCS.square_cells) /
           ARCS.square_cells;
}

static void lay_arcs(const canvas *c, arena *memory, const plates *p, float *shore) {
    const world *w = c->world;
    size_t mark = memory->used;
    span area_km = span_grown(km_of(c->cells, c->tier), (int)(ARCS.radius_km[1] + MARGINS.far_km));
    span centres = span_above(area_km, KM_TIER - ARCS.tier);
    canvas sites = canvas_of(w, ARCS.tier, span_grown(centres, 2));
    const float *margin_km = V2(draw_crust)(&sites, memory).margin_km,
                *activity = draw_activity(&sites, memory),
                *wobble =
                    noise_plane(c, memory, salt_of(w, RANDOM_PLATES, SALT_WOBBLE), ARCS.wobble);
    arc a;
    for (int64_t row = square_of(centres.y0); row <= square_of(centres.y1 - 1); row++)
        for (int64_t column = square_of(centres.x0); column <= square_of(centres.x1 - 1); column++)
            if (find_arc(&sites, margin_km, activity, column, row, &a))
                lay_arc(c, &a, wobble, p, shore);
    memory->used = mark;
}

static crust read_outline(const canvas *c, arena *memory) {
    return (crust){.margin_km = V2(read_outline_km)(c->world, memory, zoom_of(c), c->cells),
                   .capes_km = filled_plane(memory, c->grid, 0),
                   .border_km = filled_plane(memory, c->grid, BORDER_REACH_KM),
                   .spreading_km = filled_plane(memory, c->grid, BORDER_REACH_KM)};
}

static void lay_margins(const canvas *c, arena *memory, bool has_outline, const plates *p) {

    size_t mark = memory->used;
    crust k = has_outline ? read_outline(c, memory) : V2(draw_crust)(c, memory);
    const float *activity = draw_activity(c, memory);
    float *shore = arena_plane(memory, c->grid);
    float most = belt_clarity(c) * (has_outline ? 1 : size_share(c->world));
    EACH_VECTOR_OF (c->grid, i) {
        vf strength = most * strength_of(vload(activity + i), 0, MARGINS.taper);
        vf margin_km = vload(k.margin_km + i) + MARGINS.capes * vload(k.capes_km + i);
        vstore(p->plane[PLATE_TRENCH_KM] + i,
               vat_least(margin_km + MARGINS.trench_km, -MARGINS.far_km));
        vstore(p->plane[PLATE_SUBDUCTING] + i, strength);
        vstore(shore + i, strength);
    }
    if (!has_outline && belt_clarity(c) > 0) lay_arcs(c, memory, p, shore);
    EACH_VECTOR_OF (c->grid, i) {
        vf old = vstep(vload(k.spreading_km + i) + vat_least(vload(k.margin_km + i), 0),
                       MARGINS.young_km[0], MARGINS.young_km[1]);
        vf capes = 1.0f - (1 - MARGINS.capes) * vload(shore + i) * old;
        vstore(p->plane[PLATE_SUBDUCTING] + i, vload(p->plane[PLATE_SUBDUCTING] + i) * old);
        vstore(p->plane[PLATE_CRATON_KM] + i,
               vload(k.margin_km + i) + capes * vload(k.capes_km + i));
        vstore(p->plane[PLATE_BAYS_KM] + i,
               MARGINS.bays * vat_least(-capes * vload(k.capes_km + i), 0));
        vstore(p->plane[PLATE_BORDER_KM] + i, vload(k.border_km + i));
    }
    memory->used = mark;
}

static plates new_plates(arena *memory, grid g) {
    plates p;
    for (int id = 0; id < PLATE_COUNT; id++) p.plane[id] = arena_plane(memory, g);
    return p;
}

// The outermost cells are wrong.
static plates lay_plates(const canvas *c, arena *memory, bool has_outline) {
    const world *w = c->world;
    const float inland_share = 0.9f; // of the fronts that collide, over plates.colliding
    plates p;
    for (int id = 0; id < PLATE_TALL; id++) p.plane[id] = filled_plane(memory, c->grid, 0);
    lay_margins(c, memory, has_outline, &p);
    trace_contours(c, memory, &FRONTS, salt_of(w, RANDOM_PLATES, SALT_FRONTS),
                   inland_share * w->p.plates_colliding, p.plane + PLATE_FRONT_KM);
    trace_contours(c, memory, &RIFTS, salt_of(w, RANDOM_PLATES, SALT_RIFTS),
                   w->p.plates_rifting * (1 - w->p.plates_colliding), p.plane + PLATE_RIFT_KM);
    trace_contours(c, memory, &SUTURES, salt_of(w, RANDOM_SUTURES, 0), w->p.plates_sutures,
                   p.plane + PLATE_SUTURE_KM);
    p.plane[PLATE_TALL] = noise_plane(c, memory, salt_of(w, RANDOM_PLATES, SALT_TALL), ALONG_BELTS);
    p.plane[PLATE_WIDE] = noise_plane(c, memory, salt_of(w, RANDOM_PLATES, SALT_WIDE), ALONG_BELTS);
    p.plane[PLATE_HIGHLAND] =
        has_outline ? filled_plane(memory, c->grid, 0) : V2(draw_highlands)(c, memory);
    return p;
}

int V2(plates_tier)(const world *w, bool has_outline) {
    return has_outline ? LEAST_PLATES_TIER : max_i(LEAST_PLATES_TIER, V2(last_crust_tier)(w));
}

plates V2(draw_plates)(const canvas *c, arena *memory, bool has_outline) {
    const world *w = c->world;
    plates out = new_plates(memory, c->grid);
    size_t mark = memory->used;
    if (c->tier > V2(plates_tier)(w, has_outline)) {
        canvas above = canvas_of(w, c->tier - 1, span_to_resample(c->cells));
        plates coarse = V2(draw_plates)(&above, memory, has_outline);
        for (int id = 0; id < PLATE_COUNT; id++)
            V(upsample_smooth)(coarse.plane[id], above.grid, out.plane[id], c->grid);
    } else {
        canvas wide = canvas_of(w, c->tier, span_grown(c->cells, 1));
        plates laid = lay_plates(&wide, memory, has_outline);
        for (int id = 0; id < PLATE_COUNT; id++) {
            V(fill_plane)(out.plane[id], c->grid, 0);
            copy_cells(laid.plane[id], wide.grid, out.plane[id], c->grid, c->cells);
        }
    }
    memory->used = mark;
    return out;
}
