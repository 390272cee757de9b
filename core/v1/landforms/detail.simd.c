// The ground below the pyramid's last level. Each zoom interpolates the one before and adds an
// octave: hummocks in soil, rills down the slopes, and crags where the rock is steep and hard.
// Edges that must stay crisp at any zoom (outcrops, boulders, ledges) are cut from smooth fields
// last.
#include "v1/render/surface.h"

// What is carried from zoom to zoom beside the valleys' own planes.
typedef struct detail {
    valleys v;
    float *crag;            // 0 on soil, 1 on a rock face
    float *knolls, *stones; // noise whose tops are outcrops and boulders; null until their zoom
} detail;

enum {
    FIRST_ZOOM = LAST_DRAWN_ZOOM + 1,
    LAST_RILL_ZOOM = 16,
    FIRST_STONE_ZOOM = 17,
    RILL_DIRECTIONS = 4
};

// Rounds off the facets of the last level, less so on crags, and notes how craggy the ground is.
static void soften(const surface *s, grid g, detail *d) {
    float *ground = arena_plane(s->memory, g), per_cell = 1 / zoom_cell_m(LAST_DRAWN_ZOOM);
    d->crag = arena_plane(s->memory, g);
    for (int i = 0; i < grid_cells(g); i += LANES) {
        const float *at = d->v.ground + i;
        vf here = vload(at), around = vset(0);
        EACH_DIRECTION (k)
            around += (vload(at + neighbour(k, g.width)) - here) * (k & 1 ? 1 / 16.0f : 1 / 8.0f);
        vf rocky = vramp(tilt_at(at, g.width) * per_cell + 0.08f * vload(d->v.rock + i), 0.33f, 1);
        vstore(ground + i, here + around * (1.0f - 0.7f * rocky));
        vstore(d->crag + i, rocky);
    }
    d->v.ground = ground;
}

// V-shaped grooves down the fall line: noise stretched in four directions, blended by the aspect.
static float *cut_rills(const surface *s, int zoom, grid g, const detail *d) {
    float *ground = arena_plane(s->memory, g), cell_m = zoom_cell_m(zoom);
    float depth = 0.42f * s->terrain->p.detail_roughness;
    octave octaves[RILL_DIRECTIONS];
    for (int k = 0; k < RILL_DIRECTIONS; k++)
        octaves[k] = octave_stretched(terrain_salt(s->terrain, STREAM_DETAIL, 100 * zoom + k), 4.6f,
                                      5, ((float)k + 0.5f) / 8);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            const float *at = d->v.ground + i;
            vf east = 0.5f * (vload(at + 1) - vload(at - 1)),
               south = 0.5f * (vload(at + g.width) - vload(at - g.width));
            vf squared = east * east + south * south + 1e-8f, fall_m = vsqrt(squared);
            vf cos2 = (east * east - south * south) / squared, sin2 = 2.0f * east * south / squared;
            // The four directions lie at 45, 135, 225 and 315 degrees of the doubled angle.
            vf first = (cos2 + sin2) * 0.7071f, second = (sin2 - cos2) * 0.7071f, grooves = vset(0);
            vf weights[RILL_DIRECTIONS] = {first, second, -first, -second};
            for (int k = 0; k < RILL_DIRECTIONS; k++) {
                vf weight = vat_least(weights[k], 0);
                if (!vany(vabove(weight, 0))) continue;
                vf noise = noise_at(&octaves[k], g.x + x, g.y + y);
                grooves += weight * weight * (vat_most(vsqrt(noise * noise + 0.02f), 1.3f) - 0.72f);
            }
            vf share = vramp(vload(d->v.rock + i) + 2.0f * vload(d->crag + i), -1.5f, 1.5f) *
                       (1.0f - vload(d->v.valley + i));
            vstore(ground + i,
                   vload(at) + grooves * vat_most(fall_m, 0.8f * cell_m) * share * depth);
        }
    return ground;
}

static void roughen(const surface *s, int zoom, grid g, const detail *d) {
    // The slope that one octave adds, from FIRST_ZOOM on.
    static const float SOIL[] = {0.024f, 0.026f, 0.028f, 0.03f, 0.034f, 0.036f, 0.036f, 0.034f};
    static const float ROCK[] = {0.08f, 0.11f, 0.13f, 0.14f, 0.13f, 0.12f, 0.11f, 0.1f};
    float cell_m = zoom_cell_m(zoom), scale_m = cell_m * s->terrain->p.detail_roughness;
    float soil_m = SOIL[zoom - FIRST_ZOOM] * scale_m, rock_m = ROCK[zoom - FIRST_ZOOM] * scale_m;
    float patches = zoom < 17 ? 0.3f : 0.2f, lumps = vfirst(vpow(vset(cell_m), 0.85f));
    float knolls = lumps * (zoom == FIRST_ZOOM ? 0.13f : 0.15f), stones = lumps * 0.85f;
    octave o = octave_of(terrain_salt(s->terrain, STREAM_DETAIL, zoom), 3.4f);
    uint64_t salt = terrain_salt(s->terrain, STREAM_DETAIL, -zoom);
    for (int y = 0, i = 0; y < g.height; y++)
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            // Jostling each sample hides the lattice that a lone octave shows.
            vu bits = white_bits(salt, g.x + x, g.y + y);
            vf noise = noise_moved(&o, g.x + x, g.y + y, 0.09f * white_signed(bits, 0),
                                   0.09f * white_signed(bits, 1));
            vf creased = 2.0f * vsqrt(noise * noise + 0.05f) - 1.7f;
            vf soil = noise * soil_m * (1.0f - 0.6f * vload(d->v.valley + i)) *
                      (0.4f + 0.6f * vramp(vload(d->v.steep + i), 0, 60));
            vstore(d->v.ground + i,
                   vload(d->v.ground + i) + soil + creased * vload(d->crag + i) * rock_m);
            vstore(d->v.rock + i, vload(d->v.rock + i) + noise * patches);
            vstore(d->knolls + i, vload(d->knolls + i) + noise * knolls);
            if (d->stones) vstore(d->stones + i, vload(d->stones + i) - noise * stones);
        }
}

// A smooth wave with a period of 1 and a mean slope of zero, whose falling side is the ledge.
INLINE vf stratum(vf layers) {
    vf t = layers - vfloor(layers);
    return vease(vease(t)) - t;
}

// Rises steeply from 0 where `x` passes 0, and levels off towards 1.
INLINE vf boss(vf x) {
    x = vat_least(x, 0);
    return x / (x + 0.45f);
}

static void expose_rock(surface *s, const detail *d) {
    const float thick_m = 23, thin_m = 5.3f, outcrop_m = 3.2f, boulder_m = 0.9f;
    float ledges = s->terrain->p.detail_ledges * 0.5f,
          rough = min_f(s->terrain->p.detail_roughness, 1.5f);
    float thick = thick_m * ledges * ramp_f(s->cell_m, 12, 3),
          thin = thin_m * ledges * ramp_f(s->cell_m, 3, 0.7f);
    s->knolls = d->knolls;
    s->stone = arena_plane(s->memory, s->grid);
    for (int i = 0; i < grid_cells(s->grid); i += LANES) {
        vf rocky = vload(d->crag + i), ground = vload(s->ground + i), knolls = vload(d->knolls + i);
        vf stony = 1.9f * vsqrt(rocky) + 0.9f * vramp(vload(d->v.steep + i), 0, 120) -
                   1.5f * vload(s->valley + i);
        vf outcrop = boss(knolls + stony - 3.1f);
        vf boulder = d->stones
                         ? boss(1.5f * (vload(d->stones + i) + 0.3f * (stony + knolls) - 2.5f))
                         : vset(0);
        // Beds are of uneven thickness, and show only in patches.
        vf bedding = ground + 2.5f * knolls + 24.0f * stratum(ground * (1 / 97.0f));
        vf strata =
            stratum(bedding * (1 / thick_m)) * thick + stratum(bedding * (1 / thin_m)) * thin;
        vstore(s->ground + i, ground + strata * rocky * vramp(rocky + 0.25f * knolls, 0.2f, 1.2f) +
                                  (outcrop * outcrop_m + boulder * boulder_m) * rough);
        vstore(s->stone + i, vat_most(4.0f * (outcrop + boulder), 1) * min_f(rough, 1));
    }
}

void V(add_detail)(surface *s, valleys v) {
    int drawn = s->scene->drawn_zoom;
    grid from = grid_of(s->spans[drawn + 2]);
    detail d = {.v = v};
    if (s->zoom > drawn) soften(s, from, &d);
    for (int zoom = drawn + 1; zoom <= s->zoom; zoom++) {
        grid to = grid_of(s->spans[zoom + 2]);
        float **planes[] = {&d.v.ground, &d.v.rock, &d.v.valley, &d.v.steep,
                            &d.crag,     &d.knolls, &d.stones};
        for (size_t i = 0; i < sizeof planes / sizeof *planes - (zoom < FIRST_STONE_ZOOM); i++) {
            float *fine = arena_plane(s->memory, to);
            if (*planes[i])
                (i == 0 ? V(upsample_sharp) : V(upsample_smooth))(*planes[i], from, fine, to);
            else
                V(fill_plane)(fine, to, 0);
            *planes[i] = fine;
        }
        if (zoom <= LAST_RILL_ZOOM) d.v.ground = cut_rills(s, zoom, to, &d);
        roughen(s, zoom, to, &d);
        from = to;
    }
    s->ground = d.v.ground;
    s->rock = d.v.rock;
    s->valley = d.v.valley;
    s->maps[PLANE_STEEP] = d.v.steep;
    s->level = V(refine_plane)(s, v.level, drawn + 2, s->zoom + 2, V(upsample_nearest));
    if (d.knolls) expose_rock(s, &d);
}
