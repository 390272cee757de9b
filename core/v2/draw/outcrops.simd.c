// Bare rock. It has a surface of its own, stepped by its beds and broken by its joints, which lies
// under the soil and comes up through it as the exposure grows. So the brows of ledges show first,
// and smooth scree buries their feet.
#include "v2/draw/closeup.h"
#include "v2/draw/patterns.h"

enum { ROCK_SIZES = 3 };

// Each size of bed breaks along the joints of its own size and the smaller ones.
static const struct {
    float bed_m, block_m;
    float hardness[2]; // the share of a bed's thickness that its face takes, and its spread
} SIZES[ROCK_SIZES] = {
    {14, 13, {0.15f, 0.5f}}, {3.7f, 3.6f, {0.2f, 0.6f}}, {0.9f, 0.9f, {0.05f, 0.65f}}};

static const struct {
    float stretch, turns[ROCK_SIZES];
    float bend_m;             // for each deviation of the noise
    float height, tilt;       // over a block's width
    float joint, joint_cells; // the least width of the step between two blocks
    float when_bedded;        // the share of that height that is left
} JOINTS = {.stretch = 1.7f,
            .turns = {0.07f, 0.29f, 0.12f},
            .bend_m = 0.55f,
            .height = 0.07f,
            .tilt = 2.6f,
            .joint = 0.2f,
            .joint_cells = 1.3f,
            .when_bedded = 0.25f};

static const struct {
    float place;                   // how far from the middle of the bed that face may be
    float face_run, face_cells;    // its least width: for its height, and in cells
    float widest;                  // share of the bed, at which it is lost
    float set_back, most_set_back; // by the joints
} BEDS = {.place = 0.12f,
          .face_run = 0.22f,
          .face_cells = 1.1f,
          .widest = 0.6f,
          .set_back = 2,
          .most_set_back = 0.25f};

static const struct {
    float buried_m, stripped_m; // the soil's depth where exposure is 0, and where it is 1
    float onset;                // the exposure over which the rock gains its full relief
    float edge_cells;
} COVER = {.buried_m = 2.2f, .stripped_m = -2.4f, .onset = 0.25f, .edge_cells = 0.3f};

typedef struct rock {
    lattice joints[ROCK_SIZES];
    float clarity[ROCK_SIZES];
    uint32_t salt;
    float cell_m;
} rock;

// How far a bed's ledge stands over the even slope. `pile_m` is the place in the pile of beds, and
// `crossing` how fast the ground passes through it.
INLINE vf ledge_at(const rock *r, int size, vf pile_m, vf crossing, vf broken_m) {
    float bed_m = SIZES[size].bed_m;
    vf beds = pile_m * (1 / bed_m), whole = vfloor(beds), within = beds - whole;
    vu bits = vscramble((vu)vtrunc(whole) * NOISE_U + r->salt * (uint32_t)(size + 1));
    vf hardness = vat_least(SIZES[size].hardness[0] + SIZES[size].hardness[1] * signed_of(bits), 0);
    vf width =
        crossing * vat_least(BEDS.face_run * hardness, BEDS.face_cells * r->cell_m / bed_m) + 1e-4f;
    vf middle = 0.5f + BEDS.place * signed_of(bits << 8) -
                vclamp(broken_m * crossing * (BEDS.set_back / bed_m), -BEDS.most_set_back,
                       BEDS.most_set_back);
    vf foot = vat_least(middle - 0.5f * width, 0), brow = vat_most(middle + 0.5f * width, 1);
    vf risen = vclamp((within - foot) / (brow - foot), 0, 1);
    return bed_m * hardness * (risen - within) * vramp(width, BEDS.widest, 0.5f * BEDS.widest);
}

static rock rock_of(const strip *s) {
    rock r = {.salt = (uint32_t)salt_of(s->world, RANDOM_DETAIL, SALT_BEDS), .cell_m = s->cell_m};
    for (int k = 0; k < ROCK_SIZES; k++) {
        r.clarity[k] = clarity_of(SIZES[k].block_m, s->cell_m);
        r.joints[k] = lattice_of(salt_of(s->world, RANDOM_DETAIL, SALT_JOINTS + k), s->zoom,
                                 SIZES[k].block_m, JOINTS.stretch, JOINTS.turns[k]);
    }
    return r;
}

void V2(raise_outcrops)(const closeup *c) {
    if (!V2(setting_has)(&c->setting, c->setting.exposure)) return;
    const strip *s = c->strip;
    const rock r = rock_of(s);
    const float *exposures = V2(carry_setting)(c, c->setting.exposure),
                *fold_m = V2(carry_setting)(c, c->setting.fold_m),
                *beddedness = V2(carry_setting)(c, c->setting.bedded);
    float crags = s->world->p.detail_roughness, ledges = s->world->p.detail_ledges;
    EACH_CLOSE_VECTOR(c, i, x, y) {
        vf exposure = vload(exposures + i);
        vm is_near = vabove(exposure, 0);
        if (!vany(is_near)) continue;
        incline ground = incline_at(c->base_m + i, c->grid.width, s->cell_m),
                dip = incline_at(fold_m + i, c->grid.width, s->cell_m);
        vf crossing = slope_of((incline){ground.east + dip.east, ground.south + dip.south});
        vf pile_m = vload(c->base_m + i) + vload(fold_m + i), bedded = vload(beddedness + i);
        vf broken_m[ROCK_SIZES + 1], ledge_m = vset(0);
        for (int k = 0; k <= ROCK_SIZES; k++) broken_m[k] = vset(0);
#pragma GCC unroll 3
        for (int k = ROCK_SIZES - 1; k >= 0; k--) {
            if (r.clarity[k] == 0) continue;
            float block_m = SIZES[k].block_m, bend = JOINTS.bend_m / block_m;
            lattice_point p = lattice_at(&r.joints[k], x, y, bend * vload(c->ragged[0] + i),
                                         bend * vload(c->ragged[1] + i));
            broken_m[k] =
                broken_m[k + 1] +
                JOINTS.height * block_m * r.clarity[k] *
                    blocks_at(p, JOINTS.tilt,
                              max_f(JOINTS.joint, JOINTS.joint_cells * s->cell_m / block_m));
        }
// Each size steps the slope that the greater ones leave, so no ledge leans backwards.
#pragma GCC unroll 3
        for (int k = 0; k < ROCK_SIZES; k++)
            if (r.clarity[k] > 0)
                ledge_m += r.clarity[k] * ledge_at(&r, k, pile_m + ledge_m, crossing, broken_m[k]);
        vf rock_m = crags * broken_m[0] * (1.0f - (1 - JOINTS.when_bedded) * bedded) +
                    ledges * bedded * ledge_m;
        vf soil_m = vmix(vset(COVER.buried_m), vset(COVER.stripped_m), exposure);
        vf share = vramp(exposure, 0, COVER.onset), proud_m = share * (rock_m - soil_m);
        vf was_m = vload(c->rise_m + i);
        vstore(
            c->rise_m + i,
            vselect(is_near, was_m + vat_least(proud_m, 0) + share * vat_most(soil_m, 0), was_m));
        vstore(c->stone + i,
               vselect(is_near, vramp(proud_m, 0, COVER.edge_cells * s->cell_m), vset(0)));
    }
}
