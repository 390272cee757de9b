// The ground past the last level. Each zoom interpolates the one before, and adds what is a few of
// its cells across: crags and ledges where the slope is too steep for soil, boulders on the slopes
// below them, and faint hummocks elsewhere.
#include "v2/draw/strip.h"

static const struct {
    float spacing;              // of the noise, in samples
    float bare_slopes[2];       // soil gives way to rock between these
    float per_mantle;           // and on a steeper slope where the mantle is thick
    float renewal;              // the share of the rock that each zoom judges again
    float crag, ledge, hummock; // their heights, over a sample's width
    float bed_cells;
    float on_flats, per_slope; // flats are smoother
    float shore_share;
} DETAIL = {.spacing = 2.9f,
            .bare_slopes = {0.72f, 1.05f},
            .per_mantle = 0.12f,
            .renewal = 0.3f,
            .crag = 0.1f,
            .ledge = 0.55f,
            .hummock = 0.012f,
            .bed_cells = 2.6f,
            .on_flats = 0.15f,
            .per_slope = 4,
            .shore_share = 0.3f};

static const struct {
    int square_shift, last_zoom;             // a square of cells holds at most one
    float slopes[4];                         // on which they come to rest
    float odds[4];                           // for each square, from the first zoom on
    float least_radius, most_radius, height; // in cells, and over the radius
} BOULDERS = {.square_shift = 3,
              .last_zoom = 19,
              .slopes = {0.22f, 0.5f, 0.95f, 0.75f},
              .odds = {0.03f, 0.08f, 0.12f, 0.14f},
              .least_radius = 1.1f,
              .most_radius = 2.4f,
              .height = 0.75f};

// The planes of one zoom.
typedef struct closeup {
    float *ground_m;
    float *stone;  // the share of bare rock
    float *rubble; // from 0 to 1: how thickly boulders lie
} closeup;

static closeup new_closeup(arena *memory, grid g) {
    return (closeup){arena_plane(memory, g), arena_plane(memory, g), arena_plane(memory, g)};
}

// The stone and rubble are right one cell in from the edge.
static closeup read_last_level(const strip *s, span cells) {
    grid g = grid_of(cells);
    closeup c = {V2(read_ground)(s->memory, &s->set->level, g), arena_plane(s->memory, g),
                 V2(carry_page)(s->memory, &s->set->level, PAGE_MANTLE, LAST_LEVEL_ZOOM, cells)};
    EACH_INNER_VECTOR (g, i) {
        vf slope = slope_of(incline_at(c.ground_m + i, g.width, zoom_cell_m(LAST_LEVEL_ZOOM)));
        vf mantle = vclamp(vload(c.rubble + i), -2, 2);
        vstore(c.stone + i, vstep(slope - DETAIL.per_mantle * mantle, DETAIL.bare_slopes[0],
                                  DETAIL.bare_slopes[1]));
        // The edge of the mantle is the foot of the crags.
        vstore(c.rubble + i, vbump(mantle * (1 / 1.1f)) *
                                 vramp(slope, BOULDERS.slopes[0], BOULDERS.slopes[1]) *
                                 vramp(slope, BOULDERS.slopes[2], BOULDERS.slopes[3]));
    }
    return c;
}

// A block with a tilted top and four leaning faces. Returns its height in cells, or less than 0.
INLINE vf boulder_at(uint32_t salt, int64_t x, int64_t y, vf odds) {
    const int side = 1 << BOULDERS.square_shift;
    vu column = (vu)vtrunc(vlanes()) + (uint32_t)x;
    vu place = vscramble(vscramble((column >> BOULDERS.square_shift) * NOISE_U +
                                   (uint32_t)(y >> BOULDERS.square_shift) * NOISE_V + salt));
    vu shape = vscramble(place + salt);
    vf size = vclamp(4.0f - 2.0f * (white_signed(place, 3) + 1.004f) / (odds + 1e-6f), 0, 1);
    if (!vany(vabove(size, 0))) return vset(-1);
    vf radius = size * vmix(vset(BOULDERS.least_radius), vset(BOULDERS.most_radius),
                            0.5f + 0.5f * white_signed(shape, 3));
    vf room = 0.5f * (float)side - 1.3f * radius;
    vf dx = vfloat((vi)(column & (uint32_t)(side - 1))) + (0.5f - 0.5f * (float)side) -
            room * white_signed(place, 1);
    vf dy = ((float)(y & (side - 1)) + (0.5f - 0.5f * (float)side)) - room * white_signed(place, 2);
    vf turn = white_signed(shape, 2), along = dx + turn * dy, across = dy - turn * dx;
    vf inside = radius - vmax(vabs(along) * 0.75f, vabs(across) * 1.05f);
    vf top = BOULDERS.height * radius +
             0.3f * (dx * white_signed(shape, 1) + dy * white_signed(shape, 0));
    return vselect(vabove(size, 0), vmin(1.6f * inside, top), vset(-1));
}

static void add_detail(const strip *s, int zoom, grid g, const closeup *c, const float *hummocks) {
    const recipe_values *p = &s->world->p;
    uint64_t salt = salt_of(s->world, RANDOM_DETAIL, zoom);
    octave o = octave_of(salt, DETAIL.spacing);
    float cell_m = zoom_cell_m(zoom), scale_m = cell_m * p->detail_roughness;
    float odds = zoom <= BOULDERS.last_zoom
                     ? BOULDERS.odds[zoom - LAST_LEVEL_ZOOM - 1] * p->detail_roughness
                     : 0;
    EACH_VECTOR_AT (g, i, x, y) {
        vf noise = noise_at(&o, g.x + x, g.y + y), stone = vload(c->stone + i),
           was_m = vload(c->ground_m + i);
        vf ground_m =
            was_m + vmin(scale_m * vload(hummocks + i), DETAIL.shore_share * vabs(was_m)) * noise;
        if (vany(vabove(stone, 0))) {
            vf ledge = noise_along((uint32_t)salt,
                                   was_m * (1 / (DETAIL.bed_cells * cell_m)) + 0.15f * noise);
            vf rough_m = (DETAIL.crag * scale_m) * ridged(noise) +
                         (DETAIL.ledge * cell_m * p->detail_ledges) * ledge;
            ground_m = vselect(vabove(stone, 0), ground_m + stone * rough_m, ground_m);
        }
        vf chance = odds * vload(c->rubble + i);
        if (vany(vabove(chance, 0))) {
            vf rise = boulder_at((uint32_t)(salt >> 32), g.x + x, g.y + y, chance);
            vm is_boulder = vabove(chance, 0) & vabove(rise, 0);
            ground_m = vselect(is_boulder, ground_m + rise * cell_m, ground_m);
            vstore(c->stone + i, vselect(is_boulder, vmax(stone, vramp(rise, 0, 0.4f)), stone));
        }
        vstore(c->ground_m + i, ground_m);
    }
}

static closeup draw_closeup(const strip *s, int zoom, span cells) {
    if (zoom == LAST_LEVEL_ZOOM) return read_last_level(s, cells);
    grid g = grid_of(cells);
    closeup fine = new_closeup(s->memory, g);
    size_t mark = s->memory->used;
    span above = detail_span(cells, zoom, zoom - 1);
    grid from = grid_of(above);
    closeup coarse = draw_closeup(s, zoom - 1, above);
    float *uneven = arena_plane(s->memory, from), *hummocks = arena_plane(s->memory, g);
    // Rock that a coarser zoom laid bare stays so, though soil gathers on its ledges.
    EACH_INNER_VECTOR (from, i) {
        vf slope = slope_of(incline_at(coarse.ground_m + i, from.width, zoom_cell_m(zoom - 1)));
        vstore(coarse.stone + i,
               vload(coarse.stone + i) *
                   (1.0f - DETAIL.renewal * vramp(slope, DETAIL.bare_slopes[0], 0)));
        vstore(uneven + i,
               DETAIL.hummock * vat_most(DETAIL.on_flats + DETAIL.per_slope * slope, 1));
    }
    V(upsample_sharp)(coarse.ground_m, from, fine.ground_m, g);
    V(upsample_smooth)(coarse.stone, from, fine.stone, g);
    V(upsample_smooth)(coarse.rubble, from, fine.rubble, g);
    V(upsample_smooth)(uneven, from, hummocks, g);
    add_detail(s, zoom, g, &fine, hummocks);
    s->memory->used = mark;
    return fine;
}

void V2(draw_detail)(strip *s) {
    closeup c = draw_closeup(s, s->zoom, s->cells);
    s->ground_m = c.ground_m, s->stone = c.stone;
}
