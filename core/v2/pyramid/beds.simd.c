// Flat beds. A hard one stands as a cliff and a soft one lies back as a bench, at the same heights
// all along a canyon. Each level that resolves a bed steepens it again, until it is as steep as
// the rock can hold. The remap rises everywhere, so it makes no pit.
#include "v2/pyramid/stages.h"

static const float THICKNESSES_M[] = {210, 56, 15};

static const struct {
    float strength, weakest; // the second is the share of it that the least of the beds has
    float dip_m;             // for a deviation of the rock's variety
    float slopes[2], over_steepest[2]; // on which they set in, and cease
    float cells[4];                    // over which a bed crops out, likewise
    float buried;                      // the share of it that the mantle hides
} BEDS = {.strength = 0.85f,
          .weakest = 0.25f,
          .dip_m = 120,
          .slopes = {0.03f, 0.12f},
          .over_steepest = {2.2f, 1.2f},
          .cells = {3, 6, 60, 25},
          .buried = 0.6f};

void V2(step_beds)(const draft *d) {
    const erosion *e = &d->erosion;
    uint32_t salt = (uint32_t)salt_of(d->world, RANDOM_GROUND, -1);
    float strength = min_f(BEDS.strength * d->world->p.detail_ledges, 1);
    EACH_VECTOR_OF (d->level->grid, i) {
        vf share = law_at(e, LAW_LEDGES, i), slope = vload(d->slope + i);
        if (!vany(vabove(share, 0))) continue;
        share *= strength * vramp(slope, BEDS.slopes[0], BEDS.slopes[1]) *
                 vramp(slope * vper(law_at(e, LAW_STEEPEST, i)), BEDS.over_steepest[0],
                       BEDS.over_steepest[1]) *
                 (1.0f - floor_share(d, i)) * (1.0f - BEDS.buried * vload(e->buried + i));
        vf target_m = vload(d->target_m + i), per_fall = vper(slope * d->cell_m + 1e-6f);
        for (int k = 0; k < COUNT_OF(THICKNESSES_M); k++) {
            vf cells = THICKNESSES_M[k] * per_fall;
            vf clarity = share * vramp(cells, BEDS.cells[0], BEDS.cells[1]) *
                         vramp(cells, BEDS.cells[2], BEDS.cells[3]) *
                         vramp(target_m, 0, THICKNESSES_M[k]);
            if (!vany(vabove(clarity, 0))) continue;
            vf beds = (target_m + BEDS.dip_m * vload(d->level->field[FIELD_VARIETY] + i)) *
                      (1 / THICKNESSES_M[k]);
            vf bed = vfloor(beds), over = beds - bed - 0.5f, room = 1.0f - 2.0f * vabs(over);
            vf hard = vmix(vset(BEDS.weakest), vset(1), vabs(hash_signed(salt + (uint32_t)k, bed)));
            target_m =
                vselect(vabove(clarity, 0),
                        target_m + THICKNESSES_M[k] * clarity * hard * over * room, target_m);
        }
        vstore(d->target_m + i, target_m);
    }
}
