// Invents the land inside a drawn outline.
#include "v2/maps/canvas.h"
#include "v2/maps/guide.h"

// The interior is that of a continent, shrunk to fit. Heights shrink more slowly than lengths,
// until the slopes would be too steep to stand.
static const struct {
    float gentle_halving, steep_halving, steep_shrink; // doublings of height, and where they change
    float shore_km, shore_m;   // land rises at least this much from the coast
    float inland_km, inland_m; // and then this much more
    float drowned_km;          // beyond here,
    float drowned_steep;       // the share of its steepness that the sea floor keeps
    float depth_halving;       // the same as the first, for its sea
    float fade_km[2],
        fade[2]; // offshore, into the moat's floor; and at most, over the skirt's width
} INTERIOR = {.gentle_halving = -0.12f,
              .steep_halving = -0.6f,
              .steep_shrink = 4.5f,
              .shore_km = 30,
              .shore_m = 20,
              .inland_km = 600,
              .inland_m = 90,
              .drowned_steep = 0.06f,
              .depth_halving = -0.3f,
              .fade_km = {120, 900},
              .drowned_km = -7.5f,
              .fade = {0.2f, 0.95f}};

static float relief_at_shrink(int shrink) {
    return vfirst(
        vexp2(vset(min_f(INTERIOR.gentle_halving * (float)shrink,
                         INTERIOR.steep_halving * ((float)shrink - INTERIOR.steep_shrink)))));
}

// The plates may put no range on a small outline, so one also winds along the zeros of a noise.
static const struct {
    spectrum noise;
    float body[2];           // of that noise, either side of 0
    float breaks[2], uplift; // of the variety, and the plates' own uplift, where it gives out
    float bare;              // of its body: there it has lost its flat beds
    float inland_km[2];      // between which it rises
    float height, steep_per_height; // over ranges.crest_m
} SPINE = {.noise = {-3, 4, 0.45f},
           .body = {0.3f, -0.03f},
           .breaks = {-1.6f, 0.8f},
           .uplift = 0.5f,
           .bare = 0.3f,
           .inland_km = {0, 420},
           .height = 0.8f,
           .steep_per_height = 0.2f};

static void raise_spine(const world *w, arena *memory, const float *inland_km, const map *m) {
    canvas c = canvas_of(w, m->zoom - w->shrink, m->cells);
    const float *noise = noise_plane(&c, memory, salt_of(w, RANDOM_STROKES, 2), SPINE.noise);
    float crest_m = SPINE.height * w->p.ranges_crest_m, relief = w->p.world_relief;
    EACH_VECTOR_OF (m->grid, i) {
        float *height = m->field[FIELD_HEIGHT] + i, *steep = m->field[FIELD_STEEP] + i,
              *uplift = m->field[FIELD_UPLIFT] + i;
        vf body = vstep(vabs(vload(noise + i)), SPINE.body[0], SPINE.body[1]) *
                  vstep(vload(inland_km + i), SPINE.inland_km[0], SPINE.inland_km[1]) *
                  vramp(vload(m->field[FIELD_VARIETY] + i), SPINE.breaks[0], SPINE.breaks[1]) *
                  vramp(vabs(vload(uplift)), SPINE.uplift, 0);
        vstore(height, vload(height) + body * (crest_m * relief));
        vstore(steep, vmax(vload(steep), body * (crest_m * SPINE.steep_per_height *
                                                 w->p.ranges_ruggedness * sqrt_f(relief))));
        vstore(uplift, vload(uplift) + SPINE.height * body);
        vstore(m->field[FIELD_STRATA] + i,
               vload(m->field[FIELD_STRATA] + i) * vramp(body, SPINE.bare, 0));
    }
}

float *V2(read_outline_km)(const world *w, arena *memory, int zoom, span cells) {
    float *plane = V2(read_sheet)(w->guide, memory, zoom, cells);
    EACH_VECTOR_OF (grid_of(cells), i)
        vstore(plane + i, vload(plane + i) * (power_of_two(w->shrink) / M_PER_KM));
    return plane;
}

void V2(invent_interior)(const world *w, arena *memory, const map *own) {
    const float shore_km = INTERIOR.shore_km, *fade_km = INTERIOR.fade_km;
    world fitted = *w;
    fitted.shrink = w->guide->shrink;
    // A shrunken world's relief is already low.
    fitted.p.world_relief *=
        min_f(relief_at_shrink(fitted.shrink) / relief_at_shrink(w->shrink), 1);
    fitted.p.sea_depth_m =
        -V2(moat_floor_m)(w) * vfirst(vexp2(vset(INTERIOR.depth_halving * (float)fitted.shrink)));
    fitted.p.ice_cap_m = fitted.p.depressions_share = fitted.p.sea_trenches = 0;
    fitted.p.continents_land_share = 1;
    V2(draw_continents)(&fitted, memory, VIEW_OUTLINED, own);
    const float *coast = V2(read_outline_km)(&fitted, memory, own->zoom, own->cells);
    raise_spine(&fitted, memory, coast, own);
    float floor_m = V2(moat_floor_m)(w),
          outside_km = w->guide->outside * (power_of_two(fitted.shrink) / M_PER_KM);
    EACH_VECTOR_OF (own->grid, i) {
        vf inland_km = vload(coast + i), height_m = vload(own->field[FIELD_HEIGHT] + i);
        vf shore = vsquash(inland_km * (1 / shore_km));
        vf least_m =
            fitted.p.world_relief *
            (INTERIOR.shore_m + INTERIOR.inland_m * vramp(inland_km, 0, INTERIOR.inland_km));
        height_m = shore * vmax(vselect(vabove(inland_km, 0), height_m, -height_m), least_m);
        vf open = vstep(inland_km, max_f(-fade_km[0], INTERIOR.fade[0] * outside_km),
                        max_f(-fade_km[1], INTERIOR.fade[1] * outside_km));
        vstore(own->field[FIELD_HEIGHT] + i, vmix(height_m, vset(floor_m), open));
        vstore(own->field[FIELD_STEEP] + i,
               vload(own->field[FIELD_STEEP] + i) * (1.0f - open) *
                       vmix(vset(INTERIOR.drowned_steep), vset(1),
                            vramp(inland_km, INTERIOR.drowned_km, shore_km)) +
                   CALM_STEEP_M);
        vstore(own->field[FIELD_VOLCANIC] + i,
               vload(own->field[FIELD_VOLCANIC] + i) * vramp(inland_km, 0, shore_km));
        vstore(own->field[FIELD_DROWNED] + i, vset(LEAST_DROWNED_M));
    }
}
