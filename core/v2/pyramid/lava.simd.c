// Lava flows. Each is where a noise that runs down the flanks passes a threshold, which rises
// towards the foot, so that it ends in lobes. It has a steep edge, and levees beside the channel
// that drained (Hulme 1974). Later flows bury earlier ones.
#include "v2/pyramid/stamp.h"

enum { FIRST_NOISE = 8 }; // the outline has those before

// The lattice steps of each sheet's noise, in a radian.
static const float TONGUES[] = {3.3f, 5.1f, 7.7f};

static const struct {
    float shown_radii[2];          // the cells over which they come into sight
    float thickness, shield, worn; // over the volcano's height; and the shares of that on these
    float sway, sway_lattice;      // of their courses, in radians
    float lobes, lobe_lattice, toes, toe_lattice;
    float threshold[2], vent_radii[2], foot_radii[2];
    float edge, edge_per_cell; // the noise over which an edge rises
    float channel[2], drained;
    float rubble;
} FLOWS = {.shown_radii = {1 / 25.0f, 1 / 70.0f},
           .thickness = 0.017f,
           .shield = 0.85f,
           .worn = 0.5f,
           .sway = 0.035f,
           .sway_lattice = 4.5f,
           .lobes = 0.28f,
           .lobe_lattice = 17,
           .toes = 0.12f,
           .toe_lattice = 53,
           .threshold = {-0.3f, 1.3f},
           .vent_radii = {0.06f, 0.4f},
           .foot_radii = {1.05f, 0.85f},
           .edge = 0.08f,
           .edge_per_cell = 45,
           .channel = {0.35f, 0.7f},
           .drained = 0.5f,
           .rubble = 0.05f};

void V2(add_lava)(const stamp *s, float *rise_m) {
    const landmark *m = s->landmark;
    float thickness_m = FLOWS.thickness * m->height_m * mix_f(1, FLOWS.worn, m->wear) *
                        (m->is_shield ? FLOWS.shield : 1) *
                        ramp_f(s->radii_per_cell, FLOWS.shown_radii[0], FLOWS.shown_radii[1]);
    float edge = FLOWS.edge + FLOWS.edge_per_cell * s->radii_per_cell;
    if (thickness_m == 0) return;
    EACH_STAMPED (*s, x, y) {
        bearing b = bearing_at(s, x, y);
        vf reach = vramp(b.away - s->profile->rim, FLOWS.vent_radii[0], FLOWS.vent_radii[1]) *
                   vramp(b.away, FLOWS.foot_radii[0], FLOWS.foot_radii[1]);
        if (!vany(vabove(reach, 0))) continue;
        vf sway = FLOWS.sway * noise_over(s, FIRST_NOISE, &b, FLOWS.sway_lattice),
           toes = noise_over(s, FIRST_NOISE + 1, &b, FLOWS.toe_lattice);
        vf ragged = FLOWS.lobes * noise_over(s, FIRST_NOISE + 2, &b, FLOWS.lobe_lattice) +
                    FLOWS.toes * toes,
           sheets = vset(0);
        vf threshold = vmix(vset(FLOWS.threshold[0]), vset(FLOWS.threshold[1]), b.away);
        for (uint32_t k = 0; k < COUNT_OF(TONGUES); k++) {
            bearing swayed = {.out_east = b.out_east - sway * b.out_south,
                              .out_south = b.out_south + sway * b.out_east};
            vf inside =
                   noise_around(s, 2 * FIRST_NOISE + k, &swayed, TONGUES[k]) + ragged - threshold,
               cover = vstep(inside, -0.5f * edge, 0.5f * edge);
            vf top = 1.0f + FLOWS.rubble * toes -
                     FLOWS.drained * vstep(inside, FLOWS.channel[0], FLOWS.channel[1] + edge) *
                         (1.0f - b.away);
            sheets = vmix(sheets, 0.5f * sheets + top, cover);
            ragged = -ragged, sway = -sway;
        }
        float *at = rise_m + y * s->grid.width + x;
        vstore(at, vselect(vabove(reach, 0), vload(at) + thickness_m * reach * sheets, vload(at)));
    }
}
