// Ridges of sand. Their crests are those of a wave that forks and ends. A ridge is a round hump,
// whose lee falls from a sharp brink at the angle of repose. Low stretches run ahead of high ones,
// as real ones do, which bends crests into crescents and breaks starved ones into barchans.
#include "v2/draw/dunes.h"
#include "v2/draw/patterns.h"
#include "v2/world/latitude.h"

typedef struct dune_form {
    float turns;      // of the wave, from the wind's bearing
    float coherence;  // in waves: how far a crest runs before it forks
    float lobes, lag; // for each deviation: what it adds to the height, and holds back in waves
    float brink;      // along the wave
    float slip;       // the share of the height that is slip face
    float floor;      // the share of the hump that is lost under the floor
} dune_form;

typedef struct dune_size {
    float length_m, height; // the second over dunes.height_m
    int wave_zoom;          // finer zooms interpolate its wave
    int lobe_zoom;
    float supply[2]; // at which it starts, and has its full height
    float riding_m;  // the depth of sand on which it has its full height
    float barchans;  // their height on a bare floor, over that
    float smoothing; // how far its high lobes are free of lesser dunes
    dune_form form;
} dune_size;

static const dune_size SIZES[DUNE_SIZES] = {
    {.length_m = 2600,
     .height = 1.55f,
     .wave_zoom = 10,
     .lobe_zoom = 8,
     .supply = {0.3f, 1},
     .smoothing = 0.6f,
     .form = {.coherence = 1.6f,
              .lobes = 0.16f,
              .lag = 0.085f,
              .brink = 0.62f,
              .slip = 0.4f,
              .floor = 0.2f}},
    {.length_m = 230,
     .height = 0.2f,
     .wave_zoom = 13,
     .lobe_zoom = 11,
     .supply = {0, 0.15f},
     .riding_m = 30,
     .barchans = 0.8f,
     .smoothing = 0.9f,
     .form = {.turns = 0.07f,
              .coherence = 1.7f,
              .lobes = 0.27f,
              .lag = 0.13f,
              .brink = 0.72f,
              .slip = 0.95f,
              .floor = 0.06f}},
    {.length_m = 37,
     .height = 0.028f,
     .wave_zoom = 16,
     .lobe_zoom = 14,
     .supply = {0, 0.15f},
     .riding_m = 9,
     .form = {.turns = 0.02f,
              .coherence = 1.7f,
              .lobes = 0.3f,
              .lag = 0.08f,
              .brink = 0.72f,
              .slip = 0.9f,
              .floor = 0.05f}},
};

// Only the greatest dunes take this form. Their crests run along the wind.
static const dune_form LINEAR = {.turns = 0.25f,
                                 .coherence = 5,
                                 .lobes = 0.1f,
                                 .lag = 0.03f,
                                 .brink = 0.52f,
                                 .slip = 0.3f,
                                 .floor = 0.4f};

static const struct {
    int veer_zooms[2];
    float veer_gain, veer_turns; // for each deviation
    float most_veer;
    float bearing_turns; // of a westerly
    float crowding;      // what a deviation of the veer adds to the waves in a metre
    float lattice_turns;
    float lobe_gain;
} WIND = {.veer_zooms = {3, 6},
          .veer_gain = 0.55f,
          .veer_turns = 0.04f,
          .most_veer = 3,
          .bearing_turns = 0.05f,
          .crowding = 0.17f,
          .lattice_turns = 0.07f,
          .lobe_gain = 0.22f};

static const struct {
    float full_strength;     // of the wave
    float barchans[2];       // the lobes between which a starved ridge rises
    float barchan_supply[2]; // inside this they give way to bare floors
    float under_stars;       // the share of the greatest ridges that is left
    float toe;               // rounds the foot, as a share of the height
    float mean;              // of the height, where cells are too coarse to show ridges
    float lost_cells, clear_cells;
} RIDGES = {.full_strength = 0.5f,
            .barchans = {0.5f, 1.9f},
            .barchan_supply = {0.85f, 0.5f},
            .under_stars = 0.3f,
            .toe = 0.07f,
            .mean = 0.3f,
            .lost_cells = 2.5f,
            .clear_cells = 6};

// Lesser dunes die away towards a brink and start again beyond its foot. High lobes are smooth too.
static const struct {
    float before_brink, least_face; // in waves
    float faces[2], in_lee, lobes[2];
} CALM = {.faces = {1.2f, 4},
          .in_lee = 0.5f,
          .before_brink = 0.12f,
          .least_face = 0.004f,
          .lobes = {-0.9f, 0.6f}};

typedef struct wave_planes {
    float *cosine, *sine, *lobe;
} wave_planes;

INLINE vf between(float transverse, float linear, vf share) {
    return transverse + (linear - transverse) * share;
}

INLINE vu angle_of(vf turns) { return (vu)vtrunc(turns * 65536.0f) << 16; }

static void raise_waves(const strip *s, int index, int zoom, span cells, const wave_planes *out) {
    const dune_size *size = &SIZES[index];
    const world *w = s->world;
    grid g = grid_of(cells);
    fractal veering = {salt_of(w, RANDOM_DUNES, SALT_VEER), WIND.veer_zooms[0], WIND.veer_zooms[1],
                       WIND.veer_gain};
    fractal lobes = {salt_of(w, RANDOM_DUNES, SALT_LOBES + index), size->lobe_zoom,
                     size->lobe_zoom + 1, WIND.lobe_gain};
    const float *veers = fractal_plane(s->memory, veering, zoom, cells);
    const float *regime = index == 0 ? regime_plane(s, zoom, cells) : NULL;
    const dune_form *forms[2] = {&size->form, &LINEAR};
    V(fill_fractal)(s->memory, &lobes, zoom, cells, out->lobe);
    lattice lattices[2];
    for (int k = 0; k < 2; k++)
        lattices[k] = lattice_of(salt_of(w, RANDOM_DUNES, SALT_CRESTS + 2 * index + k), zoom,
                                 forms[k]->coherence * size->length_m, 1, WIND.lattice_turns);
    for (int y = 0, i = 0; y < g.height; y++) {
        float bearing =
            WIND.bearing_turns + 0.25f * (1 - westerly_at(band_of(w, zoom, g.y + y).latitude));
        for (int x = 0; x < g.width; x += LANES, i += LANES) {
            vf veer = vclamp(vload(veers + i), -WIND.most_veer, WIND.most_veer),
               linear = linear_share(share_at(regime, i));
            vf waves = (1.0f + WIND.crowding * veer) * (1 / size->length_m);
            phasor sum = {vset(0), vset(0)};
            for (int k = 0; k < 2; k++) {
                vf share = k ? linear : 1.0f - linear;
                if (!vany(vabove(share, 0))) continue;
                vu angle = angle_of(bearing + forms[k]->turns + WIND.veer_turns * veer);
                phasor wave = waves_at(&lattices[k],
                                       lattice_at(&lattices[k], g.x + x, g.y + y, vset(0), vset(0)),
                                       waves * cosine_of(angle), waves * sine_of(angle),
                                       forms[k]->lag * vload(out->lobe + i));
                sum.cosine += share * wave.cosine, sum.sine += share * wave.sine;
            }
            vstore(out->cosine + i, sum.cosine);
            vstore(out->sine + i, sum.sine);
        }
    }
}

static wave_planes waves_over(const strip *s, int index, int zoom, span cells) {
    grid g = grid_of(cells);
    wave_planes out = {arena_plane(s->memory, g), arena_plane(s->memory, g),
                       arena_plane(s->memory, g)};
    size_t mark = s->memory->used;
    if (zoom <= SIZES[index].wave_zoom) {
        raise_waves(s, index, zoom, cells, &out);
    } else {
        span above = span_to_resample(cells);
        wave_planes coarse = waves_over(s, index, zoom - 1, above);
        V(upsample_smooth)(coarse.cosine, grid_of(above), out.cosine, g);
        V(upsample_smooth)(coarse.sine, grid_of(above), out.sine, g);
        V(upsample_smooth)(coarse.lobe, grid_of(above), out.lobe, g);
    }
    s->memory->used = mark;
    return out;
}

// The height that the sand at hand allows.
INLINE vf stature_m(const sand_sea *sea, int index, int i) {
    const dune_size *size = &SIZES[index];
    vf height_m = size->height * sea->strip->world->p.dunes_height_m *
                  vstep(vload(sea->supply + i), size->supply[0], size->supply[1]);
    if (index > 0) return height_m;
    return height_m * (1.0f - (1 - RIDGES.under_stars) * star_share(vload(sea->regime + i)));
}

// 0 on a bare floor, and 1 on a greater dune's back.
INLINE vf riding_share(const sand_sea *sea, int index, int i) {
    return index > 0 ? vramp(vload(sea->depth_m + i), 0, SIZES[index].riding_m) : vset(1);
}

INLINE vf barchan_share(const sand_sea *sea, int index, int i, vf lobe) {
    return SIZES[index].barchans * vramp(lobe, RIDGES.barchans[0], RIDGES.barchans[1]) *
           vramp(vload(sea->supply + i), RIDGES.barchan_supply[0], RIDGES.barchan_supply[1]);
}

// The length of the wave just here, which its forks and bends squeeze and stretch.
INLINE vf wavelength_m(const wave_planes *w, int i, int width, float cell_m, phasor here) {
    const float turn = 6.2831853f;
    incline of_cosine = incline_at(w->cosine + i, width, cell_m),
            of_sine = incline_at(w->sine + i, width, cell_m);
    incline spin = {here.cosine * of_sine.east - here.sine * of_cosine.east,
                    here.cosine * of_sine.south - here.sine * of_cosine.south};
    return turn * (here.cosine * here.cosine + here.sine * here.sine) / (slope_of(spin) + 1e-9f);
}

INLINE vf over_floor(vf hump, vf floor) {
    vf over = vat_least(hump - floor, 0);
    return over * over / ((over + RIDGES.toe) * (1.0f - floor));
}

static void spread_evenly(const sand_sea *sea, int index) {
    EACH_VECTOR_OF (sea->strip->grid, i)
        vstore(sea->depth_m + i, vload(sea->depth_m + i) + RIDGES.mean * stature_m(sea, index, i) *
                                                               riding_share(sea, index, i));
}

void V2(heap_ridges)(const sand_sea *sea, int index) {
    const strip *s = sea->strip;
    const dune_size *size = &SIZES[index];
    float clarity = ramp_f(size->length_m / s->cell_m, RIDGES.lost_cells, RIDGES.clear_cells);
    if (clarity == 0) {
        spread_evenly(sea, index);
        return;
    }
    span wider = span_grown(s->cells, 1);
    grid g = grid_of(wider);
    wave_planes w = waves_over(s, index, s->zoom, wider);
    for (int64_t y = s->cells.y0; y < s->cells.y1; y++)
        for (int64_t x = s->grid.x; x < s->cells.x1; x += LANES) {
            int i = grid_index(s->grid, x, y), at = grid_index(g, x, y);
            vf linear = index == 0 ? linear_share(vload(sea->regime + i)) : vset(0);
            vf riding = riding_share(sea, index, i), lobe = vload(w.lobe + at);
            vf even_m = stature_m(sea, index, i), mean_m = RIDGES.mean * even_m * riding;
            vf full_m =
                even_m *
                vmix(barchan_share(sea, index, i, lobe),
                     vat_least(1.0f + between(size->form.lobes, LINEAR.lobes, linear) * lobe, 0),
                     riding);
            vm has_sand = vabove(full_m + mean_m, 0);
            if (!vany(has_sand)) continue;
            phasor wave = {vload(w.cosine + at), vload(w.sine + at)};
            vf brink = between(size->form.brink, LINEAR.brink, linear),
               past = phase_of(wave) + 0.5f - brink;
            vf strength = vstep(strength_of(wave), 0, RIDGES.full_strength);
            vf hump = vease(1.0f - past / vselect(vabove(past, 0), 1.0f - brink, -brink));
            vf floor = between(size->form.floor, LINEAR.floor, linear);
            vf hump_m = full_m * over_floor(strength * hump, floor),
               brink_m = full_m * over_floor(strength, floor);
            vf slid_m =
                REPOSE * vat_least(past, 0) * wavelength_m(&w, at, g.width, s->cell_m, wave);
            vf face_m = between(size->form.slip, LINEAR.slip, linear) * hump_m;
            vf dune_m = vmax(vmin(hump_m, brink_m - slid_m), hump_m - face_m);
            vf was_calm = vload(sea->calm + i);
            vstore(sea->depth_m + i,
                   vload(sea->depth_m + i) + vmix(mean_m, dune_m, clarity * (1.0f - was_calm)));
            if (index == DUNE_SIZES - 1) continue;
            vf on_face = vstep(past, -CALM.before_brink, 0) *
                         vat_least(vramp(slid_m / (face_m + 1e-3f), CALM.faces[1], CALM.faces[0]),
                                   CALM.in_lee) *
                         vramp(face_m * (1 / size->length_m), 0, CALM.least_face);
            vf on_lobe =
                size->smoothing * vstep(lobe, CALM.lobes[0], CALM.lobes[1]) * hump * strength;
            vstore(sea->calm + i,
                   vselect(has_sand, vmax(was_calm, clarity * vmax(on_face, on_lobe)), was_calm));
        }
}
